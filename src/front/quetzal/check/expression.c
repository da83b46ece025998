// Checks expressions: picks the rule for each kind, makes values fit their places, and reads elements and fields.
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/patterns/pattern.h"
#include "front/quetzal/check/record.h"

const Expected quetzal_anything = {.type = &type_poison};

Expected quetzal_like(const Type *type, const Expr *origin, const Node *origin_value) {
    return (Expected){type, origin->span, MSG_QUETZAL_THIS_HAS_TYPE, .origin_type = origin_value->type};
}

Expected quetzal_part_of(const Expected *whole, const Type *part) {
    Expected expected = *whole;
    expected.type = part;
    expected.may_be_optional = false;
    return expected;
}

Variable *quetzal_hold(Checker *c, Nodes *steps, Node *value) {
    return build_temporary(c->program, c->routine.function, steps, value);
}

Node *quetzal_after(Checker *c, Nodes steps, Node *last) {
    if (!steps.count) return last;
    Nodes all = {0};
    VEC_APPEND(c->arena, &all, steps);
    VEC_PUSH(c->arena, &all, last);
    return build_block(c->program, last->span, all);
}

// Elements and fields -----------------------------------------------------------------------------------------------

// The key of `object[key]`, checked. It is poison if `object` is nothing that can be indexed.
Node *quetzal_key(Checker *c, const Expr *index, const Node *object) {
    const Type *type = object->type;
    if (type->kind == TYPE_MAP || type->kind == TYPE_LIST || type == &type_string || type == &type_bytes) {
        Expected key = quetzal_like(type->key ? type->key : &type_int, index->index.object, object);
        return quetzal_value_as(c, index->index.key, &key);
    }
    if (type != &type_poison) {
        Diagnostic *error = diag_report(c->diagnostics, index->index.at,
                                        MESSAGE(MSG_QUETZAL_NOT_INDEXABLE, quetzal_type_name(c, type)));
        if (type->kind == TYPE_TUPLE)
            quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ITEMS_BY_POSITION, quetzal_text(c, index->index.object->span)));
        else if (!quetzal_help_unwrap(c, error, index->index.object, type))
            quetzal_help(c, error, MESSAGE(MSG_QUETZAL_WHAT_HAS_INDEXES));
    }
    quetzal_value(c, index->index.key, &quetzal_anything);
    return build_poison(c->program);
}

// `Stack[int]` or `first[int]`, where a value should be.
static bool names_type_arguments(Checker *c, const Expr *index) {
    Path path;
    if (!quetzal_as_path(c, index->index.object, &path) || quetzal_path_variable(c, path)) return false;
    const Symbol *symbol = quetzal_path_procedure(c, path);
    return symbol && quetzal_is_generic(symbol);
}

static Node *read_element(Checker *c, const Expr *expr) {
    if (names_type_arguments(c, expr))
        return quetzal_refuse(c, expr->index.at, MESSAGE(MSG_QUETZAL_TYPE_ARGUMENTS_IN_VALUE),
                              MESSAGE(MSG_QUETZAL_TYPES_ARE_INFERRED));
    Node *object = quetzal_value(c, expr->index.object, NULL);
    Node *key = quetzal_key(c, expr, object);
    Op op = object->type->kind == TYPE_MAP ? OP_MAP_AT : object->type == &type_string ? OP_STRING_AT : OP_LIST_AT;
    return build_op(c->program, expr->index.at, op, NODES(object, key));
}

const FieldInfo *quetzal_field(Checker *c, const Expr *field, const Node *object) {
    quetzal_record_member(c, field, object->type);
    const FieldInfo *found = quetzal_find_field(c, object->type, field->field.name.text);
    if (!found && object->type != &type_poison && !quetzal_was_told_to_unwrap(c, field->field.object))
        quetzal_report_unknown_field(c, object->type, field->field.name, field->field.object);
    return found;
}

static Node *read_item(Checker *c, const Expr *expr) {
    Node *tuple = quetzal_value(c, expr->item.tuple, NULL);
    const Type *type = tuple->type;
    if (type == &type_poison || (type->kind == TYPE_TUPLE && expr->item.position < type->fields.count))
        return build_field(c->program, expr->item.at, tuple, expr->item.position);
    Message message = MESSAGE(MSG_QUETZAL_NO_SUCH_ITEM, quetzal_type_name(c, type), quetzal_text(c, expr->item.at));
    Diagnostic *error = diag_report(c->diagnostics, expr->item.at, message);
    if (type->kind == TYPE_TUPLE)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ITEMS_RUN_TO, text_number(c->arena, type->fields.count - 1)));
    else if (type->kind == TYPE_LIST)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_INDEX_WITH_BRACKETS, quetzal_text(c, expr->item.tuple->span)));
    else
        quetzal_help_unwrap(c, error, expr->item.tuple, type);
    return build_poison(c->program);
}

// A name, or `a.b`: a member of an import, a variant, or a field.
static Node *read_name(Checker *c, const Expr *expr, const Expected *context) {
    Path path;
    if (quetzal_as_path(c, expr, &path)) return quetzal_name(c, path, context);
    if (quetzal_enum_before_dot(c, expr)) return quetzal_variant(c, expr, NULL, context);
    Node *object = quetzal_value(c, expr->field.object, NULL);
    const FieldInfo *field = quetzal_field(c, expr, object);
    return field ? build_field(c->program, expr->field.name.span, object, field->index) : build_poison(c->program);
}

// Any expression ----------------------------------------------------------------------------------------------------

// A call that is already wrong may well be one of a C function.
static Node *refuse_reference(Checker *c, const Expr *expr, const Expected *context) {
    quetzal_value(c, expr->operation.right, &quetzal_anything);
    if (context && context->type == &type_poison) return build_poison(c->program);
    const char *wanted = diag_phrase(c->diagnostics, MESSAGE(MSG_AN_EXPRESSION));
    return quetzal_refuse(c, expr->operation.at, MESSAGE(MSG_EXPECTED, wanted, "`&`"),
                          MESSAGE(MSG_QUETZAL_NO_POINTERS));
}

Node *quetzal_attempt(Checker *c, const Expr *expr, const Expected *context, Role role) {
    switch (expr->kind) {
    case EXPR_POISON: break;
    case EXPR_INTEGER: return build_integer(c->program, expr->span, &type_int, expr->integer);
    case EXPR_FLOAT: return build_float(c->program, expr->span, expr->real);
    case EXPR_BOOL: return build_bool(c->program, expr->span, expr->truth);
    case EXPR_STRING: quetzal_lint_string(c, expr); return build_string(c->program, expr->span, expr->string);
    case EXPR_NIL: return quetzal_nil(c, expr, context);
    case EXPR_NAME:
    case EXPR_FIELD: return read_name(c, expr, context);
    case EXPR_INTERPOLATION: return quetzal_interpolation(c, expr);
    case EXPR_LIST: return quetzal_list(c, expr, context);
    case EXPR_MAP: return quetzal_map(c, expr, context);
    case EXPR_TUPLE: return quetzal_tuple(c, expr, context);
    case EXPR_CLOSURE: return quetzal_closure(c, expr, context);
    case EXPR_UNARY:
        return expr->operation.sign == &quetzal_reference_sign ? refuse_reference(c, expr, context)
                                                               : quetzal_unary(c, expr);
    case EXPR_BINARY: return quetzal_binary(c, expr, context, role);
    case EXPR_CALL: return quetzal_call(c, expr, context);
    case EXPR_INDEX: return read_element(c, expr);
    case EXPR_ITEM: return read_item(c, expr);
    case EXPR_VARIANT: return quetzal_variant(c, expr, NULL, context);
    case EXPR_TRY: return quetzal_try(c, expr, context);
    case EXPR_CATCH: return quetzal_catch(c, expr, context, role);
    case EXPR_IF: return quetzal_choice(c, expr->choice, context, role);
    case EXPR_MATCH: return quetzal_match_expression(c, expr->match, context, role);
    case EXPR_LEAP: return quetzal_leap(c, expr->leap);
    }
    return build_poison(c->program);
}

Node *quetzal_expression(Checker *c, const Expr *expr, const Expected *context) {
    return quetzal_settle(c, expr, quetzal_attempt(c, expr, context, ROLE_OPERAND), ROLE_OPERAND);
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

Node *quetzal_require_value(Checker *c, const Expr *expr, Node *node) {
    return node->type == &type_void || node->type == &type_never ? refuse_no_value(c, expr, node) : node;
}

Node *quetzal_value(Checker *c, const Expr *expr, const Expected *context) {
    return quetzal_require_value(c, expr, quetzal_expression(c, expr, context));
}

// The only implicit conversion is from T to T?.
bool quetzal_converts(const Type *from, const Type *to) {
    return type_fits(from, to) || (to->kind == TYPE_OPTIONAL && to->element == from);
}

Node *quetzal_convert(Checker *c, Node *value, const Expr *expr, const Expected *expected) {
    const Type *wanted = expected->type;
    if (type_fits(value->type, wanted)) return value;
    if (quetzal_converts(value->type, wanted)) return build_op(c->program, expr->span, OP_SOME, NODES(value));
    Diagnostic *error = quetzal_report_mismatch(c, expr, quetzal_type_name(c, value->type), expected);
    quetzal_help_convert(c, error, expr, value->type, wanted);
    return build_poison(c->program);
}

Node *quetzal_value_as(Checker *c, const Expr *expr, const Expected *expected) {
    return quetzal_convert(c, quetzal_value(c, expr, expected), expr, expected);
}
