// Turns recursion into a loop where calls give outcomes. No call is a tail call there, as its outcome must be opened.
//
// A function whose result is "the value of my own call, or else D" hands every value up unchanged. Only a call that
// gives no value makes a difference, and it is the innermost D that comes out. So the call can be a jump that notes D.
//
// The same goes for "the value of my own call, or else an error". A call that gives no value then fails each of its
// callers in turn, and as the user may ask to see such errors, the loop counts them. One place in a function can be
// of this second kind, since a count does not remember places.
#include "core/dynamic/lowering.h"

// Each round is charged the least that a frame would take, so that endless recursion still exhausts the stack.
enum { BYTES_PER_ROUND = 16 };

// Preparing ---------------------------------------------------------------------------------------------------------

static bool names(const Node *node, const Variable *variable) {
    return node_variable(node) == variable;
}

// Where a result first reads the variable, if it does so before anything else and never again.
static Node **only_read(Node *result, const Variable *variable) {
    if (result->kind == NODE_RETURN && result->count) result = result->operands[0];
    if (!node_is_op(result, OP_SOME)) return NULL;
    Node **read = &result->operands[0];
    Node *value = *read;
    if ((value->kind == NODE_OP || value->kind == NODE_DISPATCH) && value->count == 2) {
        read = &value->operands[0];
        if ((*read)->kind != NODE_GET || tree_has(value->operands[1], names, variable)) return NULL;
    }
    return (*read)->kind == NODE_GET && (*read)->variable == variable ? read : NULL;
}

static void pull_into_result(void *context, Node *block) {
    (void)context;
    while (block->kind == NODE_BLOCK && block->count >= 2) {
        Node *let = block->operands[block->count - 2], *result = block->operands[block->count - 1];
        Node **read = let->kind == NODE_LET && let->count ? only_read(result, let->variable) : NULL;
        if (!read) return;
        *read = let->operands[0];
        block->operands[--block->count - 1] = result;
    }
}

void loop_prepare(Program *program) {
    if (program->calls_give_outcomes) walk_program(program, pull_into_result, NULL);
}

// Jumping -----------------------------------------------------------------------------------------------------------

// Whether the node's value cannot depend on, or matter to, a call before it.
static bool is_inert(const Lowering *l, const Node *node) {
    for (uint32_t i = 0; i < node->count; i++)
        if (!is_inert(l, node->operands[i])) return false;
    switch (node->kind) {
    case NODE_GET: return !variable_is_global(node->variable) || !l->inference->survey->functions_set_globals;
    case NODE_OP: return op_info(node->op)->effect == EFFECT_PURE;
    case NODE_ARRAY:
    case NODE_STRUCT:
    case NODE_BOX:
    case NODE_UNBOX:
    case NODE_CLOSURE:
    case NODE_CAPTURE: return true;
    default: return node_is_literal(node);
    }
}

static Node **last_step(Node **node) {
    while ((*node)->kind == NODE_BLOCK && (*node)->count) node = &(*node)->operands[(*node)->count - 1];
    return node;
}

static Node *integer(Lowering *l, int64_t value) {
    return build_integer(l->program, l->span, &type_int, value);
}

static Node *on_counter(Lowering *l, Op op, Variable *counter, int64_t value) {
    return build_op(l->program, l->span, op, NODES(build_get(l->program, l->span, counter), integer(l, value)));
}

static Node *add_to(Lowering *l, Variable *counter, int64_t amount) {
    return build_set(l->program, l->span, counter, on_counter(l, OP_ADD, counter, amount));
}

static void start_loop(Lowering *l) {
    if (l->loop.again) return;
    l->loop.again = label_new(l->program);
    l->loop.fallback = local_new(l->program, l->function, "fallback", NOWHERE, &type_void);
    l->loop.indexings = local_new(l->program, l->function, NULL, NOWHERE, &type_int);
}

static void note_fallback(Lowering *l, Nodes *steps, Value fallback) {
    const Fact *fact = fact_wrapper(l->facts, FACT_OPTIONAL, fallback.fact, true);
    Node *some = build_op(l->program, l->span, OP_SOME, NODES(value_convert(l, fallback, fact->element)));
    Value stored = value_store(l, &l->instance->result, (Value){some, fact, false});
    VEC_PUSH(l->program->arena, steps, build_set(l->program, l->span, l->loop.fallback, stored.node));
    VEC_PUSH(l->program->arena, steps, build_set(l->program, l->span, l->loop.indexings, integer(l, 0)));
}

// `fallback` is NULL if a missing value is an error.
static Node *jump_for(Lowering *l, const Node *call, const Fact *outcome, const Value *fallback) {
    Program *program = l->program;
    Nodes steps = {0};
    Variable **next = ARENA_ARRAY(program->arena, Variable *, call->count);
    for (uint32_t i = 0; i < call->count; i++)
        next[i] = build_temporary(program, l->function, &steps, call->operands[i]);
    if (!outcome->is_certain && fallback) note_fallback(l, &steps, *fallback);
    if (!outcome->is_certain && !fallback) {
        l->loop.index_span = l->span;
        VEC_PUSH(program->arena, &steps, add_to(l, l->loop.indexings, 1));
    }
    for (uint32_t i = 0; i < call->count; i++) {
        Node *argument = build_get(program, l->span, next[i]);
        VEC_PUSH(program->arena, &steps, build_set(program, l->span, l->function->parameters.items[i], argument));
    }
    VEC_PUSH(program->arena, &steps, build_exit(program, l->span, l->loop.again, NULL));
    return build_statements(program, l->span, steps);
}

bool loop_instead(Lowering *l, const Node *node, Value *operands, Value *jump) {
    Node **call = last_step(&operands[0].node);
    if ((*call)->kind != NODE_CALL || (*call)->call.function != l->function) return false;
    if (operands[0].fact->kind != FACT_OUTCOME || !survey_is_final_value(l->inference->survey, node)) return false;
    bool has_fallback = node->kind == NODE_OP;
    if (has_fallback ? !is_inert(l, operands[1].node) : l->loop.index_span.start != 0) return false;

    start_loop(l);
    *call = jump_for(l, *call, operands[0].fact, has_fallback ? &operands[1] : NULL);
    *jump = value_after(l, NODES(operands[0].node), value_unreachable(l));
    return true;
}

// The loop ----------------------------------------------------------------------------------------------------------

// Repeats the body until it gives a result.
static Node *repeat(Lowering *l, Nodes *steps, Node *body, const Type *result) {
    Program *program = l->program;
    Span span = l->span;
    Label *done = label_new(program);
    VEC_EACH (i, l->end->jumps) {
        l->end->jumps.items[i].node->kind = NODE_EXIT;
        l->end->jumps.items[i].node->label = done;
    }
    Variable *room = build_temporary(program, l->function, steps, build_op(program, span, OP_STACK_ROOM, NO_NODES));
    Node *exhausted = build_fail(program, span, QZ_FAULT_STACK_EXHAUSTED, NULL, NO_NODES);
    Nodes round = NODES(build_label(program, span, l->loop.again, &type_void, build_exit(program, span, done, body)),
                        add_to(l, room, -BYTES_PER_ROUND),
                        build_if(program, span, on_counter(l, OP_LESS, room, 0), exhausted, NULL));
    Node *loop = build_loop(program, span, (Loop){.body = build_statements(program, span, round)});
    return build_label(program, span, done, result, loop);
}

// The errors of the callers that would have found no value to take.
static Node *report_indexings(Lowering *l) {
    Program *program = l->program;
    Span span = l->loop.index_span;
    if (!span.start) return build_nil(program, l->span, &type_void);
    Nodes index_and_length = NODES(build_float(program, span, 1), integer(l, 1));
    Node *failure = build_fail(program, span, QZ_FAULT_FLOAT_INDEX, NULL, index_and_length);
    return build_loop(program, span,
                      (Loop){.condition = on_counter(l, OP_GREATER, l->loop.indexings, 0),
                             .body = build_try(program, span, failure, build_nil(program, span, &type_void)),
                             .step = add_to(l, l->loop.indexings, -1)});
}

Node *loop_around(Lowering *l, Node *body, const Fact *result) {
    Program *program = l->program;
    Span span = l->span;
    Nodes steps = {0};
    l->loop.fallback->type = result->type;
    VEC_PUSH(program->arena, &steps,
             build_let(program, span, l->loop.fallback, build_nil(program, span, result->type)));
    VEC_PUSH(program->arena, &steps, build_let(program, span, l->loop.indexings, integer(l, 0)));
    Value last = value_hold(l, &steps, (Value){repeat(l, &steps, body, result->type), result, false});
    Value fallback = {build_get(program, span, l->loop.fallback), result, false};
    Value without_value = value_after(l, NODES(report_indexings(l)), fallback);
    return value_after(l, steps, value_if(l, value_is_some(l, last), last, without_value)).node;
}
