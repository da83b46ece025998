"""Each code's wrong example gives that code, and its mended example runs."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness.compare import parse_stderr
from harness.execute import Outcome, workspace
from harness.expectations import Test

# So that the examples of endless recursion and allocation end soon.
LIMITS = {"QZ_STACK": "256M", "QZ_MAX_HEAP": "128M"}

# Only Ctrl-C at the prompt or a host gives this code, so its wrong example loops for ever.
INTERRUPTED = "E0718"


def run(program: Path, mode: str = "jit") -> Outcome:
    name = "example" + program.suffix
    test = Test(program.name, name, files={name: program.read_bytes()}, env=LIMITS)
    with workspace(Path(os.environ["QZLLVM"]), test) as space:
        return space.run(mode)


class Examples(unittest.TestCase):
    def programs(self, role: str) -> list[Path]:
        folder = self.enterContext(tempfile.TemporaryDirectory())
        subprocess.run([os.environ["WRITE_EXAMPLES"]], cwd=folder, check=True)
        programs = sorted(Path(folder).glob(f"*.{role}.*"))
        self.assertTrue(programs)
        return programs

    def test_wrong_examples_give_their_codes(self) -> None:
        for program in self.programs("wrong"):
            with self.subTest(program.name):
                if program.name.startswith(INTERRUPTED):
                    self.assertEqual(run(program, "check").status, 0)
                    continue
                stderr = run(program, "check" if program.name.startswith("W") else "jit").stderr
                codes = {diagnostic.code for diagnostic in parse_stderr(stderr)[0]}
                self.assertEqual(codes, {program.name.partition(".")[0]}, stderr)

    def test_mended_examples_run(self) -> None:
        for program in self.programs("mended"):
            with self.subTest(program.name):
                outcome = run(program)
                self.assertEqual((outcome.status, outcome.stderr), (0, ""))


if __name__ == "__main__":
    unittest.main()
