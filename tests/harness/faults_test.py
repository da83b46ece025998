"""The harness notices each way in which a program can differ from its expectations."""

import tempfile
import unittest
from pathlib import Path

from harness.compare import differences
from harness.execute import Outcome
from harness.expectations import BadTest, find_programs, load_program
from harness.samples import load_samples

PROGRAM = """\
let total = 1;
puts(totl); // error: 6 E0020 unknown name
// note: -2:5 declared
// help: `total`
"""
STDERR = """\
a.ql:2:6: error[E0020]: unknown name `totl`
    2 | puts(totl);
      |      ^^^^
a.ql:1:5: note: declared here
help: did you mean `total`?
"""
PAGE = """\
```quetzal file=shapes.quetzal
module
```
<!-- args: 'a b' -->
```quetzal
import shapes
```
It prints:
```output
12
```
```quoi
wrong
```
```error
oops.quoi:1:1: error[E0020]: no
```
"""


class Harness(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def save(self, name: str, text: str = "") -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def test_any_change_to_a_diagnostic_is_noticed(self) -> None:
        test = load_program(self.save("a.ql", PROGRAM))
        self.assertEqual(differences(test, Outcome(1, b"", STDERR)), [])
        for old, new in [("2:6", "2:7"), ("2:6", "3:6"), ("a.ql:2", "b.ql:2"), ("E0020", "E0021"), ("unknown", "odd"),
                         ("1:5", "1:6"), ("declared", "seen"), ("`total`", "`sum`"), (" error", " runtime error"),
                         ("help:", "a.ql:9:1: error[E0001]: more\nhelp:"), ("?\n", "?\nleak of 8 bytes\n")]:
            with self.subTest(new):
                self.assertTrue(differences(test, Outcome(1, b"", STDERR.replace(old, new))))

    def test_any_change_to_the_output_or_status_is_noticed(self) -> None:
        test = load_program(self.save("a.quoi", 'print 1. ; expect: 1\n; expect-raw: "é\\x00"\n'))
        right = "1\né\0".encode()
        self.assertEqual(differences(test, Outcome(0, right, "")), [])
        for wrong in (Outcome(0, right + b"\n", ""), Outcome(-11, right, ""), Outcome(0, right, "noise")):
            self.assertTrue(differences(test, wrong))

    def test_a_test_that_checks_too_little_is_refused(self) -> None:
        for text in ("puts(1) // expects: 1", "x // error: 1 E0020", "// help: x", "// expect: 1\n// skip: strss"):
            with self.subTest(text), self.assertRaises(BadTest):
                load_program(self.save("a.ql", text))

    def test_modules_are_not_tests(self) -> None:
        tests = [self.save(name) for name in ("a.QL", "errors/b.bmg", "game/main.quetzal")]
        for name in ("a.QL.expect", "lib/c.quetzal", "game/board.quetzal"):
            self.save(name)
        self.assertEqual(find_programs(self.folder), tests)

    def test_samples_take_the_blocks_around_them(self) -> None:
        first, second = load_samples(self.save("page.md", PAGE))
        self.assertEqual((first.args, first.stdout, first.files["shapes.quetzal"]), (["a b"], b"12\n", b"module\n"))
        self.assertEqual((second.file, second.args, second.expected_status()), ("oops.quoi", [], 1))
        self.assertEqual(differences(second, Outcome(1, b"", "oops.quoi:1:1: error[E0020]: no\n")), [])
        self.assertTrue(differences(second, Outcome(1, b"", "oops.quoi:1:2: error[E0020]: no\n")))


if __name__ == "__main__":
    unittest.main()
