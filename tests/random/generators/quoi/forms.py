"""The spelling and meaning of Quoi's constructs."""

import operator
import re
from collections.abc import Callable

from ..base import BOOL, DIVISOR, INDEX, INT, STRING, Type, Variable
from ..static import Function, Record, bind, cell, show, store
from ..terms import Frame, Term, constant, effect, fill, holes, invoke, operation
from ..values import Value, checked, element, join, quotient, remainder, require, wrap

Datatypes = dict[Type, dict[str, Type]]
SPECIFIERS = {STRING: "%s", INT: "%d", BOOL: "%b"}
SCALAR = Type("scalar")  # An int, bool or string.


def replace_character(text: str, index: int, new: str = "") -> str:
    return join(text[:checked(text, index)], new, text[index + 1:])


OPERATORS: dict[Type, list[tuple[str, Callable[..., Value], list[Type]]]] = {
    INT: [
        ("add", lambda a, b: wrap(a + b), [INT, INT]),
        ("sub", lambda a, b: wrap(a - b), [INT, INT]),
        ("mul", lambda a, b: wrap(a * b), [INT, INT]),
        ("div", lambda a, b: wrap(quotient(a, b)), [INT, DIVISOR]),
        ("mod", remainder, [INT, DIVISOR]),
        ("strlen", len, [STRING]),
        ("strindex", str.find, [STRING, STRING]),
    ],
    BOOL: [
        ("gt", operator.gt, [INT, INT]),
        ("lt", operator.lt, [INT, INT]),
        ("gte", operator.ge, [INT, INT]),
        ("lte", operator.le, [INT, INT]),
        ("eq", operator.eq, [INT, INT]),
        ("neq", operator.ne, [INT, INT]),
        ("eq", operator.eq, [BOOL, BOOL]),
        ("neq", operator.ne, [BOOL, BOOL]),
        ("not", operator.not_, [BOOL]),
        ("streq", operator.eq, [STRING, STRING]),
    ],
    STRING: [
        ("str", show, [INT]),
        ("str", show, [BOOL]),
        ("strconcat", lambda a, b: join(a, b), [STRING, STRING]),
        ("strconcat", lambda a, b: join(show(a), show(b)), [SCALAR, SCALAR]),
        ("strget", element, [STRING, INDEX]),
        ("strdelete", replace_character, [STRING, INDEX]),
        ("strreplace", replace_character, [STRING, INDEX, STRING]),
    ],
}


def apply(name: str, meaning: Callable[..., Value], *operands: Term) -> Term:
    return operation(f"§@{name} {holes(len(operands), ' ')}", meaning, *operands)


def spell(kind: Type) -> str:
    return f"list {spell(kind.parts[0])}" if kind.kind == "list" else kind.names[0] if kind.names else kind.kind


def string(text: str) -> Term:
    return constant('"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"', text)


def zero(kind: Type, datatypes: Datatypes) -> Value:
    if kind in datatypes:
        return Record(spell(kind), {name: zero(part, datatypes) for name, part in datatypes[kind].items()})
    return [] if kind.kind == "list" else {INT: 0, BOOL: False, STRING: ""}[kind]


def new_record(kind: Type, datatypes: Datatypes, given: dict[str, Term]) -> Term:
    def make(*values: Value) -> Record:
        return Record(spell(kind), zero(kind, datatypes).fields | dict(zip(given, values)))

    return operation(f"@new {spell(kind)} ({', '.join(f'{name}: $' for name in given)})", make, *given.values())


def by_reference(variable: Variable) -> Term:
    return Term(variable.name, lambda frame: cell(frame, variable))


def in_temporary(value: Term) -> Term:
    return operation("$", lambda item: [item], value)


def call(function: Function, cells: list[Term]) -> Term:
    """Gives one result as it is, and several as a tuple."""
    def run(frame: Frame, *arguments: list[Value]) -> Value:
        keys = [parameter.key for parameter in function.parameters]
        return invoke(function.body, Frame(frame.machine, dict(zip(keys, arguments))))

    return effect(f"{function.name}({holes(len(cells))})", run, *cells)


def take_results(targets: list[Variable], results: Term, declares: bool) -> Term:
    def run(frame: Frame, values: tuple[Value, ...]) -> None:
        for target, value in zip(targets, values):
            (bind if declares else store)(frame, target, value)

    names = [f"{spell(target.type)} {target.name}" if declares else target.name for target in targets]
    return effect(f"{', '.join(names)} = $.", run, results)


def printf(pattern: Term, operands: list[Term]) -> Term:
    def run(frame: Frame, text: str, *values: Value) -> None:
        pieces = re.split("(%.?)", text, flags=re.DOTALL)
        wanted = [{str: "%s", int: "%d", bool: "%b"}[type(value)] for value in values]
        require([piece for piece in pieces[1::2] if piece != "%%"] == wanted)
        shown = map(show, values)
        pieces[1::2] = ["%" if piece == "%%" else next(shown) for piece in pieces[1::2]]
        frame.machine.write("".join(pieces))

    return effect(f"§printf {holes(len(operands) + 1, ' ')}.", run, pattern, *operands)


def define_function(function: Function) -> str:
    parameters = []
    for index, parameter in enumerate(function.parameters):
        repeats = index and function.parameters[index - 1].type == parameter.type
        parameters.append(parameter.name if repeats else f"{spell(parameter.type)} {parameter.name}")
    results = " -> " + ", ".join(map(spell, function.results)) if function.results else ""
    return fill(f"fun {function.name}({', '.join(parameters)}){results} $", [function.body])


def define_datatype(kind: Type, fields: dict[str, Type]) -> str:
    return f"datatype {spell(kind)} {{\n" + "".join(f"    {spell(t)} {name}\n" for name, t in fields.items()) + "}"
