"""Quetzal's values and the meaning of its built-ins. `nil` is None, and a procedure is a Python function."""

import ctypes
import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass

from ..base import BOOL, COUNT, DIVISOR, FLOAT, INDEX, INT, STRING, WORDS, Type, list_of
from ..static import Record, Variant, show
from ..values import Unspecified, Value, bounded, checked, element, encode, join, quotient, remainder, require, wrap

Meaning = Callable[..., Value]
SPACE = " \t\n\r\f\v"
LIBM = ctypes.CDLL("libm.so.6")
NEEDLE = Type("needle")  # A short string to look for.
END = Type("end")  # Where a slice stops.
BYTES = Type("bytes", (INT,))
PARAMETER = Type("parameter", names=("T",))  # Of a generic procedure.


def optional(kind: Type) -> Type:
    return kind if kind.kind == "optional" else Type("optional", (kind,))


def fallible(kind: Type) -> Type:
    return Type("fallible", (kind,))


def tuple_of(*parts: Type) -> Type:
    return Type("tuple", parts)


@dataclass
class Failure:
    """What a fallible call gives in place of its value."""

    message: str


class Table(dict[Value, Value]):
    changes = 0  # To its set of keys.


def get(container: Value, key: Value) -> Value:
    if not isinstance(container, Table):
        return element(container, key)
    require(key in container)
    return container[key]


def put(container: Value, key: Value, value: Value) -> None:
    if isinstance(container, Table):
        container.changes += key not in container
    else:
        checked(container, key)
    container[key] = value & 255 if isinstance(container, bytearray) else value


def push(items: Value, item: Value) -> None:
    bounded(items).append(item & 255 if isinstance(items, bytearray) else item)


def pop(items: Value) -> Value:
    return items.pop() if items else None


def remove(container: Value, key: Value) -> None:
    if not isinstance(container, Table):
        del container[checked(container, key)]
    elif key in container:
        container.changes += 1
        del container[key]


def insert(items: list[Value], index: int, item: Value) -> None:
    require(0 <= index <= len(bounded(items)))
    items.insert(index, item)


def cut(items: Value, start: int, end: int) -> Value:
    require(0 <= start <= end <= len(items))
    return items[start:end]


def repeat(item: Value, count: int) -> list[Value]:
    require(count >= 0)
    return [item] * count


def order(value: Value) -> Value:
    if isinstance(value, tuple):
        return tuple(map(order, value))
    return encode(value) if isinstance(value, str) else value


def alike(a: Value, b: Value) -> bool:
    """Unlike Python's own `==`, it does not take a NaN in a container for itself."""
    if type(a) is not type(b):
        return False
    if isinstance(a, Variant):
        return a.name == b.name and alike(a.values, b.values)
    if isinstance(a, Record):
        return alike(a.fields, b.fields)
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(alike(a[key], b[key]) for key in a)
    return len(a) == len(b) and all(map(alike, a, b)) if isinstance(a, (list, tuple)) else bool(a == b)


def equal(a: Value, b: Value) -> bool:
    if "..." in show([a, b]):  # One contains itself.
        raise Unspecified
    return alike(a, b)


def sort(items: list[Value], key: Meaning = order, reverse: bool = False) -> None:
    if any(not alike(key(item), key(item)) for item in items):
        raise Unspecified
    items.sort(key=key, reverse=reverse)


def divide(a: float, b: float) -> float:
    return a / b if b != 0 else a * math.copysign(math.inf, b)


def to_int(number: float) -> int:
    require(-2.0**63 <= number < 2.0**63)
    return int(number)


def from_libm(name: str, count: int = 1) -> Meaning:
    return ctypes.CFUNCTYPE(ctypes.c_double, *[ctypes.c_double] * count)((name, LIBM))


def fixed(number: float, digits: int) -> str:
    require(0 <= digits <= 100)
    return f"{number:.{digits}f}"


def parse_int(text: str) -> int | None:
    return int(text) if re.fullmatch("[+-]?[0-9]+", text) and wrap(int(text)) == int(text) else None


def parse_float(text: str) -> float | None:
    if not re.fullmatch(r"[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", text):
        return None
    if math.isinf(float(text)):
        raise Unspecified
    return float(text)


def recase(text: str, change: Callable[[str], str]) -> str:
    """Python's tables differ from the simple mappings for a few letters, so only familiar ones count."""
    if any(c > "\x7f" and not "\udc80" <= c <= "\udcff" and c.lower() not in "".join(WORDS) for c in text):
        raise Unspecified
    return "".join(map(change, text))


def code_of(text: str) -> int:
    if "\udc80" <= element(text, 0) <= "\udcff":
        raise Unspecified
    return ord(text[0])


def character(code: int) -> str:
    require(0 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF)
    return chr(code)


def split(text: str, separator: str) -> list[str]:
    require(separator)
    return text.split(separator)


def c_length(text: str) -> int:
    if "\0" in text:
        raise Unspecified
    return len(encode(text))


def compare(meaning: Meaning) -> Meaning:
    def decide(a: Value, b: Value) -> Value:
        if isinstance(a, tuple):
            return decide(*next((pair for pair in zip(a, b) if not alike(*pair)), (0, 0)))
        return meaning(order(a), order(b))

    return decide


EXTERNS = ["toascii(c c_int) c_int", "strlen(s string) int", "fmod(a float, b float) float"]
COMPARISONS: dict[str, Meaning] = {
    "==": equal, "!=": lambda a, b: not equal(a, b), "<": compare(operator.lt), "<=": compare(operator.le),
    ">": compare(operator.gt), ">=": compare(operator.ge)}
ARITHMETIC: dict[Type, dict[str, Meaning]] = {
    INT: {"+": lambda a, b: wrap(a + b), "-": lambda a, b: wrap(a - b), "*": lambda a, b: wrap(a * b),
          "/": lambda a, b: wrap(quotient(a, b)), "%": remainder, "|": operator.or_, "^": operator.xor,
          "&": operator.and_, "<<": lambda a, b: wrap(a << (b & 63)), ">>": lambda a, b: a >> (b & 63),
          ">>>": lambda a, b: wrap(a % 2**64 >> (b & 63))},
    FLOAT: {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": divide},
    STRING: {"+": join},
}
BUILT_INS: dict[Type, list[tuple[str, Meaning, list[Type]]]] = {
    INT: [
        ("suma", ARITHMETIC[INT]["+"], [INT, INT]), ("sub", ARITHMETIC[INT]["-"], [INT, INT]),
        ("mult", ARITHMETIC[INT]["*"], [INT, INT]), ("abs", lambda a: wrap(abs(a)), [INT]), ("min", min, [INT, INT]),
        ("max", max, [INT, INT]), ("int", to_int, [FLOAT]), ("len", len, [STRING]), ("len", len, [STRING]),
        ("ord", code_of, [STRING]), ("toascii", lambda a: a & 127, [INT]), ("strlen", c_length, [STRING]),
        ("byte_len", lambda s: len(encode(s)), [STRING]),
        ("byte_at", lambda s, index: element(encode(s), index), [STRING, INDEX]),
    ],
    FLOAT: [
        ("float", float, [INT]), ("float", float, [INT]), ("abs", abs, [FLOAT]), ("min", min, [FLOAT, FLOAT]),
        ("max", max, [FLOAT, FLOAT]), ("pow", from_libm("pow", 2), [FLOAT, FLOAT]),
        ("fmod", from_libm("fmod", 2), [FLOAT, FLOAT]),
        *[(name, from_libm(name), [FLOAT]) for name in ("sqrt", "exp", "log", "sin", "cos", "floor", "ceil")],
    ],
    BOOL: [("starts_with", str.startswith, [STRING, NEEDLE]), ("ends_with", str.endswith, [STRING, NEEDLE])],
    STRING: [
        ("fixed", fixed, [FLOAT, INDEX]), ("trim", lambda s: s.strip(SPACE), [STRING]),
        ("slice", cut, [STRING, INDEX, END]), ("chr", character, [DIVISOR]),
        ("join", lambda parts, separator: join(separator.join(parts)), [list_of(STRING), STRING]),
        ("replace", lambda s, old, new: join(new.join(split(s, old))), [STRING, NEEDLE, STRING]),
        ("upper", lambda s: recase(s, str.upper), [STRING]), ("lower", lambda s: recase(s, str.lower), [STRING]),
        ("decode", lambda data: data.decode("utf-8", "surrogateescape"), [BYTES]),
    ],
    BYTES: [("bytes", bytearray, [COUNT]), ("bytes", lambda s: bytearray(encode(s)), [STRING])],
    list_of(STRING): [("split", split, [STRING, NEEDLE]), ("fields", re.compile(f"[^{SPACE}]+").findall, [STRING])],
    optional(INT): [
        ("parse_int", parse_int, [STRING]),
        ("find", lambda s, part: s.find(part) if part in s else None, [STRING, NEEDLE]),
    ],
    optional(FLOAT): [("parse_float", parse_float, [STRING])],
}
