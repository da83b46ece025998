// Declares functions, and checks their bodies, their calls and what they return.
#include "front/quoi/check/check.h"

#include "front/host.h"

// Declaring functions -----------------------------------------------------------------------------------------------

static Callee *new_callee(Checker *c, Function *function, const FunctionSyntax *syntax) {
    Callee *callee = ARENA_NEW(c->arena, Callee);
    *callee = (Callee){function, syntax};
    return callee;
}

static const Type *datatype_named(void *checker, const char *name) {
    const Binding *binding = scopes_find(&((Checker *)checker)->datatypes, name);
    return binding ? ((const Datatype *)binding->value)->type : NULL;
}

// A type that the file lacks gets a stand-in, which only a call reports.
static const Type *host_type(void *checker, const char *name) {
    const Type *type = datatype_named(checker, name);
    return type ? type : type_enum(&((Checker *)checker)->program->types, name);
}

void quoi_declare_host_functions(Checker *c) {
    VEC_EACH (i, c->job->host_functions) {
        const Type *type = host_function_type(c->job, i, host_type, c);
        if (!type) continue;
        Function *function = host_declare(c->job, i, type);
        if (function->result->kind == TYPE_FALLIBLE) function->result = function->result->element;
        scopes_add(&c->functions, function->name, (Span){0}, new_callee(c, function, NULL));
    }
    scopes_enter(&c->functions);
}

static const Type *resolve_results(Checker *c, const FunctionSyntax *syntax) {
    uint32_t count = syntax->results.count;
    const Type **types = ARENA_ARRAY(c->arena, const Type *, count);
    VEC_EACH (i, syntax->results) types[i] = quoi_resolve_type(c, syntax->results.items[i]);
    if (count < 2) return count ? types[0] : &type_void;
    return type_tuple(&c->program->types, types, count);
}

static const Type **resolve_parameters(Checker *c, const FunctionSyntax *syntax) {
    const Type **types = ARENA_ARRAY(c->arena, const Type *, syntax->parameters.count);
    const Declarator *parameters = syntax->parameters.items;
    VEC_EACH (i, syntax->parameters) {
        bool is_shared = i > 0 && parameters[i].type == parameters[i - 1].type;
        types[i] = is_shared ? types[i - 1] : quoi_resolve_type(c, parameters[i].type);
    }
    return types;
}

// At the prompt, a function that is entered again with the same type takes the old one's place in all its callers.
static Function *function_to_replace(Checker *c, const FunctionSyntax *syntax, const Type *type) {
    const Binding *old = scopes_find_here(&c->functions, syntax->name.text);
    if (!old || old->span.start >= c->file->source->base) return NULL;
    Function *function = ((const Callee *)old->value)->function;
    if (function_type(c->program, function) != type) return NULL;
    function->parameters.count = 0;
    function->span = syntax->name.span;
    return function;
}

static Callee *declare_function(Checker *c, const FunctionSyntax *syntax) {
    Name name = syntax->name;
    const Type **types = resolve_parameters(c, syntax);
    const Type *result = resolve_results(c, syntax);
    Function *function =
        function_to_replace(c, syntax, type_function(&c->program->types, types, syntax->parameters.count, result));
    if (!function) function = function_new(c->program, name.text, name.span, result);
    VEC_EACH (i, syntax->parameters) {
        Name parameter = syntax->parameters.items[i].name;
        parameter_new(c->program, function, parameter.text, parameter.span, types[i])->storage = STORAGE_REFERENCE;
    }
    if (c->job->recorder) quoi_record_function(c, syntax);
    Callee *callee = new_callee(c, function, syntax);
    // A call could mean either of two functions of one name, so none is checked against its parameters.
    scopes_add(&c->functions, name.text, name.span, quoi_is_duplicate(c, &c->functions, name) ? NULL : callee);
    return callee;
}

Callees quoi_declare_functions(Checker *c) {
    Callees callees = {0};
    VEC_EACH (i, c->file->body.statements) {
        const Stmt *stmt = c->file->body.statements.items[i];
        if (stmt->kind == STMT_FUNCTION) VEC_PUSH(c->arena, &callees, declare_function(c, stmt->function));
    }
    return callees;
}

// Bodies ------------------------------------------------------------------------------------------------------------

// Where control can leave `body` through its end, going by the form of its last statement; or the zeroed span.
static Span way_out(const Body *body) {
    Span closer = {body->span.end - 1, body->span.end};
    if (!body->statements.count) return closer;
    const Stmt *last = VEC_LAST(body->statements);
    if (last->kind == STMT_RETURN) return (Span){0};
    if (last->kind == STMT_BLOCK) return way_out(&last->block);
    if (last->kind == STMT_LOOP) {
        const Expr *condition = last->loop.condition;
        return condition->kind == EXPR_BOOL && condition->integer ? last->loop.first_break : closer;
    }
    if (last->kind != STMT_IF || VEC_LAST(last->arms).condition) return closer;
    Span span = {0};
    for (uint32_t i = 0; i < last->arms.count && !span.start; i++) span = way_out(&last->arms.items[i].body);
    return span;
}

static void require_return(Checker *c, const FunctionSyntax *syntax) {
    Span span = way_out(&syntax->body);
    if (!span.start) return;
    Diagnostic *error = diag_report(c->diagnostics, syntax->name.span, MESSAGE(MSG_MISSING_RETURN, syntax->name.text));
    diag_note(c->diagnostics, error, span, MESSAGE(MSG_END_IS_REACHED_HERE));
    diag_help(c->diagnostics, error, MESSAGE(MSG_END_WITH_RETURN));
}

void quoi_check_function(Checker *c, const Callee *callee) {
    Function *function = c->function = callee->function;
    c->syntax = callee->syntax;
    scopes_enter(&c->variables);
    VEC_EACH (i, function->parameters) {
        Variable *parameter = function->parameters.items[i];
        if (c->job->recorder)
            quoi_record_variable(c, ENTITY_PARAMETER, (Name){parameter->name, parameter->span}, parameter->type);
        const Binding *first = scopes_find_here(&c->variables, parameter->name);
        if (first)
            report_repeated_parameter(c->diagnostics, parameter->span, parameter->name, first->span);
        else
            scopes_add(&c->variables, parameter->name, parameter->span, parameter);
    }
    function->body = quoi_check_statements(c, &c->syntax->body);
    scopes_leave(&c->variables);
    if (c->syntax->results.count && !c->syntax->is_damaged) require_return(c, c->syntax);
    c->function = c->program->initialise;
    c->syntax = NULL;
}

// Calls -------------------------------------------------------------------------------------------------------------

static bool is_foreign(const Type *type) {
    TypeKind kind = type->kind;
    return kind != TYPE_POISON && kind != TYPE_BOOL && kind != TYPE_INT && kind != TYPE_STRING && kind != TYPE_LIST &&
           kind != TYPE_STRUCT && kind != TYPE_POINTER;
}

// A type in the signature of a host's function that the program does not have, or NULL.
static const Type *foreign_type(Checker *c, const Function *function) {
    const Type *result = function->result;
    const Type *found = NULL;
    VEC_EACH (i, function->parameters)
        if (!found) found = type_find(c->arena, function->parameters.items[i]->type, is_foreign);
    if (result->kind != TYPE_TUPLE)
        return found || result == &type_void ? found : type_find(c->arena, result, is_foreign);
    VEC_EACH (i, result->fields)
        if (!found) found = type_find(c->arena, result->fields.items[i].type, is_foreign);
    return found;
}

static bool can_call(Checker *c, const Expr *call, const Function *function) {
    uint32_t expected = function->parameters.count;
    if (expected != call->operands.count) {
        report_argument_count(c->diagnostics, call->span, function->name, expected, call->operands.count,
                              function->span);
        return false;
    }
    const Type *foreign = function->linkage == LINKAGE_HOST ? foreign_type(c, function) : NULL;
    if (!foreign) return true;
    MessageId id = foreign == &type_float ? MSG_QUOI_HOST_USES_FLOATS : MSG_HOST_TYPE_IS_LACKING;
    diag_report(c->diagnostics, call->head.span, MESSAGE(id, function->name, type_name(c->arena, foreign)));
    return false;
}

// A plain variable goes by reference, and anything else in a temporary that `setup` makes.
static Node *check_argument(Checker *c, const Expr *argument, const Variable *parameter, Nodes *setup) {
    Node *value = quoi_check_typed(c, argument, parameter->type, parameter->span);
    if (parameter->storage != STORAGE_REFERENCE) return value;
    bool is_variable = argument->kind == EXPR_NAME && value->kind == NODE_GET;
    Variable *variable = is_variable ? value->variable : build_temporary(c->program, c->function, setup, value);
    return build_address(c->program, argument->span, variable);
}

Node *quoi_check_call(Checker *c, const Expr *call) {
    const Callee *callee = quoi_find_function(c, call);
    if (!callee || !can_call(c, call, callee->function)) {
        VEC_EACH (i, call->operands) quoi_check_expression(c, call->operands.items[i]);
        return build_poison(c->program);
    }
    Function *function = callee->function;
    Nodes setup = {0};
    Nodes arguments = {0};
    VEC_EACH (i, call->operands)
        VEC_PUSH(c->arena, &arguments,
                 check_argument(c, call->operands.items[i], function->parameters.items[i], &setup));
    Node *node = build_call(c->program, call->head.span, function, arguments);
    if (!setup.count) return node;
    VEC_PUSH(c->arena, &setup, node);
    return build_block(c->program, call->span, setup);
}

// Returning ---------------------------------------------------------------------------------------------------------

static void report_result_count(Checker *c, const Stmt *stmt, uint32_t given) {
    const FunctionSyntax *syntax = c->syntax;
    Message message = MESSAGE(MSG_QUOI_RESULT_COUNT, syntax->name.text, text_number(c->arena, syntax->results.count),
                              text_number(c->arena, given));
    if (!syntax->results.count) message = MESSAGE(MSG_QUOI_HAS_NO_RESULTS, syntax->name.text);
    Diagnostic *error = diag_report(c->diagnostics, stmt->span, message);
    diag_note(c->diagnostics, error, syntax->name.span, MESSAGE(MSG_DECLARED_HERE, syntax->name.text));
    if (!syntax->results.count) diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_DECLARE_RESULTS));
}

static const Type *result_at(const Checker *c, uint32_t index) {
    const Type *result = c->function->result;
    return result->kind == TYPE_TUPLE ? result->fields.items[index].type : result;
}

// `return f().`, where the function being checked has several results.
static Node *hand_on_results(Checker *c, const Stmt *stmt) {
    const Expr *call = stmt->values.items[0];
    Node *results = quoi_check_expression(c, call);
    const Type *type = results->type;
    if (type == &type_poison || type == c->function->result) return results;
    if (quoi_value_count(type) != c->syntax->results.count) {
        report_result_count(c, stmt, quoi_value_count(type));
        return build_poison(c->program);
    }
    VEC_EACH (i, type->fields)
        quoi_require_type(c, build_field(c->program, call->span, results, i), call->span, result_at(c, i),
                          c->syntax->results.items[i]->span);
    return results;
}

static Node *check_results(Checker *c, const Stmt *stmt) {
    uint32_t wanted = c->syntax->results.count;
    if (stmt->values.count == 1 && wanted > 1) return hand_on_results(c, stmt);
    if (stmt->values.count != wanted) {
        report_result_count(c, stmt, stmt->values.count);
        VEC_EACH (i, stmt->values) quoi_check_expression(c, stmt->values.items[i]);
        return NULL;
    }
    Nodes values = {0};
    VEC_EACH (i, stmt->values)
        VEC_PUSH(c->arena, &values,
                 quoi_check_typed(c, stmt->values.items[i], result_at(c, i), c->syntax->results.items[i]->span));
    if (wanted < 2) return wanted ? values.items[0] : NULL;
    return build_tuple(c->program, stmt->span, values);
}

Node *quoi_check_return(Checker *c, const Stmt *stmt) {
    if (c->syntax) return build_return(c->program, stmt->span, check_results(c, stmt));
    diag_report(c->diagnostics, stmt->span, MESSAGE(MSG_RETURN_OUTSIDE_FUNCTION));
    VEC_EACH (i, stmt->values) quoi_check_expression(c, stmt->values.items[i]);
    return build_poison(c->program);
}
