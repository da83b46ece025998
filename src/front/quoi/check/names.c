// Declares variables, finds what names mean, and helps with those that mean nothing.
#include "front/quoi/check/check.h"
#include "front/quoi/syntax/habits.h"

#include <string.h>

bool quoi_is_duplicate(Checker *c, const Scopes *scopes, Name name) {
    const Binding *first = scopes_find_here(scopes, name.text);
    // What an earlier entry of a prompt session declared may be declared again.
    if (!first || first->span.start < c->file->source->base) return false;
    report_duplicate(c->diagnostics, name.span, name.text, first->span);
    return true;
}

// Variables ---------------------------------------------------------------------------------------------------------

static Variable *new_global(Checker *c, Name name, const Type *type) {
    const Binding *old = scopes_find(&c->variables, name.text);
    if (old && ((Variable *)old->value)->type == type) return old->value;
    Variable *global = global_new(c->program, name.text, name.span, type);
    if (c->job->goal == GOAL_PROMPT) global->storage = STORAGE_PERSISTENT;
    return global;
}

static Variable *new_local(Checker *c, Name name, const Type *type) {
    Variable *local = local_new(c->program, c->function, name.text, name.span, type);
    table_entry(c->arena, &c->ended, text_of(name.text))->value = local;
    return local;
}

Variable *quoi_declare_variable(Checker *c, Name name, const Type *type) {
    // Later uses could mean either of two declarations, so unless those agree, the name fits anywhere from here on.
    if (quoi_is_duplicate(c, &c->variables, name) &&
        ((Variable *)scopes_find(&c->variables, name.text)->value)->type != type)
        type = &type_poison;
    Variable *variable = c->variables.depth ? new_local(c, name, type) : new_global(c, name, type);
    scopes_add(&c->variables, name.text, name.span, variable);
    if (c->job->recorder) quoi_record_variable(c, ENTITY_VARIABLE, name, type);
    return variable;
}

static bool is_being_declared(const Checker *c, const char *name) {
    // Only the first few are compared, so that many errors in a long declaration do not take quadratic time.
    enum { MOST_TARGETS = 16 };
    for (uint32_t i = 0; c->declaration && i < c->declaration->targets.count && i < MOST_TARGETS; i++)
        if (strcmp(c->declaration->targets.items[i].name.text, name) == 0) return true;
    return false;
}

// The keywords that can stand alone, so that a slip in one reads as a variable.
static const char *const lone_keywords[] = {"true", "false", "break", "continue", "return", NULL};

static Diagnostic *report_undeclared(Checker *c, Name name) {
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_NAME, name.text));
    const Variable *ended = table_get(&c->ended, text_of(name.text));
    if (ended && (ended->owner == c->function || ended->owner->is_top_level))
        diag_note(c->diagnostics, error, ended->span, MESSAGE(MSG_DECLARED_IN_ANOTHER_SCOPE, name.text));
    else if (scopes_find(&c->functions, name.text))
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_CALL_THE_FUNCTION, name.text));
    else if (quoi_find_operator(name.text))
        diag_help(c->diagnostics, error, MESSAGE(MSG_DID_YOU_MEAN, quoi_find_operator(name.text)->name));
    else if (!report_suggestion(c->diagnostics, error, &c->variables, name.text))
        report_keyword_suggestion(c->diagnostics, error, name.text, lone_keywords);
    return error;
}

static Diagnostic *report_unknown_variable(Checker *c, Name name) {
    if (is_being_declared(c, name.text))
        return diag_report(c->diagnostics, name.span, MESSAGE(MSG_USED_IN_OWN_INITIALISER, name.text));
    const Name *later = table_get(&c->later, text_of(name.text));
    if (!later) return report_undeclared(c, name);
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_USED_BEFORE_DECLARATION, name.text));
    diag_note(c->diagnostics, error, later->span, MESSAGE(MSG_DECLARED_HERE, name.text));
    return error;
}

Variable *quoi_find_variable(Checker *c, Name name) {
    if (c->job->recorder) quoi_record_use(c, &c->variables, name);
    const Binding *binding = scopes_find(&c->variables, name.text);
    if (binding) return binding->value;
    if (!skipped_may_declare(c->file->skipped, name) && !table_get(&c->assigned, text_of(name.text)))
        report_unknown_variable(c, name);
    return NULL;
}

Variable *quoi_find_target(Checker *c, Name name, const Type *given) {
    if (c->job->recorder) quoi_record_use(c, &c->variables, name);
    const Binding *binding = scopes_find(&c->variables, name.text);
    if (binding) return binding->value;
    if (skipped_may_declare(c->file->skipped, name)) return NULL;
    Diagnostic *error = report_unknown_variable(c, name);
    if (!error->help && !error->notes.count && given != &type_poison)
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_DECLARE_IT, quoi_type_name(c, given), name.text));
    table_add(c->arena, &c->assigned, text_of(name.text));
    return NULL;
}

// Functions and fields ----------------------------------------------------------------------------------------------

static void help_with_call(Checker *c, Diagnostic *error, const char *name) {
    const Operator *row = quoi_find_operator(name);
    if (scopes_find(&c->variables, name))
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_VARIABLE_BEFORE_PARENTHESES, name));
    else if (scopes_find(&c->datatypes, name))
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_WRITES, text_format(c->arena, "@new %s (...)", name)));
    else if (row)
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_USAGE, row->name, row->usage));
    else if (quoi_habit_of_call(name))
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_WRITES, quoi_habit_of_call(name)));
    else
        report_suggestion(c->diagnostics, error, &c->functions, name);
}

Callee *quoi_find_function(Checker *c, const Expr *call) {
    Name name = call->head;
    if (c->job->recorder) quoi_record_use(c, &c->functions, name);
    const Binding *binding = scopes_find(&c->functions, name.text);
    if (binding) return binding->value;
    if (!skipped_may_declare_function(c->file->skipped, name))
        help_with_call(c, diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_FUNCTION, name.text)), name.text);
    return NULL;
}

const Binding *quoi_find_field(Checker *c, const Datatype *datatype, Name name) {
    if (c->job->recorder) quoi_record_use(c, &datatype->fields, name);
    const Binding *field = scopes_find(&datatype->fields, name.text);
    if (field || datatype->syntax->is_damaged) return field;
    Name owner = datatype->syntax->name;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_FIELD, owner.text, name.text));
    if (!report_suggestion(c->diagnostics, error, &datatype->fields, name.text))
        diag_note(c->diagnostics, error, owner.span, MESSAGE(MSG_DECLARED_HERE, owner.text));
    return NULL;
}
