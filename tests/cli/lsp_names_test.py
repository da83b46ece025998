"""The language server: what names mean, where they are, and renaming them."""

import re
import unittest
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse

from harness.editor import edited, offset_in
from harness.served import ServerTest

# Each word that has `#N` after it is a mention of the entity N, and `!` marks the declaration.
PROGRAMS = {
    "a.quetzal": """edition 2;
struct Point#1! { x#2! int, y int }
enum Shape#3! { Dot#4!, Box#5!(side#6! int), Bar(side int) }
struct Stack#7![T#8!] { items#9! [T#8] }
var moves#10! = 0;
proc top#11![T#12!](s#13! Stack#7[T#12]) T#12 { return s#13.items#9[0]; }
proc idle[T](s Stack#7[T]) int { return len(s.items#9); }
proc shift#14!(p#15! Point#1) { p#15.x#2 += 1; moves#10 = moves#10 + 1; }
proc size(shape#16! Shape#3) int {
    return match shape#16 { .Dot#4 => 0, .Box#5(n#17!) | .Bar(n#17) => n#17 };
}
proc main() {
    let p#18! = Point#1(x#2: 1, y: 2);
    p#18.shift#14();
    for x#19! in 0..2 { println("😀 \\(x#19) \\(p#18.x#2)"); }
    let twice = proc(n#20! int) => n#20 * 2;
    println(twice(size(Shape#3.Box#5(side#6: 2)) + size(.Dot#4)));
    println(top#11(Stack#7(items#9: [1])) + Stack#7(items#9: ["a"]).top#11().len());
}
""",
    "a.quoi": """datatype Point#1! {
    int x#2!
    int y
}
int total#3! = 0.
fun move#4!(Point#1 p#5!, int by#6!) -> int {
    @set p#5 x#2 @add @get p#5 x#2 by#6.
    @inc total#3.
    int x#7! = total#3.
    return x#7.
}
list Point#1 all#8! = @listnew Point#1 (@new Point#1 (x#2: 1, y: 2)).
total#3 = move#4(@listget all#8 0, 2).
""",
    "a.ql": """let count#1! = 0;
let walk#2! = fn(n#3!) {
    count#1 = count#1 + 1;
    if n#3 > 0 { let count#4! = n#3 - 1; later#5(count#4) }
};
let later#5! = fn(n#6!) { walk#2(n#6) };
let count#1 = 5;
println(walk#2(2), count#1, {"count": 1});
""",
    "a.bmg": """rate#1! = 2;
cost#2! = func(n#3!) { part#4! = n#3 * rate#1; part#4 = part#4 + 1; return part#4; };
rate#1 = 3;
print(cost#2 <- (rate#1,), "{rate#1}");
""",
}
MARK = re.compile(r"#(\d+)(!?)")


class Mentions(ServerTest):
    def test_each_mention_leads_to_all(self) -> None:
        for name, marked in PROGRAMS.items():
            text = MARK.sub("", marked)
            marks = [(mark[1], mark[2], len(MARK.sub("", marked[:mark.start()]))) for mark in MARK.finditer(marked)]
            self.open(name, text)
            self.assertEqual([found for found in self.diagnostics(name) if found["severity"] == 1], [])
            for entity, _, end in marks:
                with self.subTest(name=name, entity=entity, end=end):
                    pointed = text[:end - 1] + "‸" + text[end - 1:]
                    found = self.ask("references", name, pointed, context={"includeDeclaration": True})
                    self.assertEqual([offset_in(text, one["range"]["end"]) for one in found],
                                     [mark[2] for mark in marks if mark[0] == entity])
                    found = self.ask("definition", name, pointed)
                    self.assertEqual([offset_in(text, one["range"]["end"]) for one in found],
                                     [mark[2] for mark in marks if mark[:2] == (entity, "!")])
                    edits = self.ask("rename", name, pointed, newName="año")["changes"][self.uri(name)]
                    self.assertEqual(edited(text, edits), MARK.sub("", re.sub(rf"\w+#{entity}\b!?", "año", marked)))

    def test_without_the_declaration(self) -> None:
        found = self.ask("references", "a.ql", "let ‸a = 1;\na;", context={"includeDeclaration": False})
        self.assertEqual([one["range"]["start"]["line"] for one in found], [1])
        self.assertEqual(len(self.ask("documentHighlight", "a.ql", "let ‸a = 1;\na;")), 2)

    def test_standard_modules(self) -> None:
        [found] = self.ask("definition", "a.quetzal", "edition 2;\nimport files;\nlet a = files.exi‸sts(\"a\");")
        path = Path(unquote(urlparse(found["uri"]).path))
        text = path.read_text(encoding="utf-8")
        self.assertTrue(text[offset_in(text, found["range"]["start"]):].startswith("exists("))
        self.editor.open(found["uri"], text)
        self.editor.settle()
        self.assertEqual([one for one in self.editor.diagnostics[found["uri"]] if one["severity"] == 1], [])
        self.assertEqual(self.ask("definition", "a.quetzal", "edition 2;\nimport fi‸les;")[0]["uri"], found["uri"])

    def test_symbols(self) -> None:
        def outline(symbols: Any) -> str:
            each = (f'{one["name"]}:{one["kind"]}({outline(one["children"])})' for one in symbols)
            return " ".join(each).replace("()", "")

        expected = {
            "a.quetzal": "Point:23(x:8 y:8) Shape:10(Dot:22 Box:22(side:8) Bar:22(side:8)) Stack:23(items:8) "
                         "moves:13 top:12 idle:12 shift:12 size:12 main:12",
            "a.quoi": "Point:23(x:8 y:8) total:13 move:12 all:13", "a.ql": "count:13 walk:12 later:12",
            "a.bmg": "rate:13 cost:12"}
        for name, marked in PROGRAMS.items():
            self.assertEqual(outline(self.ask("documentSymbol", name, MARK.sub("", marked))), expected[name])
        symbol = self.ask("documentSymbol", "b.ql", "let f = fn() {\n    1\n};\nlet g = (")[0]
        self.assertEqual(self.covered("b.ql", symbol["range"]), "let f = fn() {\n    1\n};")
        self.editor = self.start(capabilities={})
        self.assertEqual(self.ask("documentSymbol", "b.quoi", "datatype P { int x }")[1]["containerName"], "P")


class Hover(ServerTest):
    def test_a_built_in_type_is_not_the_function_of_its_name(self) -> None:
        found = self.ask("documentHighlight", "a.quetzal", "edition 2;\nlet a ‸int = int(1.5);\nlet b int = 1;")
        self.assertEqual([place["range"]["start"] for place in found],
                         [{"line": 1, "character": 6}, {"line": 2, "character": 6}])

    def test_forms_and_comments(self) -> None:
        first = "edition 2;\nproc first[T](xs [T]) T { let x = xs[0]; return x; }\nlet a = first([1]);\n"
        for name, text, expected in [
            ("a.quetzal", "edition 2;\n// Far.\n\n// Adds one.\n// Really.\nproc f(n int) int { return ‸f(n); }",
             "proc f(n int) int\n\nAdds one.\nReally."),
            ("a.quetzal", "edition 2;\n// Adds.\nproc f(n int) { println(‸n); }", "n int"),
            ("a.quetzal", "edition 2;\nproc f() { let xs = [1.5]; println(‸xs[0] + ", "let xs [float]"),
            ("a.quetzal", 'edition 2;\nlet a = "a".tr‸im();', "proc trim(s string) string\n\nBuilt in."),
            ("a.quetzal", first + 'let b = ‸first(["a"]);', "proc first[T](xs [T]) T\nproc first(xs [string]) string"),
            ("a.quetzal", first.replace("x;", "‸x;") + "let b = first([true]);", "let x int\nlet x bool"),
            ("a.quetzal", "proc main() { let n int = suma(1, 2); print(‸n); }", "let n int"),
            ("a.quoi", "; Halves.\nfun f(int a, b) -> int, bool { return ‸f(a, b). }",
             "fun f(int a, int b) -> int, bool\n\nHalves."),
            ("a.quoi", "list int xs.\nprint @listlen ‸xs.", "list int xs"),
            ("a.quetzal", "edition 2;\nlet a = int(1.5);\nproc f(xs [i‸nt]) {}", "int\n\nBuilt in."),
            ("a.quetzal", "edition 2;\nlet a int = ‸int(1.5);", "proc int(f float) int\n\nBuilt in."),
            ("a.quoi", "list ‸string xs.", "string\n\nBuilt in."),
            ("a.quoi", "print ‸@add 1 2.", "@add a b\n\nBuilt in."),
            ("a.ql", "// Sums.\nlet f = fn(a, b) { a + b };\n‸f(1, ", "let f = fn(a, b)\n\nSums."),
            ("a.ql", "‸rest([1]);", "rest(array)\n\nBuilt in."),
            ("a.quetzal", 'edition 2;\nlet a = ‸slice("a", 0, 1);', "proc slice(s string, from int, to int) string\n"
             "proc slice(xs [T], from int, to int) [T]\n\nBuilt in."),
            ("a.quetzal", "edition 2;\n/**\n * One.\n * Two.\n */\nproc ‸f() {}", "proc f()\n\nOne.\nTwo."),
            ("a.quetzal", "edition 2;\n/* Far. */\nlet a = 1; /* Of a. */\nproc ‸f() {}", "proc f()"),
            ("a.bmg", "## Far. ##\n## Near. ##\n‸a = 1;", "a\n\nNear."),
            ("a.bmg", "##\nOne.\nTwo.\n##\n‸a = 1;", "a\n\nOne.\nTwo."),
            ("a.bmg", "# Twice.\nf = func(a) { a * 2; };\n‸f <- (1,);", "f = func(a)\n\nTwice."),
        ]:
            with self.subTest(text):
                self.assertEqual(self.ask("hover", name, text)["contents"], {"kind": "plaintext", "value": expected})
        self.assertIsNone(self.ask("hover", "a.ql", "let a = 1; // ‸a"))

    def test_markdown(self) -> None:
        self.editor = self.start(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
        self.assertEqual(self.ask("hover", "a.quoi", "int ‸a.")["contents"]["value"], "```quoi\nint a\n```")


class Rename(ServerTest):
    def test_across_files(self) -> None:
        user = 'edition 2;\nimport "../shapes.quetzal" as s;\nlet a = s.area();'
        self.write("sub/user.quetzal", user)
        self.write("stranger.quetzal", "edition 2;\nproc area() {}")
        self.write("shapes.quetzal", "edition 2;\nproc area() int { return 1; }")
        text = 'edition 2;\nimport "shapes.quetzal";\nlet b = ‸area();'
        changes = self.ask("rename", "main.quetzal", text, newName="size")["changes"]
        self.assertCountEqual(changes, map(self.uri, ["main.quetzal", "shapes.quetzal", "sub/user.quetzal"]))
        self.assertEqual(edited(user, changes[self.uri("sub/user.quetzal")]), user.replace("area", "size"))
        self.assertEqual(self.ask("definition", "main.quetzal", text.replace("‸", "").replace("pes", "p‸es"))[0]["uri"],
                         self.uri("shapes.quetzal"))

        self.write("clash.quetzal", 'edition 2;\nimport "shapes.quetzal";\nproc size() {}')
        response = self.editor.ask("textDocument/rename", self.open("main.quetzal", text) | {"newName": "size"})
        self.assertIn("clash.quetzal:3", response["error"]["message"])

    def test_a_file_in_utf_16(self) -> None:
        (self.folder / "user.quetzal").write_text('edition 2;\nimport "a.quetzal";\nlet b = f();', encoding="utf-16")
        changes = self.ask("rename", "a.quetzal", "edition 2;\nproc ‸f() int { return 1; }", newName="g")["changes"]
        self.assertEqual([one["range"]["start"] for one in changes[self.uri("user.quetzal")]],
                         [{"line": 2, "character": 8}])

    def test_a_generic_that_other_programs_use(self) -> None:
        self.write("twice.quetzal", "edition 2;\nproc twice[T](t T) int { return 2 * t.size; }")
        self.write("middle.quetzal", 'edition 2;\nimport "box.quetzal";\nproc make() Box { return Box(); }')
        self.write("main.quetzal", 'edition 2;\nimport "middle.quetzal";\nimport "twice.quetzal";\n'
                                   "let a = twice(make());")
        at = self.open("box.quetzal", "edition 2;\nstruct Box { ‸size int = 1 }") | {"newName": "width"}
        self.assertCountEqual(self.editor.ask("textDocument/rename", at)["result"]["changes"],
                              map(self.uri, ["box.quetzal", "twice.quetzal"]))
        self.write("other.quetzal", 'edition 2;\nimport "twice.quetzal";\nstruct Bag { size int }\n'
                                    "let a = twice(Bag(size: 1));")
        error = self.editor.ask("textDocument/rename", at)["error"]
        self.assertIn("`Bag` has no field named `width`", error["message"])

    def test_a_name_that_hides_another_or_is_hidden(self) -> None:
        for text, expected in [
            ("x = 1; f = func(‸x) { x; };", "x = 1; f = func(y) { y; };"),
            ("‸x = 1; f = func(x) { x; };", "y = 1; f = func(x) { x; };"),
            ("‸x = 1; f = func() { x = x + 1; x; };", "y = 1; f = func() { x = y + 1; x; };"),
            ("x = 1; f = func() { ‸x = x + 1; x; };", "x = 1; f = func() { y = x + 1; y; };"),
            ("y = 1; f = func(‸x) { x; };", "y = 1; f = func(y) { y; };"),
        ]:
            with self.subTest(text):
                edits = self.ask("rename", "a.bmg", text, newName="y")["changes"][self.uri("a.bmg")]
                self.assertEqual(edited(text.replace("‸", ""), edits), expected)

    def test_refusals(self) -> None:
        for name, text, new, words in [
            ("a.quetzal", "edition 2;\nlet g = 1;\nproc f(‸a int) int { return a + g; }", "g", "would change"),
            ("a.quetzal", "edition 2;\nproc ‸f(s string) int { return len(s); }", "len", "would change"),
            ("a.quetzal", "edition 2;\nproc ‸f() {}\nproc g() {}", "g", "would cause an error"),
            ("a.quetzal", "edition 2;\nproc ‸main() {}", "start", "cannot be renamed"),
            ("a.quetzal", "edition 2;\nimport lists;\nlet a = lists.‸contains([1], 1);", "x", "cannot be renamed"),
            ("a.quetzal", "edition 2;\nstruct P { ‸x int }\nproc f[T](t T) int { return t.x; }", "y", "cannot tell"),
            ("a.quetzal", "edition 2;\nlet ‸a = 1;", "while", "cannot be a name"),
            ("a.quoi", "int ‸a.\nint b.", "b", "would cause an error"),
            ("a.quoi", "int ‸a.\nprint @add a.", "b", "cannot tell"),
            ("a.ql", "let a = 1;\nlet ‸b = 2;\nprintln(a, b);", "a", "would change"),
            ("a.ql", "let ‸a = 1;", "b c", "cannot be a name"),
            ("a.ql", "‸len([]);", "size", "cannot be renamed"),
            ("a.bmg", "a = 1;\nf = func(‸b) { a + b; };", "a", "would change"),
            ("a.bmg", "‸1;", "a", "no declared name"),
        ]:
            with self.subTest(text):
                error = self.editor.ask("textDocument/rename", self.open(name, text) | {"newName": new})["error"]
                self.assertEqual(error["code"], -32803)
                self.assertIn(words, error["message"])

    def test_after_a_byte_order_mark(self) -> None:
        edits = self.ask("rename", "a.ql", "\ufefflet ‸a = 1; a;", newName="b")["changes"][self.uri("a.ql")]
        self.assertEqual(edited("\ufefflet a = 1; a;", edits), "\ufefflet b = 1; b;")

    def test_preparing(self) -> None:
        self.assertEqual(self.covered("a.ql", self.ask("prepareRename", "a.ql", "let total = 1;\nto‸tal;")), "total")


if __name__ == "__main__":
    unittest.main()
