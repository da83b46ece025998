"""What every generator needs: types, scopes, weighted choices and edge values."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from random import Random
from typing import NamedTuple, TypeVar

from .program import Program, settle, stressed
from .terms import Term

Choice = TypeVar("Choice")
PLAIN = -1  # The depth of an expression that uses no variable and cannot fail.
MOST_CHOICES = 70
WIDTHS = [17, 60, 70]  # Of literals, on each side of where the compiler changes its method.
WORDS = ["ab", "xyz", "a b", "héé", "日本語", "a😀ñ", "λx", "b,a,b", " ab ", "12", "-7", "2.5", "abcdefghijklmnopqrstuvw"]
NAMES = ["año", "λ", "malloc", "_", "qz_main", "memcpy", "名"]


class Type(NamedTuple):
    """In the dynamic languages, a type is only a guess that keeps most operations from failing."""

    kind: str
    parts: tuple["Type", ...] = ()  # A function's are its parameters, then its result.
    names: tuple[str, ...] = ()


INT, FLOAT, BOOL, STRING, VOID = Type("int"), Type("float"), Type("bool"), Type("string"), Type("void")
# Ints that are mostly fit for their use.
COUNT, INDEX, DIVISOR = Type("count"), Type("index"), Type("divisor")


def list_of(item: Type) -> Type:
    return Type("list", (item,))


def function_type(*parameters_and_result: Type) -> Type:
    return Type("function", parameters_and_result)


def substituted(kind: Type, generic: Type, actual: Type) -> Type:
    if kind == generic:
        return actual
    return kind._replace(parts=tuple(substituted(part, generic, actual) for part in kind.parts))


@dataclass(eq=False)
class Variable:
    name: str
    type: Type
    key: str  # Unlike the name, it is unique.
    is_mutable: bool = True
    is_global: bool = False


class Chooser:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.names = 0
        self.choices = 0  # Made in the current main statement.

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def one_of(self, *options: Choice) -> Choice:
        return self.random.choice(options)

    def some(self, least: int, most: int) -> range:
        return range(self.random.randint(least, most))

    def choose(self, *options: tuple[float, Callable[[], Choice | None]]) -> Choice:
        """Tries the options by weight until one applies."""
        self.choices += 1
        weights = [weight for weight, _ in options]
        while True:
            index = self.random.choices(range(len(options)), weights)[0]
            if (made := options[index][1]()) is not None:
                return made
            weights[index] = 0

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"


class Generator(Chooser, ABC):
    extension: str
    large_size: int  # Enough statements for the compiler to cut a function into pieces.
    bits = 64

    def __init__(self, random: Random, stem: str, size: int, is_large: bool) -> None:
        super().__init__(random)
        self.stem = stem
        self.is_large = is_large
        self.size = self.large_size if is_large else size
        self.scopes: list[dict[str, Variable]] = [{}]
        self.risk = 0.01  # How often to choose what will probably fail.
        self.may_fail = self.chance(0.4)
        self.is_ascii = self.chance(0.15)  # Then only built-ins and input bring other text.
        self.result: Type | None = None  # Of the function being written.
        self.in_loop = False
        self.stdin: list[str] = []

    @abstractmethod
    def program(self) -> Program:
        """Raises Unspecified if this try came to nothing."""

    def affordable(self, depth: int) -> int:
        """Statements hold expressions that hold statements, so only this keeps a program finite."""
        return depth if self.choices < MOST_CHOICES else min(depth, 0 if self.choices < 2 * MOST_CHOICES else PLAIN)

    def use_of(self, fits: Callable[[Variable], object], read: Callable[[Variable], Term]) -> Term | None:
        found = self.find(fits)
        return read(found) if found else None

    def many(self, kind: Type, read: Callable[[Variable], Term], literal: Callable[[int], Term]) -> list[Term]:
        """The items of a wide literal, at times all constant. Of so many that could fail, one would."""
        depth = self.one_of(PLAIN, 0, 0, 0)
        known = self.visible(lambda v: v.type == kind and depth > PLAIN)
        return [read(self.one_of(*known)) if known and self.chance(0.5) else literal(depth)
                for _ in range(self.one_of(*WIDTHS))]

    def integer(self) -> int:
        if self.chance(0.7):
            return self.random.randint(-3, 12)
        half = 1 << self.bits - 1
        power = 1 << self.random.randrange(self.bits - 1)
        return self.one_of(-half, half - 1, -1, 0, power, power - 1, -power, self.random.randrange(-half, half))

    def real(self) -> float:
        if self.chance(0.75):
            return self.random.randint(-6, 20) / self.one_of(1, 1, 1, 2, 10)
        return self.one_of(-0.0, 1000.0, 2.0**31, 2.0**32, 2.0**53, 2.0**53 - 1, 2.0**63, -2.0**63, 1e21, 1e-6, 1e-7,
                           1.7e308, 5e-324, self.random.uniform(-1, 1) * 10.0**self.random.randint(-9, 23))

    def any_word(self) -> str:
        return self.one_of("", "a", "é") if self.chance(0.1) else self.one_of(*WORDS)

    def word(self) -> str:
        word = self.any_word()
        return self.word() if self.is_ascii and not word.isascii() else word

    def small(self, kind: Type) -> int:
        """A COUNT, INDEX or DIVISOR."""
        if kind == COUNT:
            return self.one_of(0, 1, 2, 3, 3, 4, 5, 9, 20, 70)
        if self.chance(self.risk):
            return 0 if kind == DIVISOR else self.one_of(-1, 2, 3, 4, self.integer())
        return self.one_of(0, 0, 1) if kind == INDEX else self.integer() or -1

    def visible(self, fits: Callable[[Variable], object] = bool) -> list[Variable]:
        innermost = {name: variable for scope in self.scopes for name, variable in scope.items()}
        return [variable for variable in innermost.values() if fits(variable)]

    def find(self, fits: Callable[[Variable], object]) -> Variable | None:
        """A visible variable that fits, more often a recent one."""
        found = self.visible(fits)
        return self.random.choice(found[-3:] if self.chance(0.5) else found) if found else None

    def variable(self, kind: Type, is_mutable: bool = True) -> Variable:
        """A variable that is not yet in scope. Some shadow an outer one."""
        name = key = self.fresh("v")
        if self.chance(0.1):
            outer = self.find(lambda other: other.name not in self.scopes[-1] and other.is_mutable)
            name = outer.name if outer else self.fresh(self.one_of(*NAMES))
        return Variable(name, kind, key, is_mutable)

    def introduce(self, variable: Variable) -> Variable:
        self.scopes[-1][variable.name] = variable
        return variable

    @contextmanager
    def scope(self, *variables: Variable, is_loop: bool = False, result: Type | None = None) -> Iterator[None]:
        """With a result, it is the scope of a function."""
        outer = self.in_loop, self.result
        self.in_loop = is_loop or (self.in_loop and not result)
        self.result = result or self.result
        self.scopes.append({variable.name: variable for variable in variables})
        yield
        self.scopes.pop()
        self.in_loop, self.result = outer

    def steps(self, statement: Callable[[], list[Term]], show: Callable[[Variable], Term]) -> list[Term]:
        """The main statements, then a look at their variables, then some that are meant to fail."""
        steps = []
        for _ in range(self.size):
            self.choices = 0
            steps += statement()
        steps += [show(variable) for variable in self.scopes[-1].values() if variable.type.kind != "function"]
        if self.may_fail:
            usual, self.risk, self.choices = self.risk, 0.5, 0
            steps += statement()
            self.risk = usual
        return steps

    def settle(self, steps: list[Term], assemble: Callable[[list[Term]], Term]) -> Program:
        earliest_failure = len(steps) // 2 if self.may_fail else len(steps)
        if self.chance(0.04) and not self.is_large:
            earliest_failure = 0
        program = settle(self.stem + self.extension, steps, assemble, earliest_failure, self.stdin)
        return stressed(program) if self.chance(0.5) and not self.is_large else program
