"""Files as people save them, the search for includes, and the guess at the target."""
import json

from harness import ProgramTest

SOURCE = '.device ATmega8\n; Grüße\nstart: ldi r16, 1\n  rjmp start\n'
IMAGE = bytes.fromhex("01e0 fecf")


class FilesTest(ProgramTest):
    def image(self, name, *options):
        self.isocycle("build", "--no-verify", name, "-o", "out.bin", *options)
        return (self.folder / "out.bin").read_bytes()

    def test_saved_forms(self):
        dos = SOURCE.replace("\n", "\r\n")
        forms = {
            "CR LF": dos.encode(),
            "CR": SOURCE.replace("\n", "\r").encode(),
            "mark": SOURCE.encode("utf-8-sig"),
            "code page": SOURCE.encode("cp1252"),
            "no last newline": SOURCE.rstrip().encode(),
            "Ctrl-Z": dos.encode() + b"\x1aret\0\0\0\0\0",
            "form feed": SOURCE.replace("\nstart", "\n\f\nstart").encode(),
        }
        for order in ("utf-16-le", "utf-16-be"):
            forms[order] = dos.encode(order)
            forms[order + " with mark"] = ("\ufeff" + dos).encode(order)
        for name, contents in forms.items():
            with self.subTest(name):
                self.write("a b.asm", contents)
                self.assertEqual(self.image("a b.asm"), IMAGE)

    def test_strings_keep_their_bytes(self):
        self.write("a.asm", b'.device ATmega8\n.db "\xe4\xff"\n')
        self.assertEqual(self.image("a.asm"), b"\xe4\xff")

    def test_columns_count_characters(self):
        for encoding in ("utf-8", "cp1252", "utf-16"):
            with self.subTest(encoding):
                self.write("a.asm", '.device ATmega8\r.db "ää", lost\r'.encode(encoding))
                self.assertIn("a.asm:2:11: error", self.isocycle("check", "a.asm", status=2).stderr)

    def test_binary_file(self):
        self.write("a.asm", bytes(range(1, 26)) + bytes(40) + b"x")
        self.assertIn("binary file", self.isocycle("check", "a.asm", status=2).stderr)

    def test_include_search(self):
        self.write("src/main.asm",
                   '.device ATmega8\n.include "LIB DIR\\One.INC"\n.include "C:\\old\\four.inc"\n')
        self.write("src/lib dir/one.inc", '.dw 1\n.include "two.inc"\n.include "..\\three.inc"\n')
        self.write("src/lib dir/two.inc", ".dw 2\n")
        self.write("src/two.inc", ".dw 99\n")
        self.write("src/Three.inc", ".dw 3\n")
        self.write("other/four.inc", ".dw 4\n")
        self.assertEqual(self.image("src/main.asm", "-I", "other").hex(), "0100020003000400")

    def test_real_device_file_wins(self):
        self.write("a.asm", '.include "m8def.inc"\n.dw PORTB\n')
        self.assertEqual(self.image("a.asm").hex(), "1800")
        self.write("inc/M8DEF.INC", ".device ATmega8\n.equ PORTB = 0x77\n")
        self.assertEqual(self.image("a.asm", "-I", "inc").hex(), "7700")

    def test_target_is_inferred(self):
        self.write("part.inc", " processor 18f452\n")
        for source, target in [
            (" ldi r16, 1\n ret\n", "avr"),
            ("top: inc r16\n nop\n", "avr"),
            ("top ldaa #1\n rts\n", "hc11"),
            ("* sets add, mov and ldi\n org $C000\n fcb 1\n", "hc11"),
            (" movlw 1\n return\n end\n", "pic18"),
            (" list p=18f252\n nop\n end\n", "pic18"),
            (' include "part.inc"\n nop\n end\n', "pic18"),
        ]:
            with self.subTest(source):
                self.write("a.asm", source)
                run = self.isocycle("check", "--no-verify", "a.asm", "--json", "-")
                self.assertEqual(json.loads(run.stdout)["target"], target)

    def test_target_is_not_guessed_blindly(self):
        self.write("a.asm", " nop\n")
        self.assertIn("give --target", self.isocycle("check", "a.asm", status=2).stderr)
