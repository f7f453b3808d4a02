"""The whole text of the assembler's messages: messages/NAME.asm must give messages/NAME.txt."""
from pathlib import Path

from harness import ProgramTest

FOLDER = Path(__file__).resolve().parent / "messages"


class MessagesTest(ProgramTest):
    maxDiff = None

    def test_golden_files(self):
        sources = sorted(FOLDER.glob("*.asm"))
        self.assertTrue(sources)
        for source in sources:
            with self.subTest(source.name):
                expected = source.with_suffix(".txt").read_text()
                run = self.isocycle("check", "--no-verify", source.name, cwd=FOLDER,
                                    status=2 if ": error: " in expected else 0)
                self.assertEqual(run.stderr, expected)
