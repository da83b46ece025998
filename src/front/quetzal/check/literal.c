// Checks the expressions that make a value out of parts: `nil`, lists, maps, tuples and interpolated strings.
#include "front/quetzal/check/generics/generic.h"

// Context -----------------------------------------------------------------------------------------------------------

static bool names_generic(Checker *c, const Expr *expr) {
    Path path;
    const Symbol *symbol = quetzal_enum_before_dot(c, expr);
    if (!symbol && quetzal_as_path(c, expr, &path) && !quetzal_path_variable(c, path))
        symbol = quetzal_path_procedure(c, path);
    return symbol && quetzal_is_generic(symbol);
}

static bool some_item_needs_context(Checker *c, const Expr *literal, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (quetzal_needs_context(c, literal->items.items[i])) return true;
    return false;
}

bool quetzal_needs_context(Checker *c, const Expr *expr) {
    if (expr->kind == EXPR_LIST || expr->kind == EXPR_MAP)
        return !expr->items.count || some_item_needs_context(c, expr, expr->kind == EXPR_MAP ? 2 : 1);
    if (expr->kind == EXPR_TUPLE) return some_item_needs_context(c, expr, expr->items.count);
    if (expr->kind == EXPR_CALL) return expr->call.callee->kind == EXPR_VARIANT;
    return expr->kind == EXPR_NIL || expr->kind == EXPR_VARIANT || quetzal_is_short_closure(expr) ||
           names_generic(c, expr);
}

const Type *quetzal_wanted(const Expected *context, TypeKind kind) {
    if (!context) return NULL;
    const Type *type = quetzal_without_optional(context->type);
    return type->kind == kind || type == &type_poison ? type : NULL;
}

// For a literal that has no type of its own, in a place that gives it none. `example` shows how to give it one.
Node *quetzal_refuse_untyped(Checker *c, const Expr *expr, const Expected *context, const char *spelling,
                             const char *example) {
    if (!context)
        return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_NEEDS_CONTEXT, spelling),
                              MESSAGE(MSG_QUETZAL_DECLARE_THE_TYPE, example));
    if (context->type == &type_poison) return build_poison(c->program);
    Diagnostic *error = quetzal_report_mismatch(c, expr, spelling, context);
    const char *optional = quetzal_type_name(c, type_optional(&c->program->types, context->type));
    if (expr->kind == EXPR_NIL)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ONLY_OPTIONALS_ARE_NIL, optional));
    else if (expr->kind != EXPR_VARIANT && (quetzal_wanted(context, TYPE_LIST) || quetzal_wanted(context, TYPE_MAP)))
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_LITERAL_FORMS));
    return build_poison(c->program);
}

Node *quetzal_nil(Checker *c, const Expr *expr, const Expected *context) {
    if (context && (context->type->kind == TYPE_OPTIONAL || context->may_be_optional))
        return build_nil(c->program, expr->span, type_optional(&c->program->types, context->type));
    return quetzal_refuse_untyped(c, expr, context, "nil", "let x int? = nil;");
}

// Lists, maps and tuples --------------------------------------------------------------------------------------------

// What the context wants of a part of the literal. Without a context its type is NULL, and the first part will set it.
static Expected expect_part(const Expected *context, const Type *whole, const Type *part) {
    return whole ? quetzal_part_of(context, whole == &type_poison ? whole : part) : (Expected){0};
}

static Node *check_part(Checker *c, const Expr *part, Expected *expected) {
    if (expected->type) return quetzal_value_as(c, part, expected);
    Node *first = quetzal_value(c, part, NULL);
    *expected = (Expected){first->type, part->span, MSG_QUETZAL_FIRST_SETS_TYPE, .origin_type = first->type};
    return first;
}

Node *quetzal_list(Checker *c, const Expr *expr, const Expected *context) {
    const Type *wanted = quetzal_wanted(context, TYPE_LIST);
    if (!wanted && !expr->items.count) return quetzal_refuse_untyped(c, expr, context, "[]", "let xs [int] = [];");
    Expected element = expect_part(context, wanted, wanted ? wanted->element : NULL);
    Nodes items = {0};
    VEC_EACH (i, expr->items) VEC_PUSH(c->arena, &items, check_part(c, expr->items.items[i], &element));
    return build_node(c->program, NODE_LIST, expr->span, wanted ? wanted : type_list(&c->program->types, element.type),
                      items);
}

Node *quetzal_map(Checker *c, const Expr *expr, const Expected *context) {
    const Type *type = quetzal_wanted(context, TYPE_MAP);
    if (!type && !expr->items.count)
        return quetzal_refuse_untyped(c, expr, context, "[:]", "let m [string: int] = [:];");
    Expected key = expect_part(context, type, type ? type->key : NULL);
    Expected value = expect_part(context, type, type ? type->element : NULL);
    Nodes items = {0};
    VEC_EACH (i, expr->items) VEC_PUSH(c->arena, &items, check_part(c, expr->items.items[i], i % 2 ? &value : &key));
    if (!type) type = quetzal_map_type(c, key.type, expr->items.items[0]->span, value.type);
    quetzal_lint_keys(c, expr, items);
    return build_node(c->program, NODE_MAP, expr->span, type, items);
}

Node *quetzal_tuple(Checker *c, const Expr *expr, const Expected *context) {
    const Type *wanted = quetzal_wanted(context, TYPE_TUPLE);
    bool is_poison = wanted == &type_poison;
    if (wanted && !is_poison && wanted->fields.count != expr->items.count) wanted = NULL;
    Nodes items = {0};
    VEC_EACH (i, expr->items) {
        Expected item = expect_part(context, wanted, wanted && !is_poison ? wanted->fields.items[i].type : NULL);
        VEC_PUSH(c->arena, &items, check_part(c, expr->items.items[i], &item));
    }
    return build_tuple(c->program, expr->span, items);
}

// Strings -----------------------------------------------------------------------------------------------------------

// Joined from the left, so that each piece is appended in place to the one string that grows.
Node *quetzal_interpolation(Checker *c, const Expr *expr) {
    Node *text = NULL;
    VEC_EACH (i, expr->items) {
        const Expr *part = expr->items.items[i];
        if (part->kind == EXPR_STRING && !part->string.size) continue;
        Node *piece = quetzal_value(c, part, NULL);
        if (piece->type != &type_string) piece = build_op(c->program, part->span, OP_STR, NODES(piece));
        text = text ? build_op(c->program, expr->span, OP_STRING_CONCAT, NODES(text, piece)) : piece;
    }
    return text ? text : build_string(c->program, expr->span, text_of(""));
}
