// Checks the expressions that make a value out of parts: `nil`, lists, maps, interpolated strings and structs.
#include "front/quetzal/check/checker.h"

enum { MOST_FIELDS_NAMED = 5 };

// Context -----------------------------------------------------------------------------------------------------------

bool quetzal_needs_context(const Expr *expr) {
    return expr->kind == EXPR_NIL || ((expr->kind == EXPR_LIST || expr->kind == EXPR_MAP) && !expr->items.count);
}

const Type *quetzal_wanted(const Expected *context, TypeKind kind) {
    if (!context) return NULL;
    const Type *type = context->type->kind == TYPE_OPTIONAL ? context->type->element : context->type;
    return type->kind == kind || type == &type_poison ? type : NULL;
}

// For a literal that has no type of its own, in a place that gives it none. `example` shows how to give it one.
static Node *refuse_untyped(Checker *c, const Expr *expr, const Expected *context, const char *spelling,
                            const char *example) {
    if (!context)
        return quetzal_refuse(c, expr->span, MESSAGE(MSG_QUETZAL_NEEDS_CONTEXT, spelling),
                              MESSAGE(MSG_QUETZAL_DECLARE_THE_TYPE, example));
    if (context->type == &type_poison) return build_poison(c->program);
    Diagnostic *error = quetzal_report_mismatch(c, expr, spelling, context);
    const char *optional = quetzal_type_name(c, type_optional(&c->program->types, context->type));
    if (expr->kind == EXPR_NIL)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ONLY_OPTIONALS_ARE_NIL, optional));
    else if (quetzal_wanted(context, TYPE_LIST) || quetzal_wanted(context, TYPE_MAP))
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_LITERAL_FORMS));
    return build_poison(c->program);
}

Node *quetzal_nil(Checker *c, const Expr *expr, const Expected *context) {
    if (context && context->type->kind == TYPE_OPTIONAL) return build_nil(c->program, expr->span, context->type);
    return refuse_untyped(c, expr, context, "nil", "let x int? = nil;");
}

// Lists and maps ----------------------------------------------------------------------------------------------------

// What the context wants of a part of the literal. Without a context its type is NULL, and the first part will set it.
static Expected expect_part(const Expected *context, const Type *whole, const Type *part) {
    if (!whole) return (Expected){0};
    Expected expected = *context;
    expected.type = whole == &type_poison ? whole : part;
    return expected;
}

static Node *check_part(Checker *c, const Expr *part, Expected *expected) {
    if (expected->type) return quetzal_value_as(c, part, expected);
    Node *first = quetzal_value(c, part, NULL);
    *expected = (Expected){first->type, part->span, MSG_QUETZAL_FIRST_SETS_TYPE, .origin_type = first->type};
    return first;
}

Node *quetzal_list(Checker *c, const Expr *expr, const Expected *context) {
    const Type *wanted = quetzal_wanted(context, TYPE_LIST);
    if (!wanted && !expr->items.count) return refuse_untyped(c, expr, context, "[]", "let xs [int] = [];");
    Expected element = expect_part(context, wanted, wanted ? wanted->element : NULL);
    Nodes items = {0};
    VEC_EACH (i, expr->items) VEC_PUSH(c->arena, &items, check_part(c, expr->items.items[i], &element));
    return build_node(c->program, NODE_LIST, expr->span, wanted ? wanted : type_list(&c->program->types, element.type),
                      items);
}

Node *quetzal_map(Checker *c, const Expr *expr, const Expected *context) {
    const Type *type = quetzal_wanted(context, TYPE_MAP);
    if (!type && !expr->items.count) return refuse_untyped(c, expr, context, "[:]", "let m [string: int] = [:];");
    Expected key = expect_part(context, type, type ? type->key : NULL);
    Expected value = expect_part(context, type, type ? type->element : NULL);
    Nodes items = {0};
    VEC_EACH (i, expr->items) VEC_PUSH(c->arena, &items, check_part(c, expr->items.items[i], i % 2 ? &value : &key));
    if (!type) type = quetzal_map_type(c, key.type, expr->items.items[0]->span, value.type);
    return build_node(c->program, NODE_MAP, expr->span, type, items);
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

// Structs -----------------------------------------------------------------------------------------------------------

// Where each field is given. A call with too few arguments tracks only enough fields to name the first that it lacks,
// so that the cost follows the size of the call and not that of the struct.
typedef struct {
    Span *labels;
    uint32_t count;
} Given;

static Given none_given(Checker *c, const Type *type, uint32_t argument_count) {
    uint32_t enough = argument_count + MOST_FIELDS_NAMED + 1;
    uint32_t count = type->fields.count < enough ? type->fields.count : enough;
    return (Given){ARENA_ARRAY(c->arena, Span, count), count};
}

// The first few fields that are not `given`, each between `before` and `after`.
static const char *list_fields(Checker *c, const Type *type, Given given, const char *before, const char *after) {
    Buffer out = {.arena = c->arena};
    uint32_t named = 0;
    for (uint32_t i = 0; i < given.count && named <= MOST_FIELDS_NAMED; i++) {
        if (given.labels[i].start) continue;
        if (named) buffer_add(&out, text_of(", "));
        if (named++ == MOST_FIELDS_NAMED)
            buffer_add(&out, text_of("..."));
        else
            buffer_format(&out, "%s%s%s", before, type->fields.items[i].name, after);
    }
    return buffer_text(&out).bytes;
}

// The field that an argument is for, or NULL once it has reported why there is none.
static const FieldInfo *field_for(Checker *c, const Type *type, Name label, Given given) {
    const FieldInfo *field = quetzal_find_field(c, type, label.text);
    if (!field) {
        quetzal_report_unknown_field(c, type, label, NULL);
        return NULL;
    }
    if (field->index >= given.count) return field;
    if (given.labels[field->index].start) {
        Diagnostic *error = diag_report(c->diagnostics, label.span, MESSAGE(MSG_REPEATED_FIELD, label.text));
        diag_note(c->diagnostics, error, given.labels[field->index], MESSAGE(MSG_FIRST_DECLARED_HERE, label.text));
        return NULL;
    }
    given.labels[field->index] = label.span;
    return field;
}

static Node *refuse_missing_fields(Checker *c, const Expr *call, const Symbol *structure, Given given) {
    const Type *type = structure->type;
    Message message = MESSAGE(MSG_QUETZAL_MISSING_FIELDS, type->name, list_fields(c, type, given, "`", "`"));
    Diagnostic *error = diag_report(c->diagnostics, call->call.callee->span, message);
    diag_note(c->diagnostics, error, structure->name.span, MESSAGE(MSG_DECLARED_HERE, type->name));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ADD_FIELDS, list_fields(c, type, given, "", ": ...")));
    return build_poison(c->program);
}

static Node *refuse_unlabelled(Checker *c, const Expr *call, const Type *type, uint32_t position) {
    Given none = none_given(c, type, 0);
    const char *form = text_format(c->arena, "%s(%s)", type->name, list_fields(c, type, none, "", ": ..."));
    quetzal_refuse(c, call->call.arguments.items[position].value->span,
                   MESSAGE(MSG_QUETZAL_UNLABELLED_FIELD, type->name), MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, form));
    return quetzal_give_up_call(c, call, position);
}

Node *quetzal_construct(Checker *c, const Expr *call, const Symbol *structure) {
    const Type *type = structure->type;
    Given given = none_given(c, type, call->call.arguments.count);
    uint32_t *indexes = ARENA_ARRAY(c->arena, uint32_t, call->call.arguments.count);
    Nodes values = {0};
    VEC_EACH (i, call->call.arguments) {
        Argument argument = call->call.arguments.items[i];
        if (!argument.label.text) return refuse_unlabelled(c, call, type, i);
        const FieldInfo *field = field_for(c, type, argument.label, given);
        if (!field) {
            quetzal_value(c, argument.value, &quetzal_anything);
            continue;
        }
        Expected expected = {field->type, field->span, MSG_QUETZAL_FIELD_DECLARED, .name = argument.label.text};
        indexes[values.count] = field->index;
        VEC_PUSH(c->arena, &values, quetzal_value_as(c, argument.value, &expected));
    }
    if (values.count < call->call.arguments.count) return build_poison(c->program);
    if (values.count < type->fields.count) return refuse_missing_fields(c, call, structure, given);
    return build_struct(c->program, c->routine.function, call->span, type, values, indexes);
}
