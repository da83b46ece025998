"""Commands and options, right and wrong, and the forms that messages take."""

import json
import os
import re
import unittest

from harness import ROOT
from harness.command import QZLLVM, SANITIZED, CommandTest, address_space_cap

ECHO = "edition 2; proc main() int { println(args()); return len(args()); }"


class Help(CommandTest):
    def test_version_names_llvm(self) -> None:
        self.assertRegex(self.qzllvm("--version").stdout, r"^qzllvm \d+\.\d+\.\d+ \(LLVM \d\d\.\d+\.\d+\)\n$")

    def test_the_manual_has_every_command_and_option(self) -> None:
        manual = (ROOT / "docs/cli.md").read_text(encoding="utf-8")
        words = re.findall(r"^  ([\w-]+)", self.qzllvm("--help").stdout, re.MULTILINE)
        self.assertLessEqual({"run", "build", "dump", "check", "explain", "cache", "--emit", "-O0"}, set(words))
        for word in words:
            self.assertRegex(manual, rf"`(qzllvm )?{word}\b")

    def test_a_command_lists_only_its_own_options(self) -> None:
        for words in (["build", "--help"], ["help", "build"], ["build", "-h"]):
            text = self.qzllvm(*words).stdout
            self.assertIn("usage: qzllvm build", text)
            self.assertIn("--emit", text)
            self.assertNotIn("--proc", text)
        self.assertIn("uso: qzllvm run", self.qzllvm("run", "--help", "--locale=es").stdout)

    def test_explain(self) -> None:
        english, spanish = self.qzllvm("explain", "w0001"), self.qzllvm("--locale", "es", "explain", "W0001")
        self.assertRegex(english.stdout, r'(?s)^W0001\n.*Windows-1252.*Wrong.*Mended:\n\n    println\("café"\);\n$')
        self.assertIn("Corregido", spanish.stdout)
        self.assert_refused(self.qzllvm("explain", "E9999"), "`E9999`")

    def test_a_full_disk_is_an_error_and_a_closed_pipe_is_none(self) -> None:
        self.write("a.quoi", "print 1.")
        for words in (["--help"], ["dump", "a.quoi"]):
            with open("/dev/full", "wb") as full:
                self.assert_refused(self.qzllvm(*words, stdout=full), "standard output")
            done = self.qzllvm(*words, stdout=self.closed_pipe())
            self.assertEqual((done.returncode, done.stderr), (0, ""))


class Mistakes(CommandTest):
    def test_wrong_command_lines(self) -> None:
        self.write("a.quoi", "print 1.")
        for line, words in {
            "": "no command",
            "biuld a.quoi": "did you mean `build`",
            "run": "usage: qzllvm run",
            "run --no-cahce a.quoi": "did you mean `--no-cache`",
            "run -q a.quoi": "unknown option `-q`",
            "run -O4 a.quoi": "0|1|2|3",
            "run -O a.quoi": "`-O` needs a value",
            "run -o out a.quoi": "`-o` is not an option of `run`",
            "run --time=yes a.quoi": "takes no value",
            "run -x cobol a.quoi": "quetzal, quoi, qalo, boomerang",
            "run --locale=fr a.quoi": "`fr`",
            "build a.quoi -o": "`-o` needs a value",
            "build a.quoi --emit=wasm": "`wasm`",
            "build a.quoi b.quoi": "`b.quoi`",
            "cache flush": "`flush`",
            "--nonsense --locale=es": "opción desconocida",
        }.items():
            with self.subTest(line):
                self.assert_refused(self.qzllvm(*line.split()), words)
        self.assertEqual(self.files(), ["a.quoi"])

    def test_files_that_are_no_programs(self) -> None:
        (self.folder / "folder.quoi").mkdir()
        (self.folder / "binary.quoi").write_bytes(b"\x7fELF\x02\x01\x01" + bytes(200))
        self.write("notes.txt", "print 1.")
        for command in ("run", "build", "dump", "check"):
            for name in ("missing.quoi", "folder.quoi", "binary.quoi"):
                self.assert_refused(self.qzllvm(command, name), name)
            self.assert_refused(self.qzllvm(command, "notes.txt"), "notes.txt", "-x")
            self.assert_refused(self.qzllvm(command, "-"), "-x")

    @unittest.skipIf(SANITIZED, "the sanitizers need more address space than any cap leaves")
    def test_too_little_memory_to_compile_in(self) -> None:
        self.write("large.ql", "".join(f"let f{i} = fn(x) {{ [x, {i}] }}; puts(f{i}(1));\n" for i in range(100_000)))
        self.write("small.ql", "puts(1);")

        def run(name: str, mebibytes: int) -> tuple[int, str]:
            done = self.qzllvm("-O0", name, preexec_fn=address_space_cap(mebibytes << 20))
            return done.returncode, done.stdout + done.stderr

        self.assertEqual(run("small.ql", 2048), (0, "1\n"))
        for mebibytes in (400, 900):
            self.assertEqual(run("large.ql", mebibytes), (2, "qzllvm: error: the compiler has run out of memory\n"))


class Messages(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("wrong.ql", "puts(one);\nputs(two);\n")
        self.write("fails.ql", "puts(1 / 0);")

    def test_json_is_one_object_a_line_for_every_kind_of_error(self) -> None:
        for name, status, lines in (("wrong.ql", 1, [1, 2]), ("fails.ql", 70, [1]), ('no "such".ql', 2, [None])):
            done = self.qzllvm("--error-format=json", name)
            self.assertEqual(done.returncode, status)
            self.assertEqual([json.loads(line)["line"] for line in done.stderr.splitlines()], lines)

    def test_locale_comes_from_the_option_or_else_the_environment(self) -> None:
        spanish = {"LC_ALL": "", "LANG": "es_MX.UTF-8"}
        for name in ("wrong.ql", "fails.ql", "missing.ql"):
            in_english, in_spanish = self.qzllvm(name).stderr, self.qzllvm(name, env=spanish).stderr
            self.assertNotEqual(in_english, in_spanish)
            self.assertEqual(self.qzllvm("--locale=es", name).stderr, in_spanish)
            self.assertEqual(self.qzllvm("--locale=en", name, env=spanish).stderr, in_english)

    def on_terminal(self, *words: str, **env: str) -> bytes:
        screen, terminal = self.open_terminal()
        self.qzllvm(*words, stdout=terminal, stderr=terminal, env={"TERM": "xterm", "NO_COLOR": ""} | env)
        return os.read(screen, 4096)

    def test_colour(self) -> None:
        for name in ("wrong.ql", "fails.ql", "missing.ql"):
            self.assertIn(b"\x1b[", self.on_terminal(name))
            self.assertNotIn(b"\x1b[", self.on_terminal(name, NO_COLOR="1"))
            self.assertNotIn(b"\x1b[", self.on_terminal("--color", "never", name))
            self.assertNotIn("\x1b[", self.qzllvm(name).stderr)
            self.assertIn("\x1b[", self.qzllvm("--color", name).stderr)

    def test_binary_output_stays_off_a_terminal(self) -> None:
        self.assertIn(b"binary", self.on_terminal("build", "--emit=obj", "fails.ql", "-o", "-"))

    def test_check_goes_through_every_file_and_runs_none(self) -> None:
        self.assert_prints(self.qzllvm("check", "fails.ql"))
        self.assertEqual(self.qzllvm("check", "wrong.ql", "fails.ql").returncode, 1)
        done = self.qzllvm("check", "missing.ql", "wrong.ql")
        self.assertEqual(done.returncode, 2)
        self.assertIn("wrong.ql:2:6: error", done.stderr)

    def test_time_goes_to_standard_error(self) -> None:
        done = self.qzllvm("--time", "-x", "qalo", "-", input="puts(7);")
        self.assertEqual(done.stdout, "7\n")
        self.assertRegex(done.stderr, r"(?s)ms  parsing.*ms  optimising.*ms  linking.*ms  total\n$")

    def test_no_help_blames_the_index_of_what_cannot_be_indexed(self) -> None:
        self.write("swapped.bmg", "print(1 @ (4, 5));")
        self.assertRegex(self.qzllvm("run", "swapped.bmg").stderr, r"(?s)\A(?!.*help:).*a number cannot be indexed")


class Running(CommandTest):
    def test_words_after_the_file_are_the_program_s(self) -> None:
        self.write("echo.quetzal", ECHO)
        done = self.qzllvm("-O1", "run", "-O3", "echo.quetzal", "--help", "--", "a b", env={"PATH": "", "CC": "none"})
        self.assertEqual((done.returncode, done.stdout), (3, '["--help", "--", "a b"]\n'))

    def test_a_script_with_a_shebang(self) -> None:
        self.write("echo.quetzal", f"#!{QZLLVM}\n{ECHO}").chmod(0o755)
        self.write("echo", f"#!{QZLLVM} -xquetzal\n{ECHO}").chmod(0o755)
        for name in ("./echo.quetzal", "./echo"):
            self.assertEqual(self.call(name, "-x").stdout, '["-x"]\n')

    def test_several_files_run_apart_until_one_fails(self) -> None:
        self.write("a.ql", "let x = 1; puts(x);")
        self.write("b.ql", "puts(x);")
        self.write("c.ql", "puts(3); puts([][0]);")
        self.assert_prints(self.qzllvm("a.ql", "a.ql"), "1\n1\n")
        for second, status, output in (("b.ql", 1, "1\n"), ("c.ql", 70, "1\n3\n"), ("d.ql", 2, "1\n")):
            done = self.qzllvm("run", "a.ql", second, "a.ql")
            self.assertEqual((done.returncode, done.stdout), (status, output))

    def test_words_after_a_file_that_takes_no_arguments(self) -> None:
        self.write("a.ql", "puts(1);")
        self.write("-b.ql", "puts(2);")
        self.assert_prints(self.qzllvm("run", "a.ql", "-b.ql"), "1\n2\n")
        self.assert_refused(self.qzllvm("run", "a.ql", "-O0"), "`-O0` comes after the file", "before the file")
        done = self.qzllvm("run", "a.ql", "5")
        self.assertEqual((done.returncode, done.stdout), (2, "1\n"))
        self.assertIn("qalo programs take no arguments", done.stderr)

    def test_the_list_of_calls_crosses_jit_frames(self) -> None:
        self.write("deep.ql", "let inner = fn(x) { 1 / x };\nlet outer = fn(x) { inner(x) + 1 };\nputs(outer(0));\n")
        for options in (["-O0"], ["-O0", "-g"]):
            self.assertRegex(self.qzllvm(*options, "deep.ql").stderr, r"(?s)outer.*deep\.ql:2.*deep\.ql:3")


if __name__ == "__main__":
    unittest.main()
