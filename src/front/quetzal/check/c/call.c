// Checks the calls of externs that say more than values can: further arguments, places and callbacks. Each shape of
// call gets an extern of its own, whose signature has all that written out.
#include "front/quetzal/check/c/c.h"

// A place that is passed with `&`, and the temporary from which it is stored back.
typedef struct {
    Variable *carrier;
    Node *store;
} Return;

typedef struct {
    const Call *call;
    const Function *declared;
    CType *signature;
    Nodes steps; // They work out the operands in order, since the parts of a place must be held.
    Nodes operands;
    VEC(Return) returns;
    bool is_wrong;
} Shape;

bool quetzal_needs_c_call(const Symbol *procedure) {
    const Function *function = procedure->function;
    if (!function || function->linkage != LINKAGE_EXTERN) return false;
    VEC_EACH (i, function->c_type->parts) {
        CKind kind = function->c_type->parts.items[i].type->kind;
        if (kind == C_REFERENCE || kind == C_FUNCTION) return true;
    }
    return procedure->declaration->proc->is_variadic;
}

// Where the function that is made for `origin` and a signature is kept. Those of a generic's trial are thrown away.
static TableEntry *entry_for(Checker *c, const Function *origin, const char *role, const CType *signature) {
    if (c->is_trial) return ARENA_NEW(c->arena, TableEntry);
    const char *key = text_format(c->arena, "%s %u %s", role, origin->id, c_type_key(c->arena, signature));
    return table_entry(c->arena, &c->c_functions, text_of(key));
}

// Callbacks ---------------------------------------------------------------------------------------------------------

// One procedure may be given to C under several signatures, so each has a function that only calls it.
static Function *callback_for(Checker *c, Function *target, const CType *signature) {
    CType *bare = arena_copy(c->arena, signature, sizeof *signature);
    bare->seen = NULL;
    TableEntry *entry = entry_for(c, target, "callback", bare);
    if (entry->value) return entry->value;
    Function *callback = entry->value = function_new(c->program, target->name, target->span, target->result);
    callback->linkage = LINKAGE_CALLBACK;
    callback->c_type = bare;
    callback->is_glue = true;
    Nodes arguments = {0};
    VEC_EACH (i, target->parameters) {
        const Variable *theirs = target->parameters.items[i];
        Variable *ours = parameter_new(c->program, callback, theirs->name, theirs->span, theirs->type);
        VEC_PUSH(c->arena, &arguments, build_get(c->program, target->span, ours));
    }
    callback->body = build_call(c->program, target->span, target, arguments);
    return callback;
}

static const CType *bind_callback(Checker *c, Shape *shape, const CType *type, const Expr *expr, const Node *value) {
    if (value->type == &type_poison || type->seen == &type_poison) {
        shape->is_wrong = true;
    } else if (value->kind != NODE_FUNCTION || expr->kind == EXPR_CLOSURE) {
        quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_NOT_A_CALLBACK), MESSAGE(MSG_QUETZAL_NAME_A_PROCEDURE));
        shape->is_wrong = true;
    } else {
        CType *bound = arena_copy(c->arena, type, sizeof *type);
        bound->callback = callback_for(c, value->function, type);
        return bound;
    }
    return type;
}

// Arguments ---------------------------------------------------------------------------------------------------------

static bool is_reference(const Expr *expr) {
    return expr->kind == EXPR_UNARY && expr->operation.sign == &quetzal_reference_sign;
}

static void add_operand(Checker *c, Shape *shape, Node *value) {
    shape->is_wrong |= value->type == &type_poison;
    Variable *held = quetzal_hold(c, &shape->steps, value);
    VEC_PUSH(c->arena, &shape->operands, build_get(c->program, value->span, held));
}

// Gives the place's type.
static const Type *add_place(Checker *c, Shape *shape, const Expr *reference) {
    Return back;
    back.store = quetzal_lend_place(c, reference->operation.right, &shape->steps, &back.carrier);
    VEC_PUSH(c->arena, &shape->returns, back);
    VEC_PUSH(c->arena, &shape->operands, build_get(c->program, reference->span, back.carrier));
    shape->is_wrong |= back.carrier->type == &type_poison;
    return back.carrier->type;
}

static void add_declared_place(Checker *c, Shape *shape, uint32_t index, const Expected *expected) {
    const Expr *expr = shape->call->arguments[index].value;
    const char *wanted = quetzal_type_name(c, expected->type);
    Diagnostic *error = NULL;
    if (is_reference(expr)) {
        const Type *type = add_place(c, shape, expr);
        if (type_fits(type, expected->type)) return;
        Message message = MESSAGE(MSG_QUETZAL_PLACE_OF_OTHER_TYPE, wanted, quetzal_type_name(c, type));
        error = diag_report(c->diagnostics, expr->span, message);
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_DECLARE_THE_PLACE, wanted));
    } else if (quetzal_argument(c, shape->call, index, &quetzal_anything)->type != &type_poison ||
               expr->kind == EXPR_NIL) {
        error = diag_report(c->diagnostics, expr->span, MESSAGE(MSG_QUETZAL_PLACE_NEEDED, expected->name));
        bool is_place = expr->kind == EXPR_NAME || expr->kind == EXPR_FIELD || expr->kind == EXPR_INDEX;
        quetzal_help(c, error,
                     is_place ? MESSAGE(MSG_WRITE_INSTEAD, text_format(c->arena, "&%s", quetzal_text(c, expr->span)))
                              : MESSAGE(MSG_QUETZAL_DECLARE_THE_PLACE, wanted));
    }
    if (error) diag_note(c->diagnostics, error, expected->origin, MESSAGE(expected->reason, expected->name));
    shape->is_wrong = true;
}

static const CType *add_declared(Checker *c, Shape *shape, uint32_t index) {
    const CType *type = shape->declared->c_type->parts.items[index].type;
    const Variable *parameter = shape->declared->parameters.items[index];
    const Expr *expr = shape->call->arguments[index].value;
    Expected expected = {parameter->type, parameter->span, MSG_QUETZAL_PARAMETER_DECLARED, .name = parameter->name};
    if (type->kind == C_REFERENCE) {
        add_declared_place(c, shape, index, &expected);
    } else if (type->kind != C_FUNCTION) {
        add_operand(c, shape, quetzal_argument_as(c, shape->call, index, &expected));
    } else if (expr->kind != EXPR_NIL || expected.type->kind != TYPE_OPTIONAL) {
        expected.type = quetzal_without_optional(expected.type);
        return bind_callback(c, shape, type, expr, quetzal_argument_as(c, shape->call, index, &expected));
    }
    return type;
}

static const CType *add_further(Checker *c, Shape *shape, uint32_t index) {
    const Expr *expr = shape->call->arguments[index].value;
    if (is_reference(expr)) return quetzal_c_further_type(c, add_place(c, shape, expr), expr->span, true);
    Expected null = {.type = type_optional(&c->program->types, &type_pointer)};
    Node *value = quetzal_argument(c, shape->call, index, expr->kind == EXPR_NIL ? &null : NULL);
    const CType *type = quetzal_c_further_type(c, value->type, expr->span, false);
    if (type->kind == C_FUNCTION) return bind_callback(c, shape, type, expr, value);
    add_operand(c, shape, value);
    return type;
}

// The call ----------------------------------------------------------------------------------------------------------

static const Type *result_of(Checker *c, const Shape *shape) {
    const Type *result = shape->declared->result;
    if (!shape->returns.count) return result;
    VEC(const Type *) types = {0};
    if (result != &type_void) VEC_PUSH(c->arena, &types, result);
    VEC_EACH (i, shape->returns) VEC_PUSH(c->arena, &types, shape->returns.items[i].carrier->type);
    return type_tuple(&c->program->types, types.items, types.count);
}

static Function *extern_for(Checker *c, const Shape *shape) {
    const Function *declared = shape->declared;
    TableEntry *entry = entry_for(c, declared, "call", shape->signature);
    if (entry->value) return entry->value;
    Function *function = entry->value = function_new(c->program, declared->name, declared->span, result_of(c, shape));
    function->linkage = LINKAGE_EXTERN;
    function->c_type = shape->signature;
    function->library = declared->library;
    function->symbol = declared->symbol;
    VEC_EACH (i, shape->operands)
        parameter_new(c->program, function, NULL, declared->span, shape->operands.items[i]->type);
    return function;
}

static Node *store_back(Checker *c, Shape *shape, Node *call) {
    Program *program = c->program;
    Span span = call->span;
    Variable *all = quetzal_hold(c, &shape->steps, call);
    bool has_result = shape->declared->result != &type_void;
    VEC_EACH (i, shape->returns) {
        Return back = shape->returns.items[i];
        Node *value = build_field(program, span, build_get(program, span, all), i + has_result);
        VEC_PUSH(c->arena, &shape->steps, build_set(program, span, back.carrier, value));
        VEC_PUSH(c->arena, &shape->steps, back.store);
    }
    return has_result ? build_field(program, span, build_get(program, span, all), 0)
                      : build_nil(program, span, &type_void);
}

Node *quetzal_call_c(Checker *c, const Call *call, const Symbol *procedure) {
    const Function *declared = procedure->function;
    Shape shape = {call, declared, .signature = c_type_pointer(c->arena, C_FUNCTION, NULL, declared->c_type->element)};
    for (uint32_t i = 0; i < call->count; i++) {
        const CType *type = i < declared->parameters.count ? add_declared(c, &shape, i) : add_further(c, &shape, i);
        shape.is_wrong |= type->seen == &type_poison;
        VEC_PUSH(c->arena, &shape.signature->parts, (CPart){.type = type});
    }
    if (shape.is_wrong || declared->result == &type_poison) return build_poison(c->program);
    Node *value = build_call(c->program, call->span, extern_for(c, &shape), shape.operands);
    if (shape.returns.count) value = store_back(c, &shape, value);
    return quetzal_after(c, shape.steps, value);
}
