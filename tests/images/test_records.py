"""HEX, S19 and raw binary as inputs, and disasm."""
import unittest

from harness import ProgramTest

AVR_LOOP = ":0800000083E08A95F1F70895F1\n:00000001FF\n"  # ldi r24,3; dec r24; brne; ret
HC11_LOOP = bytes([0xC6, 3, 0x5A, 0x26, 0xFD, 0x39])  # ldab #3; decb; bne; rts


class Records(ProgramTest):
    def longest(self, *words):
        return self.report("time", *words)["blocks"][0]["cycles"]["max"]

    def test_addresses_stand_for_labels(self):
        self.write("a.hex", AVR_LOOP)
        self.write("a.timing", "routine 0x0\n cycles == 13\n")
        self.isocycle("check", "a.hex", "--device", "atmega328p")
        self.isocycle("check", "a.hex", "--device", "atmega2560", status=1)
        self.assertIn("--device", self.isocycle("check", "a.hex", status=2).stderr)

    def test_an_hc11_binary_ends_at_the_vectors_unless_told(self):
        self.write("a.bin", HC11_LOOP)
        self.assertEqual(self.longest("a.bin", "--target", "hc11", "0xFFFA"), 22)
        self.assertEqual(self.longest("a.bin", "--target", "hc11", "--load-address", "$B600", "0xB600"), 22)

    def test_s19_is_for_the_hc11(self):
        self.write("a.s19", "S109C000C6035A26FD39B7\nS9030000FC\n")
        self.assertEqual(self.longest("a.s19", "0xC000"), 22)

    def test_bad_records_and_another_chips_image(self):
        self.write("a.hex", AVR_LOOP.replace("95F1\n", "95F2\n"))
        self.assertRegex(self.isocycle("disasm", "a.hex", "--device", "attiny13", status=2).stderr,
                         r"a\.hex:1:1: error: .*checksum")
        self.write("a.bin", bytes(1026))
        self.assertIn("has a byte at 0x400, but the ATtiny13 has 1024 bytes",
                      self.isocycle("disasm", "a.bin", "--device", "attiny13", status=2).stderr)

    def test_the_configuration_chooses_the_pic18s_instruction_set(self):
        for setting, shown in (("ON", "callw"), ("OFF", "(no instruction)")):
            self.write("a.asm", f" list p=18f4550\n config XINST={setting}\n dw 0x14\n end\n")
            self.command("gpasm", "a.asm")
            self.assertIn(shown, self.isocycle("disasm", "a.hex", "--device", "18f4550").stdout)

    def test_disasm(self):
        self.write("a.hex", AVR_LOOP)
        self.assertEqual(self.isocycle("disasm", "a.hex", "--device", "attiny13", "--from", "2").stdout,
                         "   0002  8A 95             1  dec r24\n"
                         "   0004  F1 F7           1/2  brne 0x0001            ; to 0002\n"
                         "   0006  08 95             4  ret\n")
        self.assertIn("'nowhere' is neither", self.isocycle("disasm", "a.hex", "--device", "attiny13", "--to",
                                                            "nowhere", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
