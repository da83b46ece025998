"""Chooses what is Qalo's own: blocks as values, assignment to shared variables, maps and tail calls."""

from dataclasses import replace

from ..base import BOOL, DIVISOR, INDEX, INT, PLAIN, STRING, Type, Variable, list_of
from ..dynamic import ANY, GENERIC, Dynamic
from ..terms import ATOM, NOTHING, Return, Term, boolean, branch, constant, holes, jump, operation, statement, tight
from ..values import Value
from . import forms


def built_in(name: str, *arguments: Term) -> Term:
    return forms.call(forms.read(name), list(arguments))


class Qalo(Dynamic):
    extension = ".ql"
    large_size = 190
    bits = 32
    if_has_scope = True

    def number(self, value: Value = None) -> Term:
        value = self.integer() if value is None else value
        return constant(str(value), value, forms.UNARY if value < 0 else ATOM)

    def read(self, name: str) -> Term:
        return forms.read(name)

    def binary(self, symbol: str, left: Term, right: Term) -> Term:
        return forms.binary(symbol, left, right)

    def array(self, items: list[Term]) -> Term:
        comma = "," if items and self.chance(0.1) else ""
        return operation(f"[{holes(len(items))}{comma}]", lambda *values: values, *items)

    def append(self, items: Term, item: Term) -> Term:
        return built_in("append", items, item)

    def record(self, kind: Type, items: list[Term]) -> Term:
        if not kind.names:
            return self.array(items)
        entries = list(zip(kind.names, items))
        if self.chance(0.25):
            entries.append((self.one_of("extra", kind.names[0]), self.expression(kind.parts[0], PLAIN)))
            self.random.shuffle(entries)
        keys = [key for key, _ in entries]
        return operation("{" + ", ".join(f'"{key}": $' for key in keys) + "}", lambda *values: dict(zip(keys, values)),
                         *[item for _, item in entries])

    def select(self, whole: Term, kind: Type, index: int) -> Term:
        if kind.kind == "list":
            return forms.index(whole, self.expression(INDEX))
        if not kind.names:
            return forms.index(whole, self.hidden(self.number(index + self.chance(self.risk)), 0))
        name = "extra" if self.chance(self.risk) else kind.names[index]
        key = constant(f'"{name}"', name)
        return forms.index(whole, self.binary("+", constant('""', ""), key) if self.chance(0.2) else key)

    def function(self, parameters: list[Variable], body: list[Term]) -> Term:
        return forms.function([parameter.name for parameter in parameters], body)

    def call(self, callee: Term, arguments: list[Term], result: Type) -> Term:
        return forms.call(callee, arguments)

    def let(self, name: str, value: Term) -> Term:
        return forms.let(name, value)

    def show(self, values: list[Term]) -> Term:
        return statement(built_in(self.one_of("println", "println", "puts", "print"), *values))

    def operator(self, kind: Type, depth: int) -> Term | None:
        def of(symbol: str, left: Type, right: Type | None = None) -> Term:
            return self.binary(symbol, self.expression(left, depth), self.expression(right or left, depth))

        is_int, is_bool, is_list = kind == INT, kind == BOOL, kind.kind == "list"
        return self.choose(
            (1, lambda: self.conditional(kind, depth)),
            (4 * is_int, lambda: of(self.one_of("+", "-", "*"), INT)),
            (2 * is_int, lambda: of(self.one_of("/", "%"), INT, DIVISOR)),
            (is_int, lambda: forms.unary(self.one_of("-", "!"), self.expression(INT, depth))),
            (is_int, lambda: self.built_in_call("len", self.expression(self.sized_type(), depth))),
            (4 * is_bool, lambda: of(self.one_of("<", ">", "<=", ">="), INT)),
            (3 * is_bool, lambda: of(self.one_of("==", "!="), self.one_of(INT, STRING, BOOL))),
            (2 * is_bool, lambda: of(self.one_of("&&", "||"), BOOL)),
            (is_bool, lambda: forms.unary("!", self.expression(BOOL, depth))),
            (4 * (kind == STRING) + 0.3 * (kind == GENERIC), lambda: of("+", kind)),
            (2 * is_list, lambda: self.built_in_call("rest", self.expression(kind, depth))),
            (6 * is_list, lambda: self.built_in_call("append", self.expression(kind, depth), *[
                self.expression(ANY if self.chance(0.1) else kind.parts[0], depth) for _ in self.some(1, 2)])))

    def sized_type(self) -> Type:
        found = self.find(lambda v: v.type.kind in ("list", "string"))
        return found.type if found else self.one_of(STRING, list_of(ANY))

    def built_in_call(self, name: str, *arguments: Term) -> Term:
        if self.chance(0.85):
            return built_in(name, *arguments)
        return forms.call(forms.index(self.array([forms.read(name)]), self.number(0)), list(arguments))

    def arm(self, kind: Type, depth: int) -> Term:
        with self.scope():
            before = self.statements(depth - 1, 1, 2) if self.chance(0.25) else []
            return forms.block([*before, *self.ending(kind, depth, may_return=self.result == kind or not self.result)])

    def conditional(self, kind: Type, depth: int) -> Term:
        condition, then = boolean(tight(self.expression(BOOL, max(depth, 1)), 1)), self.arm(kind, depth)
        if kind == ANY and self.chance(0.4):
            return branch(condition, then, NOTHING)
        return branch(condition, then, self.conditional(kind, depth) if self.chance(0.15) else self.arm(kind, depth))

    def ending(self, result: Type, depth: int, may_return: bool = True) -> list[Term]:
        value = self.expression(result, depth)
        return [jump("return $;", Return, value) if may_return and self.chance(0.25) else statement(value)]

    def own_statement(self, depth: int) -> Term:
        return self.choose(
            (5, self.assignment),
            (0.5, self.odd_declaration),
            (depth > 0, lambda: statement(self.conditional(ANY, depth - 1))),
            (0.5 * (depth > 0), lambda: statement(self.arm(ANY, depth - 1))),
            (bool(self.result), self.early_return))

    def own_scene(self) -> list[Term] | None:
        """Wide arrays or a wide map, which a giant function must build in steps."""
        if not self.is_large:
            return None
        if self.chance(0.1):
            return [self.show([self.array(self.many_numbers()) for _ in range(5)])]
        items = self.many_numbers()
        keys = tuple(f"k{index}" for index in range(len(items)))
        kind = Type("record", (INT,) * len(items), self.one_of(keys, ()))
        variable = self.variable(kind)
        return [self.declare(variable, self.record(kind, items)), self.show([self.read(variable.name)])]

    def assignment(self) -> Term | None:
        if not (target := self.find(lambda v: v.is_mutable)):
            return None
        value = self.expression(ANY if self.chance(0.05) else target.type)
        if target.type in (INT, STRING) and self.chance(0.5):
            value = self.binary("+", self.read(target.name), value)
        return forms.assign(target.name, value)

    def odd_declaration(self) -> Term:
        """One with no `let`, one of a built-in's name, or a second one in the block."""
        again = self.find(lambda v: v.name in self.scopes[-1] and v.is_mutable)
        if again or self.chance(0.2):
            return self.declaration(again or Variable(self.one_of("len", "print"), INT, ""), 1)
        variable = Variable(self.fresh("w"), self.any_type(), "")
        made = self.declaration(variable, 1)
        return replace(made, text=made.text.removeprefix("let "))

    def early_return(self) -> Term:
        leaving = jump("return;", Return) if self.result == ANY else jump("return $;", Return,
                                                                          self.expression(self.result or ANY, 1))
        return statement(branch(boolean(tight(self.expression(BOOL, 1), 1)), forms.block([leaving]), NOTHING))

    def recursive_body(self, is_done: Term, callee: Term, arguments: list[Term], result: Type) -> list[Term]:
        base = self.expression(result, self.one_of(0, 1))
        call = forms.call(callee, arguments)
        with self.scope():
            rest = self.statements(0, 0, 1)
            if self.chance(0.7):
                rest.append(self.one_of(statement(call), jump("return $;", Return, call)))
            else:
                rest += [self.declare(self.variable(result), call), *self.ending(result, 1)]
        if self.chance(0.5):
            return [statement(branch(is_done, forms.block([statement(base)]), forms.block(rest)))]
        return [statement(branch(is_done, forms.block([jump("return $;", Return, base)]), NOTHING)), *rest]

    def prelude(self) -> Term:
        return forms.let("zero", constant('len("a" + "b") - 2' if self.is_ascii else 'len("é" + "ñ") - 2', 0))

    def assemble(self, steps: list[Term]) -> Term:
        return forms.program(steps)
