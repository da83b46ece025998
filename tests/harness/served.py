"""A base for tests of the language server. In a text, `‸` marks the cursor."""

import textwrap
from typing import Any

from .command import QZLLVM, CommandTest
from .editor import Editor, offset_in, position_in

CAPABILITIES = {"textDocument": {
    "hover": {"contentFormat": ["plaintext"]}, "publishDiagnostics": {"relatedInformation": True},
    "documentSymbol": {"hierarchicalDocumentSymbolSupport": True}, "rename": {"prepareSupport": True}}}


class ServerTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.folder = self.folder.resolve() / "mi año"
        self.folder.mkdir()
        self.texts: dict[str, str] = {}
        self.editor = self.start()

    def launch(self, *options: str) -> Editor:
        editor = Editor([QZLLVM, "lsp", *options], self.environment)
        self.addCleanup(editor.close)
        return editor

    def start(self, *options: str, **params: Any) -> Editor:
        editor = self.launch(*options)
        defaults = {"processId": None, "rootUri": self.folder.as_uri(), "capabilities": CAPABILITIES}
        self.capabilities = editor.ask("initialize", defaults | params)["result"]["capabilities"]
        editor.notify("initialized", {})
        return editor

    def uri(self, name: str) -> str:
        return (self.folder / name).as_uri()

    def open(self, name: str, text: str) -> Any:
        """The parameters of a request at the cursor."""
        text = textwrap.dedent(text).lstrip("\n")
        self.texts[self.uri(name)] = text.replace("‸", "")
        self.editor.open(self.uri(name), text.replace("‸", ""))
        return {"textDocument": {"uri": self.uri(name)}, "position": position_in(text, max(text.find("‸"), 0))}

    def ask(self, method: str, name: str, text: str, **more: Any) -> Any:
        response = self.editor.ask(f"textDocument/{method}", self.open(name, text) | more)
        self.assertNotIn("error", response)
        return response["result"]

    def diagnostics(self, name: str) -> Any:
        self.editor.settle()
        return self.editor.diagnostics[self.uri(name)]

    def covered(self, name: str, extent: Any) -> str:
        text = self.texts[self.uri(name)]
        return text[offset_in(text, extent["start"]):offset_in(text, extent["end"])]
