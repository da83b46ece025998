// Checks the globals of a file, and the statements of an entry at the prompt.
#include "front/outcome.h"
#include "front/quetzal/check/patterns/pattern.h"
#include "front/quetzal/check/record.h"

// Globals -----------------------------------------------------------------------------------------------------------

static Node *define_global(Checker *c, Span span, Symbol *symbol, Node *value) {
    const Symbol *earlier = quetzal_earlier_definition(c, &c->module->variables, symbol->name.text);
    bool is_replaced = earlier && earlier->variable->type == value->type;
    symbol->variable =
        is_replaced ? earlier->variable : global_new(c->program, symbol->name.text, symbol->name.span, value->type);
    if (c->job->goal == GOAL_PROMPT) symbol->variable->storage = STORAGE_PERSISTENT;
    quetzal_record_declaration(c, symbol);
    if (quetzal_at_prompt(c)) quetzal_publish(c, symbol, (Span){0});
    return build_set(c->program, span, symbol->variable, value);
}

static Node *check_global(Checker *c, const Stmt *stmt, Symbol *symbol) {
    c->global = symbol;
    Node *value = quetzal_initialiser(c, &stmt->let);
    c->global = NULL;
    return define_global(c, stmt->span, symbol, value);
}

// The prompt --------------------------------------------------------------------------------------------------------

// `let (a, b) = t;` takes the tuple apart into locals, and makes a global of each.
static Node *check_tuple_of_globals(Checker *c, const Decl *decl) {
    const Let *let = &decl->statement->let;
    SymbolKind kind = let->is_var ? SYMBOL_VAR : SYMBOL_LET;
    Scopes *variables = &c->module->variables;
    Node *value = quetzal_initialiser(c, let);
    uint32_t first = variables->bindings.count;
    Nodes steps = {0};
    Symbols locals = {0};
    scopes_enter(variables);
    quetzal_bind_target(c, kind, let->target, value, &steps);
    for (uint32_t i = first; i < variables->bindings.count; i++)
        VEC_PUSH(c->arena, &locals, variables->bindings.items[i]->value);
    scopes_leave(variables);
    VEC_EACH (i, locals) {
        Name name = locals.items[i]->name;
        Symbol *global = quetzal_new_symbol(c, kind, name, decl);
        VEC_PUSH(c->arena, &steps,
                 define_global(c, name.span, global, build_get(c->program, name.span, locals.items[i]->variable)));
        if (!quetzal_at_prompt(c)) quetzal_publish(c, global, (Span){0}); // In a file it has been refused.
    }
    return build_statements(c->program, decl->span, steps);
}

static Node *show(Checker *c, Span span, Node *value) {
    quetzal_record_shown(c, span, value->type);
    bool is_shown = value->type != &type_void && value->type != &type_never && !c->job->is_loaded;
    return is_shown ? build_print_line(c->program, span, value) : value;
}

// A fallible call shows its value or its error.
static Node *show_outcome(Checker *c, Span span, Node *call) {
    Nodes steps = {0};
    Variable *held = quetzal_hold(c, &steps, call);
    Node *value = build_statements(c->program, span, NODES(show(c, span, quetzal_contents(c, span, held))));
    Node *error = outcome_print_error(c->program, span, quetzal_message(c, span, held));
    return quetzal_after(c, steps, build_if(c->program, span, quetzal_is_there(c, span, held), value, error));
}

// Whether it would be refused as a value, because it handles an error that nothing may replace.
static bool is_only_a_statement(const Expr *expr) {
    if (expr->kind == EXPR_CATCH) return true;
    return expr->kind == EXPR_BINARY && quetzal_has_effect(expr) && expr->operation.right->kind == EXPR_LEAP;
}

// A `match` whose arms are values, as the expression that it was meant to be; or NULL.
static const Match *as_expression(Checker *c, const Match *statement) {
    Match *match = arena_copy(c->arena, statement, sizeof *match);
    match->arms.items = arena_copy(c->arena, match->arms.items, match->arms.count * sizeof(Arm));
    bool has_value = false;
    VEC_EACH (i, match->arms) {
        Arm *arm = &match->arms.items[i];
        if (arm->statement->kind != STMT_EXPRESSION) return NULL;
        arm->value = arm->statement->value;
        has_value |= !quetzal_has_effect(arm->value);
    }
    return has_value ? match : NULL;
}

static Node *prompt_statement(Checker *c, const Stmt *stmt) {
    const Match *match = stmt->kind == STMT_MATCH ? as_expression(c, stmt->match) : NULL;
    if (match) return show(c, stmt->span, quetzal_match_expression(c, match, NULL, ROLE_OPERAND));
    if (stmt->kind != STMT_EXPRESSION || is_only_a_statement(stmt->value)) return quetzal_statement(c, stmt);
    Node *value = quetzal_attempt(c, stmt->value, NULL, ROLE_OPERAND);
    if (value->type->kind == TYPE_FALLIBLE) quetzal_record_shown(c, stmt->span, value->type);
    if (value->type->kind == TYPE_FALLIBLE && value->type->element != &type_never)
        return show_outcome(c, stmt->span, value);
    return show(c, stmt->span, quetzal_settle(c, stmt->value, value, ROLE_OPERAND));
}

// The top level -----------------------------------------------------------------------------------------------------

static const Let *let_of(const Decl *decl) {
    return decl->kind == DECL_STATEMENT && decl->statement->kind == STMT_LET ? &decl->statement->let : NULL;
}

// In a file, all the globals are declared first, so that naming a later one is not mistaken for an unknown name. At the
// prompt each is declared after its initialiser, which may so use the name's earlier meaning.
void quetzal_check_top_level(Checker *c, const File *file) {
    Symbol **globals = ARENA_ARRAY(c->arena, Symbol *, file->declarations.count);
    VEC_EACH (i, file->declarations) {
        const Decl *decl = file->declarations.items[i];
        const Let *let = let_of(decl);
        if (!let || let->target->kind != PATTERN_NAME) continue;
        globals[i] = quetzal_new_symbol(c, let->is_var ? SYMBOL_VAR : SYMBOL_LET, let->target->name, decl);
        if (!quetzal_at_prompt(c)) quetzal_publish(c, globals[i], (Span){0});
    }
    VEC_EACH (i, file->declarations) {
        const Decl *decl = file->declarations.items[i];
        if (decl->kind != DECL_STATEMENT) continue;
        Node *node = globals[i]     ? check_global(c, decl->statement, globals[i])
                     : let_of(decl) ? check_tuple_of_globals(c, decl)
                                    : prompt_statement(c, decl->statement);
        VEC_PUSH(c->arena, &c->start_up, node);
    }
}
