"""`run --perf-map` says where each function lies, whether the program was compiled or came from the cache."""

import subprocess
import unittest
from pathlib import Path

from harness.command import QZLLVM, CommandTest

# It prints its own mappings, so that the addresses can be checked.
PROGRAM = """edition 2;
var actions [proc(int) int] = [];
proc depth(n int) int { if n < 2 { return n; } return depth(n - 1) * depth(n - 2) + 1; }
proc main() {
    push(actions, proc(n int) int { return n + 1; });
    if len(args()) > 9 { push(actions, depth); } // With one possible callee, the closure would be inlined.
    for action in actions { eprintln(action(depth(len(args()) + 3))); }
    print(read_file("/proc/self/maps") ?? "");
}
"""


class PerfMap(CommandTest):
    def run_program(self, *options: str) -> tuple[Path, str]:
        with subprocess.Popen([QZLLVM, "run", *options, "my program.quetzal"], cwd=self.folder, env=self.environment,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8") as process:
            mappings, errors = process.communicate(timeout=120)
        path = Path(f"/tmp/perf-{process.pid}.map")
        self.addCleanup(path.unlink, missing_ok=True)
        self.assertEqual((process.returncode, errors), (0, "3\n"))
        return path, mappings

    def test_functions_are_named_and_lie_apart_in_executable_memory(self) -> None:
        self.write("my program.quetzal", PROGRAM)
        for run in "miss", "hit":
            with self.subTest(run):
                path, mappings = self.run_program("--perf-map")
                code = [[int(bound, 16) for bound in line.split()[0].split("-")]
                        for line in mappings.splitlines() if line.split()[1] == "r-xp" and len(line.split()) == 5]
                rows = sorted((int(start, 16), int(start, 16) + int(size, 16), name)
                              for start, size, name in map(str.split, path.read_text().splitlines()))
                self.assertLessEqual({"depth.fn", "closure.my_program.quetzal.5.19"}, {name for _, _, name in rows})
                for start, end, name in rows:
                    self.assertTrue(any(low <= start < end <= high for low, high in code), name)
                for (_, end, name), (start, _, _) in zip(rows, rows[1:]):
                    self.assertLessEqual(end, start, name)

    def test_nothing_is_written_unless_it_is_asked_for(self) -> None:
        self.write("my program.quetzal", PROGRAM)
        self.assertFalse(self.run_program()[0].exists())


if __name__ == "__main__":
    unittest.main()
