"""The JSON report, the IR, the listing, SARIF and the page."""
import json
from html.parser import HTMLParser

from harness import ROOT, ProgramTest, validate
from samples import DRIFTED, PULSE, UNBALANCED

MAIN = """\
.device ATmega328P
.macro wait
        ldi r16, @0
again:  dec r16
        brne again
.endmacro
;@ routine
;@   cycles == 13
start:  wait 3
        .include "end.inc"
        .db "eight by"
.dseg
cell:   .byte 2
; the last line
"""


class Reports(ProgramTest):
    def write_main(self):
        self.write("main.asm", MAIN)
        self.write("end.inc", "; leave\n        ret\n")

    def test_the_report_stamps_each_line(self):
        self.write("pulse.asm", PULSE)
        report = self.report("check", "pulse.asm", "--clock", "4.1 mhz")
        self.assertEqual((report["target"], report["device"], report["verdict"], report["cyclesPerSecond"]),
                         ("avr", "ATmega328P", "proved", 4100000))
        lines = report["blocks"][0]["lines"]
        self.assertEqual([(n["line"], n["address"], n["at"]["min"], n["cycles"]["max"]) for n in lines],
                         [(4, 0, 0, 2), (5, 2, 2, 1), (6, 4, 3, 2), (7, 6, 5, 4)])

    def test_a_witness_has_its_input_and_path(self):
        self.write("a.asm", UNBALANCED)
        witness = self.report("check", "a.asm", status=1)["blocks"][0]["requirements"][0]["witness"]
        self.assertEqual((witness["inputs"], witness["observed"]), ({"level": 7}, 8))
        self.assertEqual([step["line"] for step in witness["path"]], [5, 6, 7, 8, 9])

    def test_a_fix_from_the_report_mends_the_program(self):
        text = PULSE.replace("        nop\n", "")
        self.write("a.asm", text)
        (fix, *_) = self.report("check", "a.asm", status=1)["diagnostics"][0]["fixes"]
        lines = text.splitlines(keepends=True)
        for edit in sorted(fix["edits"], key=lambda edit: -edit["line"]):
            lines[edit["line"] - 1:edit["line"] - 1 + edit["removeLines"]] = [edit["insert"]]
        self.assertRegex(self.isocycle("check", "a.asm", status=1).stderr, r"note: fix: .*\n +\d+ \+ \s+nop")
        self.write("a.asm", "".join(lines))
        self.isocycle("check", "a.asm")

    def test_text_in_a_code_page_becomes_utf8(self):
        self.write("a.asm", '.device ATmega8\n.error "5 µs"\n'.encode("cp1252"))
        self.assertIn("5 µs", self.report("build", "a.asm", status=2)["diagnostics"][0]["message"])

    def test_the_ir_has_costs_successors_and_backtraces(self):
        self.write_main()
        ir = json.loads(self.isocycle("check", "main.asm", "--ir", "-").stdout)
        validate(ir, "ir")
        _, _, branch, leave, text, cell = ir["statements"]
        self.assertEqual((branch["address"], branch["bytes"], branch["flow"]), (4, "F1F7", "branch"))
        self.assertEqual(branch["outcomes"], [{"cycles": 1, "next": 6}, {"cycles": 2, "next": 2}])
        self.assertEqual(branch["successors"], [6, 2])
        self.assertEqual((branch["source"]["line"], branch["source"]["backtrace"]),
                         (5, [{"kind": "macro", "name": "wait", "file": "main.asm", "line": 9}]))
        self.assertEqual(leave["outcomes"], [{"cycles": 4, "next": None}])
        self.assertEqual(leave["source"]["file"], "end.inc")
        self.assertEqual((text["kind"], bytes.fromhex(text["bytes"])), ("data", b"eight by"))
        self.assertEqual((cell["space"], cell["address"], cell["size"]), ("data", 0x100, 2))
        self.assertIn(("cell", "data-label", 0x100),
                      [(s["name"], s["kind"], s["value"]) for s in ir["symbols"]])

    def test_the_listing_follows_macros_and_includes(self):
        self.write_main()
        listing = self.isocycle("check", "main.asm", "--listing", "-").stdout
        rows = [" ".join(line.split()) for line in listing.splitlines()]
        start = rows.index("9 start: wait 3")
        self.assertRegex("\n".join(rows[start + 1:start + 4]), r"3\+ 0000 03E0 1 0 ldi r16, 0x03\n"
                         r"4\+ 0001 0A95 1 1\.\.7 dec r16\n5\+ 0002 F1F7 1/2 2\.\.8 brne")
        self.assertEqual(rows[start + 4:start + 14], [
            '10 .include "end.inc"', "-- end.inc", "1 ; leave", "2 0003 0895 4 9 ret", "-- main.asm",
            '11 0004 656967687420 .db "eight by"', "0007 6279", "12 .dseg", "13 D:0100 cell: .byte 2",
            "14 ; the last line"])

    def test_sarif_has_the_place_and_the_failing_path(self):
        source = self.write("my dir/a.asm", UNBALANCED)
        sarif = json.loads(self.isocycle("check", source, "--sarif", "-", status=1).stdout)
        validate(sarif, "sarif")
        (result,) = sarif["runs"][0]["results"]
        self.assertEqual((result["ruleId"], result["level"]), ("cycles", "error"))
        self.assertEqual(result["locations"][0]["physicalLocation"], {
            "artifactLocation": {"uri": "my%20dir/a.asm"},
            "region": {"startLine": 4, "startColumn": 6, "endColumn": 17}})
        self.assertEqual(len(result["codeFlows"][0]["threadFlows"][0]["locations"]), 5)

    def test_every_timing_case_gives_valid_json(self):
        cases = sorted((ROOT / "tests/cases/timing").glob("*.asm"))[::3]
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case=case.name):
                self.isocycle("check", case, "--effort", "0.01", "--html", "page.html", "--listing", "list",
                              "--json", "report", "--sarif", "sarif", "--ir", "ir", status=None)
                for name in ("report", "sarif", "ir"):
                    validate(json.loads(self.read(name)), name)
                    (self.folder / name).unlink()

    def test_the_same_input_gives_the_same_bytes_on_any_number_of_threads(self):
        self.write("a.asm", DRIFTED + UNBALANCED)
        outputs = {self.isocycle("check", "a.asm", "--json", "-", "-j", n, status=1).stdout for n in "128"}
        self.assertEqual(len(outputs), 1)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


class Html(ProgramTest):
    def test_source_text_stays_text_and_the_page_loads_nothing(self):
        markup = '</title></table><script src="x">alert(1)</script> &amp;'
        self.write("<img>.asm", UNBALANCED.replace("brne done", f"brne done ; {markup}"))
        page = Page(self.isocycle("check", "<img>.asm", "--html", "-", status=1).stdout)
        self.assertIn(markup, page.text)
        self.assertEqual(page.tags & {"script", "img", "link", "iframe"}, set())
        self.assertEqual(page.attributes & {"src", "href"}, set())
        for words in ("Failing run: 8 cycles with level = 7", "Good run: 7 cycles", "good path"):
            self.assertIn(words, page.text)

    def test_a_proved_block_has_a_timeline_with_its_edges(self):
        events = ";@ event up = rise io[PORTB].0\n;@ event down = fall io[PORTB].0\n"
        more = "== 9\n;@ assume io[PORTB].0 == 0\n;@ first down == 5"
        self.write("a.asm", PULSE.replace("== 9", more) + events)
        html = self.isocycle("check", "a.asm", "--html", "-").stdout
        self.assertIn('class="wave"', html)
        for words in ("up at cycle 2", "down at cycle 5"):
            self.assertIn(words, Page(html).text)
