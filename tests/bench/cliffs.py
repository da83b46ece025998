#!/usr/bin/env python3
"""Times pairs of programs that differ by a small edit, and prints the ratio of each as a Markdown table.

It fails if the slower of any pair takes more than one and a half times as long as the faster.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from edits import PAIRS, Edit, Pair
from measure import Failure, median_costs, print_heading, print_row, run_main
from speed import DYNAMIC, STATIC, WORKLOADS

STEEPEST = 1.5


def write_program(workload: str, edits: list[Edit], folder: Path) -> Path:
    source = next(path for path in (WORKLOADS / workload).iterdir()
                  if path.suffix in STATIC.languages | DYNAMIC.languages)
    files = {source.name: source.read_text(encoding="utf-8")}
    for edit in edits:
        edit(files)
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / source.name


def build(qzllvm: str, source: Path) -> list[str]:
    program = str(source.with_suffix(".exe"))
    subprocess.run([qzllvm, "build", source, "-o", program], check=True)
    return [program]


def measure(pair: Pair, arguments: argparse.Namespace, folder: Path) -> float:
    commands = {"plain": build(arguments.qzllvm, write_program(pair.workload, [], folder / "plain")),
                "edited": build(arguments.qzllvm, write_program(pair.workload, pair.edits, folder / "edited"))}
    costs = median_costs(commands, (WORKLOADS / pair.workload / "expected").read_bytes(), arguments.runs)
    plain, edited = costs["plain"].seconds, costs["edited"].seconds
    ratio = max(plain, edited) / min(plain, edited)
    print_row(f"{pair.name} ({pair.workload})", f"{plain:.2f}", f"{edited:.2f}", f"{ratio:.2f}")
    return ratio


def check(pairs: list[Pair], qzllvm: str, folder: Path) -> None:
    for pair in pairs:
        source = write_program(pair.workload, pair.edits, folder / pair.name)
        result = subprocess.run([qzllvm, "check", source], capture_output=True, text=True, check=False)
        if result.returncode:
            raise Failure(result.stderr)


def report(pairs: list[Pair], arguments: argparse.Namespace, folder: Path) -> None:
    print_heading("Edit", "Seconds", "Edited", "Slower over faster")
    ratios = {pair.name: measure(pair, arguments, folder / pair.name) for pair in pairs}
    print_row("**Worst**", "", "", f"**{max(ratios.values()):.2f}**")
    cliffs = [name for name, ratio in ratios.items() if ratio > STEEPEST]
    if cliffs:
        raise Failure(f"over {STEEPEST}: {', '.join(cliffs)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qzllvm")
    parser.add_argument("pairs", nargs="*", help="names in tests/bench/edits.py; all by default")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the programs there, to profile them")
    parser.add_argument("--check", action="store_true", help="time nothing; only see that each edit is still valid")
    arguments = parser.parse_intermixed_args()
    by_name = {pair.name: pair for pair in PAIRS}
    for name in arguments.pairs:
        if name not in by_name:
            parser.error(f"{name} is not a pair")
    pairs = [by_name[name] for name in arguments.pairs] or PAIRS
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.check:
            check(pairs, arguments.qzllvm, arguments.keep or Path(scratch))
        else:
            report(pairs, arguments, arguments.keep or Path(scratch))


if __name__ == "__main__":
    run_main(main)
