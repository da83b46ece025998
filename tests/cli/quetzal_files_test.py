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


class StandardModules(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("a.quetzal", "edition 2;\nimport lists;\nproc main() { println([1, 2].contains(2)); }\n")

    def test_a_program_that_uses_one_is_cached(self) -> None:
        self.assertIn("optimising", self.qzllvm("run", "--time", "a.quetzal").stderr)
        again = self.qzllvm("run", "--time", "a.quetzal")
        self.assertEqual(again.stdout, "true\n")
        self.assertNotIn("optimising", again.stderr)

    def test_make_is_not_told_of_a_file_that_is_not_there(self) -> None:
        self.assert_prints(self.qzllvm("build", "--emit=obj", "--depfile", "a.d", "a.quetzal"))
        self.assertEqual((self.folder / "a.d").read_text(), "a.o: a.quetzal\n")

    def test_only_what_is_used_reaches_llvm(self) -> None:
        ir = self.qzllvm("dump", "-O0", "a.quetzal").stdout
        self.assertRegex(ir, "define .*contains")
        self.assertNotRegex(ir, "define .*(filter|reduce)")

    def test_its_primitives_are_its_own(self) -> None:
        self.write("b.quetzal", 'edition 2;\nproc main() { println(character_from("a", 0)); }\n')
        self.assertIn("there is no procedure named `character_from`", self.qzllvm("check", "b.quetzal").stderr)

    def test_an_error_lists_each_of_the_programs_calls_once(self) -> None:
        self.write("a.quetzal", "edition 2; import strings;\nproc f() { 5.to_base(1); }\nproc main() { f(); }\n")
        lines = self.qzllvm("run", "-O0", "a.quetzal").stderr.splitlines()
        self.assertEqual(lines[1:], ["    in f (a.quetzal:2)", "    called from main (a.quetzal:3)"])


class Main(CommandTest):
    def test_a_program_that_is_run_needs_one(self) -> None:
        self.write("near.quetzal", "proc Main() {}\n")
        done = self.qzllvm("run", "near.quetzal")
        self.assertEqual(done.returncode, 1)
        self.assertIn("near.quetzal:1:1: error[E0120]: the program has no `main` procedure", done.stderr)
        self.assertIn("help: if it should start in `Main`, name that `main`", done.stderr)


if __name__ == "__main__":
    unittest.main()
