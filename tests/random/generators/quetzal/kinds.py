"""Chooses the types of a second-edition program, and writes their declarations."""

from abc import abstractmethod
from collections.abc import Iterator

from ..base import BOOL, FLOAT, INT, PLAIN, STRING, VOID, Generator, Type, list_of
from ..terms import Term
from .forms import TICK, spell
from .values import BYTES, fallible, optional, tuple_of

Fields = dict[str, Type]
SCALARS = [INT, BOOL, FLOAT, STRING, optional(INT), optional(BOOL)]


def listed(fields: Fields, defaults: dict[str, Term]) -> str:
    return ", ".join(f"{name} {spell(part)}" + (f" = {defaults[name].text}" if name in defaults else "")
                     for name, part in fields.items())


class Kinds(Generator):
    module: str  # What stands before the names of `generics.SOURCE`.

    @abstractmethod
    def given(self, kind: Type, depth: int = 2) -> Term: ...

    def choose_types(self) -> None:
        self.structs: dict[Type, Fields] = {}
        self.defaults: dict[Type, dict[str, Term]] = {}
        self.enums: dict[Type, dict[str, Fields]] = {}  # The first variant never leads back to its enum.
        self.types = [INT, INT, STRING, STRING, BOOL, FLOAT]
        for _ in self.some(2, 4):
            item = self.any_type()
            self.types += 2 * [self.choose(
                (3, lambda: list_of(item)),
                (2.5, lambda: Type("map", (self.key_type(), item))),
                (2, lambda: optional(item)),
                (1.5, self.function_type),
                (3, lambda: self.new_struct(is_flat=self.chance(0.3))),
                (2.5, self.new_tuple), (3.5, self.new_enum), (1.5, lambda: self.instance(item)), (0.6, lambda: BYTES))]

    def any_type(self) -> Type:
        return self.one_of(*self.types)

    def tuple_type(self) -> Type:
        return self.one_of(*[kind for kind in self.types if kind.kind == "tuple"],
                           tuple_of(self.any_type(), self.any_type()))

    def function_type(self, most: int = 2) -> Type:
        parameters = [self.any_type() for _ in self.some(0, most)]
        result = VOID if self.chance(0.2) else self.any_type()
        return Type("function", (*parameters, fallible(result) if self.chance(0.3) else result))

    def key_type(self) -> Type:
        keys = [kind for kind in self.types if self.holds_only(kind, "int", "bool", "string", "tuple", "enum")]
        return self.one_of(*keys, keys[-1], tuple_of(self.one_of(*keys), self.one_of(*keys)))

    def new_struct(self, is_flat: bool = False) -> Type:
        kind = Type("struct", names=(self.fresh("S"),))
        kinds = [*SCALARS, *self.structs, *self.enums] if is_flat else self.types
        fields = {self.fresh("a"): self.one_of(*kinds) for _ in self.some(1, self.one_of(2, 3, 7))}
        self.defaults[kind] = {name: TICK if part == INT and self.chance(0.5) else self.given(part, PLAIN)
                               for name, part in fields.items() if self.chance(0.25)}
        if self.chance(0.25):
            fields["next"] = self.one_of(optional(kind), list_of(kind))
        self.structs[kind] = fields
        return kind

    def new_tuple(self) -> Type:
        """The widest are on each side of what lies in place."""
        if self.chance(0.15):
            return tuple_of(*[self.one_of(STRING, STRING, INT, *SCALARS) for _ in self.some(8, 12)])
        return tuple_of(*[self.any_type() for _ in self.some(2, 3)])

    def new_enum(self) -> Type:
        """Scalars of every size share the words of one that lies in place."""
        kind = Type("enum", names=(self.fresh("E"),))
        kinds, most = self.one_of(SCALARS, self.types, self.types, [INT, STRING, BOOL]), self.one_of(0, 1, 2, 2, 3, 8)
        variants = [[self.one_of(*kinds) for _ in self.some(0, most)] for _ in self.some(1, 4)]
        if self.chance(0.35):
            link = self.one_of(kind, kind, optional(kind), list_of(kind), tuple_of(INT, kind))
            variants.append(self.one_of([link], [self.any_type(), link], [link, self.any_type(), kind]))
        self.enums[kind] = {self.fresh("V"): {self.fresh("a"): part for part in parts} for parts in variants}
        return kind

    def instance(self, item: Type) -> Type:
        name, other = self.one_of("Box", "Tree", "Either"), self.any_type()
        kind = Type("struct" if name == "Box" else "enum", (item, other) if name == "Either" else (item,),
                    (self.module + name,))
        if name == "Box":
            self.structs[kind] = {"item": item, "more": list_of(item)}
            self.defaults[kind] = {"more": Term("[]", lambda _: [])}
        elif name == "Tree":
            self.enums[kind] = {"Leaf": {}, "Node": {"left": kind, "item": item, "right": kind}}
        else:
            self.enums[kind] = {"Left": {"value": item}, "Right": {"value": other}, "Neither": {}}
        return kind

    def within(self, kind: Type, seen: set[Type]) -> Iterator[Type]:
        if kind not in seen:
            seen.add(kind)
            yield kind
            records = [self.structs.get(kind, {}), *self.enums.get(kind, {}).values()]
            for part in [*kind.parts, *[field for fields in records for field in fields.values()]]:
                yield from self.within(part, seen)

    def holds_only(self, kind: Type, *kinds: str) -> bool:
        return all(part.kind in kinds for part in self.within(kind, set()))

    def is_ordered(self, kind: Type) -> bool:
        return self.holds_only(kind, "int", "float", "string", "tuple")

    def is_comparable(self, kind: Type) -> bool:
        return not any(part.kind in ("function", "parameter") for part in self.within(kind, set()))

    def type_declarations(self) -> list[str]:
        structs = [f"struct {spell(kind)} {{ {listed(fields, self.defaults[kind])} }}"
                   for kind, fields in self.structs.items() if not kind.parts]
        return structs + [
            f"enum {spell(kind)} {{ "
            + ", ".join(f"{name}({listed(fields, {})})" if fields else name for name, fields in variants.items()) + " }"
            for kind, variants in self.enums.items() if not kind.parts]
