"""The VS Code extension: its grammars under VS Code's own tokeniser, and its package."""

import json
import os
import shutil
import subprocess
import unittest
import zipfile
from pathlib import Path
from typing import Any

from harness import ROOT
from harness.command import CommandTest
from harness.expectations import EXTENSIONS
from languages import SAMPLES, examples, keywords

EXTENSION = Path(os.environ["QZLLVM_BUILD"]) / "vscode"

KINDS = {"constant.character.escape": "escape", "constant.numeric": "number", "string": "string", "comment": "comment",
         "keyword": "keyword", "storage": "keyword", "support": "keyword", "constant.language": "keyword"}


def kind_of(scope: str) -> str:
    return next((kind for start, kind in KINDS.items() if scope.startswith(start)), "plain")


def setUpModule() -> None:
    """Copies the extension into the build folder, and installs its packages there unless they are up to date."""
    shutil.copytree(ROOT / "editors/vscode", EXTENSION, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns("node_modules"))
    wanted, installed = EXTENSION / "package-lock.json", EXTENSION / "node_modules/.installed-lock"
    if not installed.exists() or installed.read_bytes() != wanted.read_bytes():
        subprocess.run(["npm", "ci", "--ignore-scripts", "--omit=optional", "--prefer-offline", "--no-audit"],
                       cwd=EXTENSION, stdin=subprocess.DEVNULL, check=True)
        shutil.copy(wanted, installed)


class VsCode(CommandTest):
    def tokenise(self, files: list[Path]) -> Any:
        done = self.call("node", Path(__file__).resolve().with_name("tokenise.js"), EXTENSION, *files)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_every_keyword_is_coloured(self) -> None:
        uses = [(language, word, line) for language in EXTENSIONS for word, line in keywords(language).items()]
        files = [self.write(word + EXTENSIONS[language], line) for language, word, line in uses]
        for (language, word, _), result in zip(uses, self.tokenise(files)):
            with self.subTest(language=language, word=word):
                self.assertIn((word, "keyword"), [(text.strip(), kind_of(scope)) for text, scope in result["tokens"]])

    def test_strings_comments_and_numbers(self) -> None:
        files = [self.write("a" + EXTENSIONS[language], source) for language, (source, _) in SAMPLES.items()]
        for (source, pieces), result in zip(SAMPLES.values(), self.tokenise(files)):
            kinds = [kind_of(scope) for text, scope in result["tokens"] for _ in text]
            self.assertEqual({piece: kinds[source.replace("\n", "").index(piece)] for piece in pieces}, pieces)

    def test_the_examples_leave_nothing_open_or_illegal(self) -> None:
        for path, result in zip(examples(), self.tokenise(examples())):
            with self.subTest(path=path):
                self.assertEqual(result["left_open"], 0)
                self.assertEqual([text for text, scope in result["tokens"] if scope.startswith("invalid")], [])
                self.assertIn("keyword", {kind_of(scope) for _, scope in result["tokens"]})

    def test_vsce_packs_all_that_the_manifest_names(self) -> None:
        done = self.call("npm", "run", "package", "--", "--out", self.folder / "q.vsix", cwd=EXTENSION)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        with zipfile.ZipFile(self.folder / "q.vsix") as package:
            manifest = json.loads(package.read("extension/package.json"))
            parts = manifest["contributes"]
            for name in [one.get("path") or one["configuration"] for one in parts["grammars"] + parts["languages"]]:
                json.loads(package.read(os.path.normpath("extension/" + name)))
            self.assertIn(os.path.normpath("extension/" + manifest["main"]), package.namelist())
            self.assertIn("extension/node_modules/vscode-languageclient/node.js", package.namelist())
            self.assertFalse([name for name in package.namelist() if "vsce" in name])


if __name__ == "__main__":
    unittest.main()
