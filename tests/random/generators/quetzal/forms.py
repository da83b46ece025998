"""The spelling and meaning of Quetzal's constructs."""

from collections.abc import Callable, Iterator

from ..base import COUNT, VOID, Type, Variable
from ..static import Function, Record, Variant, bind, print_line, show
from ..terms import (ATOM, Exit, Frame, Term, constant, effect, fill, holes, infix, invoke, loop, new_site, operation,
                     spelt, tight)
from ..values import Fault, Value, encode, join
from . import values
from .values import PARAMETER, Failure, Meaning, Table

OR, AND, COMPARISON, DEFAULT, SUM, PRODUCT, UNARY = range(1, 8)


def spell(kind: Type) -> str:
    parts = [spell(part) for part in kind.parts]
    if kind.kind == "function":
        return f"proc({', '.join(parts[:-1])})" + (f" {parts[-1]}" if kind.parts[-1] != VOID else "")
    if kind.names:
        return kind.names[0] + (f"[{', '.join(parts)}]" if parts else "")
    if kind.kind in ("optional", "fallible"):
        inner = "" if kind.parts[0] == VOID else f"({parts[0]})" if kind.parts[0].kind == "function" else parts[0]
        return inner + ("?" if kind.kind == "optional" else "!")
    if kind.kind == "tuple":
        return f"({', '.join(parts)})"
    return f"[{': '.join(parts)}]" if kind.kind in ("list", "map") else "int" if kind == COUNT else kind.kind


def tick(frame: Frame) -> Value:
    ticks = frame.machine.globals.setdefault("ticks", [0])
    ticks[0] += 1
    return ticks[0]


TICK = Term("tick()", tick)  # It shows in what order things are evaluated.
TICK_SOURCE = "var ticks = 0;\nproc tick() int { ticks += 1; return ticks; }"


def number(value: int | float) -> Term:
    return constant(repr(value), value, UNARY if repr(value)[0] == "-" else ATOM)


def string(text: str) -> Term:
    def escape(c: str) -> str:
        if c == "ñ":
            return "\\u00f1"
        return c if c.isprintable() and c not in '"\\' else "".join(f"\\x{byte:02x}" for byte in encode(c))

    return constant('"' + "".join(map(escape, text)) + '"', join(text))


def interpolation(parts: list[Term]) -> Term:
    made = operation('"' + "\\($)" * len(parts) + '|"', lambda *shown: join(*map(show, shown), "|"), *parts)
    return Term(made.text.replace("\n", " "), made.run)


def arithmetic(kind: Type, symbol: str, left: Term, right: Term) -> Term:
    return infix(symbol, SUM if symbol in "+-|^" else PRODUCT, values.ARITHMETIC[kind][symbol], left, right)


def comparison(symbol: str, left: Term, right: Term) -> Term:
    return infix(symbol, COMPARISON, values.COMPARISONS[symbol], tight(left, DEFAULT), right)


def default(maybe: Term, otherwise: Term) -> Term:
    return Term(f"{tight(maybe, SUM).text} ?? {tight(otherwise, DEFAULT).text}",
                lambda frame: otherwise.run(frame) if (value := maybe.run(frame)) is None else value, DEFAULT)


def built_in(name: str, meaning: Meaning, *arguments: Term) -> Term:
    return operation(f"§{name}({holes(len(arguments))})", meaning, *arguments)


def println(value: Term) -> Term:
    return print_line("println($);", value)


def method(name: str, meaning: Meaning, receiver: Term, *arguments: Term) -> Term:
    return operation(f"$.§{name}({holes(len(arguments))})", meaning, tight(receiver), *arguments)


def typed(kind: Type, value: Term) -> Term:
    """Gives a context to a value that cannot show its own type."""
    return spelt(f"(proc(it {spell(kind)}) => it)($)", value)


def new_tuple(items: list[Term]) -> Term:
    return operation(f"({holes(len(items))})", lambda *all: all, *items)


def new_variant(enum: str, name: str, declared: list[str], given: dict[str, Term], is_labelled: bool) -> Term:
    listed = ", ".join(f"{field}: $" if is_labelled else "$" for field in given)
    return operation(f"{enum}.{name}" + (f"({listed})" if given else ""),
                     lambda *all: Variant(name, tuple(declared), tuple(map(dict(zip(given, all)).get, declared))),
                     *given.values())


def new_list(items: list[Term]) -> Term:
    return operation(f"[{holes(len(items))}]", lambda *all: list(all), *items)


def new_map(keys_and_values: list[Term]) -> Term:
    entries = ", ".join(["$: $"] * (len(keys_and_values) // 2))
    return operation(f"[{entries or ':'}]", lambda *all: Table(zip(all[::2], all[1::2])), *keys_and_values)


def new_struct(name: str, declared: list[str], given: dict[str, Term], defaults: dict[str, Term]) -> Term:
    def make(frame: Frame, *all: Value) -> Record:
        rest = {field: default.run(frame) for field, default in defaults.items() if field not in given}
        return Record(name.split(".")[-1], dict.fromkeys(declared) | dict(zip(given, all)) | rest)

    return effect(f"{name}({', '.join(f'{field}: $' for field in given)})", make, *given.values())


class Place:
    """An element, an entry or, with a name for its key, a field."""

    def __init__(self, kind: Type, whole: Term, key: Term | str) -> None:
        self.type = kind
        self.is_field = isinstance(key, str)
        self.parts = tight(whole), constant(key, key) if isinstance(key, str) else key
        self.template = "$.$" if self.is_field else "§$§[$]"

    def get(self, whole: Value, key: Value) -> Value:
        return whole.fields[key] if self.is_field else values.get(whole, key)

    def put(self, whole: Value, key: Value, value: Value) -> None:
        if self.is_field:
            whole.fields[key] = value
        else:
            values.put(whole, key, value)

    def read(self) -> Term:
        return operation(self.template, self.get, *self.parts)

    def assign(self, value: Term) -> Term:
        return operation(f"{self.template} = $;", self.put, *self.parts, value)

    def held(self) -> Term:
        """Evaluates the parts, and gives a way to store later."""
        return operation(self.template, lambda whole, key: lambda value: self.put(whole, key, value), *self.parts)

    def update(self, symbol: str, value: Term) -> Term:
        def run(frame: Frame, whole: Value, key: Value, _: None) -> None:
            self.put(whole, key, values.ARITHMETIC[self.type][symbol](self.get(whole, key), value.run(frame)))

        return effect(f"{self.template} §{symbol}= $;", run, *self.parts, constant(value.text, None))


def define(function: Function) -> str:
    parameters = ", ".join(f"{parameter.name} {spell(parameter.type)}" for parameter in function.parameters)
    results = "".join(f"{spell(result)} " for result in function.results if result != VOID)
    is_generic = function.name and function.parameters and function.parameters[0].type == PARAMETER
    return f"proc {function.name}{'[T]' if is_generic else ''}({parameters}) {results}{function.body.text}"


def procedure(function: Function) -> Term:
    """One with no name is a closure, and shares the variables around it."""
    def make(frame: Frame) -> Meaning:
        captured = {} if function.name else dict(frame.variables)
        return lambda *arguments: invoke(function.body, Frame(frame.machine, captured | {
            parameter.key: [argument] for parameter, argument in zip(function.parameters, arguments)}))

    if function.name:
        return Term(function.name, make)
    return Term("proc" + define(function).removeprefix("proc "), make, UNARY)


def short_closure(parameters: list[Variable], body: Term) -> Term:
    return Term(f"proc({', '.join(parameter.name for parameter in parameters)}) => {body.text}",
                procedure(Function("", parameters, [], body)).run, 0)


def call(callee: Term, arguments: list[Term]) -> Term:
    return operation(f"$({holes(len(arguments))})", lambda f, *given: f(*given), tight(callee), *arguments)


def call_as_method(callee: Term, receiver: Term, rest: list[Term]) -> Term:
    text = fill(f"$.$({holes(len(rest))})", [tight(receiver), callee, *rest])
    return Term(text, call(callee, [receiver, *rest]).run)


def start(main: Function) -> Term:
    """The definition of `main`, which runs it."""
    def run(frame: Frame) -> None:
        status = procedure(main).run(frame)()
        raise Exit(0 if main.results == [VOID] else 1 if isinstance(status, Failure) else status or 0)

    return Term(define(main), run)


def unwraps(variable: Variable, maybe: Term) -> Term:
    """The condition of `if let` and `while let`."""
    def run(frame: Frame, value: Value) -> bool:
        bind(frame, variable, value)
        return value is not None

    return effect(f"let {variable.name} = $", run, maybe)


def walk(variables: list[Variable], source: Term, body: Term) -> Term:
    site, mark = new_site()

    def entries(table: Table) -> Iterator[tuple[Value, Value]]:
        changes = table.changes
        for key in list(table):
            yield key, table[key]
            if table.changes != changes:
                fault = Fault()
                fault.site = site
                raise fault

    def rounds(frame: Frame) -> Iterator[None]:
        whole = source.run(frame)
        is_map = isinstance(whole, Table)
        for pair in entries(whole) if is_map else enumerate(whole):
            for variable, value in zip(variables, pair if is_map else pair[-len(variables):]):
                bind(frame, variable, value)
            yield

    return loop(f"{mark}for {', '.join(variable.name for variable in variables)} in {source.text}", rounds, body)


def sort_by(items: Term, kind: Type, field: str | None, symbol: str) -> Term:
    key: Callable[[Value], Value] = (lambda item: values.order(item.fields[field])) if field else values.order
    a, b = (f"a.{field}", f"b.{field}") if field else "ab"
    less = f"proc(a {spell(kind)}, b {spell(kind)}) bool {{ return {a} {symbol} {b}; }}"
    return operation(f"sort($, {less})", lambda all: values.sort(all, key, symbol == ">"), items)
