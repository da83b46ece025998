// Keeps a short array in pieces when it comes out of an OUTCOME_OR whose fallback is of another kind, such as 0.
// Without this the array would be built and boxed for a fallback that is hardly ever used.
//
// The form is a pair: an optional tuple, and an ANY that counts only when that is nil.
#include "core/dynamic/lowering.h"

EitherParts either_split(Lowering *l, Value either) {
    Program *program = l->program;
    Node *tuple = build_op(program, l->span, OP_UNWRAP, NODES(build_field(program, l->span, value_node(l, either), 0)));
    Node *test = build_op(program, l->span, OP_IS_SOME, NODES(build_field(program, l->span, value_node(l, either), 0)));
    Node *fallback = build_field(program, l->span, value_node(l, either), 1);
    return (EitherParts){.is_tuple = value_of(l, test),
                         .tuple = {tuple, either.fact->element, false},
                         .fallback = value_from_box(l, fallback, either.fact->fields[0])};
}

Node *either_make(Lowering *l, Value value, const Fact *either) {
    Program *program = l->program;
    bool is_tuple = value.fact->kind == FACT_TUPLE;
    Node *tuple = is_tuple ? build_op(program, l->span, OP_SOME, NODES(value_convert(l, value, either->element)))
                           : build_nil(program, l->span, either->type->fields.items[0].type);
    Node *fallback = is_tuple ? build_nil(program, l->span, &type_any) : value_convert(l, value, &fact_any);
    return build_tuple(program, l->span, NODES(tuple, fallback));
}

Node *either_convert(Lowering *l, Value either, const Fact *to) {
    Nodes steps = {0};
    EitherParts parts = either_split(l, value_hold(l, &steps, either));
    Value tuple = value_as(l, parts.tuple, to);
    return value_after(l, steps, value_if(l, parts.is_tuple, tuple, value_as(l, parts.fallback, to))).node;
}
