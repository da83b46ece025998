"""What the prompt keeps from one entry to the next, and what a new definition or a failure does to that."""

import unittest

from harness.command import Done
from harness.prompt import PromptTest


class Definitions(PromptTest):
    def test_entries_that_count_without_being_named(self) -> None:
        self.write("sizes.quetzal", "edition 2;\nproc twice[T](x T) int { return 2 * x.len(); }")
        self.assert_session("quetzal", """
            struct Box { n int }
            proc len(b Box) int { return b.n; }
            let box = Box(n: 4)
            let unrelated = 1
            import "sizes.quetzal"
            twice(box)
            => 8
        """)
        self.assert_session("qalo", """
            let hush = fn() { puts = fn(x) { 7 }; }
            hush()
            puts(1)
            => 7
        """)
        self.assert_session("quetzal", """
            let step = 2
            proc inner() int { return step; }
            proc outer() int { return inner() + 1; }
            let step = 20
            proc inner() int { return step * 2; }
            outer()
            => 41
        """)
        self.assertIn("did you mean `total`", self.enter("quoi", "int total = 1\ntotl\n").stderr)

    def test_quetzal_definitions(self) -> None:
        self.assert_session("quetzal", """
            let x = 5
            proc g() int { return 1; }
            let f = proc() int { return g() + x; }
            let first_g = g
            f()
            => 6
            proc g() int { return 100; }
            let x = x + 1
            [f(), first_g()]
            => [106, 1]
            let x = "text"
            proc g() string { return x + "!"; }
            "\\(f()) \\(g())"
            => 106 text!
            struct P { x int, y float }
            let p = P(x: 1, y: 2.5)
            let table = ["a": p]
            p.x = 4
            struct P { x int, y float }
            table["b"] = P(x: 7, y: 0.5)
            struct P { name string }
            table
            => ["a": P(x: 4, y: 2.5), "b": P(x: 7, y: 0.5)]
            let q P = p
            !! error[E0040]
            var maybe float? = nil
            maybe = 1.5
            maybe
            => 1.5
            proc greater(a int, b int) bool { return a > b; }
            let numbers = [1, 3, 2]
            sort(numbers, greater); numbers
            => [3, 2, 1]
            extern proc cbrt(x float) float
            cbrt(27.0) > 2.9
            => true
            let line = read_line()
            this is data
            line
            => this is data
        """)

    def test_quetzal_globals_of_any_width_are_kept(self) -> None:
        self.environment["QZ_GC_STRESS"] = "1"
        self.assert_session("quetzal", """
            enum Shape { Dot, Label(text string, size int) }
            enum Chain { End, Link(n int, rest Chain) }
            var shape = Shape.Label("a" + str(1), 2)
            var wide = (1, "x" + str(2), 2.5, shape)
            let chains = [(1, "a"): Chain.Link(len(args()), .End)]
            shape = .Dot
            wide
            => (1, "x2", 2.5, Label(text: "a1", size: 2))
            chains[(1, "a")] == .Link(0, .End)
            => true
            wide = (2, str(33), 0.5, shape)
            (wide, chains)
            => ((2, "33", 0.5, Dot), [(1, "a"): Link(n: 0, rest: End)])
        """)

    def test_quetzal_failures(self) -> None:
        self.assert_session("quetzal", """
            let x = "kept"
            let x = 1 / (len(x) - 4)
            !! division by zero
            x
            => kept
            let a = 1; let b = [[1]][a]; proc use() int { return len(b); }
            !! index 1 is out of range
            a
            => 1
            use()
            !! `b` is used before
            let b = [1, 2]
            use()
            => 2
            proc use() int { return "wrong"; }
            !! error[E0040]
            extern proc no_such_function()
            !! no_such_function
            proc deep(n int) int { return deep(n + 1) + 1; }
            deep(0)
            !! stack overflow
            proc early() { return; println(1); }
            !! warning
            use()
            => 2
        """)

    def test_quoi(self) -> None:
        self.assert_session("quoi", """
            int x = 3
            fun scale(int n) -> int { return @mul n x }
            fun both() -> int, string { return scale(2), "a" }
            int x = 10
            both()
            => 20, a
            fun scale(int n) -> int { return @add n x }
            both()
            => 12, a
            string x = @strget "a" 4
            !! index 4
            @add x
                1
            => 11
            list int never = @listnew int (@div 1 0)
            !! division by zero
            never
            !! `never` is not declared
            int a = 1. list int b = @listnew int (@div 1 0).
            !! division by zero
            b
            => []
            fun bump(int n) { @inc n }
            bump(a)
            a
            => 2
            datatype P {
                int x
            }
            P p
            @set p x 3
            datatype P {
                bool y
            }
            p
            => P(x: 3)
            block
                @strdelete "ab" 0.
            end
            !! warning
            if false { print 1 }
            elseif true { print 2 }
            else { print 3 }
            => 2
        """)

    def test_qalo(self) -> None:
        self.assert_session("qalo", """
            let even = fn(n) { if n == 0 { true } else { odd(n - 1) } }
            !! warning[E0030]: `odd`
            even(1)
            !! `odd` is used before
            let odd = fn(n) { if n == 0 { false } else { even(n - 1) } }
            even(1000001)
            => false
            let record = {"a": 1, "b": "s"}
            let get = fn(m) { m["b"] }
            [get(record), get({"b": 2})]
            => ["s", 2]
            let record = 1 / 0
            !! division by zero
            let z = 1 / 0
            !! division by zero
            z
            !! `z` is not declared
            let y = 1; let z = 1 / 0
            !! division by zero
            z
            !! `z` is used before
            let counter = fn() { let n = 0; fn() { n = n + 1; n } }
            let next = counter()
            next(); next()
            => 2
            let wide = fn(a, b, c, d, e, f, g, h, i) { a + i }
            wide(next(), 0, 0, 0, 0, 0, 0, 0, record["a"])
            => 4
            let deep = fn(n) { 1 + deep(n) }
            deep(0)
            !! stack overflow
            len = 3
            let len = len + 1
            len
            => 4
            if false { 1 }
            else { puts("two") }
            => two
        """)

    def test_boomerang(self) -> None:
        self.assert_session("boomerang", """
            count = len
            make = func() { func() { 1 } }
            one = make <- ()
            (count == len, count == puts, one == one, one == make <- ())
            => (true, false, true, false)
            grow = func() { items <- 3 }
            !! warning[E0030]: `items`
            step = func() { n = n + 1; n }
            grow <- ()
            => (false)
            items = (1, 2); n = 4
            (grow <- (), step <- ())
            => ((true, (1, 2, 3)), (true, 5))
            if n == 0 { unset = 1 }
            unset
            !! `unset` is used before
            puts <- "two
            lines"
            => two
            => lines
        """)

    def test_values_survive_collections(self) -> None:
        self.assert_session("quetzal", """
            let kept = [str(12) + "a"]
            var text = kept[0] + "b"
            for i in 0..300000 { let junk = [str(i) + "c"]; if i == 299999 { push(kept, junk[0]); } }
            "\\(kept) \\(text)"
            => ["12a", "299999c"] 12ab
        """)

    def test_many_entries(self) -> None:
        entries = "".join(f"proc f{i + 1}() int {{ return f{i}() + v{i}; }}\nlet v{i + 1} = 2\n" for i in range(60))
        text = f"proc f0() int {{ return 0; }}\nlet v0 = 2\n{entries}f60()\n"
        self.assert_prints(self.enter("quetzal", text, "-O0"), "120\n")


class QuetzalTypes(PromptTest):
    def enter_each(self, *entries: str) -> Done:
        return self.enter("quetzal", "".join(f"{entry}\n" for entry in entries))

    def test_values_of_every_type_last_between_entries(self) -> None:
        done = self.enter_each("enum Tree[T] { Leaf, Node(left Tree[T], item T) }",
                               'var (tree, (n, _)) = (Tree.Node(.Leaf, ("a", 1.5, "b")), (2, 3))',
                               'tree = .Node(tree, ("c", 0.5, "d"))',
                               "if let .Node(.Node(_, item), _) = tree { println(item); }",
                               "match n { 2 => println(\"two\"), _ => {} }",
                               'match n { 1 => "one", _ => str(n) }',
                               "import lists",
                               "[1, 2].map(proc(x) => x * n)")
        self.assert_prints(done, '("a", 1.5, "b")\ntwo\n2\n[2, 4]\n')

    def test_an_instance_calls_the_latest_procedure(self) -> None:
        done = self.enter_each("proc rate() int { return 1; }",
                               "struct Fee { cents int = rate() }",
                               "proc cost[T](xs [T]) int { return len(xs) * rate(); }",
                               "proc two() int { return cost([0, 0]); }",
                               "proc rate() int { return 10; }",
                               '(two(), cost(["a"]), Fee())',
                               "proc cost[T](xs [T]) int { return 0; }",
                               '(two(), cost(["a"]))')
        self.assert_prints(done, "(20, 10, Fee(cents: 10))\n(20, 0)\n")

    def test_an_enum_stays_the_same_type_until_it_changes(self) -> None:
        done = self.enter_each("enum E { A }", "let a = E.A", "enum E { A, }", "a == E.A",
                               "enum E { A, B }", "a == E.A")
        self.assertEqual(done.stdout, "true\n")
        self.assertIn("needs operands of one type", done.stderr)

    def test_a_fallible_call_shows_its_value_or_its_error(self) -> None:
        done = self.enter_each('proc odd(n int) int! { return if n % 2 == 1 { n } else { error("even") }; }',
                               "odd(1)", "odd(2)", "odd(2) ?? 0", "odd(2) catch why { println(upper(why)); }")
        self.assertEqual((done.stdout, done.stderr), ("1\n0\nEVEN\n", "error: even\n"))

    def test_a_refused_instance_leaves_no_trace(self) -> None:
        done = self.enter_each("proc twice[T](x T) T { return x + x; }", "twice(true)", "twice(2)")
        self.assertEqual(done.stdout, "4\n")
        self.assertIn("<entry 2>:1:1: note: it is in `twice[bool]`", done.stderr)


if __name__ == "__main__":
    unittest.main()
