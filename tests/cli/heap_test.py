"""Heaps at their limits, and what the collector may not cost a loop."""

import re
import unittest

from harness.command import QZLLVM, SANITIZED, CommandTest, Done
from harness.emulation import EMULATOR

SHAPES = """edition 2;
struct Node { value int, next Node? }
var junk [int] = [];
var all [Node] = [];

proc deep(n int) int {
    if n == 0 { return 0; }
    let mine = [n, 1];
    junk = mine;
    junk = [n, n];
    return deep(n - 1) + mine[0] + mine[1] - n;
}

proc chain(n int) int {
    var head Node? = nil;
    for i in 0..n { head = Node(value: 1, next: head); }
    var total = 0;
    while let node = head { total += node.value; head = node.next; }
    return total;
}

proc wide(n int) int {
    for i in 0..n { push(all, Node(value: 1, next: nil)); }
    var total = 0;
    for node in all { total += node.value; }
    return total;
}

proc churn(n int) int {
    for i in 0..n { junk = [i, i, i]; }
    return n;
}

proc resident(unused int) int {
    return parse_int(fields(read_file("/proc/self/statm") ?? "")[1]) ?? -1;
}

proc forget(unused int) int {
    all = [];
    return 0;
}

// The arguments are the names of steps, each with its number.
proc main() {
    let steps = ["deep": deep, "chain": chain, "wide": wide, "churn": churn, "resident": resident, "forget": forget];
    for i in 0..len(args()) / 2 { println(steps[args()[2 * i]](parse_int(args()[2 * i + 1]) ?? 0)); }
}
"""

# Each loop stands between calls that may collect.
LOOPS = """edition 2;
struct Box { n int }
export proc total(n int) int {
    let xs = repeat(n, n);
    var total = 0;
    for i in 0..len(xs) { total += xs[len(xs) - 1 - i]; }
    println(xs);
    return total + xs[n / 2];
}
export proc fill(n int) {
    let boxes = repeat(Box(n: 0), n);
    let box = Box(n: n);
    for i in 0..len(boxes) { boxes[i] = box; }
    box.n = 0; // A struct that never changes would lie in the list itself.
    println(boxes);
}
"""


class Shapes(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("shapes.quetzal", SHAPES)
        self.assert_prints(self.qzllvm("build", "shapes.quetzal"))

    def run_within(self, megabytes: int, steps: str, *command: str) -> Done:
        if EMULATOR:
            self.skipTest("the cap would be on the emulator")
        limited = f'ulimit -v {megabytes << 10} && exec "$@"'
        return self.call("sh", "-c", limited, "sh", *(command or ["./shapes"]), *steps.split())

    def test_deep_long_and_wide_under_a_cap_on_address_space(self) -> None:
        self.assert_prints(self.run_within(2048, "deep 1000000 chain 3000000 wide 3000000"),
                           "1000000\n3000000\n3000000\n")

    @unittest.skipIf(SANITIZED, "the sanitizer needs the address space")
    def test_the_jit_under_the_same_cap(self) -> None:
        self.assert_prints(self.run_within(2048, "deep 1000000", QZLLVM, "run", "shapes.quetzal"), "1000000\n")

    def test_running_out_of_address_space_is_an_error_with_a_place(self) -> None:
        for step in "chain", "wide":
            with self.subTest(step):
                done = self.run_within(96, f"{step} 100000000")
                self.assertEqual((done.returncode, done.stdout), (70, ""))
                self.assertRegex(done.stderr, r"^shapes.quetzal:\d+:\d+: runtime error\[E0716\]: out of memory")

    def test_the_cap_counts_what_is_alive_and_no_garbage(self) -> None:
        cap = {"QZ_MAX_HEAP": "8M"}
        self.assert_prints(self.call("./shapes", *"chain 450000 churn 3000000".split(), env=cap), "450000\n3000000\n")
        done = self.call("./shapes", "chain", "600000", env=cap)
        self.assertEqual((done.returncode, done.stdout), (70, ""))
        self.assertIn("heap", done.stderr)

    def test_memory_goes_back_after_a_peak(self) -> None:
        done = self.call("./shapes", *"wide 4000000 resident 0 forget 0 churn 20000000 resident 0".split())
        _, peak, _, _, after = map(int, done.stdout.split())
        self.assertLess(0, after)
        self.assertLess(after, peak / 3)


class Loops(CommandTest):
    def test_a_loop_with_no_call_is_vectorised_even_if_it_stores_references(self) -> None:
        self.write("loops.quetzal", LOOPS)
        for level in "-O2", "-O3":
            done = self.qzllvm("build", level, "--emit=ll", "loops.quetzal", "-o", "-")
            bodies = re.findall(r"^vector\.body\S*:.*\n((?:.+\n)+)", done.stdout, re.M)
            with self.subTest(level):
                self.assertTrue(any(re.search(r"add <\d+ x i64>", body) for body in bodies), done.stderr)
                self.assertTrue(any(re.search(r"store <\d+ x ptr>", body) for body in bodies))
                self.assertEqual([body for body in bodies if "call " in body], [])


if __name__ == "__main__":
    unittest.main()
