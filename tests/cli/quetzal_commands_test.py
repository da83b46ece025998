"""Enums, tuples, fallible procedures and generics at the prompt, under `--proc`, in the IR, and at their limits."""

import itertools
import unittest

from harness.command import CommandTest, Done


class Prompt(CommandTest):
    def enter(self, *entries: str) -> Done:
        return self.qzllvm("repl", input="".join(f"{entry}\n" for entry in entries))

    def test_values_of_every_type_last_between_entries(self) -> None:
        done = self.enter("enum Tree[T] { Leaf, Node(left Tree[T], item T) }",
                          'var (tree, (n, _)) = (Tree.Node(.Leaf, ("a", 1.5, "b")), (2, 3))',
                          'tree = .Node(tree, ("c", 0.5, "d"))',
                          "if let .Node(.Node(_, item), _) = tree { println(item); }",
                          "match n { 2 => println(\"two\"), _ => {} }",
                          'match n { 1 => "one", _ => str(n) }',
                          "import lists",
                          "[1, 2].map(proc(x) => x * n)")
        self.assert_prints(done, '("a", 1.5, "b")\ntwo\n2\n[2, 4]\n')

    def test_an_instance_calls_the_latest_procedure(self) -> None:
        done = self.enter("proc rate() int { return 1; }",
                          "struct Fee { cents int = rate() }",
                          "proc cost[T](xs [T]) int { return len(xs) * rate(); }",
                          "proc two() int { return cost([0, 0]); }",
                          "proc rate() int { return 10; }",
                          '(two(), cost(["a"]), Fee())',
                          "proc cost[T](xs [T]) int { return 0; }",
                          '(two(), cost(["a"]))')
        self.assert_prints(done, "(20, 10, Fee(cents: 10))\n(20, 0)\n")

    def test_an_enum_stays_the_same_type_until_it_changes(self) -> None:
        done = self.enter("enum E { A }", "let a = E.A", "enum E { A, }", "a == E.A", "enum E { A, B }", "a == E.A")
        self.assertEqual(done.stdout, "true\n")
        self.assertIn("needs operands of one type", done.stderr)

    def test_a_fallible_call_shows_its_value_or_its_error(self) -> None:
        done = self.enter('proc odd(n int) int! { return if n % 2 == 1 { n } else { error("even") }; }',
                          "odd(1)", "odd(2)", "odd(2) ?? 0", "odd(2) catch why { println(upper(why)); }")
        self.assertEqual((done.stdout, done.stderr), ("1\n0\nEVEN\n", "error: even\n"))

    def test_a_refused_instance_leaves_no_trace(self) -> None:
        done = self.enter("proc twice[T](x T) T { return x + x; }", "twice(true)", "twice(2)")
        self.assertEqual(done.stdout, "4\n")
        self.assertIn("<entry 2>:1:1: note: it is in `twice[bool]`", done.stderr)


class OneProcedure(CommandTest):
    def test_a_tuple_is_one_result_and_an_error_is_a_status(self) -> None:
        self.write("a.quetzal", 'edition 2;\nproc split(n int) (int, string)! {\n'
                                '    return if n < 0 { error("negative") } else { (n, str(n)) };\n}\n')
        self.assert_prints(self.qzllvm("run", "--proc", "split", "a.quetzal", "4"), '(4, "4")\n')
        done = self.qzllvm("run", "--proc", "split", "a.quetzal", "-4")
        self.assertEqual((done.returncode, done.stdout, done.stderr), (1, "", "error: negative\n"))

    def test_a_generic_one_is_refused_as_such(self) -> None:
        self.write("a.quetzal", "edition 2;\nproc same_again[T](x T) T { return x; }\n")
        self.assert_refused(self.qzllvm("run", "--proc", "same_again", "a.quetzal", "4"), "`same_again` is generic")


class StandardModules(CommandTest):
    def test_an_error_lists_each_of_the_programs_calls_once(self) -> None:
        self.write("a.quetzal", "edition 2; import strings;\nproc f() { 5.to_base(1); }\nproc main() { f(); }\n")
        lines = self.qzllvm("run", "-O0", "a.quetzal").stderr.splitlines()
        self.assertEqual(lines[1:], ["    in f (a.quetzal:2)", "    called from main (a.quetzal:3)"])


class Code(CommandTest):
    def test_a_match_is_one_switch_even_unoptimised(self) -> None:
        self.write("a.quetzal", """edition 2;
            enum Op { A, B(n int), C, D }
            proc pick(op Op) int { return match op { .A | .C => 1, .B(0) => 2, .B(n) => n, .D => 4 }; }
            proc main() { println(pick(.D)); }
        """)
        self.assertEqual(self.qzllvm("dump", "-O0", "a.quetzal").stdout.count(" switch "), 1)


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
