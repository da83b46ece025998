"""The warnings that only `check` gives about Quetzal, and `--deny-warnings`."""

import re
import unittest

from harness.command import CommandTest

# A comment gives the code and some words of each warning that its line must draw.
SLIPS = r"""edition 2;
import "shared.quetzal";
import "idle.quetzal"; // W0190 nothing of this import
import lists; // W0190 nothing of this import
import lists as _kept;
private struct Spare {} // W0190 `Spare` is never used
private enum Used { A }
private proc loops(n int) { loops(n); } // W0190 `loops` is never used
private proc _later() {}
private var fixed = 1; // W0191 `fixed` is a `var`
var offered = 1;
proc each[T](x T, unused_parameter int) {
    let once = x; // W0190 `once` is never used
}
proc main() {
    let idle = 1; // W0190 `idle` is never used
    let _quiet = Used.A;
    var sum = 0; // W0190 `sum` is assigned to, but never read
    sum += shared + fixed;
    var xs = [1]; // W0191 `xs` is a `var`
    xs.push(2);
    var (a, b) = (1, 2);
    var (c, _) = (1, 2); // W0191 `c` is a `var`
    (a, _) = (a + b + c, 0);
    for i in 0..2 { each(1, 0); each("a", 0); } // W0190 `i` is never used
    xs.slice(0, 1); // W0192 the result of `slice`
    pop(xs);
    println([(1, -1): 1, (1, 1): 2, (1, -1): 3]); // W0193 the key `(1, -1)`
    let n = 1;
    println("${n} {other} {}"); // W0194 `${n}` stays
    let _filled = "<{a}> {{a}}".replace("{a}", "") + "{{n}}";
}
"""


class Warnings(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("shared.quetzal", "edition 2;\nlet shared = 1;\nproc sloppy() { let unseen = 1; }\n")
        self.write("idle.quetzal", "edition 2;\nlet idle_too = 1;\n")

    def test_each_slip_draws_one(self) -> None:
        self.write("a.quetzal", SLIPS)
        done = self.qzllvm("check", "a.quetzal")
        self.assertEqual(done.returncode, 0, done.stderr)
        found = re.findall(r"^\S+?:(\d+):\d+: warning\[(\w+)\]: (.*)", done.stderr, re.MULTILINE)
        expected = [(str(number), *line.partition("// ")[2].split(" ", 1))
                    for number, line in enumerate(SLIPS.splitlines(), 1) if "// " in line]
        self.assertEqual([warning[:2] for warning in found], [warning[:2] for warning in expected], done.stderr)
        for warning, wanted in zip(found, expected):
            self.assertIn(wanted[2], warning[2])

    def test_a_run_stays_quiet(self) -> None:
        self.write("a.quetzal", SLIPS)
        self.assert_prints(self.qzllvm("run", "a.quetzal"), "[(1, -1): 3, (1, 1): 2]\n${n} {other} {}\n")

    def test_they_wait_until_there_is_no_error(self) -> None:
        self.write("a.quetzal", SLIPS + "proc wrong() { missing(); }\n")
        self.assertNotIn("warning", self.qzllvm("check", "a.quetzal").stderr)


class DenyWarnings(CommandTest):
    def test_warnings_fail_only_when_denied(self) -> None:
        self.write("idle.quetzal", "edition 2; proc main() { let idle = 1; }")
        self.write("clean.quetzal", "edition 2; proc main() {}")
        self.assertEqual(self.qzllvm("check", "idle.quetzal").returncode, 0)
        self.assert_prints(self.qzllvm("check", "--deny-warnings", "clean.quetzal"))
        done = self.qzllvm("check", "--deny-warnings", "idle.quetzal", "clean.quetzal")
        self.assertEqual(done.returncode, 1)
        self.assertIn("idle.quetzal:1:30: error[W0190]", done.stderr)


if __name__ == "__main__":
    unittest.main()
