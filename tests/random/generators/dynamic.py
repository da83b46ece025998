"""Chooses what Qalo and Boomerang programs share: closures, generic functions, recursion and values of mixed kinds."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import partial

from .base import (BOOL, COUNT, DIVISOR, INDEX, INT, PLAIN, STRING, Generator, Type, Variable, function_type, list_of,
                   substituted)
from .program import Program
from .terms import Frame, Term, constant, nested, truth
from .values import Value

ANY = Type("any")
GENERIC = Type("generic")  # Stands for another type at each call.


@dataclass(eq=False)
class Closure:
    parameters: list[str]
    body: Term
    frame: Frame


def fits(kind: Type, wanted: Type) -> bool:
    return kind == wanted or wanted == ANY or (kind, wanted) == (COUNT, INT)


class Dynamic(Generator):
    if_has_scope: bool

    # How the language spells each construct

    @abstractmethod
    def number(self, value: Value = None) -> Term:
        """A literal; any, if no value is given."""

    @abstractmethod
    def read(self, name: str) -> Term: ...

    @abstractmethod
    def binary(self, symbol: str, left: Term, right: Term) -> Term: ...

    @abstractmethod
    def array(self, items: list[Term]) -> Term: ...

    @abstractmethod
    def append(self, items: Term, item: Term) -> Term: ...

    @abstractmethod
    def record(self, kind: Type, items: list[Term]) -> Term: ...

    @abstractmethod
    def select(self, whole: Term, kind: Type, index: int) -> Term:
        """An element of a list, or a field of a record."""

    @abstractmethod
    def function(self, parameters: list[Variable], body: list[Term]) -> Term: ...

    @abstractmethod
    def call(self, callee: Term, arguments: list[Term], result: Type) -> Term: ...

    @abstractmethod
    def let(self, name: str, value: Term) -> Term: ...

    @abstractmethod
    def show(self, values: list[Term]) -> Term: ...

    @abstractmethod
    def operator(self, kind: Type, depth: int) -> Term | None: ...

    @abstractmethod
    def own_statement(self, depth: int) -> Term: ...

    @abstractmethod
    def own_scene(self) -> list[Term] | None:
        """Several statements that belong together."""

    @abstractmethod
    def ending(self, result: Type, depth: int) -> list[Term]:
        """The statements that give a function its value."""

    @abstractmethod
    def recursive_body(self, is_done: Term, callee: Term, arguments: list[Term], result: Type) -> list[Term]: ...

    @abstractmethod
    def prelude(self) -> Term:
        """Sets `zero` in a way that LLVM cannot see through."""

    @abstractmethod
    def assemble(self, steps: list[Term]) -> Term: ...

    # Types

    def new_type(self) -> Type:
        shape = self.one_of("list", "list", "record", "function")
        if shape == "list":
            return list_of(self.any_type())
        if shape == "record":
            return self.record_type(self.one_of(3, 3, 6), is_keyed=self.chance(0.6))
        return Type(shape, tuple(self.any_type() for _ in self.some(1, 3)))

    def record_type(self, most: int, is_keyed: bool = False) -> Type:
        """With no keys, it is a list whose items each have a type of their own."""
        parts = tuple(self.any_type() for _ in self.some(1, most))
        return Type("record", parts, tuple(self.random.sample("abcdéf", len(parts) * is_keyed)))

    def any_type(self) -> Type:
        return self.one_of(*self.types)

    def signature(self, most: int) -> tuple[list[Type], Type]:
        parameters = [self.any_type() for _ in self.some(0, most)]
        if self.chance(0.4):
            parameters += [GENERIC, self.one_of(GENERIC, list_of(GENERIC), function_type(GENERIC, GENERIC))]
            return parameters, self.one_of(GENERIC, GENERIC, list_of(GENERIC), function_type(GENERIC))
        return parameters, self.one_of(*parameters, self.any_type(), self.new_type())

    # Expressions

    def expression(self, kind: Type, depth: int = 2) -> Term:
        if kind in (COUNT, INDEX, DIVISOR):
            return self.small_number(kind, depth)
        depth = self.affordable(depth)
        if depth <= PLAIN:
            return self.literal(kind, depth)
        if self.chance(self.risk / 2):
            kind = ANY
        deeper = depth > 0
        return self.choose(
            (6, lambda: self.use_of(lambda v: fits(v.type, kind), lambda v: self.read(v.name))),
            (0.1 if kind == GENERIC else 1.5, lambda: self.literal(kind, depth)),
            (5 * deeper, lambda: self.operator(self.any_type() if kind == ANY else kind, depth - 1)),
            (3, lambda: self.part(kind)),
            (6 * deeper, lambda: self.call_giving(kind, depth - 1)))

    def small_number(self, kind: Type, depth: int) -> Term:
        if kind != COUNT and self.chance(0.3) and (counter := self.find(lambda v: v.type == COUNT)):
            # This fails in some rounds only.
            return self.binary("-", self.read(counter.name), self.number(self.one_of(0, 1, 2, 7)))
        return self.hidden(self.number(self.small(kind)), depth)

    def hidden(self, number: Term, depth: int) -> Term:
        return self.binary("+", number, self.read("zero")) if depth > PLAIN and self.chance(0.3) else number

    def literal(self, kind: Type, depth: int) -> Term:
        if kind in (ANY, GENERIC):
            kind = self.any_type() if depth > PLAIN else self.one_of(INT, BOOL, STRING)
        if kind == BOOL:
            return truth(self.chance(0.5))
        if kind == STRING:
            word = self.word()
            return constant(f'"{word}"', word)
        if kind.kind == "list":
            count = self.one_of(0, 1, 2, 2, 2, 3, 3, 5)
            return self.array([self.expression(kind.parts[0], min(depth - 1, 0)) for _ in range(count)])
        if kind.kind == "record":
            return self.record(kind, [self.expression(part, depth - 1) for part in kind.parts])
        if kind.kind == "function":
            return self.closure(kind, depth - 1)
        return self.hidden(self.number(), depth)

    def many_numbers(self) -> list[Term]:
        return self.many(INT, lambda v: self.read(v.name), partial(self.literal, INT))

    def parameters(self, kinds: tuple[Type, ...]) -> list[Variable]:
        return [self.introduce(self.variable(kind, is_mutable=kind != COUNT)) for kind in kinds]

    def closure(self, kind: Type, depth: int) -> Term:
        with self.scope(result=kind.parts[-1]):
            parameters = self.parameters(kind.parts[:-1])
            body = self.statements(depth - 1, 0, 2) if depth >= 0 else []
            body += self.ending(kind.parts[-1], 0 if depth == PLAIN else depth)
            return self.function(parameters, body)

    def part(self, kind: Type) -> Term | None:
        whole = self.find(lambda v: v.type.kind in ("list", "record") and any(fits(p, kind) for p in v.type.parts))
        if not whole:
            return None
        index = self.one_of(*[index for index, part in enumerate(whole.type.parts) if fits(part, kind)])
        return self.select(self.read(whole.name), whole.type, index)

    def call_giving(self, kind: Type, depth: int) -> Term | None:
        def gives(variable: Variable) -> bool:
            return variable.type.kind == "function" and (fits(variable.type.parts[-1], kind)
                                                         or variable.type.parts[-1] == GENERIC)

        if self.chance(0.2) and (signatures := [t for t in self.types if t.kind == "function" and t.parts[-1] == kind]):
            signature = self.one_of(*signatures)
            return self.call_as(self.expression(signature, depth), signature, depth)
        if not (callee := self.find(gives)):
            return None
        actual = kind if callee.type.parts[-1] == GENERIC and kind != ANY else self.any_type()
        return self.call_as(self.read(callee.name), substituted(callee.type, GENERIC, actual), depth)

    def call_as(self, callee: Term, signature: Type, depth: int) -> Term:
        arguments = [self.expression(kind, depth) for kind in signature.parts[:-1]]
        if self.chance(self.risk / 3):
            arguments = self.one_of(arguments[1:], [*arguments, self.number()])
        return self.call(callee, arguments, signature.parts[-1])

    # Statements

    def statements(self, depth: int, least: int, most: int) -> list[Term]:
        return [term for _ in self.some(least, most) for term in self.statement(depth)]

    def statement(self, depth: int = 2) -> list[Term]:
        depth = self.affordable(depth)
        deeper = max(depth, 0)
        return self.choose(
            (3, lambda: [self.declaration(self.variable(self.any_type()), 2)]),
            (2.5, lambda: [self.show([self.expression(ANY) for _ in self.some(1, 2)])]),
            (4, lambda: [self.own_statement(depth)]),
            (2, self.use_function),
            (0.7, self.fork),
            (0.6 * deeper, lambda: self.definition(depth)),
            (0.6 * deeper, self.recursion),
            (0.1 * deeper, self.branching),
            (0.2 * deeper, self.forward_use),
            (0.3 * deeper, self.own_scene))

    def declare(self, variable: Variable, value: Term) -> Term:
        self.introduce(variable)
        return replace(self.let(variable.name, value),
                       fallback=lambda: self.let(variable.name, self.expression(variable.type, PLAIN - 1)))

    def declaration(self, variable: Variable, depth: int) -> Term:
        return self.declare(variable, self.expression(variable.type, depth))

    def fork(self) -> list[Term] | None:
        """Extends one list in two ways, after an append that has left it spare room."""
        if not (stem := self.find(lambda v: v.type.kind == "list")):
            return None
        trunk, *twigs = [Variable(self.fresh("t"), stem.type, "") for _ in range(3)]
        terms = [self.declare(new, self.append(self.read(old.name), self.expression(stem.type.parts[0], 0)))
                 for new, old in zip([trunk, *twigs], [stem, trunk, trunk])]
        return [*terms, self.show([self.read(twig.name) for twig in twigs])]

    def use_function(self, callee: Variable | None = None) -> list[Term] | None:
        """Keeps the result of a call; if that is a function, calls it too."""
        if not (callee := callee or self.find(lambda v: v.type.kind == "function")):
            return None
        signature = substituted(callee.type, GENERIC, self.any_type())
        call = self.call_as(self.read(callee.name), signature, 1)
        result = self.variable(signature.parts[-1])
        if result.type.kind == "function":
            return [self.declare(result, call), *(self.use_function(result) or [])]
        return [self.declare(result, call) if self.chance(0.4) else self.show([call])]

    def uses(self, function: Variable) -> list[Term]:
        return [term for _ in self.some(1, 2) for term in self.use_function(function) or []]

    def definition(self, depth: int) -> list[Term]:
        parameters, result = self.signature(2)
        function = self.variable(function_type(*parameters, result))
        return [self.declare(function, self.closure(function.type, depth)), *self.uses(function)]

    def recursion(self) -> list[Term]:
        """One function that calls itself, or two that call each other, counting down or up."""
        parameters, result = self.signature(self.one_of(2, 2, 2, 12))
        count = self.one_of(1, 1, 1, 2)
        kind = function_type(COUNT, *parameters, self.record_type(4) if self.chance(0.2 * count) else result)
        result = kind.parts[-1]
        group = [Variable(self.fresh("f"), kind, "") for _ in range(count)]
        symbol, last = self.one_of(("-", 0), ("-", 0), ("+", 70))
        values = []
        for callee in reversed(group):
            with self.scope(result=result):
                counter, *rest = self.parameters(kind.parts[:-1])
                arguments = [self.binary(symbol, self.read(counter.name), self.number(1)), *map(self.next_value, rest)]
                is_done = self.binary("==", self.read(counter.name), self.number(last))
                body = self.recursive_body(is_done, self.read(callee.name), arguments, result)
                values.append(self.function([counter, *rest], body))
        return [*map(self.declare, group, values), *self.uses(group[0])]

    def branching(self) -> list[Term]:
        """A small function that calls itself three times."""
        function = self.fresh("f")
        with self.scope(result=INT):
            counter, total = self.parameters((COUNT, INT))
            less = self.binary("-", self.read(counter.name), self.number(1))
            calls = [self.call(self.read(function), [less, value], INT)
                     for value in (self.read(total.name), self.number())]
            is_done = self.binary("==", self.read(counter.name), self.number(0))
            body = self.recursive_body(is_done, self.read(function), [less, self.binary("-", *calls)], INT)
        arguments = [self.hidden(self.number(self.one_of(1, 2, 3)), 0), self.expression(INT, 0)]
        return [self.let(function, self.function([counter, total], body)),
                self.show([self.call(self.read(function), arguments, INT)])]

    def next_value(self, parameter: Variable) -> Term:
        if parameter.type == INT and self.chance(0.4):
            return self.binary(self.one_of("+", "-"), self.read(parameter.name), self.number(self.one_of(1, 2, 1000)))
        return self.expression(ANY if self.chance(0.03) else parameter.type, self.one_of(0, 1))

    def forward_use(self) -> list[Term]:
        """A function that uses a later variable, and may be called too soon."""
        late = self.variable(self.any_type())
        function = Variable(self.fresh("f"), function_type(late.type), "")
        with self.scope(late, result=late.type):
            first = self.own_statement(0) if self.chance(0.4) else self.show([self.read(late.name)])
            value = self.function([], [first, *self.ending(late.type, 1)])
        terms = [self.declare(function, value)]
        terms += self.uses(function) if self.chance(0.3) else []
        return [*terms, self.declaration(late, 1), *self.uses(function)]

    def program(self) -> Program:
        self.types = [INT, INT, INT, STRING, BOOL, ANY]
        for _ in self.some(1, 3):
            self.types += [self.new_type()] * 2
        in_function = self.chance(0.5 if self.is_large else 0.15)
        self.result = ANY if in_function else None
        parameters = self.parameters((INT, self.one_of(INT, STRING))) if in_function else []
        arguments = [self.literal(parameter.type, PLAIN) for parameter in parameters]
        steps = self.steps(self.statement, lambda variable: self.show([self.read(variable.name)]))
        is_nested = self.is_large and not self.if_has_scope and self.chance(0.5)

        def assemble(kept: list[Term]) -> Term:
            if is_nested:
                kept = nested(kept, self.binary("==", self.read("zero"), self.number(0)))
            if in_function:
                kept = [self.show([self.call(self.function(parameters, kept), arguments, Type("outcome"))])]
            return self.assemble([self.prelude(), *kept])

        return self.settle(steps, assemble)
