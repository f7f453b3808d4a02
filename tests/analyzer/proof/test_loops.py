"""Loops whose rounds depend on an input. Cycle counts are from the three instruction set manuals."""
from verdict_harness import VerdictTest


class Loops(VerdictTest):
    def test_a_counter_of_two_bytes(self):
        self.check(
            "avr",
            "input n = x in 1..3000 | cycles == 4*n + 3",
            "subi XL,1|sbci XH,0|brne subject|ret",
            "proved",
        )

    def test_a_word_whose_range_confines_its_upper_byte(self):
        # sbiw and brne take 2 each; the last brne 1, and ret 4.
        contract = "input n = x in 1..4000 | cycles == 4*n + 3"
        self.check("avr", contract, "sbiw r26,1|brne subject|ret", "proved", "--effort", "0.06")

    def test_words_that_are_signed_scaled_or_counted_up_to(self):
        triple = "movw r24,r26|" + "add r24,r26|adc r25,r27|" * 2
        for target, place, formula, code in [
            ("avr", "x", "4*n + 7", "l:|sbiw r26,1|brge l|ret"),
            ("avr", "x", "6*n + 5", "clr r24|clr r25|l:|adiw r24,1|cp r24,r26|cpc r25,r27|brne l|ret"),
            ("avr", "x", "6*n + 5", "clr r24|clr r25|l:|adiw r24,1|cp r24,r26|cpc r25,r27|brlt l|ret"),
            ("avr", "x", "4*n + 8", triple + "l:|sbiw r24,3|brne l|ret"),
            ("hc11", "d", "7*n + 8", "asld|l:|subd #2|bne l|rts"),
        ]:
            with self.subTest(code):
                contract = f"input n = {place} in 1..3000 | cycles == {formula}"
                self.check(target, contract, code, "proved", "--effort", "0.15")
                report = self.check(target, contract + " + (n == 2817)", code, "violated")
                self.assertEqual(self.witness(report)["inputs"], {"n": 2817})

    def test_a_carry_that_a_skip_hands_on(self):
        # A skip and what it may skip take 2 cycles either way. The last branch falls through.
        zero = "movf 1,W|iorwf 2,W|bnz subject|return"
        for values, formula, code in [
            ("1..3000", "7*n + 1", "decf 1|btfss STATUS,C|decf 2|" + zero),
            ("62000..65535", "6*(65536 - n) + 1", "infsnz 1|incf 2|" + zero),
            ("62000..65535", "5*(65536 - n) + 1", "incf 1|btfsc STATUS,C|incf 2|bnc subject|return"),
            ("0..3000", "5*n + 6", "decf 1|btfss STATUS,C|decf 2|bc subject|return"),
        ]:
            with self.subTest(code):
                contract = f"input n = mem16[1] in {values} | cycles == {formula}"
                self.check("pic18", contract, code, "proved", "--effort", "0.06")
        report = self.check("pic18", contract + " + (n == 2817)", code, "violated")
        self.assertEqual(self.witness(report)["inputs"], {"n": 2817})

    def test_sums_that_wrap_keep_their_size(self):
        # Fibonacci numbers of two unknowns. A round is 5 + 4 + 4 + 3 + 4 + 3, and ldy and rts are 4 and 5.
        code = "ldy #200|l:|addd $10|ldx $10|std $10|xgdx|dey|bne l|rts"
        self.check("hc11", "cycles == 200*23 + 9", code, "proved")

    def test_a_loop_that_two_bytes_steer(self):
        def euclid(a, b):
            cycles = 0
            while a != b:
                cycles, a, b = (cycles + 7, a, b - a) if a < b else (cycles + 6, a - b, b)
            return cycles + 7

        code = "l:|cp r16,r17|breq done|brlo less|sub r16,r17|rjmp l|less:|sub r17,r16|rjmp l|done:|ret"
        lengths = [euclid(a, b) for a in range(1, 201) for b in range(1, 201)]
        inputs = "input a = r16 in 1..200 | input b = r17 in 1..200"
        report = self.check("avr", f"{inputs} | cycles <= {max(lengths)}", code, "proved", "--effort", "0.5")
        self.assertEqual(report["blocks"][0]["cycles"], {"min": min(lengths), "max": max(lengths)})

    def test_nested_counters(self):
        self.check(
            "pic18",
            "input lo = mem[0] in 1..255 | input hi = mem[1] in 1..12 | cycles == 3*lo + 770*hi - 767",
            "decfsz 0,f|bra subject|decfsz 1,f|bra subject|return",
            "proved",
        )

    def test_polling_with_a_long_timeout(self):
        self.check(
            "avr",
            "cycles in 7..18005",
            "ldi XL,low(3000)|ldi XH,high(3000)|l:|sbic PINB,0|ret|sbiw XL,1|brne l|ret",
            "proved",
        )

    def test_a_sort(self):
        code = (
            "ldi r20,11|pass:|ldi ZL,0|ldi ZH,2|ldi r21,11|pair:|ld r16,Z|ldd r17,Z+1"
            "|cp r17,r16|brsh kept|st Z,r17"
            "|std Z+1,r16|kept:|adiw ZL,1|dec r21|brne pair|dec r20|brne pass|ret"
        )
        self.check("avr", "cycles <= 1874", code, "proved")
