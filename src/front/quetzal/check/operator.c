// Checks operators.
#include "front/quetzal/check/checker.h"

// Errors ------------------------------------------------------------------------------------------------------------

static bool is_equality(const Operator *sign) {
    return sign->op == OP_EQUAL || sign->op == OP_NOT_EQUAL;
}

static MessageId what_it_takes(const Operator *sign) {
    if (sign->level == LEVEL_COMPARISON) return MSG_QUETZAL_ORDER_TAKES;
    if (sign->op == OP_ADD) return MSG_QUETZAL_TAKES_NUMBERS_OR_STRINGS;
    bool takes_floats =
        sign->op == OP_SUBTRACT || sign->op == OP_MULTIPLY || sign->op == OP_DIVIDE || sign->op == OP_NEGATE;
    return takes_floats ? MSG_QUETZAL_TAKES_NUMBERS : MSG_QUETZAL_TAKES_INTS;
}

static Node *refuse_type(Checker *c, const Operator *sign, Span at, Operand operand) {
    const Type *type = operand.value->type;
    Diagnostic *error =
        diag_report(c->diagnostics, at, MESSAGE(MSG_QUETZAL_BAD_OPERAND, sign->spelling, quetzal_type_name(c, type)));
    if (!quetzal_help_unwrap(c, error, operand.expr, type))
        quetzal_help(c, error, MESSAGE(what_it_takes(sign), sign->spelling));
    return build_poison(c->program);
}

// Suggests the conversion that loses nothing: towards a string if `+` has one, or else towards a float.
static void help_mixed_operands(Checker *c, Diagnostic *error, const Operator *sign, Operand left, Operand right) {
    if (quetzal_help_unwrap(c, error, left.expr, left.value->type) ||
        quetzal_help_unwrap(c, error, right.expr, right.value->type))
        return;
    const Type *one = left.value->type;
    const Type *other = right.value->type;
    bool has_string = one == &type_string || other == &type_string;
    if (has_string && sign->level != LEVEL_COMPARISON && sign->op != OP_ADD) {
        quetzal_help(c, error,
                     sign->op == OP_MULTIPLY ? MESSAGE(MSG_QUETZAL_REPEAT_A_STRING)
                                             : MESSAGE(what_it_takes(sign), sign->spelling));
    } else if (one->kind == TYPE_LIST && sign->op == OP_ADD) {
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_USE_PUSH, quetzal_text(c, left.expr->span)));
    } else if (has_string && sign->op == OP_ADD) {
        quetzal_help(
            c, error,
            MESSAGE(MSG_QUETZAL_STR_OR_INTERPOLATE, quetzal_text(c, (one == &type_string ? right : left).expr->span)));
    } else if (one == &type_string || (one == &type_int && other == &type_float)) {
        quetzal_help_convert(c, error, left.expr, one, other);
    } else {
        quetzal_help_convert(c, error, right.expr, other, one);
    }
}

static Node *refuse_mixed_operands(Checker *c, const Operator *sign, Span at, Operand left, Operand right) {
    const char *left_type = quetzal_type_name(c, left.value->type);
    Message message =
        MESSAGE(MSG_QUETZAL_MIXED_OPERANDS, sign->spelling, left_type, quetzal_type_name(c, right.value->type));
    Diagnostic *error = diag_report(c->diagnostics, at, message);
    diag_note(c->diagnostics, error, left.expr->span, MESSAGE(MSG_QUETZAL_THIS_HAS_TYPE, left_type));
    help_mixed_operands(c, error, sign, left, right);
    return build_poison(c->program);
}

// Operators that are operations of the core -------------------------------------------------------------------------

Node *quetzal_unary(Checker *c, const Expr *expr) {
    const Operator *sign = expr->operation.sign;
    const Expr *operand = expr->operation.right;
    Node *value = sign->op == OP_NOT ? quetzal_condition(c, operand) : quetzal_value(c, operand, NULL);
    Node *node = build_op(c->program, expr->operation.at, sign->op, NODES(value));
    if (node->type != &type_poison || value->type == &type_poison) return node;
    return refuse_type(c, sign, expr->operation.at, (Operand){operand, value});
}

static bool is_procedure(const Type *type) {
    return type->kind == TYPE_FUNCTION;
}

static bool check_comparable(Checker *c, const Operator *sign, Span at, const Type *type) {
    TableEntry *known = table_entry(c->arena, &c->comparable_types, KEY_OF_ADDRESS(type));
    const Type *procedure = known->value ? NULL : type_find(c->arena, type, is_procedure);
    if (!procedure) {
        known->value = c;
        return true;
    }
    quetzal_refuse(c, at, MESSAGE(MSG_QUETZAL_BAD_OPERAND, sign->spelling, quetzal_type_name(c, type)),
                   procedure == type ? MESSAGE(MSG_QUETZAL_PROCEDURES_DO_NOT_COMPARE)
                                     : MESSAGE(MSG_QUETZAL_HOLDS_A_PROCEDURE, quetzal_type_name(c, procedure)));
    return false;
}

// Of two values of one type, which is no number, string or bool.
static Node *compare_contents(Checker *c, const Operator *sign, Span at, Operand left, Operand right) {
    Program *program = c->program;
    bool has_nil = left.expr->kind == EXPR_NIL || right.expr->kind == EXPR_NIL;
    if (!has_nil && !check_comparable(c, sign, at, left.value->type)) return build_poison(program);
    Node *test = has_nil
                     ? build_op(program, at, OP_IS_SOME, NODES(left.expr->kind == EXPR_NIL ? right.value : left.value))
                     : build_op(program, at, OP_EQUAL_CONTENTS, NODES(left.value, right.value));
    return has_nil == (sign->op == OP_EQUAL) ? build_op(program, at, OP_NOT, NODES(test)) : test;
}

Node *quetzal_apply(Checker *c, const Operator *sign, Span at, Operand left, Operand right) {
    const Type *type = left.value->type;
    if (type == &type_poison || right.value->type == &type_poison) return build_poison(c->program);
    if (type != right.value->type) return refuse_mixed_operands(c, sign, at, left, right);
    Op op = sign->op == OP_ADD && type == &type_string ? OP_STRING_CONCAT : sign->op;
    Node *node = build_op(c->program, at, op, NODES(left.value, right.value));
    if (node->type != &type_poison) return node;
    return is_equality(sign) ? compare_contents(c, sign, at, left, right) : refuse_type(c, sign, at, left);
}

// Operands ----------------------------------------------------------------------------------------------------------

// Checks `operand` with the other for its context.
static void check_beside(Checker *c, const Operator *sign, Operand *operand, const Operand *other) {
    Expected context = quetzal_like(other->value->type, other->expr, other->value);
    if (is_equality(sign)) {
        context.type = quetzal_without_optional(context.type);
        context.may_be_optional = true;
    }
    operand->value = quetzal_value(c, operand->expr, &context);
}

// A `T?` may be compared with a `T`.
static void make_optional_like(Checker *c, Operand *operand, const Operand *other) {
    if (other->value->type->kind == TYPE_OPTIONAL && other->value->type->element == operand->value->type)
        operand->value = build_op(c->program, operand->expr->span, OP_SOME, NODES(operand->value));
}

static void check_operands(Checker *c, const Expr *expr, Operand *left, Operand *right) {
    const Operator *sign = expr->operation.sign;
    *left = (Operand){.expr = expr->operation.left};
    *right = (Operand){.expr = expr->operation.right};
    bool is_nil_test = is_equality(sign) && (left->expr->kind == EXPR_NIL || right->expr->kind == EXPR_NIL);
    bool right_leads = is_nil_test ? right->expr->kind != EXPR_NIL
                                   : quetzal_needs_context(c, left->expr) && !quetzal_needs_context(c, right->expr);
    Operand *leader = right_leads ? right : left, *follower = right_leads ? left : right;
    leader->value = quetzal_value(c, leader->expr, NULL);
    if (is_nil_test) {
        leader->value =
            quetzal_require_optional(c, leader->expr, leader->value, sign->op == OP_EQUAL ? "== nil" : "!= nil");
        quetzal_note_nil_test(c, leader->expr, expr->span);
    }
    check_beside(c, sign, follower, leader);
    if (!is_equality(sign)) return;
    make_optional_like(c, left, right);
    make_optional_like(c, right, left);
}

// `assert(a == b)` holds on to both values, to show them if it fails.
Node *quetzal_assert_comparison(Checker *c, Span span, const Expr *comparison) {
    Program *program = c->program;
    Operand left, right;
    check_operands(c, comparison, &left, &right);
    Nodes steps = {0};
    Variable *one = quetzal_hold(c, &steps, left.value);
    Variable *other = quetzal_hold(c, &steps, right.value);
    left.value = build_get(program, span, one);
    right.value = build_get(program, span, other);
    Node *holds = quetzal_apply(c, comparison->operation.sign, comparison->operation.at, left, right);
    Node *failure = build_op(program, span, OP_FAIL_COMPARISON,
                             NODES(build_get(program, span, one), build_get(program, span, other)));
    return quetzal_after(c, steps, build_if(program, span, holds, build_nil(program, span, &type_void), failure));
}

// Any binary operator -----------------------------------------------------------------------------------------------

static Node *short_circuit(Checker *c, const Expr *expr) {
    Node *left = quetzal_condition(c, expr->operation.left);
    Node *right = quetzal_condition(c, expr->operation.right);
    return (expr->operation.sign->level == LEVEL_AND ? build_and : build_or)(c->program, expr->operation.at, left,
                                                                             right);
}

Node *quetzal_binary(Checker *c, const Expr *expr, const Expected *context, Role role) {
    const Operator *sign = expr->operation.sign;
    if (sign->level == LEVEL_AND || sign->level == LEVEL_OR) return short_circuit(c, expr);
    if (sign->level == LEVEL_DEFAULT) return quetzal_fallback(c, expr, context, role);
    Operand left, right;
    check_operands(c, expr, &left, &right);
    return quetzal_apply(c, sign, expr->operation.at, left, right);
}
