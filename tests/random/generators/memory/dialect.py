"""The constructs that programs about memory are made of. Their meaning is here, and each language adds a spelling."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..base import Type, Variable
from ..static import assign, cell, declare, read
from ..terms import (NOTHING, Frame, Return, Term, braces, branch, constant, effect, holes, invoke, jump, operation,
                     sequence)
from ..values import Value

MEANINGS: dict[str, Callable[..., Value]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "==": operator.eq, "!=": operator.ne,
    "numbered": lambda word, number: word + str(number), "join": operator.add, "letter": operator.getitem,
    "weigh string": lambda text: text.find("1"), "float": lambda number: number + 0.5, "weigh float": int,
    "length": len, "item": operator.getitem, "set item": operator.setitem, "push": list.append, "insert": list.insert,
    "remove": operator.delitem, "append": lambda items, item: (*items, item), "rest": lambda items: items[1:],
    "pop": list.pop, "sort": list.sort, "copy": lambda items, start, end: items[start:end],
    "repeat": lambda item, count: [item] * count, "split": str.split, "keys": list,
    "default": lambda maybe, otherwise: otherwise if maybe is None else maybe,
}


class Reference(NamedTuple):
    """An argument that is another name for a variable."""

    cell: list[Value]


@dataclass
class Loop:
    """The counter meets `stop` exactly."""

    counter: Variable
    start: Term
    stop: Term
    step: int = 1
    body: list[Term] = field(default_factory=list)
    state: tuple[Variable, Term] | None = None  # A variable, and its value after each round.
    passed: Sequence[Variable] = ()  # Where a loop is a recursion, these are arguments and not captures.


def string(text: str) -> Term:
    return constant(f'"{text}"', text)


def reference(variable: Variable) -> Term:
    return Term(variable.name, lambda frame: Reference(cell(frame, variable)))


def callable_of(parameters: list[Variable], body: Term) -> Callable[[Frame], Value]:
    def make(frame: Frame) -> Value:
        captured = dict(frame.variables)
        return lambda *arguments: invoke(body, Frame(frame.machine, captured | {
            parameter.key: argument.cell if isinstance(argument, Reference) else [argument]
            for parameter, argument in zip(parameters, arguments, strict=True)}))

    return make


class Dialect(ABC):
    extension: str
    leaves: tuple[Type, ...]
    shapes: tuple[str, ...]  # Of the types that hold others.
    spellings: dict[str, str]  # For those of MEANINGS that the language has, "print", and any text "after if".
    meanings = MEANINGS
    end = ";"
    zero: str  # Declares `zero` in a way that LLVM cannot see through.
    assigns_outward = True  # Whether a function can assign to a variable from outside it.
    has_references = False

    @abstractmethod
    def show(self, value: Value) -> str: ...

    @abstractmethod
    def head(self, variable: Variable) -> str:
        """What stands before the `=` of a declaration."""

    @abstractmethod
    def list_of(self, kind: Type, items: list[Term]) -> Term: ...

    @abstractmethod
    def record(self, kind: Type, fields: list[Term]) -> Term: ...

    @abstractmethod
    def field(self, whole: Term, index: int) -> Term: ...

    @abstractmethod
    def signature(self, parameters: list[Variable], result: Type, name: str = "") -> str: ...

    @abstractmethod
    def spell_loop(self, loop: Loop) -> str: ...

    def declare_record(self, kind: Type) -> str:
        return ""

    def main(self, statements: list[Term]) -> Term:
        return sequence(statements)

    def has(self, name: str) -> bool:
        return name in self.spellings

    def form(self, name: str, *operands: Term) -> Term:
        return operation(self.spellings[name], self.meanings[name], *operands)

    def print(self, value: Term) -> Term:
        return effect(self.spellings["print"], lambda frame, shown: frame.machine.write(self.show(shown) + "\n"), value)

    def declare(self, variable: Variable, value: Term) -> Term:
        return declare(f"{self.head(variable)} = ${self.end}", variable, value)

    def assign(self, variable: Variable, value: Term) -> Term:
        return assign(f"{variable.name} = ${self.end}", variable, value)

    def give(self, value: Term) -> Term:
        return jump(f"return ${self.end}", Return, value)

    def when(self, condition: Term, *statements: Term) -> Term:
        made = branch(condition, braces(sequence(statements)), NOTHING)
        return Term(made.text + self.spellings.get("after if", ""), made.run)

    def closure(self, parameters: list[Variable], result: Type, statements: list[Term], name: str = "") -> Term:
        body = braces(sequence(statements))
        return Term(f"{self.signature(parameters, result, name)} {body.text}", callable_of(parameters, body))

    def define(self, function: Variable, parameters: list[Variable], statements: list[Term]) -> Term:
        return self.declare(function, self.closure(parameters, function.type.parts[-1], statements))

    def call(self, callee: Term, *arguments: Term) -> Term:
        return operation(f"$({holes(len(arguments))})", lambda function, *given: function(*given), callee, *arguments)

    def perform(self, function: Variable | Term, *arguments: Term) -> Term:
        call = self.call(read(function) if isinstance(function, Variable) else function, *arguments)
        return Term(call.text + self.end, call.run)

    def round(self, loop: Loop) -> list[Term]:
        return loop.body + ([self.assign(*loop.state)] if loop.state else [])

    def loop(self, loop: Loop) -> Term:
        body = sequence(self.round(loop))

        def run(frame: Frame) -> None:
            for count in range(loop.start.run(frame), loop.stop.run(frame), loop.step):
                frame.machine.tick()
                frame.variables[loop.counter.key] = [count]
                body.run(frame)

        return Term(self.spell_loop(loop), run)
