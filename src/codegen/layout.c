#include "codegen/layout.h"

#include "codegen/alias.h"
#include "codegen/values/variants.h"

typedef struct {
    LLVMTypeRef value, memory, fields;
} Layout;

static Layout *layout_of(Codegen *g, const Type *type) {
    TableEntry *entry = table_entry(g->arena, &g->layouts, KEY_OF(type));
    if (!entry->value) entry->value = ARENA_NEW(g->arena, Layout);
    return entry->value;
}

bool layout_has_flag(const Type *optional) {
    const Type *element = optional->element;
    return !type_has_variants(element) && (type_is_aggregate(element) || !type_has_pointers(element));
}

typedef LLVMTypeRef Translation(Codegen *g, const Type *type);

static LLVMTypeRef struct_of_fields(Codegen *g, const Type *type, Translation *form) {
    LLVMTypeRef *fields = ARENA_ARRAY(g->arena, LLVMTypeRef, type->fields.count);
    VEC_EACH (i, type->fields) fields[i] = form(g, type->fields.items[i].type);
    return LLVMStructTypeInContext(g->context, fields, type->fields.count, false);
}

static LLVMTypeRef translate(Codegen *g, const Type *type, Translation *form) {
    switch (type->kind) {
    case TYPE_POISON:
    case TYPE_NEVER:
    case TYPE_VOID:
    case TYPE_UNIT: return LLVMStructTypeInContext(g->context, NULL, 0, false);
    case TYPE_BOOL: return form == layout_value ? g->i1 : g->i8;
    case TYPE_INT:
    case TYPE_ANY: return g->i64;
    case TYPE_INT32: return g->i32;
    case TYPE_FLOAT: return g->f64;
    case TYPE_STRING:
    case TYPE_ARRAY: return g->view;
    case TYPE_POINTER:
    case TYPE_RECORD:
    case TYPE_CLOSURE:
    case TYPE_BYTES:
    case TYPE_LIST:
    case TYPE_MAP:
    case TYPE_FUNCTION: return g->ptr;
    case TYPE_STRUCT:
    case TYPE_TUPLE: return type_is_aggregate(type) ? struct_of_fields(g, type, form) : g->ptr;
    case TYPE_ENUM:
    case TYPE_FALLIBLE: return variants_layout(g, type);
    case TYPE_OPTIONAL: break;
    }
    LLVMTypeRef pair[] = {form(g, type->element), form(g, &type_bool)};
    return layout_has_flag(type) ? LLVMStructTypeInContext(g->context, pair, 2, false) : pair[0];
}

static bool is_compound(const Type *type) {
    return type_is_aggregate(type) || type->kind == TYPE_OPTIONAL;
}

LLVMTypeRef layout_value(Codegen *g, const Type *type) {
    if (!is_compound(type)) return translate(g, type, layout_value);
    Layout *layout = layout_of(g, type);
    if (!layout->value) layout->value = translate(g, type, layout_value);
    return layout->value;
}

LLVMTypeRef layout_result(Codegen *g, const Type *type) {
    return type == &type_void || type == &type_never ? NULL : layout_value(g, type);
}

LLVMTypeRef layout_memory(Codegen *g, const Type *type) {
    if (!is_compound(type)) return translate(g, type, layout_memory);
    Layout *layout = layout_of(g, type);
    if (!layout->memory) layout->memory = translate(g, type, layout_memory);
    return layout->memory;
}

static LLVMTypeRef layout_fields(Codegen *g, const Type *type) {
    Layout *layout = layout_of(g, type);
    if (!layout->fields) layout->fields = struct_of_fields(g, type, layout_memory);
    return layout->fields;
}

uint64_t layout_size(Codegen *g, const Type *type) {
    return ir_size_of(g, layout_memory(g, type));
}

uint64_t layout_fields_size(Codegen *g, const Type *type) {
    return ir_size_of(g, layout_fields(g, type));
}

uint64_t layout_field_offset(Codegen *g, const Type *type, uint32_t index) {
    return ir_field_offset(g, layout_fields(g, type), index);
}

// How many bytes may be read through a value at any time. LLVM then hoists such reads above the checks in a loop.
static uint64_t readable_size(Codegen *g, const Type *type) {
    if (type->kind == TYPE_LIST || type == &type_bytes) return sizeof(QzList);
    if (type->kind == TYPE_MAP) return sizeof(QzMapHeader);
    return type->kind == TYPE_STRUCT && !type->is_in_place ? layout_fields_size(g, type) : 0;
}

void layout_describe(Codegen *g, Value function_or_call, LLVMAttributeIndex at, const Type *type) {
    uint64_t readable = g->options.level ? readable_size(g, type) : 0;
    if (!readable) return;
    ir_attribute(g, function_or_call, at, "dereferenceable", readable);
    ir_attribute(g, function_or_call, at, "align", sizeof(uint64_t));
}

// Loading and storing -----------------------------------------------------------------------------------------------

// Aggregates go scalar by scalar, as LLVM's passes prefer.
static Value load_as(Codegen *g, LLVMTypeRef type, LLVMTypeRef stored, Value address, Alias alias) {
    if (type == g->i1) {
        Value byte = ir_load(g, g->i8, address, alias);
        if (alias) ir_annotate(g, byte, "range", VALUES(ir_like(byte, 0), ir_like(byte, 2)));
        return LLVMBuildTrunc(g->builder, byte, g->i1, "");
    }
    if (!ir_is_aggregate(type)) return ir_load(g, type, address, alias);
    Value aggregate = LLVMGetPoison(type);
    for (unsigned i = 0; i < LLVMCountStructElementTypes(type); i++) {
        Value field = load_as(g, LLVMStructGetTypeAtIndex(type, i), LLVMStructGetTypeAtIndex(stored, i),
                              ir_offset(g, address, ir_field_offset(g, stored, i)), alias);
        aggregate = LLVMBuildInsertValue(g->builder, aggregate, field, i, "");
    }
    return aggregate;
}

static void store_as(Codegen *g, LLVMTypeRef stored, Value value, Value address, Alias alias, bool is_dynamic) {
    if (!ir_is_aggregate(stored)) {
        if (stored == g->i64 && !is_dynamic) alias = alias_unwatched(g, alias);
        ir_store(g, stored == g->i8 ? LLVMBuildZExt(g->builder, value, g->i8, "") : value, address, alias);
        return;
    }
    for (unsigned i = 0; i < LLVMCountStructElementTypes(stored); i++) {
        Value field = ir_extract(g, value, i);
        store_as(g, LLVMStructGetTypeAtIndex(stored, i), field, ir_offset(g, address, ir_field_offset(g, stored, i)),
                 alias, is_dynamic);
    }
}

// Otherwise only a `ptr` in it can be a pointer.
static bool holds_any(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) return holds_any(type->element);
    for (uint32_t i = 0; type_is_aggregate(type) && i < type->fields.count; i++)
        if (holds_any(type->fields.items[i].type)) return true;
    return type == &type_any;
}

Value layout_load(Codegen *g, const Type *type, Value address, Alias alias) {
    Value value = load_as(g, layout_value(g, type), layout_memory(g, type), address, alias);
    uint64_t readable = alias ? readable_size(g, type) : 0;
    if (readable) {
        ir_annotate(g, value, "dereferenceable", VALUES(ir_i64(g, readable)));
        ir_annotate(g, value, "align", VALUES(ir_i64(g, sizeof(uint64_t))));
    }
    return value;
}

void layout_store(Codegen *g, const Type *type, Value value, Value address, Alias alias) {
    store_as(g, layout_memory(g, type), value, address, alias, holds_any(type));
}

Value layout_scratch(Codegen *g, const Type *type) {
    if (layout_size(g, type) > sizeof(QzView)) return ir_slot(g, layout_memory(g, type), "scratch");
    if (!g->frame->scratch) g->frame->scratch = ir_slot(g, g->view, "scratch");
    return g->frame->scratch;
}

Value layout_by_address(Codegen *g, const Type *type, Value value) {
    Value slot = layout_scratch(g, type);
    layout_store(g, type, value, slot, NULL);
    return slot;
}
