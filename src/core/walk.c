#include "core/walk.h"

void walk_tree(Node *node, Visit *visit, void *context) {
    visit(context, node);
    for (uint32_t i = 0; i < node->count; i++) walk_tree(node->operands[i], visit, context);
}

void walk_functions(Program *program, Function **current, Visit *visit, void *context) {
    VEC_EACH (i, program->functions) {
        Function *function = *current = program->functions.items[i];
        if (function->body) walk_tree(function->body, visit, context);
    }
}

void walk_program(Program *program, Visit *visit, void *context) {
    Function *current = NULL;
    walk_functions(program, &current, visit, context);
}

Node *rewrite_tree(Node *node, Rewrite *rewrite, void *context) {
    for (uint32_t i = 0; i < node->count; i++) node->operands[i] = rewrite_tree(node->operands[i], rewrite, context);
    return rewrite(context, node);
}

void rewrite_functions(Program *program, Function **current, Rewrite *rewrite, void *context) {
    VEC_EACH (i, program->functions) {
        Function *function = *current = program->functions.items[i];
        if (function->body) function->body = rewrite_tree(function->body, rewrite, context);
    }
}

void rewrite_program(Program *program, Rewrite *rewrite, void *context) {
    Function *current = NULL;
    rewrite_functions(program, &current, rewrite, context);
}

bool tree_has(const Node *node, NodeTest *test, const Variable *variable) {
    for (uint32_t i = 0; i < node->count; i++)
        if (tree_has(node->operands[i], test, variable)) return true;
    return test(node, variable);
}

bool tree_has_kind(const Node *node, NodeKind kind) {
    for (uint32_t i = 0; i < node->count; i++)
        if (tree_has_kind(node->operands[i], kind)) return true;
    return node->kind == kind;
}

static void count_write(void *context, Node *node) {
    uint32_t *writes = context;
    if (node->kind == NODE_SET) writes[node->variable->id]++;
    if (node->kind == NODE_ADDRESS) writes[node->variable->id] += 2;
}

uint32_t *program_count_writes(Program *program) {
    uint32_t *writes = ARENA_ARRAY(program->arena, uint32_t, program->variable_ids);
    walk_program(program, count_write, writes);
    return writes;
}

bool program_has_persistent_globals(const Program *program) {
    VEC_EACH (i, program->globals)
        if (program->globals.items[i]->storage == STORAGE_PERSISTENT) return true;
    return false;
}

Node *node_copy_bare(Program *program, const Node *node) {
    Node *copy = arena_copy(program->arena, node, sizeof *node);
    if (node->count) copy->operands = ARENA_ARRAY(program->arena, Node *, node->count);
    return copy;
}

Node *node_copy(Program *program, const Node *node) {
    Node *copy = node_copy_bare(program, node);
    for (uint32_t i = 0; i < node->count; i++) copy->operands[i] = node_copy(program, node->operands[i]);
    return copy;
}

Variable *node_variable(const Node *node) {
    NodeKind kind = node->kind;
    bool names_one =
        kind == NODE_LET || kind == NODE_GET || kind == NODE_SET || kind == NODE_ADDRESS || kind == NODE_IS_SET;
    return names_one ? node->variable : NULL;
}

Function *node_function(const Node *node) {
    if (node->kind == NODE_CALL) return node->call.function;
    if (node->kind == NODE_CLOSURE) return node->closure.entry;
    return node->kind == NODE_FUNCTION ? node->function : NULL;
}

bool node_calls_value(const Node *node) {
    if (node->kind == NODE_OP) return node->op == OP_LIST_SORT_BY;
    return node->kind == NODE_CALL_VALUE || node->kind == NODE_APPLY || node->kind == NODE_CALL_CLOSURE;
}

bool node_has_never_operand(const Node *node) {
    for (uint32_t i = 0; i < node->count; i++)
        if (node->operands[i]->type == &type_never) return true;
    return false;
}

bool node_is_arithmetic(const Node *node) {
    return node_is_op(node, OP_ADD) || node_is_op(node, OP_SUBTRACT) || node_is_op(node, OP_MULTIPLY);
}

Node *node_unboxed(Node *node) {
    return node->kind == NODE_BOX ? node->operands[0] : node;
}

bool node_is_literal(const Node *node) {
    NodeKind kind = node->kind == NODE_BOX ? node->operands[0]->kind : node->kind;
    return kind == NODE_INTEGER || kind == NODE_FLOAT || kind == NODE_STRING || kind == NODE_NIL;
}

// Whether the node is a constant if its operands are.
static bool keeps_constants(const Node *node) {
    NodeKind kind = node->kind;
    return kind == NODE_LIST || kind == NODE_MAP || kind == NODE_STRUCT || kind == NODE_ARRAY || kind == NODE_RECORD ||
           kind == NODE_VARIANT || kind == NODE_BOX || (kind == NODE_OP && node->op == OP_SOME) ||
           node_is_literal(node);
}

bool node_is_constant(const Node *node) {
    if (!keeps_constants(node)) return false;
    for (uint32_t i = 0; i < node->count; i++)
        if (!node_is_constant(node->operands[i])) return false;
    return true;
}

// 0 for a constant.
static uint32_t size_of_code(const Node *node) {
    uint32_t size = 1;
    bool is_constant = keeps_constants(node);
    for (uint32_t i = 0; i < node->count; i++) {
        uint32_t part = size_of_code(node->operands[i]);
        is_constant &= !part;
        size += part ? part : 1;
    }
    return is_constant ? 0 : size;
}

uint32_t node_size(const Node *node) {
    uint32_t size = size_of_code(node);
    return size ? size : 1;
}

static bool fits_within(const Node *node, uint32_t *room) {
    if (!*room) return false;
    --*room;
    for (uint32_t i = 0; i < node->count; i++)
        if (!fits_within(node->operands[i], room)) return false;
    return true;
}

bool node_is_larger(const Node *node, uint32_t limit) {
    return !fits_within(node, &limit);
}

void call_hoist_arguments(Program *program, Function *owner, Nodes *statements, Node *call) {
    for (uint32_t i = 0; i < call->count; i++) {
        Node *argument = call->operands[i];
        if (argument->kind == NODE_ADDRESS || node_is_literal(argument)) continue;
        call->operands[i] = build_get(program, argument->span, build_temporary(program, owner, statements, argument));
    }
}

void function_prepend(Program *program, Function *function, Nodes statements) {
    if (!statements.count) return;
    Nodes all = {0};
    VEC_EACH (i, statements) VEC_PUSH(program->arena, &all, statements.items[i]);
    VEC_PUSH(program->arena, &all, function->body);
    function->body = build_block(program, function->body->span, all);
}

const char *node_kind_name(NodeKind kind) {
    switch (kind) {
    case NODE_INTEGER: return "integer";
    case NODE_FLOAT: return "float";
    case NODE_STRING: return "string";
    case NODE_NIL: return "nil";
    case NODE_LIST: return "list";
    case NODE_MAP: return "map";
    case NODE_STRUCT: return "struct";
    case NODE_VARIANT: return "variant";
    case NODE_ARRAY: return "array";
    case NODE_RECORD: return "record";
    case NODE_BUILTIN: return "builtin";
    case NODE_LET: return "let";
    case NODE_GET: return "get";
    case NODE_SET: return "set";
    case NODE_ADDRESS: return "address";
    case NODE_FIELD: return "field";
    case NODE_SET_FIELD: return "set_field";
    case NODE_VARIANT_FIELD: return "variant_field";
    case NODE_BLOCK: return "block";
    case NODE_IF: return "if";
    case NODE_SWITCH: return "switch";
    case NODE_LOOP: return "loop";
    case NODE_LABEL: return "label";
    case NODE_EXIT: return "exit";
    case NODE_RETURN: return "return";
    case NODE_TRY: return "try";
    case NODE_FAIL: return "fail";
    case NODE_OP: return "op";
    case NODE_CALL: return "call";
    case NODE_CALL_VALUE: return "call_value";
    case NODE_BOX: return "box";
    case NODE_IS: return "is";
    case NODE_FUNCTION: return "function";
    case NODE_IS_SET: return "is_set";
    case NODE_DISPATCH: return "dispatch";
    case NODE_APPLY: return "apply";
    case NODE_UNBOX: return "unbox";
    case NODE_SAMPLE: return "sample";
    case NODE_CLOSURE: return "closure";
    case NODE_CAPTURE: return "capture";
    case NODE_CALL_CLOSURE: return "call_closure";
    case NODE_CALL_BUILTIN: return "call_builtin";
    }
    return "?";
}

bool variable_is_global(const Variable *variable) {
    return variable->storage == STORAGE_GLOBAL || variable->storage == STORAGE_PERSISTENT;
}
