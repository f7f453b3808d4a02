"""The PIC18's peripherals, seen from the pins. The expected cycles are worked out from the data sheets."""
from board_run import BoardTest, exactly

# Vectors, then a main program that shows bytes on port D.
PROGRAM = """
 list p={device}, r=dec
 #include <p{device}.inc>
put macro file, value
 movlw value
 movwf file
 endm
show macro file
 movf file, W
 movwf LATD
 endm
await macro file, bit
 btfss file, bit
 bra $-2
 endm
 bra start
 org 0x08
 {high}
 org 0x18
 {low}
 org 0x40
start clrf TRISD
 {main}
 bra $
 end
"""


class Pic18Test(BoardTest):
    def pic(self, main, high="", low="", parts=(), cycles=5000, device="18f452"):
        text = PROGRAM.format(main=main, high=high, low=low, device=device).replace("|", "\n")
        board = {"clock": "4 MHz", "duration": f"{cycles} cycles", "parts": list(parts)}
        return self.run_board(self.write("t.asm", text), board)

    def flag_period(self, setup, flag, cycles):
        run = self.pic(f"{setup} | put INTCON, 0xe0 | put PIE1, 3 | put PIE2, 2",
                       f"btg LATD, 0 | bcf {flag} | retfie", cycles=4 * cycles + 100)
        return run.summary["pins"]["RD0"]["high"]


class Ports(Pic18Test):
    def test_setting_a_bit_of_a_port_copies_its_inputs_into_the_latch(self):
        run = self.pic("bsf PORTC, 0 | show LATC", parts=[{"type": "jumper", "pin": "RC5"}])
        self.assertEqual(run.bytes_shown("RD"), [0x21])

    def test_port_b_has_pull_ups(self):
        run = self.pic("bcf INTCON2, NOT_RBPU | show PORTB", parts=[{"type": "jumper", "pin": "!RB7"}])
        self.assertEqual(run.bytes_shown("RD"), [0x7F])


class Timers(Pic18Test):
    def test_periods(self):
        for setup, flag, cycles in (("put T0CON, 0xc8", "INTCON, TMR0IF", 256),
                                    ("put T0CON, 0xc2", "INTCON, TMR0IF", 256 * 8),
                                    ("put T0CON, 0x88", "INTCON, TMR0IF", 65536),
                                    ("put T1CON, 0x11", "PIR1, TMR1IF", 65536 * 2),
                                    ("put T3CON, 0x81", "PIR2, TMR3IF", 65536),
                                    ("put PR2, 64 | put T2CON, 0x4c", "PIR1, TMR2IF", 65 * 10),
                                    ("put PR2, 9 | put T2CON, 0x16", "PIR1, TMR2IF", 10 * 16 * 3)):
            with self.subTest(setup):
                self.assertEqual(self.flag_period(setup, flag, cycles), exactly(cycles))

    def test_a_write_holds_timer_0_for_two_cycles(self):
        run = self.pic("put T0CON, 0xc8 | put TMR0L, 10 | show TMR0L | nop | show TMR0L | show TMR0L")
        self.assertEqual(run.bytes_shown("RD"), [10, 11, 13])

    def test_the_high_byte_goes_through_a_buffer(self):
        run = self.pic("put T1CON, 0x81 | put TMR1H, 0x12 | put TMR1L, 0xfe | show TMR1L | show TMR1H"
                       "| show TMR1L | show TMR1H")
        self.assertEqual(run.bytes_shown("RD"), [0xFE, 0x12, 0x02, 0x13])

    def test_timer_0_counts_edges(self):
        run = self.pic("put T0CON, 0xe8 | bcf TRISA, 4" + "| bsf LATA, 4 | bcf LATA, 4" * 5 + "| show TMR0L")
        self.assertEqual(run.bytes_shown("RD"), [5])


class Interrupts(Pic18Test):
    @staticmethod
    def rise(pin, cycle):
        return {"type": "button", "pin": pin, "pressed": [[f"{cycle} cycles", "1 s"]]}

    def test_latency_is_the_same_in_either_half_of_a_branch(self):
        for cycle in (100, 101):
            run = self.pic("put INTCON, 0x90", "bsf LATD, 0 | bra $", parts=[self.rise("RB0", cycle)])
            self.assertEqual(run.times("RD0", "1"), [cycle + 3 + 1])

    def test_high_priority_preempts_low_and_both_return(self):
        run = self.pic("bsf RCON, IPEN | put INTCON3, 0x08 | put INTCON, 0xd0 | await LATD, 2 | show INTCON",
                       high="bsf LATD, 1 | bcf INTCON, INT0IF | retfie",
                       low="bsf LATD, 0 | await LATD, 1 | bsf LATD, 2 | bcf INTCON3, INT1IF | retfie",
                       parts=[self.rise("RB1", 100), self.rise("RB0", 200)])
        self.assertEqual(run.bytes_shown("RD"), [1, 3, 7, 0xD0])

    def test_peripherals_need_peie(self):
        run = self.pic("put PIE1, 1 | put INTCON, 0x80 | bsf PIR1, 0 | nop | bsf LATD, 1 | bsf INTCON, PEIE",
                       "bsf LATD, 0 | bra $")
        self.assertEqual(run.bytes_shown("RD"), [2, 3])

    def test_sleep_stops_the_timers_and_ends_without_gie(self):
        run = self.pic("put INTCON, 0x10 | put T1CON, 1 | sleep | show TMR1L", parts=[self.rise("RB0", 100)])
        self.assertEqual(run.port("RD")[1:], [(102, 1)])


class Adc(Pic18Test):
    INPUTS = [{"type": "analog", "pin": "RA1", "signal": 1.2525},
              {"type": "analog", "pin": "RA3", "signal": 2.5}]
    CONVERT = "bsf ADCON0, GO | await PIR1, ADIF | show ADRESH | show ADRESL"

    def test_result_and_time(self):
        # 1.2525 V is 256.5 steps. At 64 oscillator periods, 12 TAD are 192 cycles.
        run = self.pic(f"put ADCON1, 0xc0 | put ADCON0, 0x89 | {self.CONVERT}", parts=self.INPUTS)
        self.assertEqual(run.port("RD")[1:], [(8 + 192 + 4, 1), (8 + 192 + 6, 0)])

    def test_left_justified_against_the_reference_pin(self):
        run = self.pic(f"put ADCON1, 0x01 | put ADCON0, 0x89 | {self.CONVERT}", parts=self.INPUTS)
        self.assertEqual(run.bytes_shown("RD"), [513 >> 2, 513 << 6 & 0xFF])

    def test_the_layout_with_adcon2(self):
        run = self.pic(f"put ADCON2, 0x92 | put ADCON0, 0x05 | {self.CONVERT}", parts=self.INPUTS,
                       device="18f4520")
        self.assertEqual(run.bytes_shown("RD"), [1, 0])
        self.assertAlmostEqual(run.port("RD")[1][0], 8 + (4 + 12) * 8 + 5, delta=1)


class Uart(Pic18Test):
    SETUP = "put SPBRG, 25 | put TXSTA, 0x24 | put RCSTA, 0x90"

    @staticmethod
    def terminal(text):
        return [{"type": "terminal", "baud": 9600, "listen": "RC6", "talk": "RC7", "send": [["1 ms", text]]}]

    def test_echo_by_interrupt(self):
        run = self.pic(f"{self.SETUP} | bsf PIE1, RCIE | put INTCON, 0xc0",
                       "incf RCREG, W | movwf TXREG | retfie",
                       parts=self.terminal("HAL"), cycles=7000)
        self.assertEqual((run.received(), run.messages), (b"IBM", ""))

    def test_bytes_follow_without_a_gap(self):
        send = "| await PIR1, TXIF | put TXREG, 0x55 | nop"
        run = self.pic(self.SETUP + send * 3, parts=self.terminal(""))
        self.assertEqual(run.summary["pins"]["RC6"]["period"], exactly(2 * 4 * 26))
        self.assertEqual(run.received(), b"UUU")

    def test_a_third_unread_byte_overruns(self):
        run = self.pic(f"{self.SETUP} | await RCSTA, OERR | show RCREG | show RCREG | show PIR1",
                       parts=self.terminal("abc"))
        self.assertEqual(run.bytes_shown("RD"), [ord("a"), ord("b"), 0x10])
