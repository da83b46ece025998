// Finds the procedure that `x.f(a)` means, and calls it as `f(x, a)`.
#include "front/quetzal/check/calls/call.h"
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/record.h"

typedef struct {
    Checker *c;
    Name name;
    const Type *receiver;
    const Symbol *refuser; // The first procedure of that name that does not take the receiver.
} Search;

bool quetzal_takes_first(Checker *c, const Symbol *procedure, const Type *type) {
    if (quetzal_is_generic(procedure)) return quetzal_generic_takes(c, procedure, type);
    const Function *function = procedure->function;
    return function->parameters.count && quetzal_converts(type, function->parameters.items[0]->type);
}

// Gives `candidate` if it is the method, and otherwise NULL.
static const Symbol *consider(Search *search, const Symbol *candidate) {
    if (!candidate || candidate->kind == SYMBOL_POISON) return candidate;
    if (candidate->kind != SYMBOL_PROC) return NULL;
    if (quetzal_takes_first(search->c, candidate, search->receiver)) return candidate;
    if (!search->refuser) search->refuser = candidate;
    return NULL;
}

static const Symbol *offered_by(Search *search, const Module *module) {
    return consider(search, quetzal_find_offered(module, &module->procedures, search->name.text));
}

static void report_two_methods(Checker *c, Name name, const Symbol *import, const Symbol *one, const Symbol *other) {
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_TWO_METHODS, name.text));
    diag_note(c->diagnostics, error, one->name.span, MESSAGE(MSG_FIRST_DECLARED_HERE, name.text));
    diag_note(c->diagnostics, error, other->name.span, MESSAGE(MSG_QUETZAL_SECOND_DECLARED_HERE, name.text));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_NAME_THE_FILE, import->name.text, name.text));
}

static const Symbol *in_named_imports(Search *search) {
    Checker *c = search->c;
    const Symbol *found = NULL;
    VEC_EACH (i, c->module->named_imports) {
        const Symbol *import = c->module->named_imports.items[i];
        if (quetzal_find(&c->module->procedures, import->name.text) != import) continue; // Replaced at the prompt.
        const Symbol *method = offered_by(search, import->imported);
        if (!method || method == found) continue;
        if (found) {
            report_two_methods(c, search->name, import, found, method);
            break;
        }
        quetzal_note_use(c, import, search->name.span);
        found = method;
    }
    return found;
}

static const Symbol *find_method(Search *search) {
    Checker *c = search->c;
    const Nominal *nominal = quetzal_nominal(c, quetzal_without_optional(search->receiver));
    const Symbol *method = nominal ? offered_by(search, nominal->symbol->module) : NULL;
    if (!method) method = consider(search, quetzal_find_procedure(c, search->name.text));
    return method ? method : in_named_imports(search);
}

static void report_refusal(Checker *c, const Search *search, const Expr *object) {
    const char *name = search->name.text;
    Message message = MESSAGE(MSG_QUETZAL_METHOD_TAKES_OTHER, name, quetzal_type_name(c, search->receiver));
    Diagnostic *error = diag_report(c->diagnostics, search->name.span, message);
    if (search->refuser->name.span.start)
        diag_note(c->diagnostics, error, search->refuser->name.span, MESSAGE(MSG_DECLARED_HERE, name));
    if (!quetzal_help_unwrap(c, error, object, search->receiver))
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_WHAT_A_METHOD_IS, name));
}

static Call with_receiver(Checker *c, const Expr *expr, Node *receiver) {
    const Expr *callee = expr->call.callee;
    uint32_t count = expr->call.arguments.count + 1;
    Argument *arguments = ARENA_ARRAY(c->arena, Argument, count);
    arguments[0].value = callee->field.object;
    VEC_EACH (i, expr->call.arguments) arguments[i + 1] = expr->call.arguments.items[i];
    return (Call){callee->field.name.span, callee->field.name, arguments, count, receiver};
}

Node *quetzal_call_method(Checker *c, const Expr *expr, Node *receiver, const Expected *context) {
    Call call = with_receiver(c, expr, receiver);
    const Expr *object = call.arguments[0].value;
    Search search = {.c = c, .name = call.name, .receiver = receiver->type};
    if (receiver->type == &type_poison && !c->is_trial) return quetzal_give_up_call(c, &call, 1);

    const Symbol *method = find_method(&search);
    if (method) quetzal_note_use(c, method, call.span);
    if (method) quetzal_record_method(c, call.span, method->name);
    if (method && method->kind == SYMBOL_PROC) return quetzal_call_procedure(c, &call, method, context);
    if (method || c->module->lacks_names) return quetzal_give_up_call(c, &call, 1);
    const BuiltinForm *builtin = quetzal_find_builtin(c, call.name.text);
    if (builtin) quetzal_record_builtin(c, call.name, true);
    if (builtin) return quetzal_call_builtin(c, &call, builtin, context);
    if (quetzal_was_told_to_unwrap(c, object)) return quetzal_give_up_call(c, &call, 1);
    if (search.refuser)
        report_refusal(c, &search, object);
    else
        quetzal_report_unknown_method(c, receiver->type, call.name, object);
    return quetzal_give_up_call(c, &call, 1);
}
