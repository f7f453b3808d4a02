"""Headless Neovim as the client, with the set-up that ships."""
import json
import os
from pathlib import Path

from editing import LOPSIDED
from harness import ISOCYCLE, ROOT, ProgramTest


class Neovim(ProgramTest):
    def test_from_a_violation_through_its_fix_to_a_proof(self):
        self.write("main.asm", LOPSIDED + 'table: .db "é😀", LED, LED\n')
        homes = {
            f"XDG_{kind}_HOME": str(self.folder / "home")
            for kind in ["CONFIG", "DATA", "CACHE", "STATE"]
        }
        self.command("nvim",
                     "--headless",
                     "--clean",
                     "-n",
                     "-S",
                     Path(__file__).with_name("neovim_session.lua"),
                     env=os.environ | homes | {
                         "ISOCYCLE": str(ISOCYCLE),
                         "SETUP": str(ROOT / "share/editors/neovim")
                     },
                     input="")
        seen = json.loads(self.read("seen.json"))
        self.assertEqual(seen["violated"]["diagnostics"], [[5, "cycles == 10"]])
        self.assertEqual(seen["violated"]["marks"], [
            "6 ; 1..2 cy @0", "6 blink: 9..10 cycles, violated", "8 ; 2 cy @2 flash", "10 ; 1 cy @3",
            "12 ; 4 cy @5..6 = 9..10"
        ])
        self.assertEqual(seen["definition"], ".equ LED = 5")
        self.assertEqual(seen["misspelt"]["diagnostics"], [[13, "LEDS"]])
        self.assertEqual(seen["fixed"]["diagnostics"], [])
        self.assertIn("6 blink: 10 cycles, proved", seen["fixed"]["marks"])
        self.assertEqual(self.read("main.asm").count("nop"), 2, "nothing was saved")
