// Declares local variables, and gives names their meaning.
#include "front/quetzal/check/checker.h"

Symbol *quetzal_find(const Scopes *scopes, const char *name) {
    const Binding *binding = scopes_find(scopes, name);
    return binding ? binding->value : NULL;
}

// A global is declared from the start, but like any variable it is not visible in its own initialiser.
Symbol *quetzal_find_variable(Checker *c, const char *name) {
    Symbol *symbol = quetzal_find(&c->module->variables, name);
    return symbol == c->global ? NULL : symbol;
}

Symbol *quetzal_find_procedure(Checker *c, const char *name) {
    Symbol *symbol = quetzal_find(&c->module->procedures, name);
    return symbol ? symbol : quetzal_find(&c->host_functions, name);
}

void quetzal_declare_local(Checker *c, SymbolKind kind, Name name, Variable *variable) {
    const Binding *first = scopes_find_here(&c->module->variables, name.text);
    if (first) {
        Diagnostic *error = report_duplicate(c->diagnostics, name.span, name.text, first->span);
        bool can_assign = kind != SYMBOL_BOUND && ((const Symbol *)first->value)->kind == SYMBOL_VAR;
        quetzal_help(c, error,
                     can_assign ? MESSAGE(MSG_QUETZAL_ASSIGN_INSTEAD, name.text)
                                : MESSAGE(MSG_QUETZAL_CHOOSE_ANOTHER_NAME));
    }
    Symbol *symbol = ARENA_NEW(c->arena, Symbol);
    *symbol = (Symbol){.kind = kind, .name = name, .variable = variable};
    scopes_add(&c->module->variables, name.text, name.span, symbol);
    table_entry(c->arena, &c->latest_locals, text_of(name.text))->value = symbol;
}

Node *quetzal_bind(Checker *c, SymbolKind kind, Name name, Node *value) {
    Variable *variable = local_new(c->program, c->routine.function, name.text, name.span, value->type);
    quetzal_declare_local(c, kind, name, variable);
    return build_let(c->program, name.span, variable, value);
}

bool quetzal_check_declared(Checker *c, const Symbol *variable, Span use) {
    if (variable->variable) return true;
    const char *name = variable->name.text;
    Diagnostic *error = diag_report(c->diagnostics, use, MESSAGE(MSG_USED_BEFORE_DECLARATION, name));
    diag_note(c->diagnostics, error, variable->name.span, MESSAGE(MSG_DECLARED_HERE, name));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_GLOBALS_IN_ORDER, name));
    return false;
}

// An initialiser names only earlier globals, and an import's are all set before any of this file's code can run. At the
// prompt, any initialiser may have failed.
static bool may_be_unset(const Checker *c, const Symbol *variable) {
    return variable->variable->storage == STORAGE_PERSISTENT || (variable->module == c->module && c->in_named_proc);
}

Node *quetzal_guard(Checker *c, const Symbol *variable, Span use, Node *access) {
    if (!may_be_unset(c, variable)) return access;
    Node *check = build_require_set(c->program, use, variable->variable, QZ_FAULT_GLOBAL_TOO_SOON);
    return build_block(c->program, use, NODES(check, access));
}

static Node *procedure_as_value(Checker *c, Name name, Symbol *symbol) {
    if (symbol->kind == SYMBOL_POISON) return build_poison(c->program);
    if (symbol->kind == SYMBOL_STRUCT)
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_STRUCT_AS_VALUE, name.text),
                              MESSAGE(MSG_QUETZAL_CONSTRUCTOR_FORM, name.text));
    if (c->module->file->is_first_edition)
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_PROC_AS_VARIABLE, name.text),
                              MESSAGE(MSG_QUETZAL_CALL_IT, name.text));
    if (!symbol->value_type) symbol->value_type = function_type(c->program, symbol->function);
    return build_function(c->program, name.span, symbol->function, symbol->value_type);
}

Node *quetzal_name(Checker *c, const Expr *expr) {
    Name name = {expr->name, expr->span};
    const Symbol *variable = quetzal_find_variable(c, name.text);
    if (variable && !quetzal_check_declared(c, variable, name.span)) return build_poison(c->program);
    if (variable) return quetzal_guard(c, variable, name.span, build_get(c->program, name.span, variable->variable));

    Symbol *procedure = quetzal_find_procedure(c, name.text);
    if (procedure) return procedure_as_value(c, name, procedure);
    quetzal_report_unknown_variable(c, name, false);
    return build_poison(c->program);
}
