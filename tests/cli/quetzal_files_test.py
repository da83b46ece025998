"""Where a Quetzal program's imports are found, and which commands need its `main`."""

import unittest

from harness.command import CommandTest

SCRIPT = 'edition 2;\nimport "word.quetzal";\nproc main() { println(word); }\n'


class LinkedScript(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "bin").mkdir()
        (self.folder / "bin/tool.quetzal").symlink_to(self.write("real/tool.quetzal", SCRIPT))

    def test_imports_beside_the_link_come_first_even_after_a_cached_run(self) -> None:
        self.write("real/word.quetzal", 'edition 2;\nlet word = "real";\n')
        self.assert_prints(self.qzllvm("run", "bin/tool.quetzal"), "real\n")
        self.write("bin/word.quetzal", 'edition 2;\nlet word = "link";\n')
        self.assert_prints(self.qzllvm("run", "bin/tool.quetzal"), "link\n")

    def test_an_import_that_is_in_neither_place_is_named_beside_the_link(self) -> None:
        done = self.qzllvm("run", "bin/tool.quetzal")
        self.assertEqual(done.returncode, 1)
        self.assertIn("cannot read `bin/word.quetzal`", done.stderr)


class Main(CommandTest):
    def test_a_program_that_is_run_needs_one(self) -> None:
        self.write("near.quetzal", "proc Main() {}\n")
        done = self.qzllvm("run", "near.quetzal")
        self.assertEqual(done.returncode, 1)
        self.assertIn("near.quetzal:1:1: error[E0120]: the program has no `main` procedure", done.stderr)
        self.assertIn("help: if it should start in `Main`, name that `main`", done.stderr)


if __name__ == "__main__":
    unittest.main()
