// Dynamic calls. A known function is called directly, in the instance that suits the arguments, and a known built-in
// becomes operations. Anything else is checked at run time and called through its entry.
#include "core/dynamic/lowering.h"

typedef struct {
    Value callee;
    Value *arguments;
    uint32_t count;
    bool is_spread; // The one argument is an array of the real ones.
    bool is_tail;
} Call;

static Value wrong_count(Lowering *l, Value expected, Value given) {
    return value_fail(l, QZ_FAULT_ARGUMENT_COUNT, NULL, NODES(value_node(l, expected), value_node(l, given)));
}

static Value argument_count(Lowering *l, Call call) {
    return call.is_spread ? operate_on(l, OP_ARRAY_COUNT, call.arguments[0]) : value_int32(l, call.count);
}

// A CALL_CLOSURE or CALL_BUILTIN.
static Node *call_through_closure(Lowering *l, NodeKind kind, const Type *type, Call call) {
    Nodes operands = {0};
    VEC_PUSH(l->program->arena, &operands, value_node(l, call.callee));
    const Fact *form = call.is_spread ? &fact_any_array : &fact_any;
    for (uint32_t i = 0; i < call.count; i++)
        VEC_PUSH(l->program->arena, &operands, value_convert(l, call.arguments[i], form));
    Node *node = build_node(l->program, kind, l->span, type, operands);
    node->call.is_spread = call.is_spread;
    return node;
}

// What the caller sees of a function's result.
static Value as_seen_by_caller(Lowering *l, Value result) {
    if (result.fact->kind == FACT_OPTIONAL)
        result.fact = fact_wrapper(l->facts, FACT_OUTCOME, result.fact->element, result.fact->is_certain);
    return result;
}

// Only the calls on a cycle of tail calls could pile up; the others are faster as ordinary calls.
static bool must_use_no_stack(Lowering *l, Call call, uint32_t callee_cycle) {
    const Instance *caller = l->instance;
    return call.is_tail && l->inference->is_final && caller->kind != INSTANCE_FIXED &&
           caller->tail_cycle == callee_cycle;
}

static Value as_tail_call(Lowering *l, Node *node) {
    node->call.is_tail = true;
    node->type = &type_never;
    return value_of(l, node);
}

// Known functions ---------------------------------------------------------------------------------------------------

static const Fact *as_argument(Lowering *l, Call call, uint32_t index) {
    const Fact *fact = call.arguments[index].fact;
    if (fact->kind == FACT_COUNTER) return counter_as_argument(l->facts, fact, call.is_tail);
    if (!fact_is_in_pieces(fact)) return fact_built(l->facts, fact);
    const Variable *parameter = call.callee.fact->family->source->function.parameters.items[index + 1];
    return inference_form_for(l->inference, parameter, fact, l->instance);
}

static Instance *choose_instance(Lowering *l, Call call) {
    const Fact **facts = ARENA_ARRAY(l->program->arena, const Fact *, call.count);
    for (uint32_t i = 0; i < call.count; i++) facts[i] = as_argument(l, call, i);
    Instance *instance = instance_direct(l->inference, l->instance, call.callee.fact->family, facts);
    inference_refresh(l->inference, instance);
    for (uint32_t i = 0; i < call.count; i++) // The trial may have shown that an array in pieces will not do.
        if (facts[i] != as_argument(l, call, i)) return choose_instance(l, call);
    return instance;
}

static Value call_instance(Lowering *l, Call call) {
    Inference *inference = l->inference;
    Instance *instance = choose_instance(l, call);
    if (call.is_tail) VEC_PUSH(inference->arena, &l->instance->tail_callees, instance);

    Nodes steps = {0}, arguments = {0};
    if (instance_takes_self(instance))
        VEC_PUSH(l->program->arena, &arguments, value_node(l, call.callee));
    else
        value_drop(l, &steps, call.callee);
    for (uint32_t i = 0; i < call.count; i++) {
        // Only a tuple's conversion can come to let a closure escape, when the slot widens.
        Instance *reader = fact_is_in_pieces(call.arguments[i].fact) ? l->instance : NULL;
        const Fact *form = slot_read(inference, &instance->arguments[i + 1], reader);
        VEC_PUSH(l->program->arena, &arguments, value_convert(l, call.arguments[i], form));
    }

    Node *node = build_call(l->program, l->span, instance_require(inference, instance), arguments);
    if (must_use_no_stack(l, call, instance->tail_cycle)) return value_after(l, steps, as_tail_call(l, node));
    return value_after(l, steps, as_seen_by_caller(l, value_load(l, &instance->result, node)));
}

// The callee and the array are stable.
static Value call_instance_spread(Lowering *l, Call call, uint32_t arity) {
    Value array = call.arguments[0], expected = value_int32(l, arity);
    Value failure = wrong_count(l, expected, argument_count(l, call));
    Value fits = operate(l, OP_EQUAL, argument_count(l, call), expected);
    if (arity && fact_items(l->facts, array.fact) == &fact_never) return failure;

    Call direct = {call.callee, ARENA_ARRAY(l->program->arena, Value, arity), arity, false, call.is_tail};
    for (uint32_t i = 0; i < arity; i++) direct.arguments[i] = operate(l, OP_ARRAY_AT, array, value_int32(l, i));
    return value_if(l, fits, call_instance(l, direct), failure);
}

// Built-ins ---------------------------------------------------------------------------------------------------------

static Value call_runtime(Lowering *l, Call call) {
    l->failures++;
    return value_of(l, call_through_closure(l, NODE_CALL_BUILTIN, &type_any, call));
}

// The arguments are stable. Whatever could be an error of kind or count is left to the runtime.
static Value call_builtin(Lowering *l, Call call) {
    Builtin builtin = call.callee.fact->builtin;
    const Value *arguments = call.arguments;
    uint32_t count = call.is_spread ? 0 : call.count;
    bool starts_with_array = count && fact_tag(arguments[0].fact) == &type_array;

    if (builtin == BUILTIN_COUNT) return operate_on(l, OP_TO_FLOAT, argument_count(l, call));
    if (builtin == BUILTIN_OUTCOME_OR && count == 2) return operate(l, OP_OUTCOME_OR, arguments[0], arguments[1]);
    if (starts_with_array && builtin == BUILTIN_LENGTH && count == 1)
        return operate_on(l, OP_ARRAY_COUNT, arguments[0]);
    if (starts_with_array && builtin == BUILTIN_REST && count == 1) return operate_on(l, OP_ARRAY_REST, arguments[0]);
    if (starts_with_array && builtin == BUILTIN_APPEND && count == 2)
        return operate(l, OP_ARRAY_APPEND, arguments[0], arguments[1]);
    return value_narrow(l, call_runtime(l, call), builtin_info(builtin)->result);
}

// Unknown functions -------------------------------------------------------------------------------------------------

static Value call_entry(Lowering *l, Call call) {
    inference_note_unknown_call(l->inference, call.is_spread ? UINT64_MAX : arity_bit(call.count));
    l->instance->tail_calls_unknown |= call.is_tail;
    Node *node = call_through_closure(l, NODE_CALL_CLOSURE, function_dynamic_result(l->program), call);
    if (must_use_no_stack(l, call, l->inference->unknown_cycle)) return as_tail_call(l, node);
    return as_seen_by_caller(l, value_of(l, node));
}

// The callee and the arguments are stable.
static Value call_closure(Lowering *l, Call call) {
    Nodes steps = {0};
    call.callee = value_hold(l, &steps, value_narrow(l, call.callee, &type_closure));
    Value arity = value_hold(l, &steps, operate_on(l, OP_CLOSURE_ARITY, call.callee));
    Value otherwise = wrong_count(l, arity, argument_count(l, call));
    if (slot_read(l->inference, &l->inference->escaped_builtins, l->instance) != &fact_never) {
        Value marker = value_of(l, build_integer(l->program, l->span, &type_int32, QZ_ARITY_BUILTIN));
        otherwise = value_if(l, operate(l, OP_EQUAL, arity, marker), call_runtime(l, call), otherwise);
    }
    Value fits = operate(l, OP_EQUAL, arity, argument_count(l, call));
    return value_after(l, steps, value_if(l, fits, call_entry(l, call), otherwise));
}

// Any call ----------------------------------------------------------------------------------------------------------

static bool is_plain_call_of_function(Call call) {
    const Fact *callee = call.callee.fact;
    return callee->kind == FACT_FUNCTION && !call.is_spread && call.count == family_arity(callee->family);
}

// The callee is a closure, and it and the arguments are stable.
static Value make_call(Lowering *l, Call call) {
    const Fact *callee = call.callee.fact;
    if (callee->kind == FACT_BUILTIN) return call_builtin(l, call);
    if (callee->kind != FACT_FUNCTION) return call_closure(l, call);
    if (is_plain_call_of_function(call)) return call_instance(l, call);
    if (call.is_spread) return call_instance_spread(l, call, family_arity(callee->family));
    return wrong_count(l, value_int32(l, family_arity(callee->family)), value_int32(l, call.count));
}

static Value spread_array(Lowering *l, Call call) {
    Nodes steps = {0};
    Value array = call.arguments[0], arguments[TUPLE_MAX_FIELDS] = {0};
    call.arguments = arguments;
    if (array.fact->kind == FACT_TUPLE) {
        call.is_spread = false;
        call.count = array.fact->count;
        for (uint32_t i = 0; i < call.count; i++) arguments[i] = value_field(l, array, i);
    } else {
        arguments[0] = value_narrow(l, value_built(l, array), &type_array);
    }
    value_hold_all(l, &steps, arguments, call.count);
    return value_after(l, steps, make_call(l, call));
}

// The one argument holds the real ones if it is an array, and otherwise is the only one.
static Value spread(Lowering *l, Call call) {
    const Type *tag = fact_tag(call.arguments[0].fact);
    if (tag == &type_array) return spread_array(l, call);
    Call single = call;
    single.is_spread = false;
    if (tag != &type_any) return make_call(l, single);
    Value of_array = spread_array(l, call);
    return value_if(l, value_test(l, call.arguments[0], &type_array), of_array, make_call(l, single));
}

static Value call_checked(Lowering *l, Call call) {
    const Type *tag = fact_tag(call.callee.fact);
    if (tag == &type_closure) return call.is_spread ? spread(l, call) : make_call(l, call);
    Value failure = value_fail(l, QZ_FAULT_NOT_CALLABLE, NULL, NODES(value_sample(l, call.callee)));
    if (tag != &type_any) return failure;
    Value result = call.is_spread ? spread(l, call) : make_call(l, call);
    return value_if(l, value_test(l, call.callee, &type_closure), result, failure);
}

Value lower_apply(Lowering *l, const Node *node, Value *operands) {
    Call call = {operands[0], operands + 1, node->count - 1, node->call.is_spread, node->call.is_tail};
    if (is_plain_call_of_function(call)) return call_instance(l, call);
    Nodes steps = {0};
    value_hold_all(l, &steps, operands, node->count);
    call.callee = operands[0];
    return value_after(l, steps, call_checked(l, call));
}
