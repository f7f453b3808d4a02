"""Just enough of an editor to time the language server."""
import json
import subprocess
import time
from pathlib import Path
from typing import IO, Any


def send(stream: IO[bytes], method: str, params: Any, **fields: Any) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def await_diagnostics(stream: IO[bytes], uri: str, version: int) -> None:
    while True:
        length = int(stream.readline().split(b":")[1])
        while stream.readline().strip():
            pass
        params = json.loads(stream.read(length)).get("params") or {}
        if (params.get("uri"), params.get("version")) == (uri, version):
            return


def edit_seconds(program: str, source: Path, edits: int = 20) -> list[float]:
    """For each edit, the time until its diagnostics arrive. Each moves every line down by one."""
    uri, text = source.as_uri(), source.read_text()
    seconds = []
    with subprocess.Popen([program, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        send(server.stdin, "initialize", {"rootUri": source.parent.as_uri(), "capabilities": {}}, id=1)
        send(server.stdin, "initialized", {})
        document = {"uri": uri, "languageId": "asm", "version": 0, "text": text}
        send(server.stdin, "textDocument/didOpen", {"textDocument": document})
        await_diagnostics(server.stdout, uri, 0)
        for version in range(1, edits + 1):
            change = {"textDocument": {"uri": uri, "version": version},
                      "contentChanges": [{"text": "\n" * version + text}]}
            start = time.perf_counter()
            send(server.stdin, "textDocument/didChange", change)
            await_diagnostics(server.stdout, uri, version)
            seconds.append(time.perf_counter() - start)
    return seconds
