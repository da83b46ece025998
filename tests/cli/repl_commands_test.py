"""The prompt's own commands: `:type`, `:load`, `:ll` and `:help`."""

import re
import unittest

from harness.prompt import PromptTest


class Commands(PromptTest):
    def test_types(self) -> None:
        self.assert_session("quetzal", """
            proc half(n int) int! { println("ran"); return n / 2; }
            :type [(1, "a")]
            => [(int, string)]
            :type half(4)
            => int!
            :type half
            => proc(int) int!
            :type trim
            => proc trim(s string) string
            :type 1 + "a"
            !! `+`
            :type let x = 1
            !! not an expression
            x
            !! `x`
        """)
        self.assert_session("quoi", """
            fun two() -> list int, bool { return @listnew int (), true. }
            :type two()
            => list int, bool
        """)
        self.assert_session("qalo", """
            let f = fn(a) { a }
            :type f
            => let f = fn(a)
            :type 1
            => int
            :type f(1)
            => any
        """)

    def test_load(self) -> None:
        self.write("lib/base.quetzal", "edition 2;\nvar calls = 0;\nproc note() { calls += 1; }\n")
        self.write("lib/a b.quetzal", 'edition 2;\nimport "base.quetzal";\nproc main() { note(); println(calls); }\n')
        self.write("wrong.quetzal", "edition 2;\nproc main() { }\nproc unfinished() {\n")
        self.write("old.quetzal", "edition 2;\nstruct Outer { inner Inner }\nstruct Inner { x int }\n")
        self.write("new.quetzal", "edition 2;\nstruct Outer { inner Inner }\nstruct Inner { y int }\n")
        self.assert_session("quetzal", """
            :load lib/a b.quetzal
            main()
            => 1
            :load wrong.quetzal
            !! wrong.quetzal:3
            :load missing.quetzal
            !! cannot read `missing.quetzal`
            :load other.ql
            !! is a qalo file
            :load "lib/a b.quetzal"
            main()
            => 2
            :load old.quetzal
            :load new.quetzal
            Outer(inner: Inner(y: 1))
            => Outer(inner: Inner(y: 1))
        """)

    def test_a_loaded_file_shows_no_values(self) -> None:
        for language, text, call in [("quoi", "fun f() -> int { return 7 } f().", "f()"),
                                     ("qalo", "let f = fn() { 7 }; f()", "f()"),
                                     ("boomerang", "f = 7; f", "f")]:
            self.write("file", text)
            self.assert_prints(self.enter(language, f":load file\n{call}\n"), "7\n")

    def test_ll_shows_one_function_as_last_defined(self) -> None:
        for language, form in [("quetzal", "proc NAME(n int) int { return n + NUMBER; }"),
                               ("quoi", "fun NAME(int n) -> int { return @add n NUMBER }"),
                               ("qalo", "let NAME = fn(n) { n + NUMBER }"),
                               ("boomerang", 'NAME = func(n) { n == "s" }')]:
            entries = [form.replace("NAME", name).replace("NUMBER", number)
                       for name, number in [("f", "1234"), ("f", "5678"), ("other", "4321")]]
            done = self.enter(language, "\n".join(entries) + "\n:ll f\n:ll absent\n")
            self.assertEqual(re.findall(r"^define .*@(\w+)\.fn", done.stdout, re.MULTILINE), ["f"], done.stdout)
            self.assertEqual(re.findall(r"\b(?:1234|5678|4321)\b", done.stdout), ["5678"] if "NUMBER" in form else [])
            self.assertIn("no function has been defined under the name `absent`", done.stderr)

    def test_ll_follows_a_name_that_is_bound_again(self) -> None:
        f, g = "let f = fn(n) { n + 1234 }", "let g = fn(n) { n + 5678 }"
        procedure = "proc f(n int) int { return n + 1234; }"
        for language, entries, shown in [
            ("qalo", [f, g, "let f = g"], "5678"),
            ("qalo", [f, "1 / 0; let f = fn(n) { n + 5678 }"], "1234"),
            ("qalo", [f, "let make = fn() { fn(n) { n + 5678 } }", "f = make()"], "5678"),
            ("qalo", [f, "let spoil = fn() { f = 3 }", "spoil()"], "`f` does not hold a function"),
            ("qalo", [f, "f = len"], "`f` does not hold a function"),
            ("qalo", [f"{g}; let h = fn(n) {{ n }}", "let f = g"], "one of several functions in `<entry 1>`"),
            ("boomerang", ["f = func(n) { n }", "f = 3"], "`f` does not hold a function"),
            ("quetzal", [procedure, "let f = 3"], "1234"),
            ("quetzal", [procedure, "let f = proc(n int) int { return n + 5678; }"], "5678"),
            ("quetzal", [procedure, "struct f { x int }"], "no function has been defined"),
        ]:
            with self.subTest(entries):
                done = self.enter(language, "\n".join(entries) + "\n:ll f\n")
                self.assertIn(shown, done.stdout if shown.isdigit() else done.stderr)
                self.assertLessEqual(set(re.findall(r"\b(?:1234|5678)\b", done.stdout)), {shown})

    def test_spanish(self) -> None:
        done = self.enter("quetzal", ":help\n1 / 0\n:lod\n", "--locale=es")
        self.assertIn(":load ARCHIVO", done.stdout)
        self.assertIn("<entrada 1>:1:3", done.stderr)
        self.assertIn("orden desconocida", done.stderr)


if __name__ == "__main__":
    unittest.main()
