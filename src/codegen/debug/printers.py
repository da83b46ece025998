"""Has gdb print the values of Quetzal, Quoi, Qalo and Boomerang as those languages do.

debug_types.c describes every layout, and tags each structure with its form, so nothing here knows an offset.
"""

import decimal
import math
import struct
from typing import Any, Callable, Iterable, Iterator

import gdb  # type: ignore

Value = Any

DEEPEST = 40
ESCAPES = {**{code: f"\\x{code:02x}" for code in [*range(32), 127]},
           **{0xDC00 + byte: f"\\x{byte:02x}" for byte in range(128, 256)},
           ord("\n"): "\\n", ord("\t"): "\\t", ord("\r"): "\\r", ord('"'): '\\"', ord("\\"): "\\\\"}


def form_of(value: Value) -> tuple[str, str]:
    """The form and the name in the tag of a value's type, or of what it points to. Both are empty if it is not ours."""
    kind = value.type.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_FLT and kind.name == "float" and kind.sizeof == struct.calcsize("d"):
        return "float", ""
    # A pointer to a value that lies in place has a typedef in between, and stays an address.
    tag = (kind.target() if kind.code == gdb.TYPE_CODE_PTR else kind).tag or ""
    form, _, name = tag.partition(" ")
    return (form[len("qz."):], name) if form.startswith("qz.") else ("", "")


def item_type(value: Value, member: str) -> Any:
    return next(field.type.target() for field in value.type.strip_typedefs().fields() if field.name == member)


def item_at(array: Value, index: int) -> Value:
    return (array.address.cast(array.type.target().pointer()) + index).dereference()


def float_text(number: float) -> str:
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else "Infinity" if number > 0 else "-Infinity"
    shortest = decimal.Decimal(repr(number + 0.0)).normalize()
    return f"{shortest:f}" if not number or 1e-6 <= abs(number) < 1e21 else f"{shortest:e}"


class Writer:
    """Writes one value. It stops at gdb's `print elements`, so that a variable not yet set cannot keep it for ever."""

    def __init__(self) -> None:
        self.limit = self.room = gdb.parameter("print elements") or 2**63
        self.open: list[tuple[int, str]] = []

    def text(self, value: Value) -> str:
        form, name = form_of(value)
        if value.is_optimized_out or not form:
            return str(value)
        try:
            if value.type.strip_typedefs().code == gdb.TYPE_CODE_PTR:
                return self.reference(value, form)
            write: Callable[[Value, str], str] = getattr(self, "write_" + form)
            return write(value, name)
        except gdb.error:
            return "<unreadable>"

    def reference(self, pointer: Value, form: str) -> str:
        address, target = int(pointer), pointer.dereference()
        if form == "lone_enum" and address < len(item_type(target, "tags").fields()):
            return str(gdb.Value(address).cast(item_type(target, "tags")))
        return self.nested(address, form, lambda: self.text(target)) if address else "nil"

    def nested(self, address: int, form: str, write: Callable[[], str]) -> str:
        if (address, form) in self.open or len(self.open) >= DEEPEST:
            return "..."
        self.open.append((address, form))
        try:
            return write()
        finally:
            self.open.pop()

    def joined(self, brackets: str, items: Iterable[str]) -> str:
        parts = []
        for item in items:
            self.room -= 1
            if self.room < 0:
                parts.append("...")
                break
            parts.append(item)
        return brackets[0] + ", ".join(parts) + brackets[1]

    def string(self, buffer: Value, start: int, count: int) -> str:
        address = int(buffer["items"].address) + start
        data = bytes(gdb.selected_inferior().read_memory(address, min(count, self.limit))) if count else b""
        return '"' + data.decode(errors="surrogateescape").translate(ESCAPES) + ('"...' if count > len(data) else '"')

    def array(self, buffer: Value, start: int, count: int, brackets: str) -> str:
        return self.joined(brackets, (self.text(item_at(buffer["items"], start + i)) for i in range(count)))

    def entries(self, header: Value) -> Iterator[str]:
        holes, index = header["holes"], 0
        for _ in range(int(header["count"])):
            while int(holes) and holes[index]:
                index += 1
            entry = header["entries"][index]
            yield f"{self.text(entry['key'])}: {self.text(entry['value'])}"
            index += 1

    # One for each form.

    def write_float(self, value: Value, _: str) -> str:
        return float_text(float(value))

    def write_string(self, view: Value, _: str) -> str:
        return self.string(view["buffer"], int(view["start"]), int(view["count"])) if int(view["buffer"]) else "nil"

    def write_array(self, view: Value, brackets: str) -> str:
        return self.array(view["buffer"], int(view["start"]), int(view["count"]), brackets)

    def write_list(self, header: Value, name: str) -> str:
        items = (header["items"][i] for i in range(int(header["count"])))
        return name + self.joined("[]", (str(int(item)) if name == "bytes" else self.text(item) for item in items))

    def write_map(self, header: Value, _: str) -> str:
        return self.joined("[]", self.entries(header)) if int(header["count"]) else "[:]"

    def write_optional(self, value: Value, _: str) -> str:
        return self.text(value["value"]) if value["is_some"] else "nil"

    def write_tuple(self, value: Value, _: str) -> str:
        return self.joined("()", (self.text(value[field]) for field in value.type.strip_typedefs().fields()))

    def write_struct(self, value: Value, name: str) -> str:
        fields = value.type.strip_typedefs().fields()
        texts = (f"{field.name}: {self.text(value[field])}" for field in fields)
        return name + self.joined("()", texts)

    def write_cell(self, value: Value, _: str) -> str:
        return self.text(value[value.type.strip_typedefs().fields()[0]])

    def write_enum(self, value: Value, _: str) -> str:
        name, overlay = str(value["variant"]), value[value.type.strip_typedefs().fields()[1]]
        return next((self.text(overlay[field]) for field in overlay.type.fields() if field.name == name), name)

    def write_lone_enum(self, value: Value, _: str) -> str:
        overlay = value[value.type.strip_typedefs().fields()[1]]
        return self.text(overlay[overlay.type.fields()[0]])

    def write_proc(self, value: Value, _: str) -> str:
        return "<proc>"

    def write_closure(self, value: Value, _: str) -> str:
        return str(value["info"]["text"].string("utf-8", "replace"))

    def write_record(self, value: Value, _: str) -> str:
        shape = value["shape"]
        return self.joined("{}", (f"{self.text(shape['keys'][i])}: {self.text(item_at(value['values'], i))}"
                                  for i in range(int(shape["count"]))))

    def write_any(self, value: Value, brackets: str) -> str:
        known = {field.name[len("QZ_"):]: field.enumval for field in item_type(value, "constants").fields()}
        bits = int(value["bits"])
        if bits >= known["FLOAT_OFFSET"]:
            return float_text(struct.unpack("d", struct.pack("Q", bits - known["FLOAT_OFFSET"]))[0])
        if bits >= known["INT_TAG"]:
            return str(struct.unpack("i", struct.pack("I", bits % 2**32))[0])
        tag = bits & known["TAG_MASK"]
        kinds = {known["TAG_" + kind.upper()]: kind for kind in ("string", "array", "record", "closure")}
        kind = kinds.get(tag) or kinds.get(tag & ~known["TAG_WHOLE"])
        if not kind:
            return {known["UNIT"]: "()", known["FALSE"]: "false", known["TRUE"]: "true"}.get(bits, "<not set>")
        pointer = gdb.Value(bits - tag).cast(item_type(value, kind))
        if kind in ("record", "closure"):
            return self.text(pointer)
        if tag & known["TAG_WHOLE"]:
            buffer = pointer.cast(pointer["buffer"].type)
            start, count = 0, int(buffer["used"])
        else:
            buffer, start, count = pointer["buffer"], int(pointer["start"]), int(pointer["count"])
        if kind == "string":
            return self.string(buffer, start, count)
        return self.nested(bits, "any", lambda: self.array(buffer, start, count, brackets))


class Printer:
    def __init__(self, value: Value) -> None:
        self.value = value

    def to_string(self) -> str:
        charset = gdb.target_charset()
        return Writer().text(self.value).encode(charset, "backslashreplace").decode(charset)


def qzllvm(value: Value) -> Any:
    return Printer(value) if form_of(value)[0] else None


# For every file at once, because the script that serves JIT code comes from qzllvm itself.
gdb.pretty_printers[:] = [qzllvm, *(one for one in gdb.pretty_printers if getattr(one, "__name__", "") != "qzllvm")]
