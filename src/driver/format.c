#include "driver/format.h"

#include "base/encoding.h"
#include "base/source_file.h"
#include "core/build.h"
#include "front/syntax/formatter.h"

#include <string.h>

typedef struct {
    const char *path;
    Text bytes;
    Text *formatted;
} Request;

// Reading drops the `#!` line, and leaves its line end.
static const Source *with_first_line(Compilation *compilation, const Source *source, Text decoded) {
    if (!text_starts_with(decoded, text_of("#!"))) return source;
    Buffer whole = {.arena = &compilation->arena};
    for (size_t i = 0; i < decoded.size && decoded.bytes[i] != '\n' && decoded.bytes[i] != '\r'; i++)
        buffer_add_byte(&whole, decoded.bytes[i]);
    buffer_add(&whole, source->text);
    return sources_add(&compilation->sources, source->path, buffer_text(&whole));
}

static bool transcribe(Compilation *compilation, const char *path, Text bytes, Transcript *transcript) {
    FrontJob *job = &compilation->job;
    job->sources.count = 0;
    if (!compilation_add(compilation, path, bytes)) return false;
    Text decoded = encoding_decode(&compilation->arena, bytes).text;
    transcript->source = job->sources.items[0] = with_first_line(compilation, job->sources.items[0], decoded);
    job->program = program_new(&compilation->arena);
    job->transcript = transcript;
    compilation->language->check_syntax(job);
    job->transcript = NULL;
    return !compilation->diagnostics.error_count;
}

// The commonest kind, in a file that mixes them.
static const char *line_end_of(Text text) {
    size_t feeds = 0, returns = 0, pairs = 0;
    for (size_t i = 0; i < text.size; i++) {
        feeds += text.bytes[i] == '\n';
        returns += text.bytes[i] == '\r';
        pairs += i && text.bytes[i] == '\n' && text.bytes[i - 1] == '\r';
    }
    feeds -= pairs;
    returns -= pairs;
    if (feeds >= pairs && feeds >= returns) return "\n";
    return pairs >= returns ? "\r\n" : "\r";
}

// Gives false if the bytes would be read as other text. They can: a file is known to be Windows-1252 only by what is
// not UTF-8 in it, and that may be a no-break space, which the layout drops.
static bool save_like(Arena *arena, Text text, Text original, Text *bytes) {
    Text line_end = text_of(line_end_of(encoding_decode(arena, original).text));
    Buffer lines = {.arena = arena};
    for (size_t i = 0; i < text.size; i++)
        buffer_add(&lines, text.bytes[i] == '\n' ? line_end : (Text){text.bytes + i, 1});
    *bytes = encoding_encode_like(arena, buffer_text(&lines), original);
    Decoded again = encoding_decode(arena, *bytes);
    return !again.refused && text_equal(again.text, buffer_text(&lines));
}

// The result is read again as any file would be, so that a fault here can never change a program.
static bool is_faithful(Compilation *compilation, const Request *request, const Transcript *before) {
    Diagnostics heard = compilation->diagnostics;
    Transcript after = {0};
    bool agree =
        transcribe(compilation, request->path, *request->formatted, &after) && transcripts_agree(before, &after);
    compilation->diagnostics = heard;
    return agree || compilation_fail_with_help(compilation, MESSAGE(MSG_FORMAT_WOULD_CHANGE, request->path),
                                               MESSAGE(MSG_PLEASE_REPORT_FAULT));
}

static bool format(Compilation *compilation, void *data) {
    const Request *request = data;
    Transcript transcript = {0};
    if (!transcribe(compilation, request->path, request->bytes, &transcript)) return false;
    Text text = formatter_lay_out(&compilation->arena, &transcript, SOURCE_SIZE_LIMIT);
    *request->formatted = request->bytes;
    if (text_equal(text, transcript.source->text)) return true;
    bool keeps_encoding = save_like(&compilation->arena, text, request->bytes, request->formatted);
    if (text.size > SOURCE_SIZE_LIMIT || request->formatted->size > SOURCE_SIZE_LIMIT)
        return compilation_fail(compilation, MESSAGE(MSG_FORMAT_TOO_LARGE, request->path));
    if (!keeps_encoding)
        return compilation_fail_with_help(compilation, MESSAGE(MSG_FORMAT_WOULD_BE_MISREAD, request->path),
                                          MESSAGE(MSG_SOURCE_SAVE_AS_UTF8));
    return is_faithful(compilation, request, &transcript);
}

bool format_file(Compilation *compilation, const char *path, Text bytes, Text *formatted) {
    return compilation_protect(compilation, format, &(Request){path, bytes, formatted});
}
