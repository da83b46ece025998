"""The passes on the core tree that only make static programs faster do take effect, and keep errors as they were."""

import itertools
import unittest

from harness.command import CommandTest

VECTORS = """
    struct Vec { x int, y int }
    struct Body { at Vec, speed Vec, trail [int] }
    proc add(a Vec, b Vec) { a.x += b.x; a.y += b.y; }
    proc shrink(a Vec, by int) { a.x /= by; }
    proc main() {
        let bodies = [Body(at: Vec(x: 0, y: 0), speed: Vec(x: 1, y: 2), trail: [])];
        for body in bodies {
            let before = body.at;
            let pull = Vec(x: 0, y: 0);
            pull.add(before);
            pull.add(before);
            body.speed.add(pull);
            body.at.add(Vec(x: 1, y: 1));
            body.at.shrink(len(args()));
        }
        println(bodies);
    }"""

TREE_WALKER = """
    enum Term { Number(n int), Slot(at int), Sum(a Term, b Term), Product(a Term, b Term), Unless(a Term, b Term),
                All(terms [Term]), Shown(a Term) }
    proc all(terms [Term], slots [int]) int {
        var total = 0;
        for term in terms { total += value(term, slots); }
        return total;
    }
    proc value(term Term, slots [int]) int {
        match term {
            .Number(n) => return n + 12345,
            .Slot(at) => return slots[at],
            .Sum(a, b) => return value(a, slots) + value(b, slots),
            .Product(a, b) => return value(a, slots) * value(b, slots),
            .Unless(a, b) => return if value(a, slots) == 0 { value(b, slots) } else { 0 },
            .All(terms) => return all(terms, slots),
            .Shown(a) => { println("at \\(len(slots)): \\(value(a, slots))"); return 0; }
        }
    }
    proc main() {
        println(value(.Sum(.Number(1), .Product(.Slot(0), .All([.Number(0), .Slot(1)]))), [2, 3]));
        println(value(.All([.Slot(2)]), [2, 3]));
    }"""


class CorePasses(CommandTest):
    def tree(self, source: str) -> str:
        return self.dump("passes.quetzal", "edition 2;\n" + source, "--emit=core")

    def test_a_closure_in_a_local_or_a_field_is_called_directly(self) -> None:
        tree = self.tree("""
            struct Rules { scale proc(int) int }
            proc apply(rules Rules, n int) int { return rules.scale(n); }
            proc main() {
                let k = len(args());
                let shift = proc(n int) int { return n + k; };
                println(apply(Rules(scale: proc(n) => n * k), shift(1)));
            }""")
        self.assertIn("(closure", tree)
        self.assertNotIn("call_value", tree)

    def test_a_struct_that_is_changed_through_a_parameter_lies_in_place(self) -> None:
        self.assertNotIn("set_field", self.tree(VECTORS))
        self.assertIn("set_field", self.qzllvm("dump", "-O0", "--emit=core", "passes.quetzal").stdout)

    def test_an_error_in_an_inlined_change_names_its_own_procedure(self) -> None:
        self.tree(VECTORS)
        self.assertRegex(self.qzllvm("run", "passes.quetzal").stderr, r"(?s)division by zero.*shrink")

    def test_a_change_that_fails_in_a_test_shows_the_line_of_the_test(self) -> None:
        self.write("a.quetzal", f'edition 2; test "t" {{ shrink([Vec(x: 1, y: 2)][0], 0); }}{VECTORS}')
        self.assertIn("a.quetzal:1:23: note: called from here", self.qzllvm("test", "a.quetzal").stdout)

    def test_two_like_calls_in_branches_keep_their_own_lines(self) -> None:
        narrow, wide = "int { return 12 / n; }", "(int, int, int, int) { return (12 / n, n, n + 1, n + 2); }"
        for rest, (operator, line) in itertools.product((narrow, wide), (("==", 5), ("!=", 7))):
            self.write("a.quetzal", f"""edition 2; proc share(n int) {rest}
                test "t" {{
                    let n = len(args());
                    if read_line() {operator} nil {{
                        print(share(n));
                    }} else {{
                        println([share(n)]);
                    }}
                }}""")
            self.assertRegex(self.qzllvm("test", "a.quetzal").stdout, rf"a.quetzal:{line}:\d+: note: called from here")

    def test_a_change_that_is_called_through_a_value_is_listed_with_its_calls(self) -> None:
        self.tree("""
            struct Vec { x int }
            proc deep(n int) int { return if n < 1 { 1 / len(args()) } else { deep(n - 1) * deep(n - 2) }; }
            proc bump(v Vec) { v.x += deep(v.x); }
            proc show(v Vec) { println(v); }
            proc main() { let steps = [bump, show]; for v in [Vec(x: 9)] { steps[len(args())](v); } }""")
        self.assertIn("called from bump (passes.quetzal:5)", self.qzllvm("run", "passes.quetzal").stderr)

    def test_base_cases_are_tried_before_each_recursive_call(self) -> None:
        self.assertEqual(self.tree(TREE_WALKER).count("12345"), 9)
        done = self.qzllvm("run", "passes.quetzal")
        self.assertEqual((done.returncode, done.stdout), (70, "37042\n"))
        self.assertRegex(done.stderr, r"(?s)index 2 is out of range.*value")

    def test_a_bound_that_the_loop_moves_is_no_guess_at_the_room_of_a_list(self) -> None:
        for step, is_guessed in (("", True), ("n = n / 2;", False)):
            tree = self.tree(f"""
                proc main() {{
                    let xs [int] = [];
                    var n = 1000000000 + len(args());
                    var i = 0;
                    while i < n {{ push(xs, n); i += 1; {step} }}
                    println(xs);
                }}""")
            self.assertIn("list_push", tree)
            self.assertEqual(("list_push_one_of" in tree, "list_fill_room" in tree), (is_guessed, is_guessed))

    def test_an_inner_loop_over_a_short_constant_list_is_unrolled(self) -> None:
        self.write("passes.quetzal", """edition 2;
            let steps = [(1201, 3), (-1303, 5), (1409, 7), (-1511, 9), (11, -2), (13, -4), (17, 6), (19, 8)];
            proc main() {
                let side = 5000 + len(args());
                let walls = repeat(repeat(false, side), side);
                let seen = repeat(0, side * side);
                let queue = [(2500, 2500)];
                for (x, y) in queue {
                    for (dx, dy) in steps {
                        let (u, v) = (x + dx, y + dy);
                        if u < 0 || v < 0 || u >= side || v >= side || walls[v][u] { continue; }
                        if seen[v * side + u] > 0 { continue; }
                        seen[v * side + u] = seen[y * side + x] + 1;
                        push(queue, (u, v));
                    }
                }
                println(len(queue));
            }""")
        self.assertRegex(self.qzllvm("dump", "passes.quetzal").stdout, r"add [^\n]*, -1511\n")


if __name__ == "__main__":
    unittest.main()
