#!/usr/bin/env python3
"""Writes random programs and checks qzllvm against what they must do. docs/testing.md describes them."""

import argparse
import os
import shlex
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from textwrap import indent

from check import LEVELS, Checker, write_source
from generators import FAMILIES, GENERATORS, generate, pairs
from generators.program import Program


def keep(program: Program, folder: Path) -> str:
    """Saves the program with its input and expected output, and gives the command that runs it."""
    folder.mkdir(parents=True, exist_ok=True)
    write_source(program, folder)
    path = folder / program.file
    Path(f"{path}.stdout").write_bytes(program.stdout)
    Path(f"{path}.stdin").write_bytes(program.stdin)
    settings = [f"{name}={shlex.quote(value)}" for name, value in program.environment.items()]
    return " ".join([*settings, shlex.join(["qzllvm", "run", str(path), *program.arguments]), "<",
                     shlex.quote(f"{path}.stdin")])


def describe(program: Program, failures: dict[str, str], folder: Path) -> str:
    modes: dict[str, list[str]] = {}
    for mode, found in failures.items():
        modes.setdefault(found, []).append(mode)
    reports = [f"{', '.join(names)}: {found.rstrip()}" for found, names in modes.items()]
    return f"FAILED {keep(program, folder)}\n" + indent("\n".join(reports), "    ")


def check_batch(options: argparse.Namespace, batch: tuple[str, str, range]) -> list[str]:
    family, language, seeds = batch
    programs = [generate(family, language, seed, options.size) for seed in seeds]
    with tempfile.TemporaryDirectory(prefix="qzllvm-random-") as scratch:
        failures = Checker(options.qzllvm.resolve(), Path(scratch), options.level, options.runs).check(programs)
    return [describe(program, failures[program.file], options.keep) for program in programs if program.file in failures]


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("qzllvm", type=Path, help="the executable to test")
    add("--language", action="append", choices=list(GENERATORS), help="only this one; may be repeated")
    add("--family", action="append", choices=list(FAMILIES), help="only this one; may be repeated")
    add("--seed", type=int, default=0, help="the first seed (default: %(default)s)")
    add("--count", type=positive, default=2500, help="programs a language and family (default: %(default)s)")
    add("--size", type=positive, default=4, help="statements or scenes in a program (default: %(default)s)")
    add("--level", action="append", help="options in place of -O0 to -O3, as in --level='-g -O3'; may be repeated")
    add("--runs", type=positive, default=len(LEVELS),
        help="runs of each program, out of two a level: `run` and `build` (default: %(default)s)")
    add("--jobs", type=positive, default=os.cpu_count(), help="processes (default: %(default)s)")
    add("--batch", type=positive, default=50,
        help="programs that share a link; with 1, qzllvm links each itself (default: %(default)s)")
    add("--keep", type=Path, help="where to save programs that fail (default: random-failures beside qzllvm)")
    add("--stop", action="store_true", help="stop after the first batch with a failure")
    add("--write", action="store_true", help="only save the programs, as if they had failed")
    options = parser.parse_args()
    if not os.access(options.qzllvm, os.X_OK):
        parser.error(f"cannot run {options.qzllvm}")
    options.keep = options.keep or options.qzllvm.parent / "random-failures"
    options.language = list(dict.fromkeys(options.language or GENERATORS))
    options.family = list(dict.fromkeys(options.family or FAMILIES))
    if not pairs(options.family, options.language):
        parser.error("that family has no programs in that language")
    options.level = options.level or LEVELS
    return options


def main() -> int:
    options = parse_options()
    seeds = range(options.seed, options.seed + options.count)
    if options.write:
        for family, language in pairs(options.family, options.language):
            print("\n".join(keep(generate(family, language, seed, options.size), options.keep) for seed in seeds))
        return 0

    batches = [(family, language, seeds[start:start + options.batch]) for start in range(0, len(seeds), options.batch)
               for family, language in pairs(options.family, options.language)]
    checked: Counter[str] = Counter()
    failed = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        try:
            for (_, language, done), reports in zip(batches, pool.map(partial(check_batch, options), batches)):
                checked[language] += len(done)
                failed += len(reports)
                counts = ", ".join(f"{count} {name}" for name, count in checked.items())
                print(*reports, f"checked {counts}; {failed} failed", sep="\n", flush=True)
                if failed and options.stop:
                    break
        finally:
            pool.shutdown(cancel_futures=True)
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
