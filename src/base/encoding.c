#include "base/encoding.h"

#include "base/utf8.h"
#include "runtime/sizes.h"
#include "runtime/text/encoding.h"

// Telling what the bytes are ----------------------------------------------------------------------------------------

typedef struct {
    size_t size;
    size_t nuls[2]; // At even and at odd offsets.
    size_t controls;
} Sample;

static Sample take_sample(Text bytes) {
    enum { SAMPLE_SIZE = 8192 };
    Sample sample = {.size = qz_smaller(bytes.size, SAMPLE_SIZE)};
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

static Decoded transcode(Arena *arena, QzEncoded encoded) {
    Decoded decoded = {.is_windows_1252 = encoded.encoding == QZ_WINDOWS_1252};
    const char *first_invalid = encoded.bytes + encoded.valid_size;
    Buffer text = {.arena = arena};
    while (encoded.size) {
        if (encoded.bytes == first_invalid) decoded.first_invalid = text.size;
        int32_t code_point = qz_encoding_take(&encoded);
        if (code_point == QZ_DAMAGED) return refuse(MSG_SOURCE_DAMAGED_UTF16);
        utf8_add(&text, code_point);
    }
    decoded.text = buffer_text(&text);
    return decoded;
}

Decoded encoding_decode(Arena *arena, Text bytes) {
    QzEncoded encoded = qz_encoding_detect(bytes.bytes, bytes.size);
    if (encoded.encoding == QZ_UTF32) return refuse(MSG_SOURCE_UTF32);
    if (encoded.encoding == QZ_UTF16_LITTLE || encoded.encoding == QZ_UTF16_BIG) return transcode(arena, encoded);

    Text text = {encoded.bytes, encoded.size};
    Sample sample = take_sample(text);
    if (is_unmarked_utf16(sample)) return refuse(MSG_SOURCE_UNMARKED_UTF16);
    if (is_binary(sample, encoded.encoding == QZ_UTF8)) return refuse(MSG_SOURCE_BINARY);
    return encoded.encoding == QZ_UTF8 ? (Decoded){.text = text} : transcode(arena, encoded);
}

// Encoding ----------------------------------------------------------------------------------------------------------

static void add_utf16_unit(Buffer *bytes, QzEncoding encoding, int32_t unit) {
    buffer_add_byte(bytes, (char)(encoding == QZ_UTF16_BIG ? unit >> 8 : unit));
    buffer_add_byte(bytes, (char)(encoding == QZ_UTF16_BIG ? unit : unit >> 8));
}

static void add_utf16(Buffer *bytes, QzEncoding encoding, int32_t code_point) {
    enum { HIGH = 0xd800, LOW = 0xdc00, PAIRED = 0x10000 };
    if (code_point >= PAIRED) add_utf16_unit(bytes, encoding, HIGH + ((code_point - PAIRED) >> 10));
    add_utf16_unit(bytes, encoding, code_point >= PAIRED ? LOW + (code_point & 0x3ff) : code_point);
}

static char windows_1252_byte(int32_t code_point) {
    for (int byte = 0x80; code_point > UINT8_MAX && byte <= UINT8_MAX; byte++)
        if (qz_take_windows_1252(&(QzEncoded){.bytes = &(char){(char)byte}, .size = 1}) == code_point)
            return (char)byte;
    return (char)code_point;
}

Text encoding_encode_like(Arena *arena, Text text, Text model) {
    QzEncoded encoded = qz_encoding_detect(model.bytes, model.size);
    Buffer bytes = {.arena = arena};
    buffer_add(&bytes, (Text){model.bytes, model.size - encoded.size});
    if (encoded.encoding == QZ_UTF8)
        buffer_add(&bytes, text);
    else if (encoded.encoding == QZ_WINDOWS_1252)
        while (text.size) buffer_add_byte(&bytes, windows_1252_byte(utf8_take(&text)));
    else
        while (text.size) add_utf16(&bytes, encoded.encoding, utf8_take(&text));
    return buffer_text(&bytes);
}
