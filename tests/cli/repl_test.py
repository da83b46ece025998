"""The prompt, with entries piped in."""

import re
import signal
import subprocess
import textwrap
import unittest

from harness.command import QZLLVM, CommandTest, Done


class PipedPrompt(CommandTest):
    def enter(self, language: str, text: str, *options: str) -> Done:
        return self.qzllvm("repl", "-x", language, *options, input=text, env={"QZ_STACK": "1M"})

    def assert_session(self, language: str, session: str) -> None:
        """Lines of the session that start with `=> ` are its output, and those with `!! ` parts of its messages."""
        lines = textwrap.dedent(session).strip("\n").splitlines()
        done = self.enter(language, "".join(f"{line}\n" for line in lines if line[:3] not in ("=> ", "!! ")))
        self.assertEqual(done.stdout.splitlines(), [line[3:] for line in lines if line[:3] == "=> "], done.stderr)
        messages = re.findall(r"^\S.*\b(?:error|warning)(?:\[\w+\])?: .*", done.stderr, re.MULTILINE)
        expected = [line[3:] for line in lines if line[:3] == "!! "]
        self.assertEqual(len(messages), len(expected), done.stderr)
        for part, message in zip(expected, messages):
            self.assertIn(part, message)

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

    def test_leaving_by_a_word(self) -> None:
        for language in ("quetzal", "quoi", "qalo", "boomerang"):
            for word in ("exit", " quit "):
                self.assert_prints(self.enter(language, f"1\n{word}\n2\n"), "1\n")
        self.assert_prints(self.enter("qalo", "let quit = 5\nquit\n2\n"), "5\n2\n")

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

    def test_the_rest_of_a_broken_function_does_not_run(self) -> None:
        self.assert_session("quetzal", """
            proc broken() {
                let y = = 3;

                println("not now");
            }
            !! <entry 1>:2:13: error
            unknown
            !! `unknown`
                1 + 1
            => 2
        """)

    def test_the_rest_of_a_broken_block_does_not_run_however_it_is_laid_out(self) -> None:
        blocks = {
            "quetzal": 'if false {\nprintln(1)\nprintln(2);\nprintln("}"); // }\nif true {\nprintln(3);\n}\n'
                       "println(4);\n}\nelse {\nprintln(5);\n}\nprintln(42);\n",
            "quoi": 'if false {\nblock\nint = 1.\nprint "end }". ; end }\nend\nprint 4.\n}\n'
                    "elseif true {\nprint 5.\n}\nprint 42.\n",
            "qalo": 'if false {\nlet a = 1\nlet b = 2;\nprintln("\n}\n");\nprintln(4);\n} else {\nprintln(5);\n}\n'
                    "println(42);\n",
            "boomerang": "if false {\na = 1 2\nb = 2;\n##\n}\n##\nprint(4);\n};\nprint(42);\n",
        }
        for language, text in (*blocks.items(), ("quoi", "block\nint = 1.\nblock\nprint 3.\nend\nprint 4.\nend\n42\n")):
            with self.subTest(text=text):
                done = self.enter(language, text)
                self.assertEqual((done.returncode, done.stdout, done.stderr.count("error[")), (1, "42\n", 1))

    def test_entries_go_on_after_a_broken_one_that_is_never_closed(self) -> None:
        for broken in ("proc f() {\n    let = 1;\n    println(1);\n", "println((1);\n", 'println("{" 1);\n'):
            self.assertEqual(self.enter("quetzal", broken + "println(42);\n").stdout, "42\n")

    def test_long_entries_end_where_short_ones_do(self) -> None:
        for count in (6, 19, 70):
            body = "    if t >= 0 {\n        t += 1;\n    }\n" * count
            lines = "a\n" * count
            self.assert_session("quetzal", f"proc f() int {{\n    var t = 0;\n{body}    return t;\n}}\n"
                                f"proc g(\n) int {{\n    var t = 1;\n{body}    return t; }}\n"
                                f"[f(), g()]\n=> [{count}, {count + 1}]\n"
                                f"/*\n{lines}*/ read_line()\n{{ data\n=> {{ data\n"
                                f"proc broken() {{ var t = 0;\n{body}    let y = (= 3;\n{body}}}\n"
                                f"!! <entry 5>:{3 * count + 2}:14: error\n"
                                f"var t = 0\nif false {{\n{body}}}\nelse {{\n{body}}}\nt\n=> {count}\n"
                                f"proc unfinished() {{\n{body}!! <entry 9>:1:19: error")
            self.assert_session("boomerang", f's = "{lines}"\ns == "{lines}"\n=> true')

    def test_a_long_entry_runs_before_more_input_comes(self) -> None:
        with subprocess.Popen([QZLLVM, "repl"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"len([\n" + b"    1,\n" * 2000 + b"])\n")
            self.assertEqual(process.stdout.readline(), b"2000\n")

    def test_values_survive_collections(self) -> None:
        self.assert_session("quetzal", """
            let kept = [str(12) + "a"]
            var text = kept[0] + "b"
            for i in 0..300000 { let junk = [str(i) + "c"]; if i == 299999 { push(kept, junk[0]); } }
            "\\(kept) \\(text)"
            => ["12a", "299999c"] 12ab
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

    def test_status_is_that_of_the_first_failure(self) -> None:
        for text, status, output in [("", 0, ""), ("1 + 1", 0, "2\n"), ("x\n1 / 0\n3\n", 1, "3\n"),
                                     ("1 / 0\nx\n", 70, ""), ("proc f() {\n", 1, ""), (":lod\n", 2, ""),
                                     (":ll\n", 2, ""), ("x\nexit(7)\n3\n", 7, ""), ("1\r\n:quit\r\n2\r\n", 0, "1\n")]:
            done = self.qzllvm("repl", input=text)
            self.assertEqual((done.returncode, done.stdout), (status, output), text)

    def test_input_that_cannot_be_read(self) -> None:
        with self.write("entries", "").open("wb") as write_only:
            self.assert_refused(self.qzllvm("repl", stdin=write_only), "cannot read standard input")
        with open("/dev/zero", "rb") as endless:
            self.assert_refused(self.qzllvm("repl", stdin=endless), "longer than 64 MiB")

    def test_spanish(self) -> None:
        done = self.enter("quetzal", ":help\n1 / 0\n:lod\n", "--locale=es")
        self.assertIn(":load ARCHIVO", done.stdout)
        self.assertIn("<entrada 1>:1:3", done.stderr)
        self.assertIn("orden desconocida", done.stderr)

    def test_many_entries(self) -> None:
        entries = "".join(f"proc f{i + 1}() int {{ return f{i}() + v{i}; }}\nlet v{i + 1} = 2\n" for i in range(60))
        text = f"proc f0() int {{ return 0; }}\nlet v0 = 2\n{entries}f60()\n"
        self.assert_prints(self.enter("quetzal", text, "-O0"), "120\n")

    def test_an_interrupt_while_waiting_for_input_ends_it(self) -> None:
        with subprocess.Popen([QZLLVM, "repl"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"1 + 1\n")
            self.assertEqual(process.stdout.readline(), b"2\n")
            for _ in range(100):
                process.send_signal(signal.SIGINT)
                try:
                    process.wait(0.2)
                    break
                except subprocess.TimeoutExpired:
                    continue
            self.assertIn(process.returncode, (130, -signal.SIGINT))


if __name__ == "__main__":
    unittest.main()
