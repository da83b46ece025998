"""What the scenes can say, in Quetzal and in Quoi, and what each form does."""

from collections.abc import Callable
from dataclasses import dataclass, field
from textwrap import indent
from typing import Any


@dataclass
class Kind:
    """A struct type. A field with no kind is an int, and the first is always `n`."""
    name: str
    fields: dict[str, "Kind | None"]


class Struct(dict[str, Any]):
    name = ""


@dataclass
class Code:
    text: str
    run: Callable[[], Any]


@dataclass
class Place(Code):
    """A field, an item or a variable: `owner()[key]`. The owner of a variable is a list of one."""
    owner: Callable[[], Any]
    key: str | int
    store: str  # The statement that assigns to it, with {} for the value.
    is_variable: bool = False


@dataclass
class Procedure:
    name: str
    parameter: Place
    kind: Kind
    count: Place
    body: Code
    result: Code
    result_kind: Kind | None


def shown(value: Any) -> str:
    if isinstance(value, Struct):
        return f"{value.name}({', '.join(f'{name}: {shown(part)}' for name, part in value.items())})"
    return f"[{', '.join(map(shown, value))}]" if isinstance(value, list) else str(value)


def number(value: int) -> Code:
    return Code(str(value), lambda: value)


def sequence(steps: list[Code]) -> Code:
    return Code("\n".join(step.text for step in steps), lambda: [step.run() for step in steps])


def braces(text: str) -> str:
    return "{\n" + indent(text, "    ") + "\n}"


def type_name(kind: Kind | None) -> str:
    return kind.name if kind else "int"


@dataclass
class Forms:
    is_quoi: bool
    cells: dict[str, list[Any]] = field(default_factory=dict)  # By name. No two variables have the same one.
    output: list[str] = field(default_factory=list)

    def say(self, quetzal: str, quoi: str) -> str:
        return quoi if self.is_quoi else quetzal

    # Values and places

    def variable(self, name: str) -> Place:
        return Place(name, lambda: self.cells[name][0], lambda: self.cells[name], 0,
                     name + self.say(" = {};", " = {}."), is_variable=True)

    def field_of(self, owner: Code, name: str) -> Place:
        return Place(self.say(f"{owner.text}.{name}", f"@get {owner.text} {name}"), lambda: owner.run()[name],
                     owner.run, name, self.say(f"{owner.text}.{name} = {{}};", f"@set {owner.text} {name} {{}}."))

    def item_of(self, items: Code, index: int) -> Place:
        return Place(self.say(f"{items.text}[{index}]", f"@listget {items.text} {index}"), lambda: items.run()[index],
                     items.run, index,
                     self.say(f"{items.text}[{index}] = {{}};", f"@listreplace {items.text} {index} {{}}."))

    def new(self, kind: Kind, parts: dict[str, Code]) -> Code:
        """The parts are evaluated in the order given."""
        def run() -> Struct:
            values = {name: part.run() for name, part in parts.items()}
            made = Struct((name, values[name]) for name in kind.fields)
            made.name = kind.name
            return made

        listed = ", ".join(f"{name}: {part.text}" for name, part in parts.items())
        return Code(self.say(f"{kind.name}({listed})", f"@new {kind.name} ({listed})"), run)

    def new_list(self, kind: Kind, items: list[Code]) -> Code:
        listed = ", ".join(item.text for item in items)
        return Code(self.say(f"[{listed}]", f"@listnew {kind.name} ({listed})"), lambda: [item.run() for item in items])

    def add(self, left: Code, right: Code) -> Code:
        """The sum is cut short, so that it never wraps."""
        return Code(self.say(f"({left.text} + {right.text}) % 9973", f"@mod @add {left.text} {right.text} 9973"),
                    lambda: (left.run() + right.run()) % 9973)

    def is_even(self, value: Code) -> Code:
        return Code(self.say(f"{value.text} % 2 == 0", f"@eq @mod {value.text} 2 0"), lambda: value.run() % 2 == 0)

    def call(self, procedure: Procedure, struct: Code, count: Code) -> Code:
        def cell_of(argument: Code) -> Any:
            is_lent = self.is_quoi and isinstance(argument, Place) and argument.is_variable
            return self.cells[argument.text] if is_lent else [argument.run()]

        def run() -> Any:
            self.cells.update({procedure.parameter.text: cell_of(struct), procedure.count.text: cell_of(count)})
            procedure.body.run()
            return procedure.result.run()

        return Code(f"{procedure.name}({struct.text}, {count.text})", run)

    # Statements

    def declare(self, name: str, quoi_type: str, value: Code) -> Code:
        return Code(self.say(f"var {name} = {value.text};", f"{quoi_type} {name} = {value.text}."),
                    lambda: self.cells.update({name: [value.run()]}))

    def assign(self, place: Place, value: Code) -> Code:
        def run() -> None:
            owner = place.owner()
            owner[place.key] = value.run()

        return Code(place.store.replace("{}", value.text), run)

    def show(self, value: Code) -> Code:
        return Code(self.say(f"println({value.text});", f"print {value.text}."),
                    lambda: self.output.append(shown(value.run()) + "\n"))

    def push(self, items: Code, value: Code) -> Code:
        return Code(self.say(f"push({items.text}, {value.text});", f"@listpush {items.text} {value.text}."),
                    lambda: items.run().append(value.run()))

    def remove_first(self, items: Code) -> Code:
        return Code(self.say(f"remove({items.text}, 0);", f"@listdelete {items.text} 0."), lambda: items.run().pop(0))

    def when(self, condition: Code, body: Code) -> Code:
        return Code(f"if {condition.text} {braces(body.text)}", lambda: condition.run() and body.run())

    def twice(self, counter: str, body: Code) -> Code:
        counted = braces(f"@inc {counter}.\n{body.text}")
        return Code(self.say(f"for {counter} in 0..2 {braces(body.text)}",
                             f"int {counter}.\nloop @lt {counter} 2 {counted}"), lambda: (body.run(), body.run()))

    # Declarations

    def struct_text(self, kind: Kind) -> str:
        fields = [self.say(f"{name} {type_name(part)},", f"{type_name(part)} {name}")
                  for name, part in kind.fields.items()]
        return f"{self.say('struct', 'datatype')} {kind.name} " + braces("\n".join(fields))

    def procedure_text(self, procedure: Procedure) -> str:
        struct, count, result = procedure.parameter.text, procedure.count.text, type_name(procedure.result_kind)
        head = self.say(f"proc {procedure.name}({struct} {procedure.kind.name}, {count} int) {result} ",
                        f"fun {procedure.name}({procedure.kind.name} {struct}, int {count}) -> {result} ")
        return head + braces(f"{procedure.body.text}\nreturn {procedure.result.text}{self.say(';', '.')}".lstrip())

    # Only in Quetzal

    def choice(self, condition: Code, first: Code, second: Code) -> Code:
        return Code(f"(if {condition.text} {{ {first.text} }} else {{ {second.text} }})",
                    lambda: first.run() if condition.run() else second.run())

    def same(self, left: Code, right: Code) -> Code:
        return Code(f"same({left.text}, {right.text})", lambda: left.run() is right.run())

    def swap(self, first: Place, second: Place) -> Code:
        def run() -> None:
            one, other = first.owner(), second.owner()
            one[first.key], other[second.key] = second.run(), first.run()

        return Code(f"({first.text}, {second.text}) = ({second.text}, {first.text});", run)

    def each(self, name: str, items: Code, body: Code) -> Code:
        def run() -> None:
            for index in range(2):
                self.cells[name] = [items.run()[index]]
                body.run()

        stop = f"if {name}_at == 2 {{ break; }}\n"
        return Code(f"for {name}_at, {name} in {items.text} {braces(stop + body.text)}", run)

    def closure(self, name: str, body: Code) -> tuple[Code, Code]:
        """Its declaration, and a call."""
        return Code(f"let {name} = proc() {braces(body.text)};", lambda: None), Code(f"{name}();", body.run)
