"""Chooses the expressions of second-edition Quetzal."""

import operator
from abc import abstractmethod
from collections.abc import Callable

from ..base import BOOL, COUNT, DIVISOR, FLOAT, INDEX, INT, PLAIN, STRING, Type, Variable, list_of
from ..static import Function, read, show
from ..terms import Term, constant, effect, operation, prefix, short_circuit, tight, truth
from ..values import encode, wrap
from . import forms, values
from .forms import Place, built_in, number
from .kinds import Kinds
from .values import BYTES, END, NEEDLE, PARAMETER, optional

# The halves of characters, other stray bytes, and control characters.
ODD_WORDS = ["a\udcc3", "\udca9b", "\udce6\udc97", "\udca5\udca5", "\udcf0\udc9f", "\udc98\udc80é",
             "\udcff\udcc0\udc80", "\udced\udca0\udc80", "a\0b", '\t"\\', "9223372036854775808", "+1e3"]
EMPTY: dict[str, tuple[str, values.Meaning]] = {
    "optional": ("nil", lambda: None), "list": ("[]", list), "map": ("[:]", values.Table)}


def signature(function: Function) -> Type:
    return Type("function", (*[p.type for p in function.parameters], *function.results))


class Expressions(Kinds):
    functions: list[Function]
    zero: Variable

    @abstractmethod
    def procedure(self, name: str, kind: Type, depth: int) -> Function: ...

    @abstractmethod
    def short_closure(self, kind: Type, depth: int) -> Term: ...

    @abstractmethod
    def choice(self, value: Callable[[], Term], depth: int) -> Term: ...

    @abstractmethod
    def chosen(self, kind: Type, depth: int) -> Term: ...

    @abstractmethod
    def opened(self, kind: Type, depth: int) -> Term | None: ...

    @abstractmethod
    def generic_call(self, kind: Type, depth: int) -> Term | None: ...

    def any_word(self) -> str:
        return self.one_of(*ODD_WORDS) if self.chance(0.25) else super().any_word()

    def given(self, kind: Type, depth: int = 2) -> Term:
        """An expression where the context gives the type."""
        if kind.kind in EMPTY and (depth < PLAIN or self.chance(0.15)):
            text, make = EMPTY[kind.kind]
            return operation(text, make)
        kind = kind.parts[0] if kind.kind == "optional" and self.chance(0.6) else kind
        depth = self.affordable(depth)
        return self.choose(
            (2, lambda: self.expression(kind, depth)),
            (0.1 * (depth > 0 and kind != COUNT), lambda: self.choice(lambda: self.given(kind, depth - 1), depth - 1)),
            (kind.kind == "enum", lambda: self.variant_of(kind, "", depth - 1)),
            (kind.kind == "tuple", lambda: forms.new_tuple([self.given(part, depth - 1) for part in kind.parts])),
            (2 * (kind.kind == "function"), lambda: self.short_closure(kind, depth - 1)))

    def expression(self, kind: Type, depth: int = 2) -> Term:
        """An expression that shows its own type."""
        if kind in (COUNT, INDEX, DIVISOR, END):
            if kind == DIVISOR and self.chance(0.3):
                return self.expression(INT, depth)
            return self.hidden(self.one_of(1, 2, 2) if kind == END else self.small(kind))
        if kind == NEEDLE:
            return forms.string("" if self.chance(self.risk) else self.one_of("a", "b", "é", ",", "ab", "本"))
        depth = self.affordable(depth)
        if depth <= PLAIN:
            return self.literal(kind, depth)
        deeper = depth > 0
        return self.choose(
            (6, lambda: self.use_of(lambda v: v.type == kind or (v.type, kind) == (COUNT, INT), read)),
            (1.5, lambda: self.literal(kind, depth)),
            (4 * deeper, lambda: self.operator(kind, depth - 1)),
            (2 * deeper, lambda: self.built_in(kind, depth - 1)),
            (2 * deeper, lambda: self.of_container(kind, depth - 1)),
            (1 * deeper, lambda: self.defaulted(kind, depth - 1)),
            (4, lambda: self.part(kind)),
            (2, lambda: self.item(kind)),
            (0.8 * deeper, lambda: self.chosen(kind, depth - 1)),
            (1.5 * deeper, lambda: self.opened(kind, depth - 1)),
            (0.8 * deeper, lambda: self.generic_call(kind, depth - 1)),
            (0.3 * (kind == INT), lambda: forms.TICK),
            (4 * deeper, lambda: self.call_giving(kind, depth - 1)))

    def hidden(self, value: int) -> Term:
        """Often the value depends on the program's arguments, which LLVM cannot know."""
        return forms.arithmetic(INT, "+", number(value), read(self.zero)) if self.chance(0.35) else number(value)

    def literal(self, kind: Type, depth: int) -> Term:
        if kind == INT:
            value = self.integer()
            if self.chance(0.1):
                return constant(self.one_of(hex(value % 2**64), f"{value:_}"), value, forms.UNARY)
            return number(value) if depth <= PLAIN else self.hidden(value)
        if kind == FLOAT:
            return number(self.real())
        if kind == BOOL:
            return truth(self.chance(0.5))
        if kind == STRING:
            if depth <= PLAIN or self.chance(0.7):
                return forms.string(self.word())
            line = effect("read_line()", lambda frame: frame.machine.input.pop(0) if frame.machine.input else None)
            return forms.default(line, forms.string(self.word()))
        if kind == PARAMETER:
            return read(self.visible(lambda v: v.type == kind and not v.is_mutable)[0])
        if kind == BYTES:
            return built_in("bytes", lambda s: bytearray(encode(s)), forms.string(self.word()))
        if kind.kind == "function":
            named = [function for function in self.functions if signature(function) == kind and depth > PLAIN]
            is_named = named and self.chance(0.5)
            return forms.procedure(self.one_of(*named) if is_named else self.procedure("", kind, depth))
        return self.container_literal(kind, depth - 1)

    def container_literal(self, kind: Type, depth: int) -> Term:
        if kind.kind == "struct":
            return self.struct_of(kind, depth)
        if kind.kind == "enum":
            made = self.variant_of(kind, kind.names[0], depth)
            return forms.typed(kind, made) if kind.parts else made
        if kind.kind == "tuple":
            return forms.new_tuple([self.expression(part, depth) for part in kind.parts])
        depth = min(depth, 0)
        if kind.kind == "map":
            return forms.new_map([term for index in self.some(2, 3) for term in (
                self.key(kind.parts[0], index), self.expression(kind.parts[1], depth))])
        first = self.expression(kind.parts[0], depth)
        if kind.kind == "optional":
            items = built_in("repeat", values.repeat, first, number(self.one_of(0, 1, 1)))
            return built_in("pop", values.pop, items)
        if self.chance(0.15):
            return built_in("repeat", values.repeat, first, number(-1) if self.chance(self.risk) else number(20))
        return forms.new_list([first, *[self.expression(kind.parts[0], depth) for _ in self.some(1, 2)]])

    def struct_of(self, kind: Type, depth: int) -> Term:
        declared, defaults = self.structs[kind], self.defaults[kind]
        names = [name for name in self.random.sample(list(declared), len(declared))
                 if name not in defaults or self.chance(0.4)]
        value = self.expression if kind.parts else self.given
        return forms.new_struct(kind.names[0], list(declared), {name: value(declared[name], depth) for name in names},
                                defaults)

    def variant_of(self, kind: Type, enum: str, depth: int) -> Term:
        name, fields = self.one_of(*list(self.enums[kind].items())[:1 if depth < PLAIN - 1 else None])
        is_labelled = self.chance(0.4)
        names = self.random.sample(list(fields), len(fields)) if is_labelled else list(fields)
        return forms.new_variant(enum, name, list(fields), {field: self.given(fields[field], depth) for field in names},
                                 is_labelled)

    def item(self, kind: Type) -> Term | None:
        if not (found := self.find(lambda v: v.type.kind == "tuple" and kind in v.type.parts)):
            return None
        index = self.one_of(*[index for index, part in enumerate(found.type.parts) if part == kind])
        return operation(f"$.{index}", operator.itemgetter(index), read(found))

    def key(self, kind: Type, index: int) -> Term:
        """Every literal has the keys numbered 0 and 1."""
        if kind.kind == "tuple":
            return forms.new_tuple([self.key(part, index if i else 0) for i, part in enumerate(kind.parts)])
        if kind.kind == "enum":
            name, fields = list(self.enums[kind].items())[-index % len(self.enums[kind])]
            given = {field: self.key(part, max(index - 1, 0)) for field, part in fields.items()}
            made = forms.new_variant(kind.names[0], name, list(fields), given, False)
            return forms.typed(kind, made) if kind.parts else made
        if kind == BOOL:
            return truth(index == 1)
        return number(index << 40) if kind == INT else forms.string(["ab", "é", ""][index])

    def any_key(self, kind: Type, freedom: float) -> Term:
        return self.expression(kind, 1) if self.chance(freedom) else self.key(kind, self.one_of(0, 1))

    def operator(self, kind: Type, depth: int) -> Term | None:
        if kind == BOOL:
            return self.condition(depth)
        if kind == STRING and self.chance(0.5):
            return self.choose(
                (1, lambda: built_in("str", show, self.expression(self.any_type(), depth))),
                (1, lambda: forms.interpolation([self.expression(self.any_type(), depth) for _ in self.some(1, 2)])),
                (2, lambda: Place(STRING, self.expression(STRING, depth), self.expression(INDEX)).read()))
        if kind not in values.ARITHMETIC:
            return None
        left = self.expression(kind, depth)
        if kind != STRING and self.chance(0.12):
            if kind == INT and self.chance(0.5):
                return prefix("~", forms.UNARY, operator.invert, left)
            return prefix("-", forms.UNARY, (lambda a: wrap(-a)) if kind == INT else operator.neg, left)
        symbol = self.one_of(*values.ARITHMETIC[kind])
        return forms.arithmetic(kind, symbol, left, self.right_operand(kind, symbol, depth))

    def right_operand(self, kind: Type, symbol: str, depth: int) -> Term:
        return self.expression(DIVISOR if kind == INT and symbol in "/%" else kind, depth)

    def condition(self, depth: int) -> Term:
        kind = self.any_type()
        if kind.kind in ("list", "map", "struct", "bytes") and self.chance(0.3):
            return built_in("same", operator.is_, self.expression(kind, depth), self.expression(kind, depth))
        if kind.kind == "optional" and self.chance(0.5):
            maybe = tight(self.expression(kind, depth), forms.DEFAULT)
            template = self.one_of("$ == nil", "nil == $", "$ != nil")
            return operation(template, lambda value: (value is None) == ("==" in template), maybe,
                             level=forms.COMPARISON)
        if self.is_comparable(kind) and self.chance(0.8):
            return self.comparison(kind, depth)
        left = self.expression(BOOL, depth)
        if self.chance(0.3):
            return prefix("!", forms.UNARY, operator.not_, left)
        symbol, level = self.one_of(("||", forms.OR), ("&&", forms.AND))
        return short_circuit(f"$ {symbol} $", symbol == "||", tight(left, level),
                             tight(self.expression(BOOL, depth), level + 1), level)

    def comparison(self, kind: Type, depth: int) -> Term:
        """Two values are seldom equal by chance, so the second is often written as the first."""
        symbol = self.one_of(*values.COMPARISONS) if self.is_ordered(kind) else self.one_of("==", "!=")
        left = self.expression(kind, depth)
        return forms.comparison(symbol, left, self.choose(
            (3, lambda: self.expression(kind, depth)), (2 * bool(kind.parts or kind.names), lambda: left),
            (2 * (kind.kind == "optional"), lambda: self.expression(kind.parts[0], depth)),
            (2 * (kind.kind == "enum"), lambda: self.variant_of(kind, "", depth - 1))))

    def built_in(self, kind: Type, depth: int) -> Term | None:
        if kind not in values.BUILT_INS:
            return None
        name, meaning, parameters = self.one_of(*values.BUILT_INS[kind])
        arguments = [self.expression(parameter, depth) for parameter in parameters]
        return forms.method(name, meaning, *arguments) if self.chance(0.2) else built_in(name, meaning, *arguments)

    def defaulted(self, kind: Type, depth: int) -> Term | None:
        maybe = self.expression(optional(kind), depth + 1 if kind.kind != "optional" else depth)
        return forms.default(maybe, self.expression(kind, depth))

    def container(self, *kinds: str) -> tuple[Type, Term] | None:
        if self.chance(0.3) and (place := self.place()) and place.type.kind in kinds:
            return place.type, place.read()
        found = self.find(lambda v: v.type.kind in kinds)
        return (found.type, read(found)) if found else None

    def of_container(self, kind: Type, depth: int) -> Term | None:
        if not (found := self.container("list", "map", "bytes")):
            return None
        whole, term = found
        if kind == INT:
            return built_in("len", len, term)
        if whole.kind != "map":
            if kind == optional(whole.parts[0]):
                return built_in("pop", values.pop, term)
            return built_in("slice", values.cut, term, self.expression(INDEX), self.expression(END)) \
                if kind == whole else None
        if kind == list_of(whole.parts[0]):
            return built_in("keys", list, term)
        if kind == BOOL:
            return built_in("has", operator.contains, term, self.any_key(whole.parts[0], 0.5))
        return built_in("get", dict.get, term, self.any_key(whole.parts[0], 0.5)) \
            if kind == optional(whole.parts[1]) else None

    def place(self, freedom: float = 0) -> Place | None:
        if not (found := self.container("list", "map", "struct", "bytes")):
            return None
        kind, whole = found
        if kind.kind == "struct":
            name, part = self.one_of(*self.structs[kind].items())
            return Place(part, whole, name)
        key = self.expression(INDEX) if kind.kind != "map" else self.any_key(kind.parts[0], freedom + self.risk)
        return Place(kind.parts[-1], whole, key)

    def part(self, kind: Type) -> Term | None:
        place = self.place()
        return place.read() if place and place.type == kind else None

    def callees(self) -> list[tuple[Type, Term]]:
        found = [(signature(function), forms.procedure(function)) for function in self.functions]
        found += [(v.type, read(v)) for v in self.visible(lambda v: v.type.kind == "function")[-5:]]
        if (place := self.place()) and place.type.kind == "function":
            found.append((place.type, place.read()))
        return found

    def call(self, kind: Type, callee: Term, depth: int) -> Term:
        if len(kind.parts) > 1 and any(f.name == callee.text for f in self.functions) and self.chance(0.25):
            receiver, rest = self.expression(kind.parts[0], depth), [self.given(p, depth) for p in kind.parts[1:-1]]
            return forms.call_as_method(callee, receiver, rest)
        return forms.call(callee, [self.given(parameter, depth) for parameter in kind.parts[:-1]])

    def call_giving(self, kind: Type, depth: int) -> Term | None:
        fitting = [callee for callee in self.callees() if callee[0].parts[-1] == kind]
        return self.call(*self.one_of(*fitting), depth) if fitting else None
