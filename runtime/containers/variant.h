// Reading a value of an enum by its type.
#pragma once

#include "runtime/layout.h"

static inline bool qz_type_is_enum(const QzType *type) {
    return type->kind == QZ_TYPE_ENUM || type->kind == QZ_TYPE_BOXED_ENUM || type->kind == QZ_TYPE_LONE_ENUM;
}

// NULL for the nil of an optional.
const QzField *qz_variant_of(const void *value, const QzType *type);

// Where the fields start, of a variant that has some.
const void *qz_variant_fields(const void *value, const QzType *type, const QzField *variant);
