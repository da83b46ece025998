"""gdb finds lines, functions and variables by the source's own names, in an executable and under the JIT."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

QZLLVM = os.environ["QZLLVM"]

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
    def under_gdb(self, name: str, source: str, commands: list[str], jit: bool) -> str:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / name).write_text(source, encoding="utf-8")
        program = [QZLLVM, "run", "--no-cache", "-g", "-O0", name]
        if not jit:
            subprocess.run([QZLLVM, "build", "-g", "-O0", name, "-o", "program"], cwd=folder, check=True)
            program = ["./program"]
        script = [word for command in ["set breakpoint pending on", *commands] for word in ("-ex", command)]
        environment = {**os.environ, "DEBUGINFOD_URLS": "", "ASAN_OPTIONS": "detect_leaks=0"}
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


if __name__ == "__main__":
    unittest.main()
