// The walk over an instance's body. It lowers control itself, and hands each other node to the file for its kind.
#include "core/dynamic/lowering.h"

static Value lower(Lowering *l, const Node *node);

// Lowers a part of `whole` whose value is that of the whole, unless that is void.
static Value lower_branch(Lowering *l, const Node *whole, const Node *part) {
    Value value = lower(l, part);
    return whole->type == &type_void ? value_as(l, value, &fact_void) : value;
}

// Control -----------------------------------------------------------------------------------------------------------

static Value lower_block(Lowering *l, const Node *node) {
    Nodes steps = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        Value value = lower(l, node->operands[i]);
        bool is_result = i + 1 == node->count && node->type != &type_void;
        if (is_result || value_is_never(value)) return value_after(l, steps, value);
        value_drop(l, &steps, value);
    }
    return value_statement(build_statements(l->program, l->span, steps));
}

static Value lower_if(Lowering *l, const Node *node) {
    Value condition = lower(l, node->operands[0]);
    if (value_is_never(condition)) return condition;
    const Node *literal = value_literal(condition);
    Value then = literal && !literal->integer ? value_nothing(l) : lower_branch(l, node, node->operands[1]);
    Value otherwise = literal && literal->integer ? value_nothing(l) : lower_branch(l, node, node->operands[2]);
    return value_if(l, condition, then, otherwise);
}

static Value lower_try(Lowering *l, const Node *node) {
    uint32_t failures = l->failures;
    Value body = lower_branch(l, node, node->operands[0]);
    if (l->failures == failures) return body;
    Value handler = lower_branch(l, node, node->operands[1]);
    const Fact *fact = fact_join(l->facts, body.fact, handler.fact);
    Nodes operands = NODES(value_convert(l, body, fact), value_convert(l, handler, fact));
    return (Value){build_node(l->program, NODE_TRY, l->span, fact->type, operands), fact, false};
}

static Value jump(Lowering *l, const Node *node, const Value *operand) {
    Target *target = node->kind == NODE_RETURN ? l->end : l->targets;
    while (node->kind == NODE_EXIT && target->source != node->label) target = target->outer;
    Node *copy = build_node(l->program, node->kind, l->span, &type_never, node_operands(node));
    copy->label = target->label;
    if (node->count) VEC_PUSH(l->program->arena, &target->jumps, ((Jump){copy, *operand}));
    return value_of(l, copy);
}

static const Fact *join_jumps(Lowering *l, const Target *target, const Fact *fact) {
    VEC_EACH (i, target->jumps) fact = fact_join(l->facts, fact, target->jumps.items[i].value.fact);
    return fact;
}

static void complete_jumps(Lowering *l, const Target *target, const Fact *fact) {
    VEC_EACH (i, target->jumps) {
        Jump pending = target->jumps.items[i];
        pending.node->operands[0] = value_convert(l, pending.value, fact);
    }
}

static Value lower_label(Lowering *l, const Node *node) {
    Target target = {.source = node->label, .label = label_new(l->program), .outer = l->targets};
    l->targets = &target;
    Value body = lower_branch(l, node, node->operands[0]);
    l->targets = target.outer;
    const Fact *fact = node->type == &type_void ? &fact_void : join_jumps(l, &target, body.fact);
    if (fact == &fact_never) return body;
    complete_jumps(l, &target, fact);
    return (Value){build_label(l->program, l->span, target.label, fact->type, value_convert(l, body, fact)), fact,
                   false};
}

// The rest ----------------------------------------------------------------------------------------------------------

Value lower_unchanged(Lowering *l, const Node *node, const Value *operands) {
    Node *copy = node_copy_bare(l->program, node);
    for (uint32_t i = 0; i < node->count; i++)
        copy->operands[i] = value_convert(l, operands[i], fact_of_type(l->facts, node->operands[i]->type));
    return value_of(l, copy);
}

static Value lower_record(Lowering *l, const Node *node, const Value *values) {
    for (uint32_t i = 0; i < node->count; i++)
        slot_widen(l->inference, inference_field(l->inference, node->keys[i]), fact_built(l->facts, values[i].fact));
    return lower_unchanged(l, node, values);
}

static Value lower_is(Lowering *l, const Node *node, Value value) {
    if (value.fact == &fact_any) return lower_unchanged(l, node, &value);
    Nodes steps = {0};
    value_drop(l, &steps, value);
    return value_after(l, steps, value_test(l, value, node->tested));
}

static Value lower_call(Lowering *l, const Node *node, const Value *arguments) {
    Instance *callee = instance_fixed(l->inference, node->call.function);
    inference_refresh(l->inference, callee);
    instance_require(l->inference, callee);
    return lower_unchanged(l, node, arguments);
}

// Literals that are known more exactly than their types say.
static Value lower_constant(Lowering *l, const Node *node) {
    Value value = lower_unchanged(l, node, NULL);
    if (node->kind == NODE_FLOAT) return counter_literal(l, value);
    if (node->kind == NODE_BUILTIN) return (Value){value.node, fact_builtin(l->facts, node->builtin.id), true};
    if (node->type->kind != TYPE_OPTIONAL) return value;
    const Fact *absent = fact_wrapper(l->facts, FACT_OPTIONAL, &fact_never, false);
    return (Value){build_nil(l->program, l->span, absent->type), absent, true};
}

// A node that acts once all its operands have their values.
static Value lower_action(Lowering *l, const Node *node, Value *operands) {
    const Value *first = node->count ? operands : NULL;
    bool on_cell = first && first->fact->kind == FACT_CELL;
    switch (node->kind) {
    case NODE_FLOAT:
    case NODE_NIL:
    case NODE_BUILTIN: return lower_constant(l, node);
    case NODE_ARRAY: return value_array(l, operands, node->count);
    case NODE_RECORD: return lower_record(l, node, operands);
    case NODE_LET: return lower_let(l, node->variable, first);
    case NODE_GET: return lower_get(l, node->variable);
    case NODE_SET: return lower_set(l, node->variable, operands[0]);
    case NODE_EXIT:
    case NODE_RETURN: return jump(l, node, operands);
    case NODE_OP: return lower_op(l, node, operands);
    case NODE_CALL: return lower_call(l, node, operands);
    case NODE_BOX: return operands[0]; // It is boxed later, if it has to be.
    case NODE_IS: return lower_is(l, node, operands[0]);
    case NODE_DISPATCH: return lower_dispatch(l, node, operands);
    case NODE_APPLY: return lower_apply(l, node, operands);
    case NODE_CLOSURE: return lower_closure(l, node, operands);
    case NODE_STRUCT:
        if (l->inference->infers && node->type->kind == TYPE_STRUCT) return lower_cell(l, node, operands[0]);
        break;
    case NODE_FIELD:
    case NODE_SET_FIELD:
        if (on_cell) return lower_cell_access(l, node, operands);
        break;
    case NODE_CAPTURE:
        if (l->inference->infers) return lower_capture(l, node, operands[0]);
        break;
    case NODE_FAIL: l->failures++; break;
    default: break;
    }
    return lower_unchanged(l, node, operands);
}

// Whether the node does no more with its first operand than test it, count it or take a fixed item.
static bool only_inspects(const Node *node, const Value *operands) {
    if (node->kind != NODE_DISPATCH) return node->kind == NODE_IS;
    Op op = node->dispatch->overloads[0].op;
    return op == OP_ARRAY_COUNT || (op == OP_ARRAY_AT_FLOAT && operands[1].is_stable && value_literal(operands[1]));
}

static bool looks_at_tag(const Node *node, uint32_t operand) {
    if (node->kind == NODE_APPLY) return operand == 0 || node->call.is_spread;
    return node->kind == NODE_DISPATCH;
}

// Operators know nothing of a tuple with a fallback, so they get each part in turn, or else the whole of it built.
static Value lower_action_on_parts(Lowering *l, const Node *node, Value *operands) {
    if (node->count && operands[0].fact->kind == FACT_EITHER && only_inspects(node, operands)) {
        Nodes steps = {0};
        EitherParts parts = either_split(l, value_hold(l, &steps, operands[0]));
        operands[0] = parts.tuple;
        Value of_tuple = lower_action(l, node, operands);
        operands[0] = parts.fallback;
        return value_after(l, steps, value_if(l, parts.is_tuple, of_tuple, lower_action(l, node, operands)));
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (operands[i].fact->kind == FACT_EITHER && looks_at_tag(node, i)) operands[i] = value_built(l, operands[i]);
    return lower_action(l, node, operands);
}

// What is left of a node when the last of these operands does not finish.
static Value cut_short(Lowering *l, const Value *operands, uint32_t count) {
    Nodes steps = {0};
    for (uint32_t i = 0; i + 1 < count; i++) value_drop(l, &steps, operands[i]);
    return value_after(l, steps, operands[count - 1]);
}

static Value lower_operands_first(Lowering *l, const Node *node) {
    Value *operands = node->count ? ARENA_ARRAY(l->program->arena, Value, node->count) : &(Value){0};
    for (uint32_t i = 0; i < node->count; i++) {
        operands[i] = lower(l, node->operands[i]);
        if (value_is_never(operands[i])) return cut_short(l, operands, i + 1);
    }
    return lower_action_on_parts(l, node, operands);
}

static Value lower(Lowering *l, const Node *node) {
    Span outer = l->span;
    l->span = node->span;
    Value value;
    switch (node->kind) {
    case NODE_BLOCK: value = lower_block(l, node); break;
    case NODE_IF: value = lower_if(l, node); break;
    case NODE_TRY: value = lower_try(l, node); break;
    case NODE_LABEL: value = lower_label(l, node); break;
    default: value = lower_operands_first(l, node); break;
    }
    l->span = outer;
    return value;
}

// Functions ---------------------------------------------------------------------------------------------------------

static Node *lower_body(Lowering *l, Nodes steps) {
    Instance *instance = l->instance;
    const Function *source = &instance->source->function;
    bool is_never_called = l->inference->infers && !instance->was_tried;
    Value body = is_never_called ? value_unreachable(l) : value_after(l, steps, lower(l, source->body));
    if (source->result == &type_void) return value_convert(l, body, &fact_void);

    const Fact *given = join_jumps(l, l->end, body.fact);
    slot_widen(l->inference, &instance->result, given->kind == FACT_COUNTER ? fact_built(l->facts, given) : given);
    const Fact *result = slot_read(l->inference, &instance->result, instance);
    complete_jumps(l, l->end, result);
    Node *node = value_convert(l, body, result);
    return l->loop.again ? loop_around(l, node, result) : node;
}

void lower_instance(Inference *inference, Instance *instance) {
    if (!instance->source->function.body) return;
    Program *program = inference->program;
    Function *function = instance->function;
    Target end = {0};
    Lowering lowering = {.inference = inference,
                         .program = program,
                         .facts = &inference->facts,
                         .instance = instance,
                         .function = function,
                         .span = function->span,
                         .variables = ARENA_ARRAY(program->arena, Value, instance->source->variable_count),
                         .end = &end};
    instance->tail_callees.count = 0;
    instance->tail_calls_unknown = false;
    function->parameters.items = NULL;
    function->parameters.count = function->parameters.capacity = 0;

    Nodes steps = {0};
    lower_parameters(&lowering, &steps);
    function->body = lower_body(&lowering, steps);
    function->result = fact_storage(slot_read(inference, &instance->result, NULL));
}
