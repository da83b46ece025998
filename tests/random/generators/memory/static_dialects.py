"""How Quetzal and Quoi spell programs about memory. Their lists and records change in place."""

from abc import abstractmethod

from ..base import BOOL, FLOAT, INT, STRING, Type, Variable
from ..static import Record, Variant, declare, read, show
from ..terms import Frame, Term, braces, constant, holes, number, operation, sequence
from ..values import Value
from .dialect import Dialect, Loop


# Beside its variant `Full`, each shape of enum has these. The last two hold themselves, and so are nodes on the heap.
OTHER_VARIANTS = {"enum": "Empty, Plain(x float, n int)", "node": "Empty, Link(next {})", "lone": "Empty"}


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
    shapes = ("list", "list", "record", "record", "map", "optional", "function", "cell", "tuple", "tuple",
              *OTHER_VARIANTS)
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
        if kind.kind == "tuple":
            return f"({', '.join([*first, last])})"
        return f"{last}?" if kind.kind == "optional" else f"[{': '.join([*first, last])}]"

    def head(self, variable: Variable) -> str:
        return f"{'var' if variable.is_mutable else 'let'} {variable.name} {self.spell(variable.type)}"

    def list_of(self, kind: Type, items: list[Term]) -> Term:
        return operation(f"[{holes(len(items))}]", lambda *values: list(values), *items)

    def record(self, kind: Type, fields: list[Term]) -> Term:
        if kind.kind == "tuple":
            return operation(f"({holes(len(fields))})", lambda *values: values, *fields)
        if kind.kind not in OTHER_VARIANTS:
            return self.new_record("{}({})", kind, fields)
        fields = [constant("nil", None), *fields] if kind.kind == "lone" else fields
        names = tuple(self.fields_of(kind))
        template = f"{kind.names[0]}.Full({holes(len(fields))})"
        return operation(template, lambda *values: Variant("Full", names, values), *fields)

    def fields_of(self, kind: Type) -> dict[str, str]:
        link = {"next": f"{kind.names[0]}?"} if kind.kind == "lone" else {}
        return link | {f"f{index}": self.spell(part) for index, part in enumerate(kind.parts)}

    def last_part(self, kind: Type, whole: Term) -> Term:
        if kind.kind == "tuple":
            return operation(f"$.{len(kind.parts) - 1}", lambda items: items[-1], whole)
        pattern = f".Full({'_, ' * (len(self.fields_of(kind)) - 1)}last)"
        return operation(f'(match ($) {{ {pattern} => last, _ => panic("lost") }})', lambda it: it.values[-1], whole)

    def field(self, whole: Term, index: int) -> Term:
        return operation(f"$.f{index}", lambda record: record.fields[f"f{index}"], whole)

    def declare_record(self, kind: Type) -> str:
        fields = ", ".join(f"{name} {part}" for name, part in self.fields_of(kind).items())
        if kind.kind in OTHER_VARIANTS:
            return f"enum {kind.names[0]} {{ {OTHER_VARIANTS[kind.kind].format(*kind.names)}, Full({fields}) }}"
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
