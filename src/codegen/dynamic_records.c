#include "codegen/dynamic_records.h"

#include "codegen/alias.h"
#include "codegen/constants.h"
#include "codegen/dynamic_values.h"
#include "codegen/emit.h"
#include "codegen/failure.h"
#include "codegen/runtime.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SHAPES_TESTED = 4 };

// One shape that has some key, and where.
typedef struct {
    Value shape;
    uint32_t position;
} Place;

typedef VEC(Place) Places;

typedef struct {
    Text key;
    uint32_t position;
} SortedKey;

static int compare_keys(const void *left, const void *right) {
    Text a = ((const SortedKey *)left)->key;
    Text b = ((const SortedKey *)right)->key;
    if (a.size != b.size) return a.size < b.size ? -1 : 1;
    return a.size ? memcmp(a.bytes, b.bytes, a.size) : 0;
}

static Value new_shape(Codegen *g, const Text *keys, uint32_t count) {
    Value *views = ARENA_ARRAY(g->arena, Value, count);
    Value *order = ARENA_ARRAY(g->arena, Value, count);
    SortedKey *sorted = ARENA_ARRAY(g->arena, SortedKey, count);
    for (uint32_t i = 0; i < count; i++) sorted[i] = (SortedKey){keys[i], i};
    qsort(sorted, count, sizeof *sorted, compare_keys);
    for (uint32_t i = 0; i < count; i++) {
        views[i] = constant_string(g, keys[i]);
        order[i] = ir_i32(g, sorted[i].position);
    }
    Value keys_data = ir_constant_data(g, ".keys", LLVMConstArray2(g->view, views, count));
    Value order_data = ir_constant_data(g, ".order", LLVMConstArray2(g->i32, order, count));
    return ir_constant_data(g, ".shape", ir_constant_struct(g, VALUES(keys_data, order_data, ir_i64(g, count))));
}

static Places *places_of(Codegen *g, Text key) {
    TableEntry *entry = table_entry(g->arena, &g->shapes_by_key, key);
    if (!entry->value) entry->value = ARENA_NEW(g->arena, Places);
    return entry->value;
}

Value record_shape(Codegen *g, const Node *literal) {
    Buffer identity = {.arena = g->arena};
    for (uint32_t i = 0; i < literal->count; i++) {
        buffer_add(&identity, KEY_OF(literal->keys[i].size));
        buffer_add(&identity, literal->keys[i]);
    }
    TableEntry *entry = table_entry(g->arena, &g->shapes, buffer_text(&identity));
    if (entry->value) return entry->value;
    Value shape = entry->value = new_shape(g, literal->keys, literal->count);
    for (uint32_t i = 0; i < literal->count; i++) {
        Places *places = places_of(g, literal->keys[i]);
        VEC_PUSH(g->arena, places, ((Place){shape, i}));
    }
    return shape;
}

Value record_emit_literal(Codegen *g, const Node *node) {
    if (constant_weight(node)) return constant_value(g, node);
    Alias alias = alias_of(g, ALIAS_RECORD);
    Value record = emit_items(g, node, offsetof(QzRecord, values), &type_any, alias);
    if (record) ir_store(g, record_shape(g, node), record, alias);
    return record;
}

// Leads to `found` if the record has one of these shapes.
static void try_shapes(Codegen *g, Value record, const Places *places, Join *found) {
    Alias alias = alias_of(g, ALIAS_RECORD);
    Value shape = ir_load(g, g->ptr, record, alias);
    for (uint32_t i = 0; i < places->count && i < MOST_SHAPES_TESTED; i++) {
        Place place = places->items[i];
        Block other = ir_fork(g, ir_compare(g, LLVMIntEQ, shape, place.shape), ODDS_EVEN);
        uint64_t offset = offsetof(QzRecord, values) + (place.position * sizeof(QzValue));
        join_add(g, found, ir_load(g, g->i64, ir_offset(g, record, offset), alias));
        ir_enter(g, other);
    }
}

Value record_emit_at(Codegen *g, const Node *node, Value record, Value key) {
    const Node *key_node = node->operands[1];
    Join found = {.name = "found", .type = g->i64};
    bool may_be_elsewhere = true;
    if (key_node->kind == NODE_STRING && !g->frame->is_lean) {
        const Places *places = places_of(g, key_node->string);
        try_shapes(g, record, places, &found);
        // At a prompt, records also come from other modules.
        may_be_elsewhere = places->count > MOST_SHAPES_TESTED || g->options.shared_state;
    }
    if (may_be_elsewhere) {
        Value value = runtime_call(g, "qz_record_find", TOUCH_READS, g->i64, VALUES(record, key));
        Block missing = ir_fork(g, LLVMBuildIsNotNull(g->builder, value, ""), ODDS_LIKELY);
        join_add(g, &found, value);
        ir_enter(g, missing);
    }
    Value boxed_key = dynamic_box(g, key_node, key);
    failure_raise(g, (Failure){.fault = QZ_FAULT_MISSING_FIELD, .span = node->span, .first = boxed_key});
    return join_finish(g, &found);
}
