#include "core/dynamic/facts.h"

// Recursion can nest arrays without end, and facts must not follow it.
enum { MAX_ARRAY_DEPTH = 3 };

const Fact fact_never = {.kind = FACT_NEVER, .type = &type_never};
const Fact fact_void = {.kind = FACT_TYPE, .type = &type_void};
const Fact fact_any = {.kind = FACT_TYPE, .type = &type_any};
const Fact fact_bool = {.kind = FACT_TYPE, .type = &type_bool};
const Fact fact_int32 = {.kind = FACT_TYPE, .type = &type_int32};
const Fact fact_float = {.kind = FACT_TYPE, .type = &type_float};
const Fact fact_string = {.kind = FACT_TYPE, .type = &type_string};
const Fact fact_unit = {.kind = FACT_TYPE, .type = &type_unit};
const Fact fact_record = {.kind = FACT_TYPE, .type = &type_record};
const Fact fact_closure = {.kind = FACT_TYPE, .type = &type_closure};
const Fact fact_any_array = {.kind = FACT_ARRAY, .type = &type_array, .element = &fact_any};

static const Fact *intern(Facts *facts, Fact fact) {
    TableEntry *entry = table_entry(facts->arena, &facts->interned, KEY_OF(fact));
    if (!entry->value) entry->value = arena_copy(facts->arena, &fact, sizeof fact);
    return entry->value;
}

const Fact *fact_of_type(Facts *facts, const Type *type) {
    switch (type->kind) {
    case TYPE_NEVER: return &fact_never;
    case TYPE_VOID: return &fact_void;
    case TYPE_ANY: return &fact_any;
    case TYPE_BOOL: return &fact_bool;
    case TYPE_INT32: return &fact_int32;
    case TYPE_FLOAT: return &fact_float;
    case TYPE_STRING: return &fact_string;
    case TYPE_UNIT: return &fact_unit;
    case TYPE_RECORD: return &fact_record;
    case TYPE_CLOSURE: return &fact_closure;
    case TYPE_ARRAY: return &fact_any_array;
    case TYPE_OPTIONAL: return fact_wrapper(facts, FACT_OPTIONAL, fact_of_type(facts, type->element), false);
    default: return intern(facts, (Fact){.kind = FACT_TYPE, .type = type});
    }
}

const Fact *fact_counter(Facts *facts, uint32_t steps) {
    return intern(facts, (Fact){.kind = FACT_COUNTER, .type = &type_int, .count = steps});
}

static const Fact *without_box(const Fact *fact) {
    return fact->kind == FACT_BOXED ? fact->element : fact;
}

static bool is_deeper(const Fact *fact, uint32_t depth) {
    if (fact->kind != FACT_ARRAY) return false;
    if (!depth) return true;
    for (uint32_t i = 0; i < fact->count; i++)
        if (is_deeper(fact->fields[i], depth - 1)) return true;
    return is_deeper(fact->element, depth - 1);
}

static const Fact *as_item(Facts *facts, const Fact *fact) {
    fact = without_box(fact_built(facts, fact));
    if (fact->kind == FACT_COUNTER) return &fact_float;
    return is_deeper(fact, MAX_ARRAY_DEPTH - 1) ? &fact_any : fact;
}

const Fact *fact_array(Facts *facts, const Fact *element) {
    element = as_item(facts, element);
    if (element == &fact_any) return &fact_any_array;
    return intern(facts, (Fact){.kind = FACT_ARRAY, .type = &type_array, .element = element});
}

static const Fact *array_with_fields(Facts *facts, const Fact *const *items, uint32_t count, bool is_certain) {
    Fact array = {
        .kind = FACT_ARRAY, .type = &type_array, .element = &fact_never, .count = count, .is_certain = is_certain};
    for (uint32_t i = 0; i < count; i++) {
        const Fact *item = as_item(facts, items[i]);
        array.element = fact_join(facts, array.element, item);
        if (i < FACT_MAX_FIELDS) array.fields[i] = item;
    }
    return count && count <= FACT_MAX_FIELDS ? intern(facts, array) : fact_array(facts, array.element);
}

const Fact *fact_array_of(Facts *facts, const Fact *const *items, uint32_t count) {
    return array_with_fields(facts, items, count, true);
}

const Fact *fact_tuple(Facts *facts, const Fact *const *fields, uint32_t count) {
    Fact tuple = {.kind = FACT_TUPLE, .count = count};
    const Type *types[TUPLE_MAX_FIELDS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        tuple.fields[i] = fact_built(facts, fields[i]);
        types[i] = tuple.fields[i]->type;
    }
    tuple.type = type_tuple(facts->types, types, count);
    return intern(facts, tuple);
}

const Fact *fact_function(Facts *facts, Family *family) {
    return intern(facts, (Fact){.kind = FACT_FUNCTION, .type = &type_closure, .family = family});
}

const Fact *fact_builtin(Facts *facts, Builtin builtin) {
    return intern(facts, (Fact){.kind = FACT_BUILTIN, .type = &type_closure, .builtin = builtin});
}

const Fact *fact_cell(Facts *facts, Cell *cell, const Type *type) {
    return intern(facts, (Fact){.kind = FACT_CELL, .type = type, .cell = cell});
}

const Fact *fact_wrapper(Facts *facts, FactKind kind, const Fact *element, bool is_certain) {
    if (!fact_is_in_pieces(element)) element = fact_built(facts, element); // Optionals do not nest.
    const Type *type = type_optional(facts->types, fact_storage(element));
    return intern(facts, (Fact){.kind = kind, .type = type, .element = element, .is_certain = is_certain});
}

bool fact_is_in_pieces(const Fact *fact) {
    return fact->kind == FACT_TUPLE || fact->kind == FACT_EITHER;
}

static const Fact *tuple_part(const Fact *fact) {
    if (fact->kind == FACT_EITHER) return fact->element;
    return fact->kind == FACT_TUPLE ? fact : &fact_never;
}

static const Fact *other_part(const Fact *fact) {
    if (fact->kind == FACT_EITHER) return fact->fields[0];
    return fact->kind == FACT_TUPLE ? &fact_never : fact;
}

const Fact *fact_either(Facts *facts, const Fact *value, const Fact *fallback) {
    const Fact *tuple = fact_join(facts, tuple_part(value), tuple_part(fallback));
    const Fact *other = as_item(facts, fact_join(facts, other_part(value), other_part(fallback)));
    if (tuple == &fact_never || other == &fact_never) return fact_join(facts, value, fallback);
    bool is_slight =
        other == &fact_float || other == &fact_bool || other == &fact_string || other->element == &fact_never;
    if (tuple->kind != FACT_TUPLE || !is_slight) return fact_join(facts, fact_built(facts, tuple), other);
    const Type *pair[] = {type_optional(facts->types, tuple->type), &type_any};
    return intern(
        facts,
        (Fact){.kind = FACT_EITHER, .type = type_tuple(facts->types, pair, 2), .element = tuple, .fields = {other}});
}

// Both have as many fields.
static const Fact *join_fields(Facts *facts, const Fact *one, const Fact *other) {
    const Fact *fields[FACT_MAX_FIELDS] = {0};
    for (uint32_t i = 0; i < one->count; i++) fields[i] = fact_join(facts, one->fields[i], other->fields[i]);
    if (one->kind == FACT_TUPLE) return fact_tuple(facts, fields, one->count);
    return array_with_fields(facts, fields, one->count, one->is_certain && other->is_certain);
}

static const Fact *join_arrays(Facts *facts, const Fact *one, const Fact *other) {
    if (one->count && one->count == other->count) return join_fields(facts, one, other);
    if (one->count && other->element == &fact_never) return array_with_fields(facts, one->fields, one->count, false);
    if (other->count && one->element == &fact_never) return join_arrays(facts, other, one);
    return fact_array(facts, fact_join(facts, one->element, other->element));
}

const Fact *fact_join(Facts *facts, const Fact *one, const Fact *other) {
    if (one == other || other == &fact_never) return one;
    if (one == &fact_never) return other;
    if (one->kind == FACT_EITHER || other->kind == FACT_EITHER) return fact_either(facts, one, other);
    if (one->kind == other->kind) {
        if (one->kind == FACT_TUPLE && one->count == other->count) return join_fields(facts, one, other);
        if (one->kind == FACT_COUNTER) return one->count > other->count ? one : other;
        if (one->kind == FACT_BOXED) return fact_loaded(facts, fact_join(facts, one->element, other->element));
        if (one->kind == FACT_OPTIONAL || one->kind == FACT_OUTCOME)
            return fact_wrapper(facts, one->kind, fact_join(facts, one->element, other->element),
                                one->is_certain && other->is_certain);
    }
    const Type *tag = fact_tag(one);
    if (tag != fact_tag(other)) return &fact_any;
    if (tag != &type_array) return fact_of_type(facts, tag);
    return join_arrays(facts, without_box(fact_built(facts, one)), without_box(fact_built(facts, other)));
}

const Fact *fact_built(Facts *facts, const Fact *fact) {
    if (fact->kind == FACT_COUNTER && fact->count) return &fact_float;
    if (fact->kind == FACT_EITHER) return fact_join(facts, fact_built(facts, fact->element), fact->fields[0]);
    if (fact->kind == FACT_TUPLE) return fact_array_of(facts, fact->fields, fact->count);
    return fact->kind == FACT_OUTCOME ? fact_array(facts, fact_items(facts, fact)) : fact;
}

const Fact *fact_loaded(Facts *facts, const Fact *fact) {
    if (fact->kind == FACT_COUNTER) return &fact_float;
    if (fact != &fact_string && fact->kind != FACT_ARRAY) return fact;
    return intern(facts, (Fact){.kind = FACT_BOXED, .type = &type_any, .element = fact});
}

const Fact *fact_items(Facts *facts, const Fact *array) {
    if (array->kind == FACT_OUTCOME) return fact_join(facts, &fact_bool, fact_built(facts, array->element));
    return without_box(fact_built(facts, array))->element;
}

const Fact *fact_item_at(Facts *facts, const Fact *array, uint32_t position) {
    array = without_box(fact_built(facts, array));
    return position < array->count ? array->fields[position] : array->element;
}

const Type *fact_tag(const Fact *fact) {
    if (fact->kind == FACT_COUNTER) return &type_float;
    if (fact->kind == FACT_EITHER) return fact->fields[0]->kind == FACT_ARRAY ? &type_array : &type_any;
    return fact->kind == FACT_TUPLE || fact->kind == FACT_OUTCOME ? &type_array : without_box(fact)->type;
}

const Type *fact_storage(const Fact *fact) {
    return fact == &fact_never ? &type_unit : fact->type;
}
