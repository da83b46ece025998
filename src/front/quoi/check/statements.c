// Checks statements.
#include "front/quoi/check/check.h"

#include <string.h>

static Node *nothing(Checker *c, Span span) {
    return build_nil(c->program, span, &type_void);
}

// Declarations and assignments --------------------------------------------------------------------------------------

static void report_target_count(Checker *c, const Stmt *stmt, uint32_t count) {
    Message message =
        MESSAGE(MSG_QUOI_TARGET_COUNT, text_number(c->arena, stmt->targets.count), text_number(c->arena, count));
    diag_report(c->diagnostics, stmt->values.items[0]->span, message);
}

// One value for each of the statement's targets. Several results wait in a temporary that `statements` makes.
static Nodes check_right_side(Checker *c, const Stmt *stmt, Nodes *statements) {
    const Expr *expr = stmt->values.items[0];
    Nodes values = {ARENA_ARRAY(c->arena, Node *, stmt->targets.count), stmt->targets.count, 0};
    if (values.count == 1) {
        values.items[0] = quoi_check_value(c, expr);
        return values;
    }
    Node *results = quoi_check_expression(c, expr);
    if (results->type != &type_poison && quoi_value_count(results->type) != values.count) {
        report_target_count(c, stmt, quoi_value_count(results->type));
        results = build_poison(c->program);
    }
    Variable *held = build_temporary(c->program, c->function, statements, results);
    VEC_EACH (i, values)
        values.items[i] = build_field(c->program, expr->span, build_get(c->program, expr->span, held), i);
    return values;
}

// With several targets, a wrong type is shown at the target, since all the values have one place.
static Node *require_target_type(Checker *c, const Stmt *stmt, uint32_t index, Node *value, const Type *type,
                                 Span origin) {
    if (stmt->targets.count == 1) return quoi_require_type(c, value, stmt->values.items[0]->span, type, origin);
    if (type_fits(value->type, type)) return value;
    Name name = stmt->targets.items[index].name;
    diag_report(c->diagnostics, name.span,
                MESSAGE(MSG_QUOI_TARGET_TYPE, name.text, quoi_type_name(c, type), quoi_type_name(c, value->type)));
    return build_poison(c->program);
}

// The LETs go straight into `statements`, since a block of their own would end the variables' scope.
static void check_declaration(Checker *c, const Stmt *stmt, Nodes *statements) {
    c->declaration = stmt;
    Nodes values = stmt->values.count && !(c->has_run && !c->syntax) ? check_right_side(c, stmt, statements) : NO_NODES;
    c->declaration = NULL;
    VEC_EACH (i, stmt->targets) {
        Declarator target = stmt->targets.items[i];
        const Type *type = quoi_resolve_type(c, target.type);
        Node *value = values.count ? require_target_type(c, stmt, i, values.items[i], type, target.type->span)
                                   : quoi_zero_value(c, target.name.span, type);
        Variable *variable = quoi_declare_variable(c, target.name, type);
        VEC_PUSH(c->arena, statements,
                 (variable->owner ? build_let : build_set)(c->program, stmt->span, variable, value));
    }
}

static Node *check_assignment(Checker *c, const Stmt *stmt) {
    Nodes statements = {0};
    Nodes values = check_right_side(c, stmt, &statements);
    VEC_EACH (i, stmt->targets) {
        Variable *variable = quoi_find_target(c, stmt->targets.items[i].name, values.items[i]->type);
        if (!variable) continue;
        Node *value = require_target_type(c, stmt, i, values.items[i], variable->type, variable->span);
        VEC_PUSH(c->arena, &statements, build_set(c->program, stmt->span, variable, value));
    }
    return statements.count == 1 ? statements.items[0] : build_statements(c->program, stmt->span, statements);
}

// Expressions as statements -----------------------------------------------------------------------------------------

// Prints what a bare expression at the prompt gives: several results with commas between them.
static Node *show_at_prompt(Checker *c, Span span, Node *value) {
    Program *program = c->program;
    if (c->job->recorder) quoi_record_shown(c, span, value->type);
    if (value->type == &type_void) return value;
    if (value->type->kind != TYPE_TUPLE) return build_print_line(program, span, value);
    Nodes statements = {0};
    Variable *held = build_temporary(program, c->function, &statements, value);
    VEC_EACH (i, value->type->fields) {
        Node *result = build_field(program, span, build_get(program, span, held), i);
        Node *after = build_string(program, span, text_of(i + 1 < value->type->fields.count ? ", " : "\n"));
        VEC_PUSH(c->arena, &statements, build_op(program, span, OP_PRINT, NODES(result)));
        VEC_PUSH(c->arena, &statements, build_op(program, span, OP_PRINT, NODES(after)));
    }
    return build_statements(program, span, statements);
}

static void warn_of_dropped_string(Checker *c, const Expr *expr) {
    if (c->has_run || (expr->row->form != FORM_EDIT && expr->row->form != FORM_DELETE)) return;
    Diagnostic *warning = diag_report(c->diagnostics, expr->span, MESSAGE(MSG_QUOI_DROPPED_STRING, expr->row->name));
    diag_help(c->diagnostics, warning, MESSAGE(MSG_QUOI_KEEP_THE_STRING, expr->row->name, expr->row->usage));
}

static Node *check_expression_statement(Checker *c, const Expr *expr) {
    Node *node = quoi_check_expression(c, expr);
    if (node->type == &type_poison) return node;
    if (c->job->goal == GOAL_PROMPT && !c->variables.depth)
        return c->job->is_loaded ? node : show_at_prompt(c, expr->span, node);
    if (expr->kind == EXPR_OPERATOR) {
        warn_of_dropped_string(c, expr);
    } else if (expr->kind != EXPR_CALL && expr->kind != EXPR_NEW_LIST && expr->kind != EXPR_NEW_VALUE) {
        diag_report_with(c->diagnostics, expr->span, MESSAGE(MSG_QUOI_NOT_A_STATEMENT),
                         MESSAGE(MSG_QUOI_PRINT_OR_RETURN_IT));
    }
    return node;
}

// Control -----------------------------------------------------------------------------------------------------------

static Node *check_scope(Checker *c, const Body *body) {
    scopes_enter(&c->variables);
    Node *node = quoi_check_statements(c, body);
    scopes_leave(&c->variables);
    return node;
}

static Node *check_condition(Checker *c, const Expr *condition) {
    return quoi_check_typed(c, condition, &type_bool, (Span){0});
}

static Node *check_if(Checker *c, const Stmt *stmt) {
    Node **conditions = ARENA_ARRAY(c->arena, Node *, stmt->arms.count);
    Node **bodies = ARENA_ARRAY(c->arena, Node *, stmt->arms.count);
    VEC_EACH (i, stmt->arms) {
        const Arm *arm = &stmt->arms.items[i];
        if (arm->condition) conditions[i] = check_condition(c, arm->condition);
        bodies[i] = check_scope(c, &arm->body);
    }
    Node *rest = NULL;
    for (uint32_t i = stmt->arms.count; i-- > 0;) {
        const Expr *condition = stmt->arms.items[i].condition;
        rest = condition ? build_if(c->program, condition->span, conditions[i], bodies[i], rest) : bodies[i];
    }
    return rest;
}

static Node *check_loop(Checker *c, Stmt *stmt) {
    const Expr *condition = stmt->loop.condition;
    OpenLoop loop = {.stmt = stmt};
    if (condition->kind != EXPR_BOOL || !condition->integer) loop.core.condition = check_condition(c, condition);
    OpenLoop *outer = c->loop;
    c->loop = &loop;
    loop.core.body = check_scope(c, &stmt->loop.body);
    c->loop = outer;
    return build_loop(c->program, stmt->span, loop.core);
}

static Node *check_jump(Checker *c, const Stmt *stmt) {
    bool is_break = stmt->kind == STMT_BREAK;
    if (!c->loop) {
        diag_report(c->diagnostics, stmt->span, MESSAGE(MSG_OUTSIDE_LOOP, is_break ? "break" : "continue"));
        return build_poison(c->program);
    }
    Label **label = is_break ? &c->loop->core.on_break : &c->loop->core.on_continue;
    if (!*label) {
        *label = label_new(c->program);
        if (is_break) c->loop->stmt->loop.first_break = stmt->span;
    }
    return build_exit(c->program, stmt->span, *label, NULL);
}

// Functions and datatypes have been declared by now, if they stand where they should.
static Node *check_placement(Checker *c, const Stmt *stmt) {
    if (c->variables.depth) {
        Message message = MESSAGE(MSG_QUOI_ONLY_AT_TOP_LEVEL, stmt->kind == STMT_FUNCTION ? "fun" : "datatype");
        diag_report_with(c->diagnostics, stmt->span, message, MESSAGE(MSG_QUOI_MOVE_IT_OUT));
    }
    return nothing(c, stmt->span);
}

static Node *check_self_contained(Checker *c, Stmt *stmt) {
    switch (stmt->kind) {
    case STMT_EXPRESSION: return check_expression_statement(c, stmt->values.items[0]);
    case STMT_ASSIGN: return check_assignment(c, stmt);
    case STMT_PRINT: return build_print_line(c->program, stmt->span, quoi_check_value(c, stmt->values.items[0]));
    case STMT_PRINTF: return quoi_check_printf(c, stmt);
    case STMT_RETURN: return quoi_check_return(c, stmt);
    case STMT_BREAK:
    case STMT_CONTINUE: return check_jump(c, stmt);
    case STMT_BLOCK: return check_scope(c, &stmt->block);
    case STMT_IF: return check_if(c, stmt);
    case STMT_LOOP: return check_loop(c, stmt);
    case STMT_FUNCTION:
    case STMT_DATATYPE: return check_placement(c, stmt);
    case STMT_DECLARE: break;
    }
    return nothing(c, stmt->span);
}

// `retrun n.` parses as a declaration. Reports it, and turns it into what was meant, so that no other error follows.
static bool mend_misspelt_keyword(Checker *c, Stmt *stmt) {
    static const char *const keywords[] = {"print", "return", NULL};
    const Declarator *target = &stmt->targets.items[0];
    Name word = target->type->name;
    if (stmt->values.count || target->type->primitive || target->type->lists) return false;
    if (scopes_find(&c->datatypes, word.text) || !scopes_find(&c->variables, target->name.text)) return false;
    const char *meant = report_misspelt_keyword(c->diagnostics, word, keywords);
    if (!meant) return false;
    stmt->kind = strcmp(meant, "return") == 0 ? STMT_RETURN : STMT_PRINT;
    return true;
}

void quoi_check_statement(Checker *c, Stmt *stmt, Nodes *statements) {
    if (stmt->kind == STMT_DECLARE) {
        if (!mend_misspelt_keyword(c, stmt)) check_declaration(c, stmt, statements);
        return;
    }
    Node *node = check_self_contained(c, stmt);
    if (node->kind != NODE_NIL) VEC_PUSH(c->arena, statements, node);
}

Node *quoi_check_statements(Checker *c, const Body *body) {
    Nodes statements = {0};
    VEC_EACH (i, body->statements) quoi_check_statement(c, body->statements.items[i], &statements);
    return build_statements(c->program, body->span, statements);
}
