"""A client of the language server, for tests and benchmarks."""

import json
import os
import select
import subprocess
from collections.abc import Mapping, Sequence
from typing import Any

PATIENCE = 120


def position_in(text: str, offset: int, encoding: str = "utf-16") -> dict[str, int]:
    lines = text[:offset].split("\n")
    unit = {"utf-8": 1, "utf-16": 2, "utf-32": 4}[encoding]
    return {"line": len(lines) - 1, "character": len(lines[-1].encode(encoding + ("-le" if unit > 1 else ""))) // unit}


def offset_in(text: str, position: Mapping[str, int]) -> int:
    lines = text.split("\n")
    before = lines[position["line"]].encode("utf-16-le")[:2 * position["character"]].decode("utf-16-le")
    return sum(len(line) + 1 for line in lines[:position["line"]]) + len(before)


def edited(text: str, edits: Sequence[Any]) -> str:
    for edit in sorted(edits, key=lambda edit: offset_in(text, edit["range"]["start"]), reverse=True):
        start, end = (offset_in(text, edit["range"][side]) for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    return text


class Editor:
    def __init__(self, command: Sequence[str], environment: Mapping[str, str] | None = None) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.unread = b""
        self.count = 0
        self.diagnostics: dict[str, Any] = {}
        self.others: list[Any] = []

    def close(self) -> int:
        self.input.close()
        status = self.process.wait(PATIENCE)
        self.output.close()
        return status

    def send_bytes(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def send(self, content: bytes) -> None:
        self.send_bytes(b"Content-Length: %d\r\n\r\n%s" % (len(content), content))

    def read_more(self) -> None:
        ready = select.select([self.output], [], [], PATIENCE)[0]
        more = os.read(self.output.fileno(), 1 << 16) if ready else b""
        if not more:
            raise AssertionError(f"the server is silent, with status {self.process.poll()}")
        self.unread += more

    def receive(self) -> Any:
        while b"\r\n\r\n" not in self.unread:
            self.read_more()
        header, _, self.unread = self.unread.partition(b"\r\n\r\n")
        size = int(header.removeprefix(b"Content-Length: "))
        while len(self.unread) < size:
            self.read_more()
        message, self.unread = json.loads(self.unread[:size].decode()), self.unread[size:]
        assert message["jsonrpc"] == "2.0"
        if message.get("method") == "textDocument/publishDiagnostics":
            self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif "method" in message:
            self.others.append(message)
        return message

    def response(self) -> Any:
        while "method" in (message := self.receive()):
            pass
        return message

    def notify(self, method: str, params: Any = None) -> None:
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, "params": params}).encode())

    def ask(self, method: str, params: Any = None) -> Any:
        """The whole response."""
        self.count += 1
        self.send(json.dumps({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params}).encode())
        response = self.response()
        assert response["id"] == self.count and ("result" in response) != ("error" in response), response
        return response

    def settle(self) -> None:
        """The server sends all that it owes before it answers any request."""
        self.ask("$/nothing")

    def open(self, uri: str, text: str, language: str = "") -> None:
        self.notify("textDocument/didOpen",
                    {"textDocument": {"uri": uri, "languageId": language, "version": 1, "text": text}})

    def change(self, uri: str, *changes: Any, version: int = 2) -> None:
        self.notify("textDocument/didChange",
                    {"textDocument": {"uri": uri, "version": version}, "contentChanges": changes})
