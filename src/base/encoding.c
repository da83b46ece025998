#include "base/encoding.h"

#include "base/utf8.h"

// Telling what the bytes are ----------------------------------------------------------------------------------------

typedef struct {
    size_t size;
    size_t nuls[2]; // At even and at odd offsets.
    size_t controls;
} Sample;

static Sample take_sample(Text bytes) {
    enum { SAMPLE_SIZE = 8192 };
    Sample sample = {.size = bytes.size < SAMPLE_SIZE ? bytes.size : SAMPLE_SIZE};
    for (size_t i = 0; i < sample.size; i++) {
        uint8_t byte = (uint8_t)bytes.bytes[i];
        sample.nuls[i % 2] += byte == 0;
        sample.controls += byte < ' ' && !(byte >= '\t' && byte <= '\r') && byte != '\x1B';
    }
    return sample;
}

// Mostly ASCII, so that every other byte is zero, and the rest hardly ever are.
static bool is_unmarked_utf16(Sample sample) {
    size_t most = sample.nuls[sample.nuls[1] > sample.nuls[0]], all = sample.nuls[0] + sample.nuls[1];
    return most >= 4 && most > sample.size / 3 && all - most <= most / 16;
}

// A string in a program may hold a stray NUL or control character, so valid UTF-8 gets the benefit of the doubt.
static bool is_binary(Sample sample, bool is_utf8) {
    size_t nuls = sample.nuls[0] + sample.nuls[1];
    if (is_utf8) return (nuls >= 4 && nuls > sample.size / 8) || (nuls > 0 && sample.controls > sample.size / 4);
    return nuls > 0 || (sample.controls >= 2 && sample.controls > sample.size / 32);
}

// Decoding ----------------------------------------------------------------------------------------------------------

static Decoded refuse(MessageId reason) {
    return (Decoded){.refused = true, .reason = reason};
}

// A tool that adds a byte-order mark without looking leaves two.
static Text without_marks(Text text) {
    while (text_starts_with(text, TEXT_LITERAL("\xEF\xBB\xBF"))) text = text_after(text, 3);
    return text;
}

static int32_t take_utf16_unit(Text *bytes, bool big_endian) {
    if (bytes->size < 2) return UTF8_INVALID;
    int32_t unit = (uint8_t)bytes->bytes[!big_endian] << 8 | (uint8_t)bytes->bytes[big_endian];
    *bytes = text_after(*bytes, 2);
    return unit;
}

static int32_t take_utf16(Text *bytes, bool big_endian) {
    enum { HIGH = 0xD800, LOW = 0xDC00, END = 0xE000 };
    int32_t first = take_utf16_unit(bytes, big_endian);
    if (first < HIGH || first >= END) return first;
    int32_t second = take_utf16_unit(bytes, big_endian);
    if (first >= LOW || second < LOW || second >= END) return UTF8_INVALID;
    return 0x10000 + ((first - HIGH) << 10) + (second - LOW);
}

static Decoded decode_utf16(Arena *arena, Text bytes, bool big_endian) {
    Buffer text = {.arena = arena};
    while (bytes.size) {
        int32_t code_point = take_utf16(&bytes, big_endian);
        if (code_point == UTF8_INVALID) return refuse(MSG_SOURCE_DAMAGED_UTF16);
        utf8_add(&text, code_point);
    }
    return (Decoded){.text = without_marks(buffer_text(&text))};
}

static Decoded decode_windows_1252(Arena *arena, Text bytes, size_t first_invalid) {
    // From 0x80 on, where it differs from Latin-1. Its five gaps stay control characters, as on Windows.
    static const uint16_t differing[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    Decoded decoded = {.is_windows_1252 = true};
    Buffer text = {.arena = arena};
    for (size_t i = 0; i < bytes.size; i++) {
        uint8_t byte = (uint8_t)bytes.bytes[i];
        if (i == first_invalid) decoded.first_invalid = text.size;
        utf8_add(&text, byte >= 0x80 && byte < 0xA0 ? differing[byte - 0x80] : byte);
    }
    decoded.text = buffer_text(&text);
    return decoded;
}

Decoded encoding_decode(Arena *arena, Text bytes) {
    if (text_starts_with(bytes, TEXT_LITERAL("\xFF\xFE\0\0")) || text_starts_with(bytes, TEXT_LITERAL("\0\0\xFE\xFF")))
        return refuse(MSG_SOURCE_UTF32);
    if (text_starts_with(bytes, TEXT_LITERAL("\xFF\xFE"))) return decode_utf16(arena, text_after(bytes, 2), false);
    if (text_starts_with(bytes, TEXT_LITERAL("\xFE\xFF"))) return decode_utf16(arena, text_after(bytes, 2), true);

    bytes = without_marks(bytes);
    Sample sample = take_sample(bytes);
    size_t valid = utf8_valid_size(bytes);
    if (is_unmarked_utf16(sample)) return refuse(MSG_SOURCE_UNMARKED_UTF16);
    if (is_binary(sample, valid == bytes.size)) return refuse(MSG_SOURCE_BINARY);
    return valid == bytes.size ? (Decoded){.text = bytes} : decode_windows_1252(arena, bytes, valid);
}
