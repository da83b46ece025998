// Declares local variables, and gives names their meaning.
#include "front/quetzal/check/c/c.h"
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/record.h"

// Finding -----------------------------------------------------------------------------------------------------------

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
    return symbol ? symbol : quetzal_find_host_function(c, name);
}

Symbol *quetzal_find_offered(const Module *module, const Scopes *scopes, const char *name) {
    Symbol *symbol = quetzal_find(scopes, name);
    return symbol && symbol->module == module && quetzal_is_offered(symbol) ? symbol : NULL;
}

bool quetzal_as_path(Checker *c, const Expr *expr, Path *path) {
    if (expr->kind == EXPR_NAME) {
        *path = (Path){.name = {expr->name, expr->span}};
        return true;
    }
    const Expr *object = expr->kind == EXPR_FIELD ? expr->field.object : NULL;
    if (!object || object->kind != EXPR_NAME || quetzal_find_variable(c, object->name)) return false;
    *path = (Path){expr->field.name, quetzal_find(&c->module->procedures, object->name)};
    if (!path->import || path->import->kind != SYMBOL_IMPORT) return false;
    quetzal_record_use(c, object->span, path->import->name);
    return true;
}

Symbol *quetzal_path_variable(Checker *c, Path path) {
    quetzal_offer_path(c, path);
    if (!path.import) return quetzal_find_variable(c, path.name.text);
    return quetzal_find_offered(path.import->imported, &path.import->imported->variables, path.name.text);
}

Symbol *quetzal_path_procedure(Checker *c, Path path) {
    if (!path.import) return quetzal_find_procedure(c, path.name.text);
    return quetzal_find_offered(path.import->imported, &path.import->imported->procedures, path.name.text);
}

const Symbol *quetzal_enum_before_dot(Checker *c, const Expr *expr) {
    Path path;
    if (expr->kind != EXPR_FIELD || !quetzal_as_path(c, expr->field.object, &path)) return NULL;
    const Symbol *symbol = quetzal_path_variable(c, path) ? NULL : quetzal_path_procedure(c, path);
    return symbol && symbol->kind == SYMBOL_TYPE && symbol->declaration->kind == DECL_ENUM ? symbol : NULL;
}

// Locals ------------------------------------------------------------------------------------------------------------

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
    quetzal_note_declaration(c, symbol);
    quetzal_record_declaration(c, symbol);
}

Node *quetzal_bind(Checker *c, SymbolKind kind, Name name, Node *value) {
    Variable *variable = local_new(c->program, c->routine.function, name.text, name.span, value->type);
    quetzal_declare_local(c, kind, name, variable);
    return build_let(c->program, name.span, variable, value);
}

// Uses --------------------------------------------------------------------------------------------------------------

bool quetzal_check_declared(Checker *c, const Symbol *variable, Span use) {
    if (variable->variable) return true;
    const char *name = variable->name.text;
    Diagnostic *error = diag_report(c->diagnostics, use, MESSAGE(MSG_USED_BEFORE_DECLARATION, name));
    diag_note(c->diagnostics, error, variable->name.span, MESSAGE(MSG_DECLARED_HERE, name));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_GLOBALS_IN_ORDER, name));
    return false;
}

// An initialiser names only earlier globals, and an import's are all set before any of this file's code can run. But
// the prompt goes on after any initialiser has failed, and so may a host.
static bool may_be_unset(const Checker *c, const Symbol *variable) {
    if (variable->variable->storage == STORAGE_PERSISTENT) return true;
    return c->in_named_proc && (variable->module == c->module || c->job->is_hosted);
}

Node *quetzal_guard(Checker *c, const Symbol *variable, Span use, Node *access) {
    if (!may_be_unset(c, variable)) return access;
    Node *check = build_require_set(c->program, use, variable->variable, QZ_FAULT_GLOBAL_TOO_SOON);
    return build_block(c->program, use, NODES(check, access));
}

static Node *procedure_as_value(Checker *c, Name name, Symbol *symbol, const Expected *context) {
    if (symbol->kind == SYMBOL_POISON) return build_poison(c->program);
    if (symbol->kind == SYMBOL_IMPORT)
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_IMPORT_AS_VALUE, name.text),
                              MESSAGE(MSG_QUETZAL_NAME_A_MEMBER, name.text));
    if (symbol->kind == SYMBOL_TYPE && symbol->type->kind == TYPE_ENUM)
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_ENUM_AS_VALUE, name.text),
                              MESSAGE(MSG_QUETZAL_NAME_A_VARIANT, name.text, symbol->type->fields.items[0].name));
    if (symbol->kind == SYMBOL_TYPE)
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_STRUCT_AS_VALUE, name.text),
                              MESSAGE(MSG_QUETZAL_CONSTRUCTOR_FORM, name.text));
    if (quetzal_is_generic(symbol)) return quetzal_generic_as_value(c, name, symbol, context);
    if (c->module->file->is_first_edition)
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_PROC_AS_VARIABLE, name.text),
                              MESSAGE(MSG_QUETZAL_CALL_IT, name.text));
    if (quetzal_needs_c_call(symbol))
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_C_PROC_AS_VALUE, name.text),
                              MESSAGE(MSG_QUETZAL_WRAP_THE_CALL));
    if (!symbol->value_type) symbol->value_type = function_type(c->program, symbol->function);
    return build_function(c->program, name.span, symbol->function, symbol->value_type);
}

Node *quetzal_name(Checker *c, Path path, const Expected *context) {
    Name name = path.name;
    Symbol *symbol = quetzal_path_variable(c, path);
    if (!symbol) symbol = quetzal_path_procedure(c, path);
    if (!symbol && path.import) quetzal_report_unknown_member(c, path);
    if (!symbol && !path.import) quetzal_report_unknown_variable(c, name, false);
    if (!symbol && !path.import) quetzal_record_builtin(c, name, false);
    if (!symbol) return build_poison(c->program);

    quetzal_note_use(c, symbol, name.span);
    quetzal_record_use(c, name.span, symbol->name);
    if (path.import) quetzal_note_use(c, path.import, name.span);
    if (!quetzal_is_variable(symbol)) return procedure_as_value(c, name, symbol, context);
    if (!quetzal_check_declared(c, symbol, name.span)) return build_poison(c->program);
    return quetzal_guard(c, symbol, name.span, build_get(c->program, name.span, symbol->variable));
}
