// Renames an entity. Each program with a file that changes is checked again, and must mean what it did.
#include "cli/lsp/request.h"
#include "driver/files.h"

#include <string.h>

static json_t *refuse(Request *request, Message message) {
    return lsp_fail(request, ERROR_REQUEST_FAILED, message);
}

static const char *place_of(Request *request, const Analysis *analysis, Span span) {
    Position place = sources_position(analysis->recorder.sources, span);
    return place.source ? text_format(request->arena, "%s:%u", path_file_name(place.source->path), place.line) : "";
}

// Drafts ------------------------------------------------------------------------------------------------------------

static Table make_drafts(Arena *arena, const Search *search, const char *name) {
    Table drafts = {0};
    VEC_EACH (i, search->files) {
        const Occurrences *file = search->files.items[i];
        Buffer out = {.arena = arena};
        uint32_t done = 0;
        VEC_EACH (j, file->occurrences) {
            Span span = file->occurrences.items[j].span;
            buffer_add(&out, (Text){file->text.bytes + done, span.start - done});
            buffer_add(&out, text_of(name));
            done = span.end;
        }
        buffer_add(&out, text_after(file->text, done));
        Text draft = buffer_text(&out);
        table_entry(arena, &drafts, text_of(file->identity))->value = arena_copy(arena, &draft, sizeof draft);
    }
    return drafts;
}

static bool is_touched(const Root *root, const Table *drafts) {
    VEC_EACH (i, root->identities)
        if (table_get(drafts, text_of(root->identities.items[i]))) return true;
    return false;
}

// Checks ------------------------------------------------------------------------------------------------------------

// A word like the name that the front end has not resolved: it is in a broken statement, or in a generic that has no
// instance. It may be a use, which would be left behind. The zeroed span if there is none.
static Span find_unresolved(Request *request, const Search *search, const Analysis *analysis) {
    if (!search->entity.is_shared && !analysis->compilation.diagnostics.error_count) return (Span){0};
    Table resolved = {0};
    VEC_EACH (i, analysis->recorder.mentions) {
        const Mention *mention = &analysis->recorder.mentions.items[i];
        table_add(request->arena, &resolved, KEY_OF(mention->span.start));
    }
    VEC_EACH (i, analysis->compilation.sources.files) {
        const Source *source = analysis->compilation.sources.files.items[i];
        if (source->is_carried || (!search->entity.is_shared && source != analysis->source)) continue;
        Tokens tokens = tokens_of(request->arena, request->document->language, source->text);
        VEC_EACH (j, tokens) {
            uint32_t place = source->base + tokens.items[j].span.start;
            bool is_alike = tokens.items[j].kind == TOKEN_NAME &&
                            text_equal(tokens.items[j].text, text_of(search->entity.name.text));
            if (is_alike && !table_get(&resolved, KEY_OF(place))) return (Span){place, place};
        }
    }
    return (Span){0};
}

static bool are_alike(const Analysis *before, const Entity *old, const Analysis *after, const Entity *new) {
    return old->number == new->number && old->kind == new->kind &&
           sources_position(before->recorder.sources, old->name.span).line ==
               sources_position(after->recorder.sources, new->name.span).line;
}

// Both walks take the same course for as long as the names mean the same. Gives the first that does not, or NULL.
static const Mention *find_changed(const Analysis *before, const Analysis *after) {
    VEC_EACH (i, before->recorder.mentions) {
        const Mention *old = &before->recorder.mentions.items[i];
        if (i == after->recorder.mentions.count ||
            !are_alike(before, old->entity, after, after->recorder.mentions.items[i].entity))
            return old;
    }
    return NULL;
}

// The first error that has no like in its turn before the change, or NULL.
static const Diagnostic *find_new_error(const Diagnostics *before, const Diagnostics *after) {
    uint32_t next = 0;
    VEC_EACH (i, after->items) {
        const Diagnostic *error = after->items.items[i];
        if (error->severity != SEVERITY_ERROR) continue;
        while (next < before->items.count && strcmp(before->items.items[next]->code, error->code) != 0) next++;
        if (next++ == before->items.count) return error;
    }
    return NULL;
}

static void check_program(Request *request, const Search *search, const Root *root, Table drafts, const char *name) {
    Analysis before, after;
    lsp_analyse(request, root->document, &before);
    request->drafts = drafts;
    lsp_analyse(request, root->document, &after);
    request->drafts = (Table){0};

    Span unresolved = root->has_entity ? find_unresolved(request, search, &before) : (Span){0};
    const Diagnostic *error = find_new_error(&before.compilation.diagnostics, &after.compilation.diagnostics);
    const Mention *changed = find_changed(&before, &after);
    if (unresolved.start)
        refuse(request,
               MESSAGE(MSG_LSP_RENAME_UNSURE, search->entity.name.text, place_of(request, &before, unresolved)));
    else if (error)
        refuse(request, MESSAGE(MSG_LSP_RENAME_CLASHES, name, place_of(request, &after, error->span), error->text));
    else if (changed)
        refuse(request, MESSAGE(MSG_LSP_RENAME_CAPTURES, name, place_of(request, &before, changed->span)));
    analysis_free(&before);
    analysis_free(&after);
}

// Requests ----------------------------------------------------------------------------------------------------------

static bool find_renamed(Request *request, Search *search, Reach reach) {
    if (!lsp_search(request, search, reach))
        refuse(request, MESSAGE(MSG_LSP_NOTHING_TO_RENAME));
    else if (search->entity.is_fixed)
        refuse(request, MESSAGE(MSG_LSP_NAME_IS_FIXED, search->entity.name.text));
    // A generic of a standard module may call a procedure of the program as a method.
    for (uint32_t i = 0; !request->error && i < search->files.count; i++)
        if (!search->files.items[i]->uri || lsp_is_standard(request->server, search->files.items[i]->identity))
            refuse(request, MESSAGE(MSG_LSP_NAME_IS_FIXED, search->entity.name.text));
    return !request->error;
}

json_t *lsp_prepare_rename(Request *request) {
    Search search;
    if (!find_renamed(request, &search, REACH_DOCUMENT)) return NULL;
    const Token *word =
        tokens_word_at(tokens_of(request->arena, request->document->language, request->source->text), request->cursor);
    uint32_t base = request->source->base;
    return word ? lsp_range(request->server, request->source, (Span){base + word->span.start, base + word->span.end})
                : NULL;
}

static bool is_one_name(Request *request, json_t *name) {
    Text text = {json_string_value(name), json_string_length(name)};
    Token first = tokens_of(request->arena, request->document->language, text).items[0];
    return first.kind == TOKEN_NAME && !first.fault && first.span.start == 0 && first.span.end == text.size;
}

json_t *lsp_rename(Request *request) {
    json_t *new_name = lsp_get(request->params, "newName");
    const char *name = json_string_value(new_name);
    if (!name) return lsp_invalid(request, "newName");
    if (!is_one_name(request, new_name)) return refuse(request, MESSAGE(MSG_LSP_NOT_A_NAME, name));
    Search search;
    if (!find_renamed(request, &search, REACH_WORKSPACE)) return NULL;
    Table drafts = make_drafts(request->arena, &search, name);
    for (uint32_t i = 0; !request->error && i < search.roots.count; i++)
        if (is_touched(&search.roots.items[i], &drafts))
            check_program(request, &search, &search.roots.items[i], drafts, name);

    json_t *changes = json_object();
    VEC_EACH (i, search.files) {
        const Occurrences *file = search.files.items[i];
        json_t *edits = json_array();
        VEC_EACH (j, file->occurrences)
            json_array_append_new(edits,
                                  json_pack("{so sO}", "range", file->occurrences.items[j].range, "newText", new_name));
        json_object_set_new(changes, file->uri, edits);
    }
    return json_pack("{so}", "changes", changes);
}
