"""Functions so large that the compiler cuts them into pieces still mean what they say."""

import unittest

from harness.command import CommandTest, Done

COUNT = 1500


def lines(template: str, count: int = COUNT) -> str:
    return "\n".join(template.replace("#", str(index)) for index in range(count))


class Giants(CommandTest):
    def run_source(self, name: str, source: str, level: str = "-O2") -> Done:
        self.write(name, source)
        return self.qzllvm("run", "--no-cache", level, name, env={"QZ_STACK": "4M"})

    def assert_gives(self, name: str, source: str, *values: object) -> None:
        for level in ("-O0", "-O2"):
            with self.subTest(level):
                self.assert_prints(self.run_source(name, source, level), "".join(f"{value}\n" for value in values))

    def test_break_continue_and_return_leave_a_piece(self) -> None:
        self.assert_gives("loop.quetzal", f"""edition 2;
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
        self.assert_gives("references.quoi", f"""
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
        self.assert_gives("machine.ql", f"""
            let step = fn(state, left) {{
                if left == 0 {{ state }}
                {lines("else if state == # { hop(# + 7, left - 1) }")}
                else {{ step(state - {COUNT}, left) }}
            }};
            let hop = fn(state, left) {{ step(state, left) }};
            println(step(0, 200001));""", 7 * 200001 % COUNT)

    def test_an_error_in_a_piece_ends_the_whole_call(self) -> None:
        self.assert_gives("fails.bmg", f"""
            giant = func(zero) {{
                total = 0
                {lines("total = total + (# - zero) / (# - zero)")}
                total
            }}
            print(giant <- -1)
            print(giant <- 900)""", f"(true, {COUNT})", "(false)")

    def test_computed_literals_keep_their_order(self) -> None:
        self.assert_gives("wide.ql", f"""
            let n = 0;
            let next = fn() {{ n = n + 1; n }};
            let items = [{lines("next(),")}];
            let named = {{{lines('"k#": [next()],')}}};
            println(len(items), items[1000], named["k0"], named["k1234"]);""", COUNT, 1001, [1501], [2735])

    def test_an_enum_of_many_variants_is_compared_and_hashed_by_its_few_shapes(self) -> None:
        for last in ("", "Nested(inner Many, n int), Twin(inner Many, n int),"):  # In place, and then in nodes.
            source = f"""edition 2;
                enum Many {{ {lines("Number#(n int), Pair#(n int, text string),")} {last} }}
                proc main() {{
                    let seen [Many: int] = [:];
                    for i in 0..6 {{
                        seen[.Pair7(i % 2, "a")] = i;
                        seen[.Pair1400(i % 3, str(i % 2))] = i;
                        seen[.Number1400(i % 3)] = i;
                    }}
                    println(len(seen));
                    println(seen[.Pair1400(1, "0")]);
                    println(Many.Pair9(len(seen), "a") == .Pair9(11, "a"));
                    println(Many.Pair9(len(seen), "a") == .Pair8(11, "a"));
                }}"""
            self.assert_gives("many.quetzal", source, 11, 4, "true", "false")
            self.assertLess(self.qzllvm("dump", "--emit=core", "many.quetzal").stdout.count("variant_field"), 30)

    def test_a_list_of_calls_shows_a_giant_once(self) -> None:
        result = self.run_source("trace.quetzal", f"""edition 2;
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
