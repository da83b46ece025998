// Decides which top-level names a file sees, and which it offers to those that import it.
#include "front/quetzal/check/record.h"

#include <string.h>

bool quetzal_at_prompt(const Checker *c) {
    return c->job->goal == GOAL_PROMPT && c->module == c->root;
}

Symbol *quetzal_earlier_definition(Checker *c, const Scopes *scopes, const char *name) {
    return quetzal_at_prompt(c) ? quetzal_find(scopes, name) : NULL;
}

Symbol *quetzal_new_symbol(Checker *c, SymbolKind kind, Name name, const Decl *decl) {
    Symbol *symbol = ARENA_NEW(c->arena, Symbol);
    *symbol = (Symbol){.kind = kind, .name = name, .module = c->module, .file = c->module->file, .declaration = decl};
    quetzal_note_declaration(c, symbol);
    if (kind != SYMBOL_IMPORT) quetzal_record_declaration(c, symbol);
    return symbol;
}

bool quetzal_is_offered(const Symbol *symbol) {
    const Decl *decl = symbol->declaration;
    bool is_main =
        (symbol->kind == SYMBOL_PROC || symbol->kind == SYMBOL_POISON) && strcmp(symbol->name.text, "main") == 0;
    return !is_main && !decl->is_private && decl->kind != DECL_IMPORT;
}

static void report_clash(Checker *c, const Symbol *symbol, const Symbol *first, Span import) {
    const char *name = symbol->name.text;
    if (first->module == symbol->module) {
        bool is_later = symbol->name.span.start > first->name.span.start; // Types are declared before all else.
        report_duplicate(c->diagnostics, (is_later ? symbol : first)->name.span, name,
                         (is_later ? first : symbol)->name.span);
        return;
    }
    Message message = MESSAGE(MSG_QUETZAL_CLASH, name, first->module->file->source->path);
    Diagnostic *error = diag_report(c->diagnostics, import.start ? import : symbol->name.span, message);
    diag_note(c->diagnostics, error, first->name.span, MESSAGE(MSG_FIRST_DECLARED_HERE, name));
    if (import.start)
        diag_note(c->diagnostics, error, symbol->name.span, MESSAGE(MSG_QUETZAL_SECOND_DECLARED_HERE, name));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_RENAME_ONE));
}

static bool are_one(const Symbol *one, const Symbol *other) {
    if (one == other || one->kind != other->kind) return one == other;
    if (one->kind == SYMBOL_IMPORT) return one->imported == other->imported;
    return one->kind == SYMBOL_PROC && one->function && one->function == other->function;
}

// The visible name that `symbol` would clash with, or NULL. The name of an import lies in both name spaces.
static const Symbol *rival_of(const Module *module, const Symbol *symbol) {
    const Symbol *variable = quetzal_find(&module->variables, symbol->name.text);
    const Symbol *procedure = quetzal_find(&module->procedures, symbol->name.text);
    if (symbol->kind == SYMBOL_IMPORT) return variable ? variable : procedure;
    return !quetzal_is_variable(symbol) || (procedure && procedure->kind == SYMBOL_IMPORT) ? procedure : variable;
}

static void offer(Checker *c, Symbol *symbol) {
    if (quetzal_is_offered(symbol))
        VEC_PUSH(c->arena, &c->module->own, symbol);
    else if (!symbol->declaration->is_private)
        return;
    Table *offered = quetzal_is_variable(symbol) ? &c->offered_variables : &c->offered_procedures;
    TableEntry *entry = table_entry(c->arena, offered, text_of(symbol->name.text));
    if (!entry->value || !quetzal_is_offered(entry->value)) entry->value = symbol;
}

bool quetzal_publish(Checker *c, Symbol *symbol, Span import) {
    Module *module = c->module;
    const Symbol *first = rival_of(module, symbol);
    if (first && !quetzal_at_prompt(c) && !are_one(first, symbol)) {
        if (first->kind != SYMBOL_POISON && symbol->kind != SYMBOL_POISON) report_clash(c, symbol, first, import);
        return false;
    }
    Name name = symbol->name;
    if (first && quetzal_is_variable(first) && symbol->kind == SYMBOL_IMPORT)
        scopes_add(&module->variables, name.text, name.span, NULL);
    scopes_add(quetzal_is_variable(symbol) ? &module->variables : &module->procedures, name.text, name.span, symbol);
    if (!import.start) offer(c, symbol);
    return true;
}
