// A struct that nothing changes, and whose identity nothing asks for, cannot be told from a copy of it, so a small one
// need not be a reference: it lies in place in registers, lists and other structs, and is never allocated.
#include "core/passes/steps.h"

enum { MOST_WORDS = 6, TOO_LARGE = MOST_WORDS + 1 };

typedef struct {
    Type *type;
    bool is_changed, is_decided;
    uint32_t words;
} Candidate;

typedef struct {
    Arena *arena;
    Table by_type;
    VEC(Candidate *) all;
} Candidates;

static Candidate *candidate_for(Candidates *candidates, const Type *type) {
    uintptr_t key = (uintptr_t)type;
    TableEntry *entry = table_entry(candidates->arena, &candidates->by_type, KEY_OF(key));
    if (!entry->value) {
        Candidate *candidate = entry->value = ARENA_NEW(candidates->arena, Candidate);
        candidate->type = (Type *)type; // No type with fields is one of the constants of type.h.
        VEC_PUSH(candidates->arena, &candidates->all, candidate);
    }
    return entry->value;
}

static void note_use(void *context, Node *node) {
    if (node->kind == NODE_STRUCT && node->type->kind == TYPE_STRUCT)
        candidate_for(context, node->type)->is_changed |= !node->count;
    bool needs_reference = node->kind == NODE_SET_FIELD || node_is_op(node, OP_IDENTICAL);
    if (needs_reference && node->operands[0]->type->kind == TYPE_STRUCT)
        candidate_for(context, node->operands[0]->type)->is_changed = true;
}

static uint32_t words_in_place(Candidates *candidates, const Type *type);

// Sets `is_in_place` if the type is such a struct, and gives the words that a value of it then takes.
static uint32_t decide(Candidates *candidates, Candidate *candidate) {
    if (candidate->is_decided) return candidate->words;
    candidate->is_decided = true;
    candidate->words = TOO_LARGE; // Which is what its own fields find, if they lead back to it.
    Type *type = candidate->type;
    if (candidate->is_changed) return candidate->words = 1;
    uint32_t words = 0;
    VEC_EACH (i, type->fields) {
        uint32_t part = words_in_place(candidates, type->fields.items[i].type);
        if (type->kind != TYPE_ENUM)
            words += part;
        else if (part >= words)
            words = part + 1; // With the tag.
    }
    if (type->kind == TYPE_STRUCT) type->is_in_place |= !type->is_shown_in_itself && words > 0 && words <= MOST_WORDS;
    if (type->kind == TYPE_STRUCT && !type->is_in_place) words = 1;
    if (words <= MOST_WORDS) candidate->words = words;
    return candidate->words;
}

static uint32_t words_in_place(Candidates *candidates, const Type *type) {
    if (type == &type_string) return 2;
    if (type->kind == TYPE_OPTIONAL) return words_in_place(candidates, type->element) + (type->element != &type_string);
    bool has_fields = type->kind == TYPE_STRUCT || type->kind == TYPE_TUPLE || type->kind == TYPE_ENUM;
    return has_fields ? decide(candidates, candidate_for(candidates, type)) : 1;
}

void pass_place_structs(Program *program) {
    Candidates candidates = {.arena = program->arena};
    walk_program(program, note_use, &candidates);
    VEC_EACH (i, program->host_types) {
        const Type *type = program->host_types.items[i];
        if (program->host_sets_fields && type->kind == TYPE_STRUCT) candidate_for(&candidates, type)->is_changed = true;
    }
    VEC_EACH (i, candidates.all) decide(&candidates, candidates.all.items[i]);
}
