"""AVRASM's syntax. Opcodes are from the instruction set manual; data bytes follow from the arithmetic."""
import os
import re

from harness import ProgramTest

# What is tested, the source for an ATmega328P with ¦ for a line break, and its bytes.
ACCEPTED = [
    ("comments", "nop // one¦/* two¦ret */ nop /* three */ ; /* no comment¦ret", "0000 0000 0895"),
    ("comment marks in quotes", ".db \"a;b//c/*\", ';', '\"'", "613b622f2f632f2a 3b22"),
    ("joined lines", ".db 1, \\¦ 2 ; ends in \\¦.db 3, 4", "01020304"),
    ("statements that share a line", "a: b: nop inc r16 .dw a, 7", "0000 0395 0000 0700"),
    ("a stray full stop", ".def t = r16.¦. .equ k = 1¦...¦ldi t, k", "01e0"),
    ("quotes as characters", ".db ''', '\\'', '\\', \"A\"+1", "27275c42"),
    ("a backslash in a string", '.db "a\\", 1, "\\n", 2', "615c015c6e02"),
    ("an empty directive", "#¦nop", "0000"),
    ("a comma at the end", ".db 1, 2,", "0102"),
    ("floating point", ".db low(1.5*3), int(7.9), frac(2.25)*8, 1e2, abs(-3), 7/2*1.0, 7/2.0*2, .5>0.4",
     "04 07 02 64 03 03 07 01"),
    ("fixed point", ".db q7(0.5), q7(0.75)¦.dw q15(0.25)", "4060 0020"),
    ("string length", '.db strlen("ab" "c"), strlen("")', "0300"),
    ("operators that cut short", ".db 0 && 1/0, 1 || nowhere, 1 ? 2 : 1/0, 0 ? 1 : 0 ? 2 : 3", "00010203"),
    ("the edges of 64 bits", ".db (1<<63)/-1 < 0, (1<<63)%-1, 1<<64, -8>>70", "010000ff"),
    ("an alias above its .def", "inc t¦.def t = r17", "1395"),
    ("an alias of an alias", ".def a = r17¦.def b = a¦inc b", "1395"),
    ("pairs", "movw r17:r16, r1:r0¦movw X, Z¦adiw YH:YL, 1¦sbiw r24, 2", "8001 df01 2196 0297"),
    ("ld for ldd and back", "ld r0, Y + 1¦ldd r0, Y¦st - X, r0¦std Z, r0", "0980 0880 0e92 0082"),
    ("lpm", "lpm¦lpm r1, Z+¦lpm nop", "c895 1590 c895 0000"),
    ("symbols named like pointers", ".equ x = 1¦.equ z = 2¦ldi r16, x + z¦ld r0, x", "03e0 0c90"),
    ("a chain of later equates", ".dw a¦.equ a = b + 1¦.equ b = c * 2¦.equ c = 3", "0700"),
    ("an origin from below", "rjmp a¦.org at¦a: nop¦.equ at = 1", "00c0 0000"),
    ("a variable above its .set", ".dw n¦.set n = 1¦.dw n¦.set n = n + 1", "0200 0100"),
    ("an equate repeated", ".equ a = 1¦.equ a = 1¦.dw a", "0100"),
    ("the user's name wins, also above it", ".dw PORTB¦.equ PORTB = 9¦.dw PORTB, DDRB", "0900 0900 0400"),
    (".ifdef of a later name", ".ifdef a¦.dw 1¦.else¦.dw 2¦.endif¦a: .dw b¦b:", "0200 0200"),
    ("defined()", ".def t = r1¦#define D¦.equ e = defined(t)¦.if defined(D) && !defined u && e¦nop¦.endif",
     "0000"),
    ("the part's names", "#ifdef __ATmega328P__¦.dw __SRAM_START__, __LINE__¦#endif¦.db __PART_NAME__",
     "0001 0300 41546d65676133323850"),
    ("#if and unknown names", "#if NONE || NONE > 1¦ret¦#elif !NONE¦nop¦#endif", "0000"),
    ("any text in a false branch", ".if 0¦' \" ) ;¦.if 1¦.else¦.endif¦.else¦nop¦.endif", "0000"),
    ("text macros are text", "#define A 1+2¦#define a 9¦.db A*2, a, \"A\", $A¦#undef A¦.equ A = 4¦.dw A",
     "0509410a 0400"),
    ("a text macro within itself", ".equ n = 1¦#define n n+1¦.dw n", "0200"),
    ("text macros for anything", "#define op inc¦#define PIN PORTB, 1¦#define L x1¦L: op r16¦sbi PIN¦.dw x1",
     "0395 299a 0000"),
    ("quoting and rest arguments", "#define S(a) #a¦#define D(...) .db __VA_ARGS__¦D(S(hi), 1, (2))",
     "68690102"),
    ("nested uses", "#define M(a,b) ((a)>(b)?(a):(b))¦.dw M(M(1,5),M(3,2))", "0500"),
    ("a local label hides a global one", "done: nop¦.macro m¦rjmp done¦nop¦done: .endm¦m¦rjmp done",
     "0000 01c0 0000 fccf"),
    ("a local label as an argument", ".macro j¦rjmp @0¦.endm¦.macro m¦j out¦out:¦.endm¦m¦m", "00c0 00c0"),
    ("a label named by an argument", ".macro v¦@0: .dw @1¦.endm¦nop¦v one, 5¦.dw one", "0000 0500 0100"),
    ("arguments with commas", ".macro m¦.db @0, @1¦.endm¦m \",\", ','¦m(3, 4)", "2c2c 0304"),
    ("a register in brackets", ".macro m¦inc @0¦.endm¦m(r16)", "0395"),
    ("recursion that ends", ".macro n¦.if @0¦.dw @0¦n @0-1¦.endif¦.endm¦n 3", "0300 0200 0100"),
    ("a macro named like a mnemonic", ".macro eijmp¦ijmp¦.endm¦eijmp", "0994"),
    ("avra's spellings", ".define a¦.define b = 2¦.if 0¦.elseif a¦.db byte1(258), b¦.endif", "0202"),
    (".exit with a condition", ".exit 0¦nop¦.if 1¦.exit¦.endif¦ret", "0000"),
    ("segments keep their places", ".dseg¦a: .byte 2¦.cseg¦.dw a¦.dseg¦b: .byte 1¦.cseg¦.dw b", "0001 0201"),
    ("the overlap pragma", "#pragma overlap ignore¦nop¦.org 0¦ret", "0895"),
]

# Whole sources.
PARTS = [
    ("a device named late", ".dseg¦a: .byte 1¦.cseg¦.dw a¦.device ATmega2560", "0002"),
    ("AVRASM 1's .device", "#pragma partinc 1¦.device ATmega8¦.dw PORTB", "1800"),
    ("the reduced core's lds", '.include "tn10def.inc"¦lds r16, 0x40', "00a1"),
    ("a described part", ".device Novel1¦#pragma AVRPART CORE CORE_VERSION V2E¦"
     "#pragma AVRPART MEMORY INT_SRAM START_ADDR 0x80¦.dseg¦a:¦.cseg¦mul r0, r0¦.dw a", "009c 8000"),
]

# What is tested, the source, and the one error or warning that it gives.
FAULTS = [
    ("a low register", "ldi r15, 1", "error", "out-of-range"),
    ("too many operands", "inc r1, r2", "error", "syntax"),
    ("no such register", "inc r32", "error", "syntax"),
    ("an alias that is gone", ".def t = r1¦.undef t¦inc t", "error", "syntax"),
    ("a reversed pair", "adiw ZL:ZH, 1", "error", "operands"),
    ("a bad octal digit", ".db 08, 0", "error", "syntax"),
    ("a huge number", ".dq 0x10000000000000000", "error", "syntax"),
    ("a no-break space", "inc\u00a0r1", "error", "syntax"),
    ("an open string", '.db "ab', "error", "syntax"),
    ("an open comment", "/* nop", "error", "syntax"),
    ("an open conditional", ".if 1", "error", "nesting"),
    ("a second .else", ".if 1¦.else¦.else¦.endif", "error", "nesting"),
    ("a stray .endm", ".endm", "error", "nesting"),
    ("an open macro", ".macro m¦nop", "error", "nesting"),
    ("a circle", ".equ a = b¦.equ b = a¦.dw a", "error", "circular"),
    ("a variable from itself", ".set a = a + 1", "error", "circular"),
    ("a label that runs away", ".org a + 1¦a: nop", "error", "limit"),
    ("a changed equate", ".equ a = 1¦.equ a = 2", "error", "redefined"),
    ("a local label from outside", ".macro m¦a:¦.endm¦m¦rjmp a", "error", "undefined-symbol"),
    ("a second device", ".device ATmega8", "error", "device-changed"),
    ("full flash", ".org 0x3FFF¦jmp 0", "error", "memory-size"),
    ("full EEPROM", ".eseg¦.byte 1024¦.db 1", "error", "memory-size"),
    ("code in RAM", ".dseg¦nop", "error", "segment"),
    (".byte in flash", ".byte 1", "error", "segment"),
    ("protected code", "nop¦.overlap¦.org 0¦ret", "error", "overlap"),
    (".error", '.error "no"', "error", "user"),
    ("a wide byte", "ldi r16, 256", "warning", "truncated"),
    ("a pointer loaded through itself", "ld r27, X+", "warning", "undefined-result"),
    ("a wide word", ".dw 65536", "warning", "truncated"),
    ("a fraction in a symbol", ".equ a = 1.5¦nop", "warning", "truncated"),
    ("a pointer as a register", "subi X, 1", "warning", "truncated"),
    ("a zero inside a table", ".db 1¦.db 2, 3", "warning", "db-padding"),
    ("more than the chip's RAM", ".dseg¦.byte 2049¦.cseg¦nop", "warning", "memory-size"),
    ("#ifdef of a symbol", ".equ a = 1¦#ifdef a¦#endif¦nop", "warning", "preprocessor-symbol"),
    ("a pragma that allows", "#pragma warning instruction¦eijmp", "warning", "missing-instruction"),
]

HEAD = '.include "m328Pdef.inc"¦'


class AvrasmTest(ProgramTest):
    def build(self, source, *options, status=0, **more):
        self.write("a.asm", source.replace("¦", "\n"))
        return self.isocycle("build", "--no-verify", "a.asm", "-o", "a.bin", *options, status=status, **more)

    def image(self):
        return (self.folder / "a.bin").read_bytes()

    def test_accepted(self):
        for head, rows in ((HEAD, ACCEPTED), ("", PARTS)):
            for name, source, expected in rows:
                with self.subTest(name):
                    self.assertEqual(self.build(head + source).stderr, "")
                    self.assertEqual(self.image().hex(), expected.replace(" ", ""))

    def test_faults(self):
        for name, source, severity, code in FAULTS:
            with self.subTest(name):
                run = self.build(HEAD + source, status=2 if severity == "error" else 0)
                found = re.findall(r"^a\.asm:\d+:\d+: (error|warning): .*\[(.*)\]$", run.stderr, re.M)
                self.assertEqual(found, [(severity, code)], run.stderr)

    def test_device_alone_imports_no_names(self):
        run = self.build(".device ATmega8¦out PORTB, r0", status=2)
        self.assertIn("the ATmega8's include file would define it", run.stderr)

    def test_pre_include_and_define(self):
        self.build(".ifdef FAST¦sbi PORTB, FAST¦.endif", "--pre-include", "m8def.inc", "-D", "FAST=2")
        self.assertEqual(self.image().hex(), "c29a")

    def test_lpm_ignores_a_displacement(self):
        """As an image that AVRASM2 built shows."""
        self.assertIn("[extra-text]", self.build(HEAD + "lpm r1, Z+0").stderr)
        self.assertEqual(self.image().hex(), "1590")

    def test_define_in_any_case(self):
        self.build(HEAD + ".ifdef FAST¦.dw Fast¦.endif", "-D", "fast=2")
        self.assertEqual(self.image().hex(), "0200")

    def test_device_option_brings_names_until_a_real_file_does(self):
        self.write("own.inc", ".device ATmega8\n")
        self.build('.dw PORTB¦.include "own.inc"¦.ifdef DDRB¦ret¦.endif', "--device", "atmega8")
        self.assertEqual(self.image().hex(), "1800")

    def test_build_time(self):
        moment = {**os.environ, "SOURCE_DATE_EPOCH": "1000000000"}  # 2001-09-09 01:46:40
        self.build(HEAD + '.db __YEAR__, __MONTH__, __MINUTE__, __DATE__, __TIME__, "%YEAR%"', env=moment)
        self.assertEqual(self.image(), bytes([1, 9, 46]) + b"Sep 09 200101:46:402001")
