"""Inlay hints, code lenses and quick fixes."""
from editing import BALANCED, LOPSIDED, EditorTest

# delay n: ldi 1 + n * (dec 1 + brne 2) - 1 = 3 n cycles. spin is the same without the ldi.
MACROS = """\
.device ATmega8
.macro twice
        nop
        lpm
.endm
.macro delay
        ldi r17, @0
again:  dec r17
        brne again
.endm
.macro either
        sbrc r16, 0
        lpm
.endm
go:     twice
        delay 10
        either
        ret
"""


class Hints(EditorTest):
    def test_by_default_at_labels_joins_exits_and_events(self):
        self.open("main.asm", BALANCED.replace("0\n        rjmp", "0 ; naïve 😀\n        rjmp"))
        self.assertEqual(self.hints("main.asm"),
                         {6: "1..2 cy @0", 8: "2 cy @2 flash", 10: "1 cy @3", 13: "4 cy @6 = 10"})

    def test_the_setting(self):
        self.start(inlayHints="all")
        self.open("main.asm", LOPSIDED)
        self.assertEqual(self.hints("main.asm"), {
            6: "1..2 cy @0", 7: "2 cy @1", 8: "2 cy @2 flash", 9: "2 cy @4", 10: "1 cy @3", 11: "1 cy @4",
            12: "4 cy @5..6 = 9..10"})
        self.client.notify("workspace/didChangeConfiguration",
                           {"settings": {
                               "isocycle": {
                                   "inlayHints": "off"
                               }
                           }})
        self.assertEqual(self.hints("main.asm"), {})

    def test_a_macro_call_stands_for_its_expansion(self):
        self.start(inlayHints="all")
        self.open("main.asm", MACROS)
        self.assertEqual(self.hints("main.asm"), {
            2: "1 cy", 3: "3 cy", 6: "1 cy", 7: "1 cy", 8: "1..2 cy", 11: "1..2 cy", 12: "3 cy",
            14: "4 cy @0", 15: "30 cy @4", 16: "~2..4 cy @34", 17: "4 cy @36..38 = 40..42"})

    def test_a_callee_is_stamped_from_its_own_start(self):
        self.open("main.asm", ".device ATmega8\n;@ routine\n;@ cycles == 12\nouter: rcall inner\n ret\n"
                              "inner: nop\n ret\n")
        self.assertEqual(self.hints("main.asm"), {
            3: "3 cy @0",
            4: "4 cy @8 = 12",
            5: "1 cy @0",
            6: "4 cy @1 = 5"
        })

    def test_the_other_targets(self):
        self.open("hc11.asm", " org $c000\n;@ routine\n;@ cycles == 17\ngo ldaa #1\n mul\n rts\n")
        self.assertEqual(self.hints("hc11.asm"), {3: "2 cy @0", 5: "5 cy @12 = 17"})
        self.open("pic.asm", " list p=18f452\n;@ routine\n;@ cycles == 4\ngo movff 1, 2\n return\n end\n")
        self.assertEqual(self.hints("pic.asm"), {3: "2 cy @0", 4: "2 cy @2 = 4"})


class Lenses(EditorTest):
    def test_routines_without_contracts(self):
        self.open("main.asm", ";@ clock 8 MHz\n" + MACROS)
        self.assertEqual(self.lenses("main.asm"), [(15, "go: 40..42 cycles (5..5.25 µs), no contract")])

    def test_a_span(self):
        self.open("main.asm", ".device ATmega8\n;@ span top to top\n;@ cycles == 3\ntop: nop\n rjmp top\n")
        self.assertIn((1, "top to top: 3 cycles, proved"), self.lenses("main.asm"))

    def test_a_half_typed_line_keeps_the_lens_but_not_its_verdict(self):
        self.open("main.asm", BALANCED)
        self.assertEqual(self.lenses("main.asm"), [(6, "blink: 10 cycles, proved")])
        self.replace("main.asm", ".equ", " ld\n.equ")
        self.assertEqual(self.lenses("main.asm"), [(7, "blink: not checked, last seen at 10 cycles")])


class Fixes(EditorTest):
    def test_padding_a_short_path(self):
        self.open("main.asm", LOPSIDED.replace("\n", "\r\n"))
        [problem] = self.diagnostics("main.asm")
        action = self.actions("main.asm", "cycles == 10")[0]
        self.assertEqual((action["kind"], action["diagnostics"][0]["message"]),
                         ("quickfix", problem["message"]))
        self.assertRegex(action["title"], r"1 cycle at main.asm:\d+$")
        self.apply(action)
        self.assertEqual(self.lenses("main.asm"), [(6, "blink: 10 cycles, proved")])
        self.assertEqual(self.texts["main.asm"].count("\r\n"), self.texts["main.asm"].count("\n"))

    def test_nothing_is_offered_elsewhere(self):
        self.open("main.asm", LOPSIDED)
        self.assertEqual(self.actions("main.asm", ".equ"), [])

    def test_an_inserted_contract_holds_and_guards(self):
        self.open("main.asm", ".device ATmega8\ngo: nop\n lpm\n ret\n")
        [action] = self.actions("main.asm", "lpm")
        self.assertEqual(action["title"], "Insert a contract for go (8 cycles)")
        self.apply(action)
        self.assertEqual([title for _, title in self.lenses("main.asm")], ["go: 8 cycles, proved"])
        self.assertEqual(self.actions("main.asm", "lpm"), [])
        self.replace("main.asm", "lpm", "nop")
        self.assertEqual([title for _, title in self.lenses("main.asm")], ["go: 6 cycles, violated"])

    def test_a_contract_can_go_into_the_timing_file(self):
        self.open("main.asm", ".device ATmega8\ngo: ret\n")
        self.open("main.timing", "clock 4 MHz")
        self.apply(self.actions("main.asm", "go")[1])
        self.assertEqual(self.lenses("main.timing"), [(2, "go: 4 cycles (1 µs), proved")])
