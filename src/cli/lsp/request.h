// The message in hand, and the functions that the server's files share.
//
// All JSON lives in the request's arena, so nothing here counts references. Jansson's getters take NULL and values of
// the wrong type, so a missing part of a message reads as nothing.
#pragma once

#include "cli/assist/analysis.h"
#include "cli/lsp/server.h"

#include <jansson.h>

typedef enum {
    ERROR_NONE,
    ERROR_PARSE = -32700,
    ERROR_INVALID_REQUEST = -32600,
    ERROR_METHOD_NOT_FOUND = -32601,
    ERROR_INVALID_PARAMS = -32602,
    ERROR_NOT_INITIALIZED = -32002,
    ERROR_REQUEST_FAILED = -32803,
} ErrorCode;

typedef struct {
    Server *server;
    Arena *arena;
    json_t *params;
    const Document *document; // Of a request about one,
    const Source *source;     // with its text decoded,
    uint32_t cursor;          // and the offset of the position, if it has one.
    Table drafts;             // Texts that stand in for files, by identity.
    ErrorCode error;
    const char *error_text;
} Request;

// Gives the result. NULL stands for JSON's null.
typedef json_t *Handler(Request *request);

// json.c
void lsp_use_arena(Arena *arena);
json_t *lsp_parse(Arena *arena, Text content);
json_t *lsp_get(json_t *value, const char *path); // By keys with dots between them.
bool lsp_lists(json_t *array, const char *string);
json_t *lsp_text(Request *request, Text text); // Bytes that are not UTF-8 are replaced.
json_t *lsp_string(Request *request, const char *string);
const char *lsp_phrase(Request *request, Message message);
json_t *lsp_fail(Request *request, ErrorCode code, Message message); // Gives NULL.
json_t *lsp_invalid(Request *request, const char *parameter);
void lsp_send(Request *request, json_t *message);

// places.c
const char *lsp_path_of_uri(Arena *arena, const char *uri); // NULL unless it is a local file's.
const char *lsp_identity(const Server *server, Arena *arena, const char *path);
const char *lsp_source_identity(Request *request, const Source *source);
const char *lsp_source_uri(Request *request, const Source *source); // NULL if no editor could open it.
bool lsp_is_standard(const Server *server, const char *identity);
bool lsp_offset(const Server *server, Text text, json_t *position, uint32_t *offset); // False if it is no position.
json_t *lsp_position(const Server *server, Text text, size_t offset);
uint32_t lsp_width(const Server *server, Text text);
json_t *lsp_range(const Server *server, const Source *source, Span span);
json_t *lsp_location(Request *request, const Sources *sources, Span span); // May give NULL.

// documents.c
Handler lsp_did_open, lsp_did_change, lsp_did_close, lsp_did_save, lsp_did_change_files;
Document *lsp_open_document(const Server *server, const char *identity); // NULL if it is not open.
const Document *lsp_named_document(Request *request);                    // Open or not; NULL if it cannot be read.
const Document *lsp_document_at(Request *request, const char *path);     // Likewise.
Text lsp_document_text(Request *request, const Document *document);      // Or its draft.
void lsp_free_document(Document *document);

// checking.c
typedef struct {
    const char *identity;
    const Source *source; // NULL if it could not be read.
    Span span;            // Of the import.
} Import;

typedef struct {
    Setting setting;
    Request *request;
    const Document *document;
    VEC(Import) imports; // Of the latest compilation.
} Checking;

void lsp_start_compilation(const Server *server, const Document *document, Compilation *compilation);
Checking *lsp_checking(Request *request, const Document *document);
void lsp_analyse(Request *request, const Document *document, Analysis *analysis);
const Mention *lsp_analyse_cursor(Request *request, Analysis *analysis); // NULL if no name is there.

// diagnostics.c
void lsp_publish(Request *request, Document *document);
void lsp_withdraw(Request *request, const Document *document);
Handler lsp_code_actions;

// references.c
typedef struct {
    Span span; // Of offsets.
    json_t *range;
} Occurrence;

typedef struct {
    const char *identity, *uri;
    Text text;
    VEC(Occurrence) occurrences; // In order, each once.
} Occurrences;

typedef VEC(const char *) FilePaths;

// A file that was checked as a program.
typedef struct {
    const Document *document;
    FilePaths identities; // Of all the program's files.
    bool has_entity;
} Root;

// The mentions of one entity, in all the files that can have any.
typedef struct {
    Entity entity;    // Only its kind, its name, with offsets, and its flags.
    const char *home; // The identity of its file, or NULL for a built-in.
    VEC(Root) roots;
    VEC(Occurrences *) files;
} Search;

typedef enum { REACH_DOCUMENT, REACH_WORKSPACE } Reach;

// Gives false if no name is at the cursor.
bool lsp_search(Request *request, Search *search, Reach reach);
Handler lsp_references, lsp_highlights;

// workspace.c
FilePaths lsp_files_near(Request *request, const char *path); // Those in the request's language.

// navigation.c, symbols.c, rename.c, completion.c, signature.c and formatting.c
Handler lsp_hover, lsp_definition, lsp_symbols, lsp_prepare_rename, lsp_rename, lsp_completion, lsp_signature_help,
    lsp_formatting;
