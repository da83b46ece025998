#include "front/outcome.h"

Node *outcome_print_error(Program *program, Span span, Node *message) {
    Node *line =
        build_op(program, span, OP_STRING_CONCAT, NODES(build_string(program, span, text_of("error: ")), message));
    return build_op(program, span, OP_EPRINTLN, NODES(line));
}

Node *outcome_or_status(Program *program, Function *main, Node *call) {
    if (call->type->kind != TYPE_FALLIBLE) return call;
    Span span = call->span;
    Nodes steps = {0};
    Variable *outcome = build_temporary(program, main, &steps, call);
    Node *message = build_variant_field(program, span, build_get(program, span, outcome), VARIANT_FAILURE, 0);
    Node *leave = build_return(program, span, build_integer(program, span, &type_int, 1));
    Node *has_failed = build_is_variant(program, span, build_get(program, span, outcome), VARIANT_FAILURE);
    Node *failure = build_statements(program, span, NODES(outcome_print_error(program, span, message), leave));
    VEC_PUSH(program->arena, &steps, build_if(program, span, has_failed, failure, NULL));
    if (call->type->element != &type_void)
        VEC_PUSH(program->arena, &steps,
                 build_variant_field(program, span, build_get(program, span, outcome), VARIANT_SUCCESS, 0));
    return build_block(program, span, steps);
}
