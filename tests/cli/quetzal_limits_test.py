"""Quetzal's checker gives up, with one error, on matches and generics that would take it too long."""

import itertools
import unittest

from harness.command import CommandTest, Done


class Limits(CommandTest):
    def check(self, text: str) -> Done:
        self.write("a.quetzal", f"edition 2;\n{text}\n")
        return self.qzllvm("check", "a.quetzal")

    def check_match(self, width: int, rows: list[dict[int, str]]) -> Done:
        arms = "".join(f"({', '.join(row.get(i, '_') for i in range(width))}) => {{}}\n" for row in rows)
        return self.check(f"proc f(t ({', '.join(['bool'] * width)})) {{ match t {{\n{arms}}} }}")

    def test_many_independent_arms_need_no_search(self) -> None:
        rows = [{i: "true", i + 1: "true"} for i in range(0, 200, 2)]
        self.assert_prints(self.check_match(200, [*rows, {}]))
        self.assertIn("does not cover `(false, _, false", self.check_match(200, rows).stderr)

    def test_a_hard_puzzle_ends_in_an_error(self) -> None:
        # Complete only because 13 pigeons cannot each have one of 12 holes.
        holes = 12
        rows = [{pigeon * holes + hole: "false" for hole in range(holes)} for pigeon in range(holes + 1)]
        rows += [{one * holes + hole: "true", other * holes + hole: "true"}
                 for hole in range(holes) for one, other in itertools.combinations(range(holes + 1), 2)]
        self.assertIn("too intricate", self.check_match(holes * (holes + 1), rows).stderr)
        self.assert_prints(self.check_match(holes * (holes + 1), [*rows, {}]))

    def test_a_hard_match_is_not_searched_at_length_in_every_instance(self) -> None:
        width = 12
        arms = "".join(f"({', '.join(value if i == column else '_' for i in range(width))}, {last}) => {{}}\n"
                       for last in ("true", "false") for column in range(width) for value in ("true", "false"))
        hard = f"proc f7[T](x T) {{ match ({'true, ' * width}true) {{\n{arms}}} }}\n"
        self.assertEqual(self.check(hard + "proc main() { f7(1); }").returncode, 0)
        procs = "".join(f"proc f{i}[T](x T) {{ f{i + 1}([x]); f{i + 1}((x, x)); }}\n" for i in range(7))
        self.assertEqual(self.check(hard + procs + "proc main() { f0(1); }").stderr.count("too intricate"), 1)

    def test_a_long_match_is_still_checked_for_repeats(self) -> None:
        arms = "".join(f"{i} => {{}}\n" for i in [*range(50_000), 7])
        self.assertEqual(self.check(f"proc f(n int) {{ match n {{\n{arms}_ => {{}} }} }}").stderr.count("W0162"), 1)

    def test_instances_that_multiply_end_in_one_error(self) -> None:
        procs = "".join(f"proc f{i}[T](x T) {{ f{i + 1}([x]); f{i + 1}((x, x)); }}\n" for i in range(60))
        types = "".join(f"struct S{i}[T] {{ a S{i + 1}[[T]], b S{i + 1}[(T, T)] }}\n" for i in range(60))
        for text, words in ((procs + "proc f60[T](x T) {}\nproc main() { f0(1); }", "too many instances"),
                            (procs + "proc f60[T](x T) {}\nproc main() { f46(1); }", "too many instances"),
                            (types + "struct S60[T] {}\nproc f(s S0[int]) {}", "too many instances"),
                            ("struct S[T] { a S[[T]], b S[(T, T)] }\nproc f(s S[int]) {}", "more than 100 deep")):
            with self.subTest(words):
                errors = self.check(text).stderr
                self.assertEqual((errors.count("error["), errors.count(words)), (1, 1), errors)

    def test_instances_may_nest_100_deep(self) -> None:
        for depth, status in ((100, 0), (101, 1)):
            procs = "".join(f"proc f{i}[T](x T) {{ f{i + 1}(x); }}\n" for i in range(1, depth))
            done = self.check(procs + f"proc f{depth}[T](x T) {{}}\nproc main() {{ f1(1); }}")
            self.assertEqual(done.returncode, status)


if __name__ == "__main__":
    unittest.main()
