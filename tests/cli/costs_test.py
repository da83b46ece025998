"""Tuples, enums, matches, fallible calls and bytes cost what they would in C, as the IR shows."""

import re
import unittest

from harness.command import CommandTest

ALLOCATION = r"@qz[._](allocate|refill)"


class Costs(CommandTest):
    def module(self, source: str, level: str = "-O0") -> str:
        """At -O0 nothing is optimised away, so what is absent was never there."""
        return self.dump("costs.quetzal", "edition 2;\n" + source, level)

    def function(self, module: str, name: str) -> str:
        found = re.search(rf'^define [^\n]*@"?{name}[^\n]*\n.*?^}}', module, re.M | re.S)
        assert found, module
        return found.group()

    def test_a_tuple_is_returned_in_registers_and_lies_in_a_list(self) -> None:
        module = self.module("""
            proc divide(a int, b int) (int, int) { return (a / b, a % b); }
            proc keep(pairs [(int, int)]) { pairs[0] = divide(7, 2); }
            proc main() { keep([(0, 0)]); }""")
        self.assertIn("{ i64, i64 } @divide.fn(i64", module)
        self.assertRegex(self.function(module, "keep"), r"getelementptr inbounds \{ i64, i64 \}")
        self.assertNotRegex(self.function(module, "divide") + self.function(module, "keep"), ALLOCATION)

    def test_a_write_to_a_field_leaves_a_struct_in_place(self) -> None:
        module = self.module("""
            struct Vec { x float, y float }
            struct Body { at Vec, trail [float] }
            proc step(bodies [Body], turns int) {
                for body in bodies {
                    body.at = Vec(x: body.at.y, y: body.at.x + 1.0);
                    if body.at.y > 9.0 { body.at.y = 0.0; }
                }
                if turns > 0 { step(bodies, turns - 1); step(bodies, turns - 2); }
            }
            proc main() {
                let bodies = [Body(at: Vec(x: 0.0, y: 0.0), trail: [])];
                step(bodies, len(args()));
                println(bodies);
            }""", "-O2")
        self.assertNotRegex(self.function(module, "step"), ALLOCATION)

    def test_an_enum_without_fields_is_a_byte_and_so_is_its_optional(self) -> None:
        module = self.module("""
            enum Suit { Clubs, Hearts }
            proc trump(suit Suit) Suit? { return suit; }
            proc main() { println(trump(.Clubs)); }""")
        self.assertIn("i8 @trump.fn(i8 ", module)

    def test_a_small_enum_is_as_wide_as_its_widest_variant_and_a_tag(self) -> None:
        module = self.module("""
            enum Shape { Dot, Circle(radius float), Box(width float, height float) }
            enum Token { Number(n int), Word(text string) }
            proc circle(radius float) Shape? { return .Circle(radius); }
            proc number(n int) Token { return .Number(n); }
            proc main() { println(circle(1.0)); println(number(1)); }""")
        self.assertIn("{ double, double, i8 } @circle.fn(", module)
        self.assertIn("{ ptr, i64, i8 } @number.fn(", module)
        self.assertNotRegex(module, ALLOCATION)

    def test_a_node_is_only_as_large_as_its_variant(self) -> None:
        module = self.module("""
            enum Term { Zero, Minus(of Term), Range(of Term, a int, b int, c int, d int) }
            enum Tree { Leaf, Fork(left Tree, right Tree) }
            proc zero() Term { return .Zero; }
            proc minus(of Term) Term { return .Minus(of); }
            proc range(of Term) Term { return .Range(of, 1, 2, 3, 4); }
            proc leaf() Tree { return .Leaf; }
            proc fork(of Tree) Tree { return .Fork(of, of); }
            proc main() { println(range(minus(zero()))); println(fork(leaf())); }""")
        for name, size in ("minus", 16), ("range", 48), ("fork", 16):
            self.assertRegex(self.function(module, name), rf"{ALLOCATION}[\w.]*\(i64 {size}\b")
        self.assertNotRegex(self.function(module, "zero") + self.function(module, "leaf"), ALLOCATION)

    def test_a_match_on_variants_or_ints_is_one_switch(self) -> None:
        module = self.module("""
            enum Step { Up(by int), Down(by int), Stay }
            proc move(step Step) int { return match step { .Up(n) => n, .Down(n) => -n, .Stay => 0 }; }
            proc name(n int) string { return match n { 1 => "one", 2 | 3 => "few", 12 => "dozen", _ => "many" }; }
            proc pick(step Step) int { return match step { .Stay | .Down(_) => 1, .Up(0) => 2, .Up(n) => n }; }
            proc main() { println(name(move(.Stay))); println(pick(.Stay)); }""")
        for name in "move", "name", "pick":
            self.assertEqual(self.function(module, name).count("switch i64"), 1)
        self.assertNotIn("icmp", self.function(module, "move") + self.function(module, "name"))

    def test_a_fallible_call_is_a_branch(self) -> None:
        module = self.module("""
            proc half(n int) int! { if n % 2 == 1 { return error("odd"); } return n / 2; }
            proc quarter(n int) int! { return half(n)? / 2; }
            proc main() { println(quarter(8) ?? 0); }""")
        self.assertIn("{ ptr, i64, i8 } @half.fn(i64 ", module)
        self.assertEqual(re.findall(r"call [^@]*(@[\w.]+)", self.function(module, "quarter")), ["@half.fn"])
        self.assertNotRegex(module, ALLOCATION)

    def test_comparing_and_hashing_tuples_is_code_for_the_type(self) -> None:
        module = self.module("""
            proc main() {
                let n = len(args());
                let seen = [(n, 1): true];
                println(has(seen, (2, n)) || (n, 2) < (len(seen), 3) || (n, n) == (1, len(seen)));
            }""", "-O2")
        self.assertRegex(module, r"mul [\w ]*i128")
        for call in re.findall(r"call [^@\n]*@([\w.]+)\([^\n]*@\"?\.type", module):
            self.assertIn(call, ("qz_map_new", "qz_print"))

    def test_sorting_tuples_calls_a_comparison_of_their_own(self) -> None:
        module = self.module("proc main() { let xs = [(len(args()), 2), (0, 1)]; sort(xs); println(xs); }", "-O2")
        less = self.function(module, r"qz\.less")
        self.assertIn("icmp slt i64", less)
        self.assertNotIn("call ", less)

    def test_a_loop_over_bytes_is_vectorised(self) -> None:
        module = self.module("""
            proc main() {
                let data = bytes(len(args()) + 1000);
                for i in 0..len(data) { data[i] = data[i] ^ 85; }
                println(data);
            }""", "-O2")
        self.assertRegex(module, r"xor <\d+ x i8>")

    def test_types_that_double_stay_small(self) -> None:
        steps = "".join(f"let t{i + 1} = (t{i}, t{i});\n" for i in range(60))
        enums = "".join(f"enum E{i + 1} {{ A, B(x E{i}, y E{i}) }}\n" for i in range(60))
        self.write("double.quetzal", f"""edition 2;
            enum E0 {{ A, B }}
            {enums}
            proc main() {{
                let t0 = len(args());
                {steps}
                println(t60{".1" * 59});
                println(len(args()) > 0 && t60 < t60);
                println([E60.B(.A, .B(.A, .A)): 1][.B(.A, .B(.A, .A))]);
            }}""")
        for options in ["-O0", "-g"], ["-O2"]:
            self.assert_prints(self.qzllvm("run", *options, "double.quetzal"), "(0, 0)\nfalse\n1\n")

    def test_calls_with_wide_results_share_their_stack_space(self) -> None:
        # Space for each of the 40 calls would make a frame of 1.3 kB, and the 20,000 frames would overflow.
        arms = "".join(f"{i} => walk(n - 1, {i})?.0 * {i}, " for i in range(1, 41))
        self.write("deep.quetzal", f"""edition 2;
            proc walk(n int, way int) (int, int, int, int)! {{
                if n == 0 {{ return if way > 40 {{ error("lost") }} else {{ (1, 2, 3, way) }}; }}
                return (match way {{ {arms} _ => return error("no way") }}, n, way, -n);
            }}
            proc main() ! {{
                let indirect = [walk][args().len()];
                println(indirect(20_000, args().len() + 1)?);
                walk(0, 41) catch why {{ println(why); }};
            }}""")
        for options in ["-O2"], ["-O2", "-g"], ["-O1"]:
            self.assert_prints(self.qzllvm("run", *options, "deep.quetzal", env={"QZ_STACK": "8M"}),
                               "(1, 20000, 1, -20000)\nlost\n")

    def test_a_closure_is_inlined_into_a_procedure_that_is_not_inlined_itself(self) -> None:
        module = self.module("""
            proc map(xs [int], f proc(int) int) [int] {
                let out [int] = [];
                for x in xs { push(out, f(x)); }
                return out;
            }
            proc work(numbers [int]) {
                for round in 0..6000 {
                    let mixed = map(numbers, proc(x int) int { return (x * 7919 + round) % 10007; });
                    println(map(mixed, proc(x int) int { return x * x + round; }));
                }
            }
            proc main() { work([1, 2]); work([len(args())]); }""", "-O2")
        self.assertIn("10007", self.function(module, "work"))
        self.assertNotRegex(module, r"call [^\n]*@closure")

    def test_a_giant_match_is_cut_into_pieces(self) -> None:
        variants = "".join(f"V{i}(n int), " for i in range(1200))
        arms = "".join(f".V{i}(n) => n * {i} + (parse_int(text) ?? return -{i}),\n" for i in range(1200))
        module = self.module(f"""
            enum Many {{ {variants} }}
            proc value(many Many, text string) int {{ return 1 + match many {{ {arms} }}; }}
            proc main() {{
                println((value(.V1199(2), "5"), value(.V0(2), "5"), value(.V700(1), "x")));
                println([Many.V300(1), .V256(2)] == [.V300(1), .V256(2)]);
                println(Many.V1000(3));
            }}""")
        self.assertLess(max(body.count("\n") for body in re.findall(r"^define .*?^}", module, re.M | re.S)), 4000)
        self.assert_prints(self.qzllvm("run", "costs.quetzal"), "(2404, 6, -700)\ntrue\nV1000(n: 3)\n")


if __name__ == "__main__":
    unittest.main()
