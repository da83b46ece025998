#include "front/scope.h"

void scopes_enter(Scopes *scopes) {
    scopes->depth++;
}

void scopes_leave(Scopes *scopes) {
    while (scopes->bindings.count && VEC_LAST(scopes->bindings)->depth == scopes->depth) {
        const Binding *binding = scopes->bindings.items[--scopes->bindings.count];
        table_entry(scopes->arena, &scopes->innermost, text_of(binding->name))->value = binding->shadowed;
    }
    scopes->depth--;
}

Binding *scopes_add(Scopes *scopes, const char *name, Span span, void *value) {
    TableEntry *entry = table_entry(scopes->arena, &scopes->innermost, text_of(name));
    Binding *binding = ARENA_NEW(scopes->arena, Binding);
    *binding = (Binding){entry->key.bytes, span, value, scopes->depth, entry->value};
    entry->value = binding;
    VEC_PUSH(scopes->arena, &scopes->bindings, binding);
    return binding;
}

Binding *scopes_find(const Scopes *scopes, const char *name) {
    return table_get(&scopes->innermost, text_of(name));
}

Binding *scopes_find_here(const Scopes *scopes, const char *name) {
    Binding *binding = scopes_find(scopes, name);
    return binding && binding->depth == scopes->depth ? binding : NULL;
}

void scopes_suggest(const Scopes *scopes, Suggestion *suggestion) {
    for (uint32_t i = scopes->bindings.count; i > 0; i--)
        if (!suggest_consider(suggestion, text_of(scopes->bindings.items[i - 1]->name))) return;
}

void scopes_offer(const Scopes *scopes, Recorder *recorder) {
    for (uint32_t i = scopes->bindings.count; i-- > 0;)
        recorder_offer(recorder, (Name){scopes->bindings.items[i]->name, scopes->bindings.items[i]->span});
}
