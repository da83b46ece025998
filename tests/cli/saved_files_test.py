"""Source files as people save them mean the same in every language."""

import codecs
import json
import os
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path

from harness.command import QZLLVM
from harness.expectations import EXTENSIONS
from harness.greetings import GREETING, PROGRAMS

FORMS: dict[str, Callable[[str], bytes]] = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16LE, CRLF": lambda text: codecs.BOM_UTF16_LE + text.replace("\n", "\r\n").encode("utf-16-le"),
    "UTF-16BE": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final line end": lambda text: text.rstrip().encode(),
    "no-break spaces": lambda text: text.replace(" = ", "\u00a0=\u2003").replace("    ", "\u00a0\u3000").encode(),
    "a decomposed accent": lambda text: text.replace("año", "an\u0303o", 1).encode(),
    "a #! line": lambda text: ("#!/usr/bin/env qzllvm\r\n" + text).encode("utf-8-sig"),
}
LANGUAGES = {extension: language for language, extension in EXTENSIONS.items()}
GREETED = (0, GREETING + "\n", "")

# Of ASCII and of Latin-1; those that end a line; and those that reorder text.
CONTROLS = "\x1b\x07\x7f\x85\x9b" "\u2028\u2029" "\u061c\u200e\u200f\u202a\u202e\u2066\u2069"

# Each fails when it runs. Where the language has an error that quotes a string, it quotes the `#`.
FAILING = {
    ".quetzal": 'edition 2; proc main() { panic("#"); }',
    ".quoi": 'string format = @strconcat "%" "#". printf format.',
    ".ql": 'let map = {"a": 1}; map["#"]',
    ".bmg": 'x = "#"; print(x + 1)',
}


class SavedFiles(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def qzllvm(self, *arguments: str, stdin: bytes = b"") -> tuple[int, str, str]:
        done = subprocess.run([QZLLVM, "run", "--no-cache", *arguments], input=stdin, cwd=self.folder,
                              capture_output=True, timeout=60, check=False)
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    def run_saved(self, name: str, contents: bytes, *options: str) -> tuple[int, str, str]:
        (self.folder / name).write_bytes(contents)
        return self.qzllvm(*options, name)

    def test_each_form_runs_alike(self) -> None:
        for extension, text in PROGRAMS.items():
            for form, save in FORMS.items():
                with self.subTest(extension=extension, form=form):
                    self.assertEqual(self.run_saved("a" + extension, save(text)), GREETED)

    def test_an_executable_is_built_from_a_file_saved_on_windows(self) -> None:
        for extension, text in PROGRAMS.items():
            source = self.folder / ("AÑO 1" + extension.upper())
            source.write_bytes(FORMS["UTF-16LE, CRLF"](text))
            subprocess.run([QZLLVM, "build", source.name], cwd=self.folder, timeout=60, check=True)
            self.assertEqual(subprocess.check_output([source.with_suffix("")], timeout=60).decode(), GREETED[1])

    def test_places_do_not_depend_on_the_form(self) -> None:
        for extension, text in PROGRAMS.items():
            before, _, after = text.rpartition("año")
            column = len(before.rpartition("\n")[2]) + 1
            for form in ("UTF-8 with a mark", "UTF-16LE, CRLF", "CR", "a #! line"):
                with self.subTest(extension=extension, form=form):
                    stderr = self.run_saved("a" + extension, FORMS[form](before + "añoo" + after))[2]
                    self.assertIn(f"a{extension}:{3 + ('#!' in form)}:{column}: error", stderr)
                    self.assertIn("did you mean `año`?", stderr)

    def test_windows_1252_runs_with_one_warning(self) -> None:
        for extension, text in PROGRAMS.items():
            status, stdout, stderr = self.run_saved("a" + extension, text.encode("cp1252"))
            self.assertEqual((status, stdout), GREETED[:2])
            self.assertRegex(stderr, rf"\Aa{extension}:2:\d+: warning\[W0001\].*\n.*\n.*\nhelp: .*\n\Z")

    def test_line_ends_inside_a_string_become_line_feeds(self) -> None:
        self.assertEqual(self.run_saved("a.ql", b'puts("a\r\nb\rc")'), (0, "a\nb\nc\n", ""))
        self.assertEqual(self.run_saved("a.bmg", b'puts <- ("a\r\nb\rc",)'), (0, "a\nb\nc\n", ""))

    def test_upper_case_extensions_and_pipes(self) -> None:
        for extension, text in PROGRAMS.items():
            self.assertEqual(self.run_saved("A" + extension.upper(), text.encode()), GREETED)
            for path in ("-", "/dev/stdin"):
                self.assertEqual(self.qzllvm("-x", LANGUAGES[extension], path, stdin=text.encode("utf-16")), GREETED)

    def test_a_pipe_that_does_not_block_is_waited_for(self) -> None:
        reading, writing = os.pipe()
        os.set_blocking(reading, False)
        with subprocess.Popen([QZLLVM, "run", "--no-cache", "-x", "qalo", "-"], stdin=reading,
                              stdout=subprocess.PIPE) as process:
            os.close(reading)
            with open(writing, "wb", buffering=0) as pipe:
                for _ in range(100_000):  # Far more slowly than it is read.
                    pipe.write(b" ")
                pipe.write(b"puts(5)")
            self.assertEqual(process.communicate(timeout=60)[0], b"5\n")

    def test_an_empty_file_does_nothing_but_lacks_a_quetzal_main(self) -> None:
        for contents in (b"", codecs.BOM_UTF8, b"#!/usr/bin/env qzllvm"):
            for extension in (".quoi", ".ql", ".bmg"):
                self.assertEqual(self.run_saved("a" + extension, contents), (0, "", ""))
            self.assertRegex(self.run_saved("a.quetzal", contents)[2], r"\Aa.quetzal:1:1: error.*`main`")

    def test_a_curly_quote_is_named(self) -> None:
        for extension, text in PROGRAMS.items():
            status, _, stderr = self.run_saved("a" + extension, text.replace('"', "“", 1).encode())
            self.assertEqual(status, 1)
            self.assertRegex(stderr, rf"\Aa{extension}:2:\d+: error.*curly quote.*“")

    def assert_controls_are_escaped(self, extension: str, source: str, expected_status: int) -> None:
        name = CONTROLS + extension
        for error_format in ("text", "json"):
            status, _, stderr = self.run_saved(name, source.encode(), f"--error-format={error_format}")
            self.assertEqual(status, expected_status, stderr)
            self.assertNotRegex(stderr, f"[\x00-\x09\x0b-\x1f\x7f-\x9f{CONTROLS}]")
        self.assertEqual({json.loads(line)["file"] for line in stderr.splitlines()}, {name})

    def test_control_characters_never_come_back_raw(self) -> None:
        for extension, failing in FAILING.items():
            self.assert_controls_are_escaped(extension, f'x {CONTROLS} "{CONTROLS}" \\\n', 1)
            self.assert_controls_are_escaped(extension, failing.replace("#", CONTROLS), 70)

    def test_an_error_on_a_huge_line_shows_a_window(self) -> None:
        for extension, text in PROGRAMS.items():
            before, _, after = text.rpartition("año")
            status, _, stderr = self.run_saved("a" + extension, (before + " " * 10_000_000 + "nope" + after).encode())
            self.assertEqual(status, 1)
            self.assertRegex(stderr, r"\A.*:3:100000\d\d: error.*\n    3 \| \.\.\. +nope")
            self.assertLess(len(stderr), 1000)


if __name__ == "__main__":
    unittest.main()
