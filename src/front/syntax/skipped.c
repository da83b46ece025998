#include "front/syntax/skipped.h"

void skipped_add(Skipped *skipped, const char *name) {
    table_add(skipped->arena, &skipped->names, text_of(name));
}

bool skipped_has(const Skipped *skipped, const char *name) {
    return table_get(&skipped->names, text_of(name)) != NULL;
}

bool skipped_may_declare(Skipped *skipped, Name name) {
    if (skipped_has(skipped, name.text)) return true;
    uint32_t next = skipped->filled_gaps;
    if (next == skipped->gaps.count || name.span.start < skipped->gaps.items[next]) return false;
    skipped->filled_gaps++;
    skipped_add(skipped, name.text);
    return true;
}

bool skipped_may_declare_function(Skipped *skipped, Name name) {
    return skipped->has_nameless_function || skipped_may_declare(skipped, name);
}
