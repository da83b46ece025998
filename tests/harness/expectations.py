"""What a test program expects, read from its directives and from the files beside it."""

import codecs
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

from . import ROOT
from .emulation import EMULATOR

MODES = ("jit", "jit-O0", "jit-O1", "jit-O3", "aot", "aot-O0", "stress")
EXTENSIONS = {"quetzal": ".quetzal", "quoi": ".quoi", "qalo": ".ql", "boomerang": ".bmg"}
COMMENT_MARKS = {".quetzal": "//", ".quoi": ";", ".ql": "//", ".bmg": "#"}
DIRECTIVE = (r"(expect|expect-raw|error|warning|runtime-error|help|note|stderr|status"
             r"|stdin|stdin-raw|args|options|env|modes|skip|not-emulated):(?: (.*))?$")


class BadTest(Exception):
    """The test itself is written wrongly."""


@dataclass(frozen=True)
class Place:
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass
class Diagnostic:
    """One that was shown, or one that is expected: then a missing place matches any, and texts match in part."""

    kind: str
    place: Place | None
    code: str
    text: str
    help: str = ""
    notes: list["Diagnostic"] = field(default_factory=list)

    def __str__(self) -> str:
        parts = [f"{self.place or '-'}: {self.kind} {self.code} {self.text}", *map(str, self.notes)]
        return "; ".join(parts + [f"help: {self.help}"] * bool(self.help))


@dataclass
class Test:
    title: str
    file: str  # The program's name in the working folder.
    folder: Path | None = None  # Copied to the working folder.
    files: dict[str, bytes] = field(default_factory=dict)  # Written there.
    stdin: bytes = b""
    args: list[str] = field(default_factory=list)
    options: list[str] = field(default_factory=list)
    env: dict[str, str] = field(default_factory=dict)
    modes: list[str] = field(default_factory=lambda: list(MODES))

    stdout: bytes | None = None
    last_line_end_optional: bool = False
    diagnostics: list[Diagnostic] = field(default_factory=list)
    stderr: list[str] = field(default_factory=list)
    status: int | None = None

    def expects(self, kind: str) -> bool:
        return any(diagnostic.kind == kind for diagnostic in self.diagnostics)

    def expects_anything(self) -> bool:
        return self.stdout is not None or self.status is not None or bool(self.diagnostics or self.stderr)

    def expected_status(self) -> int:
        if self.status is not None:
            return self.status
        return 1 if self.expects("error") else 70 if self.expects("runtime-error") else 0


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def decode(data: bytes) -> str:
    return data.decode("utf-8", "surrogateescape")


def unquote(text: str) -> bytes:
    if not re.fullmatch(r'".*"', text.rstrip()):
        raise BadTest(f"{text} should be in double quotes")
    return codecs.decode(encode(text.rstrip()[1:-1]), "unicode_escape").encode("latin-1")


def parse_place(text: str, file: str, own_line: int) -> Place | None:
    if text == "-":
        return None
    match = re.fullmatch(r"(?:(?:(.+):)?([-+]?\d+):)?(\d+)", text)
    if not match:
        raise BadTest(f"`{text}` is not a place")
    line = match[2] or "+0"
    return Place(match[1] or file, int(line) + (own_line if line[0] in "+-" else 0), int(match[3]))


def parse_modes(text: str) -> list[str]:
    modes = text.replace(",", " ").split()
    if not modes or not set(modes) <= set(MODES):
        raise BadTest(f"`{text}` should name some of {', '.join(MODES)}")
    return modes


def apply_diagnostic(test: Test, name: str, value: str, line: int) -> None:
    if name in ("help", "note") and not test.diagnostics:
        raise BadTest(f"`{name}:` must follow an error or a warning")
    if name == "help":
        test.diagnostics[-1].help = value
    elif name == "note":
        place, _, words = value.partition(" ")
        test.diagnostics[-1].notes.append(Diagnostic(name, parse_place(place, test.file, line), "", words))
    elif match := re.fullmatch(r"(\S+) +([EW]\d+) +(.+)", value):
        test.diagnostics.append(Diagnostic(name, parse_place(match[1], test.file, line), match[2], match[3]))
    else:
        raise BadTest(f"`{name}:` takes a place, a code and some words of the message")


def apply_directive(test: Test, name: str, value: str, line: int) -> None:
    match name:
        case "expect":
            test.stdout = (test.stdout or b"") + encode(value) + b"\n"
        case "expect-raw":
            test.stdout = (test.stdout or b"") + unquote(value)
        case "stdin":
            test.stdin += encode(value) + b"\n"
        case "stdin-raw":
            test.stdin += unquote(value)
        case "stderr":
            test.stderr.append(value)
        case "status":
            test.status = int(value)
        case "args":
            test.args += shlex.split(value)
        case "options":
            test.options += shlex.split(value)
        case "env":
            variable, _, setting = value.partition("=")
            test.env[variable] = setting
        case "modes":
            test.modes = parse_modes(value)
        case "skip":
            test.modes = [mode for mode in test.modes if mode not in parse_modes(value)]
        case "not-emulated":
            test.modes = [] if EMULATOR else test.modes
        case _:
            apply_diagnostic(test, name, value.strip(), line)


def read_comments(test: Test, source: str) -> None:
    pattern = re.compile(rf"(?:^|\s){COMMENT_MARKS[Path(test.file).suffix.lower()]}+ {DIRECTIVE}")
    for number, line in enumerate(re.split(r"\r\n|\r|\n", source), 1):
        if match := pattern.search(line):
            apply_directive(test, match[1], match[2] or "", number)


def read_expect_file(test: Test, text: str) -> None:
    for line in text.split("\n"):
        if match := re.match(DIRECTIVE, line):
            apply_directive(test, match[1], match[2] or "", 0)
        elif line.strip() and not line.startswith("#"):
            raise BadTest(f"`{line}` is not a directive")


def read_beside(program: Path, suffix: str) -> bytes | None:
    path = program.resolve().with_name(program.name + suffix)
    if not path.exists() and path.is_relative_to(ROOT / "examples"):
        path = ROOT / "tests" / path.relative_to(ROOT)
    return path.read_bytes() if path.exists() else None


def load_program(program: Path) -> Test:
    test = Test(str(program), program.name, program.parent)
    test.stdout = read_beside(program, ".stdout")
    test.stdin = read_beside(program, ".stdin") or b""
    read_comments(test, decode(program.read_bytes()))
    read_expect_file(test, decode(read_beside(program, ".expect") or b""))
    if not test.expects_anything():
        raise BadTest("it expects nothing")
    return test


def find_programs(folder: Path) -> list[Path]:
    """The programs under `folder` that are tests, and not there to be imported."""
    entries = sorted(folder.iterdir())
    programs = [entry for entry in entries if entry.suffix.lower() in COMMENT_MARKS and entry.is_file()]
    if mains := [program for program in programs if program.stem == "main"]:
        return mains
    folders = [entry for entry in entries if entry.is_dir() and entry.name not in ("lib", "data")]
    return programs + [program for inner in folders for program in find_programs(inner)]
