#!/usr/bin/env python3
"""Measures the language server beside `check`, its memory over many edits, and the prompt over many definitions."""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import print_heading, print_row
from shapes import LANGUAGES, Dialect, functions

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from harness.editor import Editor  # noqa: E402

LINES = 10_000
TIME_LIMIT, MEMORY_LIMIT, DEFINITIONS_LIMIT = 1.5, 1.1, 6.5
DEFINITIONS = (100, 500)
DEFINITION = {"quetzal": "proc f{}(a int) int {{ return f{}(a - 1) + 1; }}",
              "quoi": "fun f{}(int a) -> int {{ return @add f{}(@sub a 1) 1. }}",
              "qalo": "let f{} = fn(a) {{ f{}(a - 1) + 1 }};", "boomerang": "f{} = func(a) {{ f{} <- (a - 1,); }};"}


def start(qzllvm: str, path: Path) -> Editor:
    editor = Editor([qzllvm, "lsp"])
    editor.ask("initialize", {"capabilities": {}})
    editor.open(path.as_uri(), path.read_text(encoding="utf-8"))
    editor.receive()
    return editor


def edit(editor: Editor, path: Path, number: int) -> float:
    """Types a space at the start of a line, or takes it back, and waits for the diagnostics."""
    place = {"start": {"line": 50, "character": 0}, "end": {"line": 50, "character": number % 2}}
    begun = time.perf_counter()
    editor.change(path.as_uri(), {"range": place, "text": "" if number % 2 else " "}, version=number + 2)
    published = editor.receive()["params"]
    seconds = time.perf_counter() - begun
    assert published["version"] == number + 2
    return seconds


def megabytes(editor: Editor) -> float:
    pages = Path(f"/proc/{editor.process.pid}/statm").read_text(encoding="utf-8").split()[1]
    return int(pages) * resource.getpagesize() / 2**20


def save(folder: Path, dialect: Dialect, lines: int) -> Path:
    path = folder / f"main.{dialect.extension}"
    path.write_text(functions(dialect, lines).text(), encoding="utf-8")
    return path


def check_seconds(qzllvm: str, path: Path) -> float:
    begun = time.perf_counter()
    subprocess.run([qzllvm, "check", path], check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - begun


def latency(qzllvm: str, path: Path, runs: int) -> tuple[float, float]:
    editor = start(qzllvm, path)
    rounds = [(check_seconds(qzllvm, path), edit(editor, path, i)) for i in range(runs)]
    editor.close()
    return statistics.median(one[0] for one in rounds), statistics.median(one[1] for one in rounds)


def memory(qzllvm: str, path: Path, edits: int) -> tuple[float, float]:
    """The most that it holds in the first tenth of the edits, and in the rest. Every tenth edit has a request."""
    editor = start(qzllvm, path)
    sizes = []
    for i in range(edits):
        edit(editor, path, i)
        if i % 10 == 0:
            editor.ask("textDocument/completion",
                       {"textDocument": {"uri": path.as_uri()}, "position": {"line": 50, "character": 0}})
            sizes.append(megabytes(editor))
    editor.close()
    return max(sizes[:edits // 100 + 1]), max(sizes[edits // 100:])


def prompt_seconds(qzllvm: str, dialect: Dialect, count: int) -> float:
    entries = "".join(DEFINITION[dialect.name].format(i, i // 2) + "\n" for i in range(count))
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([qzllvm, "repl", "-x", dialect.name], input=entries.encode(), check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def report(name: str, pair: tuple[float, float], limit: float) -> bool:
    ratio = pair[1] / pair[0]
    print_row(name, f"{pair[0]:.1f}", f"{pair[1]:.1f}", f"{ratio:.2f}" + (" !" if ratio > limit else ""))
    return ratio <= limit


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qzllvm")
    parser.add_argument("--runs", type=int, default=21)
    parser.add_argument("--edits", type=int, default=10_000)
    arguments = parser.parse_args()
    qzllvm, verdicts = arguments.qzllvm, []
    with tempfile.TemporaryDirectory() as folder:
        print_heading(f"{LINES:,} lines", "`check`, ms", "change to diagnostics, ms", f"ratio (at most {TIME_LIMIT})")
        for dialect in LANGUAGES:
            check, change = latency(qzllvm, save(Path(folder), dialect, LINES), arguments.runs)
            verdicts.append(report(dialect.name, (check * 1000, change * 1000), TIME_LIMIT))
        print_heading(f"{arguments.edits:,} edits", "first tenth, MB", "the rest, MB",
                      f"ratio (at most {MEMORY_LIMIT})")
        for dialect in LANGUAGES:
            sizes = memory(qzllvm, save(Path(folder), dialect, LINES // 20), arguments.edits)
            verdicts.append(report(dialect.name, sizes, MEMORY_LIMIT))
    print_heading("piped definitions", *(f"{count}, CPU ms" for count in DEFINITIONS),
                  f"ratio (at most {DEFINITIONS_LIMIT})")
    for dialect in LANGUAGES:
        few, many = (prompt_seconds(qzllvm, dialect, count) * 1000 for count in DEFINITIONS)
        verdicts.append(report(dialect.name, (few, many), DEFINITIONS_LIMIT))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
