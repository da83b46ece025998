"""What Quetzal and Quoi share: variables in cells, records, and how values print."""

from collections.abc import Iterable
from dataclasses import dataclass

from .base import Type, Variable
from .terms import NOTHING, Frame, Term, constant, effect
from .values import Value, bounded, require, show_scalar


@dataclass(eq=False)
class Record:
    name: str
    fields: dict[str, Value]


@dataclass(frozen=True)
class Variant:
    name: str
    fields: tuple[str, ...]
    values: tuple[Value, ...]


@dataclass(eq=False)
class Function:
    """A named function. It can be called before its body is written."""

    name: str
    parameters: list[Variable]
    results: list[Type]
    body: Term


def new_function(name: str) -> Function:
    return Function(name, [], [], NOTHING)


def cell(frame: Frame, variable: Variable) -> list[Value]:
    cells: dict[str, list[Value]] = frame.machine.globals if variable.is_global else frame.variables
    require(variable.key in cells)
    return cells[variable.key]


def bind(frame: Frame, variable: Variable, value: Value) -> None:
    (frame.machine.globals if variable.is_global else frame.variables)[variable.key] = [value]


def store(frame: Frame, variable: Variable, value: Value) -> None:
    cell(frame, variable)[0] = value


def read(variable: Variable) -> Term:
    return effect(f"§{variable.name}", lambda frame: cell(frame, variable)[0])


def declare(template: str, variable: Variable, value: Term) -> Term:
    return effect(template, lambda frame, first: bind(frame, variable, first), value)


def assign(template: str, variable: Variable, value: Term) -> Term:
    return effect(template, lambda frame, new: store(frame, variable, new), value)


def reach_and_assign(variable: Variable, value: Term) -> Term:
    """The place comes first, so a global that is not yet set is an error even if the value never arrives."""
    def run(frame: Frame, _: None) -> None:
        cell(frame, variable)
        store(frame, variable, value.run(frame))

    return effect(f"§{variable.name} = $;", run, constant(value.text, None))


def show_fields(name: str, fields: Iterable[tuple[str, Value]], around: tuple[int, ...]) -> str:
    return bounded(f"{name}({', '.join(f'{field}: {show_inner(item, around)}' for field, item in fields)})")


def show_inner(value: Value, around: tuple[int, ...]) -> str:
    if value is None or callable(value):
        return "nil" if value is None else "<proc>"
    if isinstance(value, (int, float, str)):
        return show_scalar(value)
    if isinstance(value, bytearray):
        return f"bytes{list(value)}"
    if isinstance(value, tuple):
        return bounded("(" + ", ".join(show_inner(item, around) for item in value) + ")")
    if isinstance(value, Variant):
        return show_fields(value.name, zip(value.fields, value.values), around) if value.fields else value.name
    if id(value) in around:
        return "..."
    around += (id(value),)
    if isinstance(value, list):
        return bounded("[" + ", ".join(show_inner(item, around) for item in value) + "]")
    if isinstance(value, Record):
        return show_fields(value.name, value.fields.items(), around)
    entries = ", ".join(f"{show_inner(key, around)}: {show_inner(item, around)}" for key, item in value.items())
    return bounded(f"[{entries or ':'}]")


def show(value: Value) -> str:
    return value if isinstance(value, str) else show_inner(value, ())


def print_line(template: str, value: Term) -> Term:
    return effect(template, lambda frame, shown: frame.machine.write(show(shown) + "\n"), value)
