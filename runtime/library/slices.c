// Cutting strings by bytes, for the modules that scan text.
#include "runtime/library/primitives.h"
#include "runtime/text/text.h"

QzView qz_byte_slice(QzView string, int64_t from, int64_t to) {
    return qz_string_piece(string, (size_t)from, (size_t)to);
}
