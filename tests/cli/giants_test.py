"""Functions so large that the compiler cuts them into pieces still mean what they say."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

QZLLVM = os.environ["QZLLVM"]
COUNT = 1500


def lines(template: str, count: int = COUNT) -> str:
    return "\n".join(template.replace("#", str(index)) for index in range(count))


def run(name: str, source: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(source, encoding="utf-8")
        return subprocess.run([QZLLVM, "run", "--no-cache", name], cwd=folder, capture_output=True, text=True,
                              env={**os.environ, "QZ_VERIFY": "1", "QZ_STACK": "4M", "LC_ALL": "C"}, check=False)


class Giants(unittest.TestCase):
    def assert_prints(self, name: str, source: str, *values: object) -> None:
        result = run(name, source)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual(result.stdout.splitlines(), [str(value) for value in values])

    def test_break_continue_and_return_leave_a_piece(self) -> None:
        self.assert_prints("loop.quetzal", f"""edition 2;
            proc walk(stop int) string {{
                var total = 0;
                for i in 0..9 {{
                    {lines("total += 1; if i * 100 == # { continue; }", COUNT // 2)}
                    if i == stop {{ return "returned \\(total)"; }}
                    {lines("total += 1; if # == 700 { break; }", COUNT // 2)}
                }}
                return "ended \\(total)";
            }}
            proc main() {{ println(walk(8)); println(walk(-1)); }}""", "returned 3558", "ended 4259")

    def test_references_alias_across_pieces(self) -> None:
        self.assert_prints("references.quoi", f"""
            fun bump(int a, b) {{ @inc a. b = @add b 1. }}
            fun giant(int outer) -> int {{
                int own.
                {lines("bump(own, own). bump(outer, own).")}
                return own.
            }}
            int n.
            print giant(n).
            print n.""", 3 * COUNT, COUNT)

    def test_a_tail_call_from_a_piece_uses_no_stack(self) -> None:
        self.assert_prints("machine.ql", f"""
            let step = fn(state, left) {{
                if left == 0 {{ state }}
                {lines("else if state == # { hop(# + 7, left - 1) }")}
                else {{ step(state - {COUNT}, left) }}
            }};
            let hop = fn(state, left) {{ step(state, left) }};
            println(step(0, 200001));""", 7 * 200001 % COUNT)

    def test_an_error_in_a_piece_ends_the_whole_call(self) -> None:
        self.assert_prints("fails.bmg", f"""
            giant = func(zero) {{
                total = 0
                {lines("total = total + (# - zero) / (# - zero)")}
                total
            }}
            print(giant <- -1)
            print(giant <- 900)""", f"(true, {COUNT})", "(false)")

    def test_computed_literals_keep_their_order(self) -> None:
        self.assert_prints("wide.ql", f"""
            let n = 0;
            let next = fn() {{ n = n + 1; n }};
            let items = [{lines("next(),")}];
            let named = {{{lines('"k#": [next()],')}}};
            println(len(items), items[1000], named["k0"], named["k1234"]);""", COUNT, 1001, [1501], [2735])

    def test_a_list_of_calls_shows_a_giant_once(self) -> None:
        result = run("trace.quetzal", f"""edition 2;
            proc giant(n int) {{ var total = 0;
                {lines("total += 9 / (n - #);")}
            }}
            proc main() {{ giant(1000); }}""")
        self.assertEqual(result.returncode, 70)
        self.assertRegex(result.stderr, r"^trace.quetzal:1003:")
        self.assertEqual(result.stderr.count("giant"), 1, result.stderr)
        self.assertRegex(result.stderr, rf"main.*trace.quetzal:{COUNT + 4}")


if __name__ == "__main__":
    unittest.main()
