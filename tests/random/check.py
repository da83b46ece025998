"""Runs programs under the JIT and as executables, at several levels, and compares each run with what was expected."""

import os
import re
import struct
import subprocess
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from generators.program import Program

LEVELS = ("-O0", "-O1", "-O2", "-O3")
COMMANDS = ("run", "build")
TIME_LIMIT = 300  # Seconds. It only catches a hang.
ERROR = re.compile(rb"^[^ :\n]+:([0-9]+):[0-9]+: runtime error\[", re.MULTILINE)
SECTION = struct.Struct("<4xI16xQQI")  # Of a section's header: its type, offset, size and link.
SECTION_PLACE, SYMBOL_TABLE, SYMBOL_SIZE = 24, 2, 24
Outcome = subprocess.CompletedProcess[bytes]


class Mode(NamedTuple):
    command: str
    level: str  # Options for qzllvm, with spaces between.


def modes_of(program: Program, levels: Sequence[str], runs: int) -> list[Mode]:
    """The levels take turns, as do the commands, and the program's name says where to start."""
    every = [Mode(COMMANDS[(index + turn) % 2], level) for turn in range(2) for index, level in enumerate(levels)]
    start = zlib.crc32(program.file.encode()) % len(every)
    return (every[start:] + every[:start])[:runs]


def difference(program: Program, outcome: Outcome) -> str | None:
    complaint = outcome.stderr.decode(errors="replace")[-600:]
    if outcome.returncode != program.status:
        return f"status {outcome.returncode}, expected {program.status}\n{complaint}"
    if outcome.stdout != program.stdout:
        got, wanted = outcome.stdout.split(b"\n"), program.stdout.split(b"\n")
        same = next((i for i, pair in enumerate(zip(got, wanted)) if pair[0] != pair[1]), min(len(got), len(wanted)))
        return f"output line {same + 1} is {got[same:same + 1]!r:.300}, expected {wanted[same:same + 1]!r:.300}"
    lines = [int(line) for line in ERROR.findall(outcome.stderr)]
    if len(lines) != len(program.errors) or any(line not in span for line, span in zip(lines, program.errors)):
        return f"errors on lines {lines!r:.300}, expected {[span.start for span in program.errors]!r:.300}\n{complaint}"
    return None


def write_source(program: Program, folder: Path) -> None:
    for name, text in {program.file: program.source, **program.imports}.items():
        (folder / name).write_text(text, encoding="utf-8")


def rename_main(path: Path, name: str) -> None:
    """Does to a 64-bit ELF object what `objcopy --redefine-sym` would, without the cost of a process."""
    data = bytearray(path.read_bytes())
    table, header_size, count = struct.unpack_from("<40xQ10xHH", data)
    headers = range(table, table + count * header_size, header_size)
    sections = [SECTION.unpack_from(data, header) for header in headers]
    _, symbols, symbols_size, link = next(section for section in sections if section[0] == SYMBOL_TABLE)
    _, start, size, _ = sections[link]
    names = data[start:start + size]
    for symbol in range(symbols, symbols + symbols_size, SYMBOL_SIZE):
        if names.startswith(b"main\0", struct.unpack_from("<I", data, symbol)[0]):
            struct.pack_into("<I", data, symbol, size)
    names += name.encode() + b"\0"
    struct.pack_into("<QQ", data, headers[link] + SECTION_PLACE, len(data), len(names))
    path.write_bytes(data + names)


@dataclass
class Checker:
    qzllvm: Path
    folder: Path
    levels: Sequence[str] = LEVELS
    runs: int = len(LEVELS)  # Of each program.

    def __post_init__(self) -> None:
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(("QZ_", "LC_"))}
        self.environment |= {"QZ_VERIFY": "1", "LC_ALL": "C"}

    def call(self, command: list[str], program: Program | None = None, executable: Path | None = None) -> Outcome:
        """With a program, the command is given that program's arguments, input and environment."""
        try:
            return subprocess.run(command + (program.arguments if program else []), executable=executable,
                                  input=program.stdin if program else b"", capture_output=True, cwd=self.folder,
                                  env=self.environment | (program.environment if program else {}), timeout=TIME_LIMIT)
        except subprocess.TimeoutExpired:
            return subprocess.CompletedProcess(command, -1, b"", b"still running after the time limit")

    def build_and_run(self, program: Program, level: str) -> Outcome:
        built = self.call([str(self.qzllvm), "build", *level.split(), "-o", "program", program.file])
        return built if built.returncode else self.call(["./program"], program)

    def build_and_run_together(self, jobs: list[tuple[Program, str]]) -> list[Outcome]:
        """A link costs more than compiling a small program, so many share one. The name it is run by picks a `main`."""
        outcomes, entries = {}, []
        for index, (program, level) in enumerate(jobs):
            outcomes[index] = self.call([str(self.qzllvm), "build", *level.split(), "--emit=obj",
                                         "-o", f"{index}.o", program.file])
            if outcomes[index].returncode == 0:
                rename_main(self.folder / f"{index}.o", f"main_{index}")
                entries.append(index)
        (self.folder / "all.c").write_text(
            "int atoi(const char *);\n" + "".join(f"int main_{i}(int, char **);\n" for i in entries)
            + "int main(int count, char **words) {\n"
            + "".join(f"if (atoi(words[0]) == {i}) return main_{i}(count, words);\n" for i in entries)
            + "return 2; }\n")
        built, installed = (folder / "lib/qzllvm/libqzrt.a" for folder in self.qzllvm.parents[:2])
        runtime = built if built.exists() else installed
        linked = self.call(["cc", "-o", "all", "all.c", *[f"{i}.o" for i in entries], str(runtime), "-lm", "-pthread"])
        if linked.returncode:
            return [self.build_and_run(*job) for job in jobs]
        for index in entries:
            outcomes[index] = self.call([str(index)], jobs[index][0], self.folder / "all")
        return list(outcomes.values())

    def check(self, programs: list[Program]) -> dict[str, dict[str, str]]:
        """For the file of each program that failed, what was wrong in each mode."""
        for program in programs:
            write_source(program, self.folder)
        jobs = [(program, mode) for program in programs for mode in modes_of(program, self.levels, self.runs)]
        builds = [(program, mode.level) for program, mode in jobs if mode.command == "build"]
        built = iter(self.build_and_run_together(builds) if builds and len(programs) > 1
                     else [self.build_and_run(*build) for build in builds])
        failures: dict[str, dict[str, str]] = {}
        for program, mode in jobs:
            outcome = next(built) if mode.command == "build" else self.call(
                [str(self.qzllvm), "run", "--no-cache", *mode.level.split(), program.file], program)
            if found := difference(program, outcome):
                failures.setdefault(program.file, {})[" ".join(mode)] = found
        return failures
