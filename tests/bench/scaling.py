#!/usr/bin/env python3
"""Measures how compile time and memory grow with the size of a program, and `build` beside clang.

Times are CPU seconds, children included, and the least of several runs. Every program's output is checked.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from measure import Cost, Failure, noting_peak
from shapes import C, LANGUAGES, SHAPES, Dialect, Program, Shape

GROWTH = 10
GROWTH_LIMIT = 13
BUILD_LINES = 10_000


def run_once(command: list[str], expected: str) -> Cost:
    with (tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors,
          tempfile.NamedTemporaryFile("w+") as peak):
        process = subprocess.Popen(noting_peak(command, peak.name), stdin=subprocess.DEVNULL, stdout=output,
                                   stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        printed, said, kilobytes = output.read(), errors.read(), int(peak.read())
    if process.returncode or printed != expected:  # `check` may warn.
        printed += said
        raise Failure(f"{Path(command[0]).name} ended with status {process.returncode} and printed {printed[:300]!r}")
    return Cost(usage.ru_utime + usage.ru_stime, kilobytes / 1024)


@dataclass(frozen=True)
class Bench:
    qzllvm: str
    clang: str
    folder: Path
    runs: int
    lines: int

    def measure(self, command: list[str], expected: str = "") -> Cost:
        costs = [run_once(command, expected) for _ in range(self.runs)]
        return Cost(min(cost.seconds for cost in costs), min(cost.megabytes for cost in costs))

    def save(self, shape: Shape, program: Program, lines: int) -> str:
        path = self.folder / f"{shape.__name__}-{lines}.{program.dialect.extension}"
        path.write_text(program.text(), encoding="utf-8")
        return str(path)

    def growth(self, command: str, shape: Shape, dialect: Dialect) -> tuple[str, bool] | None:
        costs = []
        for lines in (self.lines, self.lines * GROWTH):
            program = shape(dialect, lines)
            if not program:
                return None
            words = ["check"] if command == "check" else ["run", "--no-cache"]
            expected = "" if command == "check" else program.output()
            costs.append(self.measure([self.qzllvm, *words, self.save(shape, program, lines)], expected))
        small, large = costs
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        row = (f"{small.seconds:6.2f} s to {large.seconds:6.2f} s {time:5.1f}x   "
               f"{small.megabytes:4.0f} MB to {large.megabytes:4.0f} MB {memory:4.1f}x")
        return row, max(time, memory) <= GROWTH_LIMIT

    def build(self, shape: Shape, dialect: Dialect) -> tuple[str, bool] | None:
        program, twin = shape(dialect, BUILD_LINES), shape(replace(C, is_hot=dialect.is_hot), BUILD_LINES)
        if not program or not twin:
            return None
        executable = str(self.folder / "program")
        ours = self.measure([self.qzllvm, "build", self.save(shape, program, BUILD_LINES), "-o", executable])
        run_once([executable], program.output())
        theirs = self.measure([self.clang, "-O2", "-w", self.save(shape, twin, BUILD_LINES), "-o", executable])
        run_once([executable], twin.output())
        ratio = ours.seconds / theirs.seconds
        return f"{ours.seconds:6.2f} s, clang {theirs.seconds:6.2f} s {ratio:5.2f}x", ratio <= 1

    def row(self, command: str, shape: Shape, dialect: Dialect) -> tuple[str, bool] | None:
        try:
            return self.build(shape, dialect) if command == "build" else self.growth(command, shape, dialect)
        except Failure as failure:
            return str(failure), False


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qzllvm")
    parser.add_argument("--command", action="append", choices=["check", "run", "build"])
    parser.add_argument("--language", action="append", choices=[dialect.name for dialect in LANGUAGES])
    parser.add_argument("--shape", action="append", choices=[shape.__name__ for shape in SHAPES])
    parser.add_argument("--lines", type=int, default=5000, help="of the smaller program")
    parser.add_argument("--hot", action="store_true", help="call the functions from a recursion")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--clang", default="clang-22")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the programs there, and leave them")
    return parser.parse_args()


def chosen_rows(arguments: argparse.Namespace) -> Iterator[tuple[str, Shape, Dialect]]:
    for command in arguments.command or ["check", "run", "build"]:
        for shape in SHAPES:
            for dialect in LANGUAGES:
                if shape.__name__ in (arguments.shape or [shape.__name__]) and \
                        dialect.name in (arguments.language or [dialect.name]):
                    yield command, shape, replace(dialect, is_hot=arguments.hot)


def main() -> int:
    arguments = parse_arguments()
    misses = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(arguments.qzllvm, arguments.clang, folder, arguments.runs, arguments.lines)
        for command, shape, dialect in chosen_rows(arguments):
            row = bench.row(command, shape, dialect)
            if row:
                text, is_met = row
                misses += not is_met
                print(f"{command:6}{shape.__name__:19}{dialect.name:10}{text}{'' if is_met else '  MISS'}", flush=True)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
