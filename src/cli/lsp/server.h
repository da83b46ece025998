// The language server, apart from its input and output: it takes one message of the Language Server Protocol 3.17 at a
// time. It knows no language, and no state of the compiler outlasts a message.
#pragma once

#include "base/message.h"
#include "base/text.h"
#include "front/front.h"

// A file as the editor has it.
typedef struct Document Document;

struct Document {
    Document *next;
    Arena arena;     // For its names.
    const char *uri; // NULL for a file that is not open.
    const char *path;
    const char *identity;     // The same for all the paths of one file.
    const Language *language; // NULL if it is in none of ours.
    char *bytes;              // From malloc, with the editor's line ends.
    size_t size;
    int64_t version;
    bool is_stale; // Its diagnostics are yet to be sent.
    Arena imports_arena;
    Table imports; // The identities of the files that its last check read, or tried to.
};

typedef enum { ENCODING_UTF16, ENCODING_UTF8, ENCODING_UTF32 } PositionEncoding;
typedef enum { STAGE_NEW, STAGE_RUNNING, STAGE_SHUT_DOWN } Stage;

// Set the first group, and leave the rest zeroed.
typedef struct {
    void (*send)(Text message, void *data);
    void *data;
    Locale locale;
    bool keeps_locale; // Whatever the client's is.
    bool is_sealed;    // It neither reads nor writes any file.
    jmp_buf *on_exhaustion;

    Stage stage;
    bool has_exited;
    Arena arena;
    PositionEncoding encoding;
    bool has_markdown, has_symbol_trees, has_related_information, has_label_offsets, can_watch;
    VEC(const char *) folders;
    const char *library_folder; // Where standard modules are put for an editor to open, or NULL.
    Document *documents;
} Server;

// Takes the content of a message, without its header.
void server_handle(Server *server, Text content);

// Sends the diagnostics of the documents that have changed. Call it before waiting for a message, so that a run of
// changes costs one check.
void server_settle(Server *server);

void server_free(Server *server);
