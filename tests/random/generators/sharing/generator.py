"""Chooses the scenes, in which structs are aliased, moved, lent and changed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from random import Random

from ..program import Program
from .forms import Code, Forms, Kind, Place, Procedure, braces, number, sequence

SCENES_PER_SIZE = 3
DEEPEST = 2  # Of bodies inside bodies, and of calls inside arguments.
# Each gives back the very struct that it was given.
WRAPPERS = ["({}, 0).0", "[{}][0]", "[0: {}][0]", '(pop([{}]) ?? panic("empty"))']


@dataclass
class Named:
    place: Place
    kind: Kind
    is_list: bool = False  # It always has two items at least.
    is_fixed: bool = False


@dataclass
class Scene:
    random: Random
    forms: Forms
    numbers: Iterator[int]
    kinds: list[Kind] = field(default_factory=list)
    globals: list[Named] = field(default_factory=list)
    visible: list[Named] = field(default_factory=list)
    procedures: list[Procedure] = field(default_factory=list)
    depth: int = 0

    def name(self, stem: str) -> str:
        return f"{stem}{next(self.numbers)}"

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def kind(self) -> Kind:
        return self.kinds[0] if self.chance(0.6) else self.random.choice(self.kinds)

    @contextmanager
    def inside(self, visible: list[Named]) -> Iterator[None]:
        outer, self.visible = self.visible, visible
        self.depth += 1
        yield
        self.visible = outer
        self.depth -= 1

    # Places

    def within(self, place: Place, kind: Kind, wanted: Kind) -> list[Place]:
        if kind is wanted:
            return [place]
        return [found for name, part in kind.fields.items() if part
                for found in self.within(self.forms.field_of(place, name), part, wanted)]

    def places(self, kind: Kind, named: Named) -> list[Place]:
        root = self.forms.item_of(named.place, int(self.chance(0.25))) if named.is_list else named.place
        return self.within(root, named.kind, kind)

    def place(self, kind: Kind, to_assign: bool = False) -> Place | None:
        found = [place for named in self.visible for place in self.places(kind, named)
                 if not (to_assign and named.is_fixed and place.is_variable)]
        return self.random.choice(found + found[-1:]) if found else None

    # Values

    def literal(self, kind: Kind, is_plain: bool = False) -> Code:
        def part(inner: Kind | None) -> Code:
            if inner:
                return self.literal(inner, True) if is_plain else self.struct(inner, 0.25)
            return number(next(self.numbers)) if is_plain else self.integer()

        names = self.random.sample(list(kind.fields), len(kind.fields))
        return self.forms.new(kind, {name: part(kind.fields[name]) for name in names})

    def struct(self, kind: Kind, aliasing: float) -> Code:
        if self.chance(aliasing) and (place := self.place(kind)):
            return place
        if self.depth >= DEEPEST or self.chance(0.7):
            return self.literal(kind, self.depth >= DEEPEST)
        if self.forms.is_quoi or self.chance(0.6):
            return self.call(kind)
        with self.inside(self.visible):
            first, second = self.struct(kind, aliasing), self.struct(kind, aliasing)
            if self.chance(0.5):
                return self.forms.choice(self.condition(), first, second)
        return Code(self.random.choice(WRAPPERS).format(first.text), first.run)

    def integer(self, calling: float = 0.1) -> Code:
        if self.depth < DEEPEST and self.chance(calling):
            return self.call(None)
        place = self.place(self.kind())
        return self.forms.field_of(place, "n") if place and self.chance(0.3) else number(next(self.numbers))

    def condition(self) -> Code:
        kind = self.kind()
        if not self.forms.is_quoi and self.chance(0.2):
            return self.forms.same(self.struct(kind, 1), self.struct(kind, 1))
        return self.forms.is_even(self.integer())

    def define(self, result_kind: Kind | None) -> Procedure:
        kind = self.kind()
        parameter, amount = self.forms.variable(self.name("given")), self.forms.variable(self.name("count"))
        with self.inside([*self.globals, Named(parameter, kind, is_fixed=not self.forms.is_quoi)]):
            body = sequence([self.step() for _ in range(self.random.choice([0, 0, 1, 1, 2]))])
            result = (self.struct(result_kind, 0.6) if result_kind
                      else self.forms.add(self.forms.field_of(parameter, "n"), amount))
        self.procedures.append(Procedure(self.name("work"), parameter, kind, amount, body, result, result_kind))
        return self.procedures[-1]

    def call(self, result_kind: Kind | None) -> Code:
        known = [procedure for procedure in self.procedures if procedure.result_kind is result_kind]
        procedure = self.random.choice(known) if known and self.chance(0.3) else self.define(result_kind)
        with self.inside(self.visible):
            return self.forms.call(procedure, self.struct(procedure.kind, 0.8), self.integer(0.5))

    # Steps

    def declare(self, kind: Kind, value: Code, is_list: bool = False) -> Code:
        name = self.name("items" if is_list else "one")
        self.visible.append(Named(self.forms.variable(name), kind, is_list))
        return self.forms.declare(name, "list " * is_list + kind.name, value)

    def alias(self) -> Code:
        kind = self.kind()
        return self.declare(kind, self.struct(kind, 0.75))

    def raise_by(self, place: Place, amount: Code) -> Code:
        changed = self.forms.field_of(place, "n")
        return self.forms.assign(changed, self.forms.add(changed, amount))

    def change(self) -> Code:
        place = self.place(self.kind())
        return self.raise_by(place, self.integer(0.2)) if place else self.alias()

    def replace(self) -> Code:
        kind = self.kind()
        place = self.place(kind, to_assign=True)
        return self.forms.assign(place, self.struct(kind, 0.3)) if place else self.alias()

    def read(self) -> Code:
        return self.forms.show(self.integer(0.7) if self.chance(0.7) else self.struct(self.kind(), 0.9))

    def shift(self) -> Code:
        if not (lists := [named for named in self.visible if named.is_list]):
            return self.replace()
        named = self.random.choice(lists)
        pushed = self.forms.push(named.place, self.struct(named.kind, 0.4))
        return sequence([pushed, self.forms.remove_first(named.place)]) if self.chance(0.5) else pushed

    def steps(self, least: int, most: int, first_shown: int) -> Code:
        """Then some of the variables are shown. The last use of any other may be a move."""
        steps = [self.step() for _ in range(self.random.randint(least, most))]
        return sequence(steps + [self.forms.show(named.place) for named in self.visible[first_shown:]
                                 if named.is_list or self.chance(0.6)])

    def body(self, *more: Named) -> Code:
        with self.inside([*self.visible, *more]):
            return self.steps(1, 3, len(self.visible))

    def loop(self) -> Code:
        return self.forms.twice(self.name("round"), self.body())

    def branch(self) -> Code:
        return self.forms.when(self.condition(), self.body())

    def swap(self) -> Code:
        kind = self.kind()
        first, second = self.place(kind, to_assign=True), self.place(kind, to_assign=True)
        return self.forms.swap(first, second) if first and second else self.alias()

    def walk(self) -> Code:
        if not (lists := [named for named in self.visible if named.is_list]):
            return self.loop()
        named, name = self.random.choice(lists), self.name("item")
        item = Named(self.forms.variable(name), named.kind, is_fixed=True)
        return self.forms.each(name, named.place, self.body(item))

    def copy_list(self) -> Code:
        kind = self.kind()
        lists = [named.place for named in self.visible if named.is_list and named.kind is kind]
        if lists:
            return self.declare(kind, Code(f"slice({lists[0].text}, 0, 2)", lambda: lists[0].run()[:2]), True)
        item = self.struct(kind, 0.2)
        return self.declare(kind, Code(f"repeat({item.text}, 2)", lambda: [item.run()] * 2), True)

    def postpone(self) -> Code:
        declaration, call = self.forms.closure(self.name("later"), self.body())
        return sequence([declaration, self.alias() if self.chance(0.5) else self.change(), call])

    def repeated(self, code: Code) -> Code:
        return self.forms.twice(self.name("round"), code) if self.chance(0.4) else code

    def turn(self, kind: Kind, first: Place, second: Place) -> Code:
        turns = [self.forms.show(self.forms.field_of(second, "n")), self.forms.show(first),
                 self.raise_by(first, number(1)), self.raise_by(second, number(2)),
                 self.forms.assign(first, self.literal(kind, True))]
        if self.chance(0.15) and any(named.is_list for named in self.visible):
            return self.shift()
        chosen = self.random.choices(turns, [4, 1, 3, 3, 1])[0]
        if self.forms.is_quoi or self.chance(0.85):
            return chosen
        return sequence(list(self.forms.closure(self.name("later"), chosen)))

    def duet(self) -> Code:
        """A struct is used by two names in turn. Steps chosen one by one would seldom meet on it."""
        kind = self.kind()
        with self.inside(list(self.visible)):
            first, start = self.place(kind, to_assign=True), []
            if not first or self.chance(0.2):
                start = [self.declare(kind, self.literal(kind, True))]
                first = self.visible[-1].place
            declaration = self.declare(kind, first)
            turns = [self.turn(kind, first, self.visible[-1].place) for _ in range(self.random.randint(2, 3))]
        return sequence([*start, self.repeated(sequence([declaration, self.repeated(sequence(turns))]))])

    def overtake(self) -> Code:
        """A struct is changed by a later argument of the call that it is passed to."""
        reader, changer = self.define(None), self.define(None)
        given = Named(changer.parameter, changer.kind)
        argument = self.place(changer.kind) or self.literal(changer.kind, True)
        pairs = [(place, place) for named in self.globals for place in self.places(reader.kind, named)]
        if isinstance(argument, Place):
            pairs += zip(self.within(argument, changer.kind, reader.kind), self.places(reader.kind, given))
        if not pairs:
            return self.duet()
        outside, inside = self.random.choice(pairs)
        changer.body = sequence([changer.body, self.raise_by(inside, number(3))])
        return self.forms.show(self.forms.call(reader, outside, self.forms.call(changer, argument, number(0))))

    def step(self) -> Code:
        choices: list[Callable[[], Code]] = [*[self.change] * 4, self.alias, self.alias, self.read, self.read,
                                             self.replace, self.shift]
        if self.depth < DEEPEST:
            choices += [self.loop, self.branch, *[self.duet] * 6, *[self.overtake] * 2]
            choices += [] if self.forms.is_quoi else [self.swap, self.walk, self.copy_list, self.postpone]
        return self.random.choice(choices)()

    # The whole

    def start_holder(self) -> Code:
        kind = self.kinds[-1] if self.chance(0.6) else self.kind()
        if self.chance(0.4):
            return self.declare(kind, self.forms.new_list(kind, [self.literal(kind, True) for _ in range(2)]), True)
        return self.declare(kind, self.literal(kind, True))

    def write(self, name: str) -> str:
        """Gives the declarations, and leaves in `forms` what the procedure of that name prints."""
        for _ in range(self.random.choice([1, 1, 2, 2, 3])):
            self.kinds.append(Kind(self.name("Kind"), {"n": None, "part": self.kinds[-1] if self.kinds else None}))
        first = [self.start_holder() for _ in range(self.random.choice([0, 1, 1]))]
        self.globals = list(self.visible)
        body = sequence([self.start_holder() for _ in range(1 if not first else self.random.randrange(2))])
        body = sequence([body, self.steps(1, 3, 0)])
        sequence([*first, body]).run()
        return "\n".join([*map(self.forms.struct_text, self.kinds), *(code.text for code in first),
                          *map(self.forms.procedure_text, self.procedures),
                          f"{self.forms.say('proc', 'fun')} {name}() {braces(body.text.lstrip())}"])


def program(random: Random, language: str, name: str, size: int) -> Program:
    forms, numbers = Forms(language == "quoi"), count(1)
    names = [f"scene{index}" for index in range(SCENES_PER_SIZE * size)]
    scenes = [Scene(random, forms, numbers).write(scene) for scene in names]
    calls = "\n".join(scene + forms.say("();", "().") for scene in names)
    parts = [*scenes, calls] if forms.is_quoi else ["edition 2;", *scenes, f"proc main() {braces(calls)}"]
    return Program(f"{name}.{language}", "\n\n".join(parts) + "\n", "".join(forms.output).encode(), 0, [])
