"""Chooses Quoi programs, with much aliasing between parameters and globals."""

from dataclasses import replace
from functools import partial

from ..base import BOOL, COUNT, DIVISOR, INDEX, INT, PLAIN, STRING, Generator, Type, Variable, list_of
from ..program import Program
from ..static import Function, assign, bind, declare, new_function, print_line, read
from ..terms import (NOTHING, Break, Continue, Frame, Return, Term, braces, branch, constant, holes, jump, loop_while,
                     nested, number, operation, sequence, short_circuit, spelt, truth)
from ..values import bounded, checked, element, wrap
from . import forms
from .forms import SCALAR, apply, spell


class Quoi(Generator):
    extension = ".quoi"
    large_size = 480

    def choose_types(self) -> None:
        self.datatypes: forms.Datatypes = {}
        self.types = [INT, INT, INT, STRING, STRING, BOOL]
        for _ in self.some(1, 3):
            if self.chance(0.5):
                self.types += [list_of(self.one_of(*self.types))] * 2
                continue
            record = Type("record", names=(self.fresh("D"),))
            self.datatypes[record] = {self.fresh("a"): self.one_of(*self.types, list_of(record))
                                      for _ in self.some(self.one_of(0, 2, 2), self.one_of(3, 3, 8))}
            if self.chance(0.02):
                self.datatypes[record] |= {self.fresh("a"): INT for _ in range(40)}
            self.types += [record] * 2

    def any_type(self) -> Type:
        return self.one_of(*self.types)

    # Expressions

    def expression(self, kind: Type, depth: int = 2) -> Term:
        if kind == SCALAR:
            kind = self.one_of(INT, BOOL, STRING, STRING)
        if kind in (COUNT, INDEX, DIVISOR):
            is_free = kind == DIVISOR and self.chance(0.3)
            return self.expression(INT, depth) if is_free else self.hidden(self.small(kind))
        if depth <= PLAIN:
            return self.literal(kind, depth)
        deeper = depth > 0
        return self.choose(
            (5, lambda: self.use_of(lambda v: v.type == kind, read)),
            (1.5, lambda: self.literal(kind, depth)),
            (5 * deeper, lambda: self.operator(kind, depth - 1)),
            (3, lambda: self.part(kind)),
            (4 * deeper, lambda: self.call_giving([kind], depth - 1)))

    def hidden(self, value: int) -> Term:
        """Often the value comes out of the runtime, where LLVM cannot see it."""
        if self.chance(0.6):
            return number(value)
        return apply("add", lambda a, b: a + b, number(value), read(self.zero))

    def literal(self, kind: Type, depth: int) -> Term:
        if kind == INT:
            return number(self.integer()) if depth <= PLAIN else self.hidden(self.integer())
        if kind == BOOL:
            return truth(self.chance(0.5))
        if kind == STRING:
            return forms.string(self.word() + self.one_of("", "", "", "", "", '\\"', "\n"))
        if kind.kind == "list":
            items = [self.expression(kind.parts[0], depth - 1) for _ in self.some(2, 3) if depth >= PLAIN]
            if kind.parts[0] == INT and self.is_large and depth > PLAIN and self.chance(0.05):
                items += self.many(INT, read, partial(self.literal, INT))
            return operation(f"@listnew {spell(kind.parts[0])} ({holes(len(items))})", lambda *all: list(all), *items)
        fields = [item for item in self.datatypes[kind].items() if depth >= PLAIN and self.chance(0.7)]
        fields = self.random.sample(fields, min(len(fields), 6))
        return forms.new_record(kind, self.datatypes, {name: self.expression(t, depth - 1) for name, t in fields})

    def operator(self, kind: Type, depth: int) -> Term | None:
        if kind == BOOL and self.chance(0.2):
            decisive = self.chance(0.5)
            return short_circuit("@or $ $" if decisive else "@and $ $", decisive, self.expression(BOOL, depth),
                                 self.expression(BOOL, depth))
        if kind not in forms.OPERATORS:
            return None
        name, meaning, operands = self.one_of(*forms.OPERATORS[kind])
        return apply(name, meaning, *[self.expression(operand, depth) for operand in operands])

    def step_into(self, kind: Type, whole: Term) -> tuple[Type, Term]:
        if kind.kind == "list":
            return kind.parts[0], apply("listget", element, whole, self.expression(INDEX))
        name, part = self.one_of(*self.datatypes[kind].items())
        return part, operation(f"@get $ {name}", lambda record: record.fields[name], whole)

    def has_parts(self, kind: Type) -> bool:
        return kind.kind == "list" or bool(self.datatypes.get(kind))

    def container(self) -> tuple[Type, Term] | None:
        if not (found := self.find(lambda v: self.has_parts(v.type))):
            return None
        whole = found.type, self.expression(found.type, 1) if self.chance(0.15) else read(found)
        inner = self.step_into(*whole)
        return inner if self.has_parts(inner[0]) and self.chance(0.5) else whole

    def part(self, kind: Type) -> Term | None:
        if not (whole := self.container()):
            return None
        found, term = self.step_into(*whole)
        if found == kind:
            return term
        return apply("listlen", len, whole[1]) if kind == INT and whole[0].kind == "list" else None

    def argument(self, kind: Type, depth: int) -> Term:
        if self.chance(0.6) and (found := self.find(lambda v: v.type == kind)):
            return forms.by_reference(found)
        value = self.expression(kind, depth)
        plain = self.find(lambda v: value.text.endswith("\x02" + v.name) and " " not in value.text)
        return forms.by_reference(plain) if plain else forms.in_temporary(value)

    def call(self, function: Function, depth: int) -> Term:
        return forms.call(function, [self.argument(p.type if p.is_mutable else COUNT, depth)
                                     for p in function.parameters])

    def call_giving(self, results: list[Type], depth: int) -> Term | None:
        fitting = [function for function in self.functions if function.results == results]
        return self.call(self.one_of(*fitting), depth) if fitting else None

    # Statements

    def statement(self, depth: int = 2) -> list[Term]:
        deeper = depth > 0
        return [self.choose(
            (3, lambda: self.declaration(self.variable(self.any_type()))),
            (4, self.assignment),
            (3, self.change),
            (2, lambda: print_line("print $.", self.expression(self.any_type()))),
            (0.7, self.printf),
            (4, self.call_statement),
            (0.3, lambda: spelt("$.", dropped) if (dropped := self.operator(self.one_of(INT, STRING), 1)) else None),
            (1.5 * deeper, lambda: self.conditional(depth - 1)),
            (2 * deeper, lambda: self.loop(depth - 1)),
            (0.3 * deeper, lambda: self.block(depth - 1, "block", "end")),
            (1, self.leave))]

    def block(self, depth: int, opening: str = "{", closing: str = "}") -> Term:
        with self.scope():
            return braces(sequence(s for _ in self.some(1, 2) for s in self.statement(depth)), opening, closing)

    def declaration(self, variable: Variable) -> Term:
        variable.is_global = len(self.scopes) == 1
        head = f"{spell(variable.type)} {variable.name}"
        empty = Term(f"{head}.", lambda frame: bind(frame, variable, forms.zero(variable.type, self.datatypes)))
        value = self.expression(variable.type, self.one_of(2, 2, PLAIN))
        made = empty if self.chance(0.1) else declare(f"{head} = $.", variable, value)
        self.introduce(variable)
        return replace(made, fallback=lambda: empty)

    def assignment(self) -> Term | None:
        if not (target := self.find(lambda v: v.is_mutable)):
            return None
        if target.type == INT and self.chance(0.3):
            name, step = self.one_of(("inc", 1), ("dec", -1))
            return self.count(name, step, target)
        value = self.expression(target.type)
        if target.type in (INT, STRING) and self.chance(0.4):
            name, meaning, _ = forms.OPERATORS[target.type][0 if target.type == INT else 2]
            value = apply(name, meaning, read(target), value)
        return assign(f"{target.name} = $.", target, value)

    def count(self, name: str, step: int, target: Variable) -> Term:
        return assign(f"@{name} $.", target, operation("$", lambda old: wrap(old + step), read(target)))

    def change(self) -> Term | None:
        if not (found := self.container()):
            return None
        kind, whole = found
        if kind.kind == "record":
            name, part = self.one_of(*self.datatypes[kind].items())
            return operation(f"@set $ {name} $.", lambda r, new: r.fields.update({name: new}), whole,
                             self.expression(part))
        index, item = self.expression(INDEX), self.expression(kind.parts[0])
        push = apply("listpush", lambda xs, new: bounded(xs).append(new), whole, item)
        put = apply("listreplace", lambda xs, i, new: xs.__setitem__(checked(xs, i), new), whole, index, item)
        delete = apply("listdelete", lambda xs, i: xs.pop(checked(xs, i)), whole, index)
        return spelt("$.", self.one_of(push, push, push, put, put, delete))

    def printf(self) -> Term:
        kinds = [self.one_of(INT, BOOL, STRING) for _ in self.some(0, 3)]
        text = "".join(forms.SPECIFIERS[kind] + self.one_of(" ", "é", "%%", "") for kind in kinds) + "\n"
        pattern = forms.string(text)
        if self.chance(0.3 + self.risk):
            tail = self.one_of("%", "%d", "%x") if self.chance(2 * self.risk) else ""
            pattern = apply("strconcat", str.__add__, pattern, forms.string(tail))
        return forms.printf(pattern, [self.expression(kind, 1) for kind in kinds])

    def call_statement(self) -> Term | None:
        if not self.functions:
            return None
        function = self.one_of(*self.functions)
        return self.use_results(function, self.call(function, 1))

    def use_results(self, function: Function, call: Term) -> Term:
        if not function.results or self.chance(0.15):
            return spelt("$.", call)
        if len(function.results) == 1:
            return print_line("print $.", call)
        old = [self.find(lambda v: v.type == kind and v.is_mutable) for kind in function.results]
        if all(old) and self.chance(0.5):
            return forms.take_results([target for target in old if target], call, declares=False)
        new = [self.introduce(self.variable(kind)) for kind in function.results]
        for target in new:
            target.is_global = len(self.scopes) == 1
        return replace(forms.take_results(new, call, declares=True), fallback=lambda: sequence(
            declare(f"{spell(v.type)} {v.name} = $.", v, self.expression(v.type, PLAIN)) for v in new))

    def conditional(self, depth: int) -> Term:
        condition, then = self.expression(BOOL), self.block(depth)
        if self.chance(0.25):
            rest = self.conditional(depth)
            return branch(condition, then, replace(rest, text=rest.text.removeprefix("if ")), "elseif")
        return branch(condition, then, self.block(depth) if self.chance(0.5) else NOTHING)

    def loop(self, depth: int) -> Term:
        """Counts, or walks a list or string by index."""
        counter = Variable(self.fresh("i"), INT, self.fresh("i"), is_mutable=False)
        walked = self.find(lambda v: v.type.kind in ("list", "string")) if self.chance(0.5) else None
        stem = "str" if walked and walked.type == STRING else "list"
        limit = apply(f"{stem}len", len, read(walked)) if walked else self.expression(COUNT)
        with self.scope(counter, is_loop=True):
            body = []
            if walked:
                item = Variable(self.fresh("x"), walked.type.parts[0] if walked.type.parts else STRING, self.fresh("x"))
                body.append(declare(f"{spell(item.type)} {item.name} = $.", self.introduce(item),
                                    apply(f"{stem}get", element, read(walked), read(counter))))
            body.append(self.count("inc", 1, counter))
            body += [s for _ in self.some(1, 3) for s in self.statement(depth)]
        return self.counted(counter, limit, body)

    def counted(self, counter: Variable, limit: Term, body: list[Term]) -> Term:
        condition = apply("lt", int.__lt__, read(counter), limit)
        return sequence([declare(f"int {counter.name} = $.", counter, number(0)),
                         loop_while("loop", condition, braces(sequence(body)))])

    def give(self, depth: int) -> Term:
        results = list(self.result.parts) if self.result else []
        if len(results) > 1 and self.chance(0.4) and (call := self.call_giving(results, 0)):
            return jump("return $.", Return, call)
        values = [self.expression(kind, depth) for kind in results]
        return jump("return $.", Return, operation(holes(len(values)), lambda *v: v[0] if len(v) == 1 else v, *values))

    def ending(self) -> Term:
        """One of the statements that keep a function from reaching its end."""
        return self.choose(
            (12, lambda: self.give(1)),
            (1, lambda: branch(self.expression(BOOL, 0), braces(self.give(0)), braces(self.ending()))),
            (0.5, lambda: loop_while("loop", constant("true", True), braces(self.ending()))),
            (0.5, lambda: braces(self.ending(), "block", "end")))

    def leave(self) -> Term | None:
        if self.in_loop and self.chance(0.7):
            leaving = self.one_of(jump("break.", Break), jump("continue.", Continue))
        elif self.result:
            leaving = self.give(1)
        else:
            return None
        return branch(self.expression(BOOL, 1), braces(leaving), NOTHING)

    # The program

    def function(self) -> Function:
        function = new_function(self.one_of(self.fresh("f"), self.fresh("exit")))
        function.results = [self.any_type() for _ in range(self.one_of(0, 1, 1, 1, 2, 3))]
        if self.functions and self.chance(0.3):
            function.results = self.functions[-1].results
        with self.scope(result=Type("results", tuple(function.results))):
            kinds = [self.any_type() for _ in self.some(0, self.one_of(2, 2, 7))]
            kinds += [self.one_of(*self.scopes[0].values()).type] if self.chance(0.6) else []
            function.parameters = [self.introduce(self.variable(kind)) for kind in kinds + kinds[:self.chance(0.5)]]
            body = self.recursion(function) if self.chance(0.25) else []
            body += [s for _ in self.some(1, 3) for s in self.statement(1)]
            if function.parameters and self.chance(0.6):
                body += self.change_and_look(self.one_of(*function.parameters))
            function.body = braces(sequence([*body, self.ending()]))
        return function

    def change_and_look(self, parameter: Variable) -> list[Term]:
        """Assigns to one variable and prints another, which may be the same one by another name."""
        candidates = self.visible(lambda v: v.type == parameter.type and v.is_mutable)
        if len(candidates) < 2:
            return []
        changed, shown = self.random.sample(candidates, 2)
        return [assign(f"{changed.name} = $.", changed, self.literal(changed.type, 0)),
                print_line("print $.", read(shown))]

    def recursion(self, function: Function) -> list[Term]:
        arguments = [self.argument(parameter.type, 1) for parameter in function.parameters]
        left = self.introduce(Variable(self.fresh("n"), INT, self.fresh("n"), is_mutable=False))
        function.parameters.append(left)
        arguments.append(forms.in_temporary(apply("sub", lambda a, b: wrap(a - b), read(left), number(1))))
        base = branch(apply("lte", int.__le__, read(left), number(0)), braces(self.give(0)), NOTHING)
        return [base, self.use_results(function, forms.call(function, arguments))]

    def program(self) -> Program:
        self.choose_types()
        self.functions: list[Function] = []
        self.zero = Variable("zero", INT, "zero", is_mutable=False, is_global=True)
        shared = [self.introduce(Variable(self.fresh("g"), self.any_type(), self.fresh("g"), is_global=True))
                  for _ in self.some(1, 3)]
        for _ in self.some(1, 1 + min(self.size // 3, 6)):
            self.functions.append(self.function())
        self.scopes = [{}]
        steps = [declare("int zero = $.", self.zero, constant('@strindex @str 10 "1"', 0))]
        for variable in shared:
            steps += self.statement(1) if self.chance(0.2) else []
            steps.append(self.declaration(variable))
        head = len(steps)
        self.in_loop, in_function, is_nested = (self.is_large and self.chance(0.5) for _ in range(3))
        if self.in_loop or in_function:
            self.scopes.append({})
        parameters = [self.introduce(self.variable(variable.type)) for variable in shared if in_function]
        self.result = Type("results") if in_function else None
        steps += [self.use_results(function, self.call(function, 1)) for function in self.functions]
        steps += self.steps(self.statement, lambda variable: print_line("print $.", read(variable)))
        definitions = [forms.define_datatype(*item) for item in self.datatypes.items()]
        definitions += map(forms.define_function, self.functions)
        self.random.shuffle(definitions)
        counter = Variable("round", INT, "round")

        def start(frame: Frame) -> None:
            for variable in shared:
                bind(frame, variable, forms.zero(variable.type, self.datatypes))

        def assemble(kept: list[Term]) -> Term:
            body = kept[head:]
            if is_nested:
                body = nested(body, apply("eq", int.__eq__, read(self.zero), number(0)))
            if self.in_loop:
                body = [self.counted(counter, number(2), [self.count("inc", 1, counter), *body])]
            if in_function:
                giant = Function("giant", parameters, [], braces(sequence(body)))
                body = [constant(forms.define_function(giant), None),
                        spelt("$.", forms.call(giant, [forms.by_reference(variable) for variable in shared]))]
            return sequence([Term("\n".join(definitions[1:]), start), *kept[:head], *body,
                             constant(definitions[0], None)])

        return self.settle(steps, assemble)
