"""Chooses the scenes of a program about memory, and works out what it prints."""

from ..base import INT
from ..program import Program, stressed
from ..terms import Frame, Machine, Term, constant, number, sequence, unmarked
from ..values import encode
from .dialect import Dialect
from .dynamic_dialects import Boomerang, Qalo
from .gifts import Gifts
from .shuffles import Shuffles
from .static_dialects import Quetzal, Quoi

DIALECTS: dict[str, Dialect] = {"quetzal": Quetzal(), "quoi": Quoi(), "qalo": Qalo(), "boomerang": Boomerang()}
FUEL = 20_000


class Memory(Gifts, Shuffles):
    def gift(self) -> list[Term]:
        return self.choose((8, self.store), (2.5, self.rebind), (1.5, self.knot), (4, self.grow), (1, self.fill),
                           (3.5 if self.dialect.has("remove") else 1, self.scatter), (0.4, self.index_text))

    def staged(self, scene: list[Term]) -> list[Term]:
        """At the top level most variables are globals, so many scenes get a function of their own."""
        if self.chance(0.35):
            return scene
        return [self.dialect.perform(self.define("scene", [], INT, [*scene, self.dialect.give(number(0))]))]

    def program(self, stem: str, size: int) -> Program:
        dialect = self.dialect
        scenes = [self.gift, self.walk, self.gift, self.shuffle]
        chosen = [scenes[index % len(scenes)] for index in range(size)]
        self.random.shuffle(chosen)
        main = dialect.main([step for scene in chosen for step in self.staged(scene())])
        head = [constant(text, None) for text in (dialect.zero, *map(dialect.declare_record, self.records))]
        whole = sequence([*head, *self.functions, *self.globals, main])
        machine = Machine(FUEL * size, [])
        whole.run(Frame(machine, {}))
        program = Program(stem + dialect.extension, unmarked(whole.text) + "\n", encode("".join(machine.output)), 0, [])
        return stressed(program) if self.is_stressed else program
