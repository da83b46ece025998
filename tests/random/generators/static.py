"""What Quetzal and Quoi share: variables in cells, records, and how values print."""

from dataclasses import dataclass

from .base import Type, Variable
from .terms import NOTHING, Frame, Term, effect
from .values import Value, bounded, require, show_scalar


@dataclass(eq=False)
class Record:
    name: str
    fields: dict[str, Value]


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


def show_inner(value: Value, around: tuple[int, ...]) -> str:
    if value is None or callable(value):
        return "nil" if value is None else "<proc>"
    if isinstance(value, (int, float, str)):
        return show_scalar(value)
    if id(value) in around:
        return "..."
    around += (id(value),)
    if isinstance(value, list):
        return bounded("[" + ", ".join(show_inner(item, around) for item in value) + "]")
    if isinstance(value, Record):
        fields = ", ".join(f"{name}: {show_inner(item, around)}" for name, item in value.fields.items())
        return bounded(f"{value.name}({fields})")
    entries = ", ".join(f"{show_scalar(key)}: {show_inner(item, around)}" for key, item in value.items())
    return bounded(f"[{entries or ':'}]")


def show(value: Value) -> str:
    return value if isinstance(value, str) else show_inner(value, ())


def print_line(template: str, value: Term) -> Term:
    return effect(template, lambda frame, shown: frame.machine.write(show(shown) + "\n"), value)
