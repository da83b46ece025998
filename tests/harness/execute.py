"""Runs a test's program in one of the modes, in a scratch folder."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .emulation import emulated
from .expectations import Test, decode

TIME_LIMIT = 120  # Seconds. It only catches a hang.


@dataclass
class Outcome:
    status: int
    stdout: bytes
    stderr: str


@dataclass
class Workspace:
    qzllvm: Path
    test: Test
    scratch: Path

    def call(self, command: list[str], stdin: bytes = b"", stress: bool = False) -> Outcome:
        env = {name: value for name, value in os.environ.items() if not name.startswith(("QZ_", "LC_", "LANG"))}
        env |= {"XDG_CACHE_HOME": str(self.scratch / "cache"), "QZ_VERIFY": "1", **self.test.env}
        if stress:
            env["QZ_GC_STRESS"] = "1"
        work = self.scratch / "work"
        try:
            done = subprocess.run(emulated(command, work), input=stdin, capture_output=True, cwd=work, env=env,
                                  timeout=TIME_LIMIT, check=False)
        except subprocess.TimeoutExpired:
            return Outcome(-1, b"", f"still running after {TIME_LIMIT} seconds")
        return Outcome(done.returncode, done.stdout, decode(done.stderr))

    def lay_out_files(self) -> None:
        """Afresh for each run, so that none sees what another wrote."""
        work = self.scratch / "work"
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir()
        if self.test.folder:
            shutil.copytree(self.test.folder, work, copy_function=shutil.copyfile, dirs_exist_ok=True,
                            ignore=shutil.ignore_patterns("*.expect", "*.stdout"))
        for name, contents in self.test.files.items():
            (work / name).parent.mkdir(parents=True, exist_ok=True)
            (work / name).write_bytes(contents)

    def run(self, mode: str) -> Outcome:
        self.lay_out_files()
        test = self.test
        args_are_files = Path(test.file).suffix.lower() in (".ql", ".bmg")
        files, args = ([test.file, *test.args], []) if args_are_files else ([test.file], test.args)
        options = [mode[-3:] if "-O" in mode else "-O2", *test.options]
        if mode == "check":
            return self.call([str(self.qzllvm), "check", *test.options, *files])
        if not mode.startswith("aot"):
            return self.call([str(self.qzllvm), "run", *options, *files, *args], test.stdin, mode == "stress")

        executable = str(self.scratch / mode)
        built = self.call([str(self.qzllvm), "build", *options, "-o", executable, *files])
        if built.status != 0:
            return built
        ran = self.call([executable, *args], test.stdin)
        return Outcome(ran.status, built.stdout + ran.stdout, built.stderr + ran.stderr)


@contextmanager
def workspace(qzllvm: Path, test: Test) -> Iterator[Workspace]:
    with tempfile.TemporaryDirectory(prefix="qzllvm-test-") as scratch:
        yield Workspace(qzllvm, test, Path(scratch))
