"""The spelling and meaning of Boomerang's constructs. Lists are tuples, and "no value" is None."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal

from ..dynamic import Closure
from ..terms import (ATOM, Frame, Term, braces, constant, effect, holes, infix, invoke, operation, prefix, sequence,
                     tight)
from ..values import Fault, Value, bounded, element, require, show_scalar

UNARY, ARROW, AT = 4, 5, 6


def show(value: Value) -> str:
    if isinstance(value, tuple):
        return bounded("(" + ", ".join(map(show, value)) + ")")
    if isinstance(value, Closure):
        return f"func({', '.join(value.parameters)})"
    return "func(...)" if callable(value) else show_scalar(value)


def show_bare(value: Value) -> str:
    return value if isinstance(value, str) else show(value)


def equal(a: Value, b: Value) -> bool:
    if isinstance(a, tuple) and isinstance(b, tuple):
        show(a)  # Gives up on a list that is too large to walk.
        return len(a) == len(b) and all(map(equal, a, b))
    return type(a) is type(b) and bool(a == b)


def unwrap(_: Frame, *values: Value) -> Value:
    require(len(values) == 2 and isinstance(values[0], tuple))
    outcome, default = values
    if len(outcome) == 2 and outcome[0] is True:
        return outcome[1]
    require(len(outcome) == 1 and outcome[0] is False)
    return default


def puts(frame: Frame, *values: Value) -> Value:
    frame.machine.write(" ".join(map(show_bare, values)) + "\n")
    return ()


BUILT_INS = {"len": lambda _, *values: float(len(values)), "unwrap": unwrap, "puts": puts, "pi": math.pi}
ARITHMETIC: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (2, operator.add), "-": (2, operator.sub), "*": (3, operator.mul), "/": (3, operator.truediv)}


def number(value: float) -> Term:
    text = format(Decimal(repr(value)).normalize(), "f")
    return constant(text.removeprefix("0") if value == 0.5 else text, value, UNARY if text[0] == "-" else ATOM)


def at(items: Value, index: Value) -> Value:
    require(isinstance(items, tuple) and isinstance(index, float) and index.is_integer())
    return element(items, int(index))


def send(frame: Frame, target: Value, given: Value) -> Value:
    values = given if isinstance(given, tuple) else (given,)
    if isinstance(target, tuple):
        return bounded(target + values)
    if callable(target):
        return target(frame, *values)
    require(isinstance(target, Closure) and len(values) == len(target.parameters))
    try:
        result = invoke(target.body, Frame(frame.machine, dict(zip(target.parameters, values)), target.frame))
    except Fault as fault:
        frame.machine.survived.append(fault.site)
        return (False,)
    return (False,) if result is None else (True, result)


def binary(symbol: str, left: Term, right: Term) -> Term:
    if symbol == "<-":
        return effect("$ §<- $", send, tight(left, ARROW), tight(right, AT), level=ARROW)
    if symbol in ("==", "@"):
        return infix("==", 1, equal, left, right) if symbol == "==" else infix("@", AT, at, left, right)
    level, meaning = ARITHMETIC[symbol]

    def run(a: Value, b: Value) -> float:
        require(isinstance(a, float) and isinstance(b, float) and (symbol != "/" or b != 0))
        return meaning(a, b)

    return infix(symbol, level, run, left, right)


def unary(symbol: str, operand: Term) -> Term:
    def run(value: Value) -> Value:
        require(isinstance(value, float if symbol == "-" else bool))
        return -value if symbol == "-" else not value

    return prefix(symbol, UNARY, run, operand)


def array(items: list[Term]) -> Term:
    return operation("($,)" if len(items) == 1 else f"({holes(len(items))})", lambda *values: values, *items)


def interpolation(before: str, parts: list[Term]) -> Term:
    return operation('"' + before + "{$} " * len(parts) + '"',
                     lambda *values: bounded(before + "".join(show_bare(value) + " " for value in values)), *parts)


def read(name: str) -> Term:
    def run(frame: Frame) -> Value:
        while name not in frame.variables:
            if not frame.parent:
                raise Fault
            frame = frame.parent
        return frame.variables[name]

    return effect(f"§{name}", run)


def assign(name: str, value: Term) -> Term:
    return effect(f"{name} = $;", lambda frame, new: frame.variables.update({name: new}), value)


def print_all(values: list[Term]) -> Term:
    return effect(f"print({holes(len(values))});",
                  lambda frame, *shown: frame.machine.write(" ".join(map(show, shown)) + "\n" * bool(shown)), *values)


def function(parameters: list[str], statements: list[Term]) -> Term:
    body = braces(sequence(statements))
    return Term(f"func({', '.join(parameters)}) {body.text}", lambda frame: Closure(parameters, body, frame))


def program(statements: list[Term]) -> Term:
    body = sequence(statements)
    return Term(body.text, lambda frame: body.run(Frame(frame.machine, dict(BUILT_INS))))
