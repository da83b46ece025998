// Values of any type, between the host's form and the script's: inward.c writes them, outward.c reads them, and
// crossing.c refuses those that are wrong. All of it must run inside qz_run_call.
#pragma once

#include "driver/embed/variant.h"
#include "runtime/text/bytes.h"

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
