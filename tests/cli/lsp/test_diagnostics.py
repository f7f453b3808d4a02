"""Diagnostics on unsaved text, and which program a document is analysed in."""
import json

from editing import BALANCED, LOPSIDED, EditorTest, span

MAIN = '.include "m328Pdef.inc"\n.equ LED = 5\n.include "../lib/Blink.INC"\n'
BLINK = LOPSIDED.split("\n", 2)[2]


class Diagnostics(EditorTest):
    def test_a_violation_comes_with_its_path_and_goes_when_mended(self):
        self.write("main.asm", BALANCED)
        self.open("main.asm", LOPSIDED)
        [problem] = self.diagnostics("main.asm")
        self.assertEqual((problem["severity"], problem["range"]), (1, self.find("main.asm", "cycles == 10")))
        path = [(step["location"]["range"]["start"]["line"], step["message"].split(":")[0])
                for step in problem["relatedInformation"] if step["message"].startswith("failing path")]
        self.assertEqual(path, [(line, f"failing path, cycle {cycle}")
                                for line, cycle in [(6, 0), (7, 1), (10, 3), (11, 4), (12, 5)]])
        self.replace("main.asm", "done:", " nop\ndone:")
        self.assertEqual(self.diagnostics("main.asm"), [])

    def test_a_long_path_is_shortened(self):
        self.open("main.asm", ".device ATmega8\n;@ routine\n;@ cycles == 1\nwait: ldi r16, 200\n nop\n"
                              "loop: dec r16\n brne loop\n ret\n")
        [problem] = self.diagnostics("main.asm")
        lines = [step["location"]["range"]["start"]["line"] for step in problem["relatedInformation"]
                 if step["message"].startswith("failing path")]
        self.assertEqual(lines, [3, 6, 5, 7])

    def test_closing_takes_the_diagnostics_back(self):
        self.open("main.asm", LOPSIDED)
        self.assertEqual(len(self.diagnostics("main.asm")), 1)
        self.close("main.asm")
        self.assertEqual(self.diagnostics("main.asm"), [])

    def test_columns_in_each_encoding(self):
        before = '.db "é€😀", '
        for encoding, start in [("utf-16", 12), ("utf-8", 17), ("utf-32", 11)]:
            with self.subTest(encoding):
                self.setUp()
                self.start({"general": {"positionEncodings": [encoding]}})
                self.open("µ 1.asm", f".device ATmega8\r\n{before}nowhere\r\n")
                [problem] = self.diagnostics("µ 1.asm")
                self.assertEqual(problem["range"], span(1, start, start + 7))
                self.client.change(self.folder / "µ 1.asm", "1", problem["range"])
                self.assertEqual(self.diagnostics("µ 1.asm"), [])

    def test_a_document_that_is_no_file(self):
        self.start()
        self.client.notify("textDocument/didOpen", {"textDocument": {"uri": "untitled:1", "text": LOPSIDED}})
        published = self.client.wait_for(lambda message: "params" in message)["params"]
        self.assertEqual((published["uri"], len(published["diagnostics"])), ("untitled:1", 1))


class Programs(EditorTest):
    def test_an_include_is_analysed_through_a_main_file_that_is_not_open(self):
        self.write("src/main.asm", '.include "all.inc"\n')
        self.write("src/all.inc", MAIN)
        self.write("lib/other.asm", '.device ATmega8\n.include "../elsewhere/blink.inc"\n')
        self.write("elsewhere/blink.inc", "nop\n")
        self.write("lib/blink.inc", BLINK)
        self.open("lib/blink.inc")
        self.assertEqual(self.lenses("lib/blink.inc"), [(4, "blink: 9..10 cycles, violated")])
        self.replace("lib/blink.inc", "done:", " nop\ndone:")
        self.assertEqual(self.diagnostics("lib/blink.inc"), [])

    def test_a_file_stops_being_its_own_program_once_it_is_included(self):
        self.write("lib/blink.inc", BALANCED.split("\n", 2)[2])
        self.open("lib/blink.inc")
        self.open("src/main.asm", MAIN.replace('.include "..', ';.include "..'))
        self.assertNotEqual(self.diagnostics("lib/blink.inc"), [])
        (self.folder / "src").mkdir()
        self.replace("src/main.asm", ";.include", ".include")
        self.assertEqual(self.diagnostics("lib/blink.inc"), [])

    def test_an_error_in_a_closed_file_also_shows_in_the_open_one(self):
        self.write("macros.inc", ".macro load\n ldi @0, 1\n.endm\n")
        self.open("main.asm", '.device ATmega8\n.include "macros.inc"\n load r0\n')
        self.assertEqual([problem["range"]["start"]["line"] for problem in self.diagnostics("macros.inc")],
                         [1])
        self.assertEqual([problem["range"]["start"]["line"] for problem in self.diagnostics("main.asm")], [2])

    def test_files_that_change_on_disk(self):
        self.open("main.asm", '.device ATmega8\n.include "count.inc"\n;@ routine\n;@ cycles == N\ngo: ret\n')
        self.assertNotEqual(self.diagnostics("main.asm"), [])
        for text, verdict in [(".equ N = 4\n", "proved"), (".equ N = 44\n", "violated")]:
            self.write("count.inc", text)
            self.client.notify("workspace/didChangeWatchedFiles",
                               {"changes": [{
                                   "uri": self.uri("count.inc")
                               }]})
            self.assertEqual(self.lenses("main.asm"), [(4, f"go: 4 cycles, {verdict}")])

    def test_a_timing_file_is_a_document(self):
        self.write("main.asm", ".device ATmega8\ngo: nop\n ret\n")
        self.open("main.timing", "clock 1 MHz\nroutine go\n  cycles == 6\n")
        [problem] = self.diagnostics("main.timing")
        self.assertEqual(problem["range"], self.find("main.timing", "cycles == 6"))
        self.replace("main.timing", "6", "5")
        self.assertEqual(self.lenses("main.timing"), [(1, "go: 5 cycles (5 µs), proved")])

    def test_contracts_without_a_program_do_not_pass_in_silence(self):
        self.open("lonely.timing", "routine go\n")
        self.assertEqual([problem["code"] for problem in self.diagnostics("lonely.timing")], ["no-program"])

    def test_settings_stand_in_for_a_project_file(self):
        self.write("lib/one.inc", "go: ret\n")
        self.start(target="avr", device="ATmega2560", includePaths=["lib"])
        self.open("src/main.asm", ';@ routine go\n;@ cycles == 5\n.include "one.inc"\n')
        self.assertEqual(self.diagnostics("src/main.asm"), [])
        self.client.notify("workspace/didChangeConfiguration",
                           {"settings": {
                               "isocycle": {
                                   "device": "ATmega8"
                               }
                           }})
        self.assertEqual(self.lenses("src/main.asm"), [(0, "go: 4 cycles, violated")])


class Projects(EditorTest):
    def setUp(self):
        super().setUp()
        self.write("main.asm", '.include "go.inc"\n')
        self.write("lib/go.inc", ";@ routine\n;@ cycles == 4\ngo: ret\n")
        self.write("isocycle.json", json.dumps({"sources": "main.asm", "include": "lib", "variants": {
            "small": {"device": "ATmega8"}, "large": {"device": "ATmega2560"}}}))
        self.open("lib/go.inc")

    def test_every_variant_is_proved(self):
        [problem] = self.diagnostics("lib/go.inc")
        self.assertTrue(problem["message"].endswith("(in large)"), problem)
        self.assertEqual(self.lenses("lib/go.inc"),
                         [(2, "go in small: 4 cycles, proved"), (2, "go in large: 5 cycles, violated")])

    def test_what_all_variants_say_is_said_once(self):
        self.replace("lib/go.inc", "ret", "rjmp nowhere")
        [problem] = self.diagnostics("lib/go.inc")
        self.assertNotIn("(in ", problem["message"])

    def test_hints_show_the_chosen_variant(self):
        self.assertEqual(self.hints("lib/go.inc"), {2: "4 cy @0 = 4"})
        self.client.notify("workspace/didChangeConfiguration", {"settings": {"variant": "large"}})
        self.assertEqual(self.hints("lib/go.inc"), {2: "5 cy @0 = 5"})

    def test_the_project_file_is_a_document(self):
        self.open("isocycle.json")
        self.replace("isocycle.json", "ATmega2560", "ATmega16")
        self.assertEqual(self.diagnostics("lib/go.inc"), [])
        self.replace("isocycle.json", '"include"', '"includ"')
        [problem] = self.diagnostics("isocycle.json")
        self.assertEqual(problem["range"], self.find("isocycle.json", '"includ"'))
