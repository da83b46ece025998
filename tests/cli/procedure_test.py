"""`run --proc`: one procedure, with arguments from the command line."""

import unittest

from harness.command import CommandTest, Done


class Procedures(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("square.quetzal", "proc square(n int) int { let s int = mult(n, n); return s; }")
        self.write("kinds.quetzal", """edition 2;
            let unit = "cm";
            proc all(f float, b bool, s string, o int?) [string] { return ["\\(f)\\(unit)", str(!b), s, str(o)]; }
            proc greet() { println("hi"); }
            proc total(xs [int]) int { return 0; }
            proc divide(a int, b int) int { return a / b; }
            proc main() { println("main"); }""")

    def proc(self, name: str, *words: str) -> Done:
        return self.qzllvm("run", "--proc", name, *words)

    def test_typed_arguments_and_results(self) -> None:
        self.assert_prints(self.proc("square", "square.quetzal", "-5"), "25\n")
        self.assert_prints(self.proc("square", "square.quetzal", "6"), "36\n")
        self.assert_prints(self.proc("greet", "kinds.quetzal"), "hi\n")
        self.assert_prints(self.proc("all", "kinds.quetzal", "2.5", "true", "a b", "nil"),
                           '["2.5cm", "false", "a b", "nil"]\n')
        self.assert_prints(self.proc("all", "kinds.quetzal", "1e3", "false", "", "7"),
                           '["1000cm", "true", "", "7"]\n')
        self.assertEqual(self.proc("divide", "kinds.quetzal", "1", "0").returncode, 70)

    def test_a_quoi_function_with_two_results(self) -> None:
        self.write("pair.quoi", """int step = 10.
            fun pair(int n, string s) -> int, string { n = @add n step. return n, s. }
            print "top level".""")
        self.assert_prints(self.proc("pair", "pair.quoi", "1", "x"), "11\nx\n")

    def test_wrong_names_counts_and_values(self) -> None:
        self.assert_refused(self.proc("sqaure", "square.quetzal", "5"), "did you mean `square`")
        self.assert_refused(self.proc("square", "square.quetzal"), "square(n int)")
        for word in ("five", "", " 5", "5.0", "0x5", "9223372036854775808"):
            self.assert_refused(self.proc("square", "square.quetzal", word), "`int`", "`n`")
        self.assert_refused(self.proc("all", "kinds.quetzal", "1e999", "true", "", "1"), "`float`")
        self.assert_refused(self.proc("all", "kinds.quetzal", "1", "yes", "", "1"), "`bool`")
        self.assert_refused(self.proc("total", "kinds.quetzal", "1"), "`[int]`")
        self.write("user.quetzal", 'edition 2; import "square.quetzal";')
        self.assert_refused(self.proc("square", "user.quetzal", "5"), "give it `square.quetzal`")
        self.write("f.ql", "let f = fn() { 1 };")
        self.assert_refused(self.proc("f", "f.ql"), "parameters have types")

    def test_a_tuple_is_one_result_and_an_error_is_a_status(self) -> None:
        self.write("a.quetzal", 'edition 2;\nproc split(n int) (int, string)! {\n'
                                '    return if n < 0 { error("negative") } else { (n, str(n)) };\n}\n')
        self.assert_prints(self.proc("split", "a.quetzal", "4"), '(4, "4")\n')
        done = self.proc("split", "a.quetzal", "-4")
        self.assertEqual((done.returncode, done.stdout, done.stderr), (1, "", "error: negative\n"))

    def test_a_generic_one_is_refused_as_such(self) -> None:
        self.write("a.quetzal", "edition 2;\nproc same_again[T](x T) T { return x; }\n")
        self.assert_refused(self.proc("same_again", "a.quetzal", "4"), "`same_again` is generic")


if __name__ == "__main__":
    unittest.main()
