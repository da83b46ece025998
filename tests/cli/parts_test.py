"""A large program, which `run` compiles in parts on several threads, behaves as if it were compiled whole."""

import re
import unittest

from harness.command import SANITIZED, CommandTest, Done, address_space_cap
from harness.emulation import EMULATOR

STAGES = 40
LAST = "largest() / (1 - depth)"

# Each stage is too large to be copied into its caller's part. All use the same globals, closure, text and helper.
STAGE = """
proc stage#(depth int) int {
    let seen [int: string] = [:];
    for i in 0..# + 3 {
        seen[twice(i) % 5] = "é\\(i)";
        push(log, Entry(stage: #, action: chosen));
        count += 1;
    }
    var total = 0;
    for key, text in seen {
        total += key * len(text) + log[len(log) - 1].action(key);
    }
    return total + NEXT;
}
"""

PROGRAM = """edition 2;
struct Entry { stage int, action proc(int) int }
let log [Entry] = [];
var count = 0;
var chosen = proc(n int) int { return n + 1; };
proc twice(n int) int { return 2 * n; }
proc main() {
    let total = stage0(len(args()));
    println("\\(total) \\(count) \\(len(log))");
}
extern proc qsort(items bytes, count int, size int, compare proc(c_ptr, c_ptr) c_int);
proc descending(a c_ptr, b c_ptr) int { return c_bytes(b, 1)[0] - c_bytes(a, 1)[0]; }
proc largest() int {
    let items = bytes("375");
    qsort(items, len(items), 1, descending);
    return items[0] - ord("0");
}
""" + "".join(STAGE.replace("#", str(i)).replace("NEXT", f"stage{i + 1}(depth)" if i + 1 < STAGES else LAST)
              for i in range(STAGES))


def expected_output() -> str:
    total = 7
    for stage in range(STAGES):
        seen = {2 * i % 5: f"é{i}" for i in range(stage + 3)}
        total += sum(key * len(text) + key + 1 for key, text in seen.items())
    count = sum(stage + 3 for stage in range(STAGES))
    return f"{total} {count} {count}\n"


class Parts(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("large.quetzal", PROGRAM)

    def take_entry(self) -> bytes:
        [entry] = self.cache.iterdir()
        contents = entry.read_bytes()
        entry.unlink()
        return contents

    def test_parts_share_globals_and_are_the_same_every_time(self) -> None:
        self.assert_prints(self.qzllvm("large.quetzal"), expected_output())
        self.assert_prints(self.qzllvm("large.quetzal"), expected_output())
        first = self.take_entry()
        self.assertIn(b".copy\0", first)  # Only merging makes such names.
        self.assert_prints(self.qzllvm("large.quetzal"), expected_output())
        self.assertEqual(self.take_entry(), first)

    def test_a_list_of_calls_goes_through_all_the_parts(self) -> None:
        def outcome(done: Done) -> tuple[int, str, str]:
            return done.returncode, done.stdout, done.stderr

        compiled, recalled = self.qzllvm("large.quetzal", "fail"), self.qzllvm("large.quetzal", "fail")
        self.assertEqual(compiled.returncode, 70)
        self.assertEqual(outcome(recalled), outcome(compiled))
        lines = PROGRAM.splitlines()
        calls = re.findall(r"(\w+)\W+(?:at )?large.quetzal:(\d+)", compiled.stderr.split("\n", 1)[1])
        stages = [(name, line) for name, line in calls[1:] if name != "main"]
        self.assertGreater(len(stages), 3, compiled.stderr)
        self.assertLess(int(stages[-1][0].removeprefix("stage")), STAGES // 2)
        for name, line in stages:
            self.assertIn(f"stage{int(name.removeprefix('stage')) + 1}(depth)", lines[int(line) - 1])

    @unittest.skipIf(SANITIZED or EMULATOR, "sanitizers and emulators need all the address space")
    def test_under_a_cap_on_memory_the_parts_take_turns(self) -> None:
        self.assert_prints(self.qzllvm("large.quetzal", preexec_fn=address_space_cap(1 << 30)), expected_output())


if __name__ == "__main__":
    unittest.main()
