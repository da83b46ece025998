"""`qzllvm check --host FILE`: a script's author gets its errors without the host."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

OFFERS = "# A game.\ntype Sprite\n\nload Sprite!(string)  # It may fail.\n  draw void(Sprite, Point)\nroll int()\n"
GAME = "edition 2;\nstruct Point { x int, y int }\nproc show() ! { load(\"a\")?.draw(%s); }\n"


def check(offers: str | None, name: str, source: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        if offers is not None:
            Path(folder, "game.host").write_text(offers, encoding="utf-8")
        Path(folder, name).write_text(source, encoding="utf-8")
        return subprocess.run([os.environ["QZLLVM"], "check", "--host", "game.host", name], cwd=folder,
                              capture_output=True, text=True, timeout=60, check=False)


class CheckHost(unittest.TestCase):
    def assert_refused(self, result: subprocess.CompletedProcess[str], status: int, words: str) -> None:
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertIn(words, result.stderr)

    def test_each_language_sees_the_offers(self) -> None:
        scripts = {"a.quetzal": GAME % "Point(x: 1, y: roll())", "a.quoi": 'Sprite s = load("a"). print roll().',
                   "a.ql": 'puts(load("a"));', "a.bmg": 'print(load <- "a")\n'}
        for name, source in scripts.items():
            with self.subTest(name):
                result = check(OFFERS, name, source)
                self.assertEqual((result.returncode, result.stderr), (0, ""))
                self.assertEqual(check("", name, source).returncode, 1)

    def test_uses_are_checked_against_the_signatures(self) -> None:
        self.assert_refused(check(OFFERS, "a.quetzal", GAME % "7"), 1, "a.quetzal:3:33: error[E0040]")
        self.assert_refused(check(OFFERS, "a.quetzal", "edition 2; proc f(s Sprite) { s.draw(1); }"), 1, "`Point`")

    def test_a_wrong_file_is_reported_with_its_place(self) -> None:
        self.assert_refused(check("roll int()\n draw void(\n", "a.ql", ""), 1, "game.host:2:2: error[E0020]")
        self.assert_refused(check("type int\n", "a.ql", ""), 1, "game.host:1:1: error[E0020]")
        self.assert_refused(check("roll int()\ntype roll\n", "a.ql", ""), 1, "game.host:2:1: error[E0031]")
        self.assert_refused(check(None, "a.ql", ""), 2, "game.host")


if __name__ == "__main__":
    unittest.main()
