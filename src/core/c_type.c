#include "core/c_type.h"

#include "runtime/sizes.h"

#include <string.h>

static const CType NARROW[] = {
    {C_SIGNED, 1, 1, &type_int, .name = "c_i8"},     {C_UNSIGNED, 1, 1, &type_int, .name = "c_u8"},
    {C_SIGNED, 2, 2, &type_int, .name = "c_i16"},    {C_UNSIGNED, 2, 2, &type_int, .name = "c_u16"},
    {C_SIGNED, 4, 4, &type_int, .name = "c_int"},    {C_UNSIGNED, 4, 4, &type_int, .name = "c_uint"},
    {C_FLOAT, 4, 4, &type_float, .name = "c_float"},
};

static const CType PLAIN[] = {
    {C_VOID, 0, 1, .seen = &type_void},   {C_BOOL, 1, 1, .seen = &type_bool},     {C_SIGNED, 8, 8, .seen = &type_int},
    {C_FLOAT, 8, 8, .seen = &type_float}, {C_SIGNED, 8, 8, .seen = &type_poison},
};

const CType *c_type_narrow(const char *name) {
    for (size_t i = 0; i < COUNT_OF(NARROW); i++)
        if (strcmp(NARROW[i].name, name) == 0) return &NARROW[i];
    return NULL;
}

CType *c_type_pointer(Arena *arena, CKind kind, const Type *seen, const CType *element) {
    CType pointer = {kind, sizeof(void *), _Alignof(void *), seen, .element = element};
    return arena_copy(arena, &pointer, sizeof pointer);
}

const CType *c_type_plain(Arena *arena, const Type *seen) {
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++)
        if (PLAIN[i].seen == seen) return &PLAIN[i];
    const Type *present = seen->kind == TYPE_OPTIONAL ? seen->element : seen;
    if (present == &type_pointer) return c_type_pointer(arena, C_POINTER, seen, NULL);
    if (present == &type_string) return c_type_pointer(arena, C_STRING, seen, NULL);
    bool holds_numbers = seen->kind == TYPE_LIST && (seen->element == &type_int || seen->element == &type_float);
    return holds_numbers || seen == &type_bytes ? c_type_pointer(arena, C_BUFFER, seen, NULL) : NULL;
}

void c_type_add_field(Arena *arena, CType *structure, const CType *field) {
    uint32_t end =
        structure->parts.count ? VEC_LAST(structure->parts).offset + VEC_LAST(structure->parts).type->size : 0;
    CPart part = {field, (uint32_t)qz_round_up(end, field->alignment)};
    VEC_PUSH(arena, &structure->parts, part);
    if (field->alignment > structure->alignment) structure->alignment = field->alignment;
    structure->size = (uint32_t)qz_round_up(part.offset + field->size, structure->alignment);
}

// A struct is known by the type that the program sees.
static void add_key(Buffer *out, const CType *type) {
    buffer_format(out, "(%d %u %p %p", type->kind, type->size, (const void *)type->seen, (void *)type->callback);
    if (type->element) add_key(out, type->element);
    for (uint32_t i = 0; type->kind == C_FUNCTION && i < type->parts.count; i++)
        add_key(out, type->parts.items[i].type);
    buffer_add_byte(out, ')');
}

const char *c_type_key(Arena *arena, const CType *type) {
    Buffer out = {.arena = arena};
    add_key(&out, type);
    return buffer_text(&out).bytes;
}
