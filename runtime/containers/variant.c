#include "runtime/containers/variant.h"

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
