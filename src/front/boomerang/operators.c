#include "front/boomerang/operators.h"

#include "core/walk.h"

// clang-format off
#define ON_NUMBERS(spelling, op) {spelling, QZ_FAULT_OPERANDS, 1, {{op, {&type_float, &type_float}}}}
// clang-format on

// `==` needs no row, as it takes any two values.
static const Dispatch OPERATORS[] = {
    [OPERATOR_ADD] = ON_NUMBERS("+", OP_ADD),
    [OPERATOR_SUBTRACT] = ON_NUMBERS("-", OP_SUBTRACT),
    [OPERATOR_MULTIPLY] = ON_NUMBERS("*", OP_MULTIPLY),
    [OPERATOR_DIVIDE] = ON_NUMBERS("/", OP_DIVIDE_OR_FAIL),
    [OPERATOR_AT] = {"@", QZ_FAULT_NOT_INDEXABLE, 1, {{OP_ARRAY_AT_FLOAT, {&type_array, &type_float}}}},
    [OPERATOR_NOT] = {"not", QZ_FAULT_OPERAND, 1, {{OP_SAME, {&type_bool}}}},
    [OPERATOR_NEGATE] = {"-", QZ_FAULT_OPERAND, 1, {{OP_NEGATE, {&type_float}}}},
};

static const Dispatch APPEND_NOTHING = {"<-", QZ_FAULT_OPERAND, 1, {{OP_SAME, {&type_array}}}};
static const Dispatch APPEND_ONE = {"<-", QZ_FAULT_OPERAND, 1, {{OP_ARRAY_APPEND, {&type_array, &type_any}}}};
static const Dispatch APPEND_SPREAD = {
    "<-",
    QZ_FAULT_OPERAND,
    2,
    {{OP_ARRAY_EXTEND, {&type_array, &type_array}}, {OP_ARRAY_APPEND, {&type_array, &type_any}}}};

// Neither can fail where it is used.
static const Dispatch COUNT = {"len", QZ_FAULT_OPERAND, 1, {{OP_ARRAY_COUNT, {&type_array}}}};
static const Dispatch TO_NUMBER = {"len", QZ_FAULT_OPERAND, 1, {{OP_TO_FLOAT, {&type_int32}}}};

// Beyond this, values that may be appended travel in a list, which is less code than an append for each.
enum { MOST_SEPARATE_VALUES = 16 };

Node *boomerang_operate(Dynamic *d, Span span, Operator which, Node *left, Node *right) {
    Program *program = d->program;
    if (which == OPERATOR_EQUAL) return build_box(program, build_op(program, span, OP_VALUE_EQUAL, NODES(left, right)));
    if (which == OPERATOR_NOT) {
        Node *operand = dynamic_bool(d, span, &OPERATORS[which], left);
        return build_box(program, build_op(program, span, OP_NOT, NODES(operand)));
    }
    return dynamic_operate(d, span, &OPERATORS[which], right ? NODES(left, right) : NODES(left));
}

// A variable needs no temporary: only a statement of its own call can change it, so it holds still in an expression.
static Node *hold(Dynamic *d, Nodes *statements, Node *value) {
    return value->kind == NODE_GET ? value : dynamic_hold(d, statements, value);
}

static Node *after(Dynamic *d, Nodes statements, Node *value) {
    if (!statements.count) return value;
    VEC_PUSH(d->arena, &statements, value);
    return build_block(d->program, value->span, statements);
}

// What `len` gives when `value` is spread.
static Node *count_elements(Dynamic *d, Span span, Node *value) {
    Program *program = d->program;
    Nodes statements = {0};
    value = hold(d, &statements, value);
    Node *is_list = build_is(program, span, node_copy(program, value), &type_array);
    Node *count = dynamic_operate(d, span, &TO_NUMBER, NODES(dynamic_operate(d, span, &COUNT, NODES(value))));
    Node *one = build_box(program, build_float(program, span, 1));
    return after(d, statements, build_if(program, span, is_list, count, one));
}

static bool is_builtin(Node *value, Builtin id) {
    const Node *unboxed = node_unboxed(value);
    return unboxed->kind == NODE_BUILTIN && unboxed->builtin.id == id;
}

static Node *send_to_function(Dynamic *d, Send send) {
    if (is_builtin(send.receiver, BUILTIN_COUNT) && send.is_spread)
        return count_elements(d, send.span, send.values.items[0]);
    if (is_builtin(send.receiver, BUILTIN_OUTCOME_OR) && send.values.count == 2)
        return build_op(d->program, send.span, OP_OUTCOME_OR, send.values);
    Node *call = build_apply(d->program, send.span, send.receiver, send.values);
    call->call.is_spread = send.is_spread;
    return call;
}

static Node *send_to_list(Dynamic *d, Send send) {
    if (!send.values.count) return dynamic_operate(d, send.span, &APPEND_NOTHING, NODES(send.receiver));
    const Dispatch *append = send.is_spread ? &APPEND_SPREAD : &APPEND_ONE;
    Node *list = send.receiver;
    VEC_EACH (i, send.values) list = dynamic_operate(d, send.span, append, NODES(list, send.values.items[i]));
    return list;
}

// Evaluates both sides once, and then chooses between a call and an append.
static Node *send_to_either(Dynamic *d, Send send) {
    Program *program = d->program;
    Nodes statements = {0};
    send.receiver = hold(d, &statements, send.receiver);
    Send twin = {.span = send.span, .receiver = node_copy(program, send.receiver), .is_spread = send.is_spread};
    VEC_EACH (i, send.values) {
        send.values.items[i] = hold(d, &statements, send.values.items[i]);
        VEC_PUSH(d->arena, &twin.values, node_copy(program, send.values.items[i]));
    }
    Node *is_function = build_is(program, send.span, node_copy(program, send.receiver), &type_closure);
    return after(d, statements,
                 build_if(program, send.span, is_function, send_to_function(d, send), send_to_list(d, twin)));
}

Node *boomerang_send(Dynamic *d, Send send) {
    if (send.is_function) return send_to_function(d, send);
    Node *whole = NULL;
    if (send.values.count > MOST_SEPARATE_VALUES) {
        whole = dynamic_array(d, send.span, send.values);
        send.values = (Nodes){&whole, 1, 1};
        send.is_spread = true;
    }
    return node_unboxed(send.receiver)->type == &type_array ? send_to_list(d, send) : send_to_either(d, send);
}
