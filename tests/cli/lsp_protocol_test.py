"""The language server: its life, its documents and their diagnostics, and what it does with bad messages."""

import os
import unittest
from typing import Any

from harness.editor import edited, position_in
from harness.served import ServerTest

SLIP = 'let total = 1;\nprintln("ñ😀", totl);\n'


def at(line: int, character: int, end: int | None = None) -> Any:
    return {"start": {"line": line, "character": character},
            "end": {"line": line, "character": character if end is None else end}}


class Life(ServerTest):
    def test_order_of_messages(self) -> None:
        editor = self.launch("--stdio")
        editor.open(self.uri("early.ql"), "x")
        self.assertEqual(editor.ask("shutdown")["error"]["code"], -32002)
        self.assertEqual(editor.ask("initialize", {"capabilities": {}})["result"]["serverInfo"]["name"], "qzllvm")
        self.assertEqual(editor.ask("initialize", {"capabilities": {}})["error"]["code"], -32600)
        self.assertIsNone(editor.ask("shutdown")["result"])
        self.assertEqual(editor.ask("textDocument/hover", {})["error"]["code"], -32600)
        editor.notify("exit")
        self.assertEqual((editor.process.wait(60), editor.diagnostics), (0, {}))

    def test_exit_without_shutdown(self) -> None:
        self.editor.notify("exit")
        self.assertEqual(self.editor.process.wait(60), 1)
        self.assertEqual(self.start().close(), 1)

    def test_bad_messages(self) -> None:
        for content, identifier, code in [
                (b"{", None, -32700), (b"", None, -32700), (b'"\xff"', None, -32700), (b"[" * 100000, None, -32700),
                (b"[]", None, -32600), (b"7", None, -32600), (b'{"id": 3, "method": "shutdown"}', 3, -32600),
                (b'{"jsonrpc": "2.0", "id": [], "method": "shutdown"}', None, -32600),
                (b'{"jsonrpc": "2.0", "id": "a", "method": 1}', "a", -32600),
                (b'{"jsonrpc": "2.0", "id": 4, "method": "textDocument/dance"}', 4, -32601),
                (b'{"jsonrpc": "2.0", "id": 5, "method": "textDocument/hover", "params": []}', 5, -32602)]:
            with self.subTest(content[:60]):
                self.editor.send(content)
                response = self.editor.response()
                self.assertEqual((response["id"], response["error"]["code"]), (identifier, code))
        request = self.open("a.ql", "1;") | {"position": {"line": -1, "character": 0}}
        self.assertEqual(self.editor.ask("textDocument/hover", request)["error"]["code"], -32602)

    def test_bad_header(self) -> None:
        self.editor.send_bytes(b"Content-Length: many\r\n\r\n{}")
        self.assertEqual(self.editor.response()["error"]["code"], -32700)
        self.assertIsNone(self.editor.ask("shutdown")["result"])

    def test_bad_notifications(self) -> None:
        self.editor.notify("$/cancelRequest", {"id": 1})
        self.editor.notify("textDocument/didOpen", {"textDocument": {"uri": 1}})
        self.editor.change(self.uri("closed.ql"), {"text": ""})
        self.editor.settle()
        self.assertEqual([message["method"] for message in self.editor.others], ["window/logMessage"] * 2)

    def test_other_documents(self) -> None:
        self.assertIsNone(self.ask("hover", "notes.txt", "‸a"))
        self.assertIsNone(self.ask("hover", "a/" * 2000 + "deep.txt", "‸a"))
        self.editor.open("untitled:One", "print(x);", "boomerang")
        self.editor.open(self.uri("half.ql"), 'println("\ud83d");')
        self.editor.settle()
        self.assertEqual({uri: len(found) for uri, found in self.editor.diagnostics.items()},
                         {"untitled:One": 1, self.uri("half.ql"): 0})


class Diagnostics(ServerTest):
    def test_every_language(self) -> None:
        for name, text in [("a.quetzal", "edition 2;\nproc f(total int) int { return totl; }"), ("a.ql", SLIP),
                           ("a.quoi", "int total = 1.\nprint totl."), ("a.bmg", "total = 1;\nprint(totl);")]:
            with self.subTest(name):
                self.open(name, text)
                [error] = self.diagnostics(name)
                self.assertEqual((error["severity"], self.covered(name, error["range"])), (1, "totl"))
                self.assertIn(f'error[{error["code"]}]', self.qzllvm("check", self.write(name, text)).stderr)
                self.assertIn("\nhelp: did you mean `total`?", error["message"])
                [fix] = self.ask("codeAction", name, text, range=error["range"], context={"diagnostics": [error]})
                self.assertEqual(edited(text, fix["edit"]["changes"][self.uri(name)]), text.replace("totl", "total"))
                self.assertEqual(self.ask("codeAction", name, text, range=at(0, 0), context={"diagnostics": []}), [])

    def test_warnings_and_notes(self) -> None:
        self.open("a.quetzal", "edition 2;\nproc f() { let idle = 1; }")
        self.assertEqual([found["severity"] for found in self.diagnostics("a.quetzal")], [2])
        self.open("a.quoi", "int a.\nint a.")
        self.assertEqual(self.diagnostics("a.quoi")[0]["relatedInformation"][0]["location"],
                         {"uri": self.uri("a.quoi"), "range": at(0, 4, 5)})
        self.editor = self.start(capabilities={})
        self.open("a.quoi", "int a.\nint a.")
        self.assertIn("\na.quoi:1:5: note: ", self.diagnostics("a.quoi")[0]["message"])

    def test_message_language(self) -> None:
        for options, locale, word in [((), "es-MX", "ayuda"), (("--locale=es",), "en", "ayuda"), ((), "fr", "help")]:
            self.editor = self.start(*options, locale=locale)
            self.open("a.ql", SLIP)
            self.assertIn(f"\n{word}: ", self.diagnostics("a.ql")[0]["message"])

    def test_encodings_and_line_ends(self) -> None:
        text = "#!/usr/bin/env qzllvm\r\n" + SLIP.replace("\n", "\r\n")
        for encoding in ("utf-8", "utf-16", "utf-32"):
            self.editor = self.start(capabilities={"general": {"positionEncodings": ["ebcdic", encoding]}})
            self.assertEqual(self.capabilities["positionEncoding"], encoding)
            self.editor.open(self.uri("a.ql"), text)
            start = position_in(text, text.index("totl"), encoding)["character"]
            self.assertEqual(self.diagnostics("a.ql")[0]["range"], at(2, start, start + 4))
            self.editor.change(self.uri("a.ql"), {"range": at(2, start + 3), "text": "a"},
                               {"range": at(1, 999), "text": " total;"})
            self.assertEqual(self.diagnostics("a.ql"), [])

    def test_they_are_pushed_and_withdrawn(self) -> None:
        self.open("a.ql", "1;")
        self.assertEqual(self.editor.receive()["params"], {"uri": self.uri("a.ql"), "version": 1, "diagnostics": []})
        self.editor.change(self.uri("a.ql"), {"text": "x;"}, version=7)
        pushed = self.editor.receive()["params"]
        self.assertEqual((pushed["version"], len(pushed["diagnostics"])), (7, 1))
        self.editor.notify("textDocument/didClose", {"textDocument": {"uri": self.uri("a.ql")}})
        self.assertEqual(self.editor.receive()["params"]["diagnostics"], [])

    def test_imports(self) -> None:
        self.write("sub/shapes.quetzal", "edition 2;\nproc area() int { return 1; }")
        self.write("sub/middle.quetzal", 'edition 2;\nimport "../sub/shapes.quetzal";\nlet one = area();')
        self.open("main.quetzal", 'edition 2;\nimport "sub/middle.quetzal";\nproc main() { println(one + 1); }')
        self.assertEqual(self.diagnostics("main.quetzal"), [])
        self.open("sub/shapes.quetzal", "edition 2;\nproc area() int { return nothing; }")
        [error] = self.diagnostics("main.quetzal")
        self.assertEqual(self.covered("main.quetzal", error["range"]), '"sub/middle.quetzal"')
        self.assertTrue(error["message"].startswith("shapes.quetzal:2:26: "), error)
        self.editor.notify("textDocument/didClose", {"textDocument": {"uri": self.uri("sub/shapes.quetzal")}})
        self.assertEqual(self.diagnostics("main.quetzal"), [])
        (self.folder / "sub/shapes.quetzal").unlink()
        self.editor.notify("workspace/didChangeWatchedFiles",
                           {"changes": [{"uri": self.uri("sub/shapes.quetzal"), "type": 3}]})
        self.assertEqual(len(self.diagnostics("main.quetzal")), 1)
        self.open("sub/shapes.quetzal", "edition 2;\nproc area() int { return 2; }")
        self.assertEqual(self.diagnostics("main.quetzal"), [])

    def test_it_neither_runs_nor_waits(self) -> None:
        os.mkfifo(self.folder / "pipe.quetzal")
        self.open("a.quetzal", 'edition 2;\nimport "pipe.quetzal";')
        self.assertIn("not a plain file", self.diagnostics("a.quetzal")[0]["message"])
        self.open("b.quetzal", f'edition 2;\nlet done = write_file("{self.folder}/ran", "");\nproc main() {{}}')
        self.assertEqual((self.diagnostics("b.quetzal"), self.files()), ([], ["pipe.quetzal"]))


if __name__ == "__main__":
    unittest.main()
