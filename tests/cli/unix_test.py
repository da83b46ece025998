"""Programs behave as Unix tools do: with closed pipes, signals, terminals and streams that do not block."""

import fcntl
import os
import signal
import socket
import subprocess
import time
import unittest
from pathlib import Path

from harness.command import QZLLVM, JobsTest

SOURCE = r"""edition 2;
extern proc puts(text string) c_int;
extern proc printf(format string) c_int;
extern proc write(descriptor c_int, text string, size int) int;
extern proc sleep(seconds c_int) c_int;
extern proc getpid() c_int;
proc spin() { while true { clock(); } }
proc main() int {
    let job = args()[0];
    if job == "eprintln" { while true { eprintln("tick"); } }
    if job == "puts" { while true { puts("tick"); } }
    if job == "write" { while true { write(1, "tick\n", 5); } }
    if job == "slow" { while true { println("tick"); sleep(1); } }
    if job == "return" { println("failed"); return 3; }
    if job == "exit" { println("failed"); exit(4); }
    if job == "mixed" { println("failed"); eprintln("why"); puts("more"); getpid(); println("and more"); return 5; }
    if job == "late" { eprintln("working"); sleep(1); eprintln("failed"); return 6; }
    if job == "warnings" { for i in 0..100 { eprintln(join(repeat("why ", 500), "")); } return 7; }
    if job == "writes" { for i in 0..100 { write(1, "failed\n", 7); } return 8; }
    if job == "spin" { write(2, "!", 1); puts("from C"); print("ours"); spin(); }
    if job == "sleep" { puts("from C"); write(2, "!", 1); sleep(60); println("too late"); }
    if job == "count" { var i = 0; while true { println(i); i += 1; } }
    if job == "count-in-C" { var i = 0; while true { puts(str(i)); i += 1; } }
    if job == "part" { print(12); spin(); }
    if job == "part-in-C" { printf("12"); spin(); }
    if job == "flood" { var i = 0; while i < 50000 { puts(str(i)); i += 1; } }
    if job == "panic" { panic("the end"); }
    if job == "rest" { println(read_line()); print(read_file(args()[1]) ?? "unreadable"); println(read_line()); }
    return 0;
}
"""


def numbers(count: int) -> bytes:
    return "".join(f"{i}\n" for i in range(count)).encode()


class Unix(JobsTest):
    source = SOURCE

    def await_work(self, process: subprocess.Popen[bytes]) -> None:
        """Until it has had the processor for a while longer, or is asleep."""
        def state() -> tuple[str, int]:
            fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
            return fields[0], int(fields[11]) + int(fields[12])
        start = state()[1]
        while state()[0] not in "SZ" and state()[1] < start + 3:
            time.sleep(0.01)

    def test_a_closed_pipe_ends_any_loop_that_writes(self) -> None:
        pipe = self.closed_pipe()
        loops = [command for job in ("eprintln", "puts", "write", "slow") for command in self.commands(job)]
        for process in [self.start(command, stdout=pipe, stderr=pipe) for command in loops]:
            self.assertEqual(process.wait(60), 0, process.args)

    def test_a_reader_of_the_output_learns_that_it_was_cut_short(self) -> None:
        for command in self.commands("eprintln"):
            self.assertEqual(self.start(command, stderr=self.closed_pipe()).wait(60), 141)

    def test_a_closed_pipe_keeps_a_failing_status(self) -> None:
        for job, status in (("return", 3), ("exit", 4), ("mixed", 5), ("panic", 70)):
            for command in self.commands(job):
                self.assertEqual(self.start(command, stdout=self.closed_pipe()).wait(60), status, command)
        prompt = self.start([QZLLVM, "repl"], stdout=self.closed_pipe())
        prompt.communicate(b"unknown\n1 + 1\nexit(9)\n", timeout=60)
        self.assertEqual(prompt.returncode, 1)

    def test_last_words_to_a_closed_pipe_keep_a_failing_status(self) -> None:
        pipe = self.closed_pipe()
        for job, status in (("late", 6), ("warnings", 7), ("writes", 8)):
            for process in [self.start(command, stdout=pipe, stderr=pipe) for command in self.commands(job)]:
                self.assertEqual(process.wait(60), status, process.args)

    def test_a_signal_loses_no_output(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            for job, printed in (("spin", b"from C\nours"), ("sleep", b"from C\n")):
                for command in self.commands(job):
                    process = self.start(command)
                    self.await_bytes(process.stderr)
                    self.await_work(process)
                    process.send_signal(number)
                    self.assertEqual((*process.communicate(timeout=60), process.returncode), (printed, b"!", -number))

    def test_a_signal_during_a_write_neither_drops_nor_repeats(self) -> None:
        for command in (*self.commands("count"), *self.commands("count-in-C")):
            process = self.start(command)
            self.await_bytes(process.stdout)
            self.await_work(process)
            process.terminate()
            printed = process.communicate(timeout=60)[0]
            self.assertTrue(numbers(printed.count(b"\n") + 1).startswith(printed), command)
            self.assertEqual(process.returncode, -signal.SIGTERM)

    def test_a_signal_does_not_repeat_what_C_has_just_written(self) -> None:
        # The write is cut short by the first tick after the signal, with part of the buffer gone.
        source = r"""#include <stdio.h>
            void flood(void) { static char buffer[1 << 20]; setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
                               for (long i = 0;; i++) printf("%ld\n", i); }"""
        subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", "libflood.so"], input=source, text=True,
                       cwd=self.folder, check=True)
        (self.folder / "flood.quetzal").write_text('edition 2; extern "flood" proc flood(); proc main() { flood(); }')
        process = self.start([QZLLVM, "flood.quetzal"], env=os.environ | {"LD_LIBRARY_PATH": str(self.folder)})
        self.await_bytes(process.stdout)
        process.terminate()
        printed = b""
        while process.stdout and (more := process.stdout.read(1 << 16)):
            printed += more
            time.sleep(0.005)
        self.assertTrue(numbers(printed.count(b"\n") + 1).startswith(printed))
        self.assertEqual(process.wait(60), -signal.SIGTERM)

    def test_a_signal_ends_a_program_whose_reader_has_stalled(self) -> None:
        processes = [self.start(["./jobs", job]) for job in ("count", "count-in-C")]
        for process in processes:
            self.await_bytes(process.stdout)
            self.await_work(process)
            process.terminate()
        self.assertEqual([process.wait(60) for process in processes], [-signal.SIGTERM] * 2)

    def test_an_ignored_signal_stays_ignored(self) -> None:
        process = self.start(["./jobs", "spin"], preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.await_bytes(process.stderr)
        process.send_signal(signal.SIGHUP)
        self.await_work(process)
        process.terminate()
        self.assertEqual(process.wait(60), -signal.SIGTERM)

    def test_part_of_a_line_shows_on_a_terminal(self) -> None:
        ours, theirs = self.open_terminal()
        for command in (*self.commands("part"), *self.commands("part-in-C")):
            process = self.start(command, stdout=theirs)
            self.await_bytes(ours)
            self.assertEqual(os.read(ours, 9), b"12")
            process.kill()

    def through_full_stream(self, command: list[str], name: str, ends: tuple[int, int]) -> bytes:
        """What the command writes to a stream that does not block, and that is full when it starts."""
        os.set_blocking(ends[1], False)
        filled = 0
        with self.assertRaises(BlockingIOError):
            while True:
                filled += os.write(ends[1], b"x" * 4096)
        process = self.start(command, **{name: ends[1]})
        time.sleep(0.2)
        self.await_work(process)
        self.assertTrue(fcntl.fcntl(ends[1], fcntl.F_GETFL) & os.O_NONBLOCK, "the flag is not the program's to clear")
        os.close(ends[1])
        with open(ends[0], "rb") as reader:
            return reader.read()[filled:]

    def test_output_that_does_not_block(self) -> None:
        def sockets() -> tuple[int, int]:
            first, second = socket.socketpair()
            return first.detach(), second.detach()
        for connect in (os.pipe, sockets):
            for command in self.commands("flood"):
                self.assertTrue(self.through_full_stream(command, "stdout", connect()) == numbers(50000), command)
            for command in self.commands("panic"):
                self.assertRegex(self.through_full_stream(command, "stderr", connect()), rb"runtime error.*the end\n")

    def test_the_prompt_waits_for_input_that_does_not_block(self) -> None:
        ours, theirs = socket.socketpair()
        for reader, writer in (os.pipe(), (theirs.detach(), ours.detach())):
            os.set_blocking(reader, False)
            process = self.start([QZLLVM, "repl"], stdin=reader)
            os.close(reader)
            os.write(writer, b"1 + 1\n2 +")
            self.await_bytes(process.stdout)
            self.await_work(process)
            os.write(writer, b" 2\n")
            os.close(writer)
            self.assertEqual((*process.communicate(timeout=60), process.returncode), (b"2\n4\n", b"", 0))

    def test_standard_input_as_a_file_gives_the_rest(self) -> None:
        given = numbers(30000)
        (self.folder / "given").write_bytes(given)
        for command in (*self.commands("rest", "/dev/stdin"), ["./jobs", "rest", "/dev/fd/0"]):
            self.assertTrue(self.start(command).communicate(given, timeout=60)[0] == given + b"nil\n")
            with open(self.folder / "given", "rb") as file:
                self.assertTrue(self.start(command, stdin=file).communicate(timeout=60)[0] == given + b"nil\n")
        with open(self.folder / "given", "rb") as file:
            printed = self.start(["./jobs", "rest", "given"], stdin=file).communicate(timeout=60)[0]
        self.assertTrue(printed == b"0\n" + given + b"1\n")


if __name__ == "__main__":
    unittest.main()
