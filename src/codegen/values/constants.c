#include "codegen/values/constants.h"

#include "codegen/layout.h"
#include "codegen/values/dynamic_records.h"
#include "codegen/values/dynamic_values.h"
#include "codegen/values/optionals.h"
#include "codegen/values/variants.h"
#include "runtime/text/bytes.h"

static Value zero_bytes(Codegen *g, size_t count) {
    return LLVMConstNull(LLVMArrayType2(g->i8, count));
}

// Unboxing reads a whole buffer as a QzViewCell, so none is shorter than that.
static Value padding(Codegen *g, size_t item_bytes) {
    size_t least = sizeof(QzViewCell) - sizeof(QzBuffer);
    return zero_bytes(g, item_bytes < least ? least - item_bytes : 0);
}

static Value whole_view(Codegen *g, Value buffer, size_t count) {
    return LLVMConstNamedStruct(g->view, (Value[]){buffer, ir_i32(g, 0), ir_i32(g, (uint32_t)count)}, 3);
}

Value constant_string(Codegen *g, Text text) {
    TableEntry *entry = table_entry(g->arena, &g->strings, text);
    if (entry->value) return entry->value;
    bool ascii = qz_bytes_are_ascii(text.bytes, text.size);
    size_t index_size = ascii ? 0 : qz_text_index_size(text.size);
    Value contents =
        ir_constant_struct(g, VALUES(ir_i32(g, ascii ? 0 : QZ_BUFFER_SPECIAL), ir_i32(g, (uint32_t)text.size),
                                     LLVMConstStringInContext2(g->context, entry->key.bytes, text.size, true),
                                     index_size ? zero_bytes(g, index_size) : padding(g, text.size)));
    // The runtime fills in the index when it first needs it.
    Value buffer = index_size ? ir_variable_data(g, ".string", contents) : ir_constant_data(g, ".string", contents);
    entry->value = whole_view(g, buffer, text.size);
    return entry->value;
}

uint64_t constant_weight(const Node *node) {
    NodeKind kind = node->kind;
    if (kind == NODE_INTEGER || kind == NODE_FLOAT || kind == NODE_STRING || kind == NODE_NIL) return 1;
    bool is_wrapper = kind == NODE_BOX || node_is_op(node, OP_SOME);
    bool is_container = kind == NODE_LIST || kind == NODE_MAP || kind == NODE_ARRAY || kind == NODE_RECORD ||
                        kind == NODE_VARIANT || (kind == NODE_STRUCT && node->count);
    if (!is_wrapper && !is_container) return 0;

    uint64_t weight = is_container;
    for (uint32_t i = 0; i < node->count; i++) {
        uint64_t part = constant_weight(node->operands[i]);
        if (!part) return 0;
        weight += part;
    }
    return weight;
}

// From the form of a value to its form in memory.
static Value as_stored(Codegen *g, Value value, LLVMTypeRef stored) {
    if (LLVMTypeOf(value) == stored) return value;
    if (stored == g->i8) return LLVMConstInt(g->i8, LLVMConstIntGetZExtValue(value), false);
    Values fields = {0};
    for (unsigned i = 0; i < LLVMCountStructElementTypes(stored); i++) {
        Value field = as_stored(g, LLVMGetAggregateElement(value, i), LLVMStructGetTypeAtIndex(stored, i));
        VEC_PUSH(g->arena, &fields, field);
    }
    return ir_constant_struct(g, fields);
}

// Every `step`th operand from `first` on.
static Values stored_operands(Codegen *g, const Node *node, uint32_t first, uint32_t step) {
    Values values = {.items = ARENA_ARRAY(g->arena, Value, node->count)};
    for (uint32_t i = first; i < node->count; i += step) {
        const Node *operand = node->operands[i];
        values.items[values.count++] = as_stored(g, constant_value(g, operand), layout_memory(g, operand->type));
    }
    return values;
}

static Value list_template(Codegen *g, const Type *element, Values items) {
    Value contents = LLVMConstArray2(layout_memory(g, element), items.items, items.count);
    Value data = items.count ? ir_constant_data(g, ".items", contents) : ir_null(g);
    Value count = ir_i32(g, items.count);
    return ir_constant_data(g, ".list", ir_constant_struct(g, VALUES(data, count, count)));
}

static Value map_template(Codegen *g, const Node *node) {
    Value keys = list_template(g, node->type->key, stored_operands(g, node, 0, 2));
    Value values = list_template(g, node->type->element, stored_operands(g, node, 1, 2));
    return ir_constant_data(g, ".map", ir_constant_struct(g, VALUES(keys, values)));
}

static Value constant_struct(Codegen *g, const Node *node) {
    if (!type_is_aggregate(node->type))
        return ir_constant_data(g, ".struct", ir_constant_struct(g, stored_operands(g, node, 0, 1)));
    Values fields = {ARENA_ARRAY(g->arena, Value, node->count), node->count, node->count};
    VEC_EACH (i, fields) fields.items[i] = constant_value(g, node->operands[i]);
    return ir_constant_struct(g, fields);
}

static Value dynamic_items(Codegen *g, const Node *node) {
    return LLVMConstArray2(g->i64, stored_operands(g, node, 0, 1).items, node->count);
}

static Value constant_array(Codegen *g, const Node *node) {
    Value items = node->count ? dynamic_items(g, node) : padding(g, 0);
    Value contents = ir_constant_struct(g, VALUES(ir_i32(g, 0), ir_i32(g, node->count), items));
    return whole_view(g, ir_constant_data(g, ".array", contents), node->count);
}

static Value constant_record(Codegen *g, const Node *node) {
    Value items = dynamic_items(g, node);
    return ir_constant_data(g, ".record", ir_constant_struct(g, VALUES(record_shape(g, node), items)));
}

Value constant_value(Codegen *g, const Node *node) {
    const Node *first = node->count ? node->operands[0] : NULL;
    switch (node->kind) {
    case NODE_INTEGER: return LLVMConstInt(layout_value(g, node->type), (uint64_t)node->integer, node->integer < 0);
    case NODE_FLOAT: return LLVMConstReal(g->f64, node->real);
    case NODE_STRING: return constant_string(g, node->string);
    case NODE_LIST: return list_template(g, node->type->element, stored_operands(g, node, 0, 1));
    case NODE_MAP: return map_template(g, node);
    case NODE_STRUCT: return constant_struct(g, node);
    case NODE_VARIANT: return variant_constant(g, node->type, node->index, stored_operands(g, node, 0, 1));
    case NODE_ARRAY: return constant_array(g, node);
    case NODE_RECORD: return constant_record(g, node);
    default: break;
    }
    if (!first) return LLVMConstNull(layout_value(g, node->type));
    Value inner = constant_value(g, first);
    return node->kind == NODE_BOX ? dynamic_box(g, first, inner) : optional_some(g, first->type, inner);
}
