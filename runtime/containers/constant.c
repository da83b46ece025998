// Large literals are constant data, which is copied wherever the program may change it. This recurses only as deep as a
// source nests.
#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/containers/variant.h"
#include "runtime/heap/heap.h"

#include <string.h>

static void instantiate_in_place(void *value, const QzType *type);

static void replace(void *reference, void *copy) {
    *(void **)reference = copy;
    qz_remember(reference);
}

static void instantiate_fields(char *fields, const QzType *type) {
    for (size_t i = 0; i < type->field_count; i++)
        instantiate_in_place(fields + type->fields[i].offset, type->fields[i].type);
}

static void instantiate_variant(void *value, const QzType *type) {
    const QzField *variant = qz_variant_of(value, type);
    if (!variant || !variant->type->has_pointers) return;
    size_t size = variant->offset + variant->type->size;
    if (type->kind != QZ_TYPE_ENUM) replace(value, memcpy(qz_allocate(size), *(void **)value, size));
    instantiate_fields((char *)qz_variant_fields(value, type, variant), variant->type);
}

static void instantiate_in_place(void *value, const QzType *type) {
    if (type->kind == QZ_TYPE_OPTIONAL) type = type->element;
    QzTypeKind kind = type->kind;
    if (kind == QZ_TYPE_TUPLE) instantiate_fields(value, type);
    if (qz_type_is_enum(type)) instantiate_variant(value, type);
    if (kind != QZ_TYPE_LIST && kind != QZ_TYPE_MAP && kind != QZ_TYPE_STRUCT && kind != QZ_TYPE_BOXED_TUPLE) return;
    void **reference = (void **)value;
    if (*reference) replace(value, qz_instantiate(*reference, type));
}

static QzList *instantiate_list(const QzList *constant, const QzType *type) {
    QzList *list = qz_list_slice(constant, 0, constant->count, type, NULL);
    if (type->element->has_pointers)
        for (size_t i = 0; i < list->count; i++) instantiate_in_place(qz_list_item(list, i, type), type->element);
    return list;
}

static void *put_key(QzMapHeader *map, const QzList *keys, size_t index, const QzType *type) {
    if (type->kind == QZ_TYPE_STRING) return qz_map_put_string(map, ((const QzView *)keys->items)[index]);
    int64_t key = 0;
    memcpy(&key, (const char *)keys->items + index * type->size, type->size);
    return qz_map_put_int(map, key);
}

static QzMapHeader *instantiate_map(const QzMapTemplate *constant, const QzType *type) {
    QzMapHeader *map = qz_map_new(type);
    for (size_t i = 0; i < constant->keys->count; i++) {
        void *value = put_key(map, constant->keys, i, type->key);
        memcpy(value, qz_list_item(constant->values, i, type), type->element->size);
        instantiate_in_place(value, type->element);
    }
    return map;
}

void *qz_instantiate(const void *constant, const QzType *type) {
    if (type->kind == QZ_TYPE_LIST) return instantiate_list(constant, type);
    if (type->kind == QZ_TYPE_MAP) return instantiate_map(constant, type);
    char *fields = memcpy(qz_allocate(type->object_size), constant, type->object_size);
    instantiate_fields(fields, type);
    return fields;
}
