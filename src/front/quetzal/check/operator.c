// Checks operators.
#include "front/quetzal/check/checker.h"

// Errors ------------------------------------------------------------------------------------------------------------

static bool is_equality(const Operator *sign) {
    return sign->op == OP_EQUAL || sign->op == OP_NOT_EQUAL;
}

static MessageId what_it_takes(const Operator *sign) {
    if (is_equality(sign)) return MSG_QUETZAL_EQUALITY_TAKES;
    if (sign->level == LEVEL_COMPARISON || sign->op == OP_ADD) return MSG_QUETZAL_TAKES_NUMBERS_OR_STRINGS;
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

Node *quetzal_apply(Checker *c, const Operator *sign, Span at, Operand left, Operand right) {
    const Type *type = left.value->type;
    if (type == &type_poison || right.value->type == &type_poison) return build_poison(c->program);
    if (type != right.value->type) return refuse_mixed_operands(c, sign, at, left, right);
    Op op = sign->op == OP_ADD && type == &type_string ? OP_STRING_CONCAT : sign->op;
    Node *node = build_op(c->program, at, op, NODES(left.value, right.value));
    return node->type == &type_poison ? refuse_type(c, sign, at, left) : node;
}

// Checks `expr` with the other operand as its context, if it needs one.
static Node *beside(Checker *c, const Expr *expr, Operand other) {
    if (!quetzal_needs_context(expr)) return quetzal_value(c, expr, NULL);
    Expected context = quetzal_like(other.value->type, other.expr, other.value);
    return quetzal_value(c, expr, &context);
}

static Node *operate(Checker *c, const Expr *expr) {
    Operand left = {.expr = expr->operation.left};
    Operand right = {.expr = expr->operation.right};
    if (quetzal_needs_context(left.expr)) {
        right.value = quetzal_value(c, right.expr, NULL);
        left.value = beside(c, left.expr, right);
    } else {
        left.value = quetzal_value(c, left.expr, NULL);
        right.value = beside(c, right.expr, left);
    }
    return quetzal_apply(c, expr->operation.sign, expr->operation.at, left, right);
}

// Optionals ---------------------------------------------------------------------------------------------------------

Node *quetzal_optional(Checker *c, const Expr *expr, const char *user) {
    Node *value = quetzal_value(c, expr, NULL);
    if (value->type->kind == TYPE_OPTIONAL || value->type == &type_poison) return value;
    Message help = MESSAGE(MSG_QUETZAL_NEVER_NIL);
    if (value->kind == NODE_OP && value->op == OP_MAP_AT)
        help = MESSAGE(MSG_QUETZAL_USE_GET, quetzal_text(c, expr->index.object->span),
                       quetzal_text(c, expr->index.key->span));
    return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_NOT_OPTIONAL, user, quetzal_type_name(c, value->type)),
                          help);
}

static Node *compare_with_nil(Checker *c, const Expr *expr) {
    bool is_equal = expr->operation.sign->op == OP_EQUAL;
    const Expr *tested = expr->operation.right->kind == EXPR_NIL ? expr->operation.left : expr->operation.right;
    Node *optional = quetzal_optional(c, tested, is_equal ? "== nil" : "!= nil");
    quetzal_note_nil_test(c, tested, expr->span);
    Node *is_some = build_op(c->program, expr->operation.at, OP_IS_SOME, NODES(optional));
    return is_equal ? build_op(c->program, expr->operation.at, OP_NOT, NODES(is_some)) : is_some;
}

static void warn_of_precedence(Checker *c, const Expr *expr) {
    const Expr *right = expr->operation.right;
    if (right->kind != EXPR_BINARY || right->in_parentheses || right->operation.sign->level < LEVEL_SUM) return;
    Message message = MESSAGE(MSG_QUETZAL_DEFAULT_BINDS_LOOSELY, right->operation.sign->spelling);
    Message help = MESSAGE(MSG_QUETZAL_ADD_PARENTHESES, right->operation.sign->spelling);
    quetzal_help(c, diag_report(c->diagnostics, right->operation.at, message), help);
}

// Gives `{ let t = optional; if t is there { t, unwrapped unless the fallback is an optional too } else { fallback }
// }`.
static Node *build_default(Checker *c, Span at, Node *optional, Node *fallback) {
    Program *program = c->program;
    if (optional->type == &type_poison || fallback->type == &type_poison) return build_poison(program);
    Variable *held = local_new(program, c->routine.function, NULL, at, optional->type);
    Node *present = build_get(program, at, held);
    if (fallback->type != optional->type) present = build_op(program, at, OP_UNWRAP, NODES(present));
    Node *is_some = build_op(program, at, OP_IS_SOME, NODES(build_get(program, at, held)));
    return build_block(
        program, at, NODES(build_let(program, at, held, optional), build_if(program, at, is_some, present, fallback)));
}

static Node *with_default(Checker *c, const Expr *expr, const Expected *context) {
    warn_of_precedence(c, expr);
    if (expr->operation.left->kind == EXPR_NIL) return quetzal_value(c, expr->operation.right, context);
    Node *optional = quetzal_optional(c, expr->operation.left, "??");
    Expected expected = quetzal_like(optional->type, expr->operation.left, optional);
    Node *fallback = quetzal_value(c, expr->operation.right, &expected);
    if (!type_fits(fallback->type, optional->type)) {
        expected.type = optional->type->element;
        fallback = quetzal_convert(c, fallback, expr->operation.right, &expected);
    }
    return build_default(c, expr->operation.at, optional, fallback);
}

// Any binary operator -----------------------------------------------------------------------------------------------

static Node *short_circuit(Checker *c, const Expr *expr) {
    Node *left = quetzal_condition(c, expr->operation.left);
    Node *right = quetzal_condition(c, expr->operation.right);
    return (expr->operation.sign->level == LEVEL_AND ? build_and : build_or)(c->program, expr->operation.at, left,
                                                                             right);
}

Node *quetzal_binary(Checker *c, const Expr *expr, const Expected *context) {
    const Operator *sign = expr->operation.sign;
    if (sign->level == LEVEL_AND || sign->level == LEVEL_OR) return short_circuit(c, expr);
    if (sign->level == LEVEL_DEFAULT) return with_default(c, expr, context);
    bool has_nil = expr->operation.left->kind == EXPR_NIL || expr->operation.right->kind == EXPR_NIL;
    return has_nil && is_equality(sign) ? compare_with_nil(c, expr) : operate(c, expr);
}
