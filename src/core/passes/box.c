// Tuples and enums lie in place, with no allocation. Two kinds cannot, and are held by a pointer: an enum that holds
// itself, and whatever is so wide that copying it would cost more, or that nesting could double it without end.
//
// The answer depends on the type alone, so the entries of a prompt session agree on it.
#include "core/graph.h"
#include "core/passes/steps.h"

enum { MOST_TUPLE_WORDS = 16, MOST_VARIANT_WORDS = 8 };

typedef struct {
    Arena *arena;
    Table numbers;
    VEC(Type *) all; // Those that are made of others, none of which is constant data.
} Census;

static bool is_compound(const Type *type) {
    return type && type->kind >= TYPE_LIST;
}

static uint32_t number_of(Census *census, const Type *type) {
    uintptr_t key = (uintptr_t)type;
    TableEntry *entry = table_entry(census->arena, &census->numbers, KEY_OF(key));
    if (!entry->value) {
        entry->value = arena_copy(census->arena, &census->all.count, sizeof census->all.count);
        VEC_PUSH(census->arena, &census->all, (Type *)type);
    }
    return *(uint32_t *)entry->value;
}

static void note_type(Census *census, const Type *type) {
    if (is_compound(type)) number_of(census, type);
}

static void note_node(void *census, Node *node) {
    note_type(census, node->type);
    if (node->kind == NODE_LET) note_type(census, node->variable->type);
}

static Census take_census(Program *program) {
    Census census = {.arena = program->arena};
    walk_program(program, note_node, &census);
    VEC_EACH (i, program->globals) note_type(&census, program->globals.items[i]->type);
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        note_type(&census, function->result);
        VEC_EACH (j, function->parameters) note_type(&census, function->parameters.items[j]->type);
    }
    VEC_EACH (i, census.all) {
        const Type *type = census.all.items[i];
        note_type(&census, type->element);
        note_type(&census, type->key);
        VEC_EACH (j, type->fields) note_type(&census, type->fields.items[j].type);
    }
    return census;
}

// The types that would lie within a value of this one.
static Edges parts_of(Census *census, const Type *type) {
    Edges parts = {0};
    if (type->kind == TYPE_OPTIONAL && is_compound(type->element))
        VEC_PUSH(census->arena, &parts, number_of(census, type->element));
    if (!type_is_aggregate(type) && !type_has_variants(type)) return parts;
    VEC_EACH (i, type->fields) {
        const Type *part = type->fields.items[i].type;
        if (is_compound(part)) VEC_PUSH(census->arena, &parts, number_of(census, part));
    }
    return parts;
}

static void box_cycles(Census *census) {
    Edges *edges = ARENA_ARRAY(census->arena, Edges, census->all.count);
    VEC_EACH (i, census->all) edges[i] = parts_of(census, census->all.items[i]);
    const uint32_t *component = graph_components(census->arena, edges, census->all.count).component;
    VEC_EACH (i, census->all) {
        Type *type = census->all.items[i];
        VEC_EACH (j, edges[i])
            type->is_boxed |= type->kind == TYPE_ENUM && component[edges[i].items[j]] == component[i];
    }
}

static uint32_t measure(const Type *type);

static uint32_t words_of_fields(const Type *type) {
    uint32_t words = 0;
    VEC_EACH (i, type->fields) words += measure(type->fields.items[i].type);
    return words;
}

static uint32_t words_of_variants(Type *type) {
    uint32_t widest = 0;
    VEC_EACH (i, type->fields) {
        uint32_t words = words_of_fields(type_variant(type, i));
        if (words > widest) widest = words;
        type->has_pointer_variant |= type_has_pointers(type_variant(type, i));
    }
    return widest;
}

// Decides on the type and all that lies within it, and gives its words.
static uint32_t measure(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) return measure(type->element) + 1;
    if (!type_is_aggregate(type) && !type_has_variants(type))
        return type == &type_string || type == &type_array ? 2 : 1;
    if (type->words) return type->words;
    Type *decided = (Type *)type;
    uint32_t words = 0;
    if (type_is_aggregate(type)) {
        words = words_of_fields(type);
        decided->is_boxed = !type->name && words > MOST_TUPLE_WORDS;
    } else if (!type->is_boxed) {
        words = words_of_variants(decided);
        decided->is_boxed = type->kind == TYPE_ENUM && words > MOST_VARIANT_WORDS;
        words++;
    }
    decided->words = type->is_boxed || !words ? 1 : words;
    return type->words;
}

void pass_box_values(Program *program) {
    Census census = take_census(program);
    box_cycles(&census);
    VEC_EACH (i, census.all) measure(census.all.items[i]);
}
