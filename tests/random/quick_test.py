"""A fixed set of random programs, and proof that a wrong run would be noticed."""

import os
import tempfile
import unittest
from dataclasses import replace
from itertools import count
from pathlib import Path

from check import Checker
from generators import GENERATORS, LARGE_EVERY, generate
from generators.program import RUNTIME_ERROR, Program

IS_SANITIZED = "QZLLVM_SANITIZED" in os.environ
SEEDS = range(3 if IS_SANITIZED else 22)
SIZE = 4
MODES = {"run -O0", "run -O2", "build -O0", "build -O2"}


def check(programs: list[Program]) -> dict[str, dict[str, str]]:
    with tempfile.TemporaryDirectory(prefix="qzllvm-random-") as scratch:
        return Checker(Path(os.environ["QZLLVM"]).resolve(), Path(scratch)).check(programs)


class RandomPrograms(unittest.TestCase):
    maxDiff = None

    def test_small_programs(self) -> None:
        self.assertEqual(check([generate(language, seed, SIZE) for language in GENERATORS for seed in SEEDS]), {})

    @unittest.skipIf(IS_SANITIZED, "too slow under the sanitizers")
    def test_large_programs(self) -> None:
        for language in ("quoi", "qalo"):
            self.assertEqual(check([generate(language, LARGE_EVERY - 1, SIZE)]), {})

    def test_a_seed_gives_one_program(self) -> None:
        for language in GENERATORS:
            self.assertEqual(generate(language, 7, SIZE), generate(language, 7, SIZE))
            self.assertNotEqual(generate(language, 7, SIZE).source, generate(language, 8, SIZE).source)

    def test_a_wrong_run_is_noticed_in_every_mode(self) -> None:
        programs = (generate("quoi", seed, 1) for seed in count())
        right = next(program for program in programs if program.status == RUNTIME_ERROR and program.stdout)
        wrong = [
            replace(right, file="output.quoi", stdout=right.stdout[:-1]),
            replace(right, file="status.quoi", status=0),
            replace(right, file="errors.quoi", errors=[range(right.errors[0].stop, 1000)]),
        ]
        failures = check([right, *wrong])
        self.assertEqual(set(failures), {program.file for program in wrong})
        for file, found in failures.items():
            self.assertEqual(set(found), MODES)
            for complaint in found.values():
                self.assertTrue(complaint.startswith(Path(file).stem), complaint)


if __name__ == "__main__":
    unittest.main()
