"""Chooses patterns, and the arms of a `match`."""

from collections.abc import Callable
from typing import NamedTuple

from ..base import BOOL, INT, STRING, Type, Variable
from ..static import bind
from ..terms import Frame, Term, effect, spelt, unmarked
from ..values import Value
from . import forms
from .expressions import Expressions

Namer = Callable[[Type], Variable | None]  # Gives a name to a part of that type, or does not.


class Pattern(NamedTuple):
    text: str
    fits: Callable[[Frame, Value], bool]  # It binds the names as it goes.
    can_fail: bool = True


ANY = Pattern("_", lambda *_: True, False)
NIL = Pattern("nil", lambda _, value: value is None)


def name(variable: Variable | None) -> Pattern:
    def fits(frame: Frame, value: Value) -> bool:
        if variable:
            bind(frame, variable, value)
        return True

    return Pattern(variable.name if variable else "_", fits, False)


def literal(constant: Term) -> Pattern:
    return Pattern(constant.text, lambda frame, value: bool(value == constant.run(frame)))


def inside(pattern: Pattern) -> Pattern:
    return Pattern(pattern.text, lambda frame, value: value is not None and pattern.fits(frame, value))


def all_of(items: list[Pattern]) -> Pattern:
    return Pattern(f"({', '.join(item.text for item in items)})" if items else "",
                   lambda frame, values: all(item.fits(frame, value) for item, value in zip(items, values)),
                   any(item.can_fail for item in items))


def any_of(choices: list[Pattern]) -> Pattern:
    return Pattern(" | ".join(choice.text for choice in choices),
                   lambda frame, value: any(choice.fits(frame, value) for choice in choices))


def tried(pattern: Pattern, subject: Term) -> Term:
    """The condition of `if let` and `while let`, or a `let` that takes a tuple apart."""
    return effect(f"{pattern.text} = $", pattern.fits, subject)


class Arm(NamedTuple):
    pattern: Pattern
    guard: Term | None
    body: Term


def match(subject: Term, arms: list[Arm]) -> Term:
    def run(frame: Frame) -> Value:
        value = subject.run(frame)
        for pattern, guard, body in arms:
            if pattern.fits(frame, value) and (not guard or guard.run(frame)):
                return body.run(frame)
        raise AssertionError("the arms were meant to be complete")

    if unmarked(subject.text)[0] in "([-" and ("{" in subject.text or "proc" in subject.text):
        subject = spelt("($)", subject)
    lines = "".join(f"\n{pattern.text}{f' if {guard.text}' if guard else ''} => {body.text},"
                    for pattern, guard, body in arms)
    return Term(f"match {subject.text} {{" + lines.replace("\n", "\n    ") + "\n}", run, 0)


class Patterns(Expressions):
    def loop_variable(self, kind: Type) -> Variable:
        fresh = self.fresh("x")
        return Variable(fresh, kind, fresh, is_mutable=False)

    def new_names(self, names: list[Variable], is_mutable: bool = False) -> Namer:
        def namer(kind: Type) -> Variable | None:
            if self.chance(0.3):
                return None
            names.append(self.loop_variable(kind))
            names[-1].is_mutable = is_mutable
            return names[-1]

        return namer

    def target(self, kind: Type, namer: Namer, splits: float = 0.5) -> Pattern:
        """A pattern that cannot fail."""
        if kind.kind == "tuple" and self.chance(splits):
            return all_of([self.target(part, namer) for part in kind.parts])
        return name(namer(kind))

    def variant(self, kind: Type, chosen: str, item: Callable[[Type], Pattern]) -> Pattern:
        fields = all_of([item(part) for part in self.enums[kind][chosen].values()])
        return Pattern(f".{chosen}{fields.text}",
                       lambda frame, value: value.name == chosen and fields.fits(frame, value.values),
                       fields.can_fail or len(self.enums[kind]) > 1)

    def demand(self, kind: Type, namer: Namer, depth: int) -> Pattern | None:
        """A pattern that is more than a name, if the type has one."""
        def item(part: Type) -> Pattern:
            looks_inside = depth > 0 and self.chance(0.4)
            return looks_inside and self.demand(part, namer, depth - 1) or name(namer(part))

        if kind.kind == "optional":
            inner = self.demand(kind.parts[0], namer, depth) if self.chance(0.7) else None
            return inside(inner) if inner else NIL
        if kind.kind == "tuple":
            return all_of([item(part) for part in kind.parts])
        if kind.kind == "enum":
            return self.variant(kind, self.one_of(*self.enums[kind]), item)
        if kind == INT:
            return literal(forms.number(self.one_of(0, 1, 2, self.integer(), self.integer())))
        if kind == STRING:
            return literal(forms.string(self.word()))
        return literal(self.key(BOOL, self.one_of(0, 1))) if kind == BOOL else None

    def alternative(self, kind: Type, names: list[Variable]) -> Pattern | None:
        """One that binds the same names, if this try finds it."""
        left = list(names)

        def namer(part: Type) -> Variable | None:
            fitting = [index for index, variable in enumerate(left) if variable.type == part]
            return left.pop(self.one_of(*fitting)) if fitting else None

        made = self.demand(kind, namer, 2)
        return None if left else made

    def arm(self, make: Callable[[Namer], Pattern], body: Callable[[], Term], is_guarded: bool = False) -> Arm:
        names: list[Variable] = []
        pattern = make(self.new_names(names))
        return self.arm_with(pattern, names, body, is_guarded)

    def arm_with(self, pattern: Pattern, names: list[Variable], body: Callable[[], Term], is_guarded: bool) -> Arm:
        with self.scope(*names):
            return Arm(pattern, self.expression(BOOL, 1) if is_guarded else None, body())

    def free_arm(self, kind: Type, body: Callable[[], Term]) -> Arm:
        names: list[Variable] = []
        first = self.demand(kind, self.new_names(names), 2)
        others = [self.alternative(kind, names) for _ in range(self.one_of(0, 0, 1, 3))]
        pattern = any_of([first or ANY, *filter(None, others)])
        return self.arm_with(pattern, names, body, not first or self.chance(0.3))

    def last_arms(self, kind: Type, body: Callable[[], Term]) -> list[Arm]:
        """Between them they cover every value."""
        if kind.kind == "optional":
            inner = self.loop_variable(kind.parts[0])
            return [self.arm_with(inside(name(inner)), [inner], body, False),
                    self.arm_with(self.one_of(NIL, ANY), [], body, False)]
        if kind == BOOL:
            return [self.arm_with(literal(self.key(BOOL, index)), [], body, False) for index in (1, 0)]
        if kind.kind == "enum" and self.chance(0.6):
            return [self.arm(lambda namer: self.variant(kind, chosen, lambda part: self.target(part, namer)), body)
                    for chosen in self.random.sample(list(self.enums[kind]), len(self.enums[kind]))]
        return [self.arm(lambda namer: self.target(kind, namer), body)]

    def subject_type(self) -> Type:
        rich = [kind for kind in self.types if kind.kind in ("enum", "tuple", "optional")]
        return self.one_of(*rich, *rich, self.any_type(), self.tuple_type())

    def matching(self, body: Callable[[], Term], depth: int) -> Term:
        kind = self.subject_type()
        subject = self.expression(kind, depth)
        return match(subject, [*[self.free_arm(kind, body) for _ in self.some(0, 3)], *self.last_arms(kind, body)])

    def head(self, depth: int) -> tuple[list[Variable], Term]:
        """The condition of an `if`, with the names that it binds."""
        names: list[Variable] = []
        kind = self.subject_type()
        if self.chance(0.3) and (pattern := self.demand(kind, self.new_names(names), 2)) and pattern.can_fail:
            return names, spelt("let $", tried(pattern, self.expression(kind, depth)))
        return [], self.expression(BOOL, depth)
