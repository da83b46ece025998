"""Loops that push in every round, for which the compiler makes room ahead of time."""

from abc import abstractmethod

from ..base import BOOL, COUNT, INT, Type, Variable, list_of
from ..static import Function, assign, declare, read
from ..terms import Term, braces, branch, loop_while, operation, sequence, short_circuit, statement
from . import forms, values
from .forms import built_in, number
from .generics import Generics


def step(counter: Variable) -> Term:
    return assign(f"{counter.name} = $;", counter, forms.arithmetic(INT, "+", read(counter), number(1)))


def below(counter: Variable, bound: Term) -> Term:
    return forms.comparison("<", read(counter), bound)


def push(items: Term, item: Term) -> Term:
    return statement(built_in("push", values.push, items, item))


class Filling(Generics):
    @abstractmethod
    def statement(self, depth: int = 2) -> list[Term]: ...

    def start(self, variable: Variable, value: Term) -> Term:
        return declare(f"var {variable.name} {forms.spell(variable.type)} = $;", self.introduce(variable), value)

    def rivals(self, items: Variable) -> list[Term]:
        """Other ways to the list, by which a round may take the room that was made."""
        item = items.type.parts[0]
        alias, taker = self.loop_variable(items.type), self.loop_variable(Type("function", (item,)))
        with self.scope(result=item):
            body = braces(sequence([push(read(alias), self.given(item, 0)), statement(self.giving(0))]))
        return [self.start(alias, read(items)), self.start(taker, forms.procedure(Function("", [], [item], body)))]

    def pushes(self, items: Variable, *after: Term) -> Term:
        with self.scope():
            first = push(read(items), self.given(items.type.parts[0], self.one_of(0, 0, 1)))
            return braces(sequence([first, *after, *(self.statement(0) if self.chance(0.25) else [])]))

    def round(self, items: Variable, *after: Term) -> Term:
        if self.chance(0.6):
            return self.pushes(items, *after)
        return braces(branch(self.expression(BOOL, 1), self.pushes(items, *after), self.pushes(items, *after)))

    def merge(self, items: Variable, i: Variable, j: Variable) -> Term:
        both = short_circuit("$ && $", False, below(i, self.expression(COUNT)), below(j, self.expression(COUNT)))
        turn = self.one_of(below(i, read(j)), self.expression(BOOL, 1))
        return loop_while("while", both, braces(branch(turn, self.pushes(items, step(i)), self.pushes(items, step(j)))))

    def counted(self, items: Variable) -> Term:
        index = self.loop_variable(INT)
        numbers = operation("$..$", range, self.hidden(self.one_of(0, 0, 2)), self.expression(COUNT))
        with self.scope(index):
            return forms.walk([index], numbers, self.round(items))

    def filling(self) -> list[Term]:
        kind = self.one_of(list_of(self.any_type()), list_of(self.any_type()), list_of(INT), values.BYTES)
        items, i, j = self.loop_variable(kind), self.loop_variable(INT), self.loop_variable(INT)
        items.is_mutable = self.chance(0.3)
        with self.scope():
            first = forms.new_list([]) if kind != values.BYTES and self.chance(0.5) else self.given(kind, 1)
            steps = [self.start(items, first), self.start(i, number(0)), self.start(j, self.hidden(1))]
            steps += self.rivals(items) if self.chance(0.4) else []
            with self.scope(is_loop=True):
                is_short = forms.comparison("<", built_in("len", len, read(items)), self.expression(COUNT))
                steps.append(self.choose(
                    (2, lambda: self.counted(items)), (2, lambda: self.merge(items, i, j)),
                    (1, lambda: loop_while("while", below(i, self.expression(COUNT)), self.round(items, step(i)))),
                    (1, lambda: loop_while("while", is_short, self.round(items)))))
        return [braces(sequence([*steps, forms.println(read(items))]))]
