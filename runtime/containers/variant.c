#include "runtime/containers/variant.h"

#include "runtime/heap/heap.h"

static size_t tag_at(const void *address, const QzType *type) {
    return qz_tag_size(type->field_count) == sizeof(uint8_t) ? *(const uint8_t *)address : *(const uint32_t *)address;
}

static size_t tag_of(const void *value, const QzType *type) {
    if (type->kind == QZ_TYPE_ENUM) return tag_at((const char *)value + type->object_size, type);
    const void *node = *(const void *const *)value;
    if (type->kind == QZ_TYPE_BOXED_ENUM) return node ? tag_at(node, type) : 0;
    if ((uintptr_t)node <= type->field_count) return (uintptr_t)node;
    size_t lone = 0;
    while (!type->fields[lone].type->field_count) lone++;
    return lone + 1;
}

const QzField *qz_variant_of(const void *value, const QzType *type) {
    size_t tag = tag_of(value, type);
    return tag ? &type->fields[tag - 1] : NULL;
}

const void *qz_variant_fields(const void *value, const QzType *type, const QzField *variant) {
    return type->kind == QZ_TYPE_ENUM ? value : *(const char *const *)value + variant->offset;
}

static void put_tag(void *address, const QzType *type, uint32_t tag) {
    if (qz_tag_size(type->field_count) == sizeof(uint8_t))
        *(uint8_t *)address = (uint8_t)tag;
    else
        *(uint32_t *)address = tag;
}

void *qz_variant_start(void *value, const QzType *type, size_t index) {
    const QzField *variant = &type->fields[index];
    uintptr_t tag = index + 1;
    memset(value, 0, type->size);
    if (type->kind == QZ_TYPE_ENUM) {
        put_tag((char *)value + type->object_size, type, (uint32_t)tag);
        return value;
    }
    if (type->kind == QZ_TYPE_LONE_ENUM && !variant->type->field_count) return memcpy(value, &tag, sizeof tag);
    size_t size = variant->offset + variant->type->object_size;
    char *node = memset(qz_allocate_items(size, variant->type->has_pointers), 0, size);
    if (type->kind == QZ_TYPE_BOXED_ENUM) put_tag(node, type, (uint32_t)tag);
    *(void **)value = node;
    qz_remember(value);
    return node + variant->offset;
}

bool qz_optional_is_nil(const void *value, const QzType *type) {
    const QzType *element = type->element;
    if (qz_type_is_enum(element)) return !qz_variant_of(value, element);
    return qz_optional_has_flag(type) ? !((const char *)value)[element->size] : !*(const void *const *)value;
}
