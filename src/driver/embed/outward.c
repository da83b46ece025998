// Shows the script's values to a host.
#include "driver/embed/crossing.h"

#include "runtime/containers/list.h"
#include "runtime/containers/map.h"
#include "runtime/containers/variant.h"

// Static languages --------------------------------------------------------------------------------------------------

QzVariant read_static(QzScript *script, const Shape *shape, const void *value) {
    if (shape->kind == TYPE_BOOL) return qz_bool(*(const bool *)value);
    if (shape->kind == TYPE_INT) return qz_int(*(const int64_t *)value);
    if (shape->kind == TYPE_FLOAT) return qz_float(*(const double *)value);
    if (shape->kind == TYPE_STRING) return read_string(script, QZ_STRING, *(const QzView *)value);
    if (shape->kind == TYPE_OPTIONAL)
        return qz_optional_is_nil(value, shape->layout) ? qz_nil() : read_static(script, shape->element, value);
    if (shape->kind == TYPE_POINTER && !*(const void *const *)value) return qz_nil(); // It points to no object.
    return handle_new(script, shape->variant, shape, value);
}

static QzVariant open_bytes(QzScript *script, const QzList *bytes) {
    return read_text(script, QZ_STRING, (Text){bytes->count ? bytes->items : "", bytes->count});
}

static QzVariant open_list(QzScript *script, const Shape *shape, const QzList *list) {
    size_t count = list->count;
    QzVariant *items = data_new(script, count);
    QzVariantType type = shape->element->variant;
    if (type == QZ_INT || type == QZ_FLOAT) {
        const int64_t *numbers = list->items; // A float goes as its bits.
        for (size_t i = 0; i < count; i++) {
            items[i].type = type;
            items[i].integer = numbers[i];
        }
    } else {
        for (size_t i = 0; i < count; i++)
            items[i] = read_static(script, shape->element, qz_list_item(list, i, shape->layout));
    }
    return qz_items(items, count);
}

static QzVariant open_map(QzScript *script, const Shape *shape, const QzMapHeader *map) {
    QzVariant *items = data_new(script, 2 * (size_t)map->count);
    size_t count = 0;
    for (int64_t cursor = qz_map_next(map, 0); cursor >= 0; cursor = qz_map_next(map, cursor + 1)) {
        items[count++] = read_static(script, shape->key, qz_map_key_at(map, cursor));
        items[count++] = read_static(script, shape->element, qz_map_value_at(map, cursor));
    }
    return qz_pairs(items, count);
}

QzVariant read_field(QzScript *script, const Shape *shape, const char *fields, size_t index) {
    return read_static(script, shape->fields[index], fields + shape->layout->fields[index].offset);
}

static QzVariant open_struct(QzScript *script, const Shape *shape, const char *fields) {
    QzVariant *items = data_new(script, 2 * (size_t)shape->field_count);
    for (size_t i = 0; i < shape->field_count; i++) {
        items[2 * i] = qz_bytes(shape->names[i].bytes, shape->names[i].size);
        items[2 * i + 1] = read_field(script, shape, fields, i);
    }
    return qz_pairs(items, 2 * (size_t)shape->field_count);
}

// A variant is a tuple with a name, which comes first.
static QzVariant open_tuple(QzScript *script, const Shape *shape, const char *fields) {
    size_t first = shape->layout->name != NULL;
    QzVariant *items = data_new(script, first + shape->field_count);
    if (first) items[0] = qz_string(shape->layout->name);
    for (size_t i = 0; i < shape->field_count; i++) items[first + i] = read_field(script, shape, fields, i);
    return qz_items(items, first + shape->field_count);
}

Record record_in(const Held *held) {
    const Shape *shape = held->shape;
    const void *value = held_value(held);
    if (shape->kind != TYPE_ENUM) return (Record){shape, fields_of(shape, value)};
    const QzField *variant = qz_variant_of(value, shape->layout);
    const Shape *holder = shape->fields[variant - shape->layout->fields];
    return (Record){holder, holder->field_count ? qz_variant_fields(value, shape->layout, variant) : NULL};
}

static QzVariant open_static(const Crossing *crossing, const Held *held) {
    QzScript *script = crossing->script;
    const Shape *shape = held->shape;
    if (shape->kind == TYPE_BYTES) return open_bytes(script, held->box);
    if (shape->kind == TYPE_LIST) return open_list(script, shape, held->box);
    if (shape->kind == TYPE_MAP) return open_map(script, shape, held->box);
    Record record = record_in(held);
    return (shape->kind == TYPE_STRUCT ? open_struct : open_tuple)(script, record.shape, record.fields);
}

// Dynamic languages -------------------------------------------------------------------------------------------------

const QzObject *object_in(QzValue value) {
    if (qz_value_kind(value) != QZ_KIND_CLOSURE) return NULL;
    const QzObject *object = qz_value_pointer(value);
    return object->closure.info->code == (void (*)(void))qz_builtin_object ? object : NULL;
}

static QzVariantType dynamic_type(QzValue value) {
    static const QzVariantType types[] = {
        [QZ_KIND_UNIT] = QZ_NIL,    [QZ_KIND_BOOL] = QZ_BOOL,        [QZ_KIND_INT] = QZ_INT,
        [QZ_KIND_FLOAT] = QZ_FLOAT, [QZ_KIND_STRING] = QZ_STRING,    [QZ_KIND_ARRAY] = QZ_LIST,
        [QZ_KIND_RECORD] = QZ_MAP,  [QZ_KIND_CLOSURE] = QZ_FUNCTION,
    };
    return object_in(value) ? QZ_OBJECT : types[qz_value_kind(value)];
}

static bool fits(const Shape *shape, QzValue value) {
    QzVariantType type = dynamic_type(value);
    if (shape == &shape_any) return true;
    if (type == QZ_OBJECT) return (const ObjectType *)object_in(value)->closure.info == shape->object_type;
    if (type == QZ_LIST && shape->kind == TYPE_TUPLE) return qz_value_to_view(value).count == shape->field_count;
    if (type == QZ_INT && shape->kind == TYPE_FLOAT) return true;
    if (type == QZ_FLOAT && shape->kind == TYPE_INT) return is_whole(qz_value_to_float(value));
    return type == shape->variant || (type == QZ_STRING && shape->kind == TYPE_BYTES);
}

void dynamic_check(const Crossing *crossing, const Shape *shape, QzValue value) {
    if (fits(shape, value)) return;
    const QzObject *object = object_in(value);
    const char *found =
        object ? ((const ObjectType *)object->closure.info)->name : variant_type_name(dynamic_type(value));
    crossing_refuse(crossing, MESSAGE(MSG_HOST_WRONG_TYPE, shape->name, found));
}

// Where a language has no unit, the empty list stands in, unless a list is what may be there.
static bool is_nil(const QzScript *script, const Shape *element, QzValue value) {
    if (script->code.repertoire.has_unit) return value == QZ_UNIT;
    return element->kind != TYPE_LIST && qz_value_kind(value) == QZ_KIND_ARRAY && !qz_value_to_view(value).count;
}

QzVariant read_dynamic(const Crossing *crossing, const Shape *shape, QzValue value) {
    if (shape->kind == TYPE_OPTIONAL && is_nil(crossing->script, shape->element, value)) return qz_nil();
    if (shape->kind == TYPE_OPTIONAL) shape = shape->element;
    dynamic_check(crossing, shape, value);
    QzVariantType type = dynamic_type(value);
    if (type == QZ_STRING) return read_string(crossing->script, QZ_STRING, qz_value_to_view(value));
    if (type > QZ_STRING) return handle_new(crossing->script, type, shape, &value);
    QzVariant plain = qz_nil();
    variant_from_dynamic(&plain, value);
    variant_convert(&plain, shape->variant);
    return plain;
}

static inline void read_item(const Crossing *crossing, const Shape *shape, size_t index, QzValue value,
                             QzVariant *item) {
    if (shape == &shape_any && !qz_value_is_pointer(value))
        variant_from_dynamic(item, value);
    else
        *item = read_dynamic(crossing, shape_of_item(shape, index), value);
}

static QzVariant open_array(const Crossing *crossing, const Shape *shape, QzView array) {
    QzVariant *items = data_new(crossing->script, array.count);
    const QzValue *values = qz_array_items(array);
    for (size_t i = 0; i < array.count; i++) read_item(crossing, shape, i, values[i], &items[i]);
    return qz_items(items, array.count);
}

static QzVariant open_record(const Crossing *crossing, const Shape *shape, const QzRecord *record) {
    size_t count = record->shape->count;
    QzVariant *items = data_new(crossing->script, 2 * count);
    for (size_t i = 0; i < count; i++) {
        items[2 * i] = read_string(crossing->script, QZ_STRING, record->shape->keys[i]);
        read_item(crossing, shape, 0, record->values[i], &items[2 * i + 1]);
    }
    return qz_pairs(items, 2 * count);
}

// Both --------------------------------------------------------------------------------------------------------------

Held crossing_container(const Crossing *crossing, const QzVariant *handle) {
    Held held = crossing_handle(crossing, handle);
    QzVariantType type = crossing->script->code.is_dynamic ? dynamic_type(held.bits) : held.shape->variant;
    if (type == QZ_FUNCTION || type == QZ_OBJECT)
        crossing_refuse(crossing, MESSAGE(MSG_HOST_NO_CONTENTS, variant_type_name(type)));
    return held;
}

QzVariant read_contents(const Crossing *crossing, const Held *held) {
    if (!crossing->script->code.is_dynamic) return open_static(crossing, held);
    return qz_value_kind(held->bits) == QZ_KIND_ARRAY
               ? open_array(crossing, held->shape, qz_value_to_view(held->bits))
               : open_record(crossing, held->shape, qz_value_pointer(held->bits));
}
