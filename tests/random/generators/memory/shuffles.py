"""Recursion, direct or mutual, in which parameters of every type change places."""

from typing import NamedTuple

from ..base import INT, Type, Variable, function_type, list_of
from ..static import read
from ..terms import NOTHING, Term, number
from .data import ZERO, Data

DEEPEST = 7


class Countdown(NamedTuple):
    """What ends a recursion. An argument that changes makes the optimiser look at a call again, so not all have one."""

    parameters: list[Variable]
    first: list[Term]
    left: Term
    tick: Term
    following: list[Term]


class Shuffles(Data):
    def countdown(self, depth: int) -> Countdown:
        dialect, form = self.dialect, self.form

        def argument() -> Countdown:
            left = self.variable(INT, "left")
            return Countdown([left], [self.hidden(depth)], read(left), NOTHING, [form("-", read(left), number(1))])

        def outside() -> Countdown:
            left = self.new_global(INT, self.hidden(depth))
            return Countdown([], [], read(left), dialect.assign(left, form("-", read(left), number(1))), [])

        def supply() -> Countdown:
            items = self.variable(list_of(INT), "supply")
            tick, rest = ((NOTHING, form("rest", read(items))) if dialect.has("rest")
                          else (form("remove", read(items), number(0)), read(items)))
            return Countdown([items], [dialect.list_of(items.type, [ZERO] * depth)], form("length", read(items)), tick,
                             [rest])

        return self.choose((1, argument), (dialect.assigns_outward, outside),
                           (dialect.has("rest") or dialect.has("remove"), supply))

    def moving_type(self) -> Type:
        leaf = self.new_type(0)
        return self.choose((1, lambda: leaf), (2, lambda: list_of(leaf)), (1, lambda: self.around(leaf)),
                           (1, self.object_type))

    def shuffle(self) -> list[Term]:
        """Parameters of one type often start as one constant, which the optimiser may then think they keep."""
        dialect = self.dialect
        distinct = list(dict.fromkeys(self.moving_type() for _ in range(self.one_of(1, 1, 2, 3))))
        kinds = [kind for kind in distinct for _ in self.some(2, self.one_of(2, 3, 5))]
        if self.chance(0.5):
            self.random.shuffle(kinds)
        countdown = self.countdown(self.random.randint(3, DEEPEST))
        signature = function_type(*kinds, *[parameter.type for parameter in countdown.parameters], INT)
        group = [self.variable(signature, "turn", is_global=True) for _ in range(self.one_of(1, 1, 1, 2, 3))]
        for function, callee in zip(group, [*group[1:], group[0]]):
            self.define_turn(function, self.one_of(callee, callee, function), kinds, countdown)

        shared = {kind: self.variable(kind) for kind in distinct}
        firsts = [dialect.declare(variable, self.new(kind, number(1) if self.chance(0.85) else ZERO))
                  for kind, variable in shared.items()]
        arguments = [read(shared[kind]) if self.chance(0.92) else self.new(kind, number(2)) for kind in kinds]
        return [*firsts, dialect.print(dialect.call(read(group[0]), *arguments, *countdown.first))]

    def moved(self, parameters: list[Variable], seed: Term) -> list[Term]:
        """The next arguments for parameters of one type."""
        values, new = [read(parameter) for parameter in parameters], self.new(parameters[0].type, seed)
        return self.one_of(*[[*values[1:], new]] * 4, [new, *values[:-1]], [*values[1:], values[0]],
                           self.random.sample([*values, new], len(values)),
                           self.random.choices([*values, new], k=len(values)))

    def glance(self, parameter: Variable, prints_whole: bool) -> list[Term]:
        if prints_whole or not parameter.type.parts:
            return self.reveal(parameter.type, read(parameter))
        return [self.dialect.print(self.weigh(parameter.type, read(parameter)))]

    def define_turn(self, function: Variable, callee: Variable, kinds: list[Type], countdown: Countdown) -> None:
        dialect = self.dialect
        left, moving = self.variable(INT), [self.variable(kind, "p") for kind in kinds]
        by_type: dict[Type, list[Variable]] = {}
        for parameter in moving:
            by_type.setdefault(parameter.type, []).append(parameter)
        following = {kind: self.moved(same, self.plus(read(left), 10)) for kind, same in by_type.items()}
        arguments = [following[parameter.type].pop(0) for parameter in moving]

        seen = [same[0] if self.chance(0.8) else self.one_of(*same) for same in by_type.values()]
        prints_whole = self.chance(0.25)  # A list that is printed is not taken for a constant.
        body = [dialect.declare(left, countdown.left), *[line for p in seen for line in self.glance(p, prints_whole)]]
        last = self.one_of(*moving)
        leave = dialect.give(self.weigh(last.type, read(last)) if self.chance(0.3) else number(0))
        onward = [countdown.tick, self.churn(1 / DEEPEST) if self.chance(0.3) else NOTHING]
        call = dialect.call(read(callee), *arguments, *countdown.following)
        if self.chance(0.6):
            result = self.variable(INT)
            onward += [dialect.declare(result, call), *self.glance(self.one_of(left, left, last), prints_whole)]
            call = self.form("+", read(result), read(left))
        onward.append(dialect.give(call))
        if self.chance(0.35):
            body += [dialect.when(self.form("==", read(left), number(0)), leave), *onward]
        else:
            body += [dialect.when(self.form("!=", read(left), number(0)), *onward), leave]
        self.functions.append(dialect.define(function, moving + countdown.parameters, body))
