// What a host can do with a handle. Each function runs its body under qz_run_call, which any refusal ends.
#include "driver/embed/crossing.h"

#include "runtime/containers/list.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    Crossing crossing;
    const QzVariant *subject, *key, *item;
    void *out;
} Work;

static QzStatus work(QzScript *script, const char *name, void (*body)(void *data), Work job) {
    job.crossing = (Crossing){script, MSG_HOST_IN_PLACE, .name = name};
    return script_work(script, body, &job);
}

static void *out_of(const Work *job) {
    if (!job->out) crossing_refuse(&job->crossing, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    return job->out;
}

static void give(const Work *job, QzVariant value) {
    *(QzVariant *)out_of(job) = value;
}

// Whole values ------------------------------------------------------------------------------------------------------

static void open_value(void *data) {
    const Work *job = data;
    Held held = crossing_container(&job->crossing, job->subject);
    give(job, read_contents(&job->crossing, &held));
}

QzStatus qz_value_open(QzScript *script, QzVariant container, QzVariant *contents) {
    return work(script, __func__, open_value, (Work){.subject = &container, .out = contents});
}

// On the way down, each container is compared with the one at the last depth that was a power of two. That soon finds
// a cycle, with no table.
typedef struct {
    const void *landmark;
    size_t depth;
} Descent;

static Descent descend(const Crossing *crossing, Descent descent, const void *container) {
    if (container && container == descent.landmark) crossing_refuse(crossing, MESSAGE(MSG_HOST_TOO_DEEP));
    if (!container) return descent;
    descent.depth++;
    if (!(descent.depth & (descent.depth - 1))) descent.landmark = container;
    return descent;
}

// Only a list, a map or a struct that is held by its address can be met again inside itself.
static const void *identity_of(const Held *held) {
    uint32_t kind = held->shape->layout ? held->shape->layout->kind : QZ_TYPE_ANY;
    return kind == QZ_TYPE_LIST || kind == QZ_TYPE_MAP || kind == QZ_TYPE_STRUCT ? held->box : NULL;
}

static QzVariant exported(const Crossing *crossing, const QzVariant *handle, Descent descent) {
    Held held = crossing_container(crossing, handle);
    descent = descend(crossing, descent, identity_of(&held));
    QzVariant contents = read_contents(crossing, &held);
    if (contents.type == QZ_STRING) return contents;
    crossing_check_data(crossing, &contents);
    QzVariant *items = (QzVariant *)contents.data.items;
    for (size_t i = 0; i < contents.data.count; i++)
        if (items[i].type >= QZ_LIST) items[i] = exported(crossing, &items[i], descent);
    return contents;
}

// Handles stay as they are, unless it `opens` them.
static QzVariant copy_of(const Crossing *crossing, const QzVariant *value, bool opens, Descent descent) {
    if (value->type >= QZ_LIST && opens) return exported(crossing, value, (Descent){0});
    if (value->type == QZ_STRING) return read_text(crossing->script, QZ_STRING, crossing_text(crossing, value));
    if (value->type != QZ_ITEMS && value->type != QZ_PAIRS) return *value;
    crossing_check_data(crossing, value);
    descent = descend(crossing, descent, value);
    QzVariant *items = data_new(crossing->script, value->data.count);
    for (size_t i = 0; i < value->data.count; i++) items[i] = copy_of(crossing, &value->data.items[i], opens, descent);
    return (QzVariant){.type = value->type, .data = {items, value->data.count}};
}

static void export_value(void *data) {
    const Work *job = data;
    give(job, copy_of(&job->crossing, job->subject, true, (Descent){0}));
}

QzStatus qz_value_export(QzScript *script, QzVariant value, QzVariant *data) {
    return work(script, __func__, export_value, (Work){.subject = &value, .out = data});
}

static void copy_value(void *data) {
    const Work *job = data;
    give(job, copy_of(&job->crossing, job->subject, false, (Descent){0}));
}

QzStatus qz_value_copy(QzScript *script, QzVariant value, QzVariant *copy) {
    return work(script, __func__, copy_value, (Work){.subject = &value, .out = copy});
}

static QzView text_of_plain(const Crossing *crossing, const QzVariant *value) {
    static const QzType types[] = {
        [QZ_BOOL] = {.kind = QZ_TYPE_BOOL}, [QZ_INT] = {.kind = QZ_TYPE_INT}, [QZ_FLOAT] = {.kind = QZ_TYPE_FLOAT}};
    if (value->type == QZ_NIL) return qz_string_from_c(variant_type_name(QZ_NIL));
    if ((unsigned)value->type < QZ_STRING) return qz_str(&value->integer, &types[value->type]);
    crossing_text(crossing, value);
    return variant_to_view(value);
}

static void show_value(void *data) {
    const Work *job = data;
    QzScript *script = job->crossing.script;
    if (job->subject->type < QZ_LIST) {
        give(job, read_string(script, QZ_STRING, text_of_plain(&job->crossing, job->subject)));
        return;
    }
    Held held = crossing_handle(&job->crossing, job->subject);
    const QzType *layout = (script->code.is_dynamic ? &shape_any : held.shape)->layout;
    give(job, read_string(script, QZ_STRING, qz_str(held_value(&held), layout)));
}

QzStatus qz_value_text(QzScript *script, QzVariant value, QzVariant *text) {
    return work(script, __func__, show_value, (Work){.subject = &value, .out = text});
}

// Parts -------------------------------------------------------------------------------------------------------------

static bool is_list(const Shape *shape) {
    return shape->kind == TYPE_LIST || shape->kind == TYPE_BYTES;
}

static size_t count_of(const QzScript *script, const Held *held) {
    if (script->code.is_dynamic && qz_value_kind(held->bits) == QZ_KIND_ARRAY)
        return qz_value_to_view(held->bits).count;
    if (script->code.is_dynamic) return ((const QzRecord *)qz_value_pointer(held->bits))->shape->count;
    if (is_list(held->shape)) return ((const QzList *)held->box)->count;
    if (held->shape->kind == TYPE_MAP) return (size_t)((const QzMapHeader *)held->box)->count;
    return record_in(held).shape->field_count + (held->shape->kind == TYPE_ENUM);
}

static void count_parts(void *data) {
    const Work *job = data;
    Held held = crossing_container(&job->crossing, job->subject);
    *(size_t *)out_of(job) = count_of(job->crossing.script, &held);
}

QzStatus qz_value_count(QzScript *script, QzVariant container, size_t *count) {
    return work(script, __func__, count_parts, (Work){.subject = &container, .out = count});
}

// `spare` is how far past the end it may be.
static size_t index_in(const Work *job, size_t count, size_t spare) {
    if (job->key->type != QZ_INT) crossing_refuse_type(&job->crossing, job->key, variant_type_name(QZ_INT));
    if ((uint64_t)job->key->integer < count + spare) return (size_t)job->key->integer;
    Digits index;
    (void)snprintf(index.text, sizeof index.text, "%" PRId64, job->key->integer);
    crossing_refuse(&job->crossing, MESSAGE(MSG_HOST_INDEX, index.text, digits_of(count).text));
}

// `first` is the index of the first field.
static size_t field_in(const Work *job, const Shape *shape, size_t first) {
    if (job->key->type == QZ_STRING) return first + crossing_field(&job->crossing, shape, job->key);
    return index_in(job, first + shape->field_count, 0);
}

static QzVariant dynamic_part(const Work *job, const Held *held) {
    if (qz_value_kind(held->bits) == QZ_KIND_ARRAY) {
        QzView array = qz_value_to_view(held->bits);
        size_t index = index_in(job, array.count, 0);
        return read_dynamic(&job->crossing, shape_of_item(held->shape, index), qz_array_items(array)[index]);
    }
    crossing_text(&job->crossing, job->key);
    QzValue value = qz_record_find(qz_value_pointer(held->bits), variant_to_view(job->key));
    return value == QZ_NOTHING ? qz_nil() : read_dynamic(&job->crossing, shape_of_item(held->shape, 0), value);
}

static QzVariant map_part(const Work *job, const Held *held) {
    const Shape *shape = held->shape;
    QzSlot slots[1 + shape_slots(shape->key) + shape_slots(shape->found)];
    memcpy(slots, &held->bits, sizeof held->bits);
    write_static(&job->crossing, job->key, shape->key, &slots[1]);
    shape->get->slots(slots);
    return read_static(job->crossing.script, shape->found, slots);
}

static QzVariant static_part(const Work *job, const Held *held) {
    QzScript *script = job->crossing.script;
    const Shape *shape = held->shape;
    if (shape->kind == TYPE_MAP) return map_part(job, held);
    if (is_list(shape)) {
        const QzList *list = held->box;
        const char *item = qz_list_item(list, index_in(job, list->count, 0), shape->layout);
        return shape->kind == TYPE_BYTES ? qz_int((uint8_t)*item) : read_static(script, shape->element, item);
    }
    Record record = record_in(held);
    size_t first = shape->kind == TYPE_ENUM, index = field_in(job, record.shape, first);
    return index < first ? qz_string(record.shape->layout->name)
                         : read_field(script, record.shape, record.fields, index - first);
}

static void get_part(void *data) {
    const Work *job = data;
    Held held = crossing_container(&job->crossing, job->subject);
    give(job, job->crossing.script->code.is_dynamic ? dynamic_part(job, &held) : static_part(job, &held));
}

QzStatus qz_value_get(QzScript *script, QzVariant container, QzVariant key, QzVariant *item) {
    return work(script, __func__, get_part, (Work){.subject = &container, .key = &key, .out = item});
}

// Changing them -----------------------------------------------------------------------------------------------------

// The item is made first, so that a refusal changes nothing. Its padding is cleared, since the collector will read it.
static void set_item(const Work *job, const Shape *shape, QzList *list) {
    size_t index = index_in(job, list->count, 1);
    QzSlot item[shape_slots(shape->element)];
    memset(item, 0, sizeof item);
    write_static(&job->crossing, job->item, shape->element, item);
    if (shape->kind == TYPE_BYTES) {
        if ((uint64_t)job->item->integer > UINT8_MAX) crossing_refuse(&job->crossing, MESSAGE(MSG_HOST_NOT_A_BYTE));
        *(uint8_t *)item = (uint8_t)job->item->integer;
    }
    qz_list_reserve(list, index + 1, shape->layout);
    list->count += index == list->count;
    size_t size = shape->layout->element->size;
    qz_remember_range(memcpy(qz_list_item(list, index, shape->layout), item, size), size);
}

static void set_field(const Work *job, const Shape *shape, char *fields) {
    size_t index = field_in(job, shape, 0);
    const QzField *field = &shape->layout->fields[index];
    QzSlot item[1 + shape_slots(shape->fields[index])];
    memset(item, 0, sizeof item);
    write_static(&job->crossing, job->item, shape->fields[index], item);
    qz_remember_range(memcpy(fields + field->offset, item, field->type->size), field->type->size);
}

static void set_part(void *data) {
    const Work *job = data;
    const QzScript *script = job->crossing.script;
    Held held = crossing_handle(&job->crossing, job->subject);
    if (!script->allows_changes) crossing_refuse(&job->crossing, MESSAGE(MSG_HOST_CHANGES_NOT_ALLOWED));
    if (!identity_of(&held))
        crossing_refuse(&job->crossing, MESSAGE(MSG_HOST_UNCHANGING, variant_type_name(job->subject->type)));
    if (is_list(held.shape))
        set_item(job, held.shape, held.box);
    else if (held.shape->kind == TYPE_MAP)
        write_entry(&job->crossing, held.shape, held.box, (QzVariant[]){*job->key, *job->item});
    else
        set_field(job, held.shape, held.box);
}

QzStatus qz_value_set(QzScript *script, QzVariant container, QzVariant key, QzVariant item) {
    return work(script, __func__, set_part, (Work){.subject = &container, .key = &key, .item = &item});
}
