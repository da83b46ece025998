"""Loops over data that nothing else refers to, with indexes from which LLVM derives addresses outside the data."""

from dataclasses import dataclass

from ..base import INT, STRING, Type, Variable, list_of
from ..static import read
from ..terms import Term, number
from .data import FIXED_KEYS, WORDS, ZERO, Data, new_map
from .dialect import Loop, string
from .static_dialects import Quetzal

OFFSETS = [0, 7, 1000, 300_000, 1 << 27]
LONGEST_LITERAL = 8
COLLECTIONS = 2.2  # In one walk: one to free the data, and then time to fill its place.


@dataclass
class Row:
    """A list, a string, or a map whose keys count from 0."""

    type: Type
    length: int

    @property
    def item(self) -> Type:
        return self.type.parts[-1] if self.type.parts else STRING


class Walks(Data):
    def row(self) -> Row:
        item = self.one_of(INT, INT, INT, self.one_of(*self.dialect.leaves), self.object_type())
        kind = self.choose((8, lambda: list_of(item)), (self.dialect.has("letter"), lambda: STRING),
                           ("map" in self.dialect.shapes, lambda: Type("map", (INT, item))))
        is_long = not item.parts and self.chance(0.15)
        return Row(kind, self.one_of(130, 600) if is_long else self.one_of(3, 4, 4, 4, 6, 6, 8, 16, 33))

    def extend(self, row: Row, whole: Variable, index: Term, seed: Term) -> Term:
        """What the whole is to become, or else a statement that changes it."""
        if row.type == STRING:
            return self.form("join", read(whole), self.form("numbered", string(""), seed))
        item = self.new(row.item, seed)
        if row.type.kind == "map":
            return self.form("set item", read(whole), index, item)
        return self.form("push" if self.dialect.has("push") else "append", read(whole), item)

    def listed(self, row: Row, seed: Term) -> Term:
        return self.dialect.list_of(row.type, [self.new(row.item, self.plus(seed, i)) for i in range(row.length)])

    def new_row(self, row: Row, seed: Term) -> Term:
        """A short list may be a literal; the rest grow in a loop, and have a few more items than they need."""
        if row.type.kind == "list" and row.length <= LONGEST_LITERAL and self.chance(0.8):
            return self.listed(row, seed)
        first, whole = self.variable(INT, "n"), self.variable(row.type, is_mutable=True)
        loop = Loop(self.variable(INT, "i", is_mutable=True), number(0), number(row.length))
        extension = self.extend(row, whole, read(loop.counter), self.form("+", read(first), read(loop.counter)))
        if row.type == STRING or self.dialect.has("append"):
            loop.state = whole, extension
        else:
            loop.body = [extension]
        start = (new_map(FIXED_KEYS[INT], self.new(row.item, read(first))) if row.type.kind == "map"
                 else string(self.one_of(*WORDS)) if row.type == STRING else self.dialect.list_of(row.type, []))
        body = [self.dialect.declare(whole, start), self.dialect.loop(loop), self.dialect.give(read(whole))]
        return self.dialect.call(read(self.define("build", [first], row.type, body)), seed)

    def churn_like(self, row: Row, rounds: int) -> Term:
        """For one round of a walk. A short row is most surely overwritten by garbage of its own size."""
        if row.type.kind != "list" or row.length > LONGEST_LITERAL:
            return self.churn(COLLECTIONS / rounds)
        is_lean = self.dialect.assigns_outward and row.item != STRING and not row.item.parts and self.chance(0.7)
        return self.churn(COLLECTIONS / rounds, self.define_churner(
            [row.type], lambda _, seed: self.listed(row, seed), (48 + 8 * row.length) * is_lean))

    def hold(self, kind: Type, value: Term) -> tuple[Type, Term]:
        """At times puts the value in a record or a closure, which is then the only way to it."""
        if self.chance(0.75):
            return kind, value
        if "function" in self.dialect.shapes and self.chance(0.5):
            held, holder = self.variable(kind), self.around(kind, "function")
            wrap = self.define("wrap", [held], holder, [self.dialect.give(self.getter(held))])
            return holder, self.dialect.call(read(wrap), value)
        holder = self.record_type(INT, kind)
        return holder, self.dialect.record(holder, [ZERO, value])

    def indexing(self, row: Row, length: Term, start: Term) -> tuple[Loop, Term, int]:
        """An empty loop, an index that stays in the row, and the number of rounds."""
        form, counter = self.form, self.variable(INT, "i", is_mutable=True)
        stride = self.one_of(*[s for s in (1, 1, 1, 1, 2, 3, 7, 50) if 2 * s < row.length < 40 * s])
        rounds = (row.length - 1) // stride + 1
        step = self.one_of(1, 1, 1, stride, self.one_of(-1, -stride))
        span = length if stride == 1 else self.one_of(number, self.hidden)(rounds * abs(step))
        loop = Loop(counter, start, form("+" if step > 0 else "-", start, span), step)
        last = form("-", length, number(1))
        if step == stride and self.chance(0.5):
            return loop, form("-", form("+", last, start), read(counter)), rounds
        gone = form("-", read(counter), start) if step > 0 else form("-", start, read(counter))
        if abs(step) != stride:
            gone = form("*", gone, self.one_of(number, number, self.hidden)(stride))
        return loop, form("-", last, gone) if self.chance(0.6) else gone, rounds

    def visit(self, kind: Type, item: Term, total: Variable) -> tuple[list[Term], Term]:
        """Statements that look at an item, and the new total."""
        shown = self.reveal(kind, item) if self.chance(0.5 if kind == STRING else 0.15) else []
        return shown, self.form("+", read(total), self.weigh(kind, item))

    def by_index(self, row: Row, data: Variable, length: Variable, offset: Variable, total: Variable) -> Term:
        whole = read(data) if data.type == row.type else self.inside(data.type, read(data))[1]
        loop, index, rounds = self.indexing(row, read(length), read(offset) if self.chance(0.4) else number(0))
        item = self.variable(row.item)
        shown, new_total = self.visit(row.item, read(item), total)
        loop.body = [self.dialect.declare(item, self.form("letter" if row.type == STRING else "item", whole, index))]
        if row.type != STRING and self.dialect.has("set item") and self.chance(0.25):
            loop.body.append(self.form("set item", whole, index, self.new(row.item, read(length))))
        loop.body += shown
        loop.body.insert(self.random.randint(0, len(loop.body)), self.churn_like(row, rounds))
        loop.state, loop.passed = (total, new_total), [data, length, offset] if self.chance(0.8) else []
        return self.dialect.loop(loop)

    def by_item(self, row: Row, data: Variable, total: Variable) -> Term | None:
        """A loop that has no index."""
        if data.type != row.type or row.length > 40:
            return None
        churn = self.churn_like(row, row.length)
        if isinstance(self.dialect, Quetzal):
            variables = [self.variable(part) for part in row.type.parts or [STRING]]
            shown, new_total = self.visit(row.item, read(variables[-1]), total)
            return self.dialect.each(variables, read(data), [churn, *shown, self.dialect.assign(total, new_total)])
        if not self.dialect.has("rest"):
            return None
        shown, new_total = self.visit(row.item, self.form("item", read(data), number(0)), total)
        return self.dialect.loop(Loop(self.variable(INT, "i"), number(0), number(row.length), 1,
                                      [churn, *shown, self.dialect.assign(total, new_total)],
                                      (data, self.form("rest", read(data)))))

    def walk(self) -> list[Term]:
        dialect, row = self.dialect, self.row()
        seed = self.variable(INT, "n")
        kind, made = self.hold(row.type, self.new_row(row, read(seed)))
        data, length, offset = self.variable(kind, "data"), self.variable(INT, "length"), self.variable(INT, "offset")
        total = self.variable(INT, "total", is_mutable=True)
        loop = self.choose((5, lambda: self.by_index(row, data, length, offset, total)),
                           (1, lambda: self.by_item(row, data, total)))
        body = [dialect.declare(total, number(0)), loop]
        parameters = [data, length, offset]
        arguments = [made, self.hidden(row.length), self.one_of(number, self.hidden)(self.one_of(*OFFSETS))]
        if self.chance(0.3):
            use = [*map(dialect.declare, parameters, arguments), *body, dialect.print(read(total))]
        else:
            function = self.define("walk", parameters, INT, [*body, dialect.give(read(total))])
            use = [dialect.print(dialect.call(read(function), *arguments))]
        return [self.count_to(self.one_of(number, self.hidden)(2),
                              lambda round: [dialect.declare(seed, self.form("+", round, self.hidden(1))), *use])]
