// Checks calls: finds what is called, and matches the arguments with its parameters.
#include "front/quetzal/check/checker.h"

// The arguments of a call that is already wrong may have errors of their own.
Node *quetzal_give_up_call(Checker *c, const Expr *call, uint32_t first_unchecked) {
    for (uint32_t i = first_unchecked; i < call->call.arguments.count; i++)
        quetzal_value(c, call->call.arguments.items[i].value, &quetzal_anything);
    return build_poison(c->program);
}

bool quetzal_check_unlabelled(Checker *c, const Expr *call) {
    VEC_EACH (i, call->call.arguments) {
        Name label = call->call.arguments.items[i].label;
        if (!label.text) continue;
        quetzal_refuse(c, label.span, MESSAGE(MSG_QUETZAL_LABELLED_ARGUMENT),
                       MESSAGE(MSG_QUETZAL_ARGUMENTS_GO_IN_ORDER, label.text));
        return false;
    }
    return true;
}

static bool check_shape(Checker *c, const Expr *call, uint32_t parameter_count, Span declared) {
    uint32_t given = call->call.arguments.count;
    if (given == parameter_count) return quetzal_check_unlabelled(c, call);
    const char *callee = quetzal_callee_text(c, call);
    report_argument_count(c->diagnostics, call->span, callee, parameter_count, given, declared);
    return false;
}

// Calls by name -----------------------------------------------------------------------------------------------------

static void check_first_edition_order(Checker *c, const Expr *call, const Symbol *symbol) {
    Span callee = call->call.callee->span;
    const char *name = symbol->name.text;
    if (symbol->function == c->routine.function) {
        quetzal_refuse(c, callee, MESSAGE(MSG_QUETZAL_ENDLESS_RECURSION, name),
                       MESSAGE(MSG_QUETZAL_BRANCH_IN_EDITION_2));
    } else if (symbol->name.span.start > callee.start) {
        Diagnostic *error = diag_report(c->diagnostics, callee, MESSAGE(MSG_USED_BEFORE_DECLARATION, name));
        diag_note(c->diagnostics, error, symbol->name.span, MESSAGE(MSG_DECLARED_HERE, name));
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_MOVE_UP_OR_UPGRADE, name));
    }
}

static Node *call_procedure(Checker *c, const Expr *call, const Symbol *symbol) {
    Function *function = symbol->function;
    if (c->module->file->is_first_edition) check_first_edition_order(c, call, symbol);
    if (!check_shape(c, call, function->parameters.count, symbol->name.span)) return quetzal_give_up_call(c, call, 0);
    Nodes arguments = {0};
    VEC_EACH (i, function->parameters) {
        const Variable *parameter = function->parameters.items[i];
        Expected expected = {parameter->type, parameter->span, MSG_QUETZAL_PARAMETER_DECLARED, .name = parameter->name};
        VEC_PUSH(c->arena, &arguments, quetzal_value_as(c, call->call.arguments.items[i].value, &expected));
    }
    return build_call(c->program, call->span, function, arguments);
}

static Node *call_symbol(Checker *c, const Expr *call, const Symbol *symbol) {
    if (symbol->kind == SYMBOL_POISON) return quetzal_give_up_call(c, call, 0);
    return symbol->kind == SYMBOL_STRUCT ? quetzal_construct(c, call, symbol) : call_procedure(c, call, symbol);
}

// Calls of values ---------------------------------------------------------------------------------------------------

static Node *call_value(Checker *c, const Expr *call) {
    const Expr *callee = call->call.callee;
    Node *value = quetzal_value(c, callee, NULL);
    const Type *type = value->type;
    if (type->kind != TYPE_FUNCTION && type != &type_poison) {
        Message message = MESSAGE(MSG_QUETZAL_NOT_CALLABLE, quetzal_callee_text(c, call), quetzal_type_name(c, type));
        Diagnostic *error = diag_report(c->diagnostics, callee->span, message);
        if (type->kind == TYPE_LIST || type->kind == TYPE_MAP)
            quetzal_help(c, error, MESSAGE(MSG_QUETZAL_INDEX_WITH_BRACKETS, quetzal_text(c, callee->span)));
        quetzal_help_unwrap(c, error, callee, type);
    }
    if (type->kind != TYPE_FUNCTION || !check_shape(c, call, type->fields.count, (Span){0}))
        return quetzal_give_up_call(c, call, 0);
    Nodes arguments = {0};
    VEC_EACH (i, type->fields) {
        Expected expected = quetzal_like(type->fields.items[i].type, callee, value);
        VEC_PUSH(c->arena, &arguments, quetzal_value_as(c, call->call.arguments.items[i].value, &expected));
    }
    return build_call_value(c->program, call->span, value, arguments);
}

// What is called ----------------------------------------------------------------------------------------------------

// The type of a global whose initialiser is still to be checked is known only if its syntax shows it.
static bool holds_procedure(const Symbol *variable) {
    if (variable->variable) return variable->variable->type->kind == TYPE_FUNCTION;
    const Let *let = &variable->declaration->statement->let;
    return let->type ? let->type->kind == SYNTAX_PROC : let->value->kind == EXPR_CLOSURE;
}

// A host, or an imported first-edition file with its own `float`, cannot take the name of a fixed built-in either.
static bool yields_to_builtin(Checker *c, const Symbol *procedure) {
    return procedure->module != c->module && quetzal_builtin_is_fixed(c, procedure->name.text);
}

// In `f(...)`, `f` is a variable of procedure type, or else a procedure or struct, or else a built-in.
Node *quetzal_call(Checker *c, const Expr *call, const Expected *context) {
    const Expr *callee = call->call.callee;
    if (callee->kind != EXPR_NAME || callee->in_parentheses) return call_value(c, call);
    const Symbol *variable = quetzal_find_variable(c, callee->name);
    if (variable && holds_procedure(variable)) return call_value(c, call);

    const Symbol *procedure = quetzal_find_procedure(c, callee->name);
    if (procedure && !yields_to_builtin(c, procedure)) return call_symbol(c, call, procedure);
    const BuiltinForm *builtin = quetzal_find_builtin(callee->name);
    if (builtin) return quetzal_call_builtin(c, call, builtin, context);
    if (variable) return call_value(c, call);
    quetzal_report_unknown_procedure(c, (Name){callee->name, callee->span});
    return quetzal_give_up_call(c, call, 0);
}
