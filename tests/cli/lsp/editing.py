"""What the tests of the language server share: an editor's actions, and sample programs.

Cycle counts are those of the AVR instruction set manual: sbi, cbi and rjmp 2, rcall 3, ret 4, a skip or a
branch 1, or 2 when it is taken, and the other instructions here 1.
"""
from typing import Any

from harness import ISOCYCLE, ProgramTest
from lsp_client import Client

# With bit 0 of r16 set: sbrs 2 + sbi 2 + rjmp 2 + ret 4 = 10.
# With it clear: sbrs 1 + rjmp 2 + nop + nop + ret 4 = 9.
LOPSIDED = """\
.include "m328Pdef.inc"
.equ LED = 5
;@ event flash = write io[PORTB]
;@ routine
;@   input mode = r16
;@   cycles == 10
blink:  sbrs r16, 0
        rjmp dark
        sbi PORTB, LED
        rjmp done
dark:   nop
        nop
done:   ret
"""
BALANCED = LOPSIDED.replace("dark:   nop\n", "dark:   nop\n        nop\n")


def span(line: int, start: int, end: int, end_line: int | None = None) -> Any:
    return {"start": {"line": line, "character": start},
            "end": {"line": line if end_line is None else end_line, "character": end}}


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


class EditorTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.client = Client(ISOCYCLE)
        self.addCleanup(self.client.close)
        self.texts: dict[str, str] = {}

    def start(self, capabilities: Any = None, **settings: Any) -> Any:
        return self.client.initialize(self.folder, capabilities, **settings)

    def open(self, name: str, text: str | None = None) -> None:
        """Without a text, the file's. A text is not saved."""
        if self.client.requests == 0:
            self.start()
        self.texts[name] = self.read(name) if text is None else text
        self.client.open(self.folder / name, self.texts[name])

    def close(self, name: str) -> None:
        self.client.notify("textDocument/didClose", self.about(name))

    def uri(self, name: str) -> str:
        return (self.folder / name).as_uri()

    def about(self, name: str, **more: Any) -> Any:
        return {"textDocument": {"uri": self.uri(name)}} | more

    def find(self, name: str, marked: str) -> Any:
        """The range of some text. A `|` in it marks where the range starts."""
        before, _, text = marked.rpartition("|")
        start = self.texts[name].index(before + text) + len(before)
        return {"start": self.position(name, start), "end": self.position(name, start + len(text))}

    def position(self, name: str, offset: int) -> Any:
        lines = self.texts[name][:offset].split("\n")
        return {"line": len(lines) - 1, "character": utf16_length(lines[-1])}

    def replace(self, name: str, old: str, new: str) -> None:
        self.client.change(self.folder / name, new, self.find(name, old))
        self.texts[name] = self.texts[name].replace(old, new, 1)

    def apply(self, action: Any) -> None:
        for uri, edits in action["edit"]["changes"].items():
            name = next(name for name in self.texts if self.uri(name) == uri)
            for edit in sorted(edits, key=lambda edit: -int(edit["range"]["start"]["line"])):
                lines = self.texts[name].split("\n")
                start, end = (sum(len(line) + 1 for line in lines[:at["line"]]) + at["character"]
                              for at in (edit["range"]["start"], edit["range"]["end"]))
                self.texts[name] = self.texts[name][:start] + edit["newText"] + self.texts[name][end:]
                self.client.change(self.folder / name, edit["newText"], edit["range"])

    def lenses(self, name: str) -> list[tuple[int, str]]:
        """Titles by line. The answer comes only when all analysis has ended."""
        lenses = self.client.request("textDocument/codeLens", self.about(name))
        return [(lens["range"]["start"]["line"], lens["command"]["title"]) for lens in lenses or []]

    def diagnostics(self, name: str) -> Any:
        self.lenses(name)
        published = [message["params"]["diagnostics"] for message in self.client.received
                     if message.get("method") == "textDocument/publishDiagnostics"
                     and message["params"]["uri"] == self.uri(name)]
        return published[-1] if published else None

    def at(self, method: str, name: str, marked: str, **more: Any) -> Any:
        self.lenses(name)
        position = self.find(name, marked)["start"]
        return self.client.request(f"textDocument/{method}", self.about(name, position=position, **more))

    def hints(self, name: str) -> dict[int, str]:
        """Labels by line."""
        self.lenses(name)
        hints = self.client.request("textDocument/inlayHint", self.about(name, range=span(0, 0, 0, 9999)))
        for hint in hints:
            line = self.texts[name].split("\n")[hint["position"]["line"]]
            self.assertEqual(hint["position"]["character"], utf16_length(line.rstrip("\r")))
        return {hint["position"]["line"]: hint["label"].removeprefix("; ") for hint in hints}

    def actions(self, name: str, marked: str) -> Any:
        self.lenses(name)
        return self.client.request("textDocument/codeAction", self.about(name, range=self.find(name, marked),
                                                                         context={"diagnostics": []}))
