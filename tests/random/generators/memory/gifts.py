"""Old objects are given young ones, to which nothing else refers. A collection comes before each store, and after."""

from collections.abc import Callable
from dataclasses import replace

from ..base import INT, STRING, WIDTHS, Type, Variable, function_type, list_of
from ..static import assign, declare, read
from ..terms import NOTHING, Term, number, operation
from .data import FIXED_KEYS, ZERO
from .dialect import Loop, reference, string
from .static_dialects import Quetzal, Static
from .walks import Row, Walks


class Gifts(Walks):
    # Objects that change in place

    def change_list(self, kind: Type, items: Term, seed: Term) -> list[Term]:
        """Several ways move the young item once it is stored, which the barrier must follow."""
        form, has, item = self.form, self.dialect.has, kind.parts[0]
        young, last = self.new(item, seed), form("-", form("length", items), number(1))
        index, push = self.one_of(number(0), number(1), last), form("push", items, young)
        return self.choose(
            (3, lambda: [form("set item", items, index, young)]),
            (3, lambda: [push]),
            (1.5, lambda: [push, form("remove", items, number(0))]),
            (1, lambda: [push, form("set item", items, number(0), form("item", items, last)),
                         form("remove", items, last)]),
            (2 * has("insert"), lambda: [form("insert", items, index, young)]),
            (has("insert"), lambda: [push, form("insert", items, number(0), form("item", items, number(1)))]),
            (has("pop"), lambda: [form("pop", items), push]),
            (3 * (has("sort") and item == STRING), lambda: [push, form("sort", items)]),
            (2 * has("sort"), lambda: [push, self.sort(item, items)]))

    def sort(self, item: Type, items: Term, may_allocate: bool = True) -> Term:
        assert isinstance(self.dialect, Quetzal)
        value = self.variable(item)
        weigh = self.define("weigh", [value], INT, [self.dialect.give(self.weigh(item, read(value)))])
        noise = self.churn(0.002) if may_allocate and self.chance(0.6) else NOTHING
        return self.dialect.sort_by(items, item, weigh, noise)

    def change_map(self, kind: Type, table: Term, seed: Term) -> list[Term]:
        key, item = kind.parts
        put_new = self.form("set item", table, self.new(key, self.plus(seed, 20)), self.new(item, seed))
        put_old = self.form("set item", table, FIXED_KEYS[key], self.new(item, seed))
        return self.one_of([put_new], [put_new], [put_old],
                           [put_new, self.form("remove", table, FIXED_KEYS[key]), put_old])

    def change_record(self, kind: Type, record: Term, seed: Term) -> list[Term]:
        assert isinstance(self.dialect, Static)
        index = len(kind.parts) - 1
        young = self.new(kind.parts[index], seed)
        if kind.parts[index] == STRING and self.chance(0.4):
            if isinstance(self.dialect, Quetzal):
                return [operation(f"$.f{index} += $;", lambda whole, more: whole.fields.update(
                    {f"f{index}": whole.fields[f"f{index}"] + more}), record, young)]
            young = self.form("join", self.dialect.field(record, index), young)
        return [self.dialect.set_field(record, index, young)]

    def change_cell(self, kind: Type, cell: Term, seed: Term) -> list[Term]:
        return [self.dialect.perform(self.dialect.field(cell, 0), self.new(kind.parts[0].parts[0], seed))]

    def change(self, kind: Type, target: Type, whole: Term, seed: Term) -> list[Term]:
        """Changes the object of the target type that is inside the whole."""
        while kind != target:
            kind, whole = self.inside(kind, whole)
        changes = {"list": self.change_list, "map": self.change_map, "record": self.change_record,
                   "cell": self.change_cell}
        if not whole.text.startswith("(") and self.chance(0.5):
            return changes[kind.kind](kind, whole, seed)
        place = self.variable(kind)
        return [self.dialect.declare(place, whole), *changes[kind.kind](kind, read(place), seed)]

    def store(self) -> list[Term] | None:
        dialect = self.dialect
        shapes = [shape for shape in dialect.shapes
                  if shape == "cell" or isinstance(dialect, Static) and shape in ("list", "map", "record")]
        if not shapes:
            return None
        target = self.around(self.one_of(STRING, *self.objects), *shapes)
        kind = self.around(target) if self.chance(0.4) else target
        first = self.new(kind, self.one_of(number(0), ZERO))
        old = self.new_global(kind, first) if self.chance(0.3) else self.variable(kind, "old")
        rounds = self.one_of(2, 3, 5, 12)

        def changes(whole: Term, seed: Term) -> list[Term]:
            return [line for i in self.some(1, 2) for line in self.change(kind, target, whole, self.plus(seed, i + 1))]

        def each_round(seed: Term) -> list[Term]:
            churn = self.one_of(NOTHING, self.churn(1 / rounds), self.churn(1 / rounds))
            if self.chance(0.5):
                return [*changes(read(old), seed), churn]
            whole, given = self.variable(kind), self.variable(INT, "n")
            give = self.define("give", [whole, given], INT, [*changes(read(whole), read(given)), dialect.give(ZERO)])
            return [dialect.perform(give, read(old), seed), churn]

        return [NOTHING if old.is_global else dialect.declare(old, first), self.churn(),
                self.count_to(self.hidden(rounds), each_round), self.churn(1.5), *self.reveal(kind, read(old))]

    def move_far(self, item: Type, items: Term, length: int) -> Term:
        """Takes young items to a part of a long list where nothing was stored."""
        form, has = self.form, self.dialect.has

        def often(move: Term) -> Term:
            return self.count_to(self.hidden(70), lambda _: [move])

        return self.choose(
            (1, lambda: NOTHING), (2 * has("remove"), lambda: often(form("remove", items, number(0)))),
            (2 * has("insert"), lambda: often(form("insert", items, number(0), form("item", items, number(1))))),
            (4 * (has("sort") and item == STRING), lambda: form("sort", items)),
            (2 * has("sort"), lambda: self.sort(item, items, may_allocate=length < 200)))

    def scatter(self) -> list[Term]:
        """Gives young items to a long list or map, of which the barrier remembers only parts."""
        dialect, form, item = self.dialect, self.form, self.one_of(STRING, STRING, list_of(INT))
        if "tuple" in dialect.shapes and self.chance(0.4):
            item = self.around(item, "tuple", "enum", "node")
        is_map = "map" in dialect.shapes and self.chance(0.15)
        row = Row(Type("map", (INT, item)) if is_map else list_of(item), self.one_of(130, 130, 600, 1100))
        if dialect.has("split") and row.type == list_of(STRING) and self.chance(0.4):
            first = form("split", form("numbered", string("é;yz;" * (row.length // 2)), ZERO), string(";"))
        else:
            first = self.new_row(row, ZERO)
        old = self.variable(row.type, "old", is_mutable=True)
        loop = Loop(self.variable(INT, "i"), number(0), self.hidden(self.one_of(1, 3, 12)))
        young = self.new(item, form("+", read(loop.counter), number(self.one_of(1000, 5000))))
        if dialect.has("append"):
            loop.state = old, form("append", read(old), young)
        else:
            last = self.one_of(row.length - 1, 100, row.length + 20 if is_map else 120)
            loop.body = [form("set item", read(old), form("-", number(last), read(loop.counter)), young)]
        move = NOTHING if is_map else self.move_far(item, read(old), row.length)
        return [dialect.declare(old, first), self.churn(), dialect.loop(loop), move, self.churn(1.5),
                self.reveal_each(row.type, read(old))]

    # Variables that outlive their values

    def assigner(self, variable: Variable) -> tuple[Term, Callable[[Term], Term]]:
        """A statement that prepares, and a way to give the variable a new object of some seed."""
        dialect, kind = self.dialect, variable.type
        seed = self.variable(INT, "n")
        if dialect.has_references and self.chance(0.7):
            place = self.variable(kind)
            body = [dialect.assign(place, self.new(kind, read(seed))), dialect.give(ZERO)]
            give = self.define("give", [place, seed], INT, body)
            if self.chance(0.4):
                give = self.define("relay", [place, seed], INT,
                                   [dialect.give(dialect.call(read(give), reference(place), read(seed)))])
            return NOTHING, lambda given: dialect.perform(give, reference(variable), given)
        if dialect.assigns_outward and variable.is_global:
            body = [dialect.assign(variable, self.new(kind, read(seed))), dialect.give(ZERO)]
            give = self.define("give", [seed], INT, body)
            return NOTHING, lambda given: dialect.perform(give, given)
        if "cell" in dialect.shapes and self.chance(0.5):
            setter = self.variable(function_type(kind, INT), "set")
            return (dialect.declare(setter, self.setter(variable)),
                    lambda given: dialect.perform(setter, self.new(kind, given)))
        return NOTHING, lambda given: dialect.assign(variable, self.new(kind, given))

    def rebind(self) -> list[Term]:
        """A global, or a variable that a closure shares."""
        dialect, kind = self.dialect, self.object_type()
        first = self.new(kind, self.one_of(number(0), ZERO))
        if dialect.assigns_outward and self.chance(0.4):
            variable, steps = self.new_global(kind, first), []
        else:
            variable = self.variable(kind, is_mutable=True)
            steps = [dialect.declare(variable, first)]
        value = read(variable)
        if "function" in dialect.shapes:
            # Inside another object, the closure has to exist.
            holder, held = self.one_of(list_of(function_type(kind)), function_type(kind)), self.getter(variable)
            peek = self.variable(holder, "peek")
            if holder.kind == "list":
                held, value = dialect.list_of(holder, [held]), dialect.call(self.form("item", read(peek), ZERO))
            else:
                value = dialect.call(read(peek))
            steps.append(dialect.declare(peek, held))
        prepare, give = self.assigner(variable)
        steps += [prepare, self.churn()]
        for round in self.some(1, 2):
            steps += [give(self.hidden(round + 1)), self.churn(1.5), *self.reveal(kind, value)]
        return steps

    def knot(self) -> list[Term] | None:
        """Two closures that capture each other. The first is finished only once the second exists."""
        dialect, kind = self.dialect, self.object_type()
        if "function" not in dialect.shapes:
            return None
        first, second = [self.variable(function_type(INT, kind), "ring", is_mutable=True) for _ in range(2)]
        seed = self.variable(INT, "n")

        def link(other: Variable, more: int) -> tuple[Term, Term]:
            held, left = self.variable(kind, "held"), self.variable(INT, "n")
            onward = dialect.call(read(other), self.form("-", read(left), number(1)))
            return dialect.declare(held, self.new(kind, self.plus(read(seed), more))), dialect.closure(
                [left], kind, [dialect.when(self.form("==", read(left), number(0)), dialect.give(read(held))),
                               dialect.give(onward)])

        (hold_first, make_first), (hold_second, make_second) = link(second, 0), link(first, 5)
        if isinstance(dialect, Static):
            announce, tie = dialect.declare(second, read(self.maker(kind))), dialect.assign(second, make_second)
        else:
            announce = replace(declare("$", second, NOTHING), text="")
            tie = assign(f"{dialect.head(second)} = $;", second, make_second)
        middle = self.one_of([hold_second, dialect.declare(first, make_first)],
                             [dialect.declare(first, make_first), self.churn(), hold_second])
        function = self.define("tie", [seed], first.type,
                               [announce, hold_first, *middle, tie, dialect.give(read(first))])
        ring = self.variable(first.type, "ring")
        return [dialect.declare(ring, dialect.call(read(function), self.hidden(1))), self.churn(1.5),
                *[line for turns in (2, 3) for line in self.reveal(kind, dialect.call(read(ring), self.hidden(turns)))]]

    # Objects that are filled after they are made

    def grow(self) -> list[Term] | None:
        """Appends take the spare room of an old buffer, which other views share."""
        dialect, kind = self.dialect, list_of(self.object_type())
        if not dialect.has("append"):
            return None
        trunk, rounds = self.variable(kind, "trunk", is_mutable=True), self.one_of(2, 3, 6, 20)
        loop = Loop(self.variable(INT, "i"), number(0), self.hidden(rounds), body=[self.churn(2 / rounds)])

        def longer(items: Term, seed: Term) -> Term:
            return self.form("append", items, self.new(kind.parts[0], seed))

        loop.state = trunk, longer(read(trunk), read(loop.counter))
        steps = [dialect.declare(trunk, longer(self.new(kind, ZERO), ZERO)), dialect.loop(loop), self.churn()]
        twigs = [self.variable(kind, "twig") for _ in self.some(1, 2)]
        for index, twig in enumerate(twigs):
            stem = self.form("rest", read(trunk)) if dialect.has("rest") and self.chance(0.3) else read(trunk)
            steps.append(dialect.declare(twig, longer(stem, self.hidden(30 + index))))
        return [*steps, self.churn(1.5), *[line for twig in twigs for line in self.reveal(kind, read(twig))]]

    def fill(self) -> list[Term]:
        """A literal whose items collect as they are made, so that it may be old before it is full."""
        dialect, item, seed = self.dialect, self.object_type(), self.variable(INT, "n")
        width = self.one_of(2, 3, 5, 9, *WIDTHS if not item.parts else WIDTHS[:1])
        slow = self.define("slow", [seed], item, [self.churn(2 / width), dialect.give(self.new(item, read(seed)))])
        items = [dialect.call(read(slow), number(index)) for index in range(width)]
        if width < 10 and self.chance(0.5):
            whole = self.variable(self.record_type(*[item] * width))
            made = dialect.record(whole.type, items)
        else:
            whole = self.variable(list_of(item))
            made = dialect.list_of(whole.type, items)
        return [dialect.declare(whole, made), self.churn(1.5), *self.reveal(whole.type, read(whole))]

    def index_text(self) -> list[Term] | None:
        """A long string that is not ASCII is given an index when it is first read by position."""
        if not self.dialect.has("letter"):
            return None
        text = self.variable(STRING, "text")
        made = self.form("numbered", string("añ日x" * self.one_of(20, 90)), ZERO)
        steps = [self.dialect.declare(text, made)]
        for _ in range(3):
            position = self.hidden(self.random.randrange(80))
            steps += [self.churn(), self.dialect.print(self.form("letter", read(text), position))]
        return steps
