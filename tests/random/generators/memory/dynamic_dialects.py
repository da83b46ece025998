"""How Qalo and Boomerang spell programs about memory. Their lists never change, and their loops are recursions."""

from ..base import BOOL, FLOAT, INT, STRING, Type, Variable
from ..boomerang import forms as boomerang
from ..qalo import forms as qalo
from ..static import read
from ..terms import Term, holes, number, operation, sequence
from ..values import Value
from .dialect import MEANINGS, Dialect, Loop

SHARED = {"+": "($ + $)", "-": "($ - $)", "*": "($ * $)", "==": "($ == $)", "after if": ";"}


class Dynamic(Dialect):
    def spell_loop(self, loop: Loop) -> str:
        function = Variable(f"each_{loop.counter.name}", Type("function", (INT,)), "")
        carried, following = ([loop.state[0]], [loop.state[1]]) if loop.state else ([], [])
        passed = [read(variable) for variable in loop.passed]
        again = self.call(read(function), self.form("+", read(loop.counter), number(loop.step)), *following, *passed)
        leave = self.when(self.form("==", read(loop.counter), loop.stop),
                          self.give(read(carried[0]) if carried else number(0)))
        arguments = [loop.start, *map(read, carried), *passed]
        return sequence([
            self.define(function, [loop.counter, *carried, *loop.passed], [leave, *loop.body, self.give(again)]),
            self.assign(carried[0], self.call(read(function), *arguments)) if carried
            else self.perform(function, *arguments)]).text


class Qalo(Dynamic):
    extension = ".ql"
    leaves = (INT, STRING, BOOL)
    shapes = ("list", "list", "record", "function", "cell")
    zero = 'let zero = len("é" + "ñ") - 2;\nlet digits = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];'
    spellings = SHARED | {
        "print": "println($);", "numbered": "($ + digits[$ % 10])", "join": "($ + $)", "weigh string": "len($)",
        "!=": "($ != $)", "length": "len($)", "item": "$[$]", "append": "append($, $)", "rest": "rest($)"}
    meanings = MEANINGS | {"numbered": lambda word, number: word + str(number % 10), "weigh string": len}

    def show(self, value: Value) -> str:
        return qalo.show(value)

    def head(self, variable: Variable) -> str:
        return f"let {variable.name}"

    def list_of(self, kind: Type, items: list[Term]) -> Term:
        return operation(f"[{holes(len(items))}]", lambda *values: values, *items)

    def record(self, kind: Type, fields: list[Term]) -> Term:
        keys = [f"f{index}" for index in range(len(fields))]
        return operation("({" + ", ".join(f'"{key}": $' for key in keys) + "})",
                         lambda *values: dict(zip(keys, values)), *fields)

    def field(self, whole: Term, index: int) -> Term:
        return operation(f'$["f{index}"]', lambda record: record[f"f{index}"], whole)

    def signature(self, parameters: list[Variable], result: Type, name: str = "") -> str:
        return f"fn({', '.join(parameter.name for parameter in parameters)})"


class Boomerang(Dynamic):
    extension = ".bmg"
    leaves = (INT, STRING, FLOAT, BOOL)
    shapes = ("list", "list", "record", "function")
    zero = 'zero = 1;\nif "{1 / 4}" == "0.25" { zero = 0; };'
    assigns_outward = False
    spellings = SHARED | {
        "print": "print($);", "float": "($ + 0.5)", "weigh float": "($ - 0.5)", "weigh string": "(len <- $)",
        "!=": "(not ($ == $))", "length": "(len <- $)", "item": "($ @ $)", "append": "($ <- ($,))"}
    meanings = MEANINGS | {"weigh string": lambda _: 1}

    def form(self, name: str, *operands: Term) -> Term:
        """Braces in a string cannot hold quotes, so the word that is numbered becomes part of the string."""
        if name != "numbered":
            return super().form(name, *operands)
        made = operation("$$", MEANINGS[name], *operands)
        return Term(f'{operands[0].text[:-1]}{{{operands[1].text}}}"', made.run)

    def show(self, value: Value) -> str:
        return boomerang.show(value)

    def head(self, variable: Variable) -> str:
        return variable.name

    def list_of(self, kind: Type, items: list[Term]) -> Term:
        return boomerang.array(items)

    def record(self, kind: Type, fields: list[Term]) -> Term:
        return boomerang.array(fields)

    def field(self, whole: Term, index: int) -> Term:
        return self.form("item", whole, number(index))

    def signature(self, parameters: list[Variable], result: Type, name: str = "") -> str:
        return f"func({', '.join(parameter.name for parameter in parameters)})"

    def call(self, callee: Term, *arguments: Term) -> Term:
        return operation("(($ <- $) @ 1)", lambda function, given: function(*given), callee,
                         boomerang.array(list(arguments)))
