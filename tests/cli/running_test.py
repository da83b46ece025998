"""Running programs meet the world: odd input, output that goes nowhere, and too little memory."""

import os
import subprocess
import unittest

from harness.command import SANITIZED, JobsTest, address_space_cap

# One program does it all, since building it is most of the time that these tests take.
SOURCE = r"""edition 2;
extern proc system(command string) c_int;
struct Link { next Link?, text string }
proc descend(depth int) [int] { let below = descend(depth + 1); push(below, depth); return below; }
proc main() {
    let job = args()[0];
    if job == "lines" { while let line = read_line() { println("\(len(line)):\(slice(line, 0, min(len(line), 9)))"); } }
    if job == "file" { print(read_file(args()[1]) ?? "unreadable"); }
    if job == "ask" { print("name? "); println("hello " + (read_line() ?? "nobody")); }
    if job == "ask-file" { print("name? "); print("hello " + (read_file("/dev/stdin") ?? "nobody")); }
    if job == "shell" { system(args()[1]); }
    if job == "fill" { println(len(repeat(0, 8_000_000))); }
    if job == "watch" { println("ready"); while true { clock(); } }
    if job == "yes" { while true { println("y"); } }
    if job != "exhaust" { return; }
    println("so far");
    let what = args()[1];
    var chain Link? = nil;
    var text = "ñ";
    let numbers = [0];
    let table = [0: 0];
    while true {
        if what == "stack" { println(descend(0)); }
        if what == "objects" { chain = Link(next: chain, text: text + str(repeat(0, 3)) + "x"); }
        if what == "string" { text += text; }
        if what == "list" { push(numbers, 1); }
        if what == "map" { table[len(table)] = 0; }
        if what == "file" { text = read_file("/dev/zero") ?? ""; }
    }
}
"""


class Running(JobsTest):
    source = SOURCE

    def call(self, command: list[str], stdin: bytes = b"", capped: bool = False, **env: str) -> tuple[int, bytes, str]:
        done = subprocess.run(command, input=stdin, cwd=self.folder, env=os.environ | env, capture_output=True,
                              preexec_fn=address_space_cap(2 << 30) if capped else None, timeout=120, check=False)
        return done.returncode, done.stdout, done.stderr.decode()

    def assert_arrives(self, descriptor: int, expected: bytes) -> None:
        self.await_bytes(descriptor)
        self.assertEqual(os.read(descriptor, len(expected)), expected)

    def test_lines_as_people_save_them(self) -> None:
        cases = {
            b"": b"",
            b"\n\r\n": b"0:\n0:\n",
            b"a\r\nb\rc\nlast": b"1:a\n3:b\rc\n4:last\n",
            b"\xef\xbb\xbfa\n\xef\xbb\xbfb\n": b"1:a\n2:\xef\xbb\xbfb\n",
            b"\xef\xbb\xbf": b"",
            b"\xff\xc3\xb1\x00\xe2\x82\n": b"5:\xff\xc3\xb1\x00\xe2\x82\n",
            b"x" * 4095 + b"\r\n" + b"y" * 61438 + b"\r\n": b"4095:xxxxxxxxx\n61438:yyyyyyyyy\n",
        }
        for command in self.commands("lines"):
            for given, expected in cases.items():
                with self.subTest(command=command[0], given=given[:20]):
                    self.assertEqual(self.call(command, given), (0, expected, ""))

    def test_a_line_of_100_mb(self) -> None:
        given = "ñ".encode() + b"a" * 100_000_000 + b"\r\nend"
        expected = "100000001:ñaaaaaaaa\n3:end\n".encode()
        for command in self.commands("lines"):
            self.assertEqual(self.call(command, given, capped=not SANITIZED), (0, expected, ""))

    def test_a_file_loses_only_its_mark(self) -> None:
        contents = b"a\r\n\xff\x00" * 1000
        (self.folder / "data").write_bytes(b"\xef\xbb\xbf" + contents)
        self.assertEqual(self.call(["./jobs", "file", "data"]), (0, contents, ""))
        self.assertEqual(self.call(["./jobs", "file", "/dev/stdin"], contents), (0, contents, ""))
        for unreadable in (".", "absent"):
            self.assertEqual(self.call(["./jobs", "file", unreadable]), (0, b"unreadable", ""))

    def test_a_question_is_shown_before_its_answer_is_awaited(self) -> None:
        for command in (*self.commands("ask"), *self.commands("ask-file")):
            process = self.start(command)
            assert process.stdout
            self.assert_arrives(process.stdout.fileno(), b"name? ")
            self.assertEqual(process.communicate(b"Ana\n", timeout=60), (b"hello Ana\n", b""))

    def test_a_terminal_gets_each_line_at_once(self) -> None:
        ours, theirs = self.open_terminal()
        watcher = self.start(["./jobs", "watch"], stdout=theirs)
        self.assert_arrives(ours, b"ready")
        watcher.kill()
        self.assertEqual(self.start(["./jobs", "file", "missing"], stdout=theirs).wait(60), 0)

    def test_a_closed_pipe_ends_the_program_quietly(self) -> None:
        for command in self.commands("yes"):
            process = self.start(command)
            assert process.stdout and process.stderr
            self.assert_arrives(process.stdout.fileno(), b"y\n")
            process.stdout.close()
            self.assertEqual((process.wait(60), process.stderr.read()), (0, b""))

    def test_commands_that_a_program_starts_still_end_at_a_closed_pipe(self) -> None:
        for command in self.commands("shell", "yes | head -1"):
            self.assertEqual(self.call(command), (0, b"y\n", ""))

    def test_a_stream_that_cannot_be_used_is_explained_in_the_user_s_language(self) -> None:
        for redirection, words in ((">&-", "escribir en la salida estándar: el flujo está cerrado"),
                                   ("<.", "leer la entrada estándar: es una carpeta")):
            for command in self.commands("ask"):
                status, _, stderr = self.call(["sh", "-c", f'"$@" {redirection}', "sh", *command], LC_ALL="es")
                self.assertEqual(status, 70)
                self.assertIn(f"runtime error[E0717]: no se puede {words}", stderr)

    def test_a_full_disk_is_an_error(self) -> None:
        for command in (*self.commands("yes"), *self.commands("ask")):
            with open("/dev/full", "wb") as full:
                process = self.start(command, stdout=full)
            self.assertRegex(process.communicate(timeout=60)[1], rb"\Aruntime error\[E0717\]: .*no space is left")
            self.assertEqual(process.returncode, 70)

    def assert_exhausts(self, outcome: tuple[int, bytes, str], what: str) -> None:
        self.assertEqual(outcome[:2], (70, b"so far\n"), outcome[2])
        self.assertRegex(outcome[2], r"\A\S* ?runtime error\[E0715\]" if what == "stack" else r"error\[E0716\]")
        self.assertLess(len(outcome[2]), 2000)

    def test_endless_growth_under_a_cap_on_address_space(self) -> None:
        for what in ("stack", "objects", "string", "list", "map", "file"):
            built, jit = self.commands("exhaust", what)
            # The sanitizers need terabytes of address space. The collector is the same either way, and slow to fill.
            for command in [built, jit] if what == "string" and not SANITIZED else [built]:
                with self.subTest(command=command[0], what=what):
                    self.assert_exhausts(self.call(command, capped=True), what)

    def test_the_stack_leaves_most_of_a_cap_on_data_to_the_heap(self) -> None:
        self.assertEqual(self.call(["sh", "-c", "ulimit -d 280000; ./jobs fill"]), (0, b"8000000\n", ""))

    def test_endless_growth_under_the_program_s_own_limits(self) -> None:
        for what in ("stack", "objects", "string", "list", "map", "file"):
            for command in self.commands("exhaust", what):
                with self.subTest(command=command[0], what=what):
                    self.assert_exhausts(self.call(command, QZ_STACK="1M", QZ_MAX_HEAP="8M"), what)

    def test_a_limit_that_is_no_size_is_refused(self) -> None:
        for command in self.commands("ask"):
            status, stdout, stderr = self.call(command, QZ_MAX_HEAP="lots")
            self.assertEqual((status, stdout), (2, b""))
            self.assertRegex(stderr, r"\Aqzllvm: error: .*QZ_MAX_HEAP")


if __name__ == "__main__":
    unittest.main()
