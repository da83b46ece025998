// Values may nest deeper than a stack allows, so the containers being printed are kept on a stack in the heap. They are
// also chained in a hash table, which tells at once whether a value is inside itself.
#include "runtime/text/format.h"

#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/containers/map.h"
#include "runtime/containers/variant.h"
#include "runtime/context.h"
#include "runtime/text/number.h"
#include "runtime/text/text.h"

const QzType qz_any_type = {.kind = QZ_TYPE_ANY, .has_pointers = true, .size = sizeof(QzValue)};

// A container that is being printed.
typedef struct {
    union {
        const void *object;
        QzValue value; // If the type is qz_any_type.
    };
    const QzType *type;
    uint32_t next;     // The index or cursor of its next item.
    uint32_t chain;    // The depth of the frame before it in its bucket, or 0.
    bool is_after_key; // In a map.
} Frame;

enum { FIRST_ROOM = 16 };

typedef struct {
    QzWriter *writer;
    Frame *frames;
    uint32_t *buckets; // The depth of the innermost frame in each, or 0.
    uint32_t depth, room;
} Printer;

// The stack of containers -------------------------------------------------------------------------------------------

static uint32_t *bucket_of(const Printer *printer, const void *object) {
    return &printer->buckets[((uintptr_t)object * QZ_GOLDEN >> 32) & (printer->room - 1)];
}

static void link_frame(const Printer *printer, uint32_t depth) {
    Frame *frame = &printer->frames[depth - 1];
    uint32_t *bucket = bucket_of(printer, frame->object);
    frame->chain = *bucket;
    *bucket = depth;
}

static void grow(Printer *printer) {
    size_t room = 2 * (size_t)printer->room;
    qz_check_buffer_size(room);
    printer->frames = memcpy(qz_allocate(room * sizeof(Frame)), printer->frames, printer->depth * sizeof(Frame));
    printer->buckets = qz_allocate_zeros(room * sizeof(uint32_t));
    printer->room = (uint32_t)room;
    for (uint32_t depth = 1; depth <= printer->depth; depth++) link_frame(printer, depth);
}

static bool is_open(const Printer *printer, const void *object) {
    for (uint32_t depth = *bucket_of(printer, object); depth; depth = printer->frames[depth - 1].chain) {
        const Frame *frame = &printer->frames[depth - 1];
        if (frame->object == object && frame->type->kind != QZ_TYPE_TUPLE) return true;
    }
    return false;
}

static void open_container(Printer *printer, Frame frame, const char *bracket) {
    qz_run_heed_interrupt();
    if (printer->depth == printer->room) grow(printer);
    printer->frames[printer->depth] = frame;
    qz_remember(&printer->frames[printer->depth++]);
    link_frame(printer, printer->depth);
    qz_write_text(printer->writer, bracket);
}

static void close_container(Printer *printer, const char *bracket) {
    const Frame *frame = &printer->frames[--printer->depth];
    *bucket_of(printer, frame->object) = frame->chain;
    qz_write_text(printer->writer, bracket);
}

// Starting a value, which for a container is only to open it --------------------------------------------------------

static void put_string(QzWriter *writer, QzView string, QzQuoting quoting) {
    if (quoting == QZ_QUOTED) qz_write_text(writer, "\"");
    qz_write(writer, qz_string_bytes(string), string.count);
    if (quoting == QZ_QUOTED) qz_write_text(writer, "\"");
}

static bool is_round(void) {
    return qz_thread.run->notation == QZ_NOTATION_ROUND;
}

static void start_dynamic(Printer *printer, QzValue value, QzQuoting quoting) {
    QzWriter *writer = printer->writer;
    QzNumberText number;
    Frame frame = {.value = value, .type = &qz_any_type};
    switch (qz_value_kind(value)) {
    case QZ_KIND_UNIT: qz_write_text(writer, "()"); break;
    case QZ_KIND_BOOL: qz_write_text(writer, value == QZ_TRUE ? "true" : "false"); break;
    case QZ_KIND_INT: qz_write_text(writer, qz_int_text(&number, qz_value_to_int(value))); break;
    case QZ_KIND_FLOAT: qz_write_text(writer, qz_float_text(&number, qz_value_to_float(value))); break;
    case QZ_KIND_STRING: put_string(writer, qz_value_to_view(value), quoting); break;
    case QZ_KIND_ARRAY: open_container(printer, frame, is_round() ? "(" : "["); break;
    case QZ_KIND_RECORD: open_container(printer, frame, "{"); break;
    case QZ_KIND_CLOSURE: qz_write_text(writer, ((const QzClosure *)qz_value_pointer(value))->info->text); break;
    }
}

static void start_reference(Printer *printer, const void *object, const QzType *type) {
    if (is_open(printer, object)) {
        qz_write_text(printer->writer, "...");
        return;
    }
    if (type->name) qz_write_text(printer->writer, type->name);
    open_container(printer, (Frame){.object = object, .type = type}, type->kind == QZ_TYPE_STRUCT ? "(" : "[");
}

static void start_tuple(Printer *printer, const void *fields, const QzType *type) {
    if (type->name) qz_write_text(printer->writer, type->name);
    if (type->field_count) open_container(printer, (Frame){.object = fields, .type = type}, "(");
}

static void start_variant(Printer *printer, const void *value, const QzType *type) {
    const QzField *variant = qz_variant_of(value, type);
    start_tuple(printer, variant->type->field_count ? qz_variant_fields(value, type, variant) : NULL, variant->type);
}

static void put_pointer(QzWriter *writer, const QzType *type) {
    qz_write_text(writer, "<");
    qz_write_text(writer, type->name);
    qz_write_text(writer, ">");
}

static void start_value(Printer *printer, const void *value, const QzType *type, QzQuoting quoting) {
    QzWriter *writer = printer->writer;
    QzNumberText number;
    switch ((QzTypeKind)type->kind) {
    case QZ_TYPE_BOOL: qz_write_text(writer, *(const bool *)value ? "true" : "false"); break;
    case QZ_TYPE_INT: qz_write_text(writer, qz_int_text(&number, *(const int64_t *)value)); break;
    case QZ_TYPE_BYTE: qz_write_text(writer, qz_int_text(&number, *(const uint8_t *)value)); break;
    case QZ_TYPE_FLOAT: qz_write_text(writer, qz_float_text(&number, *(const double *)value)); break;
    case QZ_TYPE_STRING: put_string(writer, *(const QzView *)value, quoting); break;
    case QZ_TYPE_LIST:
    case QZ_TYPE_MAP:
    case QZ_TYPE_STRUCT: start_reference(printer, *(const void *const *)value, type); break;
    case QZ_TYPE_TUPLE: start_tuple(printer, value, type); break;
    case QZ_TYPE_BOXED_TUPLE: start_tuple(printer, *(const void *const *)value, type); break;
    case QZ_TYPE_ENUM:
    case QZ_TYPE_BOXED_ENUM:
    case QZ_TYPE_LONE_ENUM: start_variant(printer, value, type); break;
    case QZ_TYPE_OPTIONAL:
        if (qz_optional_is_nil(value, type))
            qz_write_text(writer, "nil");
        else
            start_value(printer, value, type->element, quoting);
        break;
    case QZ_TYPE_FUNCTION: qz_write_text(writer, "<proc>"); break;
    case QZ_TYPE_POINTER: put_pointer(writer, type); break;
    case QZ_TYPE_ANY: start_dynamic(printer, *(const QzValue *)value, quoting); break;
    }
}

// Going on with the innermost container: each of these starts its next item, or closes it ---------------------------

// Gives false once the container is closed.
static bool advance(Printer *printer, Frame *frame, size_t count, const char *bracket) {
    if (frame->next >= count) {
        close_container(printer, bracket);
        return false;
    }
    if (frame->next++ > 0) qz_write_text(printer->writer, ", ");
    return true;
}

static void continue_list(Printer *printer, Frame *frame) {
    const QzList *list = frame->object;
    if (advance(printer, frame, list->count, "]"))
        start_value(printer, qz_list_item(list, frame->next - 1, frame->type), frame->type->element, QZ_QUOTED);
}

static void continue_map(Printer *printer, Frame *frame) {
    const QzMapHeader *map = frame->object;
    int64_t cursor = qz_map_next(map, frame->next);
    if (!advance(printer, frame, (size_t)(cursor + 1), map->count ? "]" : ":]")) return;
    frame->next = (uint32_t)cursor + 1;
    frame->is_after_key = true;
    start_value(printer, qz_map_key_at(map, cursor), frame->type->key, QZ_QUOTED);
}

static void continue_entry(Printer *printer, Frame *frame) {
    frame->is_after_key = false;
    qz_write_text(printer->writer, ": ");
    start_value(printer, qz_map_value_at(frame->object, frame->next - 1), frame->type->element, QZ_QUOTED);
}

static void continue_fields(Printer *printer, Frame *frame) {
    if (!advance(printer, frame, frame->type->field_count, ")")) return;
    const QzField *field = &frame->type->fields[frame->next - 1];
    if (field->name) {
        qz_write_text(printer->writer, field->name);
        qz_write_text(printer->writer, ": ");
    }
    start_value(printer, (const char *)frame->object + field->offset, field->type, QZ_QUOTED);
}

static void continue_array(Printer *printer, Frame *frame) {
    QzView array = qz_value_to_view(frame->value);
    if (advance(printer, frame, array.count, is_round() ? ")" : "]"))
        start_dynamic(printer, qz_array_items(array)[frame->next - 1], QZ_QUOTED);
}

static void continue_record(Printer *printer, Frame *frame) {
    const QzRecord *record = qz_value_pointer(frame->value);
    if (!advance(printer, frame, record->shape->count, "}")) return;
    put_string(printer->writer, record->shape->keys[frame->next - 1], QZ_QUOTED);
    qz_write_text(printer->writer, ": ");
    start_dynamic(printer, record->values[frame->next - 1], QZ_QUOTED);
}

static void continue_innermost(Printer *printer) {
    Frame *frame = &printer->frames[printer->depth - 1];
    if (frame->type->kind == QZ_TYPE_LIST)
        continue_list(printer, frame);
    else if (frame->type->kind == QZ_TYPE_MAP)
        (frame->is_after_key ? continue_entry : continue_map)(printer, frame);
    else if (frame->type->kind != QZ_TYPE_ANY)
        continue_fields(printer, frame);
    else if (qz_value_kind(frame->value) == QZ_KIND_ARRAY)
        continue_array(printer, frame);
    else
        continue_record(printer, frame);
}

void qz_format(QzWriter *writer, const void *value, const QzType *type, QzQuoting quoting) {
    Frame frames[FIRST_ROOM];
    uint32_t buckets[FIRST_ROOM] = {0};
    Printer printer = {writer, frames, buckets, 0, FIRST_ROOM};
    start_value(&printer, value, type, quoting);
    while (printer.depth > 0) continue_innermost(&printer);
}

QzView qz_str(const void *value, const QzType *type) {
    if (type->kind == QZ_TYPE_STRING) return *(const QzView *)value;
    if (type->kind == QZ_TYPE_ANY && qz_value_kind(*(const QzValue *)value) == QZ_KIND_STRING)
        return qz_value_to_view(*(const QzValue *)value);
    QzStringBuilder builder;
    qz_format(qz_builder_start(&builder), value, type, QZ_BARE);
    return qz_builder_finish(&builder);
}
