"""`qzllvm check --host FILE`: a script's author gets its errors without the host."""

import unittest

from harness.command import CommandTest, Done

OFFERS = "# A game.\ntype Sprite\n\nload Sprite!(string)  # It may fail.\n  draw void(Sprite, Point)\nroll int()\n"
GAME = "edition 2;\nstruct Point { x int, y int }\nproc show() ! { load(\"a\")?.draw(%s); }\n"


class CheckHost(CommandTest):
    def check(self, offers: str, name: str, source: str) -> Done:
        self.write("game.host", offers)
        self.write(name, source)
        return self.qzllvm("check", "--host", "game.host", name)

    def assert_error(self, done: Done, words: str) -> None:
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(words, done.stderr)

    def test_each_language_sees_the_offers(self) -> None:
        scripts = {"a.quetzal": GAME % "Point(x: 1, y: roll())", "a.quoi": 'Sprite s = load("a"). print roll().',
                   "a.ql": 'puts(load("a"));', "a.bmg": 'print(load <- "a")\n'}
        for name, source in scripts.items():
            with self.subTest(name):
                self.assert_prints(self.check(OFFERS, name, source))
                self.assertEqual(self.check("", name, source).returncode, 1)

    def test_uses_are_checked_against_the_signatures(self) -> None:
        self.assert_error(self.check(OFFERS, "a.quetzal", GAME % "7"), "a.quetzal:3:33: error[E0040]")
        self.assert_error(self.check(OFFERS, "a.quetzal", "edition 2; proc f(s Sprite) { s.draw(1); }"), "`Point`")

    def test_a_wrong_file_is_reported_with_its_place(self) -> None:
        self.assert_error(self.check("roll int()\n draw void(\n", "a.ql", ""), "game.host:2:2: error[E0020]")
        self.assert_error(self.check("type int\n", "a.ql", ""), "game.host:1:1: error[E0020]")
        self.assert_error(self.check("roll int()\ntype roll\n", "a.ql", ""), "game.host:2:1: error[E0031]")
        self.assert_refused(self.qzllvm("check", "--host", "absent.host", "a.ql"), "absent.host")


if __name__ == "__main__":
    unittest.main()
