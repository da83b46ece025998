#!/usr/bin/env python3
"""Runs language tests, examples and the samples in Markdown pages. docs/testing.md describes them."""

import argparse
import os
import sys
from pathlib import Path
from textwrap import indent

from harness.compare import differences
from harness.execute import workspace
from harness.expectations import MODES, BadTest, Test, find_programs, load_program, parse_modes
from harness.samples import load_samples

NOTHING_TO_RUN = 77  # ctest shows this status as "skipped".


def passes(qzllvm: Path, test: Test, modes: list[str]) -> bool:
    failures: dict[str, list[str]] = {}
    with workspace(qzllvm, test) as space:
        for mode in modes:
            if found := differences(test, space.run(mode)):
                failures.setdefault("\n".join(found), []).append(mode)
    for report, failed_modes in failures.items():
        print(f"FAILED {test.title} ({', '.join(failed_modes)})\n{indent(report, '    ')}", flush=True)
    return not failures


def run_file(qzllvm: Path, path: Path, allowed: list[str]) -> list[bool]:
    try:
        tests = load_samples(path) if path.suffix == ".md" else [load_program(path)]
    except (BadTest, OSError, ValueError) as problem:
        print(f"FAILED {path}: {problem}")
        return [False]
    results = []
    for test in tests:
        # Where the arguments are more files, `check` would take each by itself.
        compile_only = test.expects("error") and not test.args
        if modes := ["check"] if compile_only else [mode for mode in test.modes if mode in allowed]:
            results.append(passes(qzllvm, test, modes))
    return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qzllvm", type=Path, help="the executable to test")
    parser.add_argument("paths", type=Path, nargs="+", help="programs, folders of programs, or Markdown pages")
    parser.add_argument("--modes", type=parse_modes, default=os.environ.get("QZLLVM_TEST_MODES", ",".join(MODES)),
                        help="run only in these (default: %(default)s, or $QZLLVM_TEST_MODES)")
    arguments = parser.parse_args()
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[attr-defined]

    files = [file for path in arguments.paths for file in (find_programs(path) if path.is_dir() else [path])]
    results = [result for file in files for result in run_file(arguments.qzllvm.resolve(), file, arguments.modes)]
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return int(not all(results)) if results else NOTHING_TO_RUN


if __name__ == "__main__":
    sys.exit(main())
