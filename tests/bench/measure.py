"""What the benchmarks share: running a command for its time and memory, and printing a table."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass


class Failure(Exception):
    """A command failed, or printed the wrong thing."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def wall_seconds(command: Sequence[str], expected: bytes) -> float:
    start = time.perf_counter()
    result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False)
    seconds = time.perf_counter() - start
    if result.returncode or result.stdout != expected:
        raise Failure(f"{command[-1]} ended with status {result.returncode} and printed {result.stdout[:200]!r}")
    return seconds


def noting_peak(command: Sequence[str], file: str) -> list[str]:
    """The command, made to write its peak memory to a file in kilobytes.

    A child of this process would start with this one's peak as its own, so GNU time stands in between.
    """
    return ["time", "--quiet", "--format=%M", f"--output={file}", *command]


def cost(command: Sequence[str], expected: bytes) -> Cost:
    with tempfile.NamedTemporaryFile("w+") as peak:
        seconds = wall_seconds(noting_peak(command, peak.name), expected)
        return Cost(seconds, int(peak.read()) / 1024)


def median_costs(commands: Mapping[str, Sequence[str]], expected: bytes, runs: int) -> dict[str, Cost]:
    """Runs the commands in turn, so that a slow spell of the machine falls on all of them."""
    rounds = [{name: cost(command, expected) for name, command in commands.items()} for _ in range(runs)]
    return {name: Cost(statistics.median(one[name].seconds for one in rounds),
                       statistics.median(one[name].megabytes for one in rounds)) for name in commands}


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_heading(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" + "|--:" * (len(titles) - 1) + "|")


def run_main(main: Callable[[], None]) -> None:
    """A command that fails ends the benchmark with a message, and no traceback."""
    try:
        main()
    except (Failure, subprocess.CalledProcessError) as failure:
        sys.exit(str(failure))
