// Infers type arguments, by laying the types that are known over the syntax of a generic's signature. The first type to
// meet a type parameter settles it.
#include "front/quetzal/check/generics/generic.h"

typedef struct {
    Checker *c;
    Instance *instance;
} Inference;

static Inference start(Checker *c, const Symbol *generic, Span use) {
    Instance instance = quetzal_start_instance(c, generic, use);
    instance.is_inferred = true;
    return (Inference){c, arena_copy(c->arena, &instance, sizeof instance)};
}

// The syntax of the signature ---------------------------------------------------------------------------------------

// The type parameter that `syntax` is, or NULL.
static const Type **parameter_at(const Inference *n, const TypeSyntax *syntax) {
    return quetzal_is_bare_name(syntax) ? quetzal_type_parameter(n->instance, syntax->name.text) : NULL;
}

// The first type parameter in `syntax` that is not settled, or NULL.
static const Type **first_open(const Inference *n, const TypeSyntax *syntax) {
    if (!syntax) return NULL;
    const Type **parameter = parameter_at(n, syntax);
    if (parameter) return *parameter ? NULL : parameter;
    parameter = first_open(n, syntax->key);
    for (uint32_t i = 0; !parameter && i < syntax->parameters.count; i++)
        parameter = first_open(n, syntax->parameters.items[i]);
    return parameter ? parameter : first_open(n, syntax->element);
}

static void give_up(const Inference *n, const TypeSyntax *syntax) {
    for (const Type **open = first_open(n, syntax); open; open = first_open(n, syntax)) *open = &type_poison;
}

// NULL while it is open.
static const Type *resolve(const Inference *n, const TypeSyntax *syntax) {
    if (first_open(n, syntax)) return NULL;
    Detour detour = quetzal_enter(n->c, n->instance->generic, n->instance);
    const Type *type = quetzal_type(n->c, syntax);
    quetzal_leave(n->c, detour);
    return type;
}

static const TypeSyntax *inside(const TypeSyntax *syntax, TypeSyntaxKind wrapper) {
    return syntax && syntax->kind == wrapper ? syntax->element : syntax;
}

// Meeting -----------------------------------------------------------------------------------------------------------

static bool meet(const Inference *n, const TypeSyntax *syntax, const Type *type);

static bool meet_fields(const Inference *n, const TypeSyntax *syntax, const Type *type) {
    if (syntax->parameters.count != type->fields.count) return false;
    bool fits = true;
    VEC_EACH (i, syntax->parameters) fits &= meet(n, syntax->parameters.items[i], type->fields.items[i].type);
    return fits;
}

static bool meet_named(const Inference *n, const TypeSyntax *syntax, const Type *type) {
    const Type **parameter = parameter_at(n, syntax);
    if (parameter && !*parameter && type != &type_void && type->kind != TYPE_FALLIBLE) *parameter = type;
    if (!syntax->parameters.count) return resolve(n, syntax) == type;

    Detour detour = quetzal_enter(n->c, n->instance->generic, n->instance);
    const Symbol *symbol = quetzal_type_symbol(n->c, syntax);
    quetzal_leave(n->c, detour);
    const Nominal *nominal = quetzal_nominal(n->c, type);
    if (!nominal || nominal->symbol != symbol) return false;
    if (symbol->declaration->type_parameters.count != syntax->parameters.count) return false;
    bool fits = true;
    VEC_EACH (i, syntax->parameters) fits &= meet(n, syntax->parameters.items[i], nominal->instance->arguments[i]);
    return fits;
}

// A `T?` whose `T` is optional is that `T`.
static bool meet_optional(const Inference *n, const TypeSyntax *syntax, const Type *type) {
    const Type **parameter = parameter_at(n, syntax->element);
    if (parameter && *parameter && (*parameter)->kind == TYPE_OPTIONAL) return *parameter == type;
    return meet(n, syntax->element, quetzal_without_optional(type)) && type->kind == TYPE_OPTIONAL;
}

// Settles what it can, and tells whether `syntax` then means `type`.
static bool meet(const Inference *n, const TypeSyntax *syntax, const Type *type) {
    if (type == &type_poison) give_up(n, syntax);
    if (!syntax || type == &type_poison) return type_fits(type, &type_void);
    switch (syntax->kind) {
    case SYNTAX_POISON: break;
    case SYNTAX_NAMED: return meet_named(n, syntax, type);
    case SYNTAX_LIST: return type->kind == TYPE_LIST && meet(n, syntax->element, type->element);
    case SYNTAX_MAP:
        return type->kind == TYPE_MAP && meet(n, syntax->key, type->key) && meet(n, syntax->element, type->element);
    case SYNTAX_OPTIONAL: return meet_optional(n, syntax, type);
    case SYNTAX_PROC:
        return type->kind == TYPE_FUNCTION && meet_fields(n, syntax, type) && meet(n, syntax->element, type->element);
    case SYNTAX_TUPLE: return type->kind == TYPE_TUPLE && meet_fields(n, syntax, type);
    case SYNTAX_FALLIBLE:
        return meet(n, syntax->element, quetzal_without_fallible(type)) && type->kind == TYPE_FALLIBLE;
    }
    return true;
}

static void meet_context(const Inference *n, const TypeSyntax *result, const Expected *context) {
    result = inside(result, SYNTAX_FALLIBLE);
    if (!context || !first_open(n, result)) return;
    meet(n, result, parameter_at(n, result) ? context->type : quetzal_without_optional(context->type));
}

// Arguments ---------------------------------------------------------------------------------------------------------

static Expected expect(const Inference *n, const TypedName *parameter, const Type *type) {
    bool is_field = n->instance->generic->kind == SYMBOL_TYPE;
    MessageId reason = is_field ? MSG_QUETZAL_FIELD_DECLARED : MSG_QUETZAL_PARAMETER_DECLARED;
    return (Expected){type, parameter->name.span, reason, .name = parameter->name.text};
}

// Says why a procedure does not fit one such as `proc(T) R`, whose result is still open.
static void help_with_result(Checker *c, Diagnostic *error, const TypeSyntax *wanted, const Type *found) {
    if (wanted->kind != SYNTAX_PROC || found->kind != TYPE_FUNCTION) return;
    if (!wanted->element || wanted->element->kind == SYNTAX_FALLIBLE) return;
    if (found->element->kind == TYPE_FALLIBLE) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_MUST_NOT_FAIL));
    if (found->element == &type_void) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_MUST_GIVE_A_VALUE));
}

// Lets a value that was checked without its context settle that context, and then holds it to it.
static Node *accept(const Inference *n, const TypedName *parameter, const TypeSyntax *syntax, Operand argument) {
    Checker *c = n->c;
    meet(n, syntax, argument.value->type);
    Expected expected = expect(n, parameter, resolve(n, syntax));
    if (expected.type) return quetzal_convert(c, argument.value, argument.expr, &expected);
    Diagnostic *error = report_type_mismatch(c->diagnostics, argument.expr->span, quetzal_text(c, syntax->span),
                                             quetzal_type_name(c, argument.value->type), (Span){0});
    diag_note(c->diagnostics, error, expected.origin, MESSAGE(expected.reason, expected.name));
    quetzal_help_unwrap(c, error, argument.expr, argument.value->type);
    help_with_result(c, error, syntax, argument.value->type);
    give_up(n, syntax);
    return build_poison(c->program);
}

// The procedure type that a short closure stands for, or NULL if `expr` is none or `syntax` does not suit it.
static const TypeSyntax *closure_type(const TypeSyntax *syntax, const Expr *expr) {
    syntax = inside(syntax, SYNTAX_OPTIONAL);
    bool suits = quetzal_is_short_closure(expr) && syntax->kind == SYNTAX_PROC &&
                 syntax->parameters.count == expr->closure->parameters.count;
    return suits ? syntax : NULL;
}

static Node *check_closure(const Inference *n, const TypeSyntax *syntax, const Expr *expr) {
    const Type **parameters = ARENA_ARRAY(n->c->arena, const Type *, syntax->parameters.count);
    VEC_EACH (i, syntax->parameters) parameters[i] = resolve(n, syntax->parameters.items[i]);
    ShortClosure closure = quetzal_start_closure(n->c, expr, parameters);
    meet(n, syntax->element, closure.function->result);
    return quetzal_finish_closure(n->c, closure, resolve(n, syntax->element));
}

static Node *check_against(const Inference *n, const TypedName *parameter, const TypeSyntax *syntax, const Expr *expr);

// The context reaches into a literal even while it is open: `[1, nil]` is a `[T?]`. NULL for anything else.
static Node *check_literal(const Inference *n, const TypedName *parameter, const TypeSyntax *syntax, const Expr *expr) {
    bool is_list = expr->kind == EXPR_LIST && syntax->kind == SYNTAX_LIST;
    bool is_map = expr->kind == EXPR_MAP && syntax->kind == SYNTAX_MAP;
    bool is_tuple =
        expr->kind == EXPR_TUPLE && syntax->kind == SYNTAX_TUPLE && expr->items.count == syntax->parameters.count;
    if (!(is_list || is_map || is_tuple) || !expr->items.count) return NULL;
    Nodes items = {0};
    VEC_EACH (i, expr->items) {
        const TypeSyntax *part = is_map && i % 2 == 0 ? syntax->key : syntax->element;
        if (is_tuple) part = syntax->parameters.items[i];
        VEC_PUSH(n->c->arena, &items, check_against(n, parameter, part, expr->items.items[i]));
    }
    NodeKind kind = is_list ? NODE_LIST : is_map ? NODE_MAP : NODE_STRUCT;
    return build_node(n->c->program, kind, expr->span, resolve(n, syntax), items);
}

static Node *check_against(const Inference *n, const TypedName *parameter, const TypeSyntax *syntax, const Expr *expr) {
    Expected expected = expect(n, parameter, resolve(n, syntax));
    if (expected.type) return quetzal_value_as(n->c, expr, &expected);
    const TypeSyntax *procedure = closure_type(syntax, expr);
    Node *value = procedure ? check_closure(n, procedure, expr)
                            : check_literal(n, parameter, inside(syntax, SYNTAX_OPTIONAL), expr);
    if (!value) value = quetzal_value(n->c, expr, NULL);
    return accept(n, parameter, syntax, (Operand){expr, value});
}

static void meet_written_parameters(const Inference *n, const TypeSyntax *syntax, const Expr *expr) {
    const TypeSyntax *procedure = closure_type(syntax, expr);
    for (uint32_t i = 0; procedure && i < procedure->parameters.count; i++) {
        const TypeSyntax *written = expr->closure->parameters.items[i].type;
        if (!written) continue;
        uint32_t count = n->c->diagnostics->items.count;
        const Type *type = quetzal_type(n->c, written);
        // The closure will say what is wrong with it; but a limit is reported only once.
        if (type == &type_poison && !n->c->is_out_of_instances) quetzal_unsay(n->c, count, NULL);
        meet(n, procedure->parameters.items[i], type);
    }
}

// Whether an argument that has waited could now be checked.
static bool is_ready(const Inference *n, const TypeSyntax *syntax, const Expr *expr) {
    const TypeSyntax *procedure = closure_type(syntax, expr);
    if (!procedure) return !first_open(n, syntax) || quetzal_is_short_closure(expr);
    VEC_EACH (i, procedure->parameters)
        if (first_open(n, procedure->parameters.items[i])) return false;
    return true;
}

// Calls -------------------------------------------------------------------------------------------------------------

static const Type **finish(const Inference *n, const char *name, const Expected *context) {
    Checker *c = n->c;
    const Instance *instance = n->instance;
    const Decl *decl = instance->generic->declaration;
    bool is_explained = context && context->type == &type_poison;
    VEC_EACH (i, decl->type_parameters) is_explained |= instance->arguments[i] == &type_poison;
    VEC_EACH (i, decl->type_parameters) {
        if (instance->arguments[i]) continue;
        instance->arguments[i] = &type_poison;
        if (is_explained) continue;
        Name open = decl->type_parameters.items[i];
        Diagnostic *error = diag_report(c->diagnostics, instance->use, MESSAGE(MSG_QUETZAL_UNSETTLED, open.text, name));
        diag_note(c->diagnostics, error, open.span, MESSAGE(MSG_DECLARED_HERE, open.text));
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_GIVE_A_CONTEXT));
        is_explained = true;
    }
    return instance->arguments;
}

// Checks those that have waited and are ready, over and over, since each may settle what another waits for.
static void check_ready(const Inference *n, const Call *call, const TypedName *const *parameters, Node **values) {
    for (bool has_gone_on = true; has_gone_on;) {
        has_gone_on = false;
        for (uint32_t i = 0; i < call->count; i++) {
            if (values[i] || !is_ready(n, parameters[i]->type, call->arguments[i].value)) continue;
            values[i] = check_against(n, parameters[i], parameters[i]->type, call->arguments[i].value);
            has_gone_on = true;
        }
    }
}

const Type **quetzal_infer(Checker *c, const Call *call, const Symbol *generic, const TypedName *const *parameters,
                           const Expected *context, Nodes *values) {
    Inference n = start(c, generic, call->name.span);
    Node **checked = ARENA_ARRAY(c->arena, Node *, call->count);
    *values = (Nodes){checked, call->count, call->count};
    for (uint32_t i = 0; i < call->count; i++) {
        const Expr *expr = call->arguments[i].value;
        if (i == 0 && call->receiver)
            checked[i] = accept(&n, parameters[i], parameters[i]->type, (Operand){expr, call->receiver});
        else if (!quetzal_needs_context(c, expr))
            checked[i] = check_against(&n, parameters[i], parameters[i]->type, expr);
    }
    for (uint32_t i = 0; i < call->count; i++)
        if (!checked[i]) meet_written_parameters(&n, parameters[i]->type, call->arguments[i].value);
    if (generic->kind == SYMBOL_PROC) meet_context(&n, generic->declaration->proc->result, context);
    check_ready(&n, call, parameters, checked);

    const Type **arguments = finish(&n, call->name.text, context);
    check_ready(&n, call, parameters, checked);
    return arguments;
}

Node *quetzal_generic_as_value(Checker *c, Name name, const Symbol *generic, const Expected *context) {
    const Type *wanted = quetzal_wanted(context, TYPE_FUNCTION);
    if (!wanted)
        return quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_GENERIC_AS_VALUE, name.text),
                              MESSAGE(MSG_QUETZAL_TYPE_OR_WRAP_IT, name.text));
    Inference n = start(c, generic, name.span);
    const Proc *proc = generic->declaration->proc;
    for (uint32_t i = 0; i < proc->parameters.count && i < wanted->fields.count; i++)
        meet(&n, proc->parameters.items[i].type, wanted->fields.items[i].type);
    if (wanted != &type_poison) meet(&n, proc->result, wanted->element);
    Function *function = quetzal_procedure_instance(c, generic, finish(&n, name.text, context), name.span);
    if (!function) return build_poison(c->program);
    return build_function(c->program, name.span, function, function_type(c->program, function));
}

bool quetzal_generic_takes(Checker *c, const Symbol *generic, const Type *first) {
    TypedNames parameters = generic->declaration->proc->parameters;
    if (!parameters.count) return false;
    Inference n = start(c, generic, (Span){0});
    const TypeSyntax *syntax = parameters.items[0].type;
    return meet(&n, first->kind == TYPE_OPTIONAL ? syntax : inside(syntax, SYNTAX_OPTIONAL), first);
}
