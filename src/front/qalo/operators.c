#include "front/qalo/operators.h"

#include "core/walk.h"

// clang-format off
#define ON_BOTH(op, type) {op, {&(type), &(type)}}
#define ON_INTS(spelling, op) {spelling, QZ_FAULT_OPERANDS, 1, {ON_BOTH(op, type_int32)}}
#define EQUALITY(spelling, op) \
    {spelling, QZ_FAULT_OPERANDS, 3, {ON_BOTH(op, type_int32), ON_BOTH(op, type_bool), ON_BOTH(op, type_string)}}
// clang-format on

// The rows of `||` and `&&` check one operand at a time.
static const Dispatch OPERATORS[] = {
    [OPERATOR_OR] = {"||", QZ_FAULT_OPERAND, 1, {{OP_SAME, {&type_bool}}}},
    [OPERATOR_AND] = {"&&", QZ_FAULT_OPERAND, 1, {{OP_SAME, {&type_bool}}}},
    [OPERATOR_EQUAL] = EQUALITY("==", OP_EQUAL),
    [OPERATOR_NOT_EQUAL] = EQUALITY("!=", OP_NOT_EQUAL),
    [OPERATOR_LESS] = ON_INTS("<", OP_LESS),
    [OPERATOR_GREATER] = ON_INTS(">", OP_GREATER),
    [OPERATOR_LESS_OR_EQUAL] = ON_INTS("<=", OP_LESS_OR_EQUAL),
    [OPERATOR_GREATER_OR_EQUAL] = ON_INTS(">=", OP_GREATER_OR_EQUAL),
    [OPERATOR_ADD] = {"+", QZ_FAULT_OPERANDS, 2, {ON_BOTH(OP_ADD, type_int32), ON_BOTH(OP_STRING_CONCAT, type_string)}},
    [OPERATOR_SUBTRACT] = ON_INTS("-", OP_SUBTRACT),
    [OPERATOR_MULTIPLY] = ON_INTS("*", OP_MULTIPLY),
    [OPERATOR_DIVIDE] = ON_INTS("/", OP_DIVIDE),
    [OPERATOR_REMAINDER] = ON_INTS("%", OP_REMAINDER),
    [OPERATOR_INDEX] = {"[]",
                        QZ_FAULT_NOT_INDEXABLE,
                        2,
                        {{OP_ARRAY_AT, {&type_array, &type_int32}}, {OP_RECORD_AT, {&type_record, &type_string}}}},
    [OPERATOR_NOT] = {"!", QZ_FAULT_OPERAND, 2, {{OP_NOT, {&type_bool}}, {OP_BIT_NOT, {&type_int32}}}},
    [OPERATOR_NEGATE] = {"-", QZ_FAULT_OPERAND, 1, {{OP_NEGATE, {&type_int32}}}},
};

static const Dispatch LENGTH = {
    "len", QZ_FAULT_OPERAND, 2, {{OP_ARRAY_COUNT, {&type_array}}, {OP_STRING_COUNT, {&type_string}}}};
static const Dispatch REST = {"rest", QZ_FAULT_OPERAND, 1, {{OP_ARRAY_REST, {&type_array}}}};
static const Dispatch APPEND = {"append", QZ_FAULT_OPERAND, 1, {{OP_ARRAY_APPEND, {&type_array, &type_any}}}};

// Beyond this, one call of the built-in is less code than an append for each item.
enum { MOST_INLINE_APPENDS = 8 };

static Node *short_circuit(Dynamic *d, Span span, Operator which, Node *left, Node *right) {
    left = dynamic_bool(d, span, &OPERATORS[which], left);
    right = dynamic_bool(d, span, &OPERATORS[which], right);
    return build_box(d->program, (which == OPERATOR_OR ? build_or : build_and)(d->program, span, left, right));
}

Node *qalo_operate(Dynamic *d, Span span, Operator which, Node *left, Node *right) {
    if (which == OPERATOR_OR || which == OPERATOR_AND) return short_circuit(d, span, which, left, right);
    bool compares = which >= OPERATOR_EQUAL && which <= OPERATOR_GREATER_OR_EQUAL;
    Nodes operands = right ? NODES(left, right) : NODES(left);
    const Type *type = compares ? &type_bool : &type_any;
    return build_box(d->program, build_dispatch(d->program, span, &OPERATORS[which], type, operands));
}

static Node *append_each(Dynamic *d, Span span, Nodes arguments) {
    if (arguments.count == 2) return dynamic_operate(d, span, &APPEND, arguments);

    // Every argument is evaluated before the first append can fail.
    Nodes statements = {0};
    Node *array = dynamic_hold(d, &statements, arguments.items[0]);
    for (uint32_t i = 1; i < arguments.count; i++)
        array = dynamic_operate(d, span, &APPEND, NODES(array, dynamic_hold(d, &statements, arguments.items[i])));
    VEC_PUSH(d->arena, &statements, array);
    return build_block(d->program, span, statements);
}

Node *qalo_call_builtin(Dynamic *d, Span span, const Node *builtin, Nodes arguments) {
    Node *callee = dynamic_copy_constant(d, span, builtin);
    Builtin id = node_unboxed(callee)->builtin.id;
    if (id == BUILTIN_LENGTH && arguments.count == 1) return dynamic_operate(d, span, &LENGTH, arguments);
    if (id == BUILTIN_REST && arguments.count == 1) return dynamic_operate(d, span, &REST, arguments);
    if (id == BUILTIN_APPEND && arguments.count > 1 && arguments.count - 1 <= MOST_INLINE_APPENDS)
        return append_each(d, span, arguments);
    return build_apply(d->program, span, callee, arguments);
}
