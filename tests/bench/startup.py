#!/usr/bin/env python3
"""Times how soon a program starts: under `run` beside Node's start, and as an executable beside C's."""

import argparse
import os
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import print_heading, print_row, run_main, wall_seconds

TOOLBOX = Path(__file__).with_name("toolbox.quetzal")

HELLO = 'proc main() {\n    print("hello\\n");\n}\n'
HELLO_IN_C = '#include <stdio.h>\nint main(void) { puts("hello"); }\n'

STRAIGHT = """\
proc area(width int, height int) int {
    let product int = mult(width, height);
    return product;
}

proc main() {
    let size int = area(6, 7);
    print(size);
    print("\\n");
}
"""

LOOPING = """\
edition 2;

proc main() {
    let squares [int] = [];
    while len(squares) < 5 {
        push(squares, len(squares) * len(squares));
    }
    sort(squares, proc(a int, b int) bool { return a > b; });
    println("largest first: \\(squares)");
}
"""

RECURSIVE = """\
let fib = fn(n) {
  if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
};

let table = fn(n, out) {
  if len(out) == n { return out; }
  table(n, append(out, fib(len(out))))
};

println(table(8, []));
"""


@dataclass(frozen=True)
class Run:
    command: list[str]
    expected: str


def long_program(functions: int) -> tuple[str, str]:
    """Five lines a function, and what the program prints."""
    steps = [f"fun step{i}(int n) -> int {{\n    return @mod @add @mul n 31 {i} 1009\n}}\n\n" for i in range(functions)]
    value = 1
    for i in range(functions):
        value = (value * 31 + i) % 1009
    calls = [f"n = step{i}(n).\n" for i in range(functions)]
    return "".join([*steps, "int n = 1.\n", *calls, "print n.\n"]), f"{value}\n"


def compare(title: str, ours: Run, peer: Run, runs: int) -> None:
    rounds = [[wall_seconds(run.command, run.expected.encode()) for run in (ours, peer)] for _ in range(runs + 1)]
    mine, theirs = (statistics.median(column) for column in zip(*rounds[1:]))  # The first round fills the caches.
    print_row(title, f"{mine * 1000:.1f}", f"{theirs * 1000:.1f}", f"{mine / theirs:.2f}")


def output_of(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def report(qzllvm: str, other: str | None, clang: str, runs: int, folder: Path) -> None:
    def saved(name: str, text: str) -> str:
        (folder / name).write_text(text, encoding="utf-8")
        return str(folder / name)

    node = Run(["node", saved("empty.js", "")], "")
    programs = [("10 lines of Quetzal, no loop", saved("straight.quetzal", STRAIGHT), "42\n"),
                ("10 lines of Quetzal, a loop", saved("looping.quetzal", LOOPING), "largest first: [16, 9, 4, 1, 0]\n"),
                ("10 lines of Qalo, recursive", saved("recursive.ql", RECURSIVE), "[0, 1, 1, 2, 3, 5, 8, 13]\n")]
    print_heading("Start", "ms", "Peer's ms", "Ratio")
    for title, path, expected in programs:
        compare(f"`run --no-cache`, {title}, over Node", Run([qzllvm, "run", "--no-cache", path], expected), node, runs)
    words, printed = ["run", "--no-cache", str(TOOLBOX)], "TOOL names no tool\n"
    peer_name, peer = ("the other qzllvm", Run([other, *words], printed)) if other else ("Node", node)
    compare(f"`run --no-cache`, 1,000 lines of Quetzal, over {peer_name}", Run([qzllvm, *words], printed), peer, runs)
    text, printed = long_program(400)
    for title, path, expected in (programs[1], ("2,000 lines of Quoi", saved("long.quoi", text), printed)):
        compare(f"`run` from the cache, {title}, over Node", Run([qzllvm, "run", path], expected), node, runs)
    compare("`check`, 10 lines of Quetzal, over Node", Run([qzllvm, "check", programs[1][1]], ""), node, runs)
    compare("`--version`, over Node", Run([qzllvm, "--version"], output_of(qzllvm, "--version")), node, runs)

    hello, twin = folder / "hello", folder / "twin"
    subprocess.run([qzllvm, "build", saved("hello.quetzal", HELLO), "-o", hello], check=True)
    subprocess.run([clang, "-O2", saved("twin.c", HELLO_IN_C), "-o", twin], check=True)
    title = f"A built hello ({hello.stat().st_size // 1000} KB), over C's"
    compare(title, Run([str(hello)], "hello\n"), Run([str(twin)], "hello\n"), runs * 10)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qzllvm")
    parser.add_argument("--against", metavar="QZLLVM", help="another build, to compile the 1,000 lines beside")
    parser.add_argument("--runs", type=int, default=30)
    parser.add_argument("--clang", default="clang-22")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = scratch
        os.environ.pop("TOOL", None)
        report(arguments.qzllvm, arguments.against, arguments.clang, arguments.runs, Path(scratch))


if __name__ == "__main__":
    run_main(main)
