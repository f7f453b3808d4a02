"""The session's life, and messages that are wrong."""
import json

from editing import BALANCED, LOPSIDED, EditorTest, span

# The longest path takes some 2^64 cycles, and the prover's budget is raised so that it does not give up.
ENDLESS = (".device ATmega328P\n;@ routine\n;@ cycles == 1\nwait:\n"
           + "".join(f" ldi r{16 + byte}, 255\n" for byte in range(8)) + "loop: subi r16, 1\n"
           + "".join(f" sbci r{17 + byte}, 0\n" for byte in range(7)) + " brne loop\n ret\n")


class Session(EditorTest):
    def error_of(self, method, params=None):
        return self.client.reply_to(self.client.ask(method, params))["error"]["code"]

    def assert_alive(self):
        self.open("alive.asm", BALANCED)
        self.assertEqual(self.lenses("alive.asm"), [(6, "blink: 10 cycles, proved")])

    def test_life_cycle(self):
        self.assertEqual(self.error_of("textDocument/hover"), -32002)
        self.assertEqual(self.start()["capabilities"]["positionEncoding"], "utf-16")
        self.assertEqual(self.error_of("initialize", {}), -32600)
        self.assertEqual(self.error_of("textDocument/unheardOf"), -32601)
        self.assertIsNone(self.client.request("shutdown"))
        self.assertEqual(self.error_of("workspace/symbol", {"query": ""}), -32600)
        self.client.notify("exit")
        self.assertEqual(self.client.process.wait(60), 0)

    def test_the_end_of_input_without_a_shutdown_is_a_failure(self):
        self.isocycle("lsp", "--stdio", input="", status=1)

    def test_requests_before_a_shutdown_are_answered(self):
        self.open("main.asm", BALANCED)
        asked = self.client.ask("textDocument/documentSymbol", self.about("main.asm"))
        self.client.ask("shutdown")
        self.client.notify("exit")
        self.assertIn("blink", [symbol["name"] for symbol in self.client.reply_to(asked)["result"]])
        self.assertEqual(self.client.process.wait(60), 0)

    def test_broken_messages_are_refused_one_by_one(self):
        self.start()
        for body, code in [(b"{", -32700), (b"", -32700), (b"[" * 200_000, -32700), (b"[]", -32600),
                           (b"7", -32600), (b'{"method": 3}', -32600),
                           (b'{"id": [], "method": "x"}', -32600)]:
            self.client.send_body(body)
            self.assertEqual(self.client.reply_to(None)["error"]["code"], code, body[:20])
        self.client.send_bytes(b"Content-Length: many\r\n\r\n")
        self.assertEqual(self.client.reply_to(None)["error"]["code"], -32700)
        self.assert_alive()

    def test_wrong_parameters(self):
        self.open("main.asm", BALANCED)
        for params in [
                None, [], {
                    "textDocument": 1
                },
                self.about("main.asm"),
                self.about("main.asm", position="x")
        ]:
            self.assertEqual(self.error_of("textDocument/hover", params), -32602)
            for method in [
                    "textDocument/didOpen", "textDocument/didChange", "workspace/didChangeConfiguration",
                    "workspace/didChangeWatchedFiles", "$/cancelRequest"
            ]:
                self.client.notify(method, params)
        for far in [-1, 1e300, 2**40]:
            position = {"line": far, "character": far}
            self.assertIsNone(
                self.client.request("textDocument/hover", self.about("main.asm", position=position)))
        self.assertIsNone(self.client.request("textDocument/codeLens", self.about("closed.asm")))
        self.assert_alive()

    def test_text_that_is_not_unicode_is_still_taken(self):
        self.open("main.asm", BALANCED + "; half a pair: \ud83d\n")
        self.assertEqual(self.diagnostics("main.asm"), [])
        change = {"textDocument": {"uri": self.uri("main.asm"), "version": 2},
                  "contentChanges": [{"text": LOPSIDED + "; ???\n"}]}
        body = json.dumps({"method": "textDocument/didChange", "params": change}).encode()
        self.client.send_body(body.replace(b"???", b"\xb5s"))
        self.assertEqual(len(self.diagnostics("main.asm")), 1)

    def test_every_request_is_answered_at_every_keystroke(self):
        self.open("main.asm", "")
        source = ".macro pad\nagain: dec @0\n brne again\n.endm\n" + BALANCED + " pad r17\n"
        for typed, character in enumerate(source):
            self.texts["main.asm"] = source[:typed + 1]
            start, end = (self.position("main.asm", offset) for offset in (typed, typed + 1))
            self.client.change(self.folder / "main.asm", character, {"start": start, "end": start})
            for method in ["hover", "completion", "definition", "references", "documentSymbol", "inlayHint",
                           "codeAction", "codeLens"]:
                self.client.request(f"textDocument/{method}", self.about(
                    "main.asm", position=end, range=span(0, 0, 0, 99)))
        self.assertEqual(self.diagnostics("main.asm"), [])

    def test_an_edit_cancels_a_proof_that_would_not_end(self):
        self.write("isocycle.json", '{"sources": "main.asm", "effort": 1000000}')
        self.open("main.asm", ENDLESS)
        symbols = self.client.request("textDocument/documentSymbol", self.about("main.asm"))
        self.assertEqual([symbol["name"] for symbol in symbols], ["wait", "loop"])
        waiting = self.client.ask("textDocument/codeLens", self.about("main.asm"))
        self.client.notify("$/cancelRequest", {"id": waiting})
        self.assertEqual(self.client.reply_to(waiting)["error"]["code"], -32800)

        self.client.change(self.folder / "main.asm", BALANCED)
        self.assertEqual(self.lenses("main.asm"), [(6, "blink: 10 cycles, proved")])
        published = [message["params"] for message in self.client.received if "params" in message]
        self.assertEqual(published, [{"uri": self.uri("main.asm"), "version": 2, "diagnostics": []}])

    def test_a_long_proof_does_not_keep_a_mended_error_or_the_server_alive(self):
        self.write("isocycle.json", '{"sources": "main.asm", "effort": 1000000}')
        self.open("main.asm", ENDLESS + " oops\n")
        self.assertEqual(len(self.diagnostics("main.asm")), 1)
        self.replace("main.asm", " oops\n", "")
        self.assertEqual(self.client.next_diagnostics(self.folder / "main.asm"), [])
        self.client.request("shutdown")
        self.client.notify("exit")
        self.assertEqual(self.client.process.wait(60), 0)

    def test_an_editor_is_told_what_it_asks_for(self):
        self.start({"experimental": {"isocycleTarget": True},
                    "workspace": {"inlayHint": {"refreshSupport": True}, "codeLens": {"refreshSupport": True},
                                  "didChangeWatchedFiles": {"dynamicRegistration": True}}})
        self.open("main.asm", BALANCED)
        self.client.wait_for(lambda message: message.get("method") == "isocycle/target")
        self.lenses("main.asm")
        told = {message.get("method"): message.get("params") for message in self.client.received}
        self.assertEqual(told["isocycle/target"], {"uri": self.uri("main.asm"), "target": "avr"})
        self.assertLessEqual({"client/registerCapability", "workspace/inlayHint/refresh",
                              "workspace/codeLens/refresh"}, told.keys())
