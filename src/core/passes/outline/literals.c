// A literal of many computed parts is one node, which cannot be cut. So it becomes statements that fill an empty one.

#include "core/passes/outline/outline.h"

enum { WIDE_LITERAL = 64, WIDE_SWITCH = 512, ARMS_IN_A_GROUP = 32 };

// A statement that adds `count` of the literal's operands, starting at `from`.
static Node *add_parts(Program *program, Variable *whole, const Node *literal, uint32_t from, uint32_t count) {
    Span span = literal->span;
    Node *so_far = build_get(program, span, whole);
    Node **parts = literal->operands + from;
    if (literal->kind == NODE_LIST) return build_op(program, span, OP_LIST_PUSH, NODES(so_far, parts[0]));
    if (literal->kind == NODE_MAP) return build_op(program, span, OP_MAP_SET, NODES(so_far, parts[0], parts[1]));
    if (literal->kind == NODE_STRUCT) return build_set_field(program, span, so_far, from, parts[0]);
    Node *more = build_node(program, NODE_ARRAY, span, &type_array, (Nodes){parts, count, count});
    return build_set(program, span, whole, build_op(program, span, OP_ARRAY_EXTEND, NODES(so_far, more)));
}

static Node *unroll(Outline *o, const Node *literal, uint32_t step) {
    Program *program = o->program;
    Nodes statements = {0};
    Node *empty = build_node(program, literal->kind, literal->span, literal->type, NO_NODES);
    Variable *whole = build_temporary(program, o->giant, &statements, empty);
    for (uint32_t from = 0; from < literal->count; from += step) {
        uint32_t count = literal->count - from < step ? literal->count - from : step;
        VEC_PUSH(program->arena, &statements, add_parts(program, whole, literal, from, count));
    }
    VEC_PUSH(program->arena, &statements, build_get(program, literal->span, whole));
    return build_node(program, NODE_BLOCK, literal->span, literal->type, statements);
}

// A record cannot grow, so its values gather in an array, and a constant record gives the keys.
static Node *split_record(Program *program, Node *record) {
    Span span = record->span;
    Node *values = build_node(program, NODE_ARRAY, span, &type_array, node_operands(record));
    for (uint32_t i = 0; i < record->count; i++)
        record->operands[i] = build_box(program, build_nil(program, span, &type_unit));
    return build_op(program, span, OP_RECORD_LIKE, NODES(record, values));
}

// Nor can a switch of many small arms. It becomes one that chooses a group of them, each with a switch of its own.
static Node *group_arms(Outline *o, const Node *node) {
    Program *program = o->program;
    Span span = node->span;
    uint32_t arm_count = node->count - 1, group_count = (arm_count + ARMS_IN_A_GROUP - 1) / ARMS_IN_A_GROUP;
    Cases to_groups = {0}, *to_arms = ARENA_ARRAY(program->arena, Cases, group_count);
    VEC_EACH (i, node->cases) {
        Case whole = node->cases.items[i];
        uint32_t group = whole.arm / ARMS_IN_A_GROUP;
        VEC_PUSH(program->arena, &to_groups, ((Case){whole.value, group}));
        VEC_PUSH(program->arena, &to_arms[group], ((Case){whole.value, whole.arm % ARMS_IN_A_GROUP}));
    }
    Nodes statements = {0}, groups = {0};
    Variable *value = build_temporary(program, o->giant, &statements, node->operands[0]);
    for (uint32_t i = 0, from = 0; i < group_count; i++, from += ARMS_IN_A_GROUP) {
        Nodes arms = {node->operands + 1 + from, i + 1 < group_count ? ARMS_IN_A_GROUP : arm_count - from, 0};
        VEC_PUSH(program->arena, &groups,
                 build_switch(program, span, build_get(program, span, value), to_arms[i], arms));
    }
    VEC_PUSH(program->arena, &statements,
             build_switch(program, span, build_get(program, span, value), to_groups, groups));
    return build_node(program, NODE_BLOCK, span, node->type, statements);
}

Node *outline_make_narrow(Outline *outline, Node *node) {
    if (node->kind == NODE_SWITCH && node->count > WIDE_SWITCH && node->operands[0]->type == &type_int)
        return group_arms(outline, node);
    if (node->count <= WIDE_LITERAL || node->type->kind == TYPE_TUPLE || node->type == &type_never) return node;
    switch (node->kind) {
    case NODE_LIST:
    case NODE_STRUCT: return unroll(outline, node, 1);
    case NODE_MAP: return unroll(outline, node, 2);
    case NODE_ARRAY: return unroll(outline, node, WIDE_LITERAL);
    case NODE_RECORD: return split_record(outline->program, node);
    default: return node;
    }
}
