"""A small client of the Language Server Protocol, for the tests and the benchmark of `isocycle lsp`."""
import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any, Callable

SECONDS_TO_WAIT = 60


class Client:
    def __init__(self, program: Path) -> None:
        self.process = subprocess.Popen([program, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.unread = b""
        self.requests = 0
        self.versions: dict[Path, int] = {}
        self.received: list[Any] = []

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()

    def send_bytes(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def send_body(self, body: bytes) -> None:
        self.send_bytes(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def notify(self, method: str, params: Any = None, **more: Any) -> None:
        self.send_body(json.dumps({"jsonrpc": "2.0", "method": method, "params": params} | more).encode())

    def ask(self, method: str, params: Any = None) -> int:
        self.requests += 1
        self.notify(method, params, id=self.requests)
        return self.requests

    def reply_to(self, number: int | None) -> Any:
        return self.wait_for(lambda message: "method" not in message and message["id"] == number)

    def request(self, method: str, params: Any = None) -> Any:
        reply = self.reply_to(self.ask(method, params))
        assert "result" in reply, reply
        return reply["result"]

    def wait_for(self, wanted: Callable[[Any], Any]) -> Any:
        """The next such message. All that come meanwhile are kept in `received`."""
        while True:
            while b"\r\n\r\n" not in self.unread:
                self.read_more()
            header, self.unread = self.unread.split(b"\r\n\r\n", 1)
            size = int(header.removeprefix(b"Content-Length: "))
            while len(self.unread) < size:
                self.read_more()
            self.received.append(json.loads(self.unread[:size].decode()))
            self.unread = self.unread[size:]
            if wanted(self.received[-1]):
                return self.received[-1]

    def read_more(self) -> None:
        assert select.select([self.output], [], [], SECONDS_TO_WAIT)[0], "the server is silent"
        data = os.read(self.output.fileno(), 1 << 16)
        assert data, f"the server has ended with status {self.process.wait()}"
        self.unread += data

    def initialize(self, root: Path | None, capabilities: Any = None, **settings: Any) -> Any:
        result = self.request(
            "initialize", {
                "rootUri": root and root.as_uri(),
                "initializationOptions": settings,
                "capabilities": capabilities or {}
            })
        self.notify("initialized", {})
        return result

    def open(self, path: Path, text: str) -> None:
        self.versions[path] = 1
        self.notify("textDocument/didOpen",
                    {"textDocument": {"uri": path.as_uri(), "languageId": "asm", "version": 1, "text": text}})

    def change(self, path: Path, text: str, replaced: Any = None) -> None:
        """Replace a range, or else all of the text."""
        self.versions[path] += 1
        change = {"text": text} | ({"range": replaced} if replaced else {})
        self.notify("textDocument/didChange", {
            "textDocument": {
                "uri": path.as_uri(),
                "version": self.versions[path]
            },
            "contentChanges": [change]
        })

    def next_diagnostics(self, path: Path) -> Any:
        """Those for the newest version of an open document."""
        return self.wait_for(lambda message: message.get("method") == "textDocument/publishDiagnostics" and
                             message["params"]["uri"] == path.as_uri() and message["params"].get(
                                 "version") == self.versions[path])["params"]["diagnostics"]
