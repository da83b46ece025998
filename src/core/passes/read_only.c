// A constant list or struct is copied each time its literal is reached, since the program may change it. This finds the
// literals that are only ever read, such as tables and the list in `for x in [1, 2, 3]`, and so need no copy.
#include "core/passes/claims.h"
#include "core/passes/steps.h"

// Where a value goes: a variable, or one of the two ends in Flow. The claim is that it may be changed from there.
typedef Claim Sink;

typedef struct {
    Node *node;
    const Sink *sink;
} Literal;

typedef struct {
    Arena *arena;
    Sink *variables; // By id.
    Sink read, unknown;
    VEC(Literal) literals;
} Flow;

static bool may_be_changed(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) return may_be_changed(type->element);
    if (type->kind == TYPE_TUPLE || type->is_in_place || type_has_variants(type))
        return type_has_pointers(type); // For what it may hold.
    return type->kind == TYPE_LIST || type->kind == TYPE_MAP || type->kind == TYPE_STRUCT;
}

static Sink *sink_of_operand(Flow *flow, const Node *node, uint32_t index, Sink *sink) {
    Sink *of_part = may_be_changed(node->type) ? sink : &flow->read;
    if (node->kind == NODE_LET || node->kind == NODE_SET) return &flow->variables[node->variable->id];
    if (node->kind == NODE_FIELD || node->kind == NODE_VARIANT_FIELD) return of_part;
    if (node->kind == NODE_CALL && node->call.function->body)
        return &flow->variables[node->call.function->parameters.items[index]->id];
    if (node->kind != NODE_OP || index > 0) return &flow->unknown;
    if (node->op == OP_LIST_LENGTH || node->op == OP_JOIN || node->op == OP_IS_SOME || node->op == OP_VARIANT_INDEX)
        return &flow->read;
    return node->op == OP_LIST_AT || node->op == OP_UNWRAP ? of_part : &flow->unknown;
}

static void flows_to(Flow *flow, const Variable *variable, Sink *sink) {
    if (may_be_changed(variable->type)) claim_imply(flow->arena, sink, &flow->variables[variable->id]);
}

static void follow(Flow *flow, Node *node, Sink *sink) {
    if (node->kind == NODE_GET) flows_to(flow, node->variable, sink);
    if (node->kind == NODE_ADDRESS) flows_to(flow, node->variable, &flow->unknown);
    if (node->kind == NODE_SET && node->variable->storage != STORAGE_LOCAL && node->variable->storage != STORAGE_GLOBAL)
        flows_to(flow, node->variable, &flow->unknown);
    bool is_literal = node->kind == NODE_LIST || (node->kind == NODE_STRUCT && node->count);
    // A map's constant form is not one that can be searched.
    if (is_literal && may_be_changed(node->type) && sink != &flow->unknown && !tree_has_kind(node, NODE_MAP))
        VEC_PUSH(flow->arena, &flow->literals, ((Literal){node, sink}));
    for (uint32_t i = 0; i < node->count; i++) follow(flow, node->operands[i], sink_of_operand(flow, node, i, sink));
}

static void note_table(void *writes, Node *node) {
    if (node->kind != NODE_SET || node->variable->storage != STORAGE_GLOBAL) return;
    const Node *value = node->operands[0];
    node->variable->is_table = ((const uint32_t *)writes)[node->variable->id] == 1 && value->kind == NODE_LIST &&
                               value->is_read_only && node_is_constant(value);
}

void pass_find_read_only(Program *program) {
    Flow flow = {.arena = program->arena, .variables = ARENA_ARRAY(program->arena, Sink, program->variable_ids)};
    VEC_EACH (i, program->functions)
        if (program->functions.items[i]->body) follow(&flow, program->functions.items[i]->body, &flow.unknown);
    claim_establish(&flow.unknown);
    VEC_EACH (i, flow.literals) flow.literals.items[i].node->is_read_only = !flow.literals.items[i].sink->holds;

    walk_program(program, note_table, program_count_writes(program));
}
