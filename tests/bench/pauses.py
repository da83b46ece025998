#!/usr/bin/env python3
"""Prints the longest gap between two requests of the big-heap workload, beside Go's, as a Markdown table."""

import argparse
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import Failure, print_heading, print_row, run_main

WORKLOAD = Path(__file__).parent / "workloads/big-heap"


def longest_gap(program: Path) -> float:
    result, gap = subprocess.run([program, "timed"], capture_output=True, text=True, check=True).stdout.splitlines()
    if result != (WORKLOAD / "expected").read_text().strip():
        raise Failure(f"{program.name} printed {result!r}")
    return float(gap)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qzllvm")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        programs = Path(scratch, "quetzal"), Path(scratch, "go")
        subprocess.run([arguments.qzllvm, "build", WORKLOAD / "main.quetzal", "-o", programs[0]], check=True)
        subprocess.run(["go", "build", "-o", programs[1], WORKLOAD / "main.go"], check=True)
        rounds = [[longest_gap(program) for program in programs] for _ in range(arguments.runs)]
    ours, go = (statistics.median(gaps) for gaps in zip(*rounds))
    print_heading("Longest gap between requests", "ms", "Go's ms", "Ratio")
    print_row(WORKLOAD.name, f"{ours:.1f}", f"{go:.1f}", f"{ours / go:.2f}")


if __name__ == "__main__":
    run_main(main)
