// Taking dynamic values apart and putting them together, and getting at the items of a view.
#pragma once

#include "runtime/layout.h"

#include <string.h>

typedef enum {
    QZ_KIND_UNIT,
    QZ_KIND_BOOL,
    QZ_KIND_INT,
    QZ_KIND_FLOAT,
    QZ_KIND_STRING,
    QZ_KIND_ARRAY,
    QZ_KIND_RECORD,
    QZ_KIND_CLOSURE,
} QzKind;

static inline QzKind qz_value_kind(QzValue value) {
    if (value >= QZ_FLOAT_OFFSET) return QZ_KIND_FLOAT;
    if (value >= QZ_INT_TAG) return QZ_KIND_INT;
    switch (value & QZ_TAG_MASK) {
    case QZ_TAG_STRING:
    case QZ_TAG_STRING | QZ_TAG_WHOLE: return QZ_KIND_STRING;
    case QZ_TAG_ARRAY:
    case QZ_TAG_ARRAY | QZ_TAG_WHOLE: return QZ_KIND_ARRAY;
    case QZ_TAG_RECORD: return QZ_KIND_RECORD;
    case QZ_TAG_CLOSURE: return QZ_KIND_CLOSURE;
    default: return value == QZ_TRUE || value == QZ_FALSE ? QZ_KIND_BOOL : QZ_KIND_UNIT;
    }
}

static inline bool qz_value_is_pointer(QzValue value) {
    return !(value & QZ_NUMBER_MASK) && (value & QZ_TAG_MASK);
}

static inline void *qz_value_pointer(QzValue value) {
    return (void *)(uintptr_t)(value & ~(QzValue)QZ_TAG_MASK); // NOLINT(performance-no-int-to-ptr)
}

static inline QzValue qz_value_from_int(int32_t number) {
    return QZ_INT_TAG | (uint32_t)number;
}

static inline int32_t qz_value_to_int(QzValue value) {
    return (int32_t)(uint32_t)value;
}

static inline double qz_float_from_bits(uint64_t bits) {
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    return number;
}

// A NaN with a payload could wrap round into the pointers, so every NaN becomes the plain one.
static inline QzValue qz_value_from_float(double number) {
    uint64_t bits = 0x7ff8000000000000U;
    if (!__builtin_isnan(number)) memcpy(&bits, &number, sizeof bits);
    return bits + QZ_FLOAT_OFFSET;
}

static inline double qz_value_to_float(QzValue value) {
    return qz_float_from_bits(value - QZ_FLOAT_OFFSET);
}

// Of a string or an array.
static inline QzView qz_value_to_view(QzValue value) {
    if (value & QZ_TAG_WHOLE) {
        QzBuffer *buffer = qz_value_pointer(value);
        return (QzView){buffer, 0, buffer->used};
    }
    const QzViewCell *cell = qz_value_pointer(value);
    return (QzView){cell->buffer, cell->start, cell->count};
}

static inline char *qz_string_bytes(QzView string) {
    return (char *)(string.buffer + 1) + string.start;
}

static inline QzValue *qz_array_items(QzView array) {
    return (QzValue *)(array.buffer + 1) + array.start;
}
