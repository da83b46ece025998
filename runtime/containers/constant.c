// Large literals are constant data, which is copied wherever the program may change it. This recurses only as deep as a
// source nests.
#include "runtime/calls.h"
#include "runtime/containers/list.h"

#include <string.h>

static void instantiate_in_place(void *value, const QzType *type);

static void instantiate_fields(char *fields, const QzType *type) {
    for (size_t i = 0; i < type->field_count; i++)
        instantiate_in_place(fields + type->fields[i].offset, type->fields[i].type);
}

static void instantiate_in_place(void *value, const QzType *type) {
    if (type->kind == QZ_TYPE_OPTIONAL) type = type->element;
    if (type->kind == QZ_TYPE_TUPLE) instantiate_fields(value, type);
    if (type->kind != QZ_TYPE_LIST && type->kind != QZ_TYPE_MAP && type->kind != QZ_TYPE_STRUCT) return;
    void **reference = (void **)value;
    if (*reference) *reference = qz_instantiate(*reference, type);
}

static QzList *instantiate_list(const QzList *constant, const QzType *type) {
    QzList *list = qz_list_slice(constant, 0, constant->count, type, NULL);
    if (type->element->has_pointers)
        for (size_t i = 0; i < list->count; i++) instantiate_in_place(qz_list_item(list, i, type), type->element);
    return list;
}

static void *put_key(QzMapHeader *map, const QzList *keys, size_t index, const QzType *type) {
    if (type->kind == QZ_TYPE_STRING) return qz_map_put_string(map, ((const QzView *)keys->items)[index]);
    if (type->kind == QZ_TYPE_BOOL) return qz_map_put_int(map, ((const bool *)keys->items)[index]);
    return qz_map_put_int(map, ((const int64_t *)keys->items)[index]);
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
