"""Chooses the statements and programs of second-edition Quetzal."""

from dataclasses import replace
from functools import partial

from ..base import BOOL, COUNT, INDEX, INT, PLAIN, STRING, VOID, Type, Variable, list_of, substituted
from ..program import Program
from ..static import Function, assign, declare, new_function, print_line, reach_and_assign, read, show, store
from ..terms import (NOTHING, Break, Continue, Exit, Term, braces, branch, constant, effect, holes, jump, loop_while,
                     nested, operation, sequence, spelt, statement, unmarked)
from ..values import Value, join, require
from . import forms, generics, patterns, values
from .choices import or_else
from .expressions import signature
from .filling import Filling
from .first_edition import FirstEdition
from .forms import built_in, number, println, spell
from .values import fallible, tuple_of


def steps_between(start: int, end: int, step: int) -> range:
    require(step)
    return range(start, end, step)


class Quetzal(Filling):
    extension = ".quetzal"
    large_size = 380

    def statement(self, depth: int = 2) -> list[Term]:
        deeper = depth > 0
        return self.choose(
            (3, lambda: [self.declaration(self.variable(self.any_type(), self.chance(0.7)))]),
            (3, lambda: [made] if (made := self.assignment()) else None),
            (3, lambda: [made] if (made := self.store()) else None),
            (2, lambda: [statement(made)] if (made := self.change()) else None),
            (2, lambda: [println(self.expression(self.any_type()))]),
            (3, self.call_statement),
            (1.5 * deeper, lambda: [self.conditional(depth - 1)]),
            (3 * deeper, lambda: [self.loop(depth - 1)]),
            (1.5 * deeper, lambda: [self.matching(lambda: self.arm_body(depth - 1), 2)]),
            (0.7, lambda: [self.unpacking()]),
            (0.7, self.multiple_assignment),
            (0.8 * deeper, self.filling),
            (0.5 * bool(self.generics), lambda: self.use_generic(self.one_of(*self.generics))),
            (0.8 * deeper, self.closure),
            (0.4 * deeper, self.table),
            (0.1 * deeper * self.is_large, self.wide_literal),
            (0.2 * deeper, lambda: [self.block(depth - 1)]),
            (0.1 + 4 * self.risk, lambda: [self.system_call()]),
            (1, lambda: [self.leave()]))

    def statements(self, depth: int, most: int = 2) -> list[Term]:
        return [term for _ in self.some(1, most) for term in self.statement(depth)]

    def block(self, depth: int, *variables: Variable, is_loop: bool = False) -> Term:
        with self.scope(*variables, is_loop=is_loop), self.scope():
            shown = [println(read(variables[-1]))] if variables and self.chance(0.3) else []
            return braces(sequence(shown + self.statements(depth)))

    def declaration(self, variable: Variable, value: Term | None = None) -> Term:
        head = f"{'var' if variable.is_mutable else 'let'} {variable.name}"
        typed = f"{head} {spell(variable.type)} = $;"
        if value or self.chance(0.5):
            made = declare(f"{head} = $;", variable, value or self.expression(variable.type))
        else:
            made = declare(typed, variable, self.given(variable.type))
        self.introduce(variable)
        return replace(made, fallback=lambda: declare(typed, variable, self.given(variable.type, PLAIN)))

    def arm_body(self, depth: int) -> Term:
        if self.chance(0.4):
            return self.block(depth)
        return print_line("println($)", self.use_of(bool, read) or self.expression(self.any_type(), 1))

    def unpacking(self) -> Term:
        names: list[Variable] = []
        kind, word = self.tuple_type(), self.one_of("let", "var")
        target = self.target(kind, self.new_names(names, word == "var"), splits=1)
        made, plain = (spelt(f"{word} $;", patterns.tried(target, self.expression(kind, d))) for d in (2, PLAIN))
        for name in names:
            self.introduce(name)
        return replace(made, fallback=lambda: plain)

    def held_place(self) -> tuple[Type, Term]:
        """Its term gives a way to store."""
        if self.chance(0.5) and (place := self.place(freedom=0.3)):
            return place.type, place.held()
        if target := self.find(lambda v: v.is_mutable and not v.is_global):
            return target.type, Term(target.name, lambda frame: partial(store, frame, target))
        return self.any_type(), constant("_", lambda _: None)

    def multiple_assignment(self) -> list[Term]:
        def run(*parts: Value) -> None:
            for put, value in zip(parts, parts[-1]):
                put(value)

        kinds, places = zip(*[self.held_place() for _ in self.some(2, 3)])
        value = self.expression(tuple_of(*kinds))
        return [operation(f"§({holes(len(places))})§ = $;", run, *places, value)]

    def compound_symbol(self, kind: Type) -> str | None:
        symbols = [symbol for symbol in values.ARITHMETIC.get(kind, {}) if symbol in "+-*/%"]
        return self.one_of("+", *symbols) if symbols and self.chance(0.6) else None

    def assignment(self) -> Term | None:
        if not (target := self.find(lambda v: v.is_mutable)):
            return None
        if symbol := self.compound_symbol(target.type):
            value = operation(f"$ §{symbol}= $", values.ARITHMETIC[target.type][symbol], read(target),
                              self.right_operand(target.type, symbol, 2))
            return assign("$;", target, value)
        return reach_and_assign(target, self.given(target.type))

    def store(self) -> Term | None:
        if not (place := self.place(freedom=0.3)):
            return None
        if symbol := self.compound_symbol(place.type):
            return place.update(symbol, self.right_operand(place.type, symbol, 2))
        return place.assign(self.given(place.type))

    def change(self) -> Term | None:
        if not (found := self.container("list", "map", "bytes")):
            return None
        kind, whole = found
        item = kind.parts[0]
        if kind.kind == "map":
            return built_in("remove", values.remove, whole, self.any_key(item, 0.5))
        is_list = kind.kind == "list"
        is_ordered = is_list and self.is_ordered(item)
        fields = [name for name, part in self.structs.get(item, {}).items() if part in values.ARITHMETIC]
        return self.choose(
            (4, lambda: built_in("push", values.push, whole, self.given(item))),
            (0.5, lambda: built_in("reserve", lambda *_: None, whole, self.expression(COUNT))),
            (is_list, lambda: built_in("insert", values.insert, whole, self.expression(INDEX), self.given(item))),
            (is_list, lambda: built_in("remove", values.remove, whole, self.expression(INDEX))),
            (is_ordered, lambda: built_in("sort", values.sort, whole)),
            (2 * bool(is_ordered or fields),
             lambda: forms.sort_by(whole, item, self.one_of(*fields) if fields else None, self.one_of("<", ">"))))

    def table(self) -> list[Term]:
        """A constant list, which needs a copy only if what follows may change it."""
        item = self.new_struct(is_flat=True) if self.chance(0.4) else self.any_type()
        with self.scope():
            variable = self.variable(list_of(item), self.chance(0.3))
            made = self.declaration(variable, self.literal(variable.type, PLAIN))
            use = self.choose((2, lambda: (change := self.change()) and statement(change)), (1, self.store),
                              (2, lambda: self.walk(0)), (1, lambda: self.drain(0)))
            shown = println(forms.Place(item, read(variable), self.expression(INDEX)).read())
        return [braces(sequence([made, use, shown]))]

    def wide_literal(self) -> list[Term]:
        """A list or map that a giant function must fill in steps."""
        items = self.many(INT, read, partial(self.literal, INT))
        return [println(self.one_of(forms.new_list(items), forms.new_map(items[len(items) % 2:])))]

    def use(self, kind: Type, callee: Term) -> list[Term]:
        return self.use_result(kind.parts[-1], self.call(kind, callee, 1))

    def use_result(self, kind: Type, call: Term) -> list[Term]:
        if kind.kind == "fallible" and self.chance(0.3):
            why = self.loop_variable(STRING)
            return [statement(or_else(f"$ catch {why.name} ", call, self.block(0, why), why))]
        if kind.kind == "fallible":
            kind, call = kind.parts[0], self.handled(kind.parts[0], call)
            if kind != VOID:
                return [println(call)]
        if kind.kind == "function":
            variable = self.variable(kind)
            return [self.declaration(variable, call), *self.use(kind, read(variable))]
        return [statement(call) if kind == VOID or self.chance(0.1) else println(call)]

    def use_generic(self, function: Function) -> list[Term]:
        actual = self.actual_type()
        result = substituted(function.results[0], values.PARAMETER, actual)
        return self.use_result(result, self.instantiated(function, actual, 1))

    def call_statement(self) -> list[Term] | None:
        callees = self.callees()
        return self.use(*self.one_of(*callees)) if callees else None

    def closure(self) -> list[Term]:
        variable = self.variable(self.function_type(), self.chance(0.3))
        made = self.declaration(variable, forms.procedure(self.procedure("", variable.type, 2)))
        return [made, *self.statement(0), *self.use(variable.type, read(variable))]

    def system_call(self) -> Term:
        path = f'"{self.stem}.txt"'
        return self.choose(
            (2, lambda: statement(built_in("assert", require, self.expression(BOOL)))),
            (1, lambda: statement(built_in("panic", lambda _: require(False), self.expression(STRING, 1)))),
            (1, lambda: operation("eprintln($);", show, self.expression(self.any_type(), 1))),
            (0.5, lambda: println(constant("", ""))),
            (0.5, lambda: constant("flush();", None)),
            (1, lambda: jump("exit($);", Exit, self.expression(INT, 1))),
            (1, lambda: println(constant('[env("QZ_VERIFY"), env("QZ_NONE")]', ["1", None]))),
            (1, lambda: print_line(f"assert(write_file({path}, $));\nprintln(read_file({path}));",
                                   self.expression(STRING))))

    def unwrapping(self) -> tuple[Variable, Term] | None:
        inner = self.one_of(*[kind.parts[0] if kind.kind in ("optional", "list") else kind for kind in self.types])
        if inner.kind == "optional":
            return None
        maybe = self.expression(values.optional(inner))
        variable = self.variable(inner, is_mutable=False)
        return variable, forms.unwraps(variable, maybe)

    def conditional(self, depth: int) -> Term:
        if self.chance(0.3) and (found := self.unwrapping()):
            condition, then = found[1], self.block(depth, found[0])
        else:
            names, condition = self.head(2)
            then = self.block(depth, *names)
        return branch(condition, then, self.choose(
            (1, lambda: self.conditional(depth)), (2, lambda: self.block(depth)), (3, lambda: NOTHING)))

    def loop(self, depth: int) -> Term:
        return self.choose((3, lambda: self.count(depth)), (4, lambda: self.walk(depth)),
                           (1, lambda: self.repeat(depth)), (2, lambda: self.drain(depth)))

    def stepped(self) -> Term:
        """Some end where one more step would wrap."""
        edge, sign = 2**63 - 1, self.one_of(1, -1)
        start, end, step = self.one_of((0, 9, self.one_of(1, 2, 3, 9, -1)), (-4, 3, 2), (edge - 7, edge, 3),
                                       (-edge, edge, self.one_of(edge, 2**62)))
        step = 0 if self.chance(self.risk) else step
        return operation("$..$ by §$", steps_between, *[self.hidden(sign * part) for part in (start, end, step)])

    def count(self, depth: int) -> Term:
        numbers = operation("$..$", range, self.hidden(self.one_of(0, 0, 1, -2)), self.expression(COUNT))
        variable = self.variable(INT, is_mutable=False)
        numbers = self.stepped() if self.chance(0.4) else numbers
        return forms.walk([variable], numbers, self.block(depth, variable, is_loop=True))

    def walk(self, depth: int) -> Term:
        found = self.container("list", "map", "bytes") if self.chance(0.8) else None
        if self.chance(0.2):
            pairs = list_of(self.tuple_type())
            found = pairs, self.expression(pairs, 1)
        kind, source = found or (STRING, self.expression(STRING, 1))
        kinds = [STRING] if kind == STRING else self.one_of([*kind.parts[:1]], [INT, *kind.parts][-2:])
        variables = [self.loop_variable(part) for part in kinds]
        if kinds[-1].kind != "tuple":
            return forms.walk(variables, source, self.block(depth, *variables, is_loop=True))
        names = variables[:-1]
        target = self.target(kinds[-1], self.new_names(names), splits=1)
        variables[-1].name = target.text
        body = self.block(depth, *names, is_loop=True)
        unpack = Term("", effect("$", target.fits, read(variables[-1])).run)
        return forms.walk(variables, source, sequence([unpack, body]))

    def repeat(self, depth: int) -> Term:
        """A `while` that walks a string by index, as the body may be changing it."""
        found = self.find(lambda v: v.type == STRING)
        text = read(found) if found else forms.string(self.word())
        index, letter = self.loop_variable(INT), self.loop_variable(STRING)
        body = sequence([declare(f"let {letter.name} = $;", letter, forms.Place(STRING, text, read(index)).read()),
                         assign(f"{index.name} = $;", index, forms.arithmetic(INT, "+", read(index), number(1))),
                         self.block(depth, index, letter, is_loop=True)])
        condition = forms.comparison("<", read(index), built_in("len", len, text))
        return sequence([declare(f"var {index.name} = $;", index, number(0)),
                         loop_while("while", condition, braces(body))])

    def drain(self, depth: int) -> Term | None:
        with self.sealed(may_return=True):
            if not (found := self.container("list", "bytes")):
                return None
        item, popped = found[0].parts[0], built_in("pop", values.pop, found[1])
        names: list[Variable] = []
        if self.chance(0.5) and (pattern := self.demand(values.optional(item), self.new_names(names), 1)):
            condition = spelt("let $", patterns.tried(pattern, popped))
            return loop_while("while", condition, self.block(depth, *names, is_loop=True))
        variable = self.loop_variable(item.parts[0] if item.kind == "optional" else item)
        condition = forms.unwraps(variable, popped)
        return loop_while("while", condition, self.block(depth, variable, is_loop=True))

    def give(self, depth: int) -> Term:
        return statement(self.giving(depth))

    def ending(self, depth: int) -> Term:
        """One of the statements that keep a procedure from reaching its end."""
        if depth <= PLAIN or self.chance(0.85):
            return self.give(depth)
        return self.choose(
            (2, lambda: branch(self.expression(BOOL, 0), braces(self.give(0)), braces(self.ending(depth)))),
            (1, lambda: loop_while("while", constant("true", True), braces(self.ending(depth)))))

    def leave(self) -> Term:
        in_loop = self.in_loop and self.chance(0.7)
        leaving = self.one_of(jump("break;", Break), jump("continue;", Continue)) if in_loop else self.give(1)
        return branch(self.expression(BOOL, 1), braces(leaving), NOTHING)

    def procedure(self, name: str, kind: Type, depth: int) -> Function:
        function = new_function(name)
        function.results = [kind.parts[-1]]
        with self.scope(result=kind.parts[-1]):
            function.parameters = [self.introduce(self.variable(part, is_mutable=False)) for part in kind.parts[:-1]]
            body = self.recursion(function) if kind.parts[0] == COUNT else []
            body += self.statements(depth - 2, depth) if depth > 1 else []
            function.body = braces(sequence([*body, self.ending(min(depth - 1, 1) if depth else 0)]))
        return function

    def recursion(self, function: Function) -> list[Term]:
        left, *rest = function.parameters
        base = branch(forms.comparison("<=", read(left), number(0)), braces(self.give(0)), NOTHING)
        arguments = [forms.arithmetic(INT, "-", read(left), number(1)), *[self.given(p.type, 1) for p in rest]]
        return [base, *self.use_result(function.results[0], forms.call(forms.procedure(function), arguments))]

    def define_procedures(self) -> None:
        for _ in self.some(0, 1 + min(self.size // 3, 6)):
            self.choices = 0
            known = [kind for kind in self.types if kind.kind == "function"]
            kind = self.one_of(self.function_type(self.one_of(2, 2, 7)), *known)
            kind = kind._replace(parts=(COUNT, *kind.parts)) if self.chance(0.2) else kind
            self.functions.append(self.procedure(self.fresh("f"), kind, 3))
        if self.chance(0.25):
            self.choices = 0
            self.define_generic()

    def program(self) -> Program:
        self.module, self.functions, self.generics = self.one_of("", "lib."), [], []
        self.zero = Variable("zero", INT, "zero", is_mutable=False, is_global=True)
        self.choose_types()
        self.stdin = [join(self.any_word() + "x") for _ in self.some(0, 6)]
        library = FirstEdition(self.random, self.stem, 2, False).library() if self.chance(0.05) else []
        self.functions = list(library)
        shared = [Variable(name, self.any_type(), name, self.chance(0.7), is_global=True)
                  for name in [self.fresh("g") for _ in self.some(0, 2)]]
        with self.scope(*shared):
            self.define_procedures()
        self.choices = 0
        steps = [self.declaration(variable) for variable in shared]
        with self.scope(result=self.one_of(VOID, VOID, INT, fallible(VOID), fallible(INT))):
            result = self.result
            last = self.give(PLAIN)
            in_loop = self.in_loop = self.is_large and self.chance(0.5)
            is_nested = self.is_large and self.chance(0.5)
            steps += [step for function in self.functions for step in self.use(signature(function),
                                                                               forms.procedure(function))]
            steps += [step for function in self.generics * 2 for step in self.use_generic(function)]
            steps += self.steps(self.statement, lambda variable: println(read(variable)))
            steps += [println(read(variable)) for variable in self.visible(lambda v: v.is_global)]

        head = ["edition 2;", *[f"extern proc {extern};" for extern in values.EXTERNS]]
        head += [f'import "{self.stem}-lib.quetzal";'] if library else []
        module = f"{self.stem}-generics.quetzal"
        head += [f'import "{module}" as lib;', generics.RIVAL] if self.module else [generics.SOURCE]
        head += [forms.TICK_SOURCE, *self.type_declarations()]
        head += map(forms.define, self.functions[len(library):] + self.generics)

        zero = "parse_int(str(0)) ?? 1" if self.is_ascii else "len(args()[0]) - 2"

        def assemble(kept: list[Term]) -> Term:
            own = kept[len(shared):]
            body = sequence(nested(own, forms.comparison("==", read(self.zero), number(0))) if is_nested else own)
            if in_loop:
                body = forms.walk([self.loop_variable(INT)], constant("0..2", range(2)), braces(body))
            main = Function("main", [], [result or VOID], braces(sequence([body, last])))
            return sequence([constant("\n".join(head), None),
                             declare("let zero = $;", self.zero, constant(zero, 0)),
                             *kept[:len(shared)], forms.start(main)])

        program = self.settle(steps, assemble)
        program.arguments = ["añ"]
        if self.module:
            program.imports[module] = f"edition 2;\n{generics.SOURCE}\n"
        if library:
            program.imports[f"{self.stem}-lib.quetzal"] = unmarked("\n".join(map(forms.define, library)))
        return program
