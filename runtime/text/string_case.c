// Upper and lower case. This is a file of its own so that only the programs that use it link Unicode's tables.
#include "runtime/calls.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

#include <utf8proc.h>

static bool is_letter_from(char byte, char first) {
    return (unsigned char)(byte - first) < 26;
}

static QzView convert_ascii(QzView string, char first) {
    const char *bytes = qz_string_bytes(string);
    uint32_t unchanged = 0;
    while (unchanged < string.count && !is_letter_from(bytes[unchanged], first)) unchanged++;
    if (unchanged == string.count) return string;

    QzView result = qz_string_allocate(string.count, true);
    char *converted = qz_string_bytes(result);
    for (uint32_t i = 0; i < string.count; i++)
        converted[i] = (char)(bytes[i] ^ (is_letter_from(bytes[i], first) << 5));
    return result;
}

static QzView convert(QzView string, utf8proc_int32_t (*change)(utf8proc_int32_t)) {
    QzStringBuilder builder;
    QzWriter *writer = qz_builder_start(&builder);
    const char *bytes = qz_string_bytes(string);
    for (uint32_t done = 0, size = 0; done < string.count; done += size) {
        size = qz_utf8_size(bytes + done, string.count - done);
        uint32_t code = qz_utf8_decode(bytes + done, size);
        char encoded[QZ_UTF8_LONGEST];
        if (qz_utf8_is_stray(code, size))
            qz_write(writer, bytes + done, 1);
        else
            qz_write_in_parts(writer, encoded, qz_utf8_encode((uint32_t)change((utf8proc_int32_t)code), encoded));
    }
    return qz_builder_finish(&builder);
}

// Unicode gives the sharp s no capital of one code point, though some versions of utf8proc do.
static utf8proc_int32_t to_upper(utf8proc_int32_t code) {
    return code == 0xdf ? code : utf8proc_toupper(code);
}

QzView qz_string_upper(QzView string) {
    return qz_string_is_ascii(string) ? convert_ascii(string, 'a') : convert(string, to_upper);
}

QzView qz_string_lower(QzView string) {
    return qz_string_is_ascii(string) ? convert_ascii(string, 'A') : convert(string, utf8proc_tolower);
}
