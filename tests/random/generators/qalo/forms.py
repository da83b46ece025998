"""The spelling and meaning of Qalo's constructs. Arrays are tuples, maps are dicts, and `()` is None."""

import operator
from collections.abc import Callable
from dataclasses import replace

from ..dynamic import Closure
from ..terms import (Frame, Return, Term, boolean, braces, constant, effect, holes, infix, invoke, prefix, sequence,
                     short_circuit, tight, unmarked)
from ..values import Fault, Value, bounded, element, join, quotient, remainder, require, show_scalar, wrap

UNARY = 7


def show(value: Value) -> str:
    if isinstance(value, tuple):
        return bounded("[" + ", ".join(map(show, value)) + "]")
    if isinstance(value, dict):
        return bounded("{" + ", ".join(f'"{key}": {show(item)}' for key, item in value.items()) + "}")
    if isinstance(value, Closure):
        return f"fn({', '.join(value.parameters)})"
    return "()" if value is None else "fn(...)" if callable(value) else show_scalar(value)


def length(_: Frame, *values: Value) -> int:
    require(len(values) == 1 and isinstance(values[0], (tuple, str)))
    return len(values[0])


def append(_: Frame, *values: Value) -> Value:
    require(len(values) >= 2 and isinstance(values[0], tuple))
    return bounded(values[0] + values[1:])


def rest(_: Frame, *values: Value) -> Value:
    require(len(values) == 1 and isinstance(values[0], tuple) and values[0])
    return values[0][1:]


BUILT_INS: dict[str, Callable[..., Value]] = {
    "len": length,
    "append": append,
    "rest": rest,
    "print": lambda frame, *values: frame.machine.write("".join(map(show, values))),
    "println": lambda frame, *values: frame.machine.write("".join(show(value) + "\n" for value in values)),
    "puts": lambda frame, *values: frame.machine.write(
        "".join(value if isinstance(value, str) else show(value) for value in values) + "\n"),
}

BINARY: dict[str, tuple[int, tuple[type, ...], Callable[..., Value]]] = {
    "==": (3, (int, bool, str), operator.eq), "!=": (3, (int, bool, str), operator.ne),
    "<": (4, (int,), operator.lt), ">": (4, (int,), operator.gt),
    "<=": (4, (int,), operator.le), ">=": (4, (int,), operator.ge),
    "+": (5, (int, str), lambda a, b: join(a, b) if isinstance(a, str) else a + b), "-": (5, (int,), operator.sub),
    "*": (6, (int,), operator.mul), "/": (6, (int,), quotient), "%": (6, (int,), remainder),
}


def binary(symbol: str, left: Term, right: Term) -> Term:
    if symbol in ("||", "&&"):
        level = 1 if symbol == "||" else 2
        return short_circuit(f"$ {symbol} $", symbol == "||", boolean(tight(left, level)),
                             boolean(tight(right, level + 1)), level)
    level, kinds, meaning = BINARY[symbol]

    def run(a: Value, b: Value) -> Value:
        require(type(a) is type(b) and type(a) in kinds)
        result = meaning(a, b)
        return wrap(result, 32) if type(result) is int else result

    return infix(symbol, level, run, left, right)


def unary(symbol: str, operand: Term) -> Term:
    def run(value: Value) -> Value:
        if symbol == "!" and isinstance(value, bool):
            return not value
        require(type(value) is int)
        return ~value if symbol == "!" else wrap(-value, 32)

    return prefix(symbol, UNARY, run, operand)


def index(whole: Term, key: Term) -> Term:
    def run(_: Frame, container: Value, at: Value) -> Value:
        if isinstance(container, tuple) and type(at) is int:
            return element(container, at)
        require(isinstance(container, dict) and isinstance(at, str) and at in container)
        return container[at]

    return effect("$§[$]", run, tight(whole), key)


def owner(start: Frame, name: str) -> dict[str, Value]:
    """In its own function a name counts from its `let` on; from an inner function, all through its block."""
    frame: Frame | None = start
    is_outside = False
    while frame:
        if name in frame.variables:
            return frame.variables
        require(not (is_outside and name in frame.declared))
        is_outside |= frame.is_call
        frame = frame.parent
    raise Fault


def read(name: str) -> Term:
    return effect(f"§{name}", lambda frame: owner(frame, name)[name])


def let(name: str, value: Term) -> Term:
    return replace(effect(f"let {name} = $;", lambda frame, new: frame.variables.update({name: new}), value),
                   declares=name)


def assign(name: str, value: Term) -> Term:
    return effect(f"§{name} = $;", lambda frame, new: owner(frame, name).update({name: new}), value)


def scope(statements: list[Term]) -> Term:
    body = sequence(statements)
    declared = frozenset(statement.declares for statement in statements)
    return Term(body.text, lambda frame: body.run(Frame(frame.machine, {}, frame, declared)))


def block(statements: list[Term]) -> Term:
    body = scope(statements)

    def run(frame: Frame) -> Value:
        try:
            return body.run(frame)
        except Return as leaving:
            is_outermost = frame.parent and not frame.parent.parent
            if not is_outermost:
                raise
            return leaving.args[0] if leaving.args else None

    return braces(Term(body.text, run))


def function(parameters: list[str], statements: list[Term]) -> Term:
    body = braces(scope(statements))
    return Term(f"fn({', '.join(parameters)}) {body.text}", lambda frame: Closure(parameters, body, frame), level=0)


def call(callee: Term, arguments: list[Term]) -> Term:
    def run(frame: Frame, target: Value, *values: Value) -> Value:
        if callable(target):
            return target(frame, *values)
        require(isinstance(target, Closure) and len(values) == len(target.parameters))
        variables = dict(zip(target.parameters, values))
        return invoke(target.body, Frame(frame.machine, variables, target.frame, is_call=True))

    if len(callee.text) < 30 and (name := unmarked(callee.text)) in BUILT_INS:
        callee = constant(name, BUILT_INS[name])
    return effect(f"§$§({holes(len(arguments))})", run, tight(callee), *arguments)


def program(statements: list[Term]) -> Term:
    body = scope(statements)
    return Term(body.text, lambda frame: body.run(Frame(frame.machine, dict(BUILT_INS))))
