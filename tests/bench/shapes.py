"""Writes large programs of several shapes in each language, and in C, and works out what each must print."""

from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Dialect:
    """How one language spells the few things that the shapes need. It lacks those that are None."""

    name: str
    extension: str
    function: str  # Opens a function of one int, `a`.
    declare: str
    output: str
    sequence: str
    item: str = "{}[{}]"
    assign: str = "{} = {};"
    give: str = "return {};"
    call: str = "{}({})"
    add: str = "{} + {}"
    when: str = "if {} == {} {{"
    or_when: str | None = "}} else if {} == {} {{"
    until: str | None = "while {} != {} {{"
    mapping: str | None = None
    prefix_add: str = ""  # Stands before a chain, once for each addition.
    header: str = ""
    main: tuple[str, str] = ("", "")
    end: str = "}"  # Of a function.
    is_hot: bool = False  # Call functions from a recursion, so that the compiler must take them to run often.


QUETZAL = Dialect("quetzal", "quetzal", function="proc {}(a int) int {{", declare="var {} = {};", output="println({});",
                  sequence="let {} = [{}];", mapping="let {} = [{}];", header="edition 2;", main=("proc main() {", "}"))
QUOI = Dialect("quoi", "quoi", function="fun {}(int a) -> int {{", declare="int {} = {}.", output="print {}.",
               sequence="list int {} = @listnew int ({}).", item="@listget {} {}", assign="{} = {}.", give="return {}.",
               add="@add {} {}", when="if @eq {} {} {{", or_when="}} elseif @eq {} {} {{", until="loop @neq {} {} {{",
               prefix_add="@add ")
QALO = Dialect("qalo", "ql", function="let {} = fn(a) {{", declare="let {} = {};", output="println({});",
               sequence="let {} = [{}];", mapping="let {} = {{{}}};", until=None, end="};")
BOOMERANG = Dialect("boomerang", "bmg", function="{} = func(a) {{", declare="{} = {};", output="print({});",
                    sequence="{} = ({});", item="{} @ {}", call="(unwrap <- ({} <- ({}), 0))", or_when=None, until=None)
C = Dialect("c", "c", function="static long {}(long a) {{", declare="long {} = {};", output='printf("%ld\\n", {});',
            sequence="long {}[] = {{{}}};", when="if ({} == {}) {{",
            or_when=None,  # clang runs out of stack on a long chain.
            until="while ({} != {}) {{", header="#include <stdio.h>", main=("int main(void) {", "}"))

LANGUAGES = (QUETZAL, QUOI, QALO, BOOMERANG)


@dataclass
class Program:
    """Functions, then statements at the top level or in `main`."""

    dialect: Dialect
    functions: list[str] = field(default_factory=list)
    statements: list[str] = field(default_factory=list)
    printed: list[int] = field(default_factory=list)

    def define(self, name: str, body: list[str]) -> None:
        self.functions += [self.dialect.function.format(name), *body, self.dialect.end]

    def show(self, expression: str, value: int) -> None:
        self.statements.append(self.dialect.output.format(expression))
        self.printed.append(value)

    def show_calls(self, name: str, model: Callable[[int], int], arguments: tuple[int, ...] = (1, 2, 3)) -> None:
        d = self.dialect
        if d.is_hot:
            again = d.give.format(d.add.format(d.call.format("drive", 0), 1))
            self.define("drive", [f"{d.when.format('a', -1)} {again} }}", d.give.format(d.call.format(name, "a"))])
        for argument in arguments:
            self.show(d.call.format("drive" if d.is_hot else name, argument), model(argument))

    def text(self) -> str:
        opening, closing = self.dialect.main
        return "\n".join([self.dialect.header, *self.functions, opening, *self.statements, closing, ""])

    def output(self) -> str:
        return "".join(f"{value}\n" for value in self.printed)


def step(index: int) -> int:
    return index % 7 + 1


def steps(count: int) -> int:
    return sum(step(index) for index in range(count))


def small_body(d: Dialect, index: int, result: str) -> list[str]:
    return [d.declare.format("b", d.add.format("a", step(index))),
            f"{d.when.format('b', -index - 1)} {d.give.format(0)} }}",
            d.give.format(result)]


def functions(d: Dialect, lines: int) -> Program:
    """Many small functions, each called twice."""
    program, count = Program(d), lines // 6
    body = [d.declare.format("total", "a")]
    for index in range(count):
        program.define(f"f{index}", small_body(d, index, "b"))
        once = d.call.format(f"f{index}", "total")
        body.append(d.assign.format("total", d.call.format(f"f{index}", once)))
    program.define("all", [*body, d.give.format("total")])
    program.show_calls("all", lambda a: a + 2 * steps(count))
    return program


def looping_functions(d: Dialect, lines: int) -> Program | None:
    """Many small functions, each with a loop to optimise."""
    if not d.until:
        return None
    program, count = Program(d), lines // 11
    body = [d.declare.format("total", 0)]
    for index in range(count):
        program.define(f"f{index}", [d.declare.format("i", 0), d.declare.format("b", 0), d.until.format("i", "a"),
                                     f"{d.when.format('b', -index - 1)} {d.output.format('i')} }}",
                                     d.assign.format("b", d.add.format("b", step(index))),
                                     d.assign.format("i", d.add.format("i", 1)), "}", d.give.format("b")])
        body.append(d.assign.format("total", d.add.format("total", d.call.format(f"f{index}", "a"))))
    program.define("all", [*body, d.give.format("total")])
    program.show_calls("all", lambda a: a * steps(count))
    return program


def call_chain(d: Dialect, lines: int) -> Program:
    """Many small functions, each calling the one before."""
    program, count = Program(d), lines // 5
    for index in range(count):
        result = d.add.format(d.call.format(f"f{index - 1}", "b"), 1) if index else "b"
        program.define(f"f{index}", small_body(d, index, result))
    program.show_calls(f"f{count - 1}", lambda a: a + steps(count) + count - 1)
    return program


def long_body(d: Dialect, count: int) -> list[str]:
    """Leaves `a + steps(count)` in `total`."""
    body = [d.declare.format("total", "a")]
    for index in range(count):
        body += [d.declare.format(f"v{index}", d.add.format("total", step(index))),
                 f"{d.when.format(f'v{index}', -index - 1)} {d.output.format('total')} }}",
                 d.assign.format("total", f"v{index}")]
    return body


def top_level(d: Dialect, lines: int) -> Program:
    program = Program(d, statements=[d.declare.format("a", 1), *long_body(d, lines // 3)])
    program.show("total", 1 + steps(lines // 3))
    return program


def giant_function(d: Dialect, lines: int) -> Program:
    program = Program(d)
    program.define("giant", [*long_body(d, lines // 3), d.give.format("total")])
    program.show_calls("giant", lambda a: a + steps(lines // 3))
    return program


def loops(d: Dialect, lines: int) -> Program | None:
    """One giant function of small loops."""
    if not d.until:
        return None
    program = Program(d, statements=[d.declare.format("total", 0)])
    for index in range(lines // 5):
        program.statements += [d.declare.format(f"i{index}", 0), d.until.format(f"i{index}", step(index)),
                               d.assign.format("total", d.add.format("total", 1)),
                               d.assign.format(f"i{index}", d.add.format(f"i{index}", 1)), "}"]
    program.show("total", steps(lines // 5))
    return program


def constant_literal(d: Dialect, lines: int) -> Program:
    program = Program(d, statements=[d.sequence.format("items", ",\n".join(str(3 * i) for i in range(lines)))])
    program.show(d.item.format("items", lines - 1), 3 * (lines - 1))
    return program


def computed_literal(d: Dialect, lines: int) -> Program:
    program = Program(d)
    items = ",\n".join(d.add.format("a", index) for index in range(lines))
    program.define("last", [d.sequence.format("items", items), d.give.format(d.item.format("items", lines - 1))])
    program.show_calls("last", lambda a: a + lines - 1)
    return program


def computed_map(d: Dialect, lines: int) -> Program | None:
    if not d.mapping:
        return None
    program = Program(d)
    entries = ",\n".join(f'"k{index}": {d.add.format("a", index)}' for index in range(lines))
    program.define("last", [d.mapping.format("entries", entries), d.give.format(f'entries["k{lines - 1}"]')])
    program.show_calls("last", lambda a: a + lines - 1)
    return program


def operator_chain(d: Dialect, lines: int) -> Program:
    program = Program(d)
    terms = ["a" if index % 2 else str(step(index)) for index in range(lines)]
    chain = d.prefix_add * (lines - 1) + ("\n" if d.prefix_add else " +\n").join(terms)
    program.define("chain", [d.give.format(chain)])
    program.show_calls("chain", lambda a: sum(a if term == "a" else int(term) for term in terms))
    return program


def else_if_chain(d: Dialect, lines: int) -> Program:
    """In a language without `else`, a run of `if`s that return."""
    program = Program(d)
    or_when = d.or_when or "}} " + d.when
    arms = [f"{(or_when if i else d.when).format('a', i)} {d.give.format(d.add.format('a', step(i)))}"
            for i in range(lines)]
    program.define("pick", [*arms, "}", d.give.format(-1)])
    program.show_calls("pick", lambda a: a + step(a) if a < lines else -1, (0, lines // 2, lines - 1, lines))
    return program


def names(d: Dialect, lines: int) -> Program:
    """Many variables of one scope, all alive at once."""
    program, count = Program(d), lines // 2
    body = [d.declare.format(f"v{index}", d.add.format("a", step(index))) for index in range(count)]
    body.append(d.declare.format("total", 0))
    body += [d.assign.format("total", d.add.format("total", f"v{index}")) for index in range(count)]
    program.define("many", [*body, d.give.format("total")])
    program.show_calls("many", lambda a: a * count + steps(count))
    return program


Shape = Callable[[Dialect, int], Program | None]

SHAPES: tuple[Shape, ...] = (functions, looping_functions, call_chain, top_level, giant_function, loops,
                             constant_literal, computed_literal, computed_map, operator_chain, else_if_chain, names)
