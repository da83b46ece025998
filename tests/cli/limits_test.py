"""The stated limits, in all four languages: what reaches one works, and what passes it is refused clearly."""

import json
import unittest
from collections.abc import Callable

from harness.command import SANITIZED, CommandTest, Done, address_space_cap

NESTING, CHAIN, MILLION, SOURCE_SIZE = 1000, 100_000, 1_000_000, 64 << 20

Shape = Callable[[int], str]


def quetzal(statements: str, top_level: str = "") -> str:
    return f"edition 2; {top_level} proc main() {{ {statements} }}"


def numbered(template: str, count: int) -> str:
    return "".join(template.replace("#", str(index)) for index in range(count))


# Each is nested as deep as it is told, and prints 1.
NESTS: dict[str, Shape] = {
    "brackets.quetzal": lambda n: quetzal("println(len(x));", f"let x = {'[' * n}1{']' * n};"),
    "blocks.quetzal": lambda n: quetzal(f"var x = 0; {'{' * (n - 1)} x = 1; {'}' * (n - 1)} println(x);"),
    "unary.quetzal": lambda n: quetzal("println(x);", f"let x = {'~' * n}1;"),
    "strings.quetzal": lambda n: quetzal("println(x);", "let x = " + '"\\(' * n + "1" + ')"' * n + ";"),
    "brackets.quoi": lambda n: f"fun f(int a) -> int {{ return a. }} print {'f(' * n}1{')' * n}.",
    "blocks.quoi": lambda n: f"int x. {'block ' * n} x = 1. {'end ' * n} print x.",
    "operators.quoi": lambda n: f"print {'@add 0 ' * n}1.",
    "types.quoi": lambda n: f"{'list ' * n} int x. print 1.",
    "brackets.ql": lambda n: f"let x = {'[' * n}1{']' * n}; puts(len(x));",
    "blocks.ql": lambda n: f"let x = 0; {'{' * n} x = 1; {'}' * n}; puts(x);",
    "unary.ql": lambda n: f"let x = {'!' * n}1; puts(x);",
    "functions.ql": lambda n: f"let f = {'fn(a) { ' * n} a {'}' * n}; puts(f{'(1)' * n});",
    "brackets.bmg": lambda n: f"x = {'(' * n}1{',)' * n}; print(len <- x)",
    "blocks.bmg": lambda n: f"x = 0; {'if true { ' * n} x = 1 {'}' * n} print(x)",
    "unary.bmg": lambda n: f"x = {'-' * n}1; print(x)",
}

# Each has a chain as long as it is told, and prints that length. Conditions that are plainly false spare LLVM's time.
CHAINS: dict[str, Shape] = {
    "operators.quetzal": lambda n: quetzal(f"let a = len(args()) + 1; println(0{' + a' * n});"),
    "operators.quoi": lambda n: f"int a = 1. print {'@add ' * n} 0{' a' * n}.",
    "operators.ql": lambda n: f"let f = fn(a) {{ 0{' + a' * n} }}; puts(f(1));",
    "operators.bmg": lambda n: f"a = 1; print(0{' + a' * n})",
    "branches.quetzal": lambda n: quetzal(f"if false {{ }}{' else if false { }' * n} else {{ println({n}); }}"),
    "branches.quoi": lambda n: f"if false {{ }}{' elseif false { }' * n} else {{ print {n}. }}",
    "branches.ql": lambda n: f"let f = fn(a) {{ {numbered('if a == # { # } else ', n + 1)} {{ 0 }} }}; puts(f({n}));",
}

# Each prints 1, and then counts its way down from the number that it is given. From -1 it never ends.
DESCENTS: dict[str, Shape] = {
    "a.quetzal": lambda n: quetzal(f"println(1); println(f({n}));",
                                   "proc f(n int) int { if n == 0 { return 0; } return max(f(n - 1) + 1, 1); }"),
    "a.quoi": lambda n: "fun f(int n) -> int { if @eq n 0 { return 0. } return @add f(@sub n 1) 1. }"
                        f"print 1. print f({n}).",
    "a.ql": lambda n: f"let f = fn(n) {{ if n == 0 {{ 0 }} else {{ f(n - 1) + 1 }} }}; println(1); println(f({n}));",
    "a.bmg": lambda n: "f = func(n) { if n == 0 { return 0 } return (f <- (n - 1)) @ 1 + 1 };"
                       f"print(1); print((f <- {n}) @ 1)",
}

HOARDERS = {
    "a.quetzal": quetzal("println(1); var all Link? = nil; while true { all = Link(next: all); }",
                         "struct Link { next Link? }"),
    "a.quoi": "print 1. list int all. loop true { @listpush all 1. }",
    "a.ql": "let f = fn(all) { f([all]) }; println(1); f(1);",
    "a.bmg": "f = func(all) { f <- (all <- all,) }; print(1); f <- ((1, 2),)",
}

# The text around the statements, and a statement that names what does not exist.
MISTAKES = {
    "a.quetzal": (quetzal("%s"), "println(nope#);\n"),
    "a.quoi": ("%s", "print nope#.\n"),
    "a.ql": ("%s", "println(nope#);\n"),
    "a.bmg": ("%s", "print(nope#)\n"),
}


class LimitTest(CommandTest):
    def capped(self, *words: str, **env: str) -> Done:
        """The sanitizers need terabytes of address space."""
        return self.qzllvm(*words, env=env, preexec_fn=None if SANITIZED else address_space_cap(2 << 30))

    def run_source(self, name: str, source: str, *options: str, **env: str) -> Done:
        self.write(name, source)
        return self.capped("run", "--no-cache", *options, name, **env)

    def assert_past_limit(self, done: Done, words: str) -> None:
        self.assertEqual((done.returncode, done.stdout, done.stderr.count("error[")), (1, "", 1), done.stderr)
        self.assertRegex(done.stderr, rf"\A\S+:1:\d+: error\[E0024\]: .*{words}")
        self.assertLess(len(done.stderr), 1000)

    def assert_exhausts(self, done: Done, words: str) -> None:
        self.assertEqual((done.returncode, done.stdout), (70, "1\n"), done.stderr)
        self.assertRegex(done.stderr, rf"\A.*runtime error\[E\d+\]: {words}")


class Sources(LimitTest):
    def test_nesting(self) -> None:
        for name, shape in NESTS.items():
            with self.subTest(name):
                self.assert_prints(self.run_source(name, shape(NESTING)), "1\n")
                for depth in (NESTING + 1, MILLION):
                    self.assert_past_limit(self.run_source(name, shape(depth)), "nested more than 1000 deep")

    def test_chains(self) -> None:
        for name, shape in CHAINS.items():
            with self.subTest(name):
                self.assert_prints(self.run_source(name, shape(CHAIN)), f"{CHAIN}\n")
                self.assert_past_limit(self.run_source(name, shape(CHAIN + 1)), "more than 100000 long")

    @unittest.skipIf(SANITIZED, "it is about the cap")
    def test_a_chain_that_is_not_optimised(self) -> None:
        self.assert_prints(self.run_source("a.ql", CHAINS["operators.ql"](CHAIN), "-O0"), f"{CHAIN}\n")

    def test_chains_within_chains_add_up(self) -> None:
        links = " + 1" * (CHAIN - 1)
        self.assert_past_limit(self.run_source("a.ql", f"((0{links}){links}){links}"), "200000 long in all")

    def test_types_built_up_by_statements_are_not_nesting(self) -> None:
        lets = "".join(f"let a{depth + 1} = [a{depth}];" for depth in range(2 * NESTING))
        source = quetzal(f"let a0 = 1; {lets} println(len(str(a{2 * NESTING})));")
        self.assert_prints(self.run_source("a.quetzal", source, "-g", "-O0"), f"{4 * NESTING + 1}\n")

    def test_size(self) -> None:
        path = self.write("large", "proc main() { print(1); }".ljust(SOURCE_SIZE))
        self.assert_prints(self.capped("run", "--no-cache", "-x", "quetzal", "large"), "1")
        with path.open("a") as file:
            file.write(" ")
        for language in ("quetzal", "quoi", "qalo", "boomerang"):
            self.assert_refused(self.capped("run", "-x", language, "large"), "large", "64 MiB")

    def test_an_endless_device(self) -> None:
        self.assert_refused(self.capped("run", "-x", "qalo", "/dev/zero"), "/dev/zero", "64 MiB")
        done = self.run_source("a.quetzal", quetzal("", 'import "/dev/zero";'))
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"\Aa.quetzal:1:\d+: error.*/dev/zero")

    def test_a_file_of_nothing_but_errors_is_not_read_to_its_end(self) -> None:
        done = self.run_source("a.ql", ")\nx\n" * MILLION)
        self.assertEqual((done.returncode, done.stderr.count("error[")), (1, 20))
        self.assertIn("100000", done.stderr.splitlines()[-1])
        done = self.run_source("a.bmg", "$" * (30 * MILLION))
        self.assertEqual((done.returncode, done.stderr.count("error[E0010]")), (1, 1))

    def test_wide_things_may_be_used_often(self) -> None:
        count = 25_000
        procedure = f"proc f({numbered('p# int, ', count)}) {{}}"
        results = ", ".join(["int"] * count)
        for name, text in (("a.quetzal", quetzal(numbered("let _x# = f; ", count), procedure)),
                           ("a.quoi", f"fun f() -> {results} {{ {'return f(). ' * count} }}")):
            with self.subTest(name):
                self.write(name, text)
                done = self.capped("check", name)
                self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_ten_thousand_errors(self) -> None:
        for name, (frame, mistake) in MISTAKES.items():
            with self.subTest(name):
                done = self.run_source(name, frame % numbered(mistake, 10_000))
                self.assertEqual((done.returncode, done.stderr.count("error[")), (1, 20))
                self.assertIn("`nope19`", done.stderr)
                self.assertIn("9980", done.stderr.splitlines()[-1])
                lines = self.capped("check", "--error-format=json", name).stderr.splitlines()
                self.assertEqual([json.loads(line)["line"] for line in lines[:20]], list(range(1, 21)))
                self.assertEqual(len(lines), 21)
                self.assertIn("9980", json.loads(lines[20])["message"])


class Programs(LimitTest):
    def test_recursion_a_million_deep(self) -> None:
        for name, shape in DESCENTS.items():
            for level in ("-O0", "-O2"):
                with self.subTest(name, level=level):
                    self.assert_prints(self.run_source(name, shape(MILLION), level), f"1\n{MILLION}\n")

    def test_endless_recursion(self) -> None:
        for name, shape in DESCENTS.items():
            for level in ("-O0", "-O2"):
                with self.subTest(name, level=level):
                    self.assert_exhausts(self.run_source(name, shape(-1), level, QZ_STACK="4M"), "stack overflow")

    def test_frames_larger_than_the_stack_s_margin(self) -> None:
        variables = numbered('var v# = "a"; v# = "b";', 50_000)
        self.write("a.quetzal", quetzal("println(1); f();", f"proc f() {{ {variables} f(); }}"))
        for size in ("12000K", "12300K", "12600K"):  # Each leaves the last frame at another distance from the end.
            self.assert_exhausts(self.capped("run", "-g", "-O0", "a.quetzal", QZ_STACK=size), "stack overflow")

    def test_endless_allocation(self) -> None:
        for name, source in HOARDERS.items():
            with self.subTest(name):
                self.assert_exhausts(self.run_source(name, source, QZ_MAX_HEAP="4M"), "out of memory")


if __name__ == "__main__":
    unittest.main()
