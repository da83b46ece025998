"""The language server: help with text that is being typed."""

import unittest

from harness.editor import edited
from harness.served import ServerTest

QUETZAL = """edition 2;
import lists;
struct Point { x int, y int }
struct Stack[T] { items [T] }
enum Shape { Dot, Box(side int) }
proc norm(p Point, power int) int { return p.x; }
proc depth[T](s Stack[T]) int { return 0; }
proc other(hidden string) {}
proc work(p Point, shape Shape) {
    { let ended = 1; }
    let names = ["a"];
    %s
    let later = 2;
}
"""
QUOI = "datatype Point {\nint x\nint y\n}\nfun norm(Point p, int power) -> int {\nint here.\n%s\nint later.\n}"
QALO = "let norm = fn(p, power) {\n    if true { let ended = 1; }\n    %s\n};\nlet other = fn(hidden) {};"
BOOMERANG = "norm = func(p, power) {\n    %s\n};\nother = func(hidden) {};"


class Completion(ServerTest):
    def assert_offers(self, name: str, text: str, wanted: str, unwanted: str = "") -> None:
        with self.subTest(next(line for line in text.splitlines() if "‸" in line)):
            labels = [item["label"] for item in self.ask("completion", name, text)["items"]]
            self.assertEqual(len(labels), len(set(labels)))
            self.assertEqual((set(wanted.split()) - set(labels), set(unwanted.split()) & set(labels)), (set(), set()))

    def test_quetzal_scope(self) -> None:
        for line in ["‸", "na‸", "let a = ‸", "println(1 + na‸", "if na‸", "for x in ‸ {}", "norm(p, ‸);", "1 +* ‸",
                     'println("\\(na‸)");', "let a = if true { ‸", "for i in 0..‸"]:
            self.assert_offers("a.quetzal", QUETZAL % line, "names p norm Point lists println while match",
                               "hidden ended later y Dot")

    def test_quetzal_members(self) -> None:
        for line in ["p.‸", "p.n‸", "let a = p.‸;", "println([p.‸", "if p.‸", "p.‸ = 1;", "if true { p.‸ }",
                     "[p][0].‸"]:
            self.assert_offers("a.quetzal", QUETZAL % line, "x y norm", "other names while trim")
        self.assert_offers("a.quetzal", QUETZAL % "names.‸", "push len join map filter", "norm trim x")
        self.assert_offers("a.quetzal", QUETZAL % "lists.‸", "map reduce", "push norm")
        for line in ["Shape.‸", "work(p, .‸", "if shape == .‸", "match shape {\n.‸\n}",
                     "match shape { .Dot => {}, .‸ }"]:
            self.assert_offers("a.quetzal", QUETZAL % line, "Dot Box", "x norm")
        self.assert_offers("a.quetzal", QUETZAL % "Point(x: 1, ‸", "y")
        self.assert_offers("a.quetzal", QUETZAL % "let a ‸ = 1;", "Point int", "norm")
        self.assert_offers("a.quetzal", QUETZAL % "" + "proc f[T](s Stack[T]) {\n    s.‸", "items depth", "norm")
        self.assert_offers("a.quetzal", "edition 2;\nimport ‸", "json lists", "proc")
        self.assert_offers("a.quetzal", "edition 2;\npr‸", "proc private")

    def test_in_an_if_or_a_match_that_is_not_whole(self) -> None:
        arms = "let a = match shape {\n        .Dot => %s\n        .Box(side) => 1,\n    };"
        for line in ["let a = if true { p.‸", "let a = if true { p.‸ }", "println(if p.‸", "let a = match p.‸",
                     "let a = if true {\n        p.‸\n    }", "return if true { if false { p.‸",
                     "let a = match shape {\n        .Dot => p.‸", arms % "p.‸", arms % "abs(p.‸", arms % "if p.‸",
                     "let a = match shape {\n        .Box(n) if n > 0 => if n > 1 { p.‸"]:
            self.assert_offers("a.quetzal", QUETZAL % line + "proc last(p Point) {}", "x y norm last", "names while")

    def test_in_an_interpolation_that_is_not_closed(self) -> None:
        for line in ['println("a \\(p.‸', 'println("a \\(p.‸");', 'println("\\(p.x) \\(abs(p.‸']:
            self.assert_offers("a.quetzal", QUETZAL % line, "x y norm", "names")
        self.assert_offers("a.bmg", BOOMERANG % 'print("{po‸', "power", "hidden")
        self.assert_offers("a.quetzal", QUETZAL % 'println("a p.‸', "", "x names")

    def test_the_other_languages(self) -> None:
        for line in ["‸", "print @add ‸", "if he‸", "here = norm(‸"]:
            self.assert_offers("a.quoi", QUOI % line, "here power norm loop break", "later y")
        for line in ["print @get p ‸", "@set p ‸", "p = @new Point (‸: 1, y: 2)."]:
            self.assert_offers("a.quoi", QUOI % line, "x y", "here")
        self.assert_offers("a.quoi", QUOI % "print @li‸", "listlen add", "here")
        for line in ["‸", "let a = [po‸", "if ‸"]:
            self.assert_offers("a.ql", QALO % line, "power other len fn", "hidden ended")
        for line in ["‸", "a = norm <- (po‸", 'print("{po‸}");']:
            self.assert_offers("a.bmg", BOOMERANG % line, "power other pi func", "hidden")

    def test_where_no_name_can_be(self) -> None:
        for line in ["// p.‸", 'println("p.‸");', "let a = 1‸", "unknown.‸"]:
            self.assertEqual(self.ask("completion", "a.quetzal", QUETZAL % line)["items"], [])
        context = {"triggerKind": 2, "triggerCharacter": "."}
        self.assertEqual(self.ask("completion", "a.quoi", QUOI % "print 1.‸", context=context)["items"], [])


class Signatures(ServerTest):
    def test_the_active_parameter(self) -> None:
        for name, text, expected in [
            ("a.quetzal", QUETZAL % "norm(‸", "p Point"), ("a.quetzal", QUETZAL % "norm(p, ‸)", "power int"),
            ("a.quetzal", QUETZAL % "let a = p.norm(‸", "power int"), ("a.quetzal", QUETZAL % "Point(y: ‸", "y int"),
            ("a.quetzal", QUETZAL % "if norm(Point(x: 1, y: 2), (1 + ‸", "power int"),
            ("a.quetzal", QUETZAL % "Shape.Box(‸", "side int"), ("a.quetzal", QUETZAL % "lists.map([1, 2‸", "xs [T]"),
            ("a.quetzal", QUETZAL % "sort(names, ‸", "less proc(T, T) bool"),
            ("a.quetzal", QUETZAL % "norm(\n        p,\n        ‸\n    );", "power int"),
            ("a.quoi", QUOI % "print norm(p, ‸", "int power"), ("a.ql", QALO % "norm(1, ‸", "power"),
            ("a.bmg", BOOMERANG % "norm <- (1, ‸", "power"),
        ]:
            with self.subTest(text):
                found = self.ask("signatureHelp", name, text)
                parameters = found["signatures"][found["activeSignature"]]["parameters"]
                self.assertEqual(parameters[found["activeParameter"]]["label"], expected)
        self.assertIsNone(self.ask("signatureHelp", "a.quetzal", QUETZAL % "norm(p, 1)‸"))


class Formatting(ServerTest):
    def test_it_agrees_with_the_command(self) -> None:
        options = {"tabSize": 2, "insertSpaces": True}
        for name, text in [("a.ql", 'let a = 1;\r\nlet b="😀";\r\nlet c = 3;\r\n'), ("a.quoi", "if true {print 1.}"),
                           ("a.bmg", "a=1;"), ("a.quetzal", "edition 2;\nproc main(){\nprintln( 1 );}\n")]:
            path = self.folder / name
            path.write_bytes(text.encode())
            self.assertEqual(self.qzllvm("fmt", path).returncode, 0)
            formatted = path.read_bytes().decode()
            self.assertEqual(edited(text, self.ask("formatting", name, text, options=options)), formatted)
            self.assertEqual(self.ask("formatting", name, formatted, options=options), [])
        self.assertIsNone(self.ask("formatting", "a.ql", "let a=(", options=options))


if __name__ == "__main__":
    unittest.main()
