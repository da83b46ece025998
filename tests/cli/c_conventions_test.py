"""Generated signatures mean the same to qzllvm as to `cc`, in calls, callbacks and exports."""

import random
import unittest
from dataclasses import dataclass, field

from harness.command import CommandTest

INTEGERS = {"c_i8": "int8_t", "c_u8": "uint8_t", "c_i16": "int16_t", "c_u16": "uint16_t", "c_int": "int32_t",
            "c_uint": "uint32_t", "int": "int64_t"}
FLOATS = {"c_float": "float", "float": "double"}
SCALARS = INTEGERS | FLOATS | {"bool": "_Bool", "c_ptr?": "void *"}


@dataclass
class Type:
    name: str
    fields: list["Type"] = field(default_factory=list)

    def in_c(self) -> str:
        return SCALARS.get(self.name, self.name)

    def seen(self) -> str:
        return "int" if self.name in INTEGERS else "float" if self.name in FLOATS else self.name


@dataclass
class Value:
    type: Type
    quetzal: str
    c: str
    parts: list["Value"] = field(default_factory=list)

    def held_by(self, name: str) -> str:
        """A condition in C."""
        return " && ".join(p.held_by(f"{name}.f{i}") for i, p in enumerate(self.parts)) or f"{name} == {self.c}"


class Generator:
    """Each side checks what it is given, and counts the checks."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.checks = 0
        self.main: list[str] = []
        self.c = ["#include <stdarg.h>\n#include <stdint.h>\n#include <stdio.h>\nstatic long checks;",
                  'void check(int n, _Bool ok) { checks++; if (!ok) printf("wrong: %d\\n", n); }',
                  "long checked(void) { return checks; } void *somewhere(void) { return &checks; }"]
        self.quetzal = ['edition 2; extern "peer" proc check(n c_int, ok bool); extern "peer" proc checked() int;',
                        'extern "peer" proc somewhere() c_ptr?;']
        self.structs: list[Type] = []
        for _ in range(80):
            self.add_struct()

    def add_struct(self) -> None:
        pool = self.random.choice([["c_float"], ["float"], list(FLOATS), ["c_float", "c_int"], ["c_u8", "c_i16"],
                                   list(SCALARS), list(SCALARS)])
        fields = [Type(self.random.choice(pool)) for _ in range(self.random.choice([1, 2, 2, 3, 3, 4, 5]))]
        if self.structs and self.random.random() < 0.3:
            fields = fields[:2]
            fields.insert(self.random.randrange(2), self.random.choice(self.structs))
        name = f"S{len(self.structs)}"
        self.structs.append(Type(name, fields))
        self.c.append(f"typedef struct {{ {' '.join(f'{f.in_c()} f{i};' for i, f in enumerate(fields))} }} {name};")
        self.quetzal.append(f"extern struct {name} {{ {', '.join(f'f{i} {f.name}' for i, f in enumerate(fields))} }}")

    def value_of(self, type: Type) -> Value:
        if type.fields:
            parts = [self.value_of(f) for f in type.fields]
            return Value(type, f"{type.name}({', '.join(f'f{i}: {p.quetzal}' for i, p in enumerate(parts))})",
                         f"({type.name}){{{', '.join(p.c for p in parts)}}}", parts)
        if type.name in INTEGERS:
            bits = int(INTEGERS[type.name].strip("uint_"))
            number = self.random.randrange(1, 2**bits) - (0 if "u" in type.name else 2**(bits - 1))
            return Value(type, str(number), f"{number}LL")
        if type.name in FLOATS:
            text = str(self.random.randrange(-10**5, 10**5) / 8)
            return Value(type, text, text)
        spellings = [("true", "1"), ("false", "0")] if type.name == "bool" else [("somewhere()", "somewhere()"),
                                                                                 ("null()", "0")]
        return Value(type, *self.random.choice(spellings))

    def some_value(self, scalars: list[str], share_of_structs: float) -> Value:
        is_struct = self.random.random() < share_of_structs
        return self.value_of(self.random.choice(self.structs) if is_struct else Type(self.random.choice(scalars)))

    def signature(self) -> tuple[list[Value], Value]:
        """Long runs of one class use up its registers, with structs before, at and after that point."""
        scalars = self.random.choice([list(INTEGERS), list(FLOATS), list(SCALARS)])
        arguments = [self.some_value(scalars, 0.35) for _ in range(self.random.randrange(1, 13))]
        return arguments, self.some_value(list(SCALARS), 0.7)

    def add_call(self, n: int) -> None:
        arguments, result = self.signature()
        further = [self.some_value(["int", "float", "bool", "c_ptr?"], 0)
                   for _ in range(self.random.choice([0, 0, 0, 3, 14]))]
        place, stored = (self.value_of(arguments[0].type) for _ in range(2))
        conditions = [a.held_by(f"a{i}") for i, a in enumerate(arguments)] + [place.held_by("(*place)")]
        conditions += [f"va_arg(rest, {'int' if a.type.name == 'bool' else a.type.in_c()}) == {a.c}" for a in further]
        rest, start = (", ...", "va_list rest; va_start(rest, place);") if further else ("", "")
        in_c = "".join(f"{a.type.in_c()} a{i}, " for i, a in enumerate(arguments))
        self.c.append(f"""{result.type.in_c()} f{n}({in_c} {place.type.in_c()} *place{rest}) {{ {start}
            check({n}, {' && '.join(conditions)}); *place = {stored.c}; return {result.c}; }}""")
        declared = "".join(f"a{i} {a.type.name}, " for i, a in enumerate(arguments))
        given = ", ".join([a.quetzal for a in arguments] + ["&place"] + [a.quetzal for a in further])
        self.quetzal.append(f"""extern "peer" proc f{n}({declared} place &{place.type.name}{rest}) {result.type.name};
            proc try{n}() {{ var place = {place.quetzal}; let result = f{n}({given});
                check({n}, result == {result.quetzal} && place == {stored.quetzal}); }}""")
        self.main.append(f"try{n}();")
        self.checks += 2

    def add_entry(self, n: int, is_export: bool) -> None:
        arguments, result = self.signature()
        spell = (lambda type: type.name) if is_export else Type.seen
        self.quetzal.append(f"""{'export ' * is_export}proc
            back{n}({', '.join(f'a{i} {spell(a.type)}' for i, a in enumerate(arguments))}) {spell(result.type)} {{
            check({n}, {' && '.join(f'a{i} == {a.quetzal}' for i, a in enumerate(arguments))});
            return {result.quetzal}; }}""")
        prototype = f"{result.type.in_c()} back{n}({', '.join(a.type.in_c() for a in arguments)})"
        self.c.append(f"""{f'{prototype}; void f{n}(void)' if is_export else f'void f{n}({prototype})'} {{
            {result.type.in_c()} result = back{n}({', '.join(a.c for a in arguments)});
            check({n}, {result.held_by('result')}); }}""")
        parameter = f"back proc({', '.join(a.type.name for a in arguments)}) {result.type.name}"
        self.quetzal.append(f'extern "peer" proc f{n}({"" if is_export else parameter});')
        self.main.append(f"f{n}({'' if is_export else f'back{n}'});")
        self.checks += 2

    def program(self) -> str:
        return "\n".join(self.quetzal + ["proc null() c_ptr? { return nil; }", "proc main() {", *self.main,
                                         "println(checked()); }"])


class Conventions(CommandTest):
    def compile_peer(self, generator: Generator, *flags: str) -> None:
        self.write("prog.quetzal", generator.program())
        self.assert_prints(self.call("cc", "-w", "-O1", "-fPIC", *flags, self.write("peer.c", "\n".join(generator.c))))

    def test_calls_and_callbacks(self) -> None:
        for seed, level in enumerate(("-O0", "-O2")):
            generator = Generator(seed)
            for n in range(0, 200, 2):
                generator.add_call(n)
                generator.add_entry(n + 1, is_export=False)
            self.compile_peer(generator, "-shared", "-o", "libpeer.so")
            self.assert_prints(self.qzllvm("run", level, "-L.", "prog.quetzal"), f"{generator.checks}\n")

    def test_calls_and_exports_in_one_executable(self) -> None:
        generator = Generator(2)
        for n in range(0, 80, 2):
            generator.add_call(n)
            generator.add_entry(n + 1, is_export=True)
        self.compile_peer(generator, "-c")
        self.assert_prints(self.call("ar", "rcs", "libpeer.a", "peer.o"))
        self.assert_prints(self.qzllvm("build", "prog.quetzal", "libpeer.a"))
        self.assert_prints(self.call("./prog"), f"{generator.checks}\n")


if __name__ == "__main__":
    unittest.main()
