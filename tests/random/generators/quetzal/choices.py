"""Chooses the expressions that choose or leave, and all that has to do with procedures that can fail."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..base import PLAIN, STRING, VOID, Type, Variable
from ..static import bind, read
from ..terms import Break, Continue, Frame, Return, Term, braces, branch, jump, sequence, spelt, statement, tight
from ..values import Value, require
from . import forms
from .patterns import Patterns
from .values import Failure, fallible, optional


def or_else(template: str, outcome: Term, otherwise: Term, why: Variable | None = None) -> Term:
    """`??` or `catch` on a fallible call."""
    def run(frame: Frame) -> Value:
        if not isinstance(value := outcome.run(frame), Failure):
            return value
        if why:
            bind(frame, why, value.message)
        return otherwise.run(frame)

    return Term(spelt(template, outcome).text + otherwise.text, run, forms.DEFAULT)


def passed_on(outcome: Term, is_missing: Callable[[Value], bool]) -> Term:
    def run(frame: Frame) -> Value:
        if is_missing(value := outcome.run(frame)):
            raise Return(value)
        return value

    return Term(f"{tight(outcome).text}?", run)


def enclosed(term: Term) -> Term:
    """A leap takes in all that follows it, and in the head of a statement `match` is a name."""
    return spelt("($)", term)


class Choices(Patterns):
    @contextmanager
    def sealed(self, *variables: Variable, may_return: bool = False) -> Iterator[None]:
        """A scope that `break` and `continue` cannot leave, nor as a rule `return`."""
        with self.scope(*variables):
            self.in_loop, self.result = False, self.result if may_return else None
            yield

    def may_pass_on(self, kind: str) -> bool:
        return self.result is not None and self.result.kind == kind

    # Leaps

    def error(self) -> Term:
        return forms.built_in("error", Failure, self.expression(STRING, 0))

    def returned(self, kind: Type, depth: int) -> Term | None:
        """What follows `return`, if anything does."""
        if kind.kind != "fallible":
            return None if kind == VOID else self.given(kind, depth)
        inner, deeper = kind.parts[0], self.affordable(depth) > 0
        if depth <= PLAIN or self.chance(0.5):
            return self.returned(inner, depth)

        def part() -> Term:
            return self.returned(kind, depth - 1) or self.error()

        return self.choose(
            (2, self.error), (2 * deeper, lambda: self.call_giving(kind, depth - 1)),
            (2 * deeper, lambda: self.conditional_of(part, part, depth - 1)),
            (deeper, lambda: self.matching(part, depth - 1)),
            (deeper and inner != VOID, lambda: forms.default(self.expression(optional(inner), 1), self.error())))

    def giving(self, depth: int) -> Term:
        value = self.returned(self.result or VOID, depth)
        return jump("return $", Return, value) if value else jump("return", Return)

    def plain_leap(self) -> Term:
        return self.choose(
            (3 * self.in_loop, lambda: self.one_of(jump("break", Break), jump("continue", Continue))),
            (bool(self.result), lambda: self.giving(0)),
            (self.risk, lambda: forms.built_in("panic", lambda _: require(False), forms.string("leap"))))

    def leaping_block(self, shown: Term) -> Term:
        return braces(sequence([forms.println(shown), statement(self.plain_leap())]))

    def leap(self) -> Term:
        return self.leaping_block(self.expression(self.any_type(), 0)) if self.chance(0.25) else self.plain_leap()

    # Choosing

    def conditional_of(self, then: Callable[[], Term], otherwise: Callable[[], Term], depth: int) -> Term:
        def braced(body: Term) -> Term:
            return body if body.text.startswith("{") and self.chance(0.5) else spelt("{ $ }", body)

        names, condition = self.head(depth)
        with self.scope(*names):
            first = braced(then())
        rest = self.conditional_of(otherwise, otherwise, PLAIN) if depth > PLAIN and self.chance(0.15) else None
        made = branch(condition, first, rest or braced(otherwise()))
        return Term(made.text, made.run, forms.UNARY)

    def choice(self, value: Callable[[], Term], depth: int) -> Term:
        count = 0

        def value_or_leap() -> Term:
            nonlocal count
            count += 1
            return self.leap() if count > 1 and self.result and self.chance(0.15) else value()

        return self.choose((2, lambda: self.conditional_of(value_or_leap, value_or_leap, depth)),
                           (0.3 * bool(self.result), lambda: self.conditional_of(self.leap, value, depth)),
                           (2, lambda: self.matching(value_or_leap, depth)))

    def chosen(self, kind: Type, depth: int) -> Term:
        made = self.choice(lambda: self.expression(kind, depth), depth)
        return made if made.level else enclosed(made)

    # Opening optionals and outcomes

    def opened(self, kind: Type, depth: int) -> Term | None:
        if outcome := self.call_giving(fallible(kind), depth):
            return self.handled(kind, outcome)
        if kind.kind == "optional" or not self.result or self.chance(0.5):
            return None
        maybe = self.expression(optional(kind), depth + 1)
        if self.may_pass_on("optional") and self.chance(0.7):
            return passed_on(maybe, lambda value: value is None)
        return enclosed(forms.default(maybe, self.leap()))

    def handled(self, kind: Type, call: Term) -> Term:
        why = self.loop_variable(STRING)
        return self.choose(
            (8 * self.may_pass_on("fallible"), lambda: passed_on(call, lambda value: isinstance(value, Failure))),
            (3 * (kind != VOID), lambda: or_else("$ ?? ", call, tight(self.expression(kind, 0), forms.DEFAULT))),
            (bool(self.result), lambda: self.left_by(kind, or_else("$ ?? ", call, self.leap()))),
            (bool(self.result), lambda: self.left_by(kind, or_else(
                f"$ catch {why.name} ", call, self.leaping_block(read(why)), why))))

    def left_by(self, kind: Type, made: Term) -> Term:
        """Without a value, it is a statement."""
        return made if kind == VOID else enclosed(made)
