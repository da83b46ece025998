"""A fixed set of random programs, and proof that a wrong run would be noticed."""

import os
import tempfile
import unittest
from dataclasses import replace
from itertools import count
from pathlib import Path

from check import LEVELS, Checker, modes_of
from generators import FAMILIES, LARGE_EVERY, generate, pairs
from generators.program import RUNTIME_ERROR, Program

IS_SANITIZED = "QZLLVM_SANITIZED" in os.environ
SEEDS = {"general": range(2 if IS_SANITIZED else 15), "memory": range(2 if IS_SANITIZED else 6),
         "sharing": range(2 if IS_SANITIZED else 8)}
SIZE = 4
RUNS = 1 if IS_SANITIZED else 2
MODES = {f"{command} {level}" for command in ("run", "build") for level in LEVELS}


def fixed_set(family: str) -> list[Program]:
    return [generate(family, language, seed, SIZE) for _, language in pairs([family]) for seed in SEEDS[family]]


def check(programs: list[Program], runs: int = RUNS) -> dict[str, dict[str, str]]:
    with tempfile.TemporaryDirectory(prefix="qzllvm-random-") as scratch:
        return Checker(Path(os.environ["QZLLVM"]).resolve(), Path(scratch), runs=runs).check(programs)


class RandomPrograms(unittest.TestCase):
    maxDiff = None

    def test_small_programs(self) -> None:
        self.assertEqual(check([program for family in FAMILIES for program in fixed_set(family)]), {})

    @unittest.skipIf(IS_SANITIZED, "the set is smaller under the sanitizers")
    def test_each_set_has_every_mode_and_stress(self) -> None:
        for programs in map(fixed_set, FAMILIES):
            modes = {" ".join(mode) for program in programs for mode in modes_of(program, LEVELS, RUNS)}
            self.assertEqual(modes, MODES)
            self.assertEqual({"QZ_GC_STRESS" in program.environment for program in programs}, {True, False})

    @unittest.skipIf(IS_SANITIZED, "too slow under the sanitizers")
    def test_large_programs(self) -> None:
        for language in ("quoi", "qalo"):
            self.assertEqual(check([generate("general", language, LARGE_EVERY - 1, SIZE)]), {})

    def test_a_seed_gives_one_program(self) -> None:
        for family, language in pairs():
            first, again, other = (generate(family, language, seed, SIZE) for seed in (7, 7, 8))
            self.assertEqual(first, again)
            self.assertNotEqual(first.source, other.source)

    def test_a_wrong_run_is_noticed_in_every_mode(self) -> None:
        programs = (generate("general", "quoi", seed, 1) for seed in count())
        right = next(program for program in programs if program.status == RUNTIME_ERROR and program.stdout)
        wrong = [
            replace(right, file="output.quoi", stdout=right.stdout[:-1]),
            replace(right, file="status.quoi", status=0),
            replace(right, file="errors.quoi", errors=[range(right.errors[0].stop, 1000)]),
        ]
        failures = check([right, *wrong], len(MODES))
        self.assertEqual(set(failures), {program.file for program in wrong})
        for file, found in failures.items():
            self.assertEqual(set(found), MODES)
            for complaint in found.values():
                self.assertTrue(complaint.startswith(Path(file).stem), complaint)


if __name__ == "__main__":
    unittest.main()
