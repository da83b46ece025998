"""The commands of docs/walkthrough.md print its listings, and its functions are where it says.

tests/unit/walkthrough_test.c checks the tokens and the syntax tree, which no command prints.
"""

import os
import re
import subprocess
import unittest
from pathlib import Path

from harness import ROOT
from harness.command import QZLLVM, CommandTest
from harness.samples import read_blocks

PAGE = (ROOT / "docs/walkthrough.md").read_text(encoding="utf-8")


def pattern_of(lines: list[str]) -> str:
    """Alone on a line, `…` stands for any lines; within one, for any part of it."""
    return "".join(r"(?:.*\n)*?" if line == "…" else ".*".join(map(re.escape, line.split("…"))) + r"\n"
                   for line in lines)


class Walkthrough(CommandTest):
    def test_each_command_prints_its_listing(self) -> None:
        blocks = read_blocks(PAGE)
        self.write("share.quetzal", next(block.text for block in blocks if block.file))
        listings = [block.text.splitlines() for block in blocks if block.kind == "console"]
        self.assertEqual(len(listings), 6)
        environment = self.environment | {"PATH": f"{Path(QZLLVM).parent}:{os.environ['PATH']}"}
        for command, *lines in listings:
            with self.subTest(command):
                done = subprocess.run(command.removeprefix("$ "), shell=True, cwd=self.folder, env=environment,
                                      stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", check=False)
                self.assertRegex(done.stdout, rf"\A{pattern_of(lines)}\Z")

    def test_each_function_is_defined_in_its_file(self) -> None:
        places = re.findall(r"`(\w+)`\s+in\s+`([\w/.]+)`", PAGE)
        self.assertGreater(len(places), 10)
        for function, file in places:
            self.assertTrue(re.search(rf"(?m)^\w.*\b{function}\(.*\{{$", (ROOT / file).read_text()), function)

    def test_each_of_llvms_names_is_in_use(self) -> None:
        sources = "".join(file.read_text() for file in (ROOT / "src").rglob("*.[ch]"))
        self.assertEqual([name for name in re.findall(r"`(LLVM\w+)`", PAGE) if name not in sources], [])


if __name__ == "__main__":
    unittest.main()
