// Dynamic operators: the overload is chosen now if the facts allow, and otherwise by tests of the operands' tags.
#include "core/dynamic/lowering.h"

static Node *emit_op(Lowering *l, Op op, Nodes operands) {
    if (op_may_fail(op)) l->failures++;
    return build_op(l->program, l->span, op, operands);
}

static Node *as_array(Lowering *l, Value array) {
    return value_convert(l, array, &fact_any_array);
}

// Arrays and records ------------------------------------------------------------------------------------------------

static Value array_count(Lowering *l, Value array) {
    if (array.fact->kind == FACT_OUTCOME)
        return value_if(l, value_is_some(l, array), value_int32(l, 2), value_int32(l, 1));
    if (array.fact->kind != FACT_TUPLE) return value_of(l, emit_op(l, OP_ARRAY_COUNT, NODES(as_array(l, array))));
    Nodes steps = {0};
    value_drop(l, &steps, array);
    return value_after(l, steps, value_int32(l, array.fact->count));
}

// The index if it is a literal that a fact could have a field for, or else one that none has.
static uint32_t small_index(const Node *index) {
    for (uint32_t i = 0; i < FACT_MAX_FIELDS; i++)
        if (index->kind == NODE_INTEGER ? index->integer == i : index->kind == NODE_FLOAT && index->real == i) return i;
    return FACT_MAX_FIELDS;
}

static Value outcome_value(Lowering *l, Op op, Value outcome, Value index) {
    Nodes steps = {0};
    outcome = value_hold(l, &steps, outcome);
    if (outcome.fact->is_certain) return value_after(l, steps, value_unwrap(l, outcome));
    QzFault fault = op == OP_ARRAY_AT ? QZ_FAULT_INDEX : QZ_FAULT_FLOAT_INDEX;
    Value failure = value_fail(l, fault, NULL, NODES(value_node(l, index), value_int32(l, 1).node));
    return value_after(l, steps, value_if(l, value_is_some(l, outcome), value_unwrap(l, outcome), failure));
}

static Value array_at(Lowering *l, Op op, Value array, Value index) {
    uint32_t position = small_index(index.node);
    if (array.fact->kind == FACT_TUPLE && position < array.fact->count) return value_field(l, array, position);
    if (array.fact->kind == FACT_OUTCOME && position == 0) return value_is_some(l, array);
    if (array.fact->kind == FACT_OUTCOME && position == 1) return outcome_value(l, op, array, index);
    Node *item = build_op(l->program, l->span, op, NODES(as_array(l, array), value_node(l, index)));
    l->failures += !array.fact->is_certain || array.fact->kind != FACT_ARRAY || position >= array.fact->count;
    return value_from_box(l, item, fact_item_at(l->facts, array.fact, position));
}

// An operation that gives the array's own items, or some of them, and perhaps `more`.
static Value derived_array(Lowering *l, Op op, Value array, Node *second, const Fact *more) {
    Node *first = as_array(l, array);
    Node *node = second ? emit_op(l, op, NODES(first, second)) : emit_op(l, op, NODES(first));
    const Fact *items = fact_join(l->facts, fact_items(l->facts, array.fact), fact_built(l->facts, more));
    return (Value){node, fact_array(l->facts, items), false};
}

static Value record_at(Lowering *l, Value record, Value key) {
    const Fact *fact = &fact_any;
    if (key.node->kind == NODE_STRING)
        fact = slot_read(l->inference, inference_field(l->inference, key.node->string), l->instance);
    Node *node = emit_op(l, OP_RECORD_AT, NODES(value_node(l, record), value_convert(l, key, &fact_string)));
    return value_from_box(l, node, fact);
}

static Value outcome_or(Lowering *l, Value outcome, Value fallback) {
    if (outcome.fact->kind != FACT_OUTCOME) {
        Nodes operands = NODES(value_convert(l, outcome, &fact_any), value_convert(l, fallback, &fact_any));
        return value_of(l, emit_op(l, OP_OUTCOME_OR, operands));
    }
    Nodes steps = {0};
    outcome = value_hold(l, &steps, outcome);
    fallback = value_hold(l, &steps, fallback);
    Value value = value_unwrap(l, outcome);
    if (outcome.fact->is_certain) return value_after(l, steps, value);
    const Fact *fact = fact_either(l->facts, value.fact, fallback.fact);
    return value_after(l, steps,
                       value_if(l, value_is_some(l, outcome), value_as(l, value, fact), value_as(l, fallback, fact)));
}

// Equality ----------------------------------------------------------------------------------------------------------

static bool is_scalar(const Type *tag) {
    return tag == &type_float || tag == &type_int32 || tag == &type_bool || tag == &type_string;
}

// Whether comparing with such a value can do without the runtime.
static bool compares_in_place(const Fact *fact) {
    bool is_empty_array = fact->kind == FACT_ARRAY && fact->element == &fact_never;
    return is_scalar(fact_tag(fact)) || fact->kind == FACT_TUPLE || is_empty_array;
}

// Both are stable, and `other` has the tag of `known`.
static Value equal_in_place(Lowering *l, Value known, Value other) {
    const Type *tag = fact_tag(known.fact);
    if (tag != &type_array) return operate(l, OP_EQUAL, value_narrow(l, known, tag), value_narrow(l, other, tag));
    Value equal = operate(l, OP_EQUAL, array_count(l, value_narrow(l, other, tag)), value_int32(l, known.fact->count));
    for (uint32_t i = 0; i < known.fact->count; i++) {
        Value item = array_at(l, OP_ARRAY_AT, value_narrow(l, other, tag), value_int32(l, i));
        Value same = value_is_never(item) ? item : operate(l, OP_VALUE_EQUAL, value_field(l, known, i), item);
        equal = value_and(l, equal, same);
    }
    return equal;
}

static Value value_equal(Lowering *l, Value left, Value right) {
    if (left.fact->kind == FACT_EITHER) left = value_built(l, left);
    if (right.fact->kind == FACT_EITHER) right = value_built(l, right);
    if (!compares_in_place(left.fact) && !compares_in_place(right.fact)) {
        Nodes operands = NODES(value_convert(l, left, &fact_any), value_convert(l, right, &fact_any));
        return value_of(l, emit_op(l, OP_VALUE_EQUAL, operands));
    }
    Nodes steps = {0};
    left = value_hold(l, &steps, left);
    right = value_hold(l, &steps, right);
    bool left_is_known = compares_in_place(left.fact);
    Value known = left_is_known ? left : right, other = left_is_known ? right : left;
    Value fits = value_test(l, other, fact_tag(known.fact));
    if (fits.is_stable && !fits.node->integer) return value_after(l, steps, fits);
    return value_after(l, steps, value_and(l, fits, equal_in_place(l, known, other)));
}

// Operations --------------------------------------------------------------------------------------------------------

Value operate_on(Lowering *l, Op op, Value operand) {
    switch (op) {
    case OP_SAME: return operand;
    case OP_ARRAY_COUNT: return array_count(l, operand);
    case OP_ARRAY_REST: return derived_array(l, op, operand, NULL, &fact_never);
    case OP_TO_FLOAT: return counter_from_int32(l, operand);
    default: return value_of(l, emit_op(l, op, NODES(value_node(l, counter_to_float(l, operand)))));
    }
}

static Value operate_on_scalars(Lowering *l, Op op, Value first, Value second) {
    Value result;
    if (counter_operate(l, op, first, second, &result)) return result;
    Node *left = value_node(l, counter_to_float(l, first)), *right = value_node(l, counter_to_float(l, second));
    if (op == OP_DIVIDE_OR_FAIL && right->kind == NODE_FLOAT && right->real != 0) // It cannot fail.
        return value_of(l, build_op(l->program, l->span, OP_DIVIDE, NODES(left, right)));
    return value_of(l, emit_op(l, op, NODES(left, right)));
}

Value operate(Lowering *l, Op op, Value first, Value second) {
    switch (op) {
    case OP_ARRAY_AT:
    case OP_ARRAY_AT_FLOAT: return array_at(l, op, first, counter_to_float(l, second));
    case OP_ARRAY_APPEND: return derived_array(l, op, first, value_convert(l, second, &fact_any), second.fact);
    case OP_ARRAY_EXTEND: return derived_array(l, op, first, as_array(l, second), fact_items(l->facts, second.fact));
    case OP_RECORD_AT: return record_at(l, first, second);
    case OP_OUTCOME_OR: return outcome_or(l, first, second);
    case OP_VALUE_EQUAL: return value_equal(l, first, second);
    default: return operate_on_scalars(l, op, first, second);
    }
}

static Value some(Lowering *l, Value value) {
    // A result is built at most once a call, so the block hides its variable from `note_building`.
    if (fact_is_in_pieces(value.fact) && value.node->kind == NODE_GET)
        value = (Value){build_block(l->program, l->span, NODES(value_node(l, value))), value.fact, false};
    const Fact *fact = fact_wrapper(l->facts, FACT_OPTIONAL, value.fact, true);
    return (Value){emit_op(l, OP_SOME, NODES(value_convert(l, value, fact->element))), fact, false};
}

// A number or a bool reads the same in a static language, which has a quicker way.
static Value text_of_value(Lowering *l, Value value) {
    const Type *tag = fact_tag(value.fact);
    if (tag == &type_string) return value_as(l, value, &fact_string);
    if (tag != &type_float && tag != &type_bool) value = value_as(l, value, &fact_any);
    return value_of(l, emit_op(l, OP_STR, NODES(value_node(l, value))));
}

Value lower_op(Lowering *l, const Node *node, Value *operands) {
    Value jump;
    if (node->op == OP_OUTCOME_OR && loop_instead(l, node, operands, &jump)) return jump;
    if (node->op == OP_OUTCOME_OR || node->op == OP_VALUE_EQUAL) return operate(l, node->op, operands[0], operands[1]);
    if (node->op == OP_SOME) return some(l, operands[0]);
    if (node->op == OP_STR && node->operands[0]->type == &type_any) return text_of_value(l, operands[0]);
    if (op_may_fail(node->op)) l->failures++;
    return lower_unchanged(l, node, operands);
}

// Dispatch ----------------------------------------------------------------------------------------------------------

typedef enum { FIT_NEVER, FIT_PERHAPS, FIT_ALWAYS } Fit;

static Fit fit_of(const Overload *overload, const Value *operands, uint32_t count) {
    Fit fit = FIT_ALWAYS;
    for (uint32_t i = 0; i < count; i++) {
        const Type *wanted = overload->operands[i], *tag = fact_tag(operands[i].fact);
        if (wanted == &type_any || wanted == tag) continue;
        if (tag != &type_any) return FIT_NEVER;
        fit = FIT_PERHAPS;
    }
    return fit;
}

static Value use_overload(Lowering *l, const Overload *overload, const Value *operands, uint32_t count) {
    Value first = value_narrow(l, operands[0], overload->operands[0]);
    if (count == 1) return operate_on(l, overload->op, first);
    return operate(l, overload->op, first, value_narrow(l, operands[1], overload->operands[1]));
}

static const Overload *next_candidate(const Node *node, const Value *operands, const Overload *from) {
    for (; from < node->dispatch->overloads + node->dispatch->count; from++)
        if (fit_of(from, operands, node->count) != FIT_NEVER) return from;
    return NULL;
}

// The operands are stable.
static Value test_overloads(Lowering *l, const Node *node, const Value *operands, const Overload *overload) {
    if (!overload) {
        Nodes samples = {0};
        for (uint32_t i = 0; i < node->count; i++) VEC_PUSH(l->program->arena, &samples, value_sample(l, operands[i]));
        return value_fail(l, node->dispatch->fault, node->dispatch->spelling, samples);
    }
    Value result = use_overload(l, overload, operands, node->count);
    if (fit_of(overload, operands, node->count) == FIT_ALWAYS) return result;
    Value fits = value_test(l, operands[0], overload->operands[0]);
    if (node->count == 2) fits = value_and(l, fits, value_test(l, operands[1], overload->operands[1]));
    return value_if(l, fits, result, test_overloads(l, node, operands, next_candidate(node, operands, overload + 1)));
}

Value lower_dispatch(Lowering *l, const Node *node, Value *operands) {
    const Overload *first = next_candidate(node, operands, node->dispatch->overloads);
    if (first && fit_of(first, operands, node->count) == FIT_ALWAYS) {
        Value jump;
        bool takes_value = first->op == OP_ARRAY_AT_FLOAT && small_index(operands[1].node) == 1;
        if (takes_value && loop_instead(l, node, operands, &jump)) return jump;
        return use_overload(l, first, operands, node->count);
    }
    Nodes steps = {0};
    value_hold_all(l, &steps, operands, node->count);
    return value_after(l, steps, test_overloads(l, node, operands, first));
}
