// Lowers closures, and the cells that hold the variables which they share. Each capture and each cell has a slot.
#include "core/dynamic/lowering.h"

static Value store_whole(Lowering *l, Slot *slot, Value value) {
    return value_store(l, slot, value_built(l, value));
}

Value lower_cell(Lowering *l, const Node *node, Value value) {
    Cell *cell = cell_of(l->inference, node, l->instance);
    bool is_unset = node->operands[0]->kind == NODE_NIL;
    if (!is_unset) value = store_whole(l, &cell->content, value);
    const Type *type = fact_storage(slot_read(l->inference, &cell->content, NULL));
    cell->type->fields.items[0].type = type;
    Node *content = is_unset ? build_nil(l->program, l->span, type) : value_node(l, value);
    Node *made = build_node(l->program, NODE_STRUCT, l->span, cell->type, NODES(content));
    return (Value){made, fact_cell(l->facts, cell, cell->type), false};
}

Value lower_cell_access(Lowering *l, const Node *node, const Value *operands) {
    Slot *content = &operands[0].fact->cell->content;
    Node *cell = value_node(l, operands[0]);
    if (node->kind == NODE_FIELD) return value_load(l, content, build_field(l->program, l->span, cell, 0));
    Node *value = value_node(l, store_whole(l, content, operands[1]));
    return value_statement(build_set_field(l->program, l->span, cell, 0, value));
}

Value lower_closure(Lowering *l, const Node *node, const Value *captured) {
    Inference *inference = l->inference;
    Family *family = family_of(inference, node, l->instance);
    if (!inference->infers) {
        Value closure = lower_unchanged(l, node, captured);
        closure.node->closure.entry = instance_require(inference, instance_entry(inference, family));
        return closure;
    }
    Node *closure = build_node(l->program, NODE_CLOSURE, l->span, &type_closure, node_operands(node));
    for (uint32_t i = 0; i < node->count; i++)
        closure->operands[i] = value_node(l, store_whole(l, &family->captures[i], captured[i]));
    closure->closure.has_identity = node->closure.has_identity && family->escapes;
    if (inference->is_final && family->escapes)
        closure->closure.entry = instance_require(inference, instance_entry(inference, family));
    return (Value){closure, fact_function(l->facts, family), false};
}

static const Type *layout_of(Lowering *l, Family *family) {
    if (family->layout || !l->inference->is_final) return family->layout;
    const Type **types = ARENA_ARRAY(l->program->arena, const Type *, family->capture_count);
    for (uint32_t i = 0; i < family->capture_count; i++) types[i] = fact_storage(family->captures[i].fact);
    return family->layout = type_tuple(&l->program->types, types, family->capture_count);
}

Value lower_capture(Lowering *l, const Node *node, Value closure) {
    Family *family = closure.fact->family;
    Node *capture = build_node(l->program, NODE_CAPTURE, l->span, &type_any, NODES(value_node(l, closure)));
    capture->capture.index = node->capture.index;
    capture->capture.layout = layout_of(l, family);
    Value value = value_load(l, &family->captures[node->capture.index], capture);
    value.is_stable = closure.is_stable && !value_is_never(value);
    return value;
}
