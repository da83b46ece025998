#include "base/utf8.h"

#include "runtime/text/encoding.h"

#include <utf8proc.h>

int32_t utf8_take(Text *text) {
    int32_t code_point = (uint8_t)text->bytes[0];
    utf8proc_ssize_t size = 1;
    if (code_point >= 0x80)
        size = utf8proc_iterate((const uint8_t *)text->bytes, (utf8proc_ssize_t)text->size, &code_point);
    *text = text_after(*text, size > 0 ? (size_t)size : 1);
    return size > 0 ? code_point : UTF8_INVALID;
}

void utf8_add(Buffer *buffer, int32_t code_point) {
    uint8_t bytes[4];
    size_t size = (size_t)utf8proc_encode_char(code_point, bytes);
    buffer_add(buffer, (Text){(const char *)bytes, size});
}

uint32_t utf8_count(Text text) {
    uint32_t count = 0;
    for (size_t i = 0; i < text.size; i++) count += !utf8_is_continuation(text.bytes[i]);
    return count;
}

size_t utf8_valid_size(Text text) {
    return qz_utf8_valid_size(text.bytes, text.size);
}
