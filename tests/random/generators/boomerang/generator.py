"""Chooses what is Boomerang's own: outcomes, errors that end one call, and variables that may not be set."""

from dataclasses import replace

from ..base import BOOL, DIVISOR, INDEX, INT, PLAIN, STRING, Type, Variable, list_of
from ..dynamic import ANY, GENERIC, Dynamic
from ..program import RUNTIME_ERROR, Program
from ..terms import NOTHING, Return, Term, boolean, braces, branch, constant, jump, sequence, statement, truth
from ..values import Value
from . import forms
from .forms import binary


def when(condition: Term, body: list[Term]) -> Term:
    return statement(branch(boolean(condition), braces(sequence(body)), NOTHING))


def unwrap(outcome: Term, default: Term) -> Term:
    return binary("<-", forms.read("unwrap"), forms.array([outcome, default]))


class Boomerang(Dynamic):
    """INT stands for any number."""

    extension = ".bmg"
    large_size = 150
    if_has_scope = False

    def number(self, value: Value = None) -> Term:
        return forms.number(self.real() if value is None else float(value))

    def read(self, name: str) -> Term:
        return forms.read(name)

    def binary(self, symbol: str, left: Term, right: Term) -> Term:
        return binary(symbol, left, right)

    def array(self, items: list[Term]) -> Term:
        return forms.array(items)

    def append(self, items: Term, item: Term) -> Term:
        return binary("<-", items, forms.array([item]))

    def record(self, kind: Type, items: list[Term]) -> Term:
        return forms.array(items)

    def select(self, whole: Term, kind: Type, index: int) -> Term:
        if self.chance(self.risk):
            return binary("@", whole, self.expression(INT, 0))
        return binary("@", whole, self.expression(INDEX) if kind.kind == "list" else self.hidden(self.number(index), 0))

    def function(self, parameters: list[Variable], body: list[Term]) -> Term:
        return forms.function([parameter.name for parameter in parameters], body)

    def outcome(self, callee: Term, arguments: list[Term]) -> Term:
        packed = forms.array(arguments)
        if len(arguments) == 1 and self.chance(0.3):
            return binary("<-", callee, arguments[0])
        if len(arguments) > 1 and self.chance(0.1):
            packed = binary("<-", forms.array(arguments[:1]), forms.array(arguments[1:]))
        elif self.chance(0.05):
            packed = binary("@", binary("<-", forms.function([], [statement(packed)]), forms.array([])), self.number(1))
        return binary("<-", callee, packed)

    def unwrapped(self, outcome: Term, kind: Type) -> Term:
        if self.chance(0.25):
            return binary("@", outcome, self.number(1))
        default = self.expression(ANY if self.chance(0.1) else kind, self.one_of(PLAIN, PLAIN, 0))
        return unwrap(outcome, self.stand_in() if kind.kind == "record" and self.chance(0.3) else default)

    def stand_in(self) -> Term:
        """What a program gives as the default when it does not expect to need one."""
        return self.one_of(self.number(0), self.number(0), forms.array([]), truth(False), constant('""', ""))

    def call(self, callee: Term, arguments: list[Term], result: Type) -> Term:
        if result.kind == "outcome":
            return binary("<-", callee, forms.array(arguments))
        outcome = self.outcome(callee, arguments)
        return outcome if result == ANY and self.chance(0.7) else self.unwrapped(outcome, result)

    def let(self, name: str, value: Term) -> Term:
        return forms.assign(name, value)

    def show(self, values: list[Term]) -> Term:
        if self.may_puts:
            return statement(binary("<-", forms.read("puts"), forms.array(values)))
        return forms.print_all(values)

    def operator(self, kind: Type, depth: int) -> Term | None:
        def of(symbol: str, left: Type, right: Type | None = None) -> Term:
            return binary(symbol, self.expression(left, depth), self.expression(right or left, depth))

        is_number, is_bool, is_list = kind == INT, kind == BOOL, kind.kind == "list"
        return self.choose(
            (0.5, lambda: self.unwrapped(self.made_outcome(kind, depth), kind)),
            (5 * is_number + 0.2 * (kind == GENERIC), lambda: of(self.one_of("+", "-", "*"), kind)),
            (1.5 * is_number, lambda: of("/", INT, self.one_of(INT, DIVISOR))),
            (0.7 * is_number, lambda: forms.unary("-", self.expression(INT, depth))),
            (is_number, lambda: binary("<-", forms.read("len"), self.expression(ANY, depth))),
            (0.2 * is_number, lambda: forms.read("pi")),
            (5 * is_bool, lambda: of("==", self.any_type())),
            (2 * is_bool, lambda: forms.unary("not ", self.expression(BOOL, depth + 1))),
            (4 * (kind == STRING), lambda: self.interpolation(depth)),
            (3 * is_list, lambda: of("<-", kind)),
            (0.3 * (kind == list_of(INT)),
             lambda: binary("<-", self.expression(kind, depth), forms.array(self.many_numbers()))),
            (4 * is_list, lambda: of("<-", kind, ANY if self.chance(0.1) else kind.parts[0])))

    def made_outcome(self, kind: Type, depth: int) -> Term:
        """A list that looks like the result of a call, or nearly."""
        if self.chance(self.risk):
            return forms.array([self.expression(BOOL, 0) for _ in self.some(0, 3)])
        return forms.array([truth(True), self.expression(kind, depth)] if self.chance(0.7) else [truth(False)])

    def interpolation(self, depth: int) -> Term:
        parts = [self.expression(ANY, depth) for _ in self.some(1, 2)]
        return forms.interpolation(self.one_of("", "é", "{} ", "} "),
                                   [part for part in parts if not set(part.text) & set('{}"')])

    def ending(self, result: Type, depth: int) -> list[Term]:
        value = self.expression(result, depth)
        last = jump("return $;", Return, value) if self.chance(0.3) else statement(value)
        if depth <= PLAIN or self.chance(0.85):
            return [last]
        return self.one_of([when(self.expression(BOOL, 1), [last])], [when(self.expression(BOOL, 1), [last])], [])

    def own_statement(self, depth: int) -> Term:
        return self.choose(
            (4, self.assignment),
            (1.5, self.perhaps_set),
            (0.7, self.counting),
            (2 * (depth > 0), lambda: self.conditional(depth - 1)),
            (0.1, lambda: self.one_of(forms.print_all([]), forms.assign("pi", self.number()))),
            (1.5 * bool(self.result), lambda: when(self.expression(BOOL, 1), [
                jump("return $;", Return, self.expression(self.result or ANY, 1))])))

    def own_scene(self) -> list[Term]:
        """A short list, or else a default, is handed up and down between calls and looked at on the way."""
        make, look, relay = (self.fresh("f") for _ in range(3))
        key, held = forms.read("k"), forms.read("v")
        items = [self.literal(self.any_type(), PLAIN) if self.chance(0.2) else self.number() for _ in self.some(0, 3)]
        default = self.stand_in()
        likely = [default, forms.array([*items, self.number(1)])]

        def passed(value: Term) -> Term:
            return unwrap(binary("<-", forms.read(look), forms.array([value])), self.one_of(default, self.stand_in()))

        made = unwrap(binary("<-", forms.read(make), key), default)
        body = [forms.assign("v", made), self.one_of(self.show([self.look_at(held, likely)]), NOTHING),
                statement(self.one_of(held, held, passed(held)))]
        outcomes = [forms.array([truth(True), value]) for value in likely]
        return [
            forms.assign(make, forms.function(["k"], [statement(forms.array([*items, binary("/", key, key)]))])),
            forms.assign(look, forms.function(["v"], [self.show([self.look_at(held, likely)]), statement(held)])),
            forms.assign(relay, forms.function(["k"], body)),
            *[self.show([self.look_at(binary("<-", forms.read(relay), self.hidden(self.number(k), 0)), outcomes)])
              for k in (0, 1)]]

    def look_at(self, value: Term, likely: list[Term]) -> Term:
        return self.one_of(
            binary("==", value, self.one_of(*likely)), binary("==", self.one_of(*likely), value),
            binary("<-", forms.read("len"), value), binary("@", value, self.number(self.one_of(0, 1))),
            binary("<-", self.one_of(forms.array([]), forms.read("puts"), value), value))

    def assignment(self) -> Term | None:
        if not (target := self.find(lambda v: v.is_mutable)):
            return None
        return forms.assign(target.name, self.expression(ANY if self.chance(0.05) else target.type))

    def counting(self) -> Term:
        """Small steps from a whole number, which an int would take exactly where a double rounds."""
        value = self.number(self.one_of(0, 2**31, 2**32, 2**53 - 1, 2**53, -2**53, 2**62))
        for _ in self.some(1, 10):
            value = binary(self.one_of("+", "+", "-"), value, self.number(self.one_of(1, 1, 3, 1000)))
        return self.show([value])

    def perhaps_set(self) -> Term:
        variable = self.variable(self.any_type())
        condition = self.expression(BOOL, 1)
        made = self.declaration(variable, 1)
        return replace(when(condition, [made]), fallback=made.fallback)

    def conditional(self, depth: int) -> Term:
        condition = self.expression(BOOL)
        with self.scope():
            return when(condition, self.statements(depth, 1, 2))

    def recursive_body(self, is_done: Term, callee: Term, arguments: list[Term], result: Type) -> list[Term]:
        base = when(is_done, [jump("return $;", Return, self.expression(result, self.one_of(0, 1)))])
        rest = self.statements(0, 0, 1)
        outcome = binary("<-", callee, forms.array(arguments))
        call = outcome if self.chance(0.08) else self.unwrapped(outcome, result)
        if self.chance(0.15):
            rest.append(when(self.expression(BOOL, 1), [jump("return $;", Return, self.unwrapped(outcome, result))]))
        if self.chance(0.15):
            held = self.fresh("r")
            rest += [forms.assign(held, outcome), statement(self.unwrapped(forms.read(held), result))]
        elif self.chance(0.75):
            rest.append(self.one_of(statement(call), jump("return $;", Return, call)))
        else:
            rest += [self.declare(self.variable(result), call), *self.ending(result, 1)]
        return [base, *rest] if self.chance(0.75) else [when(forms.unary("not ", is_done), rest)]

    def prelude(self) -> Term:
        hidden = when(constant('"{1 / 4}" == "0.25"', True), [forms.assign("zero", self.number(0))])
        return sequence([forms.assign("zero", self.number(1)), hidden])

    def assemble(self, steps: list[Term]) -> Term:
        return forms.program(steps)

    def program(self) -> Program:
        self.may_puts = self.chance(0.2)
        self.risk = self.one_of(0.01, 0.01, 0.08)
        program = super().program()
        if self.chance(0.5):
            program.environment["QZ_SHOW_ERRORS"] = "1"
        else:
            program.errors = program.errors[-1:] if program.status == RUNTIME_ERROR else []
        return program
