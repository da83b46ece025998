"""How Quetzal and Quoi spell programs about memory. Their lists and records change in place."""

from abc import abstractmethod

from ..base import BOOL, FLOAT, INT, STRING, Type, Variable
from ..static import Record, declare, read, show
from ..terms import Frame, Term, braces, holes, operation, sequence
from ..values import Value
from .dialect import Dialect, Loop, number


class Static(Dialect):
    set_field_spelling: str  # Has `{}` for the field.

    @abstractmethod
    def spell(self, kind: Type) -> str: ...

    def show(self, value: Value) -> str:
        return show(value)

    def new_record(self, template: str, kind: Type, fields: list[Term]) -> Term:
        names = [f"f{index}" for index in range(len(fields))]
        return operation(template.format(kind.names[0], ", ".join(f"{name}: $" for name in names)),
                         lambda *values: Record(kind.names[0], dict(zip(names, values))), *fields)

    def set_field(self, whole: Term, index: int, value: Term) -> Term:
        return operation(self.set_field_spelling.format(f"f{index}"),
                         lambda record, new: record.fields.update({f"f{index}": new}), whole, value)

    def define(self, function: Variable, parameters: list[Variable], statements: list[Term]) -> Term:
        return declare("$", function, self.closure(parameters, function.type.parts[-1], statements, function.name))

    def counted(self, loop: Loop, header: str) -> str:
        step = self.assign(loop.counter, self.form("+", read(loop.counter), number(loop.step)))
        body = braces(sequence([*self.round(loop), step]))
        return f"{self.declare(loop.counter, loop.start).text}\n{header} {body.text}"


class Quetzal(Static):
    extension = ".quetzal"
    leaves = (INT, STRING, FLOAT, BOOL)
    shapes = ("list", "list", "record", "record", "map", "optional", "function", "cell")
    zero = "edition 2;\nlet zero = len(args());"
    set_field_spelling = "$.{} = $;"
    spellings = {
        "+": "($ + $)", "-": "($ - $)", "*": "($ * $)", "==": "($ == $)", "!=": "($ != $)", "print": "println($);",
        "numbered": "($ + str($))", "join": "($ + $)", "letter": "$[$]", "weigh string": '(find($, "1") ?? -1)',
        "float": "(float($) + 0.5)", "weigh float": "int($)", "length": "len($)", "item": "$[$]",
        "set item": "$[$] = $;", "push": "push($, $);", "insert": "insert($, $, $);", "remove": "remove($, $);",
        "pop": "pop($);", "sort": "sort($);", "copy": "slice($, $, $)", "repeat": "repeat($, $)",
        "split": "split($, $)", "keys": "keys($)", "default": "($ ?? $)"}

    def spell(self, kind: Type) -> str:
        if kind.names or not kind.parts:
            return kind.names[0] if kind.names else kind.kind
        *first, last = map(self.spell, kind.parts)
        if kind.kind == "function":
            return f"proc({', '.join(first)}) {last}"
        return f"{last}?" if kind.kind == "optional" else f"[{': '.join([*first, last])}]"

    def head(self, variable: Variable) -> str:
        return f"{'var' if variable.is_mutable else 'let'} {variable.name} {self.spell(variable.type)}"

    def list_of(self, kind: Type, items: list[Term]) -> Term:
        return operation(f"[{holes(len(items))}]", lambda *values: list(values), *items)

    def record(self, kind: Type, fields: list[Term]) -> Term:
        return self.new_record("{}({})", kind, fields)

    def field(self, whole: Term, index: int) -> Term:
        return operation(f"$.f{index}", lambda record: record.fields[f"f{index}"], whole)

    def declare_record(self, kind: Type) -> str:
        fields = ", ".join(f"f{index} {self.spell(part)}" for index, part in enumerate(kind.parts))
        return f"struct {kind.names[0]} {{ {fields} }}"

    def signature(self, parameters: list[Variable], result: Type, name: str = "") -> str:
        listed = ", ".join(f"{parameter.name} {self.spell(parameter.type)}" for parameter in parameters)
        return f"{f'proc {name}'.strip()}({listed}) {self.spell(result)}"

    def spell_loop(self, loop: Loop) -> str:
        if loop.step == 1:
            body = braces(sequence(self.round(loop)))
            return f"for {loop.counter.name} in {loop.start.text}..{loop.stop.text} {body.text}"
        return self.counted(loop, f"while {loop.counter.name} {'<' if loop.step > 0 else '>'} {loop.stop.text}")

    def each(self, variables: list[Variable], source: Term, statements: list[Term]) -> Term:
        """Has two variables for a map, and one for a list or a string."""
        body = braces(sequence(statements))

        def run(frame: Frame) -> None:
            whole = source.run(frame)
            for values in whole.items() if isinstance(whole, dict) else zip(whole):
                frame.variables.update({variable.key: [value] for variable, value in zip(variables, values)})
                body.run(frame)

        return Term(f"for {', '.join(variable.name for variable in variables)} in {source.text} {body.text}", run)

    def sort_by(self, items: Term, kind: Type, weigh: Variable, noise: Term) -> Term:
        """The noise runs at each comparison."""
        less = (f"proc(a {self.spell(kind)}, b {self.spell(kind)}) bool "
                f"{{ {noise.text} return {weigh.name}(a) > $(b); }}")
        return operation(f"sort($, {less});", lambda all, key: all.sort(key=key, reverse=True), items, read(weigh))

    def main(self, statements: list[Term]) -> Term:
        body = braces(sequence(statements))
        return Term(f"proc main() {body.text}", body.run)


class Quoi(Static):
    extension = ".quoi"
    leaves = (INT, STRING, BOOL)
    shapes = ("list", "record")
    end = "."
    zero = 'int zero = @strindex @str 10 "1".'
    has_references = True
    set_field_spelling = "@set $ {} $."
    spellings = {
        "+": "@add $ $", "-": "@sub $ $", "*": "@mul $ $", "==": "@eq $ $", "!=": "@neq $ $", "print": "print $.",
        "numbered": "@strconcat $ $", "join": "@strconcat $ $", "letter": "@strget $ $",
        "weigh string": '@strindex $ "1"', "length": "@listlen $", "item": "@listget $ $",
        "set item": "@listreplace $ $ $.", "push": "@listpush $ $.", "remove": "@listdelete $ $."}

    def spell(self, kind: Type) -> str:
        return f"list {self.spell(kind.parts[0])}" if kind.kind == "list" else (*kind.names, kind.kind)[0]

    def head(self, variable: Variable) -> str:
        return f"{self.spell(variable.type)} {variable.name}"

    def list_of(self, kind: Type, items: list[Term]) -> Term:
        return operation(f"@listnew {self.spell(kind.parts[0])} ({holes(len(items))})",
                         lambda *values: list(values), *items)

    def record(self, kind: Type, fields: list[Term]) -> Term:
        return self.new_record("@new {} ({})", kind, fields)

    def field(self, whole: Term, index: int) -> Term:
        return operation(f"@get $ f{index}", lambda record: record.fields[f"f{index}"], whole)

    def declare_record(self, kind: Type) -> str:
        fields = "".join(f"    {self.spell(part)} f{index}\n" for index, part in enumerate(kind.parts))
        return f"datatype {kind.names[0]} {{\n{fields}}}"

    def signature(self, parameters: list[Variable], result: Type, name: str = "") -> str:
        return f"fun {name}({', '.join(map(self.head, parameters))}) -> {self.spell(result)}"

    def spell_loop(self, loop: Loop) -> str:
        return self.counted(loop, f"loop {'@lt' if loop.step > 0 else '@gt'} {loop.counter.name} {loop.stop.text}")
