// Reading and making JSON, in the arena of the message in hand.
#include "base/utf8.h"
#include "cli/lsp/request.h"

#include <stdlib.h>
#include <string.h>

// Memory ------------------------------------------------------------------------------------------------------------

static Arena *current_arena; // Jansson's allocator takes no data.

static void *allocate(size_t size) {
    return arena_alloc(current_arena, size);
}

static void release(void *memory) {
    (void)memory;
}

void lsp_use_arena(Arena *arena) {
    current_arena = arena;
    json_set_alloc_funcs(allocate, release);
}

// Reading -----------------------------------------------------------------------------------------------------------

enum { ESCAPE_SIZE = sizeof "\\uD800" - 1 };

// Whether an escape of a surrogate starts here, whose second digit is one of `digits`.
static bool is_surrogate(const char *at, const char *digits) {
    return at[0] == '\\' && at[1] == 'u' && (at[2] == 'd' || at[2] == 'D') && at[3] && strchr(digits, at[3]) && at[4] &&
           at[5];
}

// An editor's text may hold half of a surrogate pair, which JSON allows and Jansson does not.
static void replace_lone_surrogates(char *text) {
    static const char REPLACEMENT[ESCAPE_SIZE] = {'\\', 'u', 'F', 'F', 'F', 'D'};
    for (char *at = strchr(text, '\\'); at && at[1]; at = strchr(at + 2, '\\')) {
        if (is_surrogate(at, "89abAB") && is_surrogate(at + ESCAPE_SIZE, "cdefCDEF"))
            at += ESCAPE_SIZE;
        else if (is_surrogate(at, "89abcdefABCDEF"))
            memcpy(at, REPLACEMENT, sizeof REPLACEMENT);
    }
}

json_t *lsp_parse(Arena *arena, Text content) {
    char *copy = (char *)text_to_string(arena, content);
    replace_lone_surrogates(copy);
    return json_loadb(copy, content.size, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
}

json_t *lsp_get(json_t *value, const char *path) {
    for (;;) {
        size_t size = strcspn(path, ".");
        value = json_object_get(value, text_to_string(current_arena, (Text){path, size}));
        if (!path[size]) return value;
        path += size + 1;
    }
}

bool lsp_lists(json_t *array, const char *string) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        const char *item = json_string_value(json_array_get(array, i));
        if (item && strcmp(item, string) == 0) return true;
    }
    return false;
}

// Writing -----------------------------------------------------------------------------------------------------------

json_t *lsp_text(Request *request, Text text) {
    if (utf8_valid_size(text) == text.size) return json_stringn_nocheck(text.bytes, text.size);
    Buffer valid = {.arena = request->arena};
    while (text.size) {
        int32_t code_point = utf8_take(&text);
        utf8_add(&valid, code_point == UTF8_INVALID ? UTF8_REPLACEMENT : code_point);
    }
    return json_stringn_nocheck(valid.bytes, valid.size);
}

json_t *lsp_string(Request *request, const char *string) {
    return lsp_text(request, text_of(string));
}

const char *lsp_phrase(Request *request, Message message) {
    return message_format(request->arena, request->server->locale, message);
}

json_t *lsp_fail(Request *request, ErrorCode code, Message message) {
    request->error = code;
    request->error_text = lsp_phrase(request, message);
    return NULL;
}

json_t *lsp_invalid(Request *request, const char *parameter) {
    return lsp_fail(request, ERROR_INVALID_PARAMS, MESSAGE(MSG_LSP_BAD_PARAMETER, parameter));
}

void lsp_send(Request *request, json_t *message) {
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    request->server->send(text_of(json_dumps(message, JSON_COMPACT)), request->server->data);
}
