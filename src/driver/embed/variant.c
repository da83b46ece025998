#include "driver/embed/variant.h"

const char *variant_type_name(QzVariantType type) {
    static const char *const names[] = {
        [QZ_NIL] = "nil",       [QZ_BOOL] = "bool",   [QZ_INT] = "int",           [QZ_FLOAT] = "float",
        [QZ_STRING] = "string", [QZ_OTHER] = "other", [QZ_ITEMS] = "items",       [QZ_PAIRS] = "pairs",
        [QZ_LIST] = "list",     [QZ_BYTES] = "bytes", [QZ_MAP] = "map",           [QZ_STRUCT] = "struct",
        [QZ_TUPLE] = "tuple",   [QZ_ENUM] = "enum",   [QZ_FUNCTION] = "function", [QZ_OBJECT] = "object",
    };
    return (unsigned)type < COUNT_OF(names) ? names[type] : "?";
}

QzVariant variant_from_heap_value(QzValue value) {
    return qz_value_kind(value) == QZ_KIND_STRING ? variant_from_view(QZ_STRING, qz_value_to_view(value))
                                                  : (QzVariant){.type = QZ_OTHER};
}
