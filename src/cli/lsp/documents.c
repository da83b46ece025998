// The documents that the editor has open, and the changes to them.
#include "base/source_file.h"
#include "cli/lsp/request.h"
#include "driver/files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

// Finding -----------------------------------------------------------------------------------------------------------

Document *lsp_open_document(const Server *server, const char *identity) {
    Document *document = server->documents;
    while (document && strcmp(document->identity, identity) != 0) document = document->next;
    return document;
}

static const char *named_uri(Request *request) {
    return json_string_value(lsp_get(request->params, "textDocument.uri"));
}

// The link that holds the open document which the message names, or else the NULL at the end of the list.
static Document **named_link(Request *request) {
    const char *uri = named_uri(request);
    Document **link = &request->server->documents;
    while (*link && !(uri && strcmp((*link)->uri, uri) == 0)) link = &(*link)->next;
    return link;
}

// A pipe or a device is never read: it could block, or be the server's own input.
const Document *lsp_document_at(Request *request, const char *path) {
    const char *identity = lsp_identity(request->server, request->arena, path);
    const Document *open = lsp_open_document(request->server, identity);
    if (open || request->server->is_sealed) return open;
    struct stat status;
    Text bytes;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size > SOURCE_SIZE_LIMIT) return NULL;
    if (file_read(request->arena, path, &bytes) != 0) return NULL;
    Document saved = {.path = path,
                      .identity = identity,
                      .language = language_of_path(path),
                      .bytes = (char *)bytes.bytes,
                      .size = bytes.size};
    return arena_copy(request->arena, &saved, sizeof saved);
}

const Document *lsp_named_document(Request *request) {
    const Document *open = *named_link(request);
    const char *path = open ? NULL : lsp_path_of_uri(request->arena, named_uri(request));
    return path ? lsp_document_at(request, path) : open;
}

// Decoding would drop a byte-order mark, which an editor that sends one counts. So it becomes a space of the same size.
static Text with_mark_as_space(Arena *arena, Text text) {
    Text mark = TEXT_LITERAL("\uFEFF");
    if (!text_starts_with(text, mark) || text_starts_with(text_after(text, mark.size), text_of("#!"))) return text;
    Buffer out = {.arena = arena};
    buffer_add(&out, text_of("\u2002"));
    buffer_add(&out, text_after(text, mark.size));
    return buffer_text(&out);
}

Text lsp_document_text(Request *request, const Document *document) {
    const Text *draft = table_get(&request->drafts, text_of(document->identity));
    Text text = draft ? *draft : (Text){document->bytes, document->size};
    return document->uri ? with_mark_as_space(request->arena, text) : text;
}

// Changing ----------------------------------------------------------------------------------------------------------

static void *or_exhausted(const Server *server, void *memory) {
    if (!memory && server->on_exhaustion) longjmp(*server->on_exhaustion, 1);
    if (!memory) abort();
    return memory;
}

static void replace(const Server *server, Document *document, size_t start, size_t end, json_t *text) {
    size_t added = json_string_length(text), size = document->size - (end - start) + added;
    if (size >= document->size) document->bytes = or_exhausted(server, realloc(document->bytes, size + 1));
    memmove(document->bytes + start + added, document->bytes + end, document->size - end);
    memcpy(document->bytes + start, json_string_value(text), added);
    document->size = size;
}

static void disturb_importers(const Server *server, const char *identity) {
    for (Document *document = server->documents; document; document = document->next)
        if (table_get(&document->imports, text_of(identity))) document->is_stale = true;
}

static void note_change(Request *request, Document *document) {
    document->version = json_integer_value(lsp_get(request->params, "textDocument.version"));
    document->is_stale = document->language != NULL;
    disturb_importers(request->server, document->identity);
}

static Document *new_document(Request *request, const char *uri) {
    const Server *server = request->server;
    Document *document = or_exhausted(server, calloc(1, sizeof *document));
    Arena *arena = &document->arena;
    arena->on_exhaustion = document->imports_arena.on_exhaustion = server->on_exhaustion;
    document->uri = text_to_string(arena, text_of(uri));
    const char *path = lsp_path_of_uri(arena, uri);
    document->path = path ? path : document->uri;
    document->identity = lsp_identity(server, arena, document->path);
    document->language = language_of_path(document->path);
    // A script, or a buffer that has no file yet, has only the editor's word for its language.
    const char *name = json_string_value(lsp_get(request->params, "textDocument.languageId"));
    if (!document->language && name) document->language = language_named(name);
    return document;
}

void lsp_free_document(Document *document) {
    arena_free(&document->arena);
    arena_free(&document->imports_arena);
    free(document->bytes);
    free(document);
}

json_t *lsp_did_open(Request *request) {
    json_t *text = lsp_get(request->params, "textDocument.text");
    const char *uri = named_uri(request);
    if (!uri || !json_is_string(text)) return lsp_invalid(request, "textDocument");
    Document **link = named_link(request);
    if (!*link) *link = new_document(request, uri);
    replace(request->server, *link, 0, (*link)->size, text);
    note_change(request, *link);
    return NULL;
}

static bool apply_change(const Server *server, Document *document, json_t *change) {
    json_t *text = lsp_get(change, "text"), *range = lsp_get(change, "range");
    Text old = {document->bytes, document->size};
    uint32_t start = 0, end = (uint32_t)old.size;
    bool is_partial = range && !json_is_null(range);
    if (is_partial && !(lsp_offset(server, old, lsp_get(range, "start"), &start) &&
                        lsp_offset(server, old, lsp_get(range, "end"), &end)))
        return false;
    if (!json_is_string(text) || end < start || old.size + json_string_length(text) > INT32_MAX) return false;
    replace(server, document, start, end, text);
    return true;
}

json_t *lsp_did_change(Request *request) {
    Document *document = *named_link(request);
    json_t *changes = lsp_get(request->params, "contentChanges");
    if (!document) return lsp_invalid(request, "textDocument");
    if (!json_is_array(changes)) return lsp_invalid(request, "contentChanges");
    note_change(request, document);
    for (size_t i = 0; i < json_array_size(changes); i++)
        if (!apply_change(request->server, document, json_array_get(changes, i)))
            return lsp_invalid(request, "contentChanges");
    return NULL;
}

json_t *lsp_did_close(Request *request) {
    Document **link = named_link(request);
    Document *document = *link;
    if (!document) return lsp_invalid(request, "textDocument");
    *link = document->next;
    if (document->language) lsp_withdraw(request, document);
    disturb_importers(request->server, document->identity);
    lsp_free_document(document);
    return NULL;
}

// Files -------------------------------------------------------------------------------------------------------------

// A client that watches no files tells of nothing else, so this is the time to see whether the imports have changed.
json_t *lsp_did_save(Request *request) {
    Document *document = *named_link(request);
    if (document && document->imports.count) document->is_stale = true;
    return NULL;
}

json_t *lsp_did_change_files(Request *request) {
    json_t *changes = lsp_get(request->params, "changes");
    for (size_t i = 0; i < json_array_size(changes); i++) {
        const char *uri = json_string_value(lsp_get(json_array_get(changes, i), "uri"));
        const char *path = uri ? lsp_path_of_uri(request->arena, uri) : NULL;
        if (path) disturb_importers(request->server, lsp_identity(request->server, request->arena, path));
    }
    return NULL;
}
