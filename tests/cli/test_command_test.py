"""`qzllvm test`: finding tests, keeping them apart, and reporting on them."""

import json
import re
import signal
import unittest

from harness.command import CommandTest, Done

PASSING = """edition 2;
var count = 0;
let seen [int] = [];
proc bump() { count += 1; seen.push(count); }
test "first" { bump(); println("quiet"); assert(seen == [1]); }
test "second" { bump(); assert(seen == [1]); assert(read_line() == nil); assert(args().len() == 0); }
"""

FAILING = """edition 2;
extern proc abort();
extern proc _exit(status c_int);
proc deep(n int) int { return deep(n + 1) + deep(n); }
proc is_four(n int) { assert(n == 4); }
test "añade" { println("out"); eprintln("err"); is_four(3); }
test "returns" { return error("no luck"); }
test "exits" { exit(0); }
test "exits in C" { _exit(0); }
test "overflows" { println(deep(0)); }
test "crashes" { println("last words"); abort(); }
test "survives" { println("quiet"); }
"""


def count_of(done: Done) -> str:
    return re.sub(r" \(\d+\.\d\d s\)$", "", done.stdout.splitlines()[-1])


class TestCommand(CommandTest):
    def test_each_test_has_new_globals_and_no_input_and_is_quiet(self) -> None:
        self.write("a.quetzal", PASSING)
        for level in "-O0", "-O2":
            done = self.qzllvm("test", level, "a.quetzal", input="typed\n")
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            self.assertRegex(done.stdout, r"\A2 passed, 0 failed \(\d+\.\d\d s\)\n\Z")

    def test_each_kind_of_failure_ends_its_test_alone(self) -> None:
        self.write("a.quetzal", FAILING)
        done = self.qzllvm("test", env={"QZ_STACK": "8M"},
                           preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assertEqual((done.returncode, done.stderr, count_of(done)), (1, "", "1 passed, 6 failed"))
        failures = [line for line in done.stdout.splitlines() if " failed: " in line]
        self.assertRegex(failures.pop(4), r'^a.quetzal:4:\d+: error\[E07\d\d\]: test "overflows" failed: .*stack')
        self.assertEqual(failures, [
            'a.quetzal:5:23: error[E0713]: test "añade" failed: '
            "assertion failed: the left side is 3 and the right side is 4",
            'a.quetzal:7:6: error: test "returns" failed: no luck',
            'a.quetzal:8:6: error: test "exits" failed: it called `exit`, with status 0',
            'a.quetzal:9:6: error: test "exits in C" failed: it called `exit`, with status 0',
            'a.quetzal:11:6: error: test "crashes" failed: it was ended by the signal SIGABRT'])
        self.assertIn("a.quetzal:6:49: note: called from here", done.stdout)
        self.assertIn("its output:\n    out\n    err\n", done.stdout)
        self.assertIn("its output:\n    last words\n", done.stdout)
        self.assertNotIn("quiet", done.stdout)

    def test_a_global_that_fails_fails_each_test(self) -> None:
        self.write("a.quetzal", 'edition 2;\nlet xs = [1];\nlet x = xs[1];\ntest "a" {}\ntest "b" {}\n')
        done = self.qzllvm("test")
        self.assertEqual((done.returncode, count_of(done)), (1, "0 passed, 2 failed"))

    def test_a_time_limit_and_the_end_of_endless_output(self) -> None:
        self.write("a.quetzal", 'edition 2; test "hangs" { println("stuck"); while true {} }\n'
                                'test "talks" { for i in 0..500000 { println(i); } assert(false); }')
        done = self.qzllvm("test", "--timeout=0.5", "--filter=hangs")
        self.assertIn("it was still running after 0.5 s", done.stdout)
        self.assertIn("its output:\n    stuck\n", done.stdout)
        done = self.qzllvm("test", "--timeout=0", "--filter=talks")
        self.assertIn("the end of its output:\n", done.stdout)
        self.assertIn("\n    499999\n", done.stdout)
        self.assertNotIn("\n    1000\n", done.stdout)
        self.assert_refused(self.qzllvm("test", "--timeout", "soon"), "`soon`", "number of seconds")

    def test_folders_are_searched_and_imports_are_not_tested(self) -> None:
        self.write("src/b.quetzal", 'edition 2; import "../.hidden/c.quetzal"; test "b" { assert(one == 1); }')
        self.write("src/a/a.quetzal", PASSING)
        self.write(".hidden/c.quetzal", 'edition 2; let one = 1; test "c" { assert(false); }')
        self.write("src/draft.quetzal", "no program")
        self.write("src/other.ql", 'test "x"')
        (self.folder / "src/circle").symlink_to(".")
        for words in ["-v"], ["--verbose", "src/"]:
            done = self.qzllvm("test", *words)
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            self.assertEqual(re.findall(r'^(\S+):\d+:\d+: test "(\w+)" passed', done.stdout, re.MULTILINE),
                             [("src/a/a.quetzal", "first"), ("src/a/a.quetzal", "second"), ("src/b.quetzal", "b")])
            self.assertIn("    quiet\n", done.stdout)

    def test_a_file_that_several_operands_lead_to_counts_once(self) -> None:
        self.write("t/a.quetzal", PASSING)
        self.write("t/draft.quetzal", "no program")
        for words in ["t", "t/a.quetzal"], ["t/a.quetzal", "./t/../t/a.quetzal"], [".", "t"]:
            done = self.qzllvm("test", *words)
            self.assertEqual((done.returncode, count_of(done)), (0, "2 passed, 0 failed"))
        self.assertEqual(count_of(self.qzllvm("test", "t", "t/draft.quetzal")),
                         "2 passed, 0 failed, 1 of the files could not be run")

    def test_a_filter_and_finding_nothing(self) -> None:
        self.write("other.ql", "println(1);")
        for words in ["."], ["other.ql"]:
            done = self.qzllvm("test", *words)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn("no test was found", done.stderr)
        self.write("a.quetzal", FAILING)
        done = self.qzllvm("test", "--filter", "viv")
        self.assertEqual((done.returncode, count_of(done)), (0, "1 passed, 0 failed, 6 filtered out"))
        done = self.qzllvm("test", "--filter", "zzz")
        self.assertEqual((done.returncode, done.stderr), (1, "qzllvm: error: no test has `zzz` in its name\n"))

    def test_a_broken_file_does_not_stop_the_others(self) -> None:
        self.write("a.quetzal", 'edition 2; test "a" { nothing(); }')
        self.write("b.quetzal", PASSING)
        for words, status, said in (["."], 1, "a.quetzal:1:23"), (["no.quetzal", "b.quetzal"], 2, "no such file"):
            done = self.qzllvm("test", *words)
            self.assertEqual((done.returncode, count_of(done)),
                             (status, "2 passed, 0 failed, 1 of the files could not be run"))
            self.assertIn(said, done.stderr)

    def test_a_file_is_compiled_once(self) -> None:
        self.write("a.quetzal", PASSING)
        self.assertEqual(self.qzllvm("test", "--time").stderr.count("emitting code"), 1)

    def test_json_and_spanish(self) -> None:
        self.write("a.quetzal", FAILING)
        done = self.qzllvm("test", "--filter=añade", "--error-format=json", "--locale=es")
        failure, count = map(json.loads, done.stdout.splitlines())
        self.assertEqual((failure["code"], failure["line"], failure["notes"][-1]["message"]),
                         ("E0713", 5, "out\nerr\n"))
        self.assertIn('la prueba "añade" ha fallado: la aserción ha fallado', failure["message"])
        self.assertEqual(count, {"severity": "count", "passed": 0, "failed": 1, "filtered_out": 6, "broken_files": 0})


if __name__ == "__main__":
    unittest.main()
