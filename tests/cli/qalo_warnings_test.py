"""`check` warns of a Qalo variable that is set and never read, and a run does not."""

import re
import unittest

from harness.command import CommandTest


class NeverRead(CommandTest):
    def warned(self, program: str) -> list[tuple[str, str]]:
        self.write("a.ql", program)
        done = self.qzllvm("check", "a.ql")
        self.assertEqual(done.returncode, 0, done.stderr)
        return re.findall(r"a\.ql:(\d+:\d+): warning\[W0404\]: `(\w+)`", done.stderr)

    def test_a_misspelt_assignment(self) -> None:
        self.assertEqual(self.warned("let total = 1;\ntotl = total + 1;\nputs(total);\n"), [("2:1", "totl")])
        self.assertIn("check the spelling", self.qzllvm("check", "a.ql").stderr)
        self.assert_prints(self.qzllvm("run", "a.ql"), "1\n")

    def test_each_scope_has_its_own(self) -> None:
        program = "let x = 1;\nlet f = fn() {\n  let x = 2;\n  x = 3;\n  let g = fn() { 4 };\n};\nputs(x);\n"
        self.assertEqual(self.warned(program), [("3:7", "x"), ("5:7", "g")])

    def test_a_read_in_an_earlier_function_counts(self) -> None:
        self.assertEqual(self.warned("let f = fn() { later };\nlet later = 1;\nputs(f());\n"), [])

    def test_what_is_passed_over(self) -> None:
        self.assertEqual(self.warned("let _spare = 1;\nlet for_a_host = fn(ignored) { 2 };\n"), [])

    def test_errors_come_alone(self) -> None:
        self.write("a.ql", "let total = 1;\nputs(totl);\n")
        done = self.qzllvm("check", "a.ql")
        self.assertEqual(re.findall(r"\[([EW]\d+)\]", done.stderr), ["E0030"])


if __name__ == "__main__":
    unittest.main()
