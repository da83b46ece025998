"""The interpreter in examples/qalo passes Qalo's language tests."""

import unittest
from pathlib import Path

from harness import ROOT
from harness.command import CommandTest
from harness.expectations import decode, find_programs, load_program

TESTS = [load_program(program) for program in find_programs(ROOT / "tests/lang/qalo")]


class Interpreter(CommandTest):
    executable: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.executable = cls.build_once(ROOT / "examples/qalo/main.quetzal")

    def test_programs_that_end_well(self) -> None:
        self.environment["QZ_STACK"] = "2G"  # A million Qalo calls come close to filling the usual stack.
        # Those of tail calls too: they set a small stack, which is then the interpreter's.
        chosen = [test for test in TESTS if test.expected_status() == 0]
        self.assertGreater(len(chosen), 15)
        for test in chosen:
            with self.subTest(test.title):
                done = self.call(self.executable, test.file, *test.args, cwd=test.folder, env=test.env)
                self.assert_prints(done, decode(test.stdout or b""))

    def test_programs_that_fail_stop_with_the_same_output_and_status(self) -> None:
        chosen = [test for test in TESTS if test.expected_status() != 0]
        self.assertGreater(len(chosen), 30)
        for test in chosen:
            with self.subTest(test.title):
                done = self.call(self.executable, test.file, *test.args, cwd=test.folder, env=test.env)
                self.assertEqual((done.returncode, done.stdout), (test.expected_status(), decode(test.stdout or b"")))
                # The interpreter does not notice when its own stack or heap runs out; the runtime under it does.
                self.assertRegex(done.stderr, r"^\S+\.ql:\d+:\d+: error: |E0715|E0716")


if __name__ == "__main__":
    unittest.main()
