"""What the compiler finds out about values, as `dump` shows it."""

import re
import unittest

from harness.command import CommandTest

FIBONACCI = """let fib = fn(n) { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } };
println(fib(30));
"""

HIGHER_ORDER = """let map = fn(xs, f) {
  let step = fn(left, out) { if len(left) == 0 { out } else { step(rest(left), append(out, f(left[0]))) } };
  step(xs, [])
};
let offset = fn(by) { fn(x) { x + by } };
println(map(map([1, 2], offset(1)), fn(x) { {"n": x} })[0]["n"] * 2, map(["a"], offset("b")));
"""

SUM = """sum = func(xs, i, total) {
  if i == len <- xs { return total; }
  later = sum <- (xs, i + 1, total + xs @ i);
  unwrap <- (later, 0);
};
print(unwrap <- (sum <- ((0.5, 1.5), 0, 0), 0));
"""

STATIC_CLOSURE = """edition 2;
proc each(count int, act proc(int)) { for i in 0..count { act(i); } }
proc main() { let step = len(args()); each(step + 100, proc(i int) { println(i * step); }); }
"""


class Inference(CommandTest):
    def core(self, name: str, source: str, *options: str) -> str:
        return self.dump(name, source, "--emit=core", *options)

    def test_fibonacci_is_direct_calls_on_plain_ints(self) -> None:
        found = re.search(r"^define [^\n]*i32 @fib[\w.]*\(i32 .*?^}", self.dump("fib.ql", FIBONACCI), re.M | re.S)
        assert found
        self.assertRegex(found.group(), r"call [^\n]*i32 @fib[\w.]*\(i32 ")
        self.assertNotRegex(found.group(), r"call [^@\n]*%")

    def test_higher_order_code_needs_no_tests_of_tags(self) -> None:
        self.assertNotRegex(self.core("map.ql", HIGHER_ORDER), r"\(call_closure|\(is:")

    def test_a_static_closure_that_is_handed_to_a_loop_is_not_called_through_a_pointer(self) -> None:
        self.assertRegex(self.dump("each.quetzal", STATIC_CLOSURE, "-O0"), r"call void %")
        optimised = self.dump("each.quetzal", STATIC_CLOSURE)
        self.assertIn("@qz_print_int(", optimised)
        self.assertNotRegex(optimised, r"call void %")

    def test_level_0_infers_nothing(self) -> None:
        self.assertIn("(call_closure", self.core("fib.ql", FIBONACCI, "-O0"))

    def test_closures_carry_no_invariant_group(self) -> None:
        """Given one, LLVM 22 reuses a load from another function, and crashes."""
        plain = self.dump("map.ql", HIGHER_ORDER, "-O0")
        self.assertRegex(plain, r"call tailcc [^@\n]*%")
        self.assertNotIn("invariant.group", plain)

    def test_recursion_through_unwrap_is_a_loop_on_an_int(self) -> None:
        function = self.core("sum.bmg", SUM).split("function sum")[1]
        self.assertRegex(function, r"\(xs\.\d+:array, i\.\d+:int, total\.\d+:float\)")
        self.assertIn("(loop", function)
        self.assertNotIn("(call", function)


if __name__ == "__main__":
    unittest.main()
