#include "codegen/values/dynamic_records.h"

#include "codegen/alias.h"
#include "codegen/emit.h"
#include "codegen/failure.h"
#include "codegen/runtime.h"
#include "codegen/values/constants.h"
#include "codegen/values/dynamic_values.h"

enum {
    MOST_SHAPES_TESTED = 4,
    MOST_SHAPES_LISTED = 256, // A key's table of positions has an entry for every shape in the module.
};

// One shape that has some key, and where.
typedef struct {
    Value shape;
    uint32_t number, position;
} Place;

typedef struct {
    Place *items;
    uint32_t count, capacity;
    Value positions; // By the shapes' numbers, counted from 1; made when first needed.
} Places;

static Value constant_words(Codegen *g, const char *name, const uint32_t *words, uint32_t count) {
    Value *values = ARENA_ARRAY(g->arena, Value, count);
    for (uint32_t i = 0; i < count; i++) values[i] = ir_i32(g, words[i]);
    return ir_constant_data(g, name, LLVMConstArray2(g->i32, values, count));
}

static Value new_shape(Codegen *g, const Text *keys, uint32_t count, uint32_t number) {
    uint32_t mask = 0; // Of a hash table that is at most a third full.
    while (mask < 3 * count) mask = 2 * mask + 1;
    uint32_t *slots = ARENA_ARRAY(g->arena, uint32_t, mask + 1);
    Value *views = ARENA_ARRAY(g->arena, Value, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = qz_key_hash(keys[i].bytes, keys[i].size);
        while (slots[slot & mask]) slot++;
        slots[slot & mask] = i + 1;
        views[i] = constant_string(g, keys[i]);
    }
    Values fields =
        VALUES(ir_constant_data(g, ".keys", LLVMConstArray2(g->view, views, count)),
               constant_words(g, ".slots", slots, mask + 1), ir_i32(g, count), ir_i32(g, mask), ir_i64(g, number));
    return ir_constant_data(g, ".shape", ir_constant_struct(g, fields));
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
    uint32_t number = (uint32_t)g->shapes.count - 1;
    Value shape = entry->value = new_shape(g, literal->keys, literal->count, number);
    for (uint32_t i = 0; i < literal->count; i++) {
        Places *places = places_of(g, literal->keys[i]);
        VEC_PUSH(g->arena, places, ((Place){shape, number, i}));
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

static Value positions_of(Codegen *g, Places *places) {
    if (places->positions) return places->positions;
    uint32_t positions[MOST_SHAPES_LISTED] = {0};
    VEC_EACH (i, *places) positions[places->items[i].number] = places->items[i].position + 1;
    return places->positions = constant_words(g, ".positions", positions, (uint32_t)g->shapes.count);
}

// The same without a branch for each shape.
static void look_up_shape(Codegen *g, Value record, Places *places, Join *found) {
    Alias alias = alias_of(g, ALIAS_RECORD);
    Value shape = ir_load(g, g->ptr, record, alias);
    Value number = ir_load_invariant(g, g->i64, ir_offset(g, shape, offsetof(QzShape, number)));
    Value position = ir_load_invariant(g, g->i32, ir_element(g, g->i32, positions_of(g, places), number));
    Block missing = ir_fork(g, LLVMBuildIsNotNull(g->builder, position, ""), ODDS_LIKELY);
    Value before_first = ir_offset(g, record, offsetof(QzRecord, values) - sizeof(QzValue));
    join_add(g, found, ir_load(g, g->i64, ir_element(g, g->i64, before_first, ir_widen(g, position)), alias));
    ir_enter(g, missing);
}

// Leads to `found` if the record has the key, or else gives false: it may have it in a shape that was not tried.
static bool find_constant_key(Codegen *g, Value record, Text key, Join *found) {
    Places *places = places_of(g, key);
    bool knows_all_shapes = !g->options.shared_state; // At a prompt, records also come from other modules.
    if (knows_all_shapes && places->count > MOST_SHAPES_TESTED && g->shapes.count <= MOST_SHAPES_LISTED) {
        look_up_shape(g, record, places, found);
        return true;
    }
    try_shapes(g, record, places, found);
    return knows_all_shapes && places->count <= MOST_SHAPES_TESTED;
}

Value record_emit_at(Codegen *g, const Node *node, Value record, Value key) {
    const Node *key_node = node->operands[1];
    Join found = {.name = "found", .type = g->i64};
    bool is_settled =
        key_node->kind == NODE_STRING && !g->frame->is_lean && find_constant_key(g, record, key_node->string, &found);
    if (!is_settled) {
        Value value = runtime_call(g, "qz_record_find", g->i64, VALUES(record, key));
        Block missing = ir_fork(g, LLVMBuildIsNotNull(g->builder, value, ""), ODDS_LIKELY);
        join_add(g, &found, value);
        ir_enter(g, missing);
    }
    Value boxed_key = dynamic_box(g, key_node, key);
    failure_raise(g, (Failure){.fault = QZ_FAULT_MISSING_FIELD, .span = node->span, .first = boxed_key});
    return join_finish(g, &found);
}
