// Tuples and enums lie in place, with no allocation. Two kinds cannot, and are held by a pointer: an enum that holds
// itself, and whatever is so wide that copying it would cost more, or that nesting could double it without end.
//
// The answer depends on the type alone, so the entries of a prompt session agree on it.
#include "core/passes/census.h"
#include "core/passes/steps.h"

enum { MOST_TUPLE_WORDS = 16, MOST_VARIANT_WORDS = 8 };

// The types that would lie within a value of this one.
static Edges parts_of(Census *census, const Type *type) {
    Edges parts = {0};
    if (type->kind == TYPE_OPTIONAL) census_add_edge(census, &parts, type->element);
    if (type_is_aggregate(type) || type_has_variants(type)) census_add_field_edges(census, &parts, type);
    return parts;
}

static void box_cycles(Census *census) {
    Edges *edges = ARENA_ARRAY(census->arena, Edges, census->all.count);
    VEC_EACH (i, census->all) edges[i] = parts_of(census, census->all.items[i]);
    const bool *holds_itself = graph_components(census->arena, edges, census->all.count).is_on_cycle;
    VEC_EACH (i, census->all) {
        Type *type = census->all.items[i];
        type->is_boxed |= type->kind == TYPE_ENUM && holds_itself[i];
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
    Census census = census_take(program);
    box_cycles(&census);
    VEC_EACH (i, census.all) measure(census.all.items[i]);
}
