"""gdb finds lines, functions and variables by the source's own names, in an executable and under the JIT."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness.command import QZLLVM

QUETZAL = """\
edition 2;
struct Link { value int, next Link? }
var calls = 40;
proc scale(amount int, factor float) float {
    calls += 1;
    let is_large = amount > 5;
    var result = float(amount) * factor;
    result += 0.25;
    return result;
}
proc main() {
    let title = "sizes";
    let sizes = [7, 8];
    let chain = Link(value: 1, next: Link(value: 2, next: nil));
    let first = find(title, "z");
    for size in sizes {
        let title = size + 100;
        println(scale(size, 1.5));
    }
    println(sizes[len(title)]);
}
"""

VALUES = """\
edition 2;
enum Suit { Clubs, Hearts }
enum Shape { Dot, Circle(radius float), Label(text string, size int) }
enum Term { Zero, Number(n int), Minus(of Term) }
enum Chain { End, Link(n int, rest Chain) }
proc half(n int) int! { return n / 2; }
proc main() {
    let suit = Suit.Hearts;
    let trump Suit? = nil;
    let shape = Shape.Circle(1.5);
    let term = Term.Minus(.Number(7));
    let chain = Chain.Link(1, .Link(2, .End));
    let pair = (3, (true, 0.5));
    let data = bytes("hi");
    println(half(4) ?? 0);
}
"""

PRINTED = """\
edition 2;
enum Suit { Clubs, Hearts }
enum Shape { Dot, Circle(radius float), Label(text string, size int) }
enum Term { Zero, Number(n int), Minus(of Term) }
enum Chain[T] { End, Other, Link(n T, rest Chain[T]) }
struct Node[T] { value T, next Node[T]? }
struct Empty {}
proc main() {
    let text = slice("un año más", 3, 6);
    let absent string? = nil;
    let floats = [0.1, 2.0, -1e21, 1e20, 1.5e-7, 0.000001, 1.0 / 3.0, -0.0];
    let nested = [["a"], [], ["b", "c"]];
    let data = bytes("hi");
    let none [int: bool] = [:];
    let few = ["one": 1, "two": 2, "three": 3];
    remove(few, "one");
    let many [int: [int]] = [:];
    for i in 0..40 { many[i] = [i]; }
    for i in 0..40 by 3 { remove(many, i); }
    let by_pair = [(1, "a"): true, (2, "b"): false];
    let by_suit = [Suit.Hearts: 1.5];
    let by_bool = [true: "y", false: "n"];
    let suits [Suit?] = [.Clubs, nil];
    let shapes [Shape?] = [.Dot, .Circle(1.5), .Label("x", 2), nil];
    let terms [Term?] = [.Zero, .Minus(.Number(7)), nil];
    let chains [Chain[int]?] = [.End, .Link(1, .Link(2, .Other)), nil];
    let ring = Node(value: "r", next: nil);
    ring.next = Node(value: "s", next: ring);
    let empty = Empty();
    let maybe [int?] = [1, nil];
    let pair = (3, (true, 0.5));
    var shared = "caught";
    let change = proc() { shared += "!"; };
    change();
"""

QALO_PRINTED = """\
let show = fn(a, b, c, d, e) {
    print("shows "); println([a]); print("shows "); println([b]); print("shows "); println([c]);
    print("shows "); println([d]); print("shows "); println([e]);
};
show(-5, "a" + "ñ", rest([1, [true, "x"], [], false]), {"k": [1], "f": show}, if false { 1 });
"""

BOOMERANG_PRINTED = """\
show = func(a, b, c) {
    puts <- "shows {(a,)}"; puts <- "shows {(b,)}"; puts <- "shows {(c,)}";
};
show <- (2.5, (1, ("x", ()), true), show);
"""

QUOI = """\
fun bump(int counter, bool twice) {
    @inc counter.
    if twice { @inc counter }
}
int total = 5.
bump(total, true).
print total.
"""

QALO = """\
let inner = fn(n) {
  n * 2
};
let outer = fn(n) {
  1 + inner(n)
};
println(outer(4));
"""


class Debugger(unittest.TestCase):
    def under_gdb(self, name: str, source: str, commands: list[str], jit: bool, trusts: bool = False) -> str:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / name).write_text(source, encoding="utf-8")
        program = [QZLLVM, "run", "--no-cache", "-g", "-O0", name]
        if not jit:
            subprocess.run([QZLLVM, "build", "-g", "-O0", name, "-o", "program"], cwd=folder, check=True)
            program = ["./program"]
        script = [word for command in ["set breakpoint pending on", *commands] for word in ("-ex", command)]
        if trusts:
            script += ["-iex", f"add-auto-load-safe-path {folder}:{QZLLVM}"]
        environment = {**os.environ, "DEBUGINFOD_URLS": "", "ASAN_OPTIONS": "detect_leaks=0", "LC_ALL": "C.UTF-8"}
        return subprocess.run(["gdb", "-nx", "-batch", *script, "--args", *program], cwd=folder, env=environment,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              timeout=120, check=False).stdout

    def check(self, name: str, source: str, steps: list[tuple[str, str]], ways: tuple[bool, ...]) -> None:
        """Each step is a command, and a pattern for what gdb then says."""
        for jit in ways:
            with self.subTest(jit=jit):
                output = self.under_gdb(name, source, [command for command, _ in steps], jit)
                position = 0
                for command, pattern in steps:
                    found = re.compile(pattern, re.DOTALL).search(output, position)
                    if not found:
                        self.fail(f"after `{command}`, no {pattern!r} in:\n{output}")
                    position = found.end()

    def test_quetzal(self) -> None:
        self.check("sizes.quetzal", QUETZAL, [
            ("break sizes.quetzal:16", ""),
            ("run", r"main \(\) at sizes.quetzal:16"),
            ("print title.buffer->items[title.start]@title.count", r'= "sizes"'),
            ("print *sizes->items@sizes->count", r"= \{7, 8\}"),
            ("print chain->next->value", r"= 2\n"),
            ("print first", r"value = 2, is_some = true"),
            ("delete", ""),
            ("next", r"17\t +let title"),
            ("next", r"18\t +println"),
            ("print title", r"= 107\n"),
            ("step", r"scale \(amount=7, factor=1.5\) at sizes.quetzal:5"),
            ("next", r"6\t +let is_large"),
            ("next", r"7\t +var result"),
            ("next", r"8\t +result \+="),
            ("info locals", r"result = 10.5\nis_large = true"),
            ("print calls", r"= 41\n"),
            ("backtrace", r"#0 +scale \(amount=7.*#1 [^\n]* main \(\) at sizes.quetzal:18"),
            ("break qz_error_raise", ""),
            ("continue", r"qz_error_raise"),
            ("backtrace", r"main \(\) at sizes.quetzal:20"),
        ], ways=(False, True))

    def test_tuples_enums_and_bytes(self) -> None:
        self.check("values.quetzal", VALUES, [
            ("break values.quetzal:15", ""),
            ("run", r"main \(\) at values.quetzal:15"),
            ("print suit", r"= Hearts\n"),
            ("print trump", r"= nil\n"),
            ("print shape", r"variant = Circle, \{Circle = \{radius = 1.5\}"),
            ("print term->variant", r"= Minus\n"),
            ("print term->Minus.of->Number.n", r"= 7\n"),
            ("print chain->Link.rest->Link.n", r"= 2\n"),
            ("print pair", r"= \{_0 = 3, _1 = \{_0 = true, _1 = 0.5\}\}"),
            ("print *data->items@data->count", r'= "hi"'),
            ("step", r"half \(n=4\)"),
            ("finish", r"main \(\) at values.quetzal:15"),
        ], ways=(False,))

    def assert_shows_as_printed(self, name: str, source: str, line: int, variables: str) -> None:
        """From that line on, the program prints each variable in a list, so that strings are quoted as in gdb."""
        commands = [f"break {name}:{line}", "run", *(f"print {one}" for one in variables.split()), "delete", "continue"]
        for jit in False, True:
            with self.subTest(jit=jit):
                output = self.under_gdb(name, source, commands, jit, trusts=True)
                printed = re.findall(r'^"?shows "?[\[(](.*)[\])]$', output, re.MULTILINE)
                self.assertEqual(len(printed), len(variables.split()), output)
                self.assertEqual(re.findall(r"^\$\d+ = (.*)$", output, re.MULTILINE), printed)

    def test_quetzal_values_print_as_the_language_does(self) -> None:
        names = re.findall(r"^    (?:let|var) (\w+)", PRINTED, re.MULTILINE)
        source = PRINTED + "".join(f'    println("shows \\([{name}])");\n' for name in names) + "}\n"
        self.assert_shows_as_printed("shown.quetzal", source, PRINTED.count("\n") + 1, " ".join(names))

    def test_dynamic_values_print_as_the_language_does(self) -> None:
        self.assert_shows_as_printed("shown.ql", QALO_PRINTED, 2, "a b c d e")
        self.assert_shows_as_printed("shown.bmg", BOOMERANG_PRINTED, 2, "a b c")

    def test_printing_ends_and_stays_on_its_line(self) -> None:
        source = 'edition 2;\nproc main() {\nlet many = repeat(7, 1000000);\nlet s = "a\\n\\xffbcd";\nprint(s);\n}\n'
        commands = ["break 5", "set print elements 3", "run", "print many", "print s", "whatis many"]
        self.assertIn('$1 = [7, 7, 7, ...]\n$2 = "a\\n\\xff"...\ntype = [int]\n',
                      self.under_gdb("long.quetzal", source, commands, jit=False, trusts=True))

    def test_break_main_stops_first_in_the_programs_own(self) -> None:
        for jit in False, True:
            output = self.under_gdb("sizes.quetzal", QUETZAL, ["break main", "run"], jit)
            self.assertRegex(output, r"Breakpoint 1, main \(\) at sizes.quetzal:12\n")

    def test_quoi_sees_through_a_reference(self) -> None:
        self.check("bump.quoi", QUOI, [
            ("break bump", ""),
            ("run", r"bump \(counter=5, twice=true\) at bump.quoi:2"),
            ("next", r"3\t +if twice"),
            ("print total", r"= 6\n"),
            ("backtrace", r"#1 [^\n]* top_level \(\) at bump.quoi:6"),
        ], ways=(False, True))

    def test_dynamic_functions_have_their_names(self) -> None:
        self.check("twice.ql", QALO, [
            ("break twice.ql:2", ""),
            ("run", r"inner \("),
            ("backtrace", r"inner \([^\n]* at twice.ql:2.*outer \([^\n]* at twice.ql:5.*top_level \(\) at twice.ql:7"),
        ], ways=(False,))

    def test_stepping_through_the_top_level(self) -> None:
        self.check("steps.ql", "puts(1);\nputs(2);\nputs(3);\n", [
            ("break top_level", ""),
            ("run", r"top_level \(\) at steps.ql:1"),
            ("next", r"2\tputs\(2\)"),
        ], ways=(False,))


if __name__ == "__main__":
    unittest.main()
