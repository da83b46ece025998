// Checks closures. A short one takes what it leaves unsaid from its context, or its result from its body.
#include "front/quetzal/check/checker.h"

bool quetzal_is_short_closure(const Expr *expr) {
    return expr->kind == EXPR_CLOSURE && expr->closure->value;
}

static Node *as_value(Checker *c, const Expr *expr, Function *function) {
    return build_function(c->program, expr->span, function, function_type(c->program, function));
}

static Function *new_short_closure(Checker *c, const Proc *proc, const Type *const *given, const Type *result) {
    Function *function = function_new(c->program, NULL, proc->name.span, result);
    function->parent = c->routine.function;
    bool has_complained = false;
    VEC_EACH (i, proc->parameters) {
        TypedName parameter = proc->parameters.items[i];
        const Type *type = parameter.type ? quetzal_type(c, parameter.type) : given[i];
        if (!type && !has_complained)
            quetzal_refuse(c, parameter.name.span, MESSAGE(MSG_QUETZAL_NEEDS_CONTEXT, parameter.name.text),
                           MESSAGE(MSG_QUETZAL_DECLARE_THE_TYPE,
                                   text_format(c->arena, "proc(%s int) => ...", parameter.name.text)));
        has_complained |= !type;
        parameter_new(c->program, function, parameter.name.text, parameter.name.span, type ? type : &type_poison);
    }
    return function;
}

// Whose result is its body's ----------------------------------------------------------------------------------------

ShortClosure quetzal_start_closure(Checker *c, const Expr *expr, const Type *const *parameters) {
    const Proc *proc = expr->closure;
    ShortClosure closure = {.expr = expr, .function = new_short_closure(c, proc, parameters, &type_void)};
    Routine outer = quetzal_enter_function(c, closure.function, proc);
    c->routine.failures = &closure.failures;
    closure.body = quetzal_branch(c, proc->value, NULL, ROLE_BODY);
    quetzal_leave_function(c, outer);
    const Type *type = closure.body->type == &type_never ? &type_void : closure.body->type;
    closure.function->result = closure.failures.count ? type_fallible(&c->program->types, type) : type;
    return closure;
}

Node *quetzal_finish_closure(Checker *c, ShortClosure closure, const Type *result) {
    Function *function = closure.function;
    Node *body = closure.body;
    bool fits = result && quetzal_converts(body->type, quetzal_without_fallible(result)) &&
                (result->kind == TYPE_FALLIBLE || !closure.failures.count);
    if (fits && body->type != &type_poison) function->result = result;
    result = function->result;
    if (result == &type_poison) return build_poison(c->program);

    body =
        quetzal_convert(c, body, closure.expr->closure->value, &(Expected){.type = quetzal_without_fallible(result)});
    if (result->kind == TYPE_FALLIBLE && body->type != &type_never)
        body = build_success(c->program, body->span, result, body);
    function->body = body;
    VEC_EACH (i, closure.failures) {
        Node **message = &closure.failures.items[i]->operands[0];
        *message = build_failure(c->program, (*message)->span, result, *message);
    }
    return as_value(c, closure.expr, function);
}

// Any closure -------------------------------------------------------------------------------------------------------

static const char *spell_head(Checker *c, const Proc *proc) {
    Buffer out = {.arena = c->arena};
    buffer_add(&out, text_of("proc("));
    VEC_EACH (i, proc->parameters) buffer_format(&out, "%s%s", i ? ", " : "", proc->parameters.items[i].name.text);
    buffer_add(&out, text_of(") => ..."));
    return buffer_text(&out).bytes;
}

static Node *short_closure(Checker *c, const Expr *expr, const Expected *context) {
    const Proc *proc = expr->closure;
    const Type **parameters = ARENA_ARRAY(c->arena, const Type *, proc->parameters.count);
    if (!context) return quetzal_finish_closure(c, quetzal_start_closure(c, expr, parameters), NULL);
    const Type *wanted = quetzal_wanted(context, TYPE_FUNCTION);
    if (wanted != &type_poison && (!wanted || wanted->fields.count != proc->parameters.count)) {
        quetzal_report_mismatch(c, expr, spell_head(c, proc), context);
        wanted = &type_poison;
    }
    VEC_EACH (i, proc->parameters) parameters[i] = wanted == &type_poison ? wanted : wanted->fields.items[i].type;
    Function *function = new_short_closure(c, proc, parameters, wanted == &type_poison ? wanted : wanted->element);
    Routine outer = quetzal_enter_function(c, function, proc);
    function->body = quetzal_result(c, proc->value, ROLE_BODY);
    quetzal_leave_function(c, outer);
    return as_value(c, expr, function);
}

Node *quetzal_closure(Checker *c, const Expr *expr, const Expected *context) {
    if (quetzal_is_short_closure(expr)) return short_closure(c, expr, context);
    Function *function = quetzal_new_function(c, expr->closure);
    function->parent = c->routine.function;
    quetzal_define_function(c, function, expr->closure);
    return as_value(c, expr, function);
}
