// Checks the expressions that choose or leave: `if`, the branches that it shares with `match` and `??`, and leaps.
#include "front/quetzal/check/patterns/pattern.h"

// Leaps -------------------------------------------------------------------------------------------------------------

Node *quetzal_require_leap(Checker *c, const Block *block, Node *node) {
    if (!quetzal_can_reach_end(node)) return node->type == &type_never ? node : build_poison(c->program);
    Span closer = {block->span.end - 1, block->span.end};
    Diagnostic *error = diag_report(c->diagnostics, block->span, MESSAGE(MSG_QUETZAL_BLOCK_IS_NO_LEAP));
    diag_note(c->diagnostics, error, closer, MESSAGE(MSG_END_IS_REACHED_HERE));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_END_WITH_A_LEAP));
    return build_poison(c->program);
}

Node *quetzal_leap(Checker *c, const Stmt *leap) {
    const Stmt *only =
        leap->kind == STMT_BLOCK && leap->block.statements.count == 1 ? leap->block.statements.items[0] : NULL;
    if (only && only->kind == STMT_EXPRESSION && !quetzal_has_effect(only->value))
        return quetzal_refuse(c, only->value->span, MESSAGE(MSG_QUETZAL_NOT_A_STATEMENT),
                              MESSAGE(MSG_QUETZAL_VALUE_WITHOUT_SEMICOLON));
    Node *node = quetzal_statement(c, leap);
    return leap->kind == STMT_BLOCK ? quetzal_require_leap(c, &leap->block, node) : node;
}

// Branches ----------------------------------------------------------------------------------------------------------

// What `return` takes where the result is `!` alone.
static Node *returned_for_nothing(Checker *c, const Expr *expr, const Expected *context) {
    Expected expected = quetzal_part_of(context, c->routine.function->result);
    if (quetzal_needs_context(c, expr)) {
        quetzal_help(c, quetzal_report_mismatch(c, expr, quetzal_text(c, expr->span), &expected),
                     MESSAGE(MSG_QUETZAL_SUCCEED_WITH_RETURN));
        return build_poison(c->program);
    }
    Node *node = quetzal_attempt(c, expr, NULL, ROLE_RETURNED);
    const Type *type = node->type;
    if (type == &type_never || type == &type_poison) return node;
    if (type->kind == TYPE_FALLIBLE && type_fits(type->element, &type_void))
        return quetzal_settle(c, expr, node, ROLE_RETURNED);
    if (type == &type_void) return quetzal_require_value(c, expr, node);
    quetzal_report_mismatch(c, expr, quetzal_type_name(c, type), &expected);
    return build_poison(c->program);
}

Node *quetzal_branch(Checker *c, const Expr *expr, const Expected *context, Role role) {
    bool wants_nothing = context && context->type == &type_void;
    if (wants_nothing && expr->kind != EXPR_IF && expr->kind != EXPR_MATCH)
        return role == ROLE_BODY ? quetzal_effect(c, expr, role) : returned_for_nothing(c, expr, context);
    Node *node = quetzal_settle(c, expr, quetzal_attempt(c, expr, context, role), role);
    bool is_unknown = context && context->type == &type_poison;
    bool may_be_void = wants_nothing || (role == ROLE_BODY && !context) || (is_unknown && role != ROLE_OPERAND);
    return node->type == &type_never || may_be_void ? node : quetzal_require_value(c, expr, node);
}

Branches quetzal_start_branches(const Expected *context, Role role) {
    return (Branches){.expected = context ? *context : (Expected){0}, .role = role};
}

void quetzal_add_branch(Checker *c, Branches *branches, const Expr *expr) {
    Expected *expected = &branches->expected;
    Node *value = quetzal_branch(c, expr, expected->type ? expected : NULL, branches->role);
    const Type *type = value->type;
    if (!expected->type && type != &type_never)
        *expected = (Expected){type, expr->span, MSG_QUETZAL_FIRST_BRANCH_SETS_TYPE, .origin_type = type};
    else if (expected->may_be_optional && type->kind == TYPE_OPTIONAL && type->element == expected->type)
        branches->is_optional = true;
    else if (expected->type)
        value = quetzal_convert(c, value, expr, expected);
    VEC_PUSH(c->arena, &branches->values, value);
}

const Type *quetzal_finish_branches(Checker *c, Branches *branches, Span keyword) {
    const Type *type = branches->expected.type;
    if (!type)
        return quetzal_refuse(c, keyword, MESSAGE(MSG_QUETZAL_NEEDS_CONTEXT, quetzal_text(c, keyword)),
                              MESSAGE(MSG_QUETZAL_NO_BRANCH_HAS_A_VALUE))
            ->type;
    if (!branches->is_optional) return type;
    VEC_EACH (i, branches->values) {
        Node **value = &branches->values.items[i];
        if ((*value)->type == type) *value = build_op(c->program, (*value)->span, OP_SOME, NODES(*value));
    }
    return type_optional(&c->program->types, type);
}

// `if` --------------------------------------------------------------------------------------------------------------

// An else-if chain is one choice among all its branches.
Node *quetzal_choice(Checker *c, const Choice *choice, const Expected *context, Role role) {
    Branches branches = quetzal_start_branches(context, role);
    VEC(Head) heads = {0};
    const Expr *rest = NULL;
    for (const Choice *link = choice; link; link = rest->kind == EXPR_IF ? rest->choice : NULL) {
        Head head = quetzal_open_head(c, link->pattern, link->condition, "if let");
        quetzal_add_branch(c, &branches, link->then);
        VEC_LAST(branches.values) = quetzal_close_head(c, &head, VEC_LAST(branches.values));
        VEC_PUSH(c->arena, &heads, head);
        rest = link->otherwise;
    }
    quetzal_add_branch(c, &branches, rest);
    const Type *type = quetzal_finish_branches(c, &branches, choice->keyword);
    Node *node = VEC_LAST(branches.values);
    for (uint32_t i = heads.count; i-- > 0;) node = quetzal_choose(c, &heads.items[i], branches.values.items[i], node);
    // It is no leap even if each of its branches is one.
    return node->type == type ? node : build_label(c->program, choice->keyword, label_new(c->program), type, node);
}
