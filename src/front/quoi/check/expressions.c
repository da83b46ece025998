// Checks expressions: picks the rule for each kind, makes values fit their places, and builds new lists and values.
#include "front/quoi/check/check.h"

// Up to this many fields that a `@new` leaves out are filled in place. More would make the tree outgrow the source.
enum { MOST_FIELDS_FILLED_IN = 32 };

uint32_t quoi_value_count(const Type *type) {
    return type->kind == TYPE_TUPLE ? type->fields.count : type != &type_void;
}

Node *quoi_check_value(Checker *c, const Expr *expr) {
    Node *node = quoi_check_expression(c, expr);
    uint32_t count = quoi_value_count(node->type);
    if (count == 1) return node;
    if (count == 0) {
        Diagnostic *error = diag_report(c->diagnostics, expr->span, MESSAGE(MSG_NO_VALUE, expr->head.text));
        if (expr->kind == EXPR_OPERATOR) diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_CHANGES_IN_PLACE));
    } else {
        Message message = MESSAGE(MSG_QUOI_SEVERAL_RESULTS, expr->head.text, text_number(c->arena, count));
        diag_report_with(c->diagnostics, expr->span, message, MESSAGE(MSG_QUOI_TAKE_RESULTS_FIRST, expr->head.text));
    }
    return build_poison(c->program);
}

Node *quoi_require_type(Checker *c, Node *node, Span span, const Type *type, Span origin) {
    if (type_fits(node->type, type)) return node;
    Diagnostic *error =
        report_type_mismatch(c->diagnostics, span, quoi_type_name(c, type), quoi_type_name(c, node->type), origin);
    if (type == &type_string && (node->type == &type_int || node->type == &type_bool))
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_CONVERT_WITH_STR));
    if (type == &type_bool && node->type == &type_int)
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_COMPARE_WITH_ZERO));
    return build_poison(c->program);
}

Node *quoi_check_typed(Checker *c, const Expr *expr, const Type *type, Span origin) {
    return quoi_require_type(c, quoi_check_value(c, expr), expr->span, type, origin);
}

// New lists and values ----------------------------------------------------------------------------------------------

static Node *check_new_list(Checker *c, const Expr *expr) {
    const Type *element = quoi_resolve_type(c, expr->type);
    Nodes items = {ARENA_ARRAY(c->arena, Node *, expr->operands.count), expr->operands.count, 0};
    VEC_EACH (i, items) items.items[i] = quoi_check_typed(c, expr->operands.items[i], element, expr->type->span);
    return build_node(c->program, NODE_LIST, expr->span, type_list(&c->program->types, element), items);
}

// The fields that a `@new` gives, as written.
typedef struct {
    Nodes values;
    VEC(uint32_t) indexes;
    Table names; // To the Name of each.
} GivenFields;

static void check_given_field(Checker *c, const Datatype *datatype, GivenFields *given, Name *name, const Expr *value) {
    const Binding *binding = datatype ? quoi_find_field(c, datatype, *name) : NULL;
    if (!binding) {
        quoi_check_value(c, value);
        return;
    }
    const Field *field = binding->value;
    Node *node = quoi_check_typed(c, value, field->type, binding->span);
    TableEntry *entry = table_entry(c->arena, &given->names, text_of(name->text));
    if (entry->value) {
        Diagnostic *error = diag_report(c->diagnostics, name->span, MESSAGE(MSG_REPEATED_FIELD, name->text));
        diag_note(c->diagnostics, error, ((const Name *)entry->value)->span,
                  MESSAGE(MSG_FIRST_DECLARED_HERE, name->text));
        return;
    }
    entry->value = name;
    VEC_PUSH(c->arena, &given->values, node);
    VEC_PUSH(c->arena, &given->indexes, (uint32_t)(field - datatype->type->fields.items));
}

static Node *build_filled_in(Checker *c, Span span, const Type *type, GivenFields *given) {
    VEC_EACH (i, type->fields) {
        if (table_get(&given->names, text_of(type->fields.items[i].name))) continue;
        VEC_PUSH(c->arena, &given->values, quoi_zero_value(c, span, type->fields.items[i].type));
        VEC_PUSH(c->arena, &given->indexes, i);
    }
    return build_struct(c->program, c->function, span, type, given->values, given->indexes.items);
}

static Node *build_from_zero(Checker *c, Span span, const Type *type, const GivenFields *given) {
    Program *program = c->program;
    Nodes statements = {0};
    Variable *made = build_temporary(program, c->function, &statements, quoi_zero_value(c, span, type));
    VEC_EACH (i, given->values)
        VEC_PUSH(c->arena, &statements,
                 build_set_field(program, span, build_get(program, span, made), given->indexes.items[i],
                                 given->values.items[i]));
    VEC_PUSH(c->arena, &statements, build_get(program, span, made));
    return build_block(program, span, statements);
}

static Node *check_new_value(Checker *c, const Expr *expr) {
    const Type *type = quoi_resolve_type(c, expr->type);
    const Datatype *datatype = quoi_datatype_of(c, type);
    if (!datatype && type != &type_poison) {
        Diagnostic *error =
            diag_report(c->diagnostics, expr->type->span, MESSAGE(MSG_QUOI_NOT_A_DATATYPE, quoi_type_name(c, type)));
        if (type->kind == TYPE_LIST) diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_WRITES, "@listnew int (1, 2)"));
    }
    GivenFields given = {0};
    for (uint32_t i = 0; i < expr->operands.count; i += 2)
        check_given_field(c, datatype, &given, &expr->operands.items[i]->head, expr->operands.items[i + 1]);
    if (!datatype) return build_poison(c->program);
    if (type->fields.count - given.values.count > MOST_FIELDS_FILLED_IN)
        return build_from_zero(c, expr->span, type, &given);
    return build_filled_in(c, expr->span, type, &given);
}

static Node *check_name(Checker *c, const Expr *expr) {
    Variable *variable = quoi_find_variable(c, expr->head);
    return variable ? build_get(c->program, expr->span, variable) : build_poison(c->program);
}

Node *quoi_check_expression(Checker *c, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_INTEGER: return build_integer(c->program, expr->span, &type_int, expr->integer);
    case EXPR_BOOL: return build_bool(c->program, expr->span, expr->integer != 0);
    case EXPR_STRING: return build_string(c->program, expr->span, expr->string);
    case EXPR_NAME: return check_name(c, expr);
    case EXPR_CALL: return quoi_check_call(c, expr);
    case EXPR_OPERATOR: return quoi_check_operator(c, expr);
    case EXPR_NEW_LIST: return check_new_list(c, expr);
    case EXPR_NEW_VALUE: return check_new_value(c, expr);
    }
    return build_poison(c->program);
}
