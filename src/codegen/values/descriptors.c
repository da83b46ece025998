#include "codegen/values/descriptors.h"

#include "codegen/layout.h"
#include "codegen/values/variants.h"

static QzTypeKind descriptor_kind(Codegen *g, const Type *type) {
    static const QzTypeKind KINDS[] = {
        [TYPE_BOOL] = QZ_TYPE_BOOL,     [TYPE_INT] = QZ_TYPE_INT,           [TYPE_FLOAT] = QZ_TYPE_FLOAT,
        [TYPE_STRING] = QZ_TYPE_STRING, [TYPE_POINTER] = QZ_TYPE_POINTER,   [TYPE_ANY] = QZ_TYPE_ANY,
        [TYPE_LIST] = QZ_TYPE_LIST,     [TYPE_MAP] = QZ_TYPE_MAP,           [TYPE_OPTIONAL] = QZ_TYPE_OPTIONAL,
        [TYPE_STRUCT] = QZ_TYPE_STRUCT, [TYPE_FUNCTION] = QZ_TYPE_FUNCTION, [TYPE_TUPLE] = QZ_TYPE_BOXED_TUPLE,
        [TYPE_BYTES] = QZ_TYPE_LIST,
    };
    if (type_has_variants(type)) return variants_form(g, type);
    return type_is_aggregate(type) ? QZ_TYPE_TUPLE : KINDS[type->kind];
}

static Value describe_fields(Codegen *g, const Type *type) {
    if (!type->fields.count) return ir_null(g);
    Value *fields = ARENA_ARRAY(g->arena, Value, type->fields.count);
    VEC_EACH (i, type->fields) {
        Value name = ir_c_string(g, type->fields.items[i].name);
        Value descriptor = descriptor_of(g, type->fields.items[i].type);
        uint64_t offset = type_has_variants(type) ? variants_fields_offset(g, type) : layout_field_offset(g, type, i);
        fields[i] = ir_constant_struct(g, VALUES(name, descriptor, ir_i64(g, offset)));
    }
    return ir_constant_data(g, ".fields", LLVMConstArray2(LLVMTypeOf(fields[0]), fields, type->fields.count));
}

static Value describe_element(Codegen *g, const Type *type) {
    if (!type->element || type->kind == TYPE_FUNCTION || type->kind == TYPE_FALLIBLE) return ir_null(g);
    if (type != &type_bytes) return descriptor_of(g, type->element);
    Value no = ir_i32(g, 0), none = ir_null(g);
    Values byte = VALUES(ir_i32(g, QZ_TYPE_BYTE), no, ir_i32(g, 1), no, none, none, none, none, ir_i64(g, 0));
    return ir_constant_data(g, ".type.byte", ir_constant_struct(g, byte));
}

static uint64_t extent_of(Codegen *g, const Type *type) {
    if (type_has_variants(type)) return variants_tag_offset(g, type);
    return type->kind == TYPE_STRUCT || type->kind == TYPE_TUPLE ? layout_fields_size(g, type) : 0;
}

static Value describe(Codegen *g, const Type *type) {
    bool is_record = type->kind == TYPE_STRUCT || type->kind == TYPE_TUPLE;
    bool has_fields = is_record || type_has_variants(type);
    bool prints_name = is_record || type == &type_bytes || type->kind == TYPE_POINTER;
    const char *name = type->printed_name ? type->printed_name : type->name;
    Value element = describe_element(g, type);
    Value key = type->key ? descriptor_of(g, type->key) : ir_null(g);
    Value fields = has_fields ? describe_fields(g, type) : ir_null(g);
    return ir_constant_struct(
        g, VALUES(ir_i32(g, descriptor_kind(g, type)), ir_i32(g, type_has_pointers(type)),
                  ir_i32(g, (uint32_t)layout_size(g, type)), ir_i32(g, (uint32_t)extent_of(g, type)), element, key,
                  ir_c_string(g, prints_name ? name : NULL), fields, ir_i64(g, has_fields ? type->fields.count : 0)));
}

Value descriptor_of(Codegen *g, const Type *type) {
    TableEntry *entry = table_entry(g->arena, &g->type_descriptors, KEY_OF(type));
    if (entry->value) return entry->value;
    // The global comes before its contents, which may mention it.
    LLVMTypeRef fields[] = {g->i32, g->i32, g->i32, g->i32, g->ptr, g->ptr, g->ptr, g->ptr, g->i64};
    Value empty = LLVMConstNull(LLVMStructTypeInContext(g->context, fields, COUNT_OF(fields), false));
    Value global = ir_constant_data(g, text_format(g->arena, ".type.%s", type_name(g->arena, type)), empty);
    entry->value = global;
    LLVMSetInitializer(global, describe(g, type));
    return global;
}
