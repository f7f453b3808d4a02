"""What reaches the terminal: carets, colour and the -W switches."""
import os
import pty
import re
import subprocess

from harness import ISOCYCLE, ROOT, ProgramTest
from samples import DRIFTED, PULSE

# AS11 reads 2+3*4 from left to right, which is worth a warning.
WARNED = " org $E000\n ldaa #2+3*4\n rts\n"


class Layout(ProgramTest):
    def test_a_violation_points_at_its_requirement(self):
        self.write("pulse.asm", DRIFTED)
        lines = self.isocycle("check", "pulse.asm", status=1).stderr.splitlines()
        self.assertRegex(lines[0], r"^pulse\.asm:3:6: error: pulse takes 10 cycles.* 9 \[cycles\]$")
        self.assertEqual(lines[1:3], ["    3 | ;@   cycles == 9", "      |      ^~~~~~~~~~~"])

    def test_the_caret_follows_tabs_and_counts_characters(self):
        for encoding in ("utf-8", "cp1252", "utf-16"):
            self.write("a.asm", '.device ATmega8\n\t.db "é", nothing\n'.encode(encoding))
            lines = self.isocycle("build", "a.asm", status=2).stderr.splitlines()
            error = next(i for i, line in enumerate(lines) if "nothing" in line and "error" in line)
            self.assertTrue(lines[error].startswith("a.asm:2:11: error:"), lines)
            self.assertEqual(lines[error + 1:error + 3], ['    2 | \t.db "é", nothing',
                                                          "      | \t         ^~~~~~~"])

    def test_a_source_cannot_steer_or_flood_the_terminal(self):
        self.write("a.asm", ".device ATmega8\n .db " + "1, " * 5000 + "nothing ; \x1b[2J" + "x" * 5000 + "\n")
        said = self.isocycle("build", "a.asm", status=2).stderr
        self.assertNotIn("\x1b", said)
        self.assertLess(len(said), 1500)
        shown, caret = said.splitlines()[1:3]
        self.assertEqual(shown.index("nothing"), caret.index("^"))

    def test_a_file_on_standard_output_has_it_alone(self):
        self.write("pulse.asm", PULSE)
        self.assertRegex(self.isocycle("build", "pulse.asm", "-o", "-").stdout, r"\A(:[0-9A-F]+\r?\n)+\Z")
        self.assertEqual(self.isocycle("check", "pulse.asm", "--quiet").stdout, "")


class Colour(ProgramTest):
    def coloured_on_a_terminal(self, *options, **environment):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        subprocess.run([ISOCYCLE, "check", "missing.asm", *options], cwd=self.folder, stderr=theirs,
                       env={"TERM": "xterm"} | environment, check=False, timeout=60)
        return b"\x1b[" in os.read(ours, 4096)

    def test_only_a_willing_terminal_gets_colour(self):
        self.assertTrue(self.coloured_on_a_terminal())
        self.assertTrue(self.coloured_on_a_terminal(NO_COLOR=""))
        self.assertFalse(self.coloured_on_a_terminal(NO_COLOR="1"))
        self.assertFalse(self.coloured_on_a_terminal(TERM="dumb"))
        self.assertFalse(self.coloured_on_a_terminal("--color=never"))
        self.assertNotIn("\x1b", self.isocycle("check", "missing.asm", status=2).stderr)
        self.assertIn("\x1b", self.isocycle("check", "missing.asm", "--color", "always", status=2).stderr)


class Warnings(ProgramTest):
    def test_switches_apply_by_name_and_in_order(self):
        self.write("a.asm", WARNED)
        (warning,) = self.report("build", "a.asm")["diagnostics"]
        name = warning["code"]
        for switches, severities in (([f"-Wno-{name}"], []), (["-w"], []), (["-w", f"-W{name}"], ["warning"]),
                                     (["-Werror"], ["error"]), ([f"-Werror={name}"], ["error"]),
                                     (["-Werror", f"-Wno-error={name}"], ["warning"]),
                                     (["-Werror", f"-Wno-{name}"], []),
                                     (["-Werror=no-contracts"], ["warning"])):
            with self.subTest(switches=switches):
                failed = severities == ["error"]
                report = self.report("build", "a.asm", *switches, status=2 if failed else 0)
                self.assertEqual([d["severity"] for d in report["diagnostics"]], severities)
                self.assertEqual((self.folder / "a.s19").exists(), not failed)

    def test_a_misspelt_name_is_pointed_out(self):
        self.write("pulse.asm", PULSE)
        (warning,) = self.report("build", "pulse.asm", "-Werror=trunkated")["diagnostics"]
        self.assertEqual(warning["message"], "no warning is named 'trunkated'; did you mean 'truncated'?")
        self.isocycle("build", "pulse.asm", "-Werror", "-Wno-such-thing", status=2)

    def test_every_warning_has_a_switch_and_is_in_the_manual(self):
        raised = re.compile(r'(?:\bwarn(?:ing)?\(|Severity::Warning,|VendorWarning \w+{\d+,)\s*"([a-z-]+)"')
        names = {name for folder in ("asm", "analyzer", "cli") for source in (ROOT / folder).rglob("*.?pp")
                 for name in raised.findall(source.read_text())}
        self.assertGreater(len(names), 30)
        self.write("pulse.asm", PULSE)
        self.assertEqual(self.isocycle("build", "pulse.asm", *(f"-W{name}" for name in names)).stderr, "")
        manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
        self.assertEqual([name for name in sorted(names) if f"`{name}`" not in manual], [])

    def test_one_name_covers_a_truncated_operand_on_every_target(self):
        for source in (" org 0\n ldaa #$1234\n", " list p=18f452\n movlw 0x1234\n end\n",
                       ".device ATmega8\n.db 0x1234, 0\n"):
            self.write("a.asm", source)
            self.isocycle("build", "a.asm")
            self.isocycle("build", "a.asm", "-Werror=truncated", status=2)

    def test_no_switch_hides_a_violation(self):
        self.write("pulse.asm", DRIFTED)
        self.assertIn("error", self.isocycle("build", "pulse.asm", "-w", "-Wno-error", status=1).stderr)

    def test_a_check_that_checks_nothing_says_so(self):
        self.write("pulse.asm", PULSE.replace(";@", ";"))
        self.assertIn("[no-contracts]", self.isocycle("check", "pulse.asm").stderr)
        self.isocycle("check", "pulse.asm", "-Werror=no-contracts", status=2)
        self.assertEqual(self.isocycle("check", "pulse.asm", "-Wno-contracts").stderr, "")
