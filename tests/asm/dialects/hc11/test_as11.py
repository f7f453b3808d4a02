"""What AS11's relatives add, and the messages. Expected bytes are from the data sheet's opcode tables."""
import re

from harness import ProgramTest

# What is tested, the source after `org $C000` with | for a line break, and its bytes.
ACCEPTED = [
    ("forcing", " ldaa >$10| ldaa <late| jsr >$20|late equ $30", "b60010 9630 bd0020"),
    ("blank before the index", " ldaa 0, x| ldab 3, Y", "a600 18e603"),
    ("bare index", " ldx y| staa X| ldaa ,x| bset x,#1", "cdee00 a700 a600 1c0001"),
    ("blank before the mask", " brset 2,x, #1, *| bclr 2,y $80", "1e0201fc 181d0280"),
    ("characters", " ldaa #' | ldaa #';| ldaa #'a'+1| fcb 'A,',,'B| cmpa #\"z\"",
     "8620 863b 8662 412c42 817a"),
    ("strings among bytes", " fcb \"ab\",0| db 'I am',1| fcb 'A','B'", "616200 4920616d01 4142"),
    ("text with a list", "cr equ 13| fcc \"a\",cr,'bc'| fcc $0D,$0A| fcs /z/", "610d6263 0d0a 7a00"),
    ("decimal marks", " fcb &20,!20,7&&1,6&3", "14140102"),
    ("other notations", " fcb 0x1f,1fh,0b11,11b,~1,[$1234,]$1234", "1f1f0303fe3412"),
    ("brackets allow blanks", " fcb 2*( 1 + 2 ) not this", "06"),
    ("filling", " fill $AA,2| bsz 1| zmb 1| dcb.w 2,$1234| dc.l 1", "aaaa0000 12341234 00000001"),
    ("assignments", "a1 = 1|a2=2|  a3 equ 3| .equ a4,4|#define a5 5| fcb a1,a2,a3,a4,a5", "0102030405"),
    ("dotted directives", ".if 1|.byte 1|.else|.byte 2|.endif| .word 3", "010003"),
    ("labels that spell directives", "if nop|else nop|endif|page nop| fdb else,endif", "010101 c001c002"),
    ("version 1.2h's conditions", "v equ 2|#ifeq v 2| nop|#endif|#ifndef v| swi|#else| rts|#endif", "0139"),
    ("comparing with zero", " ifeq 0| nop| endc| ifgt -1| swi| elseif 2 > 1| rts| endif", "0139"),
    ("comparisons rank lowest", " if 2 == 1+1 && 3 > 2| nop| endif", "01"),
    ("numbered arguments", "put macro| ldaa #\\1| staa \\2| endm| put 1,$1004 go| put ',,<2,x>",
     "8601b71004 862ca702"),
    ("named arguments", " macro put v,to| ldaa #v| staa \\to| endm| put 3, $20", "86039720"),
    ("a comment after macro", "w macro waits a while|waits nop| endm| w| fdb waits", "01c000"),
    ("labels of one call", "w macro| local b|a\\@ bne a\\@|b beq b| endm| w| w", "26fe27fe 26fe27fe"),
    ("a missing argument", "m macro| ifc '\\1',''| nop| exitm| endif| fcb ~1~| endm| m| m 7", "0107"),
    ("recursion", "m macro| if \\1 > 0| fcb \\1| m \\1-1| endif| endm| m 3", "030201"),
    ("loops", " rept 2| nop| endr|n set 0| while n < 2| fcb n|n set n+1| endw| repeat 2| rts",
     "0101 0001 3939"),
    ("ASM11's shorthands", " inx:2| !jmp *| jeq $1234| sta [$1028,x", "0808 7ec002 26037e1234 a728"),
    ("sections", "rom section| nop|ram section| org 0|v ds.w 1| switch rom| ldaa w| switch ram|w ds.b 1",
     "01 b60002"),
    ("variables may overlap", " nop| org 0|p rmb 2| org 0|q rmb 2", "01"),
    ("built-in names", " staa SPDR| ldaa #SPIF_MASK| staa portb|PORTB equ $2000", "b7102a 8680 b72000"),
    ("ifdef sees only the source's names", "#ifndef PORTA|PORTA equ 0|#endif| ldaa PORTA,x", "a600"),
    ("a comment ends in a backslash", " nop ; \\| rts", "0139"),
    ("end with a comment", " nop| end of the program", "01"),
    ("A09's blanks", " opt H11| ldx #$1000 + 2| fcb 1 ,2| ldaa #'+ plus", "ce1002 0102 862b"),
    ("the 6800's programs", " cpu 6800| daa", "19"),
    ("a quote that closes nothing", " fcb 'a+1,' ,2| fcb 'ab,',0", "622002 61622c00"),
    ("a letter as the delimiter", "cr equ 13| fcc xabx| fcc cr,0,cr", "6162 0d000d"),
    ("marks in data", " fcb <1,#2| fdb >3", "01020003"),
    ("accents", "voilà nop| bra voilà", "0120fd"),
]
# The source, its bytes, and the warning.
WARNED = [
    (" fcb 2+3*4", "14", "operator-order"),
    (" ldaa #$1234", "8634", "truncated"),
    (" bset $1004,x 1", "1c0401", "truncated"),
    ("back beq back(3)", "27fe", "ignored-text"),
    (" ldx #$1000 + 2 ; base", "ce1000", "ignored-text"),
    (" ldaa 3 ,x", "9603", "ignored-text"),
    (" nop|rts", "01", "label-like-instruction"),
    ("ldaa #1", "8601", "operation-in-column-one"),
    (" nop| org $C000| rts", "39", "overlap"),
]
# The source, whose last line is at fault, and a part of the message.
REFUSED = [
    (" ldaz #1", "did you mean 'lda"),
    ("\u00a0nop", "no-break space"),
    (" ldaa", "needs an operand"),
    (" staa #1", "no immediate form"),
    (" ldaa 1,z", "index register X or Y"),
    (" ldaa #1,x", "end of the operand"),
    (" bset $1004 1", "no extended form"),
    (" ldaa 256,x", "0..255, but is 256"),
    (" ldaa -1,y", "0..255, but is -1"),
    (" brset 0,x 1", "a branch target"),
    (" bra *+130", "-128..127, but is 128"),
    (" fcc /open", "must end with"),
    (" fcb $1G", "digit"),
    (" fcb 1/0", "zero"),
    (" ldaa #SPIF", "SPIF"),
    (" rmb -1", "0..65536, but is -1"),
    (" fill 0,2000000000", "0..65536"),
    (" org $FFFF| ldd #1", "64 KiB"),
    (" switch nowhere", "no section"),
    (" cpu 6809", "6809"),
    (" error \"too slow\"", "too slow"),
    (" repeat 9| repeat 9", "cannot be repeated"),
]


class As11Test(ProgramTest):
    def build(self, source, *options, status=0):
        self.write("a.asm", " org $C000\n" + source.replace("|", "\n") + "\n")
        run = self.isocycle("build", "a.asm", "-o", "a.bin", "--target", "hc11", *options, status=status)
        return run.stderr

    def assert_bytes(self, expected):
        self.assertEqual((self.folder / "a.bin").read_bytes().hex(), expected.replace(" ", ""))

    def test_accepted_without_a_word(self):
        for what, source, expected in ACCEPTED:
            with self.subTest(what):
                self.assertEqual(self.build(source), "")
                self.assert_bytes(expected)

    def test_warnings(self):
        for source, expected, code in WARNED:
            with self.subTest(source):
                self.assertIn(f"[{code}]", self.build(source))
                self.assert_bytes(expected)

    def test_errors(self):
        for source, message in REFUSED:
            with self.subTest(source):
                line = source.count("|") + 2
                self.assertRegex(self.build(source, status=2),
                                 rf"a.asm:{line}:\d+: error: .*{re.escape(message)}")

    def test_order_is_only_questioned_where_it_changes_the_value(self):
        self.assertEqual(self.build(" fcb 2*3+4,1+1*1,(2+3)*4"), "")

    def test_bare_numbers_in_base_16_yield_to_symbols(self):
        self.build(" ldaa #fe| ldab #0b| ldd 101e| jmp 0f,x| jmp face|face fcb &10", "--radix", "16")
        self.assert_bytes("86fe c60b fc101e 6e0f 7ec00c 0a")

    def test_defines_of_the_call(self):
        self.build("#ifdef FAST| fcb RATE|#endif", "-DFAST", "-D", "RATE=$12")
        self.assert_bytes("12")

    def test_only_a_comment_holds_a_contract(self):
        self.build(" fcc /;@ no/| fcb ';|* ;@ nor this|;@ routine|;@ cycles == 7|go nop ;@ stack == 0| rts")
        drifting = "go nop| rts it's done ;@ routine go|;@ cycles == 6"
        self.assertIn("[cycles]", self.build(drifting, status=1))

    def test_runaway_sources_are_refused(self):
        for source in ["m macro| m| endm| m", "m macro| m \\1\\1| endm| m x", " while 1| endw",
                       " fcb " + "(" * 200_000, "m macro| repeat 65536| equ| endm| m"]:
            with self.subTest(source[:30]):
                self.assertIn("error", self.build(source, status=2))
