"""A term is a piece of source text together with a function that does what the text means."""

import itertools
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from .values import Fault, Unspecified, Value, require, show_scalar

ATOM = 99  # The level of a term that never needs parentheses.
MARK = re.compile("\x01([0-9]+)\x02")
SITES = itertools.count(1)


class Break(Exception):
    pass


class Continue(Exception):
    pass


class Return(Exception):
    """Its argument is the result."""


class Exit(Exception):
    """Its argument is the status."""


@dataclass
class Machine:
    """The state of one run."""

    fuel: int
    input: list[str]
    output: list[str] = field(default_factory=list)
    globals: dict[str, list[Value]] = field(default_factory=dict)
    survived: list[int] = field(default_factory=list)  # The sites of errors that ended only a call.
    step: int = 0
    furthest: int = 0

    def tick(self) -> None:
        self.fuel -= 1
        if self.fuel < 0:
            raise Unspecified

    def write(self, text: str) -> None:
        self.fuel -= len(text) // 40
        self.output.append(text)


@dataclass
class Frame:
    """Variables by name. The static languages have one frame a call, of cells; the dynamic ones chain frames."""

    machine: Machine
    variables: dict[str, Value]
    parent: "Frame | None" = None
    declared: frozenset[str] = frozenset()
    is_call: bool = False


@dataclass
class Term:
    text: str
    run: Callable[[Frame], Value]
    level: int = ATOM  # How tightly it binds.
    declares: str = ""
    fallback: "Callable[[], Term] | None" = None  # A harmless statement that declares the same.


def new_site() -> tuple[int, str]:
    """A site, and the mark that shows in the text where an error there is reported."""
    site = next(SITES)
    return site, f"\x01{site}\x02"


def unmarked(text: str) -> str:
    return MARK.sub("", text)


def constant(text: str, value: Value, level: int = ATOM) -> Term:
    return Term(text, lambda _: value, level)


def truth(value: bool) -> Term:
    return constant(show_scalar(value), value)


def number(value: int) -> Term:
    """For where a minus sign needs no parentheses."""
    return constant(str(value), value)


def fill(template: str, operands: Sequence[Term]) -> str:
    """Puts an operand in place of each `$`."""
    first, *rest = template.split("$")
    return first + "".join(operand.text + after for operand, after in zip(operands, rest, strict=True))


def holes(count: int, separator: str = ", ") -> str:
    return separator.join("$" * count)


def effect(template: str, meaning: Callable[..., Value], *operands: Term, level: int = ATOM) -> Term:
    """Evaluates the operands in order, then calls `meaning` with the frame and their values.

    An error belongs on the line of the template's `§`, or from its first `§` to its last.
    """
    site, mark = new_site()

    def run(frame: Frame) -> Value:
        values = [operand.run(frame) for operand in operands]
        try:
            return meaning(frame, *values)
        except Fault as fault:
            fault.site = fault.site or site
            raise

    return Term(fill(template.replace("§", mark), operands), run, level)


def operation(template: str, meaning: Callable[..., Value], *operands: Term, level: int = ATOM) -> Term:
    return effect(template, lambda _, *values: meaning(*values), *operands, level=level)


def spelt(template: str, term: Term, level: int = ATOM) -> Term:
    return Term(fill(template, [term]), term.run, level)


def statement(value: Term) -> Term:
    return spelt("$;", value)


def tight(term: Term, level: int = ATOM) -> Term:
    return term if term.level >= level else spelt("($)", term)


def infix(symbol: str, level: int, meaning: Callable[..., Value], left: Term, right: Term) -> Term:
    return operation(f"$ §{symbol} $", meaning, tight(left, level), tight(right, level + 1), level=level)


def prefix(symbol: str, level: int, meaning: Callable[..., Value], operand: Term) -> Term:
    return operation(f"§{symbol}$", meaning, tight(operand, level + 1), level=level)


def short_circuit(template: str, decisive: bool, left: Term, right: Term, level: int = ATOM) -> Term:
    return Term(fill(template, [left, right]), lambda f: decisive if left.run(f) == decisive else right.run(f), level)


def boolean(term: Term) -> Term:
    """Fails unless the term gives a bool."""
    def check(value: Value) -> Value:
        require(isinstance(value, bool))
        return value

    return operation("§$§", check, term, level=term.level)


def jump(template: str, kind: type[Exception], *operands: Term) -> Term:
    def run(frame: Frame) -> None:
        raise kind(*[operand.run(frame) for operand in operands])

    return Term(fill(template, operands), run)


def sequence(statements: Iterable[Term], empty: Value = None) -> Term:
    """Has the value of its last statement."""
    terms = list(statements)

    def run(frame: Frame) -> Value:
        value = empty
        for term in terms:
            value = term.run(frame)
        return value

    return Term("\n".join(term.text for term in terms if term.text), run)


def braces(body: Term, opening: str = "{", closing: str = "}") -> Term:
    return Term(opening + ("\n" + body.text).replace("\n", "\n    ") + "\n" + closing, body.run)


def branch(condition: Term, then: Term, otherwise: Term, word: str = "else") -> Term:
    """An `otherwise` with no text stands for a missing arm."""
    text = f"if {condition.text} {then.text}" + (f" {word} {otherwise.text}" if otherwise.text else "")
    return Term(text, lambda frame: (then if condition.run(frame) else otherwise).run(frame), level=0)


def nested(statements: list[Term], condition: Term) -> list[Term]:
    """Moves the later half into an `if`, whose condition must hold."""
    half = len(statements) // 2
    return [*statements[:half], branch(condition, braces(sequence(statements[half:])), NOTHING)]


def loop(header: str, rounds: Callable[[Frame], Iterable[object]], body: Term) -> Term:
    def run(frame: Frame) -> None:
        for _ in rounds(frame):
            frame.machine.tick()
            try:
                body.run(frame)
            except Continue:
                continue
            except Break:
                break

    return Term(f"{header} {body.text}", run)


def loop_while(word: str, condition: Term, body: Term) -> Term:
    return loop(f"{word} {condition.text}", lambda frame: iter(lambda: condition.run(frame), False), body)


def invoke(body: Term, frame: Frame) -> Value:
    frame.machine.tick()
    try:
        return body.run(frame)
    except Return as leaving:
        return leaving.args[0] if leaving.args else None


NOTHING = constant("", None)
