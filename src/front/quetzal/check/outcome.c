// Checks what opens an optional or the result of a fallible call: `?`, `??`, `catch`, and returning it.
#include "front/quetzal/check/checker.h"

// Of `error(message)`, which stands for no type of result in particular. Its node is a block around the message.
static const Type bare_error = {.kind = TYPE_FALLIBLE, .element = &type_never, .name = "error(...)"};

// Parts -------------------------------------------------------------------------------------------------------------

Node *quetzal_is_there(Checker *c, Span span, Variable *outcome) {
    Node *value = build_get(c->program, span, outcome);
    return outcome->type->kind == TYPE_FALLIBLE ? build_is_variant(c->program, span, value, VARIANT_SUCCESS)
                                                : build_op(c->program, span, OP_IS_SOME, NODES(value));
}

Node *quetzal_contents(Checker *c, Span span, Variable *outcome) {
    Node *value = build_get(c->program, span, outcome);
    if (outcome->type->kind != TYPE_FALLIBLE) return build_op(c->program, span, OP_UNWRAP, NODES(value));
    if (outcome->type->element == &type_void) return build_nil(c->program, span, &type_void);
    return build_variant_field(c->program, span, value, VARIANT_SUCCESS, 0);
}

Node *quetzal_message(Checker *c, Span span, Variable *fallible) {
    return build_variant_field(c->program, span, build_get(c->program, span, fallible), VARIANT_FAILURE, 0);
}

// Gives `{ steps; if held is there { its contents } else { otherwise } }`.
static Node *contents_or(Checker *c, Span span, Nodes steps, Variable *held, Node *otherwise) {
    Node *contents = quetzal_contents(c, span, held);
    if (otherwise->type->kind == TYPE_OPTIONAL && otherwise->type->element == contents->type)
        contents = otherwise->type == held->type ? build_get(c->program, span, held)
                                                 : build_op(c->program, span, OP_SOME, NODES(contents));
    return quetzal_after(c, steps, build_if(c->program, span, quetzal_is_there(c, span, held), contents, otherwise));
}

Node *quetzal_require_optional(Checker *c, const Expr *expr, Node *value, const char *user) {
    if (value->type->kind == TYPE_OPTIONAL || value->type == &type_poison) return value;
    Message help = MESSAGE(MSG_QUETZAL_NEVER_NIL);
    if (expr->kind == EXPR_INDEX && value->kind == NODE_OP && value->op == OP_MAP_AT)
        help = MESSAGE(MSG_QUETZAL_USE_GET, quetzal_text(c, expr->index.object->span),
                       quetzal_text(c, expr->index.key->span));
    return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_NOT_OPTIONAL, user, quetzal_type_name(c, value->type)),
                          help);
}

// Passing an error on -----------------------------------------------------------------------------------------------

Node *quetzal_error(Checker *c, Span span, Node *message) {
    return build_node(c->program, NODE_BLOCK, span, &bare_error, NODES(message));
}

static Node *return_failure(Checker *c, Span span, Node *message) {
    const Routine *routine = &c->routine;
    if (!routine->failures)
        return build_return(c->program, span, build_failure(c->program, span, routine->function->result, message));
    VEC_PUSH(c->arena, routine->failures, build_return(c->program, span, message));
    return VEC_LAST(*routine->failures);
}

static Node *pass_on(Checker *c, Span span, Node *call) {
    if (call->type == &bare_error) return return_failure(c, span, call->operands[0]);
    Nodes steps = {0};
    Variable *held = quetzal_hold(c, &steps, call);
    return contents_or(c, span, steps, held, return_failure(c, span, quetzal_message(c, span, held)));
}

static bool may_fail(const Checker *c) {
    return c->routine.function->result->kind == TYPE_FALLIBLE;
}

// The result that the procedure would need in order to fail.
static const char *fallible_result(Checker *c) {
    return quetzal_type_name(c, type_fallible(&c->program->types, c->routine.function->result));
}

static void note_result(Checker *c, Diagnostic *error) {
    const Proc *proc = c->routine.syntax;
    if (proc && proc->result)
        diag_note(c->diagnostics, error, proc->result->span,
                  MESSAGE(MSG_QUETZAL_RESULT_DECLARED, quetzal_routine_name(c)));
    else if (proc && !proc->value)
        diag_note(c->diagnostics, error, proc->name.span,
                  MESSAGE(MSG_QUETZAL_DECLARED_WITHOUT_RESULT, quetzal_routine_name(c)));
}

static Node *refuse_error(Checker *c, const Expr *expr, Role role) {
    if (role == ROLE_OPERAND || may_fail(c))
        return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_STRAY_ERROR), MESSAGE(MSG_QUETZAL_RETURN_THE_ERROR));
    Diagnostic *error = diag_report(c->diagnostics, expr->span, MESSAGE(MSG_QUETZAL_CANNOT_FAIL_HERE));
    note_result(c, error);
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_MAKE_IT_FALLIBLE, fallible_result(c)));
    return build_poison(c->program);
}

Node *quetzal_settle(Checker *c, const Expr *expr, Node *node, Role role) {
    if (node->type->kind != TYPE_FALLIBLE) return node;
    bool is_returned = role == ROLE_RETURNED || role == ROLE_BODY;
    if (is_returned && (c->routine.failures || may_fail(c))) return pass_on(c, expr->span, node);
    if (is_returned && c->routine.function->result == &type_poison) return build_poison(c->program);
    if (node->type == &bare_error) return refuse_error(c, expr, role);
    MessageId help = node->type->element == &type_void ? MSG_QUETZAL_CATCH_IT : MSG_QUETZAL_DEFAULT_OR_CATCH;
    return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_UNHANDLED, quetzal_callee_text(c, expr)),
                          MESSAGE(may_fail(c) ? MSG_QUETZAL_PASS_IT_ON : help, quetzal_text(c, expr->span)));
}

// The operand of `?`, `??` or `catch`. The context is that of what lies inside it.
static Node *check_outcome(Checker *c, const Expr *expr, const Expected *context) {
    Expected inner = context ? *context : quetzal_anything;
    inner.may_be_optional = true;
    Node *node = quetzal_attempt(c, expr, context && context->type != &type_void ? &inner : NULL, ROLE_OPERAND);
    return node->type == &bare_error ? refuse_error(c, expr, ROLE_OPERAND) : quetzal_require_value(c, expr, node);
}

// `?` ---------------------------------------------------------------------------------------------------------------

static Node *refuse_try(Checker *c, const Expr *expr, const Type *opened) {
    const Routine *routine = &c->routine;
    Span at = expr->attempt.at;
    bool is_fallible = opened->kind == TYPE_FALLIBLE;
    if (!routine->syntax)
        return quetzal_refuse(c, at, MESSAGE(MSG_QUETZAL_TRY_OUTSIDE), MESSAGE(MSG_QUETZAL_DEFAULT_INSTEAD));
    if (routine->failures)
        return quetzal_refuse(c, at, MESSAGE(MSG_QUETZAL_RESULT_UNKNOWN, "?"), MESSAGE(MSG_QUETZAL_WRITE_THE_RESULT));
    if (routine->function->result == &type_poison) return build_poison(c->program);
    Diagnostic *error = diag_report(
        c->diagnostics, at, MESSAGE(is_fallible ? MSG_QUETZAL_TRY_NEEDS_FALLIBLE : MSG_QUETZAL_TRY_NEEDS_OPTIONAL));
    note_result(c, error);
    if (is_fallible)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_FALLIBLE_OR_HANDLE, fallible_result(c)));
    else if (may_fail(c))
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_NIL_TO_ERROR, quetzal_text(c, expr->attempt.operand->span)));
    else
        quetzal_help_unwrap(c, error, expr->attempt.operand, opened);
    return build_poison(c->program);
}

Node *quetzal_try(Checker *c, const Expr *expr, const Expected *context) {
    Span at = expr->attempt.at;
    Node *outcome = check_outcome(c, expr->attempt.operand, context);
    const Type *type = outcome->type;
    if (type == &type_poison) return outcome;
    if (type->kind != TYPE_FALLIBLE && type->kind != TYPE_OPTIONAL)
        return quetzal_refuse(c, at, MESSAGE(MSG_QUETZAL_NOTHING_TO_TRY, quetzal_type_name(c, type)),
                              MESSAGE(MSG_QUETZAL_LEAVE_OUT, "?"));
    const Type *result = c->routine.function->result;
    if (!c->routine.syntax || result->kind != type->kind) return refuse_try(c, expr, type);
    if (type->kind == TYPE_FALLIBLE) return pass_on(c, at, outcome);
    Nodes steps = {0};
    Variable *held = quetzal_hold(c, &steps, outcome);
    return contents_or(c, at, steps, held, build_return(c->program, at, build_nil(c->program, at, result)));
}

// `catch` -----------------------------------------------------------------------------------------------------------

Node *quetzal_catch(Checker *c, const Expr *expr, const Expected *context, Role role) {
    const Catch *handler = expr->handler;
    Span at = handler->keyword;
    Node *call = check_outcome(c, handler->call, context);
    bool is_fallible = call->type->kind == TYPE_FALLIBLE;
    if (!is_fallible && call->type != &type_poison) {
        Diagnostic *error =
            diag_report(c->diagnostics, at, MESSAGE(MSG_QUETZAL_NOTHING_TO_CATCH, quetzal_type_name(c, call->type)));
        if (!quetzal_help_unwrap(c, error, handler->call, call->type))
            quetzal_help(c, error, MESSAGE(MSG_QUETZAL_WHAT_IS_CAUGHT));
    }
    Nodes steps = {0};
    Variable *held = quetzal_hold(c, &steps, call);
    scopes_enter(&c->module->variables);
    Node *why = quetzal_bind(c, SYMBOL_BOUND, handler->why,
                             is_fallible ? quetzal_message(c, at, held) : build_string(c->program, at, text_of("")));
    Node *block = quetzal_block(c, &handler->body);
    scopes_leave(&c->module->variables);
    if (role != ROLE_STATEMENT) block = quetzal_require_leap(c, &handler->body, block);
    if (!is_fallible || block->type == &type_poison) return build_poison(c->program);
    return contents_or(c, at, steps, held, quetzal_after(c, NODES(why), block));
}

// `??` --------------------------------------------------------------------------------------------------------------

static void warn_of_precedence(Checker *c, const Expr *expr) {
    const Expr *right = expr->operation.right;
    if (right->kind != EXPR_BINARY || right->in_parentheses || right->operation.sign->level < LEVEL_SUM) return;
    Message message = MESSAGE(MSG_QUETZAL_DEFAULT_BINDS_LOOSELY, right->operation.sign->spelling);
    Message help = MESSAGE(MSG_QUETZAL_ADD_PARENTHESES, right->operation.sign->spelling);
    diag_report_with(c->diagnostics, right->operation.at, message, help);
}

// The right of `call ?? leap;`.
static Node *check_leap(Checker *c, const Expr *expr) {
    Node *node = quetzal_expression(c, expr, quetzal_needs_context(c, expr) ? &quetzal_anything : NULL);
    if (node->type == &type_never || (node->type == &type_poison && !quetzal_needs_context(c, expr))) return node;
    return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_DEFAULT_IS_DROPPED), MESSAGE(MSG_QUETZAL_LEAP_OR_CATCH));
}

static Node *check_default(Checker *c, const Expr *expr, const Node *outcome, Role role) {
    const Type *inside = outcome->type == &type_poison ? outcome->type : outcome->type->element;
    Expected expected = quetzal_like(inside, expr->operation.left, outcome);
    expected.may_be_optional = true;
    Node *value = quetzal_branch(c, expr->operation.right, &expected, role);
    if (value->type->kind == TYPE_OPTIONAL && value->type->element == inside) return value;
    return quetzal_convert(c, value, expr->operation.right, &expected);
}

Node *quetzal_fallback(Checker *c, const Expr *expr, const Expected *context, Role role) {
    const Expr *left = expr->operation.left;
    warn_of_precedence(c, expr);
    if (left->kind == EXPR_NIL) return quetzal_value(c, expr->operation.right, context);
    Node *outcome = check_outcome(c, left, NULL);
    if (outcome->type->kind != TYPE_FALLIBLE)
        outcome = quetzal_require_optional(c, left, outcome, "??");
    else if (outcome->type->element == &type_void && role != ROLE_STATEMENT)
        outcome = quetzal_refuse(c, left->span, MESSAGE(MSG_NO_VALUE, quetzal_callee_text(c, left)),
                                 MESSAGE(MSG_QUETZAL_CATCH_IT, quetzal_text(c, left->span)));
    Node *otherwise =
        role == ROLE_STATEMENT ? check_leap(c, expr->operation.right) : check_default(c, expr, outcome, role);
    if (outcome->type == &type_poison || otherwise->type == &type_poison) return build_poison(c->program);
    Nodes steps = {0};
    Variable *held = quetzal_hold(c, &steps, outcome);
    return contents_or(c, expr->operation.at, steps, held, otherwise);
}
