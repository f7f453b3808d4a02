"""Makefiles written for the other assemblers, run with links to isocycle in their place."""
import os
import shutil

from harness import ISOCYCLE, ProgramTest

AVR = """
    .include "m8def.inc"
    ;@ routine
    ;@ cycles == 6
    pulse:  ldi r16, LEVEL
            out PORTB, r16
            ret
    .eseg
            .db 1, 2, 3
    """
PIC = """
            #include <p18f452.inc>
            org 0
    ;@ routine
    ;@ cycles == 4
    pulse   movlw LEVEL
            movwf LATB
            return
            org 0xF00000
            de 1
            de 10
            end
    """
HC11 = """
            org $C000
    ;@ routine
    ;@ cycles == 11
    pulse   ldaa #LEVEL
            staa $1004
            rts
    """


class DropInTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        for tool in ("gpasm", "gplink", "avra", "avrasm2", "as11"):
            (self.folder / "bin" / tool).symlink_to(ISOCYCLE)

    def make(self, rules, status=0, peers=False):
        self.write("Makefile", rules)
        path = os.environ["PATH"] if peers else f"{self.folder / 'bin'}:{os.environ['PATH']}"
        return self.command("make", "-B", status=status, env=os.environ | {"PATH": path})

    def data(self, name):
        """The bytes of an Intel HEX or S-record file, by address."""
        memory, base = {}, 0
        for line in self.read(name).split():
            raw = bytes.fromhex(line[1:] if line[0] == ":" else line[2:])
            if line[0] == ":" and raw[3] == 4:
                base = int.from_bytes(raw[4:6], "big") << 16
            elif line[:2] == "S1" or (line[0] == ":" and raw[3] == 0):
                memory.update(enumerate(raw[4 if line[0] == ":" else 3:-1], base + raw[1] * 256 + raw[2]))
        return memory

    def assert_same_as_peer(self, rules, images):
        self.make(rules, peers=True)
        theirs = [self.data(image) for image in images]
        for image in images:
            (self.folder / image).unlink()
        self.assertIn("proved", self.make(rules).stdout)
        self.assertEqual([self.data(image) for image in images], theirs)
        self.assertTrue(all(theirs))

    def test_avra(self):
        self.write("src/main.asm", AVR)
        self.assert_same_as_peer("all:\n\tavra -fI -W NoRegDef src/main.asm -D LEVEL=5 "
                                 "-l main.lst -m main.map\n", ["src/main.hex", "src/main.eep.hex"])
        self.assertIn("out PORTB", self.read("main.lst"))
        self.assertIn("pulse\tL\t0000\t0\n", self.read("main.map"))

    def test_gpasm_keeps_its_packed_eeprom_and_its_own_endings(self):
        self.write("main.asm", PIC)
        self.assert_same_as_peer("all:\n\tgpasm -p18f452 -r dec -w2 -DLEVEL=12 -a inhx32 "
                                 "main.asm -o out.bin\n", ["out.hex"])
        self.assertIn("movwf", self.read("out.lst"))

    def test_avrasm2_as_avr_studio_calls_it(self):
        self.write("main.asm", "nop\n.org 0\nout PORTB, r1\n.eseg\n.db 7\n")
        run = self.make('all:\n\tavrasm2 -S labels.tmp -fI -W+ie -C V2E -i"m8def.inc" -O i -v0 '
                        "-o x.hex -d x.obj -e x.eep -m x.map main.asm\n")
        self.assertEqual((self.data("x.hex"), self.data("x.eep")), ({0: 0x18, 1: 0xBA}, {0: 7}))
        self.assertRegex(run.stderr, "-S is not honoured(.|\n)*-d is not honoured")

    def test_as11_joins_its_files_and_lists_to_standard_output(self):
        self.write("defs.asm", "LEVEL equ 5\n")
        self.write("main.asm", HC11)
        self.make("all:\n\tas11 defs.asm main.asm - l c s > main.lst\n")
        self.assertEqual(bytes(self.data("defs.s19").values()).hex(), "8605b7100439")
        self.assertIn("staa $1004", self.read("main.lst"))
        self.assertIn("pulse\tL\tc000", self.read("defs.sym"))

    def test_as11_version_1_2h(self):
        self.write("lib/more.asm", HC11)
        self.write("main.asm", "#include more.asm\n")
        self.make("all:\n\tas11 main.asm -oout.s19 -dLEVEL -llib -L --cycles\n")
        self.assertEqual(self.data("out.s19")[0xC001], 1)
        self.assertIn("staa", self.read("main.lst"))

    def test_a_drift_stops_make_and_leaves_no_image(self):
        for source, call, image in [(AVR, "avra -D LEVEL=1", "main.hex"), (HC11, "as11 -dLEVEL", "main.s19"),
                                    (PIC, "gpasm -p p18f452 -D LEVEL=1", "main.hex")]:
            with self.subTest(call):
                self.write("main.asm", source)
                self.make(f"all:\n\t{call} main.asm\n")
                self.write("main.asm", source.replace("cycles == ", "cycles == 1+"))
                self.assertIn("[cycles]", self.make(f"all:\n\t{call} main.asm\n", status=2).stderr)
                self.assertFalse((self.folder / image).exists())

    def test_modules_are_proved_when_they_are_linked(self):
        self.write("a.asm", " extern wait\nboot code 0\n;@ routine\n;@ cycles == 7\n"
                            "go call wait\n return\n end\n")
        self.write("b.asm", " global wait\nlib code 0x20\nwait nop\n return\n end\n")
        shutil.copy("/usr/share/gputils/lkr/18f452_g.lkr", self.folder)
        rules = "x.hex: a.o b.o\n\tgplink -m -s 18f452_g.lkr -o $@ $^\n%.o: %.asm\n\tgpasm -c -p 18f452 $<\n"
        self.assertIn("proved", self.make(rules).stdout)
        self.assertEqual([self.data("x.hex")[address] for address in range(4)], [0x10, 0xEC, 0x00, 0xF0])

        self.isocycle("gpasm", "-c", "-DOTHER", "b.asm")
        self.assertIn("different -D", self.isocycle("gplink", "a.o", "b.o", status=2).stderr)
        self.assertIn("not made by", self.isocycle("gplink", "a.asm", status=2).stderr)

    def test_a_format_that_is_not_written_fails(self):
        self.write("main.asm", " nop\n")
        self.assertIn("'G'", self.isocycle("avra", "-fG", "main.asm", status=2).stderr)
        self.assertIn("inhx8s", self.isocycle("gpasm", "-a", "inhx8s", "main.asm", status=2).stderr)
        self.assertIn("no input", self.isocycle("as11", status=2).stderr)
