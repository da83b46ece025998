// Reading and making a value of an enum or an optional by its type.
#pragma once

#include "runtime/layout.h"

static inline bool qz_type_is_enum(const QzType *type) {
    return type->kind == QZ_TYPE_ENUM || type->kind == QZ_TYPE_BOXED_ENUM || type->kind == QZ_TYPE_LONE_ENUM;
}

// NULL for the nil of an optional.
const QzField *qz_variant_of(const void *value, const QzType *type);

// Where the fields start, of a variant that has some.
const void *qz_variant_fields(const void *value, const QzType *type, const QzField *variant);

// Makes `value` the variant at `index`, and gives the zeroed memory where its fields are to go. It may allocate.
void *qz_variant_start(void *value, const QzType *type, size_t index);

// Whether a byte after the element tells that it is there.
static inline bool qz_optional_has_flag(const QzType *type) {
    uint32_t kind = type->element->kind;
    return kind == QZ_TYPE_BOOL || kind == QZ_TYPE_INT || kind == QZ_TYPE_FLOAT || kind == QZ_TYPE_TUPLE;
}

bool qz_optional_is_nil(const void *value, const QzType *type);
