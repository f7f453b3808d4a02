"""The project file."""
import json

import jsonschema
from harness import ProgramTest, validate

# PAD nops and a ret of 4 cycles make one microsecond at 5 MHz with PAD = 1, and at 6 MHz with PAD = 2.
DELAY = """\
;@ routine
;@   cycles == 1 us
delay:  nop
.if PAD == 2
        nop
.endif
        .include "leave.inc"
"""
PROJECT = {
    "format": 1, "sources": "src/delay.asm", "device": "ATmega8", "include": ["lib"], "defines": {"PAD": 1},
    "variants": {"slow": {"clock": "5 MHz"}, "fast": {"clock": 6000000, "defines": {"PAD": 2}}},
}


class Project(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("src/delay.asm", DELAY)
        self.write("lib/leave.inc", " ret\n")
        self.describe(PROJECT)

    def describe(self, project):
        validate(project, "project")
        self.write("isocycle.json", json.dumps(project, indent=1))

    def images(self):
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.rglob("*.hex"))

    def test_every_variant_is_built_and_proved(self):
        report = self.report("build")
        self.assertEqual([(b["variant"], b["cycles"]["max"]) for b in report["blocks"]],
                         [("slow", 5), ("fast", 6)])
        self.assertEqual(self.images(), ["src/delay-fast.hex", "src/delay-slow.hex"])

    def test_one_failing_variant_leaves_no_image(self):
        self.isocycle("build")
        report = self.report("build", "-D", "PAD=2", status=1)
        self.assertEqual([(v["name"], v["verdict"]) for v in report["variants"]],
                         [("slow", "violated"), ("fast", "proved")])
        self.assertEqual(self.images(), [])

    def test_it_is_found_from_a_folder_below(self):
        self.isocycle("build", "--variant", "fast", "-o", "here.hex", "--depfile", "d",
                      cwd=self.folder / "lib")
        self.assertEqual(self.images(), ["lib/here.hex"])
        self.assertIn("../isocycle.json", self.read("lib/d"))

    def test_what_needs_one_variant_names_the_choices(self):
        for words in (["build", "-o", "x.hex"], ["build", "--variant", "other"], ["time", "--pin"]):
            self.assertIn("slow, fast", self.isocycle(*words, status=2).stderr)

    def test_programs_inherit_settings_and_variants(self):
        self.write("boot.asm", " nop\n")
        programs = {"app": {"output": "app.hex"}, "boot": {"sources": ["boot.asm"], "variants": {"any": {}}}}
        self.describe(PROJECT | {"programs": programs})
        self.assertEqual([v["name"] for v in self.report("build")["variants"]],
                         ["app/slow", "app/fast", "boot/any"])
        self.assertEqual(self.images(), ["app-fast.hex", "app-slow.hex", "boot-any.hex"])

    def test_it_may_be_saved_as_windows_does(self):
        text = json.dumps(PROJECT | {"sources": "src\\delay.asm"}, indent=1).replace("\n", "\r\n")
        for encoding in ("utf-8-sig", "utf-16"):
            self.write("isocycle.json", ("// a remark\r\n" + text).encode(encoding))
            self.assertEqual(len(self.report("check")["blocks"]), 2)

    def test_the_reader_and_the_schema_refuse_the_same_settings(self):
        for fault, said in (({"devise": "x"}, 'did you mean "device"'), ({"target": "z80"}, "z80"),
                            ({"format": 2}, "format 1"), ({"extended": "yes"}, "true or false"),
                            ({"radix": 1}, "from 2 to 16"), ({"variants": []}, "an object"),
                            ({"device": ["a", "b"]}, "not array"), ({"include": [None]}, "not null"),
                            ({"variants": {"a": {"variants": {"b": {}}}}}, "so deep")):
            with self.subTest(fault=fault):
                self.assertRaises(jsonschema.ValidationError, validate, PROJECT | fault, "project")
                self.write("isocycle.json", json.dumps(PROJECT | fault, indent=1))
                (error,) = self.report("build", status=2)["diagnostics"]
                self.assertIn(said, error["message"])
                line = self.read("isocycle.json").split("\n")[error["line"] - 1]
                self.assertIn(f'"{next(iter(fault))}"', line)

    def test_a_fault_is_placed_at_its_own_key(self):
        line = '/* "radix" \xe9 */ "defines": {"radix": "//"}, "radix": 1}'
        for encoding in ("utf-8", "cp1252"):
            self.write("isocycle.json", ('{"sources": "a.asm",\n' + line).encode(encoding))
            (error,) = self.report("build", status=2)["diagnostics"]
            self.assertEqual((error["line"], error["column"]), (2, line.rindex('"radix"') + 1))

    def test_variants_do_not_multiply_without_end(self):
        many = {f"n{n}": {} for n in range(5000)}
        self.write("isocycle.json", json.dumps({"sources": "a.asm", "programs": many, "variants": many}))
        self.assertIn("at most 1000", self.isocycle("build", status=2).stderr)

    def test_broken_text_is_refused_with_its_place(self):
        for text, said in (('{\n"sources": "a",\n}', "isocycle.json:3:1: error: this is not JSON"),
                           ("", "not JSON"), ("[]", "one JSON object"), ("{}", '"sources" is missing'),
                           ('{"clock": 1, "clock": 2}', "twice"), ("[" * 100000, "nest at most 32")):
            with self.subTest(text=text[:30]):
                self.write("isocycle.json", text)
                self.assertIn(said, self.isocycle("build", status=2).stderr)
