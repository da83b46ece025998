"""The modules `files` and `process` in surroundings that a language test cannot set up."""

import fcntl
import os
import resource
import signal
import subprocess
import unittest

from harness.command import QZLLVM, SANITIZED, CommandTest


class World(CommandTest):
    def program(self, body: str) -> str:
        self.write("a.quetzal", f"edition 2; import files; import process; proc main() ! {{ {body} }}")
        return "a.quetzal"

    def test_a_failed_replacement_leaves_the_old_file_and_no_other(self) -> None:
        old = self.write("kept", "old")
        program = self.program('files.replace_bytes("kept", bytes(5000))?;')
        done = self.qzllvm("run", "--no-cache", program,
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual((done.returncode, done.stderr),
                         (1, "error: cannot write `kept`: the file would be too large\n"))
        self.assertEqual((old.read_text(), self.files()), ("old", ["a.quetzal", "kept"]))

    def test_a_new_file_obeys_the_umask(self) -> None:
        self.assert_prints(self.qzllvm(self.program('files.replace_text("new", "")?;'), umask=0o027))
        self.assertEqual((self.folder / "new").stat().st_mode & 0o777, 0o640)

    def test_a_stream_that_is_left_open_is_written_however_the_program_ends(self) -> None:
        for ending, status in ("", 0), ("exit(3);", 3), ('panic("no");', 70):
            done = self.qzllvm(self.program(f'files.create("log")?.write("{status}")?; {ending}'))
            self.assertEqual((done.returncode, (self.folder / "log").read_text()), (status, str(status)))

    def test_a_file_does_not_take_the_place_of_a_closed_standard_stream(self) -> None:
        program = self.program('let log = files.create("log")?; eprintln("stray");'
                               'log.write(process.run_with_input(["cat"], "mine")?.stdout)?; log.close()?;')
        self.assert_prints(self.qzllvm("build", program))
        self.assert_prints(self.call("sh", "-c", "./a <&- 2>&-"))
        self.assertEqual((self.folder / "log").read_text(), "mine")

    def test_named_pipes_are_waited_for_at_both_ends(self) -> None:
        os.mkfifo(self.folder / "in")
        os.mkfifo(self.folder / "out")
        program = self.program('files.write_bytes("out", files.read_bytes("in")?)?;')
        with subprocess.Popen([QZLLVM, program], cwd=self.folder, env=self.environment) as child:
            data = bytes(range(256)) * 4096
            (self.folder / "in").write_bytes(data)
            self.assertEqual((self.folder / "out").read_bytes(), data)
            self.assertEqual(child.wait(60), 0)

    def test_a_question_is_seen_before_its_answer_is_awaited(self) -> None:
        program = self.program('println("name?"); println(files.stdin().read_line()?);')
        with subprocess.Popen([QZLLVM, program], cwd=self.folder, env=self.environment, text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              preexec_fn=lambda: fcntl.fcntl(0, fcntl.F_SETFL, os.O_NONBLOCK)) as child:
            assert child.stdout
            self.assertEqual(child.stdout.readline(), "name?\n")
            self.assertEqual(child.communicate("Ana\n", 60)[0], "Ana\n")

    @unittest.skipIf(SANITIZED, "the search for leaks waits for a child of its own")
    def test_a_status_survives_an_ignored_sigchld(self) -> None:
        program = self.program('println(process.run(["sh", "-c", "echo a; exit 7"])?.status);'
                               'process.run(["./absent"]) catch why { println(why); };')
        done = self.qzllvm(program, preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assert_prints(done, "7\ncannot run `./absent`: no such file or folder\n")

    def test_endless_output_of_a_child_is_an_error(self) -> None:
        done = self.qzllvm(self.program('process.run(["yes"])?;'), env={"QZ_MAX_HEAP": "16M"})
        self.assertEqual((done.returncode, done.stderr),
                         (1, "error: cannot run `yes`: its output is too large to hold\n"))

    def test_an_executable_carries_only_what_it_uses(self) -> None:
        for body, is_carried in ('println("hello");', False), ('process.run(["true"])?;', True):
            self.assert_prints(self.qzllvm("build", self.program(body)))
            contents = (self.folder / "a").read_bytes()
            self.assertEqual((b"posix_spawnp" in contents, b"cannot list" in contents), (is_carried, is_carried))


if __name__ == "__main__":
    unittest.main()
