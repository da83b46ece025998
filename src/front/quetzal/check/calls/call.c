// Checks calls: finds what is called, and matches the arguments with its parameters.
#include "front/quetzal/check/calls/call.h"

#include "front/quetzal/check/c/c.h"
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/record.h"

// Arguments ---------------------------------------------------------------------------------------------------------

Node *quetzal_argument(Checker *c, const Call *call, uint32_t index, const Expected *context) {
    return index == 0 && call->receiver ? call->receiver : quetzal_value(c, call->arguments[index].value, context);
}

Node *quetzal_argument_as(Checker *c, const Call *call, uint32_t index, const Expected *expected) {
    return quetzal_convert(c, quetzal_argument(c, call, index, expected), call->arguments[index].value, expected);
}

// The arguments of a call that is already wrong may have errors of their own.
Node *quetzal_give_up_call(Checker *c, const Call *call, uint32_t first_unchecked) {
    for (uint32_t i = first_unchecked; i < call->count; i++) quetzal_argument(c, call, i, &quetzal_anything);
    return build_poison(c->program);
}

bool quetzal_check_unlabelled(Checker *c, const Call *call) {
    for (uint32_t i = 0; i < call->count; i++) {
        Name label = call->arguments[i].label;
        if (!label.text) continue;
        quetzal_refuse(c, label.span, MESSAGE(MSG_QUETZAL_LABELLED_ARGUMENT),
                       MESSAGE(MSG_QUETZAL_ARGUMENTS_GO_IN_ORDER, label.text));
        return false;
    }
    return true;
}

static bool check_shape(Checker *c, const Call *call, uint32_t parameter_count, Span declared) {
    if (call->count == parameter_count) return quetzal_check_unlabelled(c, call);
    Diagnostic *error =
        report_argument_count(c->diagnostics, call->span, call->name.text, parameter_count, call->count, declared);
    if (call->receiver) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_RECEIVER_COUNTS));
    return false;
}

// Calls by name -----------------------------------------------------------------------------------------------------

static void check_first_edition_order(Checker *c, Span callee, const Symbol *symbol) {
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

static Node *call_generic(Checker *c, const Call *call, const Symbol *symbol, const Expected *context) {
    const Proc *proc = symbol->declaration->proc;
    if (!check_shape(c, call, proc->parameters.count, symbol->name.span)) return quetzal_give_up_call(c, call, 0);
    const TypedName **parameters = ARENA_ARRAY(c->arena, const TypedName *, call->count);
    VEC_EACH (i, proc->parameters) parameters[i] = &proc->parameters.items[i];
    Nodes arguments = {0};
    const Type **types = quetzal_infer(c, call, symbol, parameters, context, &arguments);
    Function *function = quetzal_procedure_instance(c, symbol, types, call->name.span);
    quetzal_record_instance(c, call->name.span, symbol, function);
    return function ? build_call(c->program, call->span, function, arguments) : build_poison(c->program);
}

Node *quetzal_call_procedure(Checker *c, const Call *call, const Symbol *symbol, const Expected *context) {
    if (quetzal_is_generic(symbol)) return call_generic(c, call, symbol, context);
    Function *function = symbol->function;
    if (c->module->file->is_first_edition) check_first_edition_order(c, call->name.span, symbol);
    bool takes_more = symbol->declaration && symbol->declaration->proc->is_variadic;
    uint32_t count = takes_more && call->count > function->parameters.count ? call->count : function->parameters.count;
    if (!check_shape(c, call, count, symbol->name.span)) return quetzal_give_up_call(c, call, 0);
    if (quetzal_needs_c_call(symbol)) return quetzal_call_c(c, call, symbol);
    Nodes arguments = {0};
    VEC_EACH (i, function->parameters) {
        const Variable *parameter = function->parameters.items[i];
        Expected expected = {parameter->type, parameter->span, MSG_QUETZAL_PARAMETER_DECLARED, .name = parameter->name};
        VEC_PUSH(c->arena, &arguments, quetzal_argument_as(c, call, i, &expected));
    }
    return build_call(c->program, call->span, function, arguments);
}

static Node *call_symbol(Checker *c, const Call *call, Path path, const Symbol *symbol, const Expected *context) {
    quetzal_note_use(c, symbol, path.name.span);
    quetzal_record_use(c, path.name.span, symbol->name);
    if (path.import) quetzal_note_use(c, path.import, path.name.span);
    if (symbol->kind == SYMBOL_PROC) return quetzal_call_procedure(c, call, symbol, context);
    if (symbol->kind == SYMBOL_TYPE && symbol->declaration->kind == DECL_STRUCT)
        return quetzal_construct(c, call, symbol, context);
    quetzal_name(c, path, NULL); // It says what the name is instead.
    return quetzal_give_up_call(c, call, 0);
}

// Calls of values ---------------------------------------------------------------------------------------------------

static Node *call_value(Checker *c, const Call *call, const Expr *callee, Node *value) {
    const Type *type = value->type;
    if (type->kind != TYPE_FUNCTION && type != &type_poison) {
        Message message = MESSAGE(MSG_QUETZAL_NOT_CALLABLE, call->name.text, quetzal_type_name(c, type));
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
        VEC_PUSH(c->arena, &arguments, quetzal_argument_as(c, call, i, &expected));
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
static Node *call_path(Checker *c, const Call *call, const Expr *callee, Path path, const Expected *context) {
    const Symbol *variable = quetzal_path_variable(c, path);
    if (!variable || !holds_procedure(variable)) {
        const Symbol *procedure = quetzal_path_procedure(c, path);
        if (procedure && (path.import || !yields_to_builtin(c, procedure)))
            return call_symbol(c, call, path, procedure, context);
        const BuiltinForm *builtin = path.import ? NULL : quetzal_find_builtin(c, path.name.text);
        if (builtin) quetzal_record_builtin(c, path.name, false);
        if (builtin) return quetzal_call_builtin(c, call, builtin, context);
    }
    if (variable || path.import) return call_value(c, call, callee, quetzal_name(c, path, NULL));
    quetzal_report_unknown_procedure(c, path.name);
    return quetzal_give_up_call(c, call, 0);
}

// `x.f(...)` calls the field `f` if there is one.
static Node *call_member(Checker *c, const Call *call, const Expr *expr, const Expected *context) {
    const Expr *callee = expr->call.callee;
    Node *object = quetzal_value(c, callee->field.object, NULL);
    quetzal_record_member(c, callee, object->type);
    const FieldInfo *field = quetzal_find_field(c, object->type, callee->field.name.text);
    if (!field) return quetzal_call_method(c, expr, object, context);
    return call_value(c, call, callee, build_field(c->program, callee->field.name.span, object, field->index));
}

Node *quetzal_call(Checker *c, const Expr *expr, const Expected *context) {
    const Expr *callee = expr->call.callee;
    Call call = {.span = expr->span,
                 .name = {quetzal_callee_text(c, expr), callee->span},
                 .arguments = expr->call.arguments.items,
                 .count = expr->call.arguments.count};
    if (!callee->in_parentheses) {
        Path path;
        if (quetzal_as_path(c, callee, &path)) return call_path(c, &call, callee, path, context);
        if (callee->kind == EXPR_VARIANT || quetzal_enum_before_dot(c, callee))
            return quetzal_variant(c, callee, &call, context);
        if (callee->kind == EXPR_FIELD) return call_member(c, &call, expr, context);
    }
    return call_value(c, &call, callee, quetzal_value(c, callee, NULL));
}
