// What a parser could not read, and which may have declared something. A checker asks here before it reports a name
// as unknown.
#pragma once

#include "base/table.h"
#include "front/name.h"

// Start one as `(Skipped){.arena = arena}`.
typedef struct {
    Arena *arena;
    Table names;        // Those in statements that failed, and in the text that was passed over after them.
    VEC(uint32_t) gaps; // Where a declaration lacks its name, as in `let = 1`.
    uint32_t filled_gaps;
    bool has_nameless_function; // Any call may mean it.
} Skipped;

void skipped_add(Skipped *skipped, const char *name);
bool skipped_has(const Skipped *skipped, const char *name);

// The first unknown name after a gap is taken to be the one that belongs there. Any other is still an error.
bool skipped_may_declare(Skipped *skipped, Name name);
bool skipped_may_declare_function(Skipped *skipped, Name name);
