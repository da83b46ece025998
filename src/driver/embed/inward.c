// Makes the script's values out of what a host gives.
#include "driver/embed/crossing.h"

#include "runtime/containers/list.h"
#include "runtime/containers/variant.h"

static void require_count(const Crossing *crossing, const Shape *shape, size_t count) {
    if (count != shape->field_count)
        crossing_refuse(crossing, MESSAGE(MSG_HOST_FIELD_COUNT, shape->name, digits_of(shape->field_count).text,
                                          digits_of(count).text));
}

static QzView make_string(const Crossing *crossing, const QzVariant *value) {
    Text text = crossing_text(crossing, value);
    return qz_string_new(text.bytes, text.size);
}

// Static languages --------------------------------------------------------------------------------------------------

static void store(void *to, const void *value, const QzType *layout) {
    memcpy(to, value, layout->size);
    if (layout->has_pointers) qz_remember_range(to, layout->size);
}

static void store_pointer(void *to, void *object) {
    *(void **)to = object;
    qz_remember(to);
}

static QzList *make_bytes(const Crossing *crossing, const QzVariant *value, const Shape *shape) {
    Text text = crossing_text(crossing, value);
    QzList *bytes = qz_list_new(text.size, shape->layout);
    if (text.size) memcpy(bytes->items, text.bytes, text.size);
    return bytes;
}

static QzList *make_list(const Crossing *crossing, const QzVariant *data, const Shape *shape) {
    const QzVariant *items = data->data.items;
    size_t count = data->data.count, done = 0;
    QzList *list = qz_list_new(count, shape->layout);
    QzVariantType type = shape->element->variant;
    if (type == QZ_INT || type == QZ_FLOAT) {
        int64_t *numbers = list->items; // A float goes as its bits.
        for (; done < count && items[done].type == type; done++) numbers[done] = items[done].integer;
    }
    for (; done < count; done++)
        write_static(crossing, &items[done], shape->element, qz_list_item(list, done, shape->layout));
    return list;
}

void write_entry(const Crossing *crossing, const Shape *shape, QzMapHeader *map, const QzVariant *pair) {
    QzSlot slots[1 + shape_slots(shape->key) + shape_slots(shape->element)];
    memcpy(slots, (const void *)&map, sizeof(QzMapHeader *));
    write_static(crossing, &pair[0], shape->key, &slots[1]);
    write_static(crossing, &pair[1], shape->element, &slots[1 + shape_slots(shape->key)]);
    shape->put->slots(slots);
}

static QzMapHeader *make_map(const Crossing *crossing, const QzVariant *data, const Shape *shape) {
    QzMapHeader *map = qz_map_new(shape->layout);
    for (size_t i = 0; i < data->data.count; i += 2) write_entry(crossing, shape, map, &data->data.items[i]);
    return map;
}

static void write_in_order(const Crossing *crossing, const QzVariant *items, const Shape *shape, char *fields) {
    for (uint32_t i = 0; i < shape->field_count; i++)
        write_static(crossing, &items[i], shape->fields[i], fields + shape->layout->fields[i].offset);
}

// The fields are zeroed, which makes an optional nil.
static void write_by_name(const Crossing *crossing, const QzVariant *data, const Shape *shape, char *fields) {
    bool is_given[shape->field_count + 1];
    memset(is_given, 0, sizeof is_given);
    for (size_t i = 0; i < data->data.count; i += 2) {
        uint32_t index = crossing_field(crossing, shape, &data->data.items[i]);
        write_static(crossing, &data->data.items[i + 1], shape->fields[index],
                     fields + shape->layout->fields[index].offset);
        is_given[index] = true;
    }
    for (uint32_t i = 0; i < shape->field_count; i++) {
        if (!is_given[i] && shape->fields[i]->kind != TYPE_OPTIONAL)
            crossing_refuse(crossing, MESSAGE(MSG_HOST_FIELD_LEFT_OUT, shape->name, shape->layout->fields[i].name));
    }
}

static void write_record(const Crossing *crossing, const QzVariant *data, const Shape *shape, void *to) {
    const QzType *layout = shape->layout;
    if (data->type == QZ_ITEMS) require_count(crossing, shape, data->data.count);
    if (layout->kind != QZ_TYPE_TUPLE) {
        bool has_pointers = false;
        for (uint32_t i = 0; i < shape->field_count; i++) has_pointers |= layout->fields[i].type->has_pointers;
        store_pointer(to, qz_allocate_items(layout->object_size, has_pointers));
    }
    char *fields = memset(fields_of(shape, to), 0, layout->object_size);
    if (data->type == QZ_ITEMS)
        write_in_order(crossing, data->data.items, shape, fields);
    else
        write_by_name(crossing, data, shape, fields);
}

// The first of the items is the variant's name.
static void write_variant(const Crossing *crossing, const QzVariant *items, size_t count, const Shape *shape,
                          void *to) {
    uint32_t index = crossing_field(crossing, shape, items);
    require_count(crossing, shape->fields[index], count - 1);
    write_in_order(crossing, items + 1, shape->fields[index], qz_variant_start(to, shape->layout, index));
}

static void write_data(const Crossing *crossing, const QzVariant *data, const Shape *shape, void *to) {
    crossing_check_data(crossing, data);
    bool is_items = data->type == QZ_ITEMS;
    if (shape->kind == TYPE_LIST && is_items)
        store_pointer(to, make_list(crossing, data, shape));
    else if (shape->kind == TYPE_MAP && !is_items)
        store_pointer(to, make_map(crossing, data, shape));
    else if (shape->kind == TYPE_STRUCT || (shape->kind == TYPE_TUPLE && is_items))
        write_record(crossing, data, shape, to);
    else if (shape->kind == TYPE_ENUM && is_items && data->data.count)
        write_variant(crossing, data->data.items, data->data.count, shape, to);
    else
        crossing_refuse_type(crossing, data, shape->name);
}

static void write_string(const Crossing *crossing, const QzVariant *value, const Shape *shape, void *to) {
    if (shape->kind == TYPE_STRING) {
        *(QzView *)to = make_string(crossing, value);
        qz_remember(to);
    } else if (shape->kind == TYPE_BYTES) {
        store_pointer(to, make_bytes(crossing, value, shape));
    } else if (shape->kind == TYPE_ENUM) {
        write_variant(crossing, value, 1, shape, to);
    } else {
        crossing_refuse_type(crossing, value, shape->name);
    }
}

static void write_optional(const Crossing *crossing, const QzVariant *value, const Shape *shape, void *to) {
    memset(to, 0, shape->layout->size);
    if (value->type == QZ_NIL) return;
    write_static(crossing, value, shape->element, to);
    if (qz_optional_has_flag(shape->layout)) ((char *)to)[shape->element->layout->size] = true;
}

void write_static(const Crossing *crossing, const QzVariant *value, const Shape *shape, void *to) {
    if (shape_is_number(shape) && value->type == shape->variant) {
        if (value->type == QZ_BOOL)
            *(bool *)to = value->boolean;
        else
            memcpy(to, &value->integer, sizeof value->integer);
    } else if (shape->kind == TYPE_OPTIONAL) {
        write_optional(crossing, value, shape, to);
    } else if (value->type == QZ_STRING) {
        write_string(crossing, value, shape, to);
    } else if (value->type == QZ_ITEMS || value->type == QZ_PAIRS) {
        write_data(crossing, value, shape, to);
    } else {
        Held held = value->type >= QZ_LIST ? crossing_handle(crossing, value) : (Held){0};
        if (!held.shape || held.shape != shape) crossing_refuse_type(crossing, value, shape->name);
        store(to, held_value(&held), shape->layout);
    }
}

// Dynamic languages -------------------------------------------------------------------------------------------------

// Gives false at the first item that is no number of the language's.
static bool write_numbers(const QzVariant *items, size_t count, Repertoire repertoire, QzValue *values) {
    for (size_t i = 0; i < count; i++) {
        if (items[i].type != QZ_INT && items[i].type != QZ_FLOAT) return false;
        if (!variant_fits_dynamic(&items[i], repertoire)) return false;
        values[i] = variant_to_dynamic(&items[i], repertoire);
    }
    return true;
}

static QzValue *new_array(size_t count, QzValue *array) {
    QzBuffer *buffer = qz_allocate(sizeof *buffer + count * sizeof(QzValue));
    buffer->used = (uint32_t)count;
    *array = qz_value_from_view((QzView){buffer, 0, buffer->used}, QZ_TAG_ARRAY);
    return (QzValue *)(buffer + 1);
}

static QzValue make_array(const Crossing *crossing, const QzVariant *data, const Shape *shape) {
    size_t count = data->data.count;
    if (shape->kind == TYPE_TUPLE) require_count(crossing, shape, count);
    QzValue array = QZ_NOTHING;
    QzValue *values = new_array(count, &array);
    if (shape == &shape_any && write_numbers(data->data.items, count, crossing->script->code.repertoire, values))
        return array;
    for (size_t i = 0; i < count; i++) {
        values[i] = write_dynamic(crossing, &data->data.items[i], shape_of_item(shape, i));
        qz_remember(&values[i]);
    }
    return array;
}

static bool has_keys(const Crossing *crossing, const QzShape *keys, const QzVariant *data) {
    if (!keys || keys->count != data->data.count / 2) return false;
    for (size_t i = 0; i < keys->count; i++) {
        Text key = {qz_string_bytes(keys->keys[i]), keys->keys[i].count};
        if (!is_same_text(key, crossing_text(crossing, &data->data.items[2 * i]))) return false;
    }
    return true;
}

// A host mostly makes many records with the same keys, which then share them as a script's own do.
static QzValue make_record(const Crossing *crossing, const QzVariant *data, const Shape *shape) {
    enum { MOST_SHARED_KEYS = 64 };
    const QzVariant *pairs = data->data.items;
    size_t count = data->data.count / 2;
    size_t guess = count ? count + (3 * crossing_text(crossing, pairs).size) : 0;
    const QzShape **recent = &crossing->script->handles.record_keys[guess % RECENT_RECORDS];
    bool is_known = has_keys(crossing, *recent, data);
    QzRecord *record = qz_record_new(is_known ? *recent : NULL, (uint32_t)count);
    for (size_t i = 0; i < count; i++) {
        QzValue *place = is_known ? &record->values[i] : qz_record_put(record, make_string(crossing, &pairs[2 * i]));
        *place = write_dynamic(crossing, &pairs[2 * i + 1], shape_of_item(shape, 0));
        if (qz_value_is_pointer(*place)) qz_remember(place);
    }
    if (count <= MOST_SHARED_KEYS) *recent = record->shape;
    return (uintptr_t)record | QZ_TAG_RECORD;
}

static bool takes(const Shape *shape, QzVariantType type) {
    if (shape == &shape_any) return true;
    if (type == QZ_ITEMS) return shape->kind == TYPE_LIST || shape->kind == TYPE_TUPLE;
    return shape->variant == (type == QZ_PAIRS ? QZ_MAP : type) || (shape->kind == TYPE_BYTES && type == QZ_STRING);
}

QzValue write_dynamic(const Crossing *crossing, const QzVariant *value, const Shape *shape) {
    Repertoire repertoire = crossing->script->code.repertoire;
    if (shape == &shape_any && variant_fits_dynamic(value, repertoire)) return variant_to_dynamic(value, repertoire);
    if (shape->kind == TYPE_OPTIONAL && value->type == QZ_NIL) return variant_dynamic_void(repertoire);
    if (shape->kind == TYPE_OPTIONAL) shape = shape->element;
    if (value->type >= QZ_LIST) {
        QzValue held = crossing_handle(crossing, value).bits;
        dynamic_check(crossing, shape, held);
        return held;
    }
    if (!takes(shape, value->type)) crossing_refuse_type(crossing, value, shape->name);
    if (variant_fits_dynamic(value, repertoire)) return variant_to_dynamic(value, repertoire);
    if (value->type != QZ_ITEMS && (value->type != QZ_PAIRS || !repertoire.has_records))
        crossing_refuse(crossing, MESSAGE(MSG_HOST_FOREIGN_VALUE, variant_type_name(value->type)));
    crossing_check_data(crossing, value);
    return value->type == QZ_ITEMS ? make_array(crossing, value, shape) : make_record(crossing, value, shape);
}
