"""The prompt, through a terminal: editing, history, pasting and Ctrl-C."""

import fcntl
import os
import pty
import select
import subprocess
import termios
import time
import unittest
from pathlib import Path

from harness.command import QZLLVM, CommandTest

CTRL_A, CTRL_C, CTRL_D, UP, LEFT, BACKSPACE = "\x01", "\x03", "\x04", "\x1b[A", "\x1b[D", "\x7f"
PATIENCE = 60


class Terminal:
    def __init__(self, language: str, environment: dict[str, str]) -> None:
        self.prompt = f"{language}> "
        self.unread = b""
        self.screen, device = pty.openpty()
        termios.tcsetwinsize(device, (24, 200))
        self.process = subprocess.Popen(
            [QZLLVM, "repl", "-x", language], stdin=device, stdout=device, stderr=device, env=environment,
            start_new_session=True, preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(device)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.screen)

    def read_to(self, text: str) -> str:
        """What is shown before `text`."""
        while text.encode() not in self.unread:
            if not select.select([self.screen], [], [], PATIENCE)[0]:
                raise AssertionError(f"{text!r} is not in {self.unread!r}")
            self.unread += os.read(self.screen, 4096).replace(b"\r", b"")
        before, _, self.unread = self.unread.partition(text.encode())
        return before.decode()

    def type(self, keys: str) -> None:
        os.write(self.screen, keys.encode())

    def type_when_asleep(self, keys: str) -> None:
        """A key with a meaning to the terminal must not come before the process is reading."""
        while Path(f"/proc/{self.process.pid}/stat").read_text(encoding="utf-8").rpartition(")")[2].split()[0] != "S":
            time.sleep(0.01)
        self.type(keys)

    def answer(self, keys: str) -> str:
        """What follows the line, up to the next prompt."""
        self.type(keys + "\r")
        self.read_to("\n")
        return self.read_to(self.prompt)


class TerminalPrompt(CommandTest):
    def start(self, language: str = "quetzal") -> Terminal:
        environment = self.environment | {"TERM": "xterm", "NO_COLOR": "1", "HOME": str(self.folder),
                                          "XDG_STATE_HOME": str(self.folder / "state")}
        terminal = Terminal(language, environment)
        self.addCleanup(terminal.close)
        self.assertIn(":help", terminal.read_to(terminal.prompt))
        return terminal

    def test_editing_and_history(self) -> None:
        terminal = self.start()
        self.assertEqual(terminal.answer(f"2 + 3{CTRL_A}1"), "15\n")
        self.assertEqual(terminal.answer(f'"añó€"{LEFT}{BACKSPACE}'), "añó\n")
        self.assertEqual(terminal.answer(UP + UP), "15\n")
        self.assertEqual(terminal.answer('print("no line end")'), "no line end\n")
        self.assertIn("division by zero", terminal.answer("1 / 0"))
        self.assertEqual(terminal.answer('len("año \\t")'), "5\n")
        terminal.type_when_asleep(CTRL_D)
        self.assertEqual(terminal.process.wait(PATIENCE), 0)
        self.assertEqual(self.files(), ["state", "state/qzllvm", "state/qzllvm/quetzal.history"])

        terminal = self.start()
        self.assertEqual(terminal.answer(UP), "5\n")
        terminal.type(":quit\r")
        self.assertEqual(terminal.process.wait(PATIENCE), 0)

    def test_tab(self) -> None:
        terminal = self.start()
        terminal.answer("struct Point { across int, along int } let point = Point(across: 1, along: 2)")
        self.assertEqual(terminal.answer("poi\t.ac\t + 1"), "2\n")
        self.assertEqual(terminal.answer(":ty\t poi\t"), "Point\n")
        terminal.type("point.a\t")
        terminal.read_to("across  along\n")
        self.assertEqual(terminal.answer("l\t"), "2\n")
        self.assertEqual(terminal.answer("\tlet\tpoi\t=\t5; poi"), "5\n")

    def test_history_of_whole_entries(self) -> None:
        self.write("state/qzllvm/qalo.history", "_HiStOrY_V2_\n40\\040+\\0402\n")
        terminal = self.start("qalo")
        self.assertEqual(terminal.answer(UP), "42\n")
        terminal.type("[1,\r2,\r3]\r")
        terminal.read_to("[1, 2, 3]\n")
        terminal = self.start("qalo")
        terminal.type(f"{UP}{LEFT}0\r")
        terminal.read_to("[1, 2, 30]\n" + terminal.prompt)
        terminal.type(f"{UP * 3}\r")
        terminal.read_to("42\n")

    def test_lines_that_continue(self) -> None:
        terminal = self.start()
        self.assertEqual(terminal.answer("if true { println(1); }"), "1\n")
        for line in ["if false {", "println(1); }"]:
            terminal.type(line + "\r")
            terminal.read_to("...> ")
        self.assertEqual(terminal.answer("else { println(2); }"), "2\n")
        for line in ["if true {", "println(3); }"]:
            terminal.type(line + "\r")
            terminal.read_to("...> ")
        self.assertEqual(terminal.answer(""), "3\n")

        terminal.type("proc dropped() {\r")
        terminal.read_to("...> ")
        terminal.type_when_asleep(CTRL_C)
        terminal.read_to(terminal.prompt)
        terminal.type("half a li")
        terminal.read_to("half a li")
        terminal.type_when_asleep(CTRL_C)
        terminal.read_to(terminal.prompt)
        self.assertEqual(terminal.answer("4"), "4\n")

    def test_the_rest_of_a_broken_block_is_left_out(self) -> None:
        terminal = self.start()
        for last in ("}\r", CTRL_C):
            for line in ["if false {", "println(1)", "println(2);", "println(6 * 7);"]:
                terminal.type(line + "\r")
                shown = terminal.read_to("...> ")
                self.assertEqual("will not run" in shown, line == "println(2);")
                self.assertNotIn("42", shown)
            terminal.type_when_asleep(last)
            self.assertNotIn("42", terminal.read_to(terminal.prompt))
            self.assertEqual(terminal.answer("4"), "4\n")

    def test_part_of_a_line_shows_while_its_entry_runs(self) -> None:
        terminal = self.start()
        terminal.type("print(6 * 7); while true { }\r")
        terminal.read_to("42")
        terminal.type(CTRL_C)
        self.assertIn("interrupted", terminal.read_to(terminal.prompt))

    def test_pasting(self) -> None:
        terminal = self.start()
        terminal.type('proc twice(n int) int {\r\tlet\tm = n;\r\treturn m * 2;\r}\r\rvar x = twice(20)\r'
                      'if x == 0 { x = 1; }\relse { x += 2; }\r"got " + str(x)\r')
        self.assertNotIn("error", terminal.read_to("got 42\n"))

    def test_pasting_a_long_entry_with_a_mistake(self) -> None:
        terminal = self.start()
        body = "\tn += 1;\r" * 40
        terminal.type(f'var n = 0\rproc bad() {{\r{body}\t= 1;\r{body}}}\rproc good() {{\r{body}}}\r'
                      'good(); "got " + str(n)\r')
        self.assertEqual(terminal.read_to("got 40\n").count("error"), 1)

    def test_a_program_reads_the_terminal(self) -> None:
        terminal = self.start()
        for keys, shown in [(CTRL_D, "nil\n"), (CTRL_C, "interrupted"), ("Ana\r", "Ana\nAna\n")]:
            terminal.type('print("na" + "me?"); read_line()\r')
            terminal.read_to("name?")
            terminal.type_when_asleep(keys)
            self.assertIn(shown, terminal.read_to(terminal.prompt))

    def test_ctrl_c_stops_a_program_and_keeps_the_state(self) -> None:
        sessions = {
            "quetzal": ["let kept = 7", "proc f(n int) int { if n < 2 { return n; } return f(n - 1) + f(n - 2); }",
                        "println(100 + 11); f(99)", "println(100 + 11); while true { }"],
            "quoi": ["int kept = 7", "fun f() { loop true { } }", "print @add 100 11. f()"],
            "qalo": ["let kept = 7", "let f = fn(g) { g(g) }", "println(100 + 11); f(f)"],
            "boomerang": ["kept = 7", "f = func(n) { if n == 0 { return 0 } f <- (n - 1); f <- (n - 1) }",
                          "print(100 + 11); f <- 99"],
        }
        for language, (variable, function, *endless) in sessions.items():
            with self.subTest(language):
                terminal = self.start(language)
                self.assertEqual(terminal.answer(variable) + terminal.answer(function), "")
                for entry in endless:
                    terminal.type(entry + "\r")
                    terminal.read_to("111\n")
                    terminal.type(CTRL_C)
                    self.assertIn("interrupted", terminal.read_to(terminal.prompt))
                    self.assertEqual(terminal.answer("kept"), "7\n")


if __name__ == "__main__":
    unittest.main()
