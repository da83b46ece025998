// Kinds of character. This is a file of its own so that only the programs that use it link Unicode's tables.
#include "runtime/library/primitives.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

#include <utf8proc.h>

int64_t qz_category(QzView character) {
    uint32_t code = qz_utf8_decode(qz_string_bytes(character), character.count);
    if (qz_utf8_is_stray(code, character.count)) return UTF8PROC_CATEGORY_CN;
    return utf8proc_category((utf8proc_int32_t)code);
}
