"""How the prompt reads what is piped in: where an entry ends, and where the session does."""

import signal
import subprocess
import unittest

from harness.command import QZLLVM
from harness.prompt import PromptTest


class Reading(PromptTest):
    def test_leaving_by_a_word(self) -> None:
        for language in ("quetzal", "quoi", "qalo", "boomerang"):
            for word in ("exit", " quit "):
                self.assert_prints(self.enter(language, f"1\n{word}\n2\n"), "1\n")
        self.assert_prints(self.enter("qalo", "let quit = 5\nquit\n2\n"), "5\n2\n")

    def test_the_rest_of_a_broken_function_does_not_run(self) -> None:
        self.assert_session("quetzal", """
            proc broken() {
                let y = = 3;

                println("not now");
            }
            !! <entry 1>:2:13: error
            unknown
            !! `unknown`
                1 + 1
            => 2
        """)

    def test_the_rest_of_a_broken_block_does_not_run_however_it_is_laid_out(self) -> None:
        blocks = {
            "quetzal": 'if false {\nprintln(1)\nprintln(2);\nprintln("}"); // }\nif true {\nprintln(3);\n}\n'
                       "println(4);\n}\nelse {\nprintln(5);\n}\nprintln(42);\n",
            "quoi": 'if false {\nblock\nint = 1.\nprint "end }". ; end }\nend\nprint 4.\n}\n'
                    "elseif true {\nprint 5.\n}\nprint 42.\n",
            "qalo": 'if false {\nlet a = 1\nlet b = 2;\nprintln("\n}\n");\nprintln(4);\n} else {\nprintln(5);\n}\n'
                    "println(42);\n",
            "boomerang": "if false {\na = 1 2\nb = 2;\n##\n}\n##\nprint(4);\n};\nprint(42);\n",
        }
        for language, text in (*blocks.items(), ("quoi", "block\nint = 1.\nblock\nprint 3.\nend\nprint 4.\nend\n42\n")):
            with self.subTest(text=text):
                done = self.enter(language, text)
                self.assertEqual((done.returncode, done.stdout, done.stderr.count("error[")), (1, "42\n", 1))

    def test_entries_go_on_after_a_broken_one_that_is_never_closed(self) -> None:
        for broken in ("proc f() {\n    let = 1;\n    println(1);\n", "println((1);\n", 'println("{" 1);\n'):
            self.assertEqual(self.enter("quetzal", broken + "println(42);\n").stdout, "42\n")

    def test_long_entries_end_where_short_ones_do(self) -> None:
        for count in (6, 19, 70):
            body = "    if t >= 0 {\n        t += 1;\n    }\n" * count
            lines = "a\n" * count
            self.assert_session("quetzal", f"proc f() int {{\n    var t = 0;\n{body}    return t;\n}}\n"
                                f"proc g(\n) int {{\n    var t = 1;\n{body}    return t; }}\n"
                                f"[f(), g()]\n=> [{count}, {count + 1}]\n"
                                f"/*\n{lines}*/ read_line()\n{{ data\n=> {{ data\n"
                                f"proc broken() {{ var t = 0;\n{body}    let y = (= 3;\n{body}}}\n"
                                f"!! <entry 5>:{3 * count + 2}:14: error\n"
                                f"var t = 0\nif false {{\n{body}}}\nelse {{\n{body}}}\nt\n=> {count}\n"
                                f"proc unfinished() {{\n{body}!! <entry 9>:1:19: error")
            self.assert_session("boomerang", f's = "{lines}"\ns == "{lines}"\n=> true')

    def test_a_long_entry_runs_before_more_input_comes(self) -> None:
        with subprocess.Popen([QZLLVM, "repl"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"len([\n" + b"    1,\n" * 2000 + b"])\n")
            self.assertEqual(process.stdout.readline(), b"2000\n")

    def test_status_is_that_of_the_first_failure(self) -> None:
        for text, status, output in [("", 0, ""), ("1 + 1", 0, "2\n"), ("x\n1 / 0\n3\n", 1, "3\n"),
                                     ("1 / 0\nx\n", 70, ""), ("proc f() {\n", 1, ""), (":lod\n", 2, ""),
                                     (":ll\n", 2, ""), ("x\nexit(7)\n3\n", 7, ""), ("1\r\n:quit\r\n2\r\n", 0, "1\n")]:
            done = self.qzllvm("repl", input=text)
            self.assertEqual((done.returncode, done.stdout), (status, output), text)

    def test_input_that_cannot_be_read(self) -> None:
        with self.write("entries", "").open("wb") as write_only:
            self.assert_refused(self.qzllvm("repl", stdin=write_only), "cannot read standard input")
        with open("/dev/zero", "rb") as endless:
            self.assert_refused(self.qzllvm("repl", stdin=endless), "longer than 64 MiB")

    def test_an_interrupt_while_waiting_for_input_ends_it(self) -> None:
        with subprocess.Popen([QZLLVM, "repl"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"1 + 1\n")
            self.assertEqual(process.stdout.readline(), b"2\n")
            for _ in range(100):
                process.send_signal(signal.SIGINT)
                try:
                    process.wait(0.2)
                    break
                except subprocess.TimeoutExpired:
                    continue
            self.assertIn(process.returncode, (130, -signal.SIGINT))


if __name__ == "__main__":
    unittest.main()
