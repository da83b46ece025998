// Checks blocks, declarations of variables, branches, and expressions that stand as statements.
#include "front/quetzal/check/patterns/pattern.h"

#include <string.h>

// Variables ---------------------------------------------------------------------------------------------------------

// The value has the declared type even if it is wrong, so that the variable's uses can still be checked.
Node *quetzal_initialiser(Checker *c, const Let *let) {
    const char *outer = c->initialising;
    c->initialising = let->target->name.text;
    Node *value = NULL;
    if (let->type) {
        Expected declared = {quetzal_type(c, let->type), let->type->span, MSG_QUETZAL_TYPE_DECLARED,
                             .name = let->target->name.text};
        value = quetzal_value_as(c, let->value, &declared);
        value->type = declared.type;
    } else {
        value = quetzal_value(c, let->value, NULL);
    }
    c->initialising = outer;
    return value;
}

// Rust's `let mut x = ...` reads as a variable named `mut` of a type named `x`.
static bool is_let_mut(Checker *c, const Let *let) {
    return let->target->kind == PATTERN_NAME && strcmp(let->target->name.text, "mut") == 0 && let->type &&
           let->type->kind == SYNTAX_NAMED && !let->type->module.text && !quetzal_is_type_name(c, let->type->name.text);
}

// Its variables last to the end of the block, so its steps become the block's own.
static void check_let(Checker *c, const Let *let, Nodes *steps) {
    if (!is_let_mut(c, let)) {
        quetzal_bind_target(c, let->is_var ? SYMBOL_VAR : SYMBOL_LET, let->target, quetzal_initialiser(c, let), steps);
        quetzal_note_declared_together(c, let->target);
        return;
    }
    quetzal_refuse(c, let->target->span, MESSAGE(MSG_QUETZAL_FOREIGN, "let mut"), MESSAGE(MSG_WRITE_INSTEAD, "var"));
    VEC_PUSH(
        c->arena, steps,
        quetzal_bind(c, SYMBOL_VAR, let->type->name,
                     quetzal_value(c, let->value, quetzal_needs_context(c, let->value) ? &quetzal_anything : NULL)));
}

// Branches ----------------------------------------------------------------------------------------------------------

Node *quetzal_condition(Checker *c, const Expr *expr) {
    static const Expected truth = {.type = &type_bool};
    return quetzal_value_as(c, expr, &truth);
}

static Node *check_branch(Checker *c, const Stmt *stmt, Node *otherwise) {
    const Conditional *branch = &stmt->conditional;
    Head head = quetzal_open_head(c, branch->pattern, branch->condition, "if let");
    if (!branch->pattern) head.span = stmt->start;
    return quetzal_choose(c, &head, quetzal_close_head(c, &head, quetzal_block(c, &branch->body)), otherwise);
}

// An else-if chain is built from its end, in a loop, because it may be very long.
static Node *check_if(Checker *c, const Stmt *stmt) {
    VEC(const Stmt *) branches = {0};
    for (; stmt && stmt->kind == STMT_IF; stmt = stmt->conditional.otherwise) VEC_PUSH(c->arena, &branches, stmt);
    Node *rest = stmt ? quetzal_statement(c, stmt) : NULL;
    for (; branches.count; branches.count--) rest = check_branch(c, VEC_LAST(branches), rest);
    return rest;
}

// Expressions -------------------------------------------------------------------------------------------------------

static bool is_call(const Expr *expr) {
    while (expr->kind == EXPR_TRY) expr = expr->attempt.operand;
    return expr->kind == EXPR_CALL;
}

bool quetzal_has_effect(const Expr *expr) {
    if (expr->kind == EXPR_BINARY) return expr->operation.sign->level == LEVEL_DEFAULT && is_call(expr->operation.left);
    return expr->kind == EXPR_CATCH || expr->kind == EXPR_LEAP || is_call(expr);
}

// The last statement of a procedure that has a result, or else NULL.
static const Stmt *closing_statement(const Checker *c) {
    const Proc *proc = c->routine.syntax;
    return proc && proc->result && proc->body.statements.count ? VEC_LAST(proc->body.statements) : NULL;
}

static Message help_for_unused(Checker *c, const Expr *expr, const Node *value) {
    const Stmt *last = closing_statement(c);
    if (last && last->kind == STMT_EXPRESSION && last->value == expr)
        return MESSAGE(MSG_QUETZAL_RETURN_IT, quetzal_text(c, expr->span));
    if (value->type->kind == TYPE_FUNCTION && expr->kind == EXPR_NAME) return MESSAGE(MSG_QUETZAL_CALL_IT, expr->name);
    if (expr->kind == EXPR_BINARY && expr->operation.sign->op == OP_EQUAL) return MESSAGE(MSG_QUETZAL_ASSIGN_WITH_ONE);
    if (expr->kind == EXPR_UNARY && expr->operation.right->kind == EXPR_UNARY) return MESSAGE(MSG_QUETZAL_STEP_FORM);
    return MESSAGE(MSG_QUETZAL_USE_THE_VALUE);
}

Node *quetzal_effect(Checker *c, const Expr *expr, Role role) {
    if (!quetzal_has_effect(expr)) {
        Node *value = quetzal_expression(c, expr, NULL);
        if (value->type == &type_poison) return value;
        return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_NOT_A_STATEMENT), help_for_unused(c, expr, value));
    }
    Node *node = quetzal_settle(c, expr, quetzal_attempt(c, expr, NULL, ROLE_STATEMENT), role);
    if (expr->kind == EXPR_CALL) quetzal_lint_dropped(c, expr, node);
    return role == ROLE_BODY ? build_statements(c->program, expr->span, NODES(node)) : node;
}

// Statements and blocks ---------------------------------------------------------------------------------------------

// A closing `match` whose arms are values has lost its `return`, which is one mistake and not one for each arm.
static Node *check_match(Checker *c, const Stmt *stmt) {
    for (uint32_t i = 0; stmt == closing_statement(c) && i < stmt->match->arms.count; i++) {
        const Stmt *body = stmt->match->arms.items[i].statement;
        if (body->kind == STMT_EXPRESSION && !quetzal_has_effect(body->value))
            return quetzal_refuse(c, stmt->start, MESSAGE(MSG_QUETZAL_MATCH_NOT_RETURNED),
                                  MESSAGE(MSG_QUETZAL_RETURN_IT, "match ... { ... }"));
    }
    return quetzal_match_statement(c, stmt->match);
}

Node *quetzal_statement(Checker *c, const Stmt *stmt) {
    switch (stmt->kind) {
    case STMT_POISON:
    case STMT_LET: break; // Only a block holds one.
    case STMT_ASSIGNMENT: return quetzal_assignment(c, &stmt->assignment);
    case STMT_EXPRESSION: return quetzal_effect(c, stmt->value, ROLE_OPERAND);
    case STMT_IF: return check_if(c, stmt);
    case STMT_WHILE: return quetzal_while(c, stmt);
    case STMT_FOR: return quetzal_for(c, stmt);
    case STMT_BREAK:
    case STMT_CONTINUE: return quetzal_leave_loop(c, stmt);
    case STMT_RETURN: return quetzal_return(c, stmt);
    case STMT_BLOCK: return quetzal_block(c, &stmt->block);
    case STMT_MATCH: return check_match(c, stmt);
    }
    return build_poison(c->program);
}

static void warn_of_unreachable(Checker *c, const Block *block) {
    for (uint32_t i = 1; i < block->statements.count; i++) {
        const Stmt *before = block->statements.items[i - 1];
        const Stmt *stmt = block->statements.items[i];
        if (before->kind != STMT_RETURN || stmt->kind == STMT_POISON) continue;
        Diagnostic *warning = diag_report(c->diagnostics, stmt->start, MESSAGE(MSG_QUETZAL_UNREACHABLE));
        diag_note(c->diagnostics, warning, before->start, MESSAGE(MSG_QUETZAL_RETURNS_HERE));
        return;
    }
}

Node *quetzal_statements(Checker *c, const Block *block) {
    if (!c->module->file->has_syntax_errors) warn_of_unreachable(c, block); // The block may have lost its `}`.
    Nodes nodes = {0};
    VEC_EACH (i, block->statements) {
        const Stmt *stmt = block->statements.items[i];
        if (stmt->kind == STMT_LET)
            check_let(c, &stmt->let, &nodes);
        else
            VEC_PUSH(c->arena, &nodes, quetzal_statement(c, stmt));
    }
    return build_statements(c->program, block->span, nodes);
}

Node *quetzal_block(Checker *c, const Block *block) {
    scopes_enter(&c->module->variables);
    Node *node = quetzal_statements(c, block);
    scopes_leave(&c->module->variables);
    return node;
}
