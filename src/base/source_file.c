#include "base/source_file.h"

#include "base/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
        if (size > 0)
            buffer_add(contents, (Text){block, (size_t)size});
        else if (errno == EAGAIN) // Whoever shares the pipe or terminal has made it non-blocking.
            poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            return errno;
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

// Decoding ----------------------------------------------------------------------------------------------------------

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

static Decoded decode_within_limits(Sources *sources, Text bytes) {
    if (bytes.size > SOURCE_SIZE_LIMIT) return (Decoded){.refused = true, .reason = MSG_SOURCE_TOO_LARGE};
    Decoded decoded = encoding_decode(sources->arena, bytes);
    // Offsets have 32 bits, and all the files of a compilation share them.
    if (decoded.text.size < UINT32_MAX - sources_next_base(sources)) return decoded;
    return (Decoded){.refused = true, .reason = MSG_SOURCE_TOO_MUCH_IN_ALL};
}

const Source *source_file_decode(Diagnostics *diagnostics, const char *path, Text bytes, const char **problem) {
    Decoded decoded = decode_within_limits(diagnostics->sources, bytes);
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
