// Nested scopes of one name space. Finding a name takes constant time, however deep or full the scopes are.
#pragma once

#include "base/suggest.h"
#include "front/recorder.h"

typedef struct Binding Binding;

// It lasts as long as the arena, also after its scope is left.
struct Binding {
    const char *name;
    Span span;         // Zeroed for a built-in.
    void *value;       // Whatever the front end knows about the name.
    uint32_t depth;    // Of its scope; the outermost is 0.
    Binding *shadowed; // What the name meant before, or NULL.
};

// Start one as `(Scopes){.arena = arena}`, with the outermost scope open.
typedef struct {
    Arena *arena;
    uint32_t depth;
    VEC(Binding *) bindings; // Those of all open scopes, oldest first.
    Table innermost;
} Scopes;

void scopes_enter(Scopes *scopes);
void scopes_leave(Scopes *scopes);

// Adds to the innermost scope, hiding any earlier binding of the name, also one of the same scope.
Binding *scopes_add(Scopes *scopes, const char *name, Span span, void *value);

// Each gives NULL if there is none. The second looks only in the innermost scope.
Binding *scopes_find(const Scopes *scopes, const char *name);
Binding *scopes_find_here(const Scopes *scopes, const char *name);

// Offers every visible name to `suggestion`, the nearest first.
void scopes_suggest(const Scopes *scopes, Suggestion *suggestion);

// Likewise, to a recorder that has reached its probe.
void scopes_offer(const Scopes *scopes, Recorder *recorder);
