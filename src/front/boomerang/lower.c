// Finds what each name means, and makes the core tree.
//
// A name reads the innermost variable that is set. There are no loops, so the text mostly shows which one that is, and
// only the variables that it leaves in doubt are tested at run time.
#include "front/boomerang/operators.h"

#include "core/walk.h"

// What is known of a variable at the statement being lowered.
typedef enum { STATE_UNSET, STATE_IN_DOUBT, STATE_SET } State;

typedef struct {
    Variable *variable; // NULL for a built-in.
    const Node *builtin;
    Function *owner;
    State state;
    bool may_hold_data; // Something other than a function may be put in it.
    bool is_made;       // It needs no LET at its first assignment.
    bool is_made_early; // It gets one, with no value, as its function starts.
} Symbol;

typedef struct {
    Dynamic d;
    const Type *outcome;     // What a function gives: a value, or nil for `(false)`.
    VEC(Symbol *) newly_set; // Those that the open `if`s have set.
    bool is_in_if;           // Of the current function.
    Diagnostic *wrapped_len; // The warning on the first `len <- (x,)`.
} Lowerer;

static const char BUILTIN_TEXT[] = "func(...)";
static const double PI = 3.141592653589793;

static Node *lower_expression(Lowerer *l, const Expr *expr);
static Nodes lower_statements(Lowerer *l, Stmts statements, bool gives_outcome);

static Nodes lower_all(Lowerer *l, Exprs exprs) {
    Nodes nodes = {ARENA_ARRAY(l->d.arena, Node *, exprs.count), exprs.count, exprs.count};
    VEC_EACH (i, exprs) nodes.items[i] = lower_expression(l, exprs.items[i]);
    return nodes;
}

// Names -------------------------------------------------------------------------------------------------------------

static Symbol *declare(Lowerer *l, Name name, Symbol symbol) {
    symbol.owner = l->d.function;
    return scopes_add(&l->d.scopes, name.text, name.span, arena_copy(l->d.arena, &symbol, sizeof symbol))->value;
}

static Symbol *assigned_symbol(Lowerer *l, const Stmt *assignment) {
    const Binding *binding = scopes_find_here(&l->d.scopes, assignment->name);
    if (binding) dynamic_record_use(&l->d, assignment->span, (Name){binding->name, binding->span});
    if (binding) return binding->value;
    Name name = {assignment->name, assignment->span};
    const Expr *value = assignment->value;
    dynamic_record_variable(&l->d, "", name, "func", value->kind == EXPR_FUNCTION ? &value->function.parameters : NULL);
    Variable *variable = dynamic_variable(&l->d, name);
    // A later entry at the prompt may assign anything, and so may a host.
    bool is_open =
        variable->storage == STORAGE_PERSISTENT || (variable_is_global(variable) && l->d.job->host_sets_globals);
    return declare(l, name,
                   (Symbol){.variable = variable, .may_hold_data = is_open, .is_made = variable_is_global(variable)});
}

static void declare_assigned(Lowerer *l, Stmts statements) {
    VEC_EACH (i, statements) {
        const Stmt *stmt = statements.items[i];
        if (stmt->kind == STMT_IF) declare_assigned(l, stmt->body);
        if (stmt->kind == STMT_ASSIGN) assigned_symbol(l, stmt)->may_hold_data |= stmt->value->kind != EXPR_FUNCTION;
    }
}

static void mark_set(Lowerer *l, Symbol *symbol) {
    if (symbol->state != STATE_SET && l->is_in_if) VEC_PUSH(l->d.arena, &l->newly_set, symbol);
    symbol->state = STATE_SET;
}

// An inner function may run at any later time, when what is unset now may be set.
static State state_when_read(const Lowerer *l, const Symbol *symbol) {
    return symbol->state == STATE_UNSET && symbol->owner != l->d.function ? STATE_IN_DOUBT : symbol->state;
}

static void make_early(Symbol *symbol) {
    symbol->is_made_early |= !symbol->is_made;
    symbol->is_made = true;
}

// Reads `binding`, or else what it hides.
static Node *read_binding(Lowerer *l, Name name, const Binding *binding) {
    Program *program = l->d.program;
    while (binding && state_when_read(l, binding->value) == STATE_UNSET) binding = binding->shadowed;
    if (!binding && dynamic_sees_later_entries(&l->d)) return dynamic_read_later_global(&l->d, name);
    if (!binding) return build_fail(program, name.span, QZ_FAULT_UNSET_VARIABLE, name.text, NO_NODES);
    dynamic_record_use(&l->d, name.span, (Name){binding->name, binding->span});
    Symbol *symbol = binding->value;
    if (!symbol->variable) return dynamic_copy_constant(&l->d, name.span, symbol->builtin);

    make_early(symbol);
    Node *value = build_get(program, name.span, symbol->variable);
    if (symbol->state == STATE_SET) return value;
    Node *is_set = build_is_set(program, name.span, symbol->variable);
    return build_if(program, name.span, is_set, value, read_binding(l, name, binding->shadowed));
}

static Node *lower_name(Lowerer *l, const Expr *expr) {
    Name name = {expr->name, expr->span};
    const Binding *binding = scopes_find(&l->d.scopes, name.text);
    dynamic_offer_scopes(&l->d, name.span);
    // A read that is sure to fail still means the variable.
    if (binding && !binding->shadowed && state_when_read(l, binding->value) == STATE_UNSET)
        dynamic_record_use(&l->d, name.span, (Name){binding->name, binding->span});
    return binding ? read_binding(l, name, binding) : dynamic_unknown_name(&l->d, name);
}

static bool is_surely_function(const Lowerer *l, const Expr *expr) {
    if (expr->kind != EXPR_NAME) return expr->kind == EXPR_FUNCTION;
    for (const Binding *binding = scopes_find(&l->d.scopes, expr->name); binding; binding = binding->shadowed) {
        const Symbol *symbol = binding->value;
        if (symbol->may_hold_data && state_when_read(l, symbol) != STATE_UNSET) return false;
        if (symbol->state == STATE_SET) return true;
    }
    return !dynamic_sees_later_entries(&l->d);
}

// Functions ---------------------------------------------------------------------------------------------------------

static Node *no_outcome(Lowerer *l, Span span) {
    return build_nil(l->d.program, span, l->outcome);
}

// A host must be able to tell this from an error, and an earlier error is then not the reason.
static Node *end_without_value(Lowerer *l, Span span) {
    return l->d.job->is_hosted ? build_fail(l->d.program, span, QZ_FAULT_NO_VALUE, NULL, NO_NODES)
                               : no_outcome(l, span);
}

static Node *lower_outcome(Lowerer *l, const Stmt *stmt) {
    return build_op(l->d.program, stmt->span, OP_SOME, NODES(lower_expression(l, stmt->value)));
}

// The body of the current function, whose bindings start at `first`.
static Node *lower_body(Lowerer *l, const Expr *function, uint32_t first) {
    Program *program = l->d.program;
    declare_assigned(l, function->function.body);
    Nodes statements = lower_statements(l, function->function.body, true);
    Nodes nodes = {0};
    for (uint32_t i = first; i < l->d.scopes.bindings.count; i++) {
        const Symbol *symbol = l->d.scopes.bindings.items[i]->value;
        if (symbol->is_made_early)
            VEC_PUSH(l->d.arena, &nodes, build_let(program, symbol->variable->span, symbol->variable, NULL));
    }
    VEC_APPEND(l->d.arena, &nodes, statements);
    return build_try(program, function->span, build_block(program, function->span, nodes),
                     no_outcome(l, function->span));
}

static Node *lower_function(Lowerer *l, const Expr *expr, const char *name) {
    uint32_t first_binding = l->d.scopes.bindings.count;
    bool was_in_if = l->is_in_if;
    l->is_in_if = false;
    const Function *function =
        dynamic_begin_function(&l->d, "func", (Name){name, expr->span}, expr->function.parameters, l->outcome);
    VEC_EACH (i, function->parameters) {
        Variable *parameter = function->parameters.items[i];
        declare(l, (Name){parameter->name, parameter->span},
                (Symbol){.variable = parameter, .state = STATE_SET, .may_hold_data = true, .is_made = true});
    }
    Node *value = dynamic_end_function(&l->d, lower_body(l, expr, first_binding));
    l->is_in_if = was_in_if;
    return value;
}

// Expressions -------------------------------------------------------------------------------------------------------

static bool may_be_list(const Expr *expr) {
    if (expr->kind != EXPR_OPERATION) return expr->kind == EXPR_NAME;
    return expr->operation.which == OPERATOR_SEND || expr->operation.which == OPERATOR_AT;
}

// It is always 1, but later versions of the language give the length of `x`. A program in their style has many, which
// share one warning.
static void warn_of_wrapped_len(Lowerer *l, const Expr *send, Node *receiver) {
    enum { MOST_NOTES = 3 };
    const Expr *right = send->operation.right;
    const Node *callee = node_unboxed(receiver);
    if (callee->kind != NODE_BUILTIN || callee->builtin.id != BUILTIN_COUNT) return;
    if (right->kind != EXPR_LIST || right->items.count != 1) return;
    const Expr *item = right->items.items[0];
    if (!may_be_list(item) && item->kind != EXPR_LIST && item->kind != EXPR_STRING && item->kind != EXPR_INTERPOLATION)
        return;
    Diagnostics *diagnostics = l->d.diagnostics;
    if (!l->wrapped_len) {
        l->wrapped_len = diag_report(diagnostics, send->span, MESSAGE(MSG_BOOMERANG_WRAPPED_LEN));
        diag_help(diagnostics, l->wrapped_len, MESSAGE(MSG_BOOMERANG_LATER_LEN));
    } else if (l->wrapped_len->notes.count < MOST_NOTES) {
        diag_note(diagnostics, l->wrapped_len, send->span, MESSAGE(MSG_BOOMERANG_ALSO_ONE));
    }
}

static Node *lower_send(Lowerer *l, const Expr *expr) {
    Expr *right = expr->operation.right;
    Send send = {.span = expr->span, .is_function = is_surely_function(l, expr->operation.left)};
    send.receiver = lower_expression(l, expr->operation.left);
    warn_of_wrapped_len(l, expr, send.receiver);
    send.values = lower_all(l, right->kind == EXPR_LIST ? right->items : (Exprs){&right, 1, 1});
    send.is_spread = may_be_list(right);
    return boomerang_send(&l->d, send);
}

static Node *lower_operation(Lowerer *l, const Expr *expr) {
    if (expr->operation.which == OPERATOR_SEND) return lower_send(l, expr);
    Node *left = lower_expression(l, expr->operation.left);
    Node *right = expr->operation.right ? lower_expression(l, expr->operation.right) : NULL;
    return boomerang_operate(&l->d, expr->span, expr->operation.which, left, right);
}

// Joins the pieces from left to right, so that each is appended in place. A very long row is halved, to bound the
// depth.
static Node *join_pieces(Lowerer *l, Span span, Node **pieces, uint32_t count) {
    enum { LONGEST_ROW = 256 };
    if (count == 1) return pieces[0];
    uint32_t split = count > LONGEST_ROW ? count / 2 : count - 1;
    Node *left = join_pieces(l, span, pieces, split);
    Node *right = join_pieces(l, span, pieces + split, count - split);
    return build_op(l->d.program, span, OP_STRING_CONCAT, NODES(left, right));
}

static Node *lower_interpolation(Lowerer *l, const Expr *expr) {
    Program *program = l->d.program;
    Nodes pieces = {0};
    VEC_EACH (i, expr->items) {
        const Expr *item = expr->items.items[i];
        if (item->kind != EXPR_STRING)
            VEC_PUSH(l->d.arena, &pieces, build_op(program, item->span, OP_STR, NODES(lower_expression(l, item))));
        else if (item->string.size)
            VEC_PUSH(l->d.arena, &pieces, build_string(program, item->span, item->string));
    }
    return pieces.count ? build_box(program, join_pieces(l, expr->span, pieces.items, pieces.count))
                        : build_poison(program);
}

static Node *lower_expression(Lowerer *l, const Expr *expr) {
    Program *program = l->d.program;
    switch (expr->kind) {
    case EXPR_NUMBER: return build_box(program, build_float(program, expr->span, expr->number));
    case EXPR_BOOL: return build_box(program, build_bool(program, expr->span, expr->boolean));
    case EXPR_STRING: return build_box(program, build_string(program, expr->span, expr->string));
    case EXPR_INTERPOLATION: return lower_interpolation(l, expr);
    case EXPR_NAME: return lower_name(l, expr);
    case EXPR_LIST: return dynamic_array(&l->d, expr->span, lower_all(l, expr->items));
    case EXPR_FUNCTION: return lower_function(l, expr, NULL);
    case EXPR_OPERATION: return lower_operation(l, expr);
    case EXPR_ERROR: break;
    }
    return build_poison(program);
}

// Statements --------------------------------------------------------------------------------------------------------

static bool defines_function(const Stmt *stmt) {
    return stmt->kind == STMT_ASSIGN && stmt->value->kind == EXPR_FUNCTION;
}

static Node *lower_assignment(Lowerer *l, const Stmt *stmt) {
    Node *value =
        defines_function(stmt) ? lower_function(l, stmt->value, stmt->name) : lower_expression(l, stmt->value);
    Symbol *symbol = assigned_symbol(l, stmt);
    if (l->is_in_if) make_early(symbol); // It outlives the `if`.
    Node *node = (symbol->is_made ? build_set : build_let)(l->d.program, stmt->span, symbol->variable, value);
    symbol->is_made = true;
    mark_set(l, symbol);
    return node;
}

static Node *print_values(Lowerer *l, Span span, Nodes values) {
    return build_apply(l->d.program, span, dynamic_builtin(&l->d, span, BUILTIN_PRINT_SPACED, BUILTIN_TEXT), values);
}

static Node *lower_return(Lowerer *l, const Stmt *stmt) {
    if (l->d.function->is_top_level) diag_report(l->d.diagnostics, stmt->span, MESSAGE(MSG_RETURN_OUTSIDE_FUNCTION));
    return build_return(l->d.program, stmt->span, lower_outcome(l, stmt));
}

// What the body of an `if` sets is in doubt after it.
static Node *lower_if_body(Lowerer *l, const Stmt *stmt, bool gives_outcome) {
    uint32_t set_before = l->newly_set.count;
    bool was_in_if = l->is_in_if;
    l->is_in_if = true;
    Nodes nodes = lower_statements(l, stmt->body, gives_outcome);
    l->is_in_if = was_in_if;
    for (; l->newly_set.count > set_before; l->newly_set.count--) VEC_LAST(l->newly_set)->state = STATE_IN_DOUBT;
    return (gives_outcome ? build_block : build_statements)(l->d.program, stmt->span, nodes);
}

static Node *lower_if(Lowerer *l, const Stmt *stmt, bool gives_outcome) {
    Node *condition = dynamic_condition(&l->d, stmt->span, lower_expression(l, stmt->value));
    Node *body = lower_if_body(l, stmt, gives_outcome);
    return build_if(l->d.program, stmt->span, condition, body, gives_outcome ? end_without_value(l, stmt->span) : NULL);
}

static Node *lower_statement(Lowerer *l, const Stmt *stmt, bool gives_outcome) {
    switch (stmt->kind) {
    case STMT_ASSIGN: return lower_assignment(l, stmt);
    case STMT_PRINT: return print_values(l, stmt->span, lower_all(l, stmt->value->items));
    case STMT_RETURN: return lower_return(l, stmt);
    case STMT_IF: return lower_if(l, stmt, gives_outcome);
    case STMT_EXPRESSION: break;
    }
    return gives_outcome ? lower_outcome(l, stmt) : lower_expression(l, stmt->value);
}

// Nothing runs between the assignments of a row of functions, so none of them can find itself or another unset.
static void foresee_functions(Lowerer *l, Stmts statements, uint32_t first) {
    if (first && defines_function(statements.items[first - 1])) return;
    for (uint32_t i = first; i < statements.count && defines_function(statements.items[i]); i++)
        mark_set(l, assigned_symbol(l, statements.items[i]));
}

static bool ends_without_value(Stmts statements) {
    return !statements.count || VEC_LAST(statements)->kind == STMT_ASSIGN || VEC_LAST(statements)->kind == STMT_PRINT;
}

// One node a statement. If they end a function, the last node, which may be an extra one, is its outcome.
static Nodes lower_statements(Lowerer *l, Stmts statements, bool gives_outcome) {
    Nodes nodes = {0};
    VEC_EACH (i, statements) {
        foresee_functions(l, statements, i);
        VEC_PUSH(l->d.arena, &nodes,
                 lower_statement(l, statements.items[i], gives_outcome && i + 1 == statements.count));
    }
    if (gives_outcome && ends_without_value(statements))
        VEC_PUSH(l->d.arena, &nodes, end_without_value(l, l->d.function->span));
    return nodes;
}

// Programs ----------------------------------------------------------------------------------------------------------

static void declare_builtin(Lowerer *l, const char *name, Node *value) {
    bool is_data = node_unboxed(value)->type != &type_closure;
    declare(l, (Name){name, {0}}, (Symbol){.builtin = value, .state = STATE_SET, .may_hold_data = is_data});
}

static void declare_builtins(Lowerer *l) {
    Dynamic *d = &l->d;
    Span nowhere = {0};
    dynamic_record_builtin(d, ENTITY_FUNCTION, "len", "len <- (values...)");
    dynamic_record_builtin(d, ENTITY_FUNCTION, "unwrap", "unwrap <- (result, default)");
    dynamic_record_builtin(d, ENTITY_FUNCTION, "puts", "puts <- (values...)");
    dynamic_record_builtin(d, ENTITY_CONSTANT, "pi", "pi = 3.141592653589793");
    declare_builtin(l, "len", dynamic_builtin(d, nowhere, BUILTIN_COUNT, BUILTIN_TEXT));
    declare_builtin(l, "unwrap", dynamic_builtin(d, nowhere, BUILTIN_OUTCOME_OR, BUILTIN_TEXT));
    declare_builtin(l, "puts", dynamic_builtin(d, nowhere, BUILTIN_PUT_SPACED, BUILTIN_TEXT));
    declare_builtin(l, "pi", build_box(d->program, build_float(d->program, nowhere, PI)));
    VEC_EACH (i, d->job->host_functions)
        declare_builtin(l, d->job->host_functions.items[i].name, dynamic_host_function(d, i, BUILTIN_TEXT));
}

// Any of the earlier entries at the prompt may have failed halfway.
static void declare_earlier_entries(Lowerer *l, const Syntax *syntax) {
    for (uint32_t i = 0; i + 1 < syntax->files.count; i++) declare_assigned(l, syntax->files.items[i]);
    VEC_EACH (i, l->d.scopes.bindings) {
        Symbol *symbol = l->d.scopes.bindings.items[i]->value;
        if (symbol->variable) symbol->state = STATE_IN_DOUBT;
    }
}

// The prompt shows the value of a bare expression, but not the `()` of a `puts`.
static bool is_worth_showing(const Stmt *stmt, const Node *node) {
    if (stmt->kind != STMT_EXPRESSION) return false;
    const Node *callee = node->kind == NODE_APPLY ? node_unboxed(node->operands[0]) : node;
    return callee->kind != NODE_BUILTIN || callee->builtin.id != BUILTIN_PUT_SPACED;
}

void boomerang_lower(FrontJob *job, const Syntax *syntax) {
    Program *program = job->program;
    program->calls_give_outcomes = program->closures_have_identity = true;
    program->notation = QZ_NOTATION_ROUND;
    Lowerer l = {.d = dynamic_new(job, syntax->skipped), .outcome = type_optional(&program->types, &type_any)};
    declare_builtins(&l);
    scopes_enter(&l.d.scopes);
    declare_earlier_entries(&l, syntax);

    Stmts statements = VEC_LAST(syntax->files);
    declare_assigned(&l, statements);
    Nodes nodes = lower_statements(&l, statements, false);
    if (nodes.count && VEC_LAST(statements)->kind == STMT_EXPRESSION) dynamic_record_shown(&l.d, VEC_LAST(nodes));
    if (job->goal == GOAL_PROMPT && !job->is_loaded && nodes.count &&
        is_worth_showing(VEC_LAST(statements), VEC_LAST(nodes)))
        VEC_LAST(nodes) = print_values(&l, VEC_LAST(statements)->span, NODES(VEC_LAST(nodes)));
    VEC_EACH (i, nodes)
        if (statements.items[i]->kind != STMT_ASSIGN) nodes.items[i] = dynamic_action(&l.d, nodes.items[i]);
    program->initialise->body = build_statements(program, (Span){0}, nodes);
}
