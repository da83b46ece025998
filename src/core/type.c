#include "core/type.h"

#include <string.h>

const Type type_poison = {.kind = TYPE_POISON, .name = "?"};
const Type type_never = {.kind = TYPE_NEVER, .name = "never"};
const Type type_void = {.kind = TYPE_VOID, .name = "void"};
const Type type_bool = {.kind = TYPE_BOOL, .name = "bool"};
const Type type_int = {.kind = TYPE_INT, .name = "int"};
const Type type_float = {.kind = TYPE_FLOAT, .name = "float"};
const Type type_string = {.kind = TYPE_STRING, .name = "string"};
const Type type_bytes = {.kind = TYPE_BYTES, .name = "bytes", .element = &type_int};
const Type type_pointer = {.kind = TYPE_POINTER, .name = "c_ptr"};
const Type type_any = {.kind = TYPE_ANY, .name = "any"};
const Type type_unit = {.kind = TYPE_UNIT, .name = "unit"};
const Type type_int32 = {.kind = TYPE_INT32, .name = "int32"};
const Type type_array = {.kind = TYPE_ARRAY, .name = "array"};
const Type type_record = {.kind = TYPE_RECORD, .name = "record"};
const Type type_closure = {.kind = TYPE_CLOSURE, .name = "closure"};

enum { LONGEST_NAME = 200, FIXED_KEY_WORDS = 3, SHORT_KEY_WORDS = 16 };

static const Type *intern(Types *types, Type wanted, const Type *const *fields, uint32_t count) {
    uintptr_t short_key[SHORT_KEY_WORDS];
    size_t words = FIXED_KEY_WORDS + (size_t)count;
    uintptr_t *key = words <= SHORT_KEY_WORDS ? short_key : ARENA_ARRAY(types->arena, uintptr_t, words);
    key[0] = wanted.kind;
    key[1] = (uintptr_t)wanted.element;
    key[2] = (uintptr_t)wanted.key;
    for (uint32_t i = 0; i < count; i++) key[FIXED_KEY_WORDS + i] = (uintptr_t)fields[i];
    for (size_t i = 1; i < words; i++)
        if (key[i] == (uintptr_t)&type_poison) return &type_poison;

    TableEntry *entry = table_entry(types->arena, &types->interned, (Text){(const char *)key, words * sizeof *key});
    if (!entry->value) {
        for (uint32_t i = 0; i < count; i++) VEC_PUSH(types->arena, &wanted.fields, (Field){.type = fields[i]});
        entry->value = arena_copy(types->arena, &wanted, sizeof wanted);
    }
    return entry->value;
}

const Type *type_list(Types *types, const Type *element) {
    return intern(types, (Type){.kind = TYPE_LIST, .element = element}, NULL, 0);
}

void type_change_items(Types *types, const Type *before, const Type *after) {
    Type *list = (Type *)type_list(types, before);
    list->element = after;
    uintptr_t key[FIXED_KEY_WORDS] = {TYPE_LIST, (uintptr_t)after};
    table_entry(types->arena, &types->interned, KEY_OF(key))->value = list;
}

const Type *type_map(Types *types, const Type *key, const Type *value) {
    return intern(types, (Type){.kind = TYPE_MAP, .element = value, .key = key}, NULL, 0);
}

const Type *type_optional(Types *types, const Type *element) {
    if (element->kind == TYPE_OPTIONAL) return element;
    return intern(types, (Type){.kind = TYPE_OPTIONAL, .element = element}, NULL, 0);
}

const Type *type_tuple(Types *types, const Type *const *fields, uint32_t count) {
    Type tuple = {.kind = TYPE_TUPLE, .is_ordered_tuple = count > 0};
    for (uint32_t i = 0; i < count; i++) tuple.is_ordered_tuple &= type_is_ordered(fields[i]);
    return intern(types, tuple, fields, count);
}

const Type *type_function(Types *types, const Type *const *parameters, uint32_t count, const Type *result) {
    return intern(types, (Type){.kind = TYPE_FUNCTION, .element = result}, parameters, count);
}

const Type *type_fallible(Types *types, const Type *element) {
    const Type *type = intern(types, (Type){.kind = TYPE_FALLIBLE, .element = element}, NULL, 0);
    if (type == &type_poison || type->fields.count) return type;
    Type *success = type_add_variant(types, (Type *)type, "success");
    if (element != &type_void) VEC_PUSH(types->arena, &success->fields, ((Field){"value", element}));
    Type *failure = type_add_variant(types, (Type *)type, "failure");
    VEC_PUSH(types->arena, &failure->fields, ((Field){"message", &type_string}));
    return type;
}

static Type *new_named(Types *types, TypeKind kind, const char *name) {
    return arena_copy(types->arena, &(Type){.kind = kind, .name = name}, sizeof(Type));
}

Type *type_struct(Types *types, const char *name) {
    return new_named(types, TYPE_STRUCT, name);
}

Type *type_enum(Types *types, const char *name) {
    return new_named(types, TYPE_ENUM, name);
}

Type *type_add_variant(Types *types, Type *owner, const char *name) {
    Type *variant = new_named(types, TYPE_TUPLE, name);
    VEC_PUSH(types->arena, &owner->fields, ((Field){name, variant}));
    return variant;
}

bool type_is_compound(const Type *type) {
    return type && type->kind >= TYPE_LIST;
}

bool type_has_variants(const Type *type) {
    return type->kind == TYPE_ENUM || type->kind == TYPE_FALLIBLE;
}

const Type *type_variant(const Type *type, uint32_t index) {
    return type->fields.items[index].type;
}

bool type_is_plain_enum(const Type *type) {
    if (type->kind != TYPE_ENUM) return false;
    VEC_EACH (i, type->fields)
        if (type_variant(type, i)->fields.count) return false;
    return true;
}

bool type_is_hashed_key(const Type *type) {
    return type->kind == TYPE_TUPLE || (type->kind == TYPE_ENUM && !type_is_plain_enum(type));
}

bool type_is_ordered(const Type *type) {
    return type == &type_int || type == &type_int32 || type == &type_float || type == &type_string ||
           type->is_ordered_tuple;
}

typedef struct {
    Arena *arena;
    Table seen;
    VEC(const Type *) queue;
} Search;

static void enqueue(Search *search, const Type *type) {
    if (type && table_add(search->arena, &search->seen, KEY_OF_ADDRESS(type)))
        VEC_PUSH(search->arena, &search->queue, type);
}

const Type *type_find(Arena *arena, const Type *type, bool matches(const Type *type)) {
    Search search = {.arena = arena};
    enqueue(&search, type);
    VEC_EACH (i, search.queue) {
        const Type *next = search.queue.items[i];
        if (matches(next)) return next;
        if (next->kind == TYPE_FUNCTION) continue;
        enqueue(&search, next->key);
        enqueue(&search, next->element);
        VEC_EACH (j, next->fields) enqueue(&search, next->fields.items[j].type);
    }
    return NULL;
}

bool type_fits(const Type *actual, const Type *expected) {
    return actual == expected || actual == &type_never || actual == &type_poison || expected == &type_poison;
}

bool type_is_aggregate(const Type *type) {
    return (type->kind == TYPE_TUPLE && !type->is_boxed) || type->is_in_place;
}

bool type_is_reference(const Type *type) {
    TypeKind kind = type->kind;
    return kind == TYPE_POINTER || kind == TYPE_RECORD || kind == TYPE_CLOSURE || kind == TYPE_LIST ||
           kind == TYPE_MAP || (kind == TYPE_STRUCT && !type->is_in_place) || kind == TYPE_FUNCTION ||
           kind == TYPE_BYTES || type->is_boxed;
}

bool type_fields_have_pointers(const Type *type) {
    VEC_EACH (i, type->fields)
        if (type_has_pointers(type->fields.items[i].type)) return true;
    return false;
}

bool type_has_pointers(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) return type_has_pointers(type->element);
    if (type_is_aggregate(type) && type_fields_have_pointers(type)) return true;
    return type_is_reference(type) || type->has_pointer_variant || type == &type_string || type == &type_array ||
           type == &type_any;
}

static void add_name(Buffer *out, const Type *type);

static void add_between(Buffer *out, const char *before, const Type *type, const char *after) {
    buffer_add(out, text_of(before));
    add_name(out, type);
    buffer_add(out, text_of(after));
}

static void add_fields(Buffer *out, const char *open, const Type *type) {
    buffer_add(out, text_of(open));
    for (uint32_t i = 0; i < type->fields.count && out->size <= LONGEST_NAME; i++)
        add_between(out, i ? ", " : "", type->fields.items[i].type, "");
    buffer_add_byte(out, ')');
}

static void add_name(Buffer *out, const Type *type) {
    if (out->size > LONGEST_NAME) {
        buffer_add(out, text_of("..."));
    } else if (type->name) {
        buffer_add(out, text_of(type->name));
    } else if (type->kind == TYPE_LIST) {
        add_between(out, "[", type->element, "]");
    } else if (type->kind == TYPE_MAP) {
        add_between(out, "[", type->key, ": ");
        add_between(out, "", type->element, "]");
    } else if (type->kind == TYPE_OPTIONAL || type->kind == TYPE_FALLIBLE) {
        bool needs_parentheses = type->element->kind == TYPE_FUNCTION && type->element->element != &type_void;
        if (type->element != &type_void)
            add_between(out, needs_parentheses ? "(" : "", type->element, needs_parentheses ? ")" : "");
        buffer_add_byte(out, type->kind == TYPE_OPTIONAL ? '?' : '!');
    } else {
        add_fields(out, type->kind == TYPE_FUNCTION ? "proc(" : "(", type);
        if (type->element && type->element != &type_void) add_between(out, " ", type->element, "");
    }
}

const char *type_name(Arena *arena, const Type *type) {
    Buffer out = {.arena = arena};
    add_name(&out, type);
    return buffer_text(&out).bytes;
}
