#include "codegen/values/maps.h"

#include "codegen/alias.h"
#include "codegen/emit.h"
#include "codegen/layout.h"
#include "codegen/ops.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/descriptors.h"
#include "codegen/values/optionals.h"

typedef struct {
    const Type *type;
    Value header;
} Map;

// Calls qz_map_VERB_int or qz_map_VERB_string.
static Value with_key(Codegen *g, const char *verb, LLVMTypeRef result, Map map, Value key) {
    bool is_string = map.type->key == &type_string;
    const char *name = text_format(g->arena, "qz_map_%s_%s", verb, is_string ? "string" : "int");
    return runtime_call(g, name, result, VALUES(map.header, is_string ? key : ir_widen(g, key)));
}

static Value load_value(Codegen *g, Map map, Value address) {
    return layout_load(g, map.type->element, address, alias_of(g, ALIAS_MAP));
}

static Value store(Codegen *g, const Type *type, Value value, Value address) {
    layout_store(g, type, value, address, alias_of(g, ALIAS_MAP));
    return NULL;
}

static Value set(Codegen *g, Map map, Value key, Value value) {
    return store(g, map.type->element, value, with_key(g, "put", g->ptr, map, key));
}

Value map_emit_literal(Codegen *g, const Node *node) {
    Map map = {node->type, runtime_call(g, "qz_map_new", g->ptr, VALUES(descriptor_of(g, node->type)))};
    for (uint32_t i = 0; i < node->count; i += 2) {
        Value key = emit_node(g, node->operands[i]);
        Value value = key ? emit_node(g, node->operands[i + 1]) : NULL;
        if (!value) return NULL;
        set(g, map, key, value);
    }
    return map.header;
}

void map_emit_missing(Codegen *g, Span span, const Type *key_type, Value key) {
    Value copy = layout_by_address(g, key_type, key);
    Value descriptor = descriptor_of(g, key_type);
    runtime_call(g, "qz_map_missing", NULL, VALUES(copy, descriptor, site_at(g, span)));
    ir_unreachable(g);
}

static Value at(Codegen *g, Span span, Map map, Value key) {
    Value address = with_key(g, "find", g->ptr, map, key);
    Block found = ir_block(g, "found");
    Block missing = ir_block(g, "missing");
    ir_branch(g, LLVMBuildIsNotNull(g->builder, address, ""), found, missing, ODDS_LIKELY);
    ir_enter(g, missing);
    map_emit_missing(g, span, map.type->key, key);
    ir_enter(g, found);
    return load_value(g, map, address);
}

static Value get(Codegen *g, const Type *optional, Map map, Value key) {
    Join result = {.name = "got", .type = layout_value(g, optional)};
    Value address = with_key(g, "find", g->ptr, map, key);
    Block missing = ir_fork(g, LLVMBuildIsNotNull(g->builder, address, ""), ODDS_EVEN);
    join_add(g, &result, optional_some(g, map.type->element, load_value(g, map, address)));
    ir_enter(g, missing);
    join_add(g, &result, LLVMConstNull(result.type));
    return join_finish(g, &result);
}

static Value header_field(Codegen *g, Map map, size_t offset) {
    return ir_load(g, g->i64, ir_offset(g, map.header, offset), alias_of(g, ALIAS_MAP));
}

QzEntryLayout map_entry_layout(Codegen *g, const Type *type) {
    return qz_entry_layout(type_is_hashed_key(type->key), (uint32_t)layout_size(g, type->key),
                           (uint32_t)layout_size(g, type->element));
}

static Value entry_address(Codegen *g, Map map, Value cursor) {
    Value entries =
        ir_load(g, g->ptr, ir_offset(g, map.header, offsetof(QzMapHeader, entries)), alias_of(g, ALIAS_MAP));
    return ir_element(g, LLVMArrayType2(g->i8, map_entry_layout(g, map.type).size), entries, cursor);
}

static Value key_address(Codegen *g, Map map, Value cursor) {
    return ir_offset(g, entry_address(g, map, cursor), map_entry_layout(g, map.type).key);
}

static Value value_address(Codegen *g, Map map, Value cursor) {
    return ir_offset(g, entry_address(g, map, cursor), map_entry_layout(g, map.type).value);
}

static Value add_hashed(Codegen *g, Map map, Value hash, Value key) {
    Value cursor = runtime_call(g, "qz_map_add_hash", g->i64, VALUES(map.header, hash));
    store(g, map.type->key, key, key_address(g, map, cursor));
    return cursor;
}

// An int is mixed in by folding the two halves of a product.
Value map_emit_hash(Codegen *g, Value seed, Value key) {
    enum { WORD_BITS = 64 };
    if (LLVMTypeOf(key) == g->view) return runtime_call(g, "qz_map_hash_string", g->i64, VALUES(key, seed));
    LLVMTypeRef wide = LLVMInt128TypeInContext(g->context);
    Value mixed = LLVMBuildZExt(g->builder, ir_binary(g, LLVMXor, seed, ir_widen(g, key)), wide, "");
    Value product = ir_binary(g, LLVMMul, mixed, LLVMConstInt(wide, QZ_GOLDEN, false));
    Value high = ir_binary(g, LLVMLShr, product, ir_like(product, WORD_BITS));
    return LLVMBuildTrunc(g->builder, ir_binary(g, LLVMXor, product, high), g->i64, "");
}

Value map_emit_op(Codegen *g, const Node *node, const Value *operands) {
    Map map = {node->operands[0]->type, operands[0]};
    Value key = operands[1];
    switch (node->op) {
    case OP_MAP_LENGTH: return header_field(g, map, offsetof(QzMapHeader, count));
    case OP_MAP_VERSION: return header_field(g, map, offsetof(QzMapHeader, version));
    case OP_MAP_AT: return at(g, node->span, map, key);
    case OP_MAP_GET: return get(g, node->type, map, key);
    case OP_MAP_HAS: return LLVMBuildIsNotNull(g->builder, with_key(g, "find", g->ptr, map, key), "");
    case OP_MAP_SET: return set(g, map, key, operands[2]);
    case OP_MAP_REMOVE: return with_key(g, "remove", NULL, map, key);
    case OP_MAP_SEED: return header_field(g, map, offsetof(QzMapHeader, seed));
    case OP_MAP_ADD_HASHED: return add_hashed(g, map, operands[1], operands[2]);
    case OP_MAP_SET_AT: return store(g, map.type->element, operands[2], value_address(g, map, operands[1]));
    case OP_MAP_KEY_AT: return layout_load(g, map.type->key, key_address(g, map, operands[1]), alias_of(g, ALIAS_MAP));
    case OP_MAP_VALUE_AT: return load_value(g, map, value_address(g, map, operands[1]));
    default: return op_without_case();
    }
}
