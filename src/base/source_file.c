#include "base/source_file.h"

#include "base/utf8.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *system_error_text(Diagnostics *diagnostics, int error) {
    static const struct {
        int error;
        MessageId id;
    } known[] = {
        {ENOENT, MSG_ERRNO_ENOENT}, {EACCES, MSG_ERRNO_EACCES},   {EISDIR, MSG_ERRNO_EISDIR},
        {ELOOP, MSG_ERRNO_ELOOP},   {ENOTDIR, MSG_ERRNO_ENOTDIR}, {ENAMETOOLONG, MSG_ERRNO_ENAMETOOLONG},
        {ENOSPC, MSG_ERRNO_ENOSPC}, {EROFS, MSG_ERRNO_EROFS},     {EFBIG, MSG_ERRNO_EFBIG},
        {EIO, MSG_ERRNO_EIO},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i].error == error) return diag_phrase(diagnostics, MESSAGE(known[i].id));
    char space[128];
    return text_format(diagnostics->arena, "%s", strerror_r(error, space, sizeof space));
}

static const char *unreadable(Diagnostics *diagnostics, const char *path, const char *reason) {
    return diag_phrase(diagnostics, MESSAGE(MSG_SOURCE_UNREADABLE, path, reason));
}

static const char *shown_path(const char *path) {
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

// Reading -----------------------------------------------------------------------------------------------------------

// Gives 0 or an `errno` value: EFBIG past the limit, so that an endless device is not read for ever.
static int read_to_end(int file, Buffer *contents) {
    struct stat status;
    if (fstat(file, &status) != 0) return errno;
    if (S_ISREG(status.st_mode) && status.st_size > SOURCE_SIZE_LIMIT) return EFBIG;
    while (contents->size <= SOURCE_SIZE_LIMIT) {
        char block[16 * 1024];
        ssize_t size = read(file, block, sizeof block);
        if (size == 0) return 0;
        if (size > 0) buffer_add(contents, (Text){block, (size_t)size});
        if (size < 0 && errno != EINTR) return errno;
    }
    return EFBIG;
}

static int read_path(const char *path, Buffer *contents) {
    if (strcmp(path, "-") == 0) return read_to_end(STDIN_FILENO, contents);
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (file < 0) return errno;
    int error = read_to_end(file, contents);
    close(file);
    return error;
}

const char *source_file_read(Diagnostics *diagnostics, const char *path, Text *bytes) {
    Buffer contents = {.arena = diagnostics->arena};
    int error = read_path(path, &contents);
    *bytes = buffer_text(&contents);
    if (!error) return NULL;
    const char *reason = error == EFBIG ? diag_phrase(diagnostics, MESSAGE(MSG_SOURCE_TOO_LARGE))
                                        : system_error_text(diagnostics, error);
    return unreadable(diagnostics, shown_path(path), reason);
}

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

typedef struct {
    Text text;
    bool refused;
    MessageId reason; // For the refusal.
    bool is_windows_1252;
    size_t first_invalid; // In `text`: the first character that was not UTF-8.
} Decoded;

static Decoded refuse(MessageId reason) {
    return (Decoded){.refused = true, .reason = reason};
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
    return (Decoded){.text = buffer_text(&text)};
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

static Decoded decode(Arena *arena, Text bytes) {
    if (bytes.size > SOURCE_SIZE_LIMIT) return refuse(MSG_SOURCE_TOO_LARGE);
    if (text_starts_with(bytes, TEXT_LITERAL("\xFF\xFE\0\0")) || text_starts_with(bytes, TEXT_LITERAL("\0\0\xFE\xFF")))
        return refuse(MSG_SOURCE_UTF32);
    if (text_starts_with(bytes, TEXT_LITERAL("\xFF\xFE"))) return decode_utf16(arena, text_after(bytes, 2), false);
    if (text_starts_with(bytes, TEXT_LITERAL("\xFE\xFF"))) return decode_utf16(arena, text_after(bytes, 2), true);
    // A tool that adds a mark without looking leaves two.
    while (text_starts_with(bytes, TEXT_LITERAL("\xEF\xBB\xBF"))) bytes = text_after(bytes, 3);

    Sample sample = take_sample(bytes);
    size_t valid = utf8_valid_size(bytes);
    if (is_unmarked_utf16(sample)) return refuse(MSG_SOURCE_UNMARKED_UTF16);
    if (is_binary(sample, valid == bytes.size)) return refuse(MSG_SOURCE_BINARY);
    return valid == bytes.size ? (Decoded){.text = bytes} : decode_windows_1252(arena, bytes, valid);
}

// Empties a `#!` line, and turns CRLF and CR into LF.
static Text tidy_lines(Arena *arena, Text text) {
    if (text_starts_with(text, TEXT_LITERAL("#!")))
        while (text.size && *text.bytes != '\n' && *text.bytes != '\r') text = text_after(text, 1);
    if (!text.size || !memchr(text.bytes, '\r', text.size)) return text;

    char *tidy = arena_alloc(arena, text.size);
    size_t size = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (text.bytes[i] == '\n' && i > 0 && text.bytes[i - 1] == '\r') continue;
        tidy[size++] = (char)(text.bytes[i] == '\r' ? '\n' : text.bytes[i]);
    }
    return (Text){tidy, size};
}

static void warn_of_windows_1252(Diagnostics *diagnostics, const Source *source, Decoded decoded) {
    Text before = tidy_lines(diagnostics->arena, (Text){decoded.text.bytes, decoded.first_invalid});
    uint32_t place = source->base + (uint32_t)before.size;
    Diagnostic *warning = diag_report(diagnostics, (Span){place, place}, MESSAGE(MSG_SOURCE_NOT_UTF8));
    diag_help(diagnostics, warning, MESSAGE(MSG_SOURCE_SAVE_AS_UTF8));
}

const Source *source_file_decode(Diagnostics *diagnostics, const char *path, Text bytes, const char **problem) {
    Decoded decoded = decode(diagnostics->arena, bytes);
    // Offsets have 32 bits, and all the files of a compilation share them.
    if (decoded.text.size >= UINT32_MAX - sources_next_base(diagnostics->sources))
        decoded = refuse(MSG_SOURCE_TOO_MUCH_IN_ALL);
    *problem =
        decoded.refused ? unreadable(diagnostics, path, diag_phrase(diagnostics, MESSAGE(decoded.reason))) : NULL;
    if (*problem) return NULL;

    const Source *source = sources_add(diagnostics->sources, path, tidy_lines(diagnostics->arena, decoded.text));
    if (decoded.is_windows_1252) warn_of_windows_1252(diagnostics, source, decoded);
    return source;
}

const Source *source_file_load(Diagnostics *diagnostics, const char *path, const char **problem) {
    Text bytes;
    *problem = source_file_read(diagnostics, path, &bytes);
    return *problem ? NULL : source_file_decode(diagnostics, shown_path(path), bytes, problem);
}
