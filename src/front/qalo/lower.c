// Finds what each name means, and makes the core tree.
//
// A block declares all its names as it opens, since the functions inside it see them all. Its own code passes over a
// name until the `let` is reached. A block runs from top to bottom, so only a function can find a variable unset.
#include "front/qalo/operators.h"

#include "core/walk.h"

typedef struct {
    Name name;
    Variable *variable;  // NULL for a built-in that nothing assigns to.
    const Node *builtin; // What it starts as, in the outermost scope.
    Function *owner;     // Whose code its block is.
    bool is_reached;     // Its first `let` lies behind the code being lowered.
    bool is_surely_set;  // By the time that code can run.
    bool is_captured;    // A function has used it so far.
    bool is_made_early;  // One did so before its `let`, so it is made, unset, as its block opens.
    bool is_read;
    const Expr *first_set; // The `let` or assignment that declares it; NULL for a parameter or a built-in.
    bool lacks_let;
} Symbol;

typedef struct {
    Dynamic d;
    Table reserved_calls;   // From a name to the built-in that a call of it always means.
    Label *outer_exit;      // The end of the outermost block, once a `return` outside any function needs it.
    VEC(Symbol *) declared; // By statements, in any scope so far.
} Lowerer;

// What becomes of a value.
typedef enum { USE_NONE, USE_VALUE, USE_RESULT } Use;

static const char BUILTIN_TEXT[] = "fn(...)";

static Node *lower(Lowerer *l, const Expr *expr, Use use);

static Node *unit(Lowerer *l, Span span) {
    return build_box(l->d.program, build_nil(l->d.program, span, &type_unit));
}

static Node *then_unit(Lowerer *l, Node *statement) {
    return build_block(l->d.program, statement->span, NODES(statement, unit(l, statement->span)));
}

static Nodes lower_all(Lowerer *l, Exprs exprs) {
    Nodes nodes = {ARENA_ARRAY(l->d.arena, Node *, exprs.count), exprs.count, exprs.count};
    VEC_EACH (i, exprs) nodes.items[i] = lower(l, exprs.items[i], USE_VALUE);
    return nodes;
}

// Names -------------------------------------------------------------------------------------------------------------

static Symbol *declare(Lowerer *l, Name name, Symbol symbol) {
    symbol.name = name;
    symbol.owner = l->d.function;
    return scopes_add(&l->d.scopes, name.text, name.span, arena_copy(l->d.arena, &symbol, sizeof symbol))->value;
}

// What reading the name finds here, or NULL.
static Symbol *find(const Lowerer *l, const char *name) {
    for (const Binding *binding = scopes_find(&l->d.scopes, name); binding; binding = binding->shadowed) {
        Symbol *symbol = binding->value;
        if (symbol->is_reached || symbol->owner != l->d.function) return symbol;
    }
    return NULL;
}

static Symbol *symbol_of_let(const Lowerer *l, const Expr *let) {
    return scopes_find_here(&l->d.scopes, let->binding.name)->value;
}

// Declares what the statements' lets name. An assignment that would find no variable becomes a let.
static void declare_lets(Lowerer *l, Exprs statements) {
    VEC_EACH (i, statements) {
        Expr *statement = statements.items[i];
        if (statement->kind != EXPR_LET && statement->kind != EXPR_ASSIGN) continue;
        Name name = {statement->binding.name, statement->span};
        if (scopes_find_here(&l->d.scopes, name.text)) continue;
        if (statement->kind == EXPR_ASSIGN && find(l, name.text)) continue;
        Symbol symbol = {.variable = dynamic_variable(&l->d, name),
                         .first_set = statement,
                         .lacks_let = statement->kind == EXPR_ASSIGN};
        statement->kind = EXPR_LET;
        const Expr *value = statement->binding.value;
        dynamic_record_variable(&l->d, "let ", name, "fn",
                                value->kind == EXPR_FUNCTION ? &value->function.parameters : NULL);
        VEC_PUSH(l->d.arena, &l->declared, declare(l, name, symbol));
    }
}

static Variable *use_variable(const Lowerer *l, Symbol *symbol) {
    if (symbol->owner != l->d.function) {
        symbol->is_captured = true;
        symbol->is_made_early |= !symbol->is_reached;
    }
    return symbol->variable;
}

static Node *require_set(Lowerer *l, Span span, Variable *variable) {
    return build_require_set(l->d.program, span, variable, QZ_FAULT_UNSET_VARIABLE);
}

static Node *report_not_found(Lowerer *l, Name name) {
    const Binding *later = scopes_find(&l->d.scopes, name.text);
    if (!later || skipped_has(l->d.skipped, name.text)) return dynamic_unknown_name(&l->d, name);
    Diagnostic *error = diag_report(l->d.diagnostics, name.span, MESSAGE(MSG_USED_BEFORE_DECLARATION, name.text));
    diag_note(l->d.diagnostics, error, later->span, MESSAGE(MSG_DECLARED_HERE, name.text));
    return build_poison(l->d.program);
}

static Node *lower_name(Lowerer *l, const Expr *expr) {
    Symbol *symbol = find(l, expr->name);
    dynamic_offer_scopes(&l->d, expr->span);
    if (!symbol) return report_not_found(l, (Name){expr->name, expr->span});
    dynamic_record_use(&l->d, expr->span, symbol->name);
    if (!symbol->variable) return dynamic_copy_constant(&l->d, expr->span, symbol->builtin);
    symbol->is_read = true;
    Node *value = build_get(l->d.program, expr->span, use_variable(l, symbol));
    if (symbol->is_surely_set) return value;
    return build_block(l->d.program, expr->span, NODES(require_set(l, expr->span, symbol->variable), value));
}

// Functions ---------------------------------------------------------------------------------------------------------

static Node *lower_function(Lowerer *l, const Expr *expr, const char *name) {
    const Function *function =
        dynamic_begin_function(&l->d, "fn", (Name){name, expr->span}, expr->function.parameters, &type_any);
    VEC_EACH (i, function->parameters) {
        Variable *parameter = function->parameters.items[i];
        declare(l, (Name){parameter->name, parameter->span},
                (Symbol){.variable = parameter, .is_reached = true, .is_surely_set = true});
    }
    return dynamic_end_function(&l->d, lower(l, expr->function.body, USE_RESULT));
}

// The built-in that a call is sure to reach, or NULL.
static const Node *called_builtin(const Lowerer *l, const Expr *callee) {
    if (callee->kind != EXPR_NAME) return NULL;
    const Node *reserved = table_get(&l->reserved_calls, text_of(callee->name));
    if (reserved) return reserved;
    const Symbol *symbol = find(l, callee->name);
    return symbol && !symbol->variable ? symbol->builtin : NULL;
}

static Node *lower_call(Lowerer *l, const Expr *expr, Use use) {
    const Node *builtin = called_builtin(l, expr->call.callee);
    if (builtin) dynamic_record_use(&l->d, expr->call.callee->span, (Name){.text = expr->call.callee->name});
    if (builtin) return qalo_call_builtin(&l->d, expr->span, builtin, lower_all(l, expr->call.arguments));
    Node *callee = lower(l, expr->call.callee, USE_VALUE);
    Node *call = build_apply(l->d.program, expr->span, callee, lower_all(l, expr->call.arguments));
    call->call.is_tail = use == USE_RESULT;
    return call;
}

static bool is_in_function(const Lowerer *l) {
    return !l->d.function->is_top_level;
}

static Node *lower_return(Lowerer *l, const Expr *expr) {
    Use use = is_in_function(l) ? USE_RESULT : USE_VALUE;
    Node *value = expr->returned ? lower(l, expr->returned, use) : unit(l, expr->span);
    if (is_in_function(l)) return build_return(l->d.program, expr->span, value);
    if (l->d.scopes.depth == DEPTH_TOP_LEVEL) {
        diag_report_with(l->d.diagnostics, expr->span, MESSAGE(MSG_QALO_RETURN_OUTSIDE_BLOCK),
                         MESSAGE(MSG_QALO_WRAP_IN_BLOCK));
        return build_poison(l->d.program);
    }
    if (!l->outer_exit) l->outer_exit = label_new(l->d.program);
    return build_exit(l->d.program, expr->span, l->outer_exit, value);
}

// Statements --------------------------------------------------------------------------------------------------------

static Node *lower_bound_value(Lowerer *l, const Expr *expr) {
    const Expr *value = expr->binding.value;
    return value->kind == EXPR_FUNCTION ? lower_function(l, value, expr->binding.name) : lower(l, value, USE_VALUE);
}

static Node *lower_let(Lowerer *l, const Expr *expr) {
    Node *value = lower_bound_value(l, expr);
    Symbol *symbol = symbol_of_let(l, expr);
    dynamic_record_use(&l->d, expr->span, symbol->name);
    bool is_shared = symbol->is_captured || variable_is_global(symbol->variable);
    // If no function shares the old variable, nothing can tell a new one from it, and each may keep to one type.
    if (symbol->is_reached && !is_shared)
        symbol->variable = dynamic_variable(&l->d, (Name){expr->binding.name, expr->span});
    symbol->is_reached = symbol->is_surely_set = true;
    return (is_shared ? build_set : build_let)(l->d.program, expr->span, symbol->variable, value);
}

static Node *lower_assignment(Lowerer *l, const Expr *expr) {
    Node *value = lower_bound_value(l, expr);
    Symbol *symbol = find(l, expr->binding.name);
    dynamic_record_use(&l->d, expr->span, symbol->name);
    l->d.job->reaches_far |= symbol->builtin != NULL; // The built-in's name is a variable from now on.
    Variable *variable = use_variable(l, symbol);
    if (symbol->is_surely_set) return build_set(l->d.program, expr->span, variable, value);

    Nodes statements = {0};
    value = dynamic_hold(&l->d, &statements, value);
    VEC_PUSH(l->d.arena, &statements, require_set(l, expr->span, variable));
    VEC_PUSH(l->d.arena, &statements, build_set(l->d.program, expr->span, variable, value));
    return build_statements(l->d.program, expr->span, statements);
}

static bool defines_function(const Expr *statement) {
    return statement->kind == EXPR_LET && statement->binding.value->kind == EXPR_FUNCTION;
}

// Nothing runs between the lets of a row of functions, so none of them can find itself or another unset.
static void foresee_functions(const Lowerer *l, Exprs statements, uint32_t first) {
    if (first && defines_function(statements.items[first - 1])) return;
    for (uint32_t i = first; i < statements.count && defines_function(statements.items[i]); i++)
        symbol_of_let(l, statements.items[i])->is_surely_set = true;
}

// Lowers the statements of the innermost scope. `use` is that of the last one.
static Nodes lower_statements(Lowerer *l, Exprs statements, Use use) {
    Nodes nodes = {0};
    declare_lets(l, statements);
    VEC_EACH (i, statements) {
        foresee_functions(l, statements, i);
        VEC_PUSH(l->d.arena, &nodes, lower(l, statements.items[i], i + 1 == statements.count ? use : USE_NONE));
    }
    return nodes;
}

// The LETs that open a block, whose bindings start at `first`.
static Nodes make_early_variables(Lowerer *l, uint32_t first) {
    Nodes lets = {0};
    for (uint32_t i = first; i < l->d.scopes.bindings.count; i++) {
        const Symbol *symbol = l->d.scopes.bindings.items[i]->value;
        if (symbol->is_made_early)
            VEC_PUSH(l->d.arena, &lets, build_let(l->d.program, symbol->variable->span, symbol->variable, NULL));
    }
    return lets;
}

static Node *lower_block(Lowerer *l, const Expr *block, Use use) {
    if (!block->items.count) return unit(l, block->span);
    uint32_t first_binding = l->d.scopes.bindings.count;
    scopes_enter(&l->d.scopes);
    Nodes body = lower_statements(l, block->items, use);
    Nodes nodes = make_early_variables(l, first_binding);
    VEC_APPEND(l->d.arena, &nodes, body);
    dynamic_leave_scope(&l->d);

    Node *node = (use == USE_NONE ? build_statements : build_block)(l->d.program, block->span, nodes);
    Label *exit = l->outer_exit;
    if (!exit || l->d.scopes.depth > DEPTH_TOP_LEVEL) return node;
    l->outer_exit = NULL;
    return build_label(l->d.program, block->span, exit, &type_any, use == USE_NONE ? then_unit(l, node) : node);
}

// Expressions -------------------------------------------------------------------------------------------------------

static Node *lower_if(Lowerer *l, const Expr *expr, Use use) {
    Node *condition = dynamic_condition(&l->d, expr->span, lower(l, expr->branch.condition, USE_VALUE));
    Node *then = lower(l, expr->branch.then, use);
    Node *otherwise = use == USE_NONE ? NULL : unit(l, expr->span);
    if (expr->branch.otherwise) otherwise = lower(l, expr->branch.otherwise, use);
    return build_if(l->d.program, expr->span, condition, then, otherwise);
}

static Node *lower_operation(Lowerer *l, const Expr *expr) {
    Node *left = lower(l, expr->operation.left, USE_VALUE);
    Node *right = expr->operation.right ? lower(l, expr->operation.right, USE_VALUE) : NULL;
    return qalo_operate(&l->d, expr->span, expr->operation.which, left, right);
}

static Node *lower_map(Lowerer *l, const Expr *expr) {
    Nodes values = lower_all(l, expr->map.values);
    return build_box(l->d.program, build_record(l->d.program, l->d.function, expr->span, expr->map.keys.items, values));
}

static Node *as_used(Lowerer *l, Node *statement, Use use) {
    return use == USE_NONE ? statement : then_unit(l, statement);
}

// Gives an ANY, unless the value is of no use.
static Node *lower(Lowerer *l, const Expr *expr, Use use) {
    Program *program = l->d.program;
    switch (expr->kind) {
    case EXPR_INTEGER: return build_box(program, build_integer(program, expr->span, &type_int32, expr->integer));
    case EXPR_BOOL: return build_box(program, build_bool(program, expr->span, expr->boolean));
    case EXPR_STRING: return build_box(program, build_string(program, expr->span, expr->string));
    case EXPR_NAME: return lower_name(l, expr);
    case EXPR_ARRAY: return dynamic_array(&l->d, expr->span, lower_all(l, expr->items));
    case EXPR_MAP: return lower_map(l, expr);
    case EXPR_FUNCTION: return lower_function(l, expr, NULL);
    case EXPR_OPERATION: return lower_operation(l, expr);
    case EXPR_CALL: return lower_call(l, expr, use);
    case EXPR_IF: return lower_if(l, expr, use);
    case EXPR_BLOCK: return lower_block(l, expr, use);
    case EXPR_LET: return as_used(l, lower_let(l, expr), use);
    case EXPR_ASSIGN: return as_used(l, lower_assignment(l, expr), use);
    case EXPR_RETURN: return lower_return(l, expr);
    case EXPR_ERROR: break;
    }
    return build_poison(program);
}

// Programs ----------------------------------------------------------------------------------------------------------

// A built-in's name is an ordinary variable, but costs one only if something assigns to that name.
static void declare_builtin(Lowerer *l, const Syntax *syntax, Nodes *prelude, const char *text, Node *builtin) {
    Name name = {text, {0}};
    Symbol *symbol = declare(l, name, (Symbol){.builtin = builtin, .is_reached = true, .is_surely_set = true});
    if (!table_get(&syntax->assigned_names, text_of(text))) return;

    Program *program = l->d.program;
    symbol->variable = dynamic_global(&l->d, name);
    Node *start = build_set(program, name.span, symbol->variable, node_copy(program, builtin));
    if (l->d.job->goal == GOAL_PROMPT) {
        Node *is_set = build_is_set(program, name.span, symbol->variable);
        start = build_if(program, name.span, build_op(program, name.span, OP_NOT, NODES(is_set)), start, NULL);
    }
    VEC_PUSH(l->d.arena, prelude, start);
}

static Nodes declare_builtins(Lowerer *l, const Syntax *syntax) {
    static const struct {
        const char *name;
        Builtin id;
        const char *form;
    } BUILTINS[] = {{"len", BUILTIN_LENGTH, "len(x)"},
                    {"append", BUILTIN_APPEND, "append(array, items...)"},
                    {"rest", BUILTIN_REST, "rest(array)"},
                    {"print", BUILTIN_PRINT, "print(values...)"},
                    {"println", BUILTIN_PRINT_LINES, "println(values...)"},
                    {"puts", BUILTIN_PUT_JOINED, "puts(values...)"}};
    Nodes prelude = {0};
    for (size_t i = 0; i < COUNT_OF(BUILTINS); i++) {
        Node *builtin = dynamic_builtin(&l->d, (Span){0}, BUILTINS[i].id, BUILTIN_TEXT);
        declare_builtin(l, syntax, &prelude, BUILTINS[i].name, builtin);
        dynamic_record_builtin(&l->d, ENTITY_FUNCTION, BUILTINS[i].name, BUILTINS[i].form);
        if (BUILTINS[i].id != BUILTIN_PUT_JOINED)
            table_entry(l->d.arena, &l->reserved_calls, text_of(BUILTINS[i].name))->value = builtin;
    }
    VEC_EACH (i, l->d.job->host_functions) {
        Node *function = dynamic_host_function(&l->d, i, BUILTIN_TEXT);
        declare_builtin(l, syntax, &prelude, l->d.job->host_functions.items[i].name, function);
    }
    return prelude;
}

// An earlier entry at the prompt may have failed before any of its lets, so its variables are not surely set.
static void declare_earlier_entry(Lowerer *l, Exprs statements) {
    declare_lets(l, statements);
    VEC_EACH (i, statements)
        if (statements.items[i]->kind == EXPR_LET) symbol_of_let(l, statements.items[i])->is_reached = true;
}

// Prints a value at the prompt, unless it is the unit.
static Node *show(Lowerer *l, Node *value) {
    Program *program = l->d.program;
    dynamic_record_shown(&l->d, value);
    Span span = value->span;
    Nodes statements = {0};
    value = dynamic_hold(&l->d, &statements, value);
    Node *is_unit = build_is(program, span, node_copy(program, value), &type_unit);
    Node *println = dynamic_builtin(&l->d, span, BUILTIN_PRINT_LINES, BUILTIN_TEXT);
    Node *print = build_apply(program, span, println, NODES(value));
    VEC_PUSH(l->d.arena, &statements, build_if(program, span, is_unit, build_nil(program, span, &type_void), print));
    return build_statements(program, span, statements);
}

static bool sets_variable(const Expr *statement) {
    return statement->kind == EXPR_LET || statement->kind == EXPR_ASSIGN;
}

// A function at the top level may be there for a host, or for a file that runs later.
static void warn_of_unread(const Lowerer *l) {
    VEC_EACH (i, l->declared) {
        const Symbol *symbol = l->declared.items[i];
        const Expr *set = symbol->first_set;
        const char *name = set->binding.name;
        if (symbol->is_read || name[0] == '_' || (defines_function(set) && variable_is_global(symbol->variable)))
            continue;
        Diagnostic *warning = diag_report(l->d.diagnostics, set->span, MESSAGE(MSG_QALO_NEVER_READ, name));
        diag_help(l->d.diagnostics, warning,
                  MESSAGE(symbol->lacks_let ? MSG_QALO_ASSIGNMENT_DECLARES : MSG_QALO_REMOVE_OR_MARK, name));
    }
}

void qalo_lower(FrontJob *job, const Syntax *syntax) {
    Lowerer l = {.d = dynamic_new(job, syntax->skipped)};
    Nodes body = declare_builtins(&l, syntax);
    scopes_enter(&l.d.scopes);
    for (uint32_t i = 0; i + 1 < syntax->files.count; i++) declare_earlier_entry(&l, syntax->files.items[i]);

    Exprs statements = VEC_LAST(syntax->files);
    bool shows =
        job->goal == GOAL_PROMPT && !job->is_loaded && statements.count && !sets_variable(VEC_LAST(statements));
    Nodes nodes = lower_statements(&l, statements, shows ? USE_VALUE : USE_NONE);
    if (shows) VEC_LAST(nodes) = show(&l, VEC_LAST(nodes));
    VEC_EACH (i, nodes) {
        Node *node = nodes.items[i];
        VEC_PUSH(l.d.arena, &body, sets_variable(statements.items[i]) ? node : dynamic_action(&l.d, node));
    }
    if (job->is_check && !job->diagnostics->error_count) warn_of_unread(&l);
    job->program->notation = QZ_NOTATION_SQUARE;
    job->program->initialise->body = build_statements(job->program, (Span){0}, body);
}
