// Values, between the host's form and the script's. Whatever touches a string or a container must run inside
// qz_run_call, since it allocates. The rest is inline, because every call across the border pays for it.
#pragma once

#include "driver/embed/script.h"
#include "runtime/dynamic/dynamic.h"
#include "runtime/dynamic/value.h"
#include "runtime/text/bytes.h"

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

// `number` is the type of a dynamic language's numbers. False if the language has no such value.
static inline bool variant_fits_dynamic(const QzVariant *value, const Type *number) {
    if (number == &type_int32 && value->type == QZ_INT) return value->integer == (int32_t)value->integer;
    if (number == &type_int32 && value->type == QZ_FLOAT)
        return is_whole(value->real) && value->real >= INT32_MIN && value->real <= INT32_MAX;
    // The unit belongs to the languages whose numbers are ints.
    return value->type == QZ_NIL ? number == &type_int32 : variant_is_sound(value);
}

static inline QzValue variant_to_dynamic(const QzVariant *value, const Type *number) {
    bool has_ints = number == &type_int32;
    if (value->type == QZ_INT)
        return has_ints ? qz_value_from_int((int32_t)value->integer) : qz_value_from_float((double)value->integer);
    if (value->type == QZ_FLOAT)
        return has_ints ? qz_value_from_int((int32_t)value->real) : qz_value_from_float(value->real);
    if (value->type == QZ_BOOL) return value->boolean ? QZ_TRUE : QZ_FALSE;
    return value->type == QZ_STRING ? qz_value_from_view(variant_to_view(value), QZ_TAG_STRING) : QZ_UNIT;
}

// What a call gives that has nothing to give: the unit, or else the empty list.
static inline QzValue variant_dynamic_void(const Type *number) {
    return number == &type_int32 ? QZ_UNIT : qz_value_from_view(qz_array_empty(), QZ_TAG_ARRAY);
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

// Values of any type -------------------------------------------------------------------------------------------------

// Where a value is crossing, for the message if it is wrong.
typedef struct {
    QzScript *script;
    MessageId place; // One of the MSG_HOST_IN_ phrases.
    const char *name;
    size_t position;      // Of an argument, from 1.
    const char *help;     // A signature, or NULL.
    bool is_in_host_call; // So the error is a run-time one, at the place of the script's call.
} Crossing;

_Noreturn void crossing_refuse(const Crossing *crossing, Message problem);

// Each refuses the value unless it is sound: a live handle, one with contents, data, or a string.
Held crossing_handle(const Crossing *crossing, const QzVariant *handle);
Held crossing_container(const Crossing *crossing, const QzVariant *handle);
void crossing_check_data(const Crossing *crossing, const QzVariant *data);
_Noreturn void crossing_refuse_text(const Crossing *crossing, const QzVariant *string);

static inline Text crossing_text(const Crossing *crossing, const QzVariant *string) {
    if (string->type != QZ_STRING || !variant_is_sound(string)) crossing_refuse_text(crossing, string);
    return (Text){string->string.bytes ? string->string.bytes : "", string->string.size};
}

static inline bool is_same_text(Text a, Text b) {
    return a.size == b.size && qz_bytes_equal(a.bytes, b.bytes, a.size);
}

_Noreturn void crossing_refuse_type(const Crossing *crossing, const QzVariant *value, const char *wanted);

// The position of the field or variant that a string names.
uint32_t crossing_field(const Crossing *crossing, const Shape *shape, const QzVariant *name);

// Makes a value of a static type at `to`, on the stack or in the heap. If it fails, what lies there is no value.
void write_static(const Crossing *crossing, const QzVariant *value, const Shape *shape, void *to);
QzValue write_dynamic(const Crossing *crossing, const QzVariant *value, const Shape *shape);

// The strings and handles that these give are temporaries. A dynamic value is checked against its shape as far as it
// is read.
QzVariant read_static(QzScript *script, const Shape *shape, const void *value);
QzVariant read_dynamic(const Crossing *crossing, const Shape *shape, QzValue value);

static inline QzVariant read_text(QzScript *script, QzVariantType type, Text text) {
    char *copy = handles_memory(script, text.size + 1);
    qz_bytes_copy(copy, text.bytes, text.size);
    copy[text.size] = '\0';
    return (QzVariant){.type = type, .string = {copy, text.size}};
}

static inline QzVariant read_string(QzScript *script, QzVariantType type, QzView string) {
    return read_text(script, type, (Text){qz_string_bytes(string), string.count});
}

// What the item at a position in a dynamic array or record of that shape must be.
static inline const Shape *shape_of_item(const Shape *shape, size_t index) {
    if (shape->kind == TYPE_TUPLE) return shape->fields[index];
    return shape->element ? shape->element : &shape_any;
}

// The fields of a struct or a tuple.
static inline char *fields_of(const Shape *shape, const void *value) {
    return shape->layout->kind == QZ_TYPE_TUPLE ? (char *)value : *(char *const *)value;
}

// As qz_value_open.
QzVariant read_contents(const Crossing *crossing, const Held *held);

// Room for data, as a temporary. What is put there is alive by temporaries of its own.
static inline QzVariant *data_new(QzScript *script, size_t count) {
    return handles_memory(script, count * sizeof(QzVariant));
}

// NULL unless it is one of the host's objects.
const QzObject *object_in(QzValue value);

// Sets the key and the value at `pair` in a map of that shape.
void write_entry(const Crossing *crossing, const Shape *shape, QzMapHeader *map, const QzVariant *pair);

// Refuses a dynamic value that the shape does not allow, as far as can be told without looking into it.
void dynamic_check(const Crossing *crossing, const Shape *shape, QzValue value);

// A struct, a tuple, or the variant that an enum is. It may point into `held`.
typedef struct {
    const Shape *shape;
    const char *fields;
} Record;

Record record_in(const Held *held);
QzVariant read_field(QzScript *script, const Shape *shape, const char *fields, size_t index);
