"""No example draws a warning, and the tests inside those in Quetzal pass."""

import unittest

from harness import ROOT
from harness.command import CommandTest
from harness.expectations import COMMENT_MARKS

EXAMPLES = ROOT / "examples"


class Examples(CommandTest):
    def test_none_draws_a_warning(self) -> None:
        # Those in embed/ call functions that only their hosts declare.
        programs = [path for path in EXAMPLES.rglob("*") if path.suffix in COMMENT_MARKS and not path.match("embed/*")]
        self.assertGreater(len(programs), 20)
        for program in programs:
            with self.subTest(program):
                self.assert_prints(self.qzllvm("check", "--deny-warnings", program))

    def test_their_own_tests_pass(self) -> None:
        done = self.qzllvm("test", EXAMPLES / "qalo", EXAMPLES / "json-format.quetzal")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


if __name__ == "__main__":
    unittest.main()
