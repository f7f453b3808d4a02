"""The two examples to learn from, on their own boards."""
from board_run import BoardTest, exactly
from harness import ROOT


class ShortExamples(BoardTest):
    def test_the_strip_shows_a_rainbow(self):
        run = self.run_board(ROOT / "examples" / "ws2812" / "main.asm")
        self.assertEqual(run.picture("strip")[0][::24],
                         [(255, 0, 0), (255, 128, 0), (255, 255, 0), (0, 255, 0), (0, 255, 255), (0, 0, 255),
                          (128, 0, 255), (255, 255, 255)])
        strip = run.summary["parts"]["strip"]
        self.assertEqual([strip[name] for name in ("zeroWidth", "oneWidth", "bitPeriod")],
                         [exactly(6), exactly(13), exactly(20)])

    def test_the_uart_greets_and_echoes(self):
        run = self.run_board(ROOT / "examples" / "software-uart" / "main.asm")
        self.assertEqual((run.received(), run.messages), (b"OK hi\n", ""))
        self.assertEqual(run.summary["pins"]["RC0"]["low"]["min"], 208)
