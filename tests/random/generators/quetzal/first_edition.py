"""Chooses first-edition Quetzal: straight lines of calls."""

from ..base import INT, STRING, VOID, Generator, Type
from ..program import Program
from ..static import Function, declare, read, show
from ..terms import NOTHING, Return, Term, braces, constant, effect, jump, sequence, statement
from . import forms, values
from .expressions import ODD_WORDS


class FirstEdition(Generator):
    extension = ".quetzal"
    large_size = 0

    def atom(self, kind: Type) -> Term:
        if self.chance(0.7) and (found := self.find(lambda v: v.type == kind)):
            return read(found)
        return forms.number(self.integer()) if kind == INT else forms.string(self.one_of(self.word(), *ODD_WORDS[:3]))

    def value(self, kind: Type, earlier: list[Function]) -> Term:
        if (fitting := [function for function in earlier if function.results == [kind]]) and self.chance(0.5):
            return self.call(self.one_of(*fitting))
        if kind == STRING or self.chance(0.2):
            return self.atom(kind)
        name, meaning, _ = self.one_of(*values.BUILT_INS[INT][:3])
        return forms.built_in(name, meaning, self.atom(INT), self.atom(INT))

    def call(self, function: Function) -> Term:
        return forms.call(forms.procedure(function), [self.atom(parameter.type) for parameter in function.parameters])

    def let(self, kind: Type, earlier: list[Function]) -> list[Term]:
        """A declaration, and a statement that prints the variable."""
        value = self.value(kind, earlier)
        variable = self.introduce(self.variable(kind, is_mutable=False))
        return [declare(f"let {variable.name} {kind.kind} = $;", variable, value),
                effect("print($);", lambda frame, shown: frame.machine.write(show(shown)), read(variable))]

    def procedure(self, name: str, kinds: list[Type], result: Type, earlier: list[Function]) -> Function:
        with self.scope():
            parameters = [self.introduce(self.variable(kind, is_mutable=False)) for kind in kinds]
            body = []
            for _ in self.some(name == "main", self.size):
                body += self.let(self.one_of(INT, INT, STRING), earlier)[:self.one_of(1, 2, 2)]
                body += [statement(self.call(self.one_of(*earlier)))] if earlier and self.chance(0.4) else []
            if result != VOID:
                body += self.let(result, earlier)
                body.append(jump("return $;", Return, read(self.visible()[-1])))
        return Function(name, parameters, [result], braces(sequence(body)))

    def library(self) -> list[Function]:
        functions: list[Function] = []
        for _ in self.some(1, 3):
            kinds = [self.one_of(INT, STRING) for _ in self.some(0, 8)]
            functions.append(self.procedure(self.fresh("p"), kinds, self.one_of(INT, STRING, VOID), functions))
        return functions

    def program(self) -> Program:
        functions = self.library()
        main = self.procedure("main", [], self.one_of(INT, VOID), functions)
        definitions = [constant(forms.define(function), None) for function in functions]
        start = forms.start(main)
        return self.settle([NOTHING], lambda _: sequence([*definitions, start]))
