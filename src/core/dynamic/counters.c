// Keeps floats that count as ints, which index and compare much faster.
//
// That changes nothing as long as they stay below 2^53, and this is why they do. A counter starts as a whole literal or
// a length, of at most 2^32. It moves by at most 2^10 a step, and takes at most 2^3 steps in one call. Once it has
// moved it can only be passed down, to a call that uses stack: returned or stored, it becomes a float again. So even
// a stack of 2^40 frames holds none above 2^53.
#include "core/dynamic/lowering.h"

#include <math.h>

enum { LARGEST_STEP = 1000, MOST_STEPS = 8 };

static const double LARGEST_START = 0x1p32;

Value counter_literal(Lowering *l, Value literal) {
    double real = literal.node->real;
    bool is_minus_zero = real == 0 && signbit(real);
    if (!l->inference->infers || !(fabs(real) <= LARGEST_START) || real != (double)(int64_t)real || is_minus_zero)
        return literal;
    return (Value){build_integer(l->program, l->span, &type_int, (int64_t)real), fact_counter(l->facts, 0), true};
}

Value counter_from_int32(Lowering *l, Value number) {
    Value wide = {build_op(l->program, l->span, OP_WIDEN, NODES(value_node(l, number))), fact_counter(l->facts, 0),
                  false};
    return l->inference->infers ? wide : counter_to_float(l, wide);
}

Value counter_to_float(Lowering *l, Value value) {
    if (value.fact->kind != FACT_COUNTER) return value;
    if (value.node->kind == NODE_INTEGER)
        return value_of(l, build_float(l->program, l->span, (double)value.node->integer));
    return value_of(l, build_op(l->program, l->span, OP_TO_FLOAT, NODES(value_node(l, value))));
}

static bool is_step(Value counter) {
    const Node *node = counter.node;
    return node->kind == NODE_INTEGER && node->integer >= -LARGEST_STEP && node->integer <= LARGEST_STEP;
}

bool counter_operate(Lowering *l, Op op, Value first, Value second, Value *result) {
    if (first.fact->kind != FACT_COUNTER || second.fact->kind != FACT_COUNTER) return false;
    uint32_t steps = first.fact->count + second.fact->count + 1;
    bool is_one_step = (op == OP_ADD || op == OP_SUBTRACT) && (is_step(first) || is_step(second));
    if (op != OP_EQUAL && (!is_one_step || steps > MOST_STEPS)) return false;
    Node *node = build_op(l->program, l->span, op, NODES(value_node(l, first), value_node(l, second)));
    *result = (Value){node, op == OP_EQUAL ? &fact_bool : fact_counter(l->facts, steps), false};
    return true;
}

const Fact *counter_as_argument(Facts *facts, const Fact *counter, bool is_tail) {
    if (!counter->count) return counter;
    return is_tail ? &fact_float : fact_counter(facts, 1);
}
