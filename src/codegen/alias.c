#include "codegen/alias.h"

#include "codegen/ir.h"

enum { NO_PARENT = -1 };

static const struct {
    const char *name;
    int parent;
} CLASSES[] = {
    [ALIAS_RUNTIME] = {"runtime", NO_PARENT},
    [ALIAS_STRING] = {"string", ALIAS_RUNTIME},
    [ALIAS_MAP] = {"map", ALIAS_RUNTIME},
    [ALIAS_STRING_KIND] = {"string kind", NO_PARENT},
    [ALIAS_DYNAMIC] = {"dynamic", NO_PARENT},
    [ALIAS_CELL] = {"cell", ALIAS_DYNAMIC},
    [ALIAS_RECORD] = {"record", ALIAS_DYNAMIC},
    [ALIAS_ARRAY] = {"array", ALIAS_DYNAMIC},
    [ALIAS_ARRAY_ROOM] = {"array room", ALIAS_ARRAY},
    [ALIAS_ARRAY_ITEM] = {"array item", ALIAS_ARRAY},
    [ALIAS_ARRAY_HINT] = {"array hint", ALIAS_ARRAY},
    [ALIAS_CLOSURE] = {"closure", NO_PARENT},
    [ALIAS_SPILL] = {"spill", NO_PARENT},
    [ALIAS_SETTING] = {"setting", NO_PARENT},
    [ALIAS_SITE] = {"site", NO_PARENT},
    [ALIAS_VARIABLE] = {"variable", NO_PARENT},
};

static const char *const LIST_PARTS[] = {"", " pointer", " count", " room", " item"};

// Where the tag for one part of something is kept.
static Alias *cached(Codegen *g, const void *subject, uintptr_t part) {
    uintptr_t key[] = {(uintptr_t)subject, part};
    TableEntry *entry = table_entry(g->arena, &g->aliases, KEY_OF(key));
    if (!entry->value) entry->value = ARENA_NEW(g->arena, Alias);
    return (Alias *)entry->value;
}

// LLVM knows a class by its name and parent, so two of one name are merged, which is safe.
static Alias new_tag(Codegen *g, const char *name, Alias parent) {
    LLVMMetadataRef zero = LLVMValueAsMetadata(ir_i64(g, 0));
    LLVMMetadataRef root = ir_metadata_string(g, "qzllvm");
    LLVMMetadataRef above =
        parent ? LLVMValueAsMetadata(LLVMGetOperand(parent, 0)) : LLVMMDNodeInContext2(g->context, &root, 1);
    LLVMMetadataRef node =
        LLVMMDNodeInContext2(g->context, (LLVMMetadataRef[]){ir_metadata_string(g, name), above, zero}, 3);
    return LLVMMetadataAsValue(g->context, LLVMMDNodeInContext2(g->context, (LLVMMetadataRef[]){node, node, zero}, 3));
}

Alias alias_of(Codegen *g, AliasClass kind) {
    if (!g->options.level) return NULL;
    Alias *tag = cached(g, CLASSES, kind);
    int parent = CLASSES[kind].parent;
    if (!*tag) *tag = new_tag(g, CLASSES[kind].name, parent == NO_PARENT ? NULL : alias_of(g, (AliasClass)parent));
    return *tag;
}

Alias alias_of_global(Codegen *g, const Variable *global) {
    if (!g->options.level) return NULL;
    return new_tag(g, global->name ? global->name : "temporary", alias_of(g, ALIAS_VARIABLE));
}

Alias alias_of_field(Codegen *g, const Type *type, uint32_t index) {
    if (!g->options.level) return NULL;
    Alias *tag = cached(g, type, index);
    if (!*tag) *tag = new_tag(g, text_format(g->arena, "%s.%u", type->name ? type->name : "", index), NULL);
    return *tag;
}

Alias alias_of_list(Codegen *g, const Type *type, ListPart part) {
    if (!g->options.level) return NULL;
    Alias *tag = cached(g, type, part);
    if (!*tag) {
        const char *name = text_format(g->arena, "%s%s", type_name(g->arena, type), LIST_PARTS[part]);
        *tag = new_tag(g, name, part == LIST_WHOLE ? NULL : alias_of_list(g, type, LIST_WHOLE));
    }
    return *tag;
}

#define UNWATCHED "unwatched store"

static bool has_classes_under(Codegen *g, Alias alias) {
    for (size_t i = 0; i < COUNT_OF(CLASSES); i++)
        if (CLASSES[i].parent != NO_PARENT && alias == alias_of(g, (AliasClass)CLASSES[i].parent)) return true;
    return alias == alias_of(g, ALIAS_VARIABLE);
}

// It would claim not to overlap the other classes under its own, so there must be none.
Alias alias_unwatched(Codegen *g, Alias alias) {
    Alias *tag = cached(g, alias, UINTPTR_MAX);
    if (*tag) return *tag;
    bool has_siblings = g->options.level && (!alias || has_classes_under(g, alias));
    return *tag = has_siblings ? alias : new_tag(g, UNWATCHED, alias);
}

bool alias_is_unwatched(Codegen *g, Value instruction) {
    Alias tag = ir_alias_of(g, instruction);
    if (!tag) return false;
    if (tag == alias_of(g, ALIAS_VARIABLE)) return true; // It is on the stack, or a root.
    unsigned size = 0;
    const char *name = LLVMGetMDString(LLVMGetOperand(LLVMGetOperand(tag, 0), 0), &size);
    return text_equal((Text){name, size}, text_of(UNWATCHED));
}
