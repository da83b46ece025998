// Joining several pieces at once, as interpolation does: the result is sized once, and no number becomes a string of
// its own.
#include "runtime/calls.h"
#include "runtime/text/format.h"
#include "runtime/text/number.h"
#include "runtime/text/text.h"

typedef struct {
    QzView string; // Nil if it is a number. Otherwise this keeps the bytes alive.
    QzBytes bytes;
} Part;

static inline Part part_of_string(QzView string) {
    return (Part){string, {qz_string_bytes(string), string.count}};
}

static Part part_of_value(QzNumberText *number, QzValue value) {
    QzKind kind = qz_value_kind(value);
    if (kind == QZ_KIND_INT) return (Part){.bytes = qz_int_bytes(number, qz_value_to_int(value))};
    if (kind == QZ_KIND_FLOAT) return (Part){.bytes = qz_float_bytes(number, qz_value_to_float(value))};
    return part_of_string(kind == QZ_KIND_STRING ? qz_value_to_view(value) : qz_str(&value, &qz_any_type));
}

static inline Part part_of(QzNumberText *number, const QzPiece *piece) {
    if (piece->other.kind > QZ_PIECE_ANY) return part_of_string(piece->string);
    if (piece->other.kind == QZ_PIECE_INT) return (Part){.bytes = qz_int_bytes(number, (int64_t)piece->other.bits)};
    if (piece->other.kind == QZ_PIECE_ANY) return part_of_value(number, piece->other.bits);
    return (Part){.bytes = qz_float_bytes(number, qz_float_from_bits(piece->other.bits))};
}

// The first piece takes the others in its spare room if it can, as the left side of a concatenation does.
QzView qz_string_build(const QzPiece *pieces, uint32_t count) {
    QzNumberText numbers[QZ_MOST_PIECES];
    Part parts[QZ_MOST_PIECES];
    parts[0] = part_of(&numbers[0], &pieces[0]);
    uint32_t first = parts[0].string.buffer ? 1 : 0;
    QzView left = first ? parts[0].string : qz_string_empty();
    size_t more = first ? 0 : parts[0].bytes.size;
    bool ascii = true;
    for (uint32_t i = 1; i < count; i++) {
        parts[i] = part_of(&numbers[i], &pieces[i]);
        more += parts[i].bytes.size;
        ascii &= !parts[i].string.buffer || qz_string_is_ascii(parts[i].string);
    }
    if (!more) return left;
    QzView result = qz_string_extend(left, more, ascii);
    char *next = qz_string_bytes(result) + left.count;
    for (uint32_t i = first; i < count; i++) {
        qz_bytes_copy(next, parts[i].bytes.start, parts[i].bytes.size);
        next += parts[i].bytes.size;
    }
    return result;
}
