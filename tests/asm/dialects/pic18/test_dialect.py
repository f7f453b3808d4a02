"""Absolute PIC18 sources: against gpasm where it takes them, and else against their plain spelling."""
from pic18_harness import Pic18Test, image_at

AS_GPASM = {
    "cblock": """
        start equ 0x20
         cblock start
         first, pair:2
         nothing:0, after
         chosen:3
         endc
         cblock
         later
         endc
         db first, pair, nothing, after, chosen, later""",
    "local names, recursion and exitm": """
        count macro n
         local again, twice = n * 2
         if n == 0
         exitm
         endif
        again retlw twice
         bra again
         count (n - 1)
         endm
         count 3""",
    "a parameter named like a number's prefix": """
        mask macro b, h
         db b'101', b, h'1f', h
         endm
         mask 7, 9""",
    "defines with arguments and with commas": """
        #define PIN LATB,3
        #define SUM(x, y) ((x) + (y))
        pulse macro port, bit
         btg port, bit
         endm
         pulse PIN
        #define SUBTRACT(k) addlw -(k)
         SUBTRACT 1 + 3
         movlw SUM(2, 3) * 2
        #undefine PIN
         ifndef PIN
         nop
         endif""",
    "nested loops": """
        row = 0
         while row < 3
        column = 0
         while column < 2
        cell_#v(row)_#v(column) retlw row * 8 + column
        column++
         endw
        row++
         endw
         bra cell_2_1""",
    "data directives": """
         dw "abc", 1, $, $
         da "abcde"
         data 0x1234, "x"
         db $, $, $
         dt "hi", $, $
         movff $, $
         res 4
         fill 0x1234, 6
         fill $, 4
         fill (goto $), 4""",
    "table access, banks and fast returns": """
         tblrd*
         tblrd *+
         TBLRD*-
         tblwt+*
         banksel 0x3a0
         bankisel 0x3a0
         pagesel $
         clrf 0x10, b
         call $, FAST
         retfie 1
         return FAST""",
    "a guard on a label further down": """
         if high last != 0
         error "the table has left the first page"
         endif
         retlw 1
        last retlw 2""",
    "a label that repeats an equate": """
        font equ 0x100
         org 0x100
        font
         dw font""",
    "suffixes under a decimal radix": """
         radix dec
         db 101b, 12d, 17o, 17q, 1fh, d'-2'""",
    "a string that the line's end closes": ' db "abc',
    "ID locations as a list": ' idlocs 1, "ab"',
}

# MPASM takes the first of each pair, and gpasm 1.4 does not.
SAME_AS_PLAIN = [
    ('key equ "K"\n movlw key\n db "a" | 0x80, 0', " movlw 0x4b\n db 0xe1, 0"),
    (" movwf,0x10\n incf 0x10,W,\n db 1,2,", " movwf 0x10\n incf 0x10,W\n db 1,2"),
    (" LIST R=DEC F=INHX32\n movlw 10", " movlw 0x0a"),
    ("#ifdef IN_C\nint f(void) { return 'x; }\n#endif\n nop", " nop"),
    (" cblock 2\n if 0\nx\n endif\ny\n endc\n dtm y, \"a\"", " movlw 2\n movlw 0x61"),
    ("skpz macro\n reset\n endm\n skpz", " reset"),
    (" if 0\n nop\n elif 1\n reset\n else\n sleep\n endif", " reset"),
    ("put macro v\nat#v(v) retlw v\n endm\n put 3\n bra at3", " retlw 3\n bra 0"),
]

ERRORS = [
    (" movlww 5", 3, "did you mean 'movlw'"),
    (" movlw", 3, "expected the constant"),
    (" nop 1", 3, "too many operands"),
    (" org 3", 3, "must be even, but is 0x3"),
    (" res 3", 3, "must be even, but is 3"),
    (" fill 0, 0x7ffffffe", 3, "the number of bytes must be"),
    (" while 1\n endw", 3, "exceeds the limit of 256"),
    (" code\n" * 5000, 4099, "the number of sections"),
    (" cblock 0\nx", 3, "no endc"),
    (" config WDT = MAYBE", 3, "must be one of OFF, ON"),
    (" config WDTT = ON", 3, "did you mean 'WDT'"),
    (" config WDT = ON\n config WDT = OFF", 4, "another value"),
    (" __config 0x300020, 0", 3, "0x300000..0x30000D"),
    (" addfsr 0, 1", 3, "needs the extended instruction set"),
    (" clrf [1]", 3, "needs the extended instruction set"),
    (" equ 5", 3, "needs a name"),
    ("m macro a\n endm\n m 1, 2", 5, "is given 2"),
    ('m macro n\n error "it is #v(n)"\n endm\n m 7', 4, "it is 7"),
    (" nop\n org 0\n nop", 5, "[overlap]"),
    (" db #v(1", 3, "to close #v("),
]


class DialectTest(Pic18Test):
    def test_gives_the_bytes_of_gpasm(self):
        for name, body in AS_GPASM.items():
            with self.subTest(name):
                source = self.module(body)
                self.assertEqual(self.build(source), self.gpasm(source))

    def test_takes_what_only_mpasm_takes(self):
        for body, plain in SAME_AS_PLAIN:
            with self.subTest(body):
                self.assertEqual(self.build(self.module(body)), self.gpasm(self.module(plain)))

    def test_names_the_line_and_cause_of_an_error(self):
        for body, line, text in ERRORS:
            with self.subTest(body):
                self.assert_error(f"a.asm:{line}", text, self.module(body))

    def test_a_contract_finds_a_label_that_repeats_an_equate(self):
        source = self.module("tick equ 0\n;@ routine\n;@ cycles == 3\ntick nop\nlater return")
        self.assertEqual([block["name"] for block in self.report("check", source)["blocks"]], ["tick"])

    def test_a_source_without_end_is_refused(self):
        self.write("cut.asm", " list p=18f452\n nop\n")
        self.assert_error("cut.asm", "no `end` line", "cut.asm")

    def test_a_negative_file_address_is_in_the_access_bank(self):
        # As MPASM 5.68 lists it.
        self.assertEqual(self.build(self.module(" addwf -0x186")), image_at(0, "7a26"))

    def test_the_generic_header_follows_the_part(self):
        self.write("a.asm", " #include <p18cxxx.inc>\n clrf ANSELB\n end\n")
        self.assertEqual(self.build("a.asm", "--device", "18f24k22"), self.gpasm("-p18f24k22", "a.asm"))

    def test_odd_eeprom_lines_can_be_packed(self):
        source = self.module(" org 0xf00000\n de 1\n de 2\n org 0x400000\n db 3")
        self.assertEqual(self.build(source, "--pack-eeprom"), self.gpasm(source))
        self.assertIn("[eeprom-padding]", self.isocycle("build", source).stderr)

    def test_configuration_in_the_last_flash_bytes(self):
        source = self.module(" config XINST = OFF, WDTEN = OFF\n nop", part="18f25j50")
        self.assertEqual(self.build(source), self.gpasm(source))

    def test_warnings_follow_errorlevel(self):
        macro = "pulse macro\n endm\n"
        for line, number, text in [(" pulze", 207, "did you mean 'pulse'"),
                                   (" movlw 0x123", 202, "it becomes 0x23"),
                                   (" goto 3", 226, "this goes to 0x2"),
                                   (" org 0x8000\n nop", 220, "PIC18F4550")]:
            with self.subTest(line):
                self.assertIn(text, self.isocycle("build", self.module(macro + line)).stderr)
                quiet = self.module(f"{macro} errorlevel -{number}\n{line}")
                self.assertEqual(self.isocycle("build", quiet).stderr, "")

    def test_a_correct_program_gets_no_warning(self):
        source = self.module(" __idlocs _IDLOC0, 1\n  again\n movlw ~0x80\n bra again", part="18f25k80")
        self.assertEqual(self.isocycle("build", source).stderr, "")

    def test_warns_when_xinst_disagrees_with_the_source(self):
        said = self.isocycle("build", self.module(" config XINST = ON\n nop")).stderr
        self.assertIn("[extended-mode]", said)
