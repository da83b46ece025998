// Between the protocol's URIs and positions, and the compiler's paths and spans.
#include "base/utf8.h"
#include "cli/lsp/request.h"
#include "driver/files.h"
#include "jit/cache.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Files -------------------------------------------------------------------------------------------------------------

const char *lsp_path_of_uri(Arena *arena, const char *uri) {
    static const char *const starts[] = {"file:///", "file://localhost/", "file:/"};
    const char *at = NULL;
    for (size_t i = 0; !at && i < COUNT_OF(starts); i++)
        if (strncasecmp(uri, starts[i], strlen(starts[i])) == 0) at = uri + strlen(starts[i]) - 1;
    if (!at || at[1] == '/') return NULL;
    Buffer path = {.arena = arena};
    for (; *at; at++) {
        bool is_escape = *at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        buffer_add_byte(&path, (char)(is_escape ? strtol((char[]){at[1], at[2], '\0'}, NULL, 16) : *at));
        if (is_escape) at += 2;
    }
    return buffer_text(&path).bytes;
}

static const char *uri_of_path(Arena *arena, const char *path) {
    Buffer uri = {.arena = arena};
    buffer_add(&uri, text_of("file://"));
    for (; *path; path++)
        buffer_format(&uri, isalnum((unsigned char)*path) || strchr("/-._~", *path) ? "%c" : "%%%02X",
                      (unsigned char)*path);
    return buffer_text(&uri).bytes;
}

// A file that has never been saved goes by the nearest folder that exists.
const char *lsp_identity(const Server *server, Arena *arena, const char *path) {
    if (server->is_sealed || path[0] != '/' || strlen(path) >= PATH_MAX) return text_to_string(arena, text_of(path));
    char *real = arena_alloc(arena, PATH_MAX); // Not on the stack, since a path may have thousands of parts.
    if (realpath(path, real)) return real;
    const char *name = path_file_name(path);
    const char *folder = lsp_identity(server, arena, text_to_string(arena, (Text){path, (size_t)(name - 1 - path)}));
    return text_format(arena, "%s/%s", folder, name);
}

// The text of a standard module is part of its path, so that versions of qzllvm keep out of each other's way.
const char *lsp_source_identity(Request *request, const Source *source) {
    const char *folder = request->server->library_folder;
    if (!source->is_carried || !folder || source->path[0] == '/')
        return lsp_identity(request->server, request->arena, source->path);
    return text_format(request->arena, "%s/%016" PRIx64 "/%s", folder, digest_of(source->text).low,
                       path_file_name(source->path));
}

bool lsp_is_standard(const Server *server, const char *identity) {
    const char *folder = server->library_folder;
    return folder && text_starts_with(text_of(identity), text_of(folder)) && identity[strlen(folder)] == '/';
}

// By rename, since another server may be at it too.
static bool write_standard(Arena *arena, const char *path, Text text) {
    Text there;
    if (file_read(arena, path, &there) == 0 && text_equal(there, text)) return true;
    path_make_folders(arena, path);
    char *draft = (char *)text_format(arena, "%s.XXXXXX", path);
    int file = mkstemp(draft);
    if (file < 0) return false;
    bool is_written = file_write(file, text) == 0 && fchmod(file, S_IRUSR) == 0;
    if (close(file) == 0 && is_written && rename(draft, path) == 0) return true;
    unlink(draft);
    return false;
}

const char *lsp_source_uri(Request *request, const Source *source) {
    const char *identity = lsp_source_identity(request, source);
    const Document *document = lsp_open_document(request->server, identity);
    if (document) return document->uri;
    if (identity[0] != '/' || (source->is_carried && !write_standard(request->arena, identity, source->text)))
        return NULL;
    return uri_of_path(request->arena, identity);
}

// Positions ---------------------------------------------------------------------------------------------------------

// The units that the character which starts with `byte` takes. Each later byte takes none, except in UTF-8.
static uint32_t units_of(const Server *server, char byte) {
    if (server->encoding == ENCODING_UTF8) return 1;
    if (utf8_is_continuation(byte)) return 0;
    return server->encoding == ENCODING_UTF16 && (unsigned char)byte >= 0xF0 ? 2 : 1;
}

uint32_t lsp_width(const Server *server, Text text) {
    uint32_t width = 0;
    for (size_t i = 0; i < text.size; i++) width += units_of(server, text.bytes[i]);
    return width;
}

// An editor's text has its own line ends: LF, CR LF or CR.
static bool ends_line(Text text, size_t at) {
    return text.bytes[at] == '\n' || (text.bytes[at] == '\r' && (at + 1 == text.size || text.bytes[at + 1] != '\n'));
}

static size_t start_of_line(Text text, json_int_t line) {
    size_t at = 0;
    for (; line && at < text.size; at++) line -= ends_line(text, at);
    return at;
}

// A position past the end of its line means that end, and one inside a character means its start.
bool lsp_offset(const Server *server, Text text, json_t *position, uint32_t *offset) {
    json_t *line = json_object_get(position, "line"), *character = json_object_get(position, "character");
    json_int_t left = json_integer_value(character);
    if (!json_is_integer(line) || !json_is_integer(character) || json_integer_value(line) < 0 || left < 0) return false;
    size_t at = start_of_line(text, json_integer_value(line));
    for (; at < text.size && text.bytes[at] != '\n' && text.bytes[at] != '\r'; at++) {
        left -= units_of(server, text.bytes[at]);
        if (left < 0) break;
    }
    while (at && at < text.size && utf8_is_continuation(text.bytes[at])) at--;
    *offset = (uint32_t)at;
    return true;
}

// `line` counts from 0, and `before` is the part of it that comes before the position.
static json_t *position_after(const Server *server, uint32_t line, Text before) {
    return json_pack("{sI sI}", "line", (json_int_t)line, "character", (json_int_t)lsp_width(server, before));
}

json_t *lsp_position(const Server *server, Text text, size_t offset) {
    uint32_t line = 0;
    size_t start = 0;
    for (size_t at = 0; at < offset; at++) {
        if (!ends_line(text, at)) continue;
        line++;
        start = at + 1;
    }
    return position_after(server, line, (Text){text.bytes + start, offset - start});
}

// The same for a source, which knows where its lines start.
static json_t *position_of(const Server *server, const Source *source, uint32_t place) {
    uint32_t offset = source_offset(source, place);
    Sources alone = {.files = {(Source *[]){(Source *)source}, 1, 1}};
    uint32_t line = sources_position(&alone, (Span){source->base + offset, 0}).line - 1;
    uint32_t start = source->line_starts.items[line];
    return position_after(server, line, (Text){source->text.bytes + start, offset - start});
}

json_t *lsp_range(const Server *server, const Source *source, Span span) {
    uint32_t end = span.end > span.start ? span.end : span.start;
    return json_pack("{so so}", "start", position_of(server, source, span.start), "end",
                     position_of(server, source, end));
}

json_t *lsp_location(Request *request, const Sources *sources, Span span) {
    const Source *source = sources_position(sources, span).source;
    const char *uri = source ? lsp_source_uri(request, source) : NULL;
    return uri ? json_pack("{ss so}", "uri", uri, "range", lsp_range(request->server, source, span)) : NULL;
}
