"""isocycle devices"""
from harness import ProgramTest


class DevicesTest(ProgramTest):
    def rows(self, *words):
        return [line.split() for line in self.isocycle("devices", *words).stdout.splitlines()]

    def test_a_word_selects_by_name_spelling_or_target(self):
        self.assertEqual([row[0] for row in self.rows("MEGA328")[1:]],
                         ["ATmega328", "ATmega328P", "ATmega328PB"])
        self.assertEqual(self.rows("tn85")[1:], [["ATtiny85", "avr", "AVRe", "8192", "512", "512"]])
        self.assertEqual({row[1] for row in self.rows("hc11")[1:]}, {"hc11"})
        self.assertEqual({row[1] for row in self.rows()[1:]}, {"hc11", "pic18", "avr"})

    def test_ram_counts_every_bank(self):
        self.assertEqual(self.rows("18f2450")[1][4], "768")

    def test_symbols(self):
        self.assertIn(["PORTB", "0x0018", "register", "at", "0x0038"], self.rows("--symbols", "at90s1200"))

    def test_no_match(self):
        self.assertIn("did you mean 'ATmega328P'", self.isocycle("devices", "atmaga328p", status=2).stderr)
