// Checks expressions: picks the rule for each kind, makes values fit their places, and reads elements and fields.
#include "front/quetzal/check/checker.h"

const Expected quetzal_anything = {.type = &type_poison};

Expected quetzal_like(const Type *type, const Expr *origin, const Node *origin_value) {
    return (Expected){type, origin->span, MSG_QUETZAL_THIS_HAS_TYPE, .origin_type = origin_value->type};
}

// Elements and fields -----------------------------------------------------------------------------------------------

// The key of `object[key]`, checked. It is poison if `object` is nothing that can be indexed.
Node *quetzal_key(Checker *c, const Expr *index, const Node *object) {
    const Type *type = object->type;
    if (type->kind == TYPE_MAP || type->kind == TYPE_LIST || type == &type_string) {
        Expected key = quetzal_like(type->key ? type->key : &type_int, index->index.object, object);
        return quetzal_value_as(c, index->index.key, &key);
    }
    if (type != &type_poison) {
        Diagnostic *error = diag_report(c->diagnostics, index->index.at,
                                        MESSAGE(MSG_QUETZAL_NOT_INDEXABLE, quetzal_type_name(c, type)));
        if (!quetzal_help_unwrap(c, error, index->index.object, type))
            quetzal_help(c, error, MESSAGE(MSG_QUETZAL_WHAT_HAS_INDEXES));
    }
    quetzal_value(c, index->index.key, &quetzal_anything);
    return build_poison(c->program);
}

static Node *read_element(Checker *c, const Expr *expr) {
    Node *object = quetzal_value(c, expr->index.object, NULL);
    Node *key = quetzal_key(c, expr, object);
    Op op = object->type->kind == TYPE_MAP ? OP_MAP_AT : object->type == &type_string ? OP_STRING_AT : OP_LIST_AT;
    return build_op(c->program, expr->index.at, op, NODES(object, key));
}

const FieldInfo *quetzal_field(Checker *c, const Expr *field, const Node *object) {
    const FieldInfo *found = quetzal_find_field(c, object->type, field->field.name.text);
    if (!found && object->type != &type_poison && !quetzal_was_told_to_unwrap(c, field->field.object))
        quetzal_report_unknown_field(c, object->type, field->field.name, field->field.object);
    return found;
}

static Node *read_field(Checker *c, const Expr *expr) {
    Node *object = quetzal_value(c, expr->field.object, NULL);
    const FieldInfo *field = quetzal_field(c, expr, object);
    return field ? build_field(c->program, expr->field.name.span, object, field->index) : build_poison(c->program);
}

// Any expression ----------------------------------------------------------------------------------------------------

Node *quetzal_expression(Checker *c, const Expr *expr, const Expected *context) {
    switch (expr->kind) {
    case EXPR_POISON: break;
    case EXPR_INTEGER: return build_integer(c->program, expr->span, &type_int, expr->integer);
    case EXPR_FLOAT: return build_float(c->program, expr->span, expr->real);
    case EXPR_BOOL: return build_bool(c->program, expr->span, expr->truth);
    case EXPR_STRING: return build_string(c->program, expr->span, expr->string);
    case EXPR_NIL: return quetzal_nil(c, expr, context);
    case EXPR_NAME: return quetzal_name(c, expr);
    case EXPR_INTERPOLATION: return quetzal_interpolation(c, expr);
    case EXPR_LIST: return quetzal_list(c, expr, context);
    case EXPR_MAP: return quetzal_map(c, expr, context);
    case EXPR_CLOSURE: return quetzal_closure(c, expr);
    case EXPR_UNARY: return quetzal_unary(c, expr);
    case EXPR_BINARY: return quetzal_binary(c, expr, context);
    case EXPR_CALL: return quetzal_call(c, expr, context);
    case EXPR_INDEX: return read_element(c, expr);
    case EXPR_FIELD: return read_field(c, expr);
    }
    return build_poison(c->program);
}

static Node *refuse_no_value(Checker *c, const Expr *call, const Node *node) {
    const char *callee = quetzal_callee_text(c, call);
    Diagnostic *error = diag_report(c->diagnostics, call->span, MESSAGE(MSG_NO_VALUE, callee));
    if (node->kind == NODE_CALL && node->call.function->span.start)
        diag_note(c->diagnostics, error, node->call.function->span,
                  MESSAGE(MSG_QUETZAL_DECLARED_WITHOUT_RESULT, callee));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_CALL_BY_ITSELF));
    return build_poison(c->program);
}

Node *quetzal_value(Checker *c, const Expr *expr, const Expected *context) {
    Node *node = quetzal_expression(c, expr, context);
    return node->type == &type_void || node->type == &type_never ? refuse_no_value(c, expr, node) : node;
}

// The only implicit conversion is from T to T?.
Node *quetzal_convert(Checker *c, Node *value, const Expr *expr, const Expected *expected) {
    const Type *wanted = expected->type;
    if (type_fits(value->type, wanted)) return value;
    if (wanted->kind == TYPE_OPTIONAL && wanted->element == value->type)
        return build_op(c->program, expr->span, OP_SOME, NODES(value));
    Diagnostic *error = quetzal_report_mismatch(c, expr, quetzal_type_name(c, value->type), expected);
    quetzal_help_convert(c, error, expr, value->type, wanted);
    return build_poison(c->program);
}

Node *quetzal_value_as(Checker *c, const Expr *expr, const Expected *expected) {
    return quetzal_convert(c, quetzal_value(c, expr, expected), expr, expected);
}
