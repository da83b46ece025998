"""What every scene needs: types, new objects, ways to read them, and garbage."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from ..base import BOOL, FLOAT, INT, STRING, Chooser, Type, Variable, function_type, list_of
from ..static import read
from ..terms import Term, constant, number, operation, truth
from .dialect import Dialect, Loop, string
from .static_dialects import OTHER_VARIANTS, Quetzal

WORDS = ["w", "año", "a longer word, 1", "日本語"]
PAIR = Type("tuple", (INT, STRING))
# Every map has one of these, and every list has two items.
FIXED_KEYS = {INT: number(-1), STRING: string("key"), PAIR: constant('(-1, "key")', (-1, "key"))}
COLLECTION = 4_500_000  # Bytes of garbage that are sure to start a collection.
BALLAST = 900  # Most of the garbage is strings of this length, which are quick to make.
ZERO = constant("zero", 0)


class Churner(NamedTuple):
    function: Variable
    size: int  # At least so many bytes in each round.


def is_literal(seed: Term) -> bool:
    return seed.text.isdigit()


def is_printable(kind: Type) -> bool:
    return kind.kind != "function" and all(map(is_printable, kind.parts))


def new_map(*keys_and_values: Term) -> Term:
    return operation(f"[{', '.join(['$: $'] * (len(keys_and_values) // 2))}]",
                     lambda *all: dict(zip(all[::2], all[1::2])), *keys_and_values)


class Data(Chooser):
    """A "cell" is a record of two closures, which read and set a variable that they share."""

    def __init__(self, random: Random, dialect: Dialect, is_stressed: bool) -> None:
        super().__init__(random)
        self.dialect = dialect
        self.form = dialect.form
        self.is_stressed = is_stressed
        self.records: list[Type] = []
        self.functions: list[Term] = []
        self.globals: list[Term] = []
        self.makers: dict[Type, Variable] = {}
        self.counter_of_bools: Variable | None = None
        self.objects = [self.new_type(self.one_of(1, 1, 2)), self.one_of(STRING, list_of(INT), self.new_type(1))]
        self.churner = self.define_churner(self.objects, self.new)

    # Names and types

    def variable(self, kind: Type, stem: str = "v", is_mutable: bool = False, is_global: bool = False) -> Variable:
        name = self.fresh(stem)
        return Variable(name, kind, name, is_mutable, is_global)

    def new_global(self, kind: Type, value: Term) -> Variable:
        variable = self.variable(kind, "g", is_mutable=True, is_global=True)
        self.globals.append(self.dialect.declare(variable, value))
        return variable

    def define(self, stem: str, parameters: list[Variable], result: Type, body: list[Term]) -> Variable:
        function = self.variable(function_type(*[p.type for p in parameters], result), stem, is_global=True)
        self.functions.append(self.dialect.define(function, parameters, body))
        return function

    def record_type(self, *parts: Type, shape: str = "record") -> Type:
        self.records.append(Type(shape, parts, (self.fresh("R"),)))
        return self.records[-1]

    def around(self, inner: Type, *shapes: str) -> Type:
        """A type that holds the inner one, last of its parts."""
        shape = self.one_of(*shapes or self.dialect.shapes)
        if shape == "record":
            return self.record_type(*[self.one_of(*self.dialect.leaves, inner) for _ in self.some(0, 2)], inner)
        if shape == "tuple" or shape in OTHER_VARIANTS:
            others: list[Type] = self.one_of([], [], [inner], [STRING] * self.one_of(3, 8))
            parts = (self.one_of(*self.dialect.leaves), *others, inner)
            return Type(shape, parts) if shape == "tuple" else self.record_type(*parts, shape=shape)
        if shape == "cell":
            return self.record_type(function_type(inner, INT), function_type(inner), shape=shape)
        if shape == "optional" and inner.kind in ("optional", "function"):
            return list_of(inner)
        return Type(shape, (self.one_of(INT, STRING, STRING, PAIR), inner) if shape == "map" else (inner,))

    def new_type(self, depth: int) -> Type:
        return self.around(self.new_type(depth - 1)) if depth else self.one_of(INT, STRING, *self.dialect.leaves)

    def object_type(self) -> Type:
        return self.one_of(*self.objects)

    # New objects. What each holds follows from a seed, which is an int that is not negative.

    def hidden(self, value: int) -> Term:
        return self.form("+", number(value), ZERO)

    def plus(self, seed: Term, more: int) -> Term:
        """A literal seed stays one, so that its object is a constant."""
        if is_literal(seed):
            return number(int(seed.text) + more)
        return self.form("+", seed, number(more)) if more else seed

    def new(self, kind: Type, seed: Term) -> Term:
        if kind.kind in ("optional", "function", "cell") or kind.parts and not is_literal(seed) and self.chance(0.4):
            return self.dialect.call(read(self.maker(kind)), seed)
        return self.literal(kind, seed)

    def leaf(self, kind: Type, seed: Term) -> Term:
        if kind == INT:
            return seed
        if kind == FLOAT:
            return constant(f"{seed.text}.5", int(seed.text) + 0.5) if is_literal(seed) else self.form("float", seed)
        if kind == BOOL:
            return truth(self.chance(0.5)) if is_literal(seed) else self.form("==", seed, number(self.one_of(1, 2, 12)))
        word = self.one_of(*WORDS)
        return string(word + seed.text) if is_literal(seed) else self.form("numbered", string(word), seed)

    def literal(self, kind: Type, seed: Term) -> Term:
        if not kind.parts:
            return self.leaf(kind, seed)
        if kind.kind == "list":
            return self.new_list(kind, seed)
        if kind.kind == "map":
            key, item = kind.parts
            return new_map(FIXED_KEYS[key], self.new(item, seed),
                           self.new(key, seed), self.new(item, self.plus(seed, 1)))
        return self.dialect.record(kind, [self.new(part, self.plus(seed, i)) for i, part in enumerate(kind.parts)])

    def new_list(self, kind: Type, seed: Term) -> Term:
        item = kind.parts[0]

        def listed() -> Term:
            return self.dialect.list_of(kind, [self.new(item, self.plus(seed, i))
                                               for i in self.some(2, 2 if item.parts else 6)])

        if is_literal(seed) or not isinstance(self.dialect, Quetzal):
            return listed()
        return self.choose(
            (8, listed),
            (1, lambda: self.form("copy", listed(), number(0), number(2))),
            (1, lambda: self.form("repeat", self.new(item, seed), number(3))),
            (2 * (item == STRING),
             lambda: self.form("split", self.form("numbered", string("é;;b"), seed), string(";"))),
            (item in FIXED_KEYS, lambda: self.form("keys", self.literal(Type("map", (item, INT)), seed))))

    def maker(self, kind: Type) -> Variable:
        if kind not in self.makers:
            seed = self.variable(INT, "n")
            self.makers[kind] = self.define("make", [seed], kind, self.making(kind, read(seed)))
        return self.makers[kind]

    def making(self, kind: Type, seed: Term) -> list[Term]:
        dialect = self.dialect
        if kind.kind == "optional":
            return [dialect.when(self.form("==", seed, number(3)), dialect.give(constant("nil", None))),
                    dialect.give(self.new(kind.parts[0], seed))]
        if kind.kind not in ("function", "cell"):
            return [dialect.give(self.literal(kind, seed))]
        held = self.variable(kind.parts[0].parts[0] if kind.kind == "cell" else kind.parts[0], "held", True)
        made = self.getter(held)
        if kind.kind == "cell":
            made = dialect.record(kind, [self.setter(held), made])
        return [dialect.declare(held, self.new(held.type, seed)), dialect.give(made)]

    def getter(self, variable: Variable) -> Term:
        return self.dialect.closure([], variable.type, [self.dialect.give(read(variable))])

    def setter(self, variable: Variable) -> Term:
        dialect, new = self.dialect, self.variable(variable.type)
        return dialect.closure([new], INT, [dialect.assign(variable, read(new)), dialect.give(number(0))])

    # Reading

    def inside(self, kind: Type, whole: Term) -> tuple[Type, Term]:
        """One step towards what `around` was given."""
        inner = kind.parts[-1]
        if kind.kind == "list":
            return inner, self.form("item", whole, number(self.one_of(0, 1)))
        if kind.kind == "map":
            return inner, self.form("item", whole, FIXED_KEYS[kind.parts[0]])
        if kind.kind == "optional":
            return inner, self.form("default", whole, self.new(inner, number(9)))
        if kind.kind == "function":
            return inner, self.dialect.call(whole)
        if isinstance(self.dialect, Quetzal) and (kind.kind == "tuple" or kind.kind in OTHER_VARIANTS):
            return inner, self.dialect.last_part(kind, whole)
        return inner, self.dialect.field(whole, len(kind.parts) - 1)

    def weigh(self, kind: Type, value: Term) -> Term:
        """An int from deep inside the value."""
        while kind.parts:
            kind, value = self.inside(kind, value)
        if kind == BOOL:
            return self.dialect.call(read(self.bool_counter()), value)
        return value if kind == INT else self.form(f"weigh {kind.kind}", value)

    def bool_counter(self) -> Variable:
        if not self.counter_of_bools:
            flag, give = self.variable(BOOL), self.dialect.give
            self.counter_of_bools = self.define(
                "count", [flag], INT, [self.dialect.when(read(flag), give(number(1))), give(number(0))])
        return self.counter_of_bools

    def reveal(self, kind: Type, value: Term) -> list[Term]:
        """Prints all that the value holds, through any closures."""
        if is_printable(kind):
            return [self.dialect.print(value)]
        if kind.kind in ("list", "map"):
            return [self.reveal_each(kind, value)]
        if kind.kind == "record":
            return [line for i, part in enumerate(kind.parts)
                    for line in self.reveal(part, self.dialect.field(value, i))]
        return self.reveal(*self.inside(kind, value))

    def reveal_each(self, kind: Type, whole: Term) -> Term:
        if kind.kind == "list":
            return self.count_to(self.form("length", whole),
                                 lambda index: self.reveal(kind.parts[0], self.form("item", whole, index)))
        assert isinstance(self.dialect, Quetzal)
        key, item = map(self.variable, kind.parts)
        return self.dialect.each([key, item], whole,
                                 [self.dialect.print(read(key)), *self.reveal(item.type, read(item))])

    def count_to(self, stop: Term, body: Callable[[Term], list[Term]]) -> Term:
        counter = self.variable(INT, "i", is_mutable=True)
        return self.dialect.loop(Loop(counter, number(0), stop, body=body(read(counter))))

    # Garbage

    def define_churner(self, kinds: list[Type], make: Callable[[Type, Term], Term], size: int = 0) -> Churner:
        """Its garbage is like the program's objects, so that it takes their place if they are freed too soon.

        Given their size, it adds no ballast. Then it may call nothing in the runtime, and LLVM moves loads across it.
        """
        dialect = self.dialect
        rounds, counter = self.variable(INT, "n"), self.variable(INT, "i", is_mutable=True)
        parts = [make(part, self.plus(read(counter), 77)) for part in kinds]
        if not size:
            kinds = [*kinds, STRING]
            parts.append(self.form("numbered", string("-" * BALLAST), read(counter)))
        kind = self.record_type(*kinds)
        junk = dialect.record(kind, parts)
        loop = Loop(counter, number(0), read(rounds))
        if dialect.assigns_outward:
            sink = self.new_global(list_of(kind), dialect.list_of(list_of(kind), []))
            loop.body = [dialect.assign(sink, dialect.list_of(sink.type, [junk]))]
            body = [dialect.loop(loop)]
        else:  # Only a use that LLVM cannot see through keeps the allocation.
            last = self.variable(kind, is_mutable=True)
            loop.state = last, junk
            is_empty = self.form("==", self.form("numbered", string(""), read(last)), string(""))
            body = [dialect.declare(last, number(0)), dialect.loop(loop), dialect.when(is_empty, dialect.print(ZERO))]
        return Churner(self.define("churn", [rounds], INT, [*body, dialect.give(number(0))]), size or BALLAST)

    def churn(self, collections: float = 1, churner: Churner | None = None) -> Term:
        """Garbage for so many collections, or in stress mode for a few. It changes nothing that is printed."""
        function, size = churner or self.churner
        rounds = self.one_of(1, 2, 3, 20) if self.is_stressed else int(collections * COLLECTION / size) + 1
        return constant(self.dialect.perform(function, number(rounds)).text, None)
