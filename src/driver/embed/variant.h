// Plain values, between the host's form and the script's. Whatever touches a string must run inside qz_run_call, since
// it allocates. They are inline, because every call across the border pays for them.
#pragma once

#include "driver/embed/script.h"
#include "runtime/dynamic/dynamic.h"
#include "runtime/dynamic/value.h"

// "int". The names are those of a signature, in either locale.
const char *variant_type_name(QzVariantType type);

// False for a string that has a size and no bytes or is too long, and for anything but a plain value.
static inline bool variant_is_sound(const QzVariant *value) {
    if (value->type != QZ_STRING) return (unsigned)value->type < QZ_STRING;
    return value->string.size <= (value->string.bytes ? QZ_BUFFER_MAX : 0);
}

// Only the stack keeps it alive.
static inline QzVariant variant_from_view(QzVariantType type, QzView string) {
    return (QzVariant){.type = type, .string = {qz_string_to_c(string), string.count}};
}

static inline QzView variant_to_view(const QzVariant *value) {
    return qz_string_new(value->string.bytes ? value->string.bytes : "", value->string.size);
}

// Of a bool, an int or a float.
static inline void variant_from_plain_slot(QzVariant *value, QzVariantType type, const QzSlot *slot) {
    value->type = type;
    value->integer = type == QZ_BOOL ? slot->boolean : slot->integer; // A float goes as its bits.
}

static inline void variant_from_slot(QzVariant *value, QzVariantType type, const QzSlot *slot) {
    if (type >= QZ_STRING) {
        *value = variant_from_view(type, slot->string);
    } else {
        variant_from_plain_slot(value, type, slot);
    }
}

static inline void variant_to_slot(const QzVariant *value, QzSlot *slot) {
    if (value->type == QZ_STRING) {
        slot->string = variant_to_view(value);
    } else {
        slot->integer = value->type == QZ_BOOL ? value->boolean : value->integer;
    }
}

static inline bool is_whole(double real) {
    return real >= -0x1p63 && real < 0x1p63 && (double)(int64_t)real == real;
}

// Makes an int a float, or a whole float an int. Gives whether the value now has the type.
static inline bool variant_convert(QzVariant *value, QzVariantType type) {
    if (value->type == type) return true;
    if (value->type == QZ_INT && type == QZ_FLOAT) *value = qz_float((double)value->integer);
    if (value->type == QZ_FLOAT && type == QZ_INT && is_whole(value->real)) *value = qz_int((int64_t)value->real);
    return value->type == type;
}

// False if the language has no such value.
static inline bool variant_fits_dynamic(const QzVariant *value, Repertoire repertoire) {
    if (repertoire.has_ints && value->type == QZ_INT) return value->integer == (int32_t)value->integer;
    if (repertoire.has_ints && value->type == QZ_FLOAT)
        return is_whole(value->real) && value->real >= INT32_MIN && value->real <= INT32_MAX;
    return value->type == QZ_NIL ? repertoire.has_unit : variant_is_sound(value);
}

static inline QzValue variant_to_dynamic(const QzVariant *value, Repertoire repertoire) {
    if (value->type == QZ_INT)
        return repertoire.has_ints ? qz_value_from_int((int32_t)value->integer)
                                   : qz_value_from_float((double)value->integer);
    if (value->type == QZ_FLOAT)
        return repertoire.has_ints ? qz_value_from_int((int32_t)value->real) : qz_value_from_float(value->real);
    if (value->type == QZ_BOOL) return value->boolean ? QZ_TRUE : QZ_FALSE;
    return value->type == QZ_STRING ? qz_value_from_view(variant_to_view(value), QZ_TAG_STRING) : QZ_UNIT;
}

// What a call gives that has nothing to give: the unit, or else the empty list.
static inline QzValue variant_dynamic_void(Repertoire repertoire) {
    return repertoire.has_unit ? QZ_UNIT : qz_value_from_view(qz_array_empty(), QZ_TAG_ARRAY);
}

QzVariant variant_from_heap_value(QzValue value);

// Anything but a plain value comes as QZ_OTHER.
static inline void variant_from_dynamic(QzVariant *variant, QzValue value) {
    if (value >= QZ_FLOAT_OFFSET) {
        *variant = qz_float(qz_value_to_float(value));
    } else if (value >= QZ_INT_TAG) {
        *variant = qz_int(qz_value_to_int(value));
    } else if (qz_value_is_pointer(value)) {
        *variant = variant_from_heap_value(value);
    } else {
        *variant = value == QZ_UNIT ? qz_nil() : qz_bool(value == QZ_TRUE);
    }
}
