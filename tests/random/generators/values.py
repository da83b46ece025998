"""The rules for numbers and strings that all four languages share."""

import math
from collections.abc import Sequence, Sized
from decimal import Decimal
from typing import Any, TypeVar

Value = Any
Container = TypeVar("Container", bound=Sized)
LONGEST = 3000


class Fault(Exception):
    """A run-time error. The innermost term that can fail fills in its site."""

    site = 0


class Unspecified(Exception):
    """The rules leave the outcome open, or it takes too long to work out."""


def require(condition: object) -> None:
    if not condition:
        raise Fault


def bounded(value: Container) -> Container:
    if len(value) > LONGEST:
        raise Unspecified
    return value


def wrap(number: int, bits: int = 64) -> int:
    half = 1 << bits - 1
    return (number + half) % (2 * half) - half


def quotient(a: int, b: int) -> int:
    require(b)
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def remainder(a: int, b: int) -> int:
    return a - b * quotient(a, b)


def checked(items: Sized, index: int) -> int:
    require(0 <= index < len(items))
    return index


def element(items: Sequence[Value], index: int) -> Value:
    return items[checked(items, index)]


def encode(text: str) -> bytes:
    """A byte that is not valid UTF-8 is held as one surrogate, so Python counts characters as the languages do."""
    return text.encode("utf-8", "surrogateescape")


def join(*parts: str) -> str:
    """Stray bytes that meet may form a character."""
    return bounded(encode("".join(parts)).decode("utf-8", "surrogateescape"))


def show_float(number: float) -> str:
    if math.isnan(number):
        return "NaN"
    if number <= 0:
        return "-" + show_float(-number) if number else "0"
    if math.isinf(number):
        return "Infinity"
    shortest = Decimal(repr(number)).normalize()
    return format(shortest, "f" if 1e-6 <= number < 1e21 else "e")


def show_scalar(value: bool | int | float | str) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return f'"{value}"'
    return show_float(value) if isinstance(value, float) else str(value)
