// Completion as the protocol has it. The client filters the items by the word that has been typed.
#include "cli/assist/completion.h"

#include "cli/lsp/request.h"

enum { TRIGGERED_BY_CHARACTER = 2 };

// The protocol's CompletionItemKind.
static int item_kind(EntityKind kind) {
    static const int kinds[] = {[ENTITY_VARIABLE] = 6, [ENTITY_CONSTANT] = 21, [ENTITY_PARAMETER] = 6,
                                [ENTITY_FUNCTION] = 3, [ENTITY_STRUCT] = 22,   [ENTITY_ENUM] = 13,
                                [ENTITY_VARIANT] = 20, [ENTITY_FIELD] = 5,     [ENTITY_TYPE] = 25,
                                [ENTITY_MODULE] = 9,   [ENTITY_KEYWORD] = 14};
    return kinds[kind];
}

json_t *lsp_completion(Request *request) {
    Completions all =
        complete(&lsp_checking(request, request->document)->setting, request->source->text, request->cursor);
    // A dot may also end a statement or be half of a range, and nobody wants a menu then.
    if (json_integer_value(lsp_get(request->params, "context.triggerKind")) == TRIGGERED_BY_CHARACTER &&
        !all.is_for_members)
        all.items.count = 0;
    json_t *items = json_array();
    VEC_EACH (i, all.items) {
        Completion item = all.items.items[i];
        json_array_append_new(items,
                              json_pack("{so si ss so* so*}", "label", lsp_string(request, item.name), "kind",
                                        item_kind(item.kind), "sortText", text_format(request->arena, "%06u", i),
                                        "detail", item.form ? lsp_string(request, item.form) : NULL, "documentation",
                                        *item.comment ? lsp_string(request, item.comment) : NULL));
    }
    return json_pack("{sb so}", "isIncomplete", false, "items", items);
}
