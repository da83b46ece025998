"""The bases for tests of the command line."""

import os
import pty
import resource
import select
import signal
import subprocess
import tempfile
import unittest
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from .emulation import emulated

QZLLVM = os.environ["QZLLVM"]
LIBRARIES = Path(QZLLVM).parent / "lib"
RUNTIME_ARCHIVE = LIBRARIES / "qzllvm/libqzrt.a"
SANITIZED = "QZLLVM_SANITIZED" in os.environ

Done = subprocess.CompletedProcess[str]


def address_space_cap(size: int) -> Callable[[], None]:
    """For `preexec_fn`."""
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (size, size))


def default_signals() -> None:
    """A test that runs in the background inherits these as ignored."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


class ProcessTest(unittest.TestCase):
    """What it makes lasts as long as the test, or the class."""

    @classmethod
    def build_once(cls, source: Path) -> Path:
        executable = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / source.stem
        subprocess.run([QZLLVM, "build", source.name, "-o", executable], cwd=source.parent, check=True)
        return executable

    def closed_pipe(self) -> int:
        """The end to write to."""
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        return writer

    def open_terminal(self) -> tuple[int, int]:
        """Our end, and the program's."""
        ends = pty.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        return ends


class CommandTest(ProcessTest):
    """Each test gets a scratch folder to work in, and a cache of its own."""

    def setUp(self) -> None:
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.folder = scratch / "work"
        self.folder.mkdir()
        self.cache = scratch / "cache/qzllvm"
        self.environment = os.environ | {"XDG_CACHE_HOME": str(self.cache.parent), "QZ_VERIFY": "1", "LC_ALL": "C"}

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def files(self) -> list[str]:
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.rglob("*"))

    def call(self, *command: str | Path, env: dict[str, str] | None = None, **options: Any) -> Done:
        defaults: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": self.folder}
        if "input" not in options:
            defaults["stdin"] = subprocess.DEVNULL
        options = defaults | options
        return subprocess.run(emulated(command, Path(options["cwd"])), env=self.environment | (env or {}),
                              encoding="utf-8", timeout=120, check=False, **options)

    def qzllvm(self, *words: str | Path, **options: Any) -> Done:
        return self.call(QZLLVM, *words, **options)

    def dump(self, name: str, source: str, *options: str) -> str:
        """Saves a program that must draw no message, and gives its IR, or what else the options ask for."""
        self.write(name, source)
        done = self.qzllvm("dump", *options, name)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def assert_prints(self, done: Done, output: str = "") -> None:
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, output, ""))

    def assert_refused(self, done: Done, *words: str) -> None:
        """One message of the command's own, with all the words in it, and status 2."""
        self.assertEqual((done.returncode, done.stdout or ""), (2, ""), done.stderr)
        self.assertTrue(done.stderr.startswith("qzllvm: error: "), done.stderr)
        self.assertEqual(done.stderr.count("qzllvm: error: "), 1, done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)


class JobsTest(ProcessTest):
    """Tests that share one program, which is built once and does the job that its arguments name."""

    source: str
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        (cls.folder / "jobs.quetzal").write_text(cls.source, encoding="utf-8")
        subprocess.run(emulated([QZLLVM, "build", "jobs.quetzal"], cls.folder), cwd=cls.folder, check=True)

    def commands(self, *arguments: str) -> Iterator[list[str]]:
        yield ["./jobs", *arguments]
        yield [QZLLVM, "run", "jobs.quetzal", *arguments]

    def start(self, command: list[str], **options: Any) -> subprocess.Popen[bytes]:
        defaults: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                                    "preexec_fn": default_signals}
        process = subprocess.Popen(emulated(command, self.folder), cwd=self.folder, bufsize=0, **defaults | options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def await_bytes(self, stream: Any) -> None:
        self.assertTrue(select.select([stream], [], [], 60)[0], "nothing was written")
