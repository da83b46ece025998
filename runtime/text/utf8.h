// UTF-8 as strings count it: a byte that is not part of a valid sequence is a character by itself. These are in line,
// and not utf8proc's, because its one object file would bring 300 KB of tables into every executable.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { QZ_UTF8_LONGEST = 4 };

static inline bool qz_utf8_continues(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

// The size of the character that starts at `bytes`, of which `left`, at least one, may be read.
static inline uint32_t qz_utf8_size(const char *bytes, size_t left) {
    unsigned char lead = (unsigned char)bytes[0];
    if (lead < 0xc2 || left < 2 || !qz_utf8_continues(bytes[1])) return 1;
    if (lead < 0xe0) return 2;
    if (lead > 0xf4 || left < 3 || !qz_utf8_continues(bytes[2])) return 1;
    // The second byte rules out overlong forms, surrogates, and what lies past U+10FFFF.
    unsigned char second = (unsigned char)bytes[1];
    if (lead < 0xf0) return (lead == 0xe0 && second < 0xa0) || (lead == 0xed && second > 0x9f) ? 1 : 3;
    if (left < 4 || !qz_utf8_continues(bytes[3])) return 1;
    return (lead == 0xf0 && second < 0x90) || (lead == 0xf4 && second > 0x8f) ? 1 : 4;
}

// The start of the character that a byte of a text is in. The text's end counts as a start.
static inline uint32_t qz_utf8_start(const char *bytes, uint32_t size, uint32_t byte) {
    if (byte == size) return byte;
    uint32_t lead = byte;
    while (lead > 0 && byte - lead < QZ_UTF8_LONGEST - 1 && qz_utf8_continues(bytes[lead])) lead--;
    return lead < byte && lead + qz_utf8_size(bytes + lead, size - lead) > byte ? lead : byte;
}

// `size` is what qz_utf8_size gave. An invalid byte gives its own value.
static inline uint32_t qz_utf8_decode(const char *bytes, size_t size) {
    uint32_t code = (unsigned char)bytes[0];
    if (size > 1) code &= 0x7fU >> size;
    for (size_t i = 1; i < size; i++) code = code << 6 | ((unsigned char)bytes[i] & 0x3fU);
    return code;
}

// Whether what those two gave is an invalid byte.
static inline bool qz_utf8_is_stray(uint32_t code, size_t size) {
    return size == 1 && code >= 0x80;
}

static inline uint32_t qz_utf8_encode(uint32_t code, char bytes[QZ_UTF8_LONGEST]) {
    uint32_t size = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (uint32_t i = size - 1; i > 0; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(size == 1 ? code : (0xff00U >> size | code) & 0xff);
    return size;
}
