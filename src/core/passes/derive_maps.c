// A map whose keys are tuples, or enums with fields, is kept by the runtime as one from their 64-bit hashes. Hashing
// and comparing the keys is the program's own code, so the runtime neither interprets a type nor calls back.
#include "core/passes/derive.h"

enum { MAP, KEY, VALUE, HASH = VALUE }; // The parameters of the functions below.

static Node *on_cursor(Deriver *d, Op op, Variable *cursor) {
    return derive_op(d, op, NODES(derive_parameter(d, MAP), derive_get(d, cursor)));
}

static Node *is_absent(Deriver *d, Variable *cursor) {
    return derive_op(d, OP_LESS, NODES(derive_get(d, cursor), derive_int(d, 0)));
}

static Node *return_if_found(Deriver *d, Variable *cursor) {
    Node *is_key =
        derive_op(d, OP_EQUAL_CONTENTS, NODES(on_cursor(d, OP_MAP_KEY_AT, cursor), derive_parameter(d, KEY)));
    return derive_return_if(d, is_key, derive_get(d, cursor));
}

// Two keys with one hash are so rare, and with a secret seed so hard to bring about, that they can be looked for
// slowly.
static Node *write_scan(Deriver *d, Op op) {
    (void)op;
    Variable *cursor = local_new(d->program, d->function, NULL, NOWHERE, &type_int);
    return build_block(d->program, NOWHERE,
                       NODES(derive_walk(d, cursor, return_if_found(d, cursor)), derive_int(d, -1)));
}

// Gives the key's cursor, or -1.
static Node *write_find(Deriver *d, Op op) {
    Program *program = d->program;
    Nodes steps = {0};
    Node *candidate = derive_op(d, op, NODES(derive_parameter(d, MAP), derive_parameter(d, HASH)));
    Variable *cursor = build_temporary(program, d->function, &steps, candidate);
    VEC_PUSH(program->arena, &steps, derive_return_if(d, is_absent(d, cursor), derive_int(d, -1)));
    VEC_PUSH(program->arena, &steps, return_if_found(d, cursor));
    Nodes arguments = NODES(derive_parameter(d, MAP), derive_parameter(d, KEY));
    Function *scan = derive_function(d, OP_MAP_NEXT, arguments, &type_int, write_scan);
    scan->stays_apart = true;
    VEC_PUSH(program->arena, &steps, build_call(program, NOWHERE, scan, arguments));
    return build_block(program, NOWHERE, steps);
}

static Node *set(Deriver *d, Variable *hash, Variable *cursor) {
    Program *program = d->program;
    Node *add =
        derive_op(d, OP_MAP_ADD_HASHED, NODES(derive_parameter(d, MAP), derive_get(d, hash), derive_parameter(d, KEY)));
    Node *place = build_if(program, NOWHERE, is_absent(d, cursor), add, derive_get(d, cursor));
    return derive_op(d, OP_MAP_SET_AT, NODES(derive_parameter(d, MAP), place, derive_parameter(d, VALUE)));
}

static Node *get(Deriver *d, Variable *cursor) {
    Node *value = on_cursor(d, OP_MAP_VALUE_AT, cursor);
    return value->type->kind == TYPE_OPTIONAL ? value : derive_op(d, OP_SOME, NODES(value));
}

static Node *act(Deriver *d, Op op, Variable *hash, Variable *cursor) {
    Program *program = d->program;
    if (op == OP_MAP_SET) return set(d, hash, cursor);
    Node *absent = is_absent(d, cursor);
    if (op == OP_MAP_HAS) return derive_op(d, OP_NOT, NODES(absent));
    if (op == OP_MAP_AT) {
        Node *failure = derive_op(d, OP_FAIL_MISSING_KEY, NODES(derive_parameter(d, KEY)));
        return build_if(program, NOWHERE, absent, failure, on_cursor(d, OP_MAP_VALUE_AT, cursor));
    }
    Node *action = op == OP_MAP_GET ? get(d, cursor) : on_cursor(d, OP_MAP_REMOVE_AT, cursor);
    return build_if(program, NOWHERE, absent, build_nil(program, NOWHERE, action->type), action);
}

static Node *write_operation(Deriver *d, Op op) {
    Program *program = d->program;
    Nodes steps = {0};
    Node *seed = derive_op(d, OP_MAP_SEED, NODES(derive_parameter(d, MAP)));
    Variable *hash =
        build_temporary(program, d->function, &steps, derive_op(d, OP_HASH, NODES(seed, derive_parameter(d, KEY))));
    Nodes arguments = NODES(derive_parameter(d, MAP), derive_parameter(d, KEY), derive_get(d, hash));
    Function *find = derive_function(d, OP_MAP_FIND_HASH, arguments, &type_int, write_find);
    Variable *cursor = build_temporary(program, d->function, &steps, build_call(program, NOWHERE, find, arguments));
    VEC_PUSH(program->arena, &steps, act(d, op, hash, cursor));
    return build_block(program, NOWHERE, steps);
}

static Node *fill(Deriver *d, const Node *literal) {
    Program *program = d->program;
    Span span = literal->span;
    Nodes steps = {0};
    Node *empty = build_node(program, NODE_MAP, span, literal->type, NO_NODES);
    Variable *map = build_temporary(program, d->function, &steps, empty);
    for (uint32_t i = 0; i < literal->count; i += 2) {
        Nodes operands = NODES(build_get(program, span, map), literal->operands[i], literal->operands[i + 1]);
        Node *step = build_op(program, span, OP_MAP_SET, operands);
        VEC_PUSH(program->arena, &steps, step->type == &type_never ? step : derive_map_node(d, step));
    }
    VEC_PUSH(program->arena, &steps, build_get(program, span, map));
    return build_node(program, NODE_BLOCK, span, literal->type, steps);
}

Node *derive_map_node(Deriver *d, Node *node) {
    if (node->kind == NODE_MAP) return node->count ? fill(d, node) : node;
    Op op = node->op;
    if (op != OP_MAP_AT && op != OP_MAP_GET && op != OP_MAP_HAS && op != OP_MAP_SET && op != OP_MAP_REMOVE) return node;
    Function *function = derive_function(d, op, node_operands(node), node->type, write_operation);
    return build_call(d->program, node->span, function, node_operands(node));
}
