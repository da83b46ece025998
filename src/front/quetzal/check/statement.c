// Checks blocks, declarations of variables, branches and returns.
#include "front/quetzal/check/checker.h"

#include <string.h>

// Variables ---------------------------------------------------------------------------------------------------------

// The value has the declared type even if it is wrong, so that the variable's uses can still be checked.
Node *quetzal_initialiser(Checker *c, const Let *let) {
    const char *outer = c->initialising;
    c->initialising = let->name.text;
    Node *value = NULL;
    if (let->type) {
        Expected declared = {quetzal_type(c, let->type), let->type->span, MSG_QUETZAL_TYPE_DECLARED,
                             .name = let->name.text};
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
    return strcmp(let->name.text, "mut") == 0 && let->type && let->type->kind == SYNTAX_NAMED &&
           !quetzal_is_type_name(c, let->type->name);
}

static Node *check_let(Checker *c, const Let *let) {
    if (!is_let_mut(c, let))
        return quetzal_bind(c, let->is_var ? SYMBOL_VAR : SYMBOL_LET, let->name, quetzal_initialiser(c, let));
    quetzal_refuse(c, let->name.span, MESSAGE(MSG_QUETZAL_FOREIGN, "let mut"),
                   MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, "var"));
    return quetzal_bind(c, SYMBOL_VAR, (Name){let->type->name, let->type->span}, quetzal_value(c, let->value, NULL));
}

// Branches ----------------------------------------------------------------------------------------------------------

Node *quetzal_condition(Checker *c, const Expr *expr) {
    static const Expected truth = {.type = &type_bool};
    return quetzal_value_as(c, expr, &truth);
}

// What `if let x = e` unwraps. In `e && x > 0` the rest cannot be checked, since it expects an `x`.
static Node *unwrapped_subject(Checker *c, const Expr *subject, const char *user) {
    if (subject->kind != EXPR_BINARY || subject->operation.sign->level != LEVEL_AND)
        return quetzal_optional(c, subject, user);
    return quetzal_refuse(c, subject->operation.at, MESSAGE(MSG_QUETZAL_LET_WITH_AND, user),
                          MESSAGE(MSG_QUETZAL_TEST_IN_THE_BODY));
}

// Gives `{ let t = condition; if t is there { let binding = t, unwrapped; body } else { otherwise } }`.
Node *quetzal_if_let(Checker *c, const Stmt *stmt, Node *otherwise) {
    const Conditional *conditional = &stmt->conditional;
    Program *program = c->program;
    Span span = conditional->condition->span;
    Nodes steps = {0};
    Node *optional = unwrapped_subject(c, conditional->condition, stmt->kind == STMT_IF ? "if let" : "while let");
    Variable *held = build_temporary(program, c->routine.function, &steps, optional);
    scopes_enter(&c->module->variables);
    Node *unwrapped = build_op(program, span, OP_UNWRAP, NODES(build_get(program, span, held)));
    Node *binding = quetzal_bind(c, SYMBOL_BOUND, conditional->binding, unwrapped);
    Node *then =
        build_statements(program, conditional->body.span, NODES(binding, quetzal_block(c, &conditional->body)));
    scopes_leave(&c->module->variables);
    Node *is_some = build_op(program, span, OP_IS_SOME, NODES(build_get(program, span, held)));
    VEC_PUSH(c->arena, &steps, build_if(program, span, is_some, then, otherwise));
    return build_statements(program, span, steps);
}

static Node *check_branch(Checker *c, const Stmt *stmt, Node *otherwise) {
    const Conditional *branch = &stmt->conditional;
    if (branch->binding.text) return quetzal_if_let(c, stmt, otherwise);
    Node *condition = quetzal_condition(c, branch->condition);
    return build_if(c->program, stmt->start, condition, quetzal_block(c, &branch->body), otherwise);
}

// An else-if chain is built from its end, in a loop, because it may be very long.
static Node *check_if(Checker *c, const Stmt *stmt) {
    VEC(const Stmt *) branches = {0};
    for (; stmt && stmt->kind == STMT_IF; stmt = stmt->conditional.otherwise) VEC_PUSH(c->arena, &branches, stmt);
    Node *rest = stmt ? quetzal_statement(c, stmt) : NULL;
    for (; branches.count; branches.count--) rest = check_branch(c, VEC_LAST(branches), rest);
    return rest;
}

// Returns -----------------------------------------------------------------------------------------------------------

static const char *routine_name(const Proc *proc) {
    return proc->name.text ? proc->name.text : "proc(...)";
}

static void refuse_returned_value(Checker *c, const Proc *proc, const Expr *expr) {
    const Type *type = quetzal_expression(c, expr, quetzal_needs_context(expr) ? &quetzal_anything : NULL)->type;
    Diagnostic *error =
        diag_report(c->diagnostics, expr->span, MESSAGE(MSG_QUETZAL_UNWANTED_RESULT, routine_name(proc)));
    diag_note(c->diagnostics, error, proc->name.span, MESSAGE(MSG_QUETZAL_DECLARED_WITHOUT_RESULT, routine_name(proc)));
    if (type == &type_void || type == &type_never)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_CALL_BY_ITSELF));
    else
        quetzal_help(c, error,
                     MESSAGE(MSG_QUETZAL_ADD_RESULT_TYPE, type == &type_poison ? "T" : quetzal_type_name(c, type)));
}

static Node *check_return(Checker *c, const Stmt *stmt) {
    const Proc *proc = c->routine.syntax;
    const Type *result = c->routine.function->result;
    Node *value = NULL;
    if (!proc) {
        diag_report(c->diagnostics, stmt->start, MESSAGE(MSG_RETURN_OUTSIDE_FUNCTION));
    } else if (stmt->value && proc->result) {
        Expected expected = {result, proc->result->span, MSG_QUETZAL_RESULT_DECLARED, .name = routine_name(proc)};
        value = quetzal_value_as(c, stmt->value, &expected);
    } else if (stmt->value) {
        refuse_returned_value(c, proc, stmt->value);
    } else if (proc->result && result != &type_poison) {
        Diagnostic *error =
            diag_report(c->diagnostics, stmt->start, MESSAGE(MSG_QUETZAL_RESULT_MISSING, quetzal_type_name(c, result)));
        diag_note(c->diagnostics, error, proc->result->span, MESSAGE(MSG_QUETZAL_RESULT_DECLARED, routine_name(proc)));
    }
    return build_return(c->program, stmt->start, value);
}

// Goes by the form of the last statements alone, as the rules say.
static bool can_reach_end(const Node *node) {
    for (;;) {
        if (node->kind == NODE_BLOCK && node->count)
            node = node->operands[node->count - 1];
        else if (node->kind != NODE_IF)
            return node->type != &type_never && node->type != &type_poison;
        else if (can_reach_end(node->operands[1]))
            return true;
        else
            node = node->operands[2];
    }
}

void quetzal_check_ending(Checker *c, const Proc *proc, const Node *body) {
    if (!proc->result || c->routine.function->result == &type_poison || !can_reach_end(body)) return;
    Diagnostic *error = diag_report(c->diagnostics, proc->name.span, MESSAGE(MSG_MISSING_RETURN, routine_name(proc)));
    Span closer = {proc->body.span.end - 1, proc->body.span.end};
    diag_note(c->diagnostics, error, closer, MESSAGE(MSG_END_IS_REACHED_HERE));
    quetzal_help(c, error, MESSAGE(body->type == &type_never ? MSG_QUETZAL_RETURN_GOES_LAST : MSG_END_WITH_RETURN));
}

// Statements and blocks ---------------------------------------------------------------------------------------------

static Message help_for_unused(Checker *c, const Stmt *stmt, const Node *value) {
    const Expr *expr = stmt->value;
    const Proc *proc = c->routine.syntax;
    bool is_last = proc && proc->result && VEC_LAST(proc->body.statements) == stmt;
    if (is_last) return MESSAGE(MSG_QUETZAL_RETURN_IT, quetzal_text(c, expr->span));
    if (value->type->kind == TYPE_FUNCTION && expr->kind == EXPR_NAME) return MESSAGE(MSG_QUETZAL_CALL_IT, expr->name);
    if (expr->kind == EXPR_BINARY && expr->operation.sign->op == OP_EQUAL) return MESSAGE(MSG_QUETZAL_ASSIGN_WITH_ONE);
    if (expr->kind == EXPR_UNARY && expr->operation.right->kind == EXPR_UNARY) return MESSAGE(MSG_QUETZAL_STEP_FORM);
    return MESSAGE(MSG_QUETZAL_USE_THE_VALUE);
}

static Node *check_expression_statement(Checker *c, const Stmt *stmt) {
    const Expr *expr = stmt->value;
    Node *value = quetzal_expression(c, expr, NULL);
    if (expr->kind == EXPR_CALL || value->type == &type_poison) return value;
    return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_NOT_A_STATEMENT), help_for_unused(c, stmt, value));
}

Node *quetzal_statement(Checker *c, const Stmt *stmt) {
    switch (stmt->kind) {
    case STMT_POISON: break;
    case STMT_LET: return check_let(c, &stmt->let);
    case STMT_ASSIGNMENT: return quetzal_assignment(c, &stmt->assignment);
    case STMT_EXPRESSION: return check_expression_statement(c, stmt);
    case STMT_IF: return check_if(c, stmt);
    case STMT_WHILE: return quetzal_while(c, stmt);
    case STMT_FOR: return quetzal_for(c, stmt);
    case STMT_BREAK:
    case STMT_CONTINUE: return quetzal_leave_loop(c, stmt);
    case STMT_RETURN: return check_return(c, stmt);
    case STMT_BLOCK: return quetzal_block(c, &stmt->block);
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
    VEC_EACH (i, block->statements) VEC_PUSH(c->arena, &nodes, quetzal_statement(c, block->statements.items[i]));
    return build_statements(c->program, block->span, nodes);
}

Node *quetzal_block(Checker *c, const Block *block) {
    scopes_enter(&c->module->variables);
    Node *node = quetzal_statements(c, block);
    scopes_leave(&c->module->variables);
    return node;
}
