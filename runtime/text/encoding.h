// How files are saved: as UTF-8, as UTF-16 with a byte-order mark, or else as Windows-1252. The compiler reads source
// files by these rules, and programs read text files by them.
#pragma once

#include "runtime/text/utf8.h"

#include <string.h>

typedef enum { QZ_UTF8, QZ_UTF16_LITTLE, QZ_UTF16_BIG, QZ_UTF32, QZ_WINDOWS_1252 } QzEncoding;

// What is left to decode of a file.
typedef struct {
    const char *bytes;
    size_t size;
    QzEncoding encoding; // UTF-32 is only told apart, so that it can be refused.
    size_t valid_size;   // If it is in neither UTF-16 nor UTF-32: how much of its start was valid UTF-8.
} QzEncoded;

enum { QZ_DAMAGED = -1 };

static inline size_t qz_utf8_valid_size(const char *bytes, size_t size) {
    size_t valid = 0;
    while (valid < size) {
        uint32_t step = qz_utf8_size(bytes + valid, size - valid);
        if (qz_utf8_is_stray((unsigned char)bytes[valid], step)) break;
        valid += step;
    }
    return valid;
}

// A tool that adds a mark without looking leaves two.
static inline bool qz_skip_marks(QzEncoded *text, const char *mark, size_t size) {
    size_t before = text->size;
    while (text->size >= size && memcmp(text->bytes, mark, size) == 0) text->bytes += size, text->size -= size;
    return text->size < before;
}

// Tells the encoding of a whole file, and skips its mark.
static inline QzEncoded qz_encoding_detect(const char *bytes, size_t size) {
    QzEncoded text = {.bytes = bytes, .size = size};
    if (qz_skip_marks(&text, "\xff\xfe\0\0", 4) || qz_skip_marks(&text, "\0\0\xfe\xff", 4)) {
        text.encoding = QZ_UTF32;
    } else if (qz_skip_marks(&text, "\xff\xfe", 2)) {
        text.encoding = QZ_UTF16_LITTLE;
    } else if (qz_skip_marks(&text, "\xfe\xff", 2)) {
        text.encoding = QZ_UTF16_BIG;
    } else {
        qz_skip_marks(&text, "\xef\xbb\xbf", 3);
        text.valid_size = qz_utf8_valid_size(text.bytes, text.size);
        text.encoding = text.valid_size == text.size ? QZ_UTF8 : QZ_WINDOWS_1252;
    }
    return text;
}

static inline int32_t qz_take_byte(QzEncoded *text) {
    text->size--;
    return (unsigned char)*text->bytes++;
}

static inline int32_t qz_take_utf16_unit(QzEncoded *text) {
    if (text->size < 2) return QZ_DAMAGED;
    int32_t first = qz_take_byte(text);
    int32_t second = qz_take_byte(text);
    return text->encoding == QZ_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static inline int32_t qz_take_utf16(QzEncoded *text) {
    enum { HIGH = 0xd800, LOW = 0xdc00, END = 0xe000 };
    int32_t first = qz_take_utf16_unit(text);
    if (first < HIGH || first >= END) return first;
    int32_t second = qz_take_utf16_unit(text);
    if (first >= LOW || second < LOW || second >= END) return QZ_DAMAGED;
    return 0x10000 + ((first - HIGH) << 10) + (second - LOW);
}

static inline int32_t qz_take_windows_1252(QzEncoded *text) {
    // From 0x80 on, where it differs from Latin-1. Its five gaps stay control characters, as on Windows.
    static const uint16_t differing[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    int32_t byte = qz_take_byte(text);
    return byte >= 0x80 && byte < 0xa0 ? differing[byte - 0x80] : byte;
}

// The next code point of UTF-16 or Windows-1252, of which some is left; or QZ_DAMAGED.
static inline int32_t qz_encoding_take(QzEncoded *text) {
    return text->encoding == QZ_WINDOWS_1252 ? qz_take_windows_1252(text) : qz_take_utf16(text);
}
