"""The pairs of the cliffs suite. Each is a workload and a small edit that changes neither its algorithm nor its output.
"""

from collections.abc import Callable
from dataclasses import dataclass

from measure import Failure

# The texts of a program by file name. The first is the one to compile.
Files = dict[str, str]
Edit = Callable[[Files], None]


def position(files: Files, text: str) -> tuple[str, int]:
    name = next(iter(files))
    if files[name].count(text) != 1:
        raise Failure(f"{text!r} must occur once in {name}, but does {files[name].count(text)} times")
    return name, files[name].index(text)


def change(old: str, new: str) -> Edit:
    def edit(files: Files) -> None:
        name, _ = position(files, old)
        files[name] = files[name].replace(old, new)
    return edit


def move(first: str, after: str, file: str, *imports: str) -> Edit:
    """Puts Quetzal's declarations from `first` up to `after` in a file, and imports it."""
    def edit(files: Files) -> None:
        (name, start), (_, end) = position(files, first), position(files, after)
        text = files[name]
        files[file] = "edition 2;\n" + "".join(f'import "{other}";\n' for other in imports) + text[start:end]
        files[name] = f'{text[:start]}import "{file}";\n{text[end:]}'
    return edit


@dataclass(frozen=True)
class Pair:
    name: str
    workload: str
    edits: list[Edit]


PAIRS = [
    Pair("no-field-write", "particles", [
        change("p.velocity.y *= -0.9;", "p.velocity = Vec(x: p.velocity.x, y: p.velocity.y * -0.9, z: p.velocity.z);"),
    ]),
    Pair("write-through-parameter", "particles", [
        change("p.velocity.y *= -0.9;", "rebound(p.velocity);"),
        change("proc step(", "proc rebound(velocity Vec) { velocity.y *= -0.9; }\nproc step("),
    ]),
    Pair("write-in-optional", "particles", [
        change("bounces int }", "bounces int, last_bounce Vec? = nil }"),
        change("p.bounces += 1;", "p.bounces += 1; if let last = p.last_bounce { last.x = p.position.x; } "
               "else { p.last_bounce = times(p.position, 1.0); }"),
    ]),
    Pair("write-in-list", "flood", [
        change("let queue = [start];", "let queue = [Cell(x: 0, y: start.y)]; queue[0].x = start.x;"),
    ]),
    Pair("write-to-popped", "bytecode", [
        change("(pc, base) = (frame.return_to, frame.base);",
               "(pc, base) = (frame.return_to, frame.base); frame.base = 0;"),
    ]),
    Pair("no-accent", "json", [change("José Hernández", "Jos Hernndez")]),
    Pair("accent-in-parser", "calculator", [
        change('let text = write("", 12);', 'let text = write("", 12) + "é";'),
        change("+ len(text);", "+ len(text) - 1;"),
    ]),
    Pair("accent-in-log", "logs", [change('"?page=', '"?página=')]),
    Pair("closure-in-loop", "matrix", [
        change("out[j] += factor * row[j];", "add(j);"),
        change("let row = b[k];", "let row = b[k]; let add = proc(j int) { out[j] += factor * row[j]; };"),
    ]),
    Pair("closure-over-variables", "bytecode", [
        change("var base = 0;", "var base = 0; let go = proc(to int, from int) { pc = to; base = from; };"),
        change("(pc, base) = (target, m.stack.len() - arity);", "go(target, m.stack.len() - arity);"),
        change("(pc, base) = (frame.return_to, frame.base);", "go(frame.return_to, frame.base);"),
    ]),
    Pair("closure-over-struct", "particles", [
        change("for p in particles {\n        let force", "each(particles, proc(p Particle) {\n        let force"),
        change("    }\n}\n\nproc main", "    });\n}\n\nproc main"),
        change("proc step(", "proc each[T](xs [T], visit proc(T)) { for x in xs { visit(x); } }\nproc step("),
    ]),
    Pair("closure-in-field", "particles", [
        change("gravity Vec) {", "gravity Vec, rules Rules) {"),
        change("plus(times(p.position, -0.5), times(p.velocity, -0.1));", "rules.force(p.position, p.velocity);"),
        change("let count =", "struct Rules { force proc(Vec, Vec) Vec }\nlet count ="),
        change("z: 0.0)); }", "z: 0.0), rules); }"),
        change("for i in 0..steps",
               "let rules = Rules(force: proc(at, speed) => plus(times(at, -0.5), times(speed, -0.1)));\n"
               "for i in 0..steps"),
    ]),
    Pair("second-type-in-record", "records", [
        change("println(digest(", 'let spare = ball("left", "top", [], [], false);\n'
               'println(if spare["bounces"] { 1 } else { 0 } + digest('),
    ]),
    Pair("second-type-in-array", "sorting", [
        change("println(run(0, 1));", 'println(run(0, len(merge_sort(["b"], fn(a, b) { len(a) < len(b) }))));'),
    ]),
    Pair("second-type-in-result", "edit-distance", [
        change("let min = fn(a, b) { if", 'let min = fn(a, b) { if a < 0 { return "negative"; } if'),
    ]),
    Pair("second-type-of-float", "integrate", [
        change("  width = (to - from) / 5000;", '  width = (to - from) / 5000;\n  if width == 0 { return "empty"; }'),
    ]),
    Pair("files-for-simulation", "couriers", [
        move("struct Vec", "struct Body", "vec.quetzal"),
        move("proc plus(", "proc somewhere_near(", "arithmetic.quetzal", "vec.quetzal"),
    ]),
    Pair("files-for-interpreter", "tree-walker", [
        move("enum Value", "enum Expr", "values.quetzal"),
        move("proc on_ints(", "proc holds(", "operators.quetzal", "values.quetzal"),
    ]),
]
