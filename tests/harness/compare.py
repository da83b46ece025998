"""Finds the differences between what a program did and what its test expects."""

import difflib
import re
from collections.abc import Iterator
from itertools import islice

from .execute import Outcome
from .expectations import Diagnostic, Place, Test, decode

PLACE = r"(?:(?P<file>[^|]*?):(?P<line>\d+):(?P<column>\d+): |[^:|]*: )?"
HEADING = re.compile(PLACE + r"(?P<label>[\w ]+)\[(?P<code>[EW]\d+)\]: (?P<text>.*)")
NOTE = re.compile(PLACE + r"(?:note|nota): (?P<text>.*)")
HELP = re.compile(r"(?:help|ayuda): (.*)")
EXCERPT = re.compile(r" *\d* \|")


def place_in(match: re.Match[str]) -> Place | None:
    return Place(match["file"], int(match["line"]), int(match["column"])) if match["file"] else None


def parse_stderr(stderr: str) -> tuple[list[Diagnostic], list[str]]:
    """The diagnostics, and the lines that belong to none."""
    shown: list[Diagnostic] = []
    stray = []
    for line in stderr.split("\n"):
        if not line or (shown and EXCERPT.match(line)):
            continue
        if shown and (match := HELP.match(line)):
            shown[-1].help = match[1]
        elif match := HEADING.match(line):
            kind = "warning" if match["code"][0] == "W" else "error" if match["label"] == "error" else "runtime-error"
            shown.append(Diagnostic(kind, place_in(match), match["code"], match["text"]))
        elif shown and (match := NOTE.match(line)):
            shown[-1].notes.append(Diagnostic("note", place_in(match), "", match["text"]))
        elif not shown or shown[-1].kind != "runtime-error":  # The calls that led to one follow it.
            stray.append(line)
    return shown, stray


def matches(wanted: Diagnostic, shown: Diagnostic) -> bool:
    return ((wanted.kind, wanted.code) == (shown.kind, shown.code) and wanted.place in (None, shown.place)
            and wanted.text in shown.text and wanted.help in shown.help
            and all(any(matches(note, other) for other in shown.notes) for note in wanted.notes))


def compare_diagnostics(test: Test, stderr: str) -> Iterator[str]:
    shown, stray = parse_stderr(stderr)
    for wanted in test.diagnostics:
        if found := next((other for other in shown if matches(wanted, other)), None):
            shown.remove(found)
        else:
            yield f"missing {wanted}"
    for other in shown:
        # A test may quote a diagnostic in place of describing it.
        if not any(words in f"{other.place}: [{other.code}]: {other.text}" or other.code in words
                   for words in test.stderr):
            yield f"unexpected {other}"
    if stray and not test.stderr:
        yield f"unexpected on standard error: {stray[0]}"


def compare_stderr(test: Test, stderr: str) -> Iterator[str]:
    for words in test.stderr:
        _, found, stderr = stderr.partition(words)
        if not found:
            yield f"missing on standard error: {words}"
            return


def compare_stdout(test: Test, stdout: bytes) -> Iterator[str]:
    wanted = test.stdout or b""
    if stdout == wanted or (test.last_line_end_optional and stdout + b"\n" == wanted):
        return
    lines = [[repr(line) for line in decode(output).splitlines(keepends=True)] for output in (wanted, stdout)]
    difference = difflib.unified_diff(lines[0], lines[1], "expected", "printed", n=1, lineterm="")
    yield "standard output differs:\n" + "\n".join(line[:200] for line in islice(difference, 30))


def differences(test: Test, outcome: Outcome) -> list[str]:
    found = [*compare_stdout(test, outcome.stdout), *compare_diagnostics(test, outcome.stderr),
             *compare_stderr(test, outcome.stderr)]
    if outcome.status != test.expected_status():
        found.append(f"the status is {outcome.status}, not {test.expected_status()}")
    if found and outcome.stderr:
        found.append("standard error was:\n" + outcome.stderr[:3000].rstrip())
    return found
