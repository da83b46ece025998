// The outline of a document: what its top level declares, with the fields and variants of that.
#include "cli/lsp/request.h"

#include <stdlib.h>

typedef struct {
    Request *request;
    const Source *source;
    Tokens tokens;
    uint32_t next;     // The token of the latest symbol's name.
    json_t **children; // Those of each entity, by its number.
} Outliner;

// The protocol's SymbolKind.
static int symbol_kind(EntityKind kind) {
    static const int kinds[] = {[ENTITY_VARIABLE] = 13, [ENTITY_CONSTANT] = 14, [ENTITY_PARAMETER] = 13,
                                [ENTITY_FUNCTION] = 12, [ENTITY_STRUCT] = 23,   [ENTITY_ENUM] = 10,
                                [ENTITY_VARIANT] = 22,  [ENTITY_FIELD] = 8,     [ENTITY_TYPE] = 26,
                                [ENTITY_MODULE] = 2,    [ENTITY_KEYWORD] = 20};
    return kinds[kind];
}

// A declaration takes in the words before its name, and runs on to the next line that starts outside its brackets.
static Span extent_of(Outliner *o, const Entity *entity) {
    const Token *tokens = o->tokens.items;
    uint32_t base = o->source->base;
    while (o->next + 1 < o->tokens.count && base + tokens[o->next].span.start < entity->name.span.start) o->next++;
    uint32_t first = o->next, last = o->next;
    while (first && !tokens[first].starts_line && token_is_word(&tokens[first - 1])) first--;
    for (uint32_t depth = 0; last + 2 < o->tokens.count; last++) {
        const Token *token = &tokens[last + 1];
        bool is_next =
            (token->starts_line && token->kind != TOKEN_LEFT_BRACE) || (entity->owner && token->kind == TOKEN_COMMA);
        bool follows_body = tokens[last].kind == TOKEN_RIGHT_BRACE && token_is_word(token);
        if (!depth && (is_next || follows_body || token_closes_bracket(token->kind))) break;
        depth += token_opens_bracket(token->kind);
        depth -= token_closes_bracket(token->kind);
    }
    Span extent = {base + tokens[first].span.start, base + tokens[last].span.end};
    return extent.start <= entity->name.span.start && entity->name.span.end <= extent.end ? extent : entity->name.span;
}

static void add_symbol(Outliner *o, const Entity *entity, json_t *top) {
    Request *request = o->request;
    json_t *range = lsp_range(request->server, o->source, extent_of(o, entity));
    json_t *symbol =
        json_pack("{so si}", "name", lsp_string(request, entity->name.text), "kind", symbol_kind(entity->kind));
    json_t *siblings = entity->owner ? o->children[entity->owner->number] : NULL;
    json_array_append_new(siblings ? siblings : top, symbol);
    if (!request->server->has_symbol_trees) {
        json_object_set_new(symbol, "location",
                            json_pack("{sO so}", "uri", lsp_get(request->params, "textDocument.uri"), "range", range));
        if (entity->owner) json_object_set_new(symbol, "containerName", lsp_string(request, entity->owner->name.text));
        return;
    }
    json_object_set_new(symbol, "range", range);
    json_object_set_new(symbol, "selectionRange", lsp_range(request->server, o->source, entity->name.span));
    json_object_set_new(symbol, "children", o->children[entity->number] = json_array());
    if (entity->forms.count) json_object_set_new(symbol, "detail", lsp_string(request, entity->forms.items[0]));
}

static int compare_places(const void *one, const void *other) {
    uint32_t a = (*(const Entity *const *)one)->name.span.start, b = (*(const Entity *const *)other)->name.span.start;
    return (a > b) - (a < b);
}

json_t *lsp_symbols(Request *request) {
    Analysis analysis;
    lsp_analyse(request, request->document, &analysis);
    Entity **entities = analysis.recorder.entities.items;
    uint32_t count = analysis.recorder.entities.count;
    Outliner o = {request, analysis.source,
                  tokens_of(request->arena, request->document->language, request->source->text),
                  .children = ARENA_ARRAY(request->arena, json_t *, count)};
    if (count) qsort((void *)entities, count, sizeof(Entity *), compare_places);
    json_t *symbols = json_array();
    for (uint32_t i = 0; i < count; i++) {
        const Entity *entity = entities[i];
        bool is_here = sources_position(analysis.recorder.sources, entity->name.span).source == analysis.source;
        if (is_here && *entity->name.text && entity->kind != ENTITY_MODULE && (entity->is_outermost || entity->owner))
            add_symbol(&o, entity, symbols);
    }
    analysis_free(&analysis);
    return symbols;
}
