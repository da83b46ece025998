#!/usr/bin/env python3
"""Times the workloads beside their peers, and prints the ratios and peak memory as Markdown tables.

A workload is a folder with `expected` and one algorithm written several times, as `main.*`. A peer that has no
version of it, as C has none of a standard module, is left out of its row.
"""

import argparse
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import Cost, median_costs, print_heading, print_row, run_main

WORKLOADS = Path(__file__).parent / "workloads"


@dataclass(frozen=True)
class Kind:
    languages: dict[str, str]
    peers: dict[str, str]
    races_the_best: bool


STATIC = Kind({".quetzal": "Quetzal", ".quoi": "Quoi"}, {".c": "C", ".go": "Go"}, races_the_best=False)
DYNAMIC = Kind({".ql": "Qalo", ".bmg": "Boomerang"}, {".lua": "LuaJIT", ".js": "Node"}, races_the_best=True)


def prepare(source: Path, arguments: argparse.Namespace, scratch: Path) -> list[str]:
    """Compiles the source if its language needs that, and gives the command that runs it."""
    path, program = str(source), str(scratch / f"{source.parent.name}{source.suffix}.exe")
    if source.suffix in DYNAMIC.peers:
        return ["luajit" if source.suffix == ".lua" else "node", path]
    if source.suffix == ".c":
        build = [arguments.clang, "-O2", "-fwrapv", "-ffp-contract=off", path, "-o", program, "-lm"]
    elif source.suffix == ".go":
        build = ["go", "build", "-o", program, path]
    elif arguments.jit:
        return [arguments.qzllvm, "run", "--no-cache", path]
    else:
        build = [arguments.qzllvm, "build", path, "-o", program]
    subprocess.run(build, check=True)
    return [program]


def ratios(kind: Kind, ours: Cost, peers: list[Cost | None]) -> list[float | None]:
    if kind.races_the_best:
        return [max((ours.seconds / peer.seconds for peer in peers if peer), default=None)]
    return [ours.seconds / peer.seconds if peer else None for peer in peers]


def summaries(rows: list[list[float | None]], summarise: Callable[[list[float]], float]) -> list[str]:
    columns = ([ratio for ratio in column if ratio is not None] for column in zip(*rows))
    return [f"**{summarise(column):.2f}**" if column else "" for column in columns]


def report(kind: Kind, folders: list[Path], arguments: argparse.Namespace, scratch: Path) -> None:
    sources = [source for folder in folders for source in sorted(folder.iterdir()) if source.suffix in kind.languages]
    if not sources:
        return
    names = list(kind.peers.values())
    compared = ["the faster"] if kind.races_the_best else names
    print_heading("Workload", "Seconds", *(f"Over {name}" for name in compared), "MB", *(f"{n}'s MB" for n in names))
    rows = []
    for source in sources:
        commands = {suffix: prepare(source.with_suffix(suffix), arguments, scratch)
                    for suffix in (source.suffix, *kind.peers) if source.with_suffix(suffix).is_file()}
        costs = median_costs(commands, (source.parent / "expected").read_bytes(), arguments.runs)
        ours, peers = costs[source.suffix], [costs.get(suffix) for suffix in kind.peers]
        rows.append(ratios(kind, ours, peers))
        print_row(f"{source.parent.name} ({kind.languages[source.suffix]})", f"{ours.seconds:.2f}",
                  *("" if ratio is None else f"{ratio:.2f}" for ratio in rows[-1]),
                  *(f"{each.megabytes:.0f}" if each else "" for each in (ours, *peers)))
    blanks = [""] * (1 + len(names))
    print_row("**Geometric mean**", "", *summaries(rows, statistics.geometric_mean), *blanks)
    print_row("**Worst**", "", *summaries(rows, max), *blanks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qzllvm")
    parser.add_argument("workloads", nargs="*", help="names in tests/bench/workloads, or other folders; all by default")
    parser.add_argument("--jit", action="store_true", help="time `run --no-cache` in place of built executables")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--clang", default="clang-22")
    arguments = parser.parse_intermixed_args()
    folders = [WORKLOADS / name if (WORKLOADS / name).is_dir() else Path(name) for name in arguments.workloads]
    for folder in folders:
        if not (folder / "expected").is_file():
            parser.error(f"{folder} is not a workload")
    with tempfile.TemporaryDirectory() as scratch:
        for kind in (STATIC, DYNAMIC):
            report(kind, folders or sorted(WORKLOADS.iterdir()), arguments, Path(scratch))


if __name__ == "__main__":
    run_main(main)
