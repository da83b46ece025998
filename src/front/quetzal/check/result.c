// Checks how a procedure ends: what it returns, and whether it can reach its end.
#include "front/quetzal/check/checker.h"

const char *quetzal_routine_name(const Checker *c) {
    return c->routine.syntax->name.text ? c->routine.syntax->name.text : "proc(...)";
}

static bool needs_value(const Type *result) {
    return quetzal_without_fallible(result) != &type_void && result != &type_poison;
}

// Returns -----------------------------------------------------------------------------------------------------------

Node *quetzal_result(Checker *c, const Expr *expr, Role role) {
    const TypeSyntax *written = c->routine.syntax->result;
    const Type *result = c->routine.function->result;
    bool is_fallible = result->kind == TYPE_FALLIBLE;
    Expected expected = {quetzal_without_fallible(result), written ? written->span : (Span){0},
                         MSG_QUETZAL_RESULT_DECLARED, .name = quetzal_routine_name(c)};
    Node *value = quetzal_branch(c, expr, &expected, role);
    if (value->kind == NODE_OP && role == ROLE_RETURNED) value = quetzal_require_value(c, expr, value); // A `panic`.
    value = quetzal_convert(c, value, expr, &expected);
    return is_fallible && value->type != &type_never ? build_success(c->program, expr->span, result, value) : value;
}

static void refuse_returned_value(Checker *c, const Expr *expr) {
    const char *name = quetzal_routine_name(c);
    const Type *type =
        quetzal_attempt(c, expr, quetzal_needs_context(c, expr) ? &quetzal_anything : NULL, ROLE_OPERAND)->type;
    Diagnostic *error = diag_report(c->diagnostics, expr->span, MESSAGE(MSG_QUETZAL_UNWANTED_RESULT, name));
    diag_note(c->diagnostics, error, c->routine.syntax->name.span, MESSAGE(MSG_QUETZAL_DECLARED_WITHOUT_RESULT, name));
    if (type == &type_void || type == &type_never)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_CALL_BY_ITSELF));
    else if (type->kind == TYPE_FALLIBLE && type->element == &type_never)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_MAKE_IT_FALLIBLE, "!"));
    else
        quetzal_help(c, error,
                     MESSAGE(MSG_QUETZAL_ADD_RESULT_TYPE, type == &type_poison ? "T" : quetzal_type_name(c, type)));
}

static void refuse_missing_value(Checker *c, const Stmt *stmt) {
    const TypeSyntax *written = c->routine.syntax->result;
    Message message = MESSAGE(MSG_QUETZAL_RESULT_MISSING, quetzal_type_name(c, c->routine.function->result));
    Diagnostic *error = diag_report(c->diagnostics, stmt->start, message);
    if (written)
        diag_note(c->diagnostics, error, written->span, MESSAGE(MSG_QUETZAL_RESULT_DECLARED, quetzal_routine_name(c)));
}

Node *quetzal_return(Checker *c, const Stmt *stmt) {
    const Type *result = c->routine.function->result;
    Node *value = NULL;
    if (!c->routine.syntax)
        diag_report(c->diagnostics, stmt->start, MESSAGE(MSG_RETURN_OUTSIDE_FUNCTION));
    else if (c->routine.failures)
        quetzal_refuse(c, stmt->start, MESSAGE(MSG_QUETZAL_RESULT_UNKNOWN, "return"),
                       MESSAGE(MSG_QUETZAL_WRITE_THE_RESULT));
    else if (stmt->value && result != &type_void)
        value = quetzal_result(c, stmt->value, ROLE_RETURNED);
    else if (stmt->value)
        refuse_returned_value(c, stmt->value);
    else if (needs_value(result))
        refuse_missing_value(c, stmt);
    else if (result->kind == TYPE_FALLIBLE)
        value = build_success(c->program, stmt->start, result, NULL);
    return value && value->type == &type_never ? value : build_return(c->program, stmt->start, value);
}

// The end -----------------------------------------------------------------------------------------------------------

// Goes by the form of the last statements alone, as the rules say.
bool quetzal_can_reach_end(const Node *node) {
    for (;;) {
        if (node->kind == NODE_BLOCK && node->count)
            node = node->operands[node->count - 1];
        else if (node->kind != NODE_IF)
            return node->type != &type_never && node->type != &type_poison;
        else if (quetzal_can_reach_end(node->operands[1]))
            return true;
        else
            node = node->operands[2];
    }
}

Node *quetzal_end_body(Checker *c, Node *body) {
    const Proc *proc = c->routine.syntax;
    const Type *result = c->routine.function->result;
    Span closer = {proc->body.span.end - 1, proc->body.span.end};
    if (!needs_value(result) && result->kind == TYPE_FALLIBLE)
        return build_block(c->program, body->span, NODES(body, build_success(c->program, closer, result, NULL)));
    if (!needs_value(result) || !quetzal_can_reach_end(body)) return body;
    Diagnostic *error =
        diag_report(c->diagnostics, proc->name.span, MESSAGE(MSG_MISSING_RETURN, quetzal_routine_name(c)));
    diag_note(c->diagnostics, error, closer, MESSAGE(MSG_END_IS_REACHED_HERE));
    quetzal_help(c, error, MESSAGE(body->type == &type_never ? MSG_QUETZAL_RETURN_GOES_LAST : MSG_END_WITH_RETURN));
    return body;
}
