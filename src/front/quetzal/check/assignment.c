// Checks assignments. The parts of a place are evaluated once, before the value. A compound assignment reads the old
// value in between, and the store then finds its slot anew.
#include "core/walk.h"
#include "front/quetzal/check/patterns/pattern.h"
#include "front/quetzal/check/record.h"

#include <string.h>

typedef enum { PLACE_WRONG, PLACE_DROPPED, PLACE_VARIABLE, PLACE_FIELD, PLACE_ELEMENT, PLACE_TUPLE } PlaceKind;

typedef struct Place Place;

struct Place {
    PlaceKind kind;
    const Expr *expr;
    Expected expected; // Its type is NULL if it is, or holds, a `_`.
    const Symbol *variable;
    Node *object, *key;
    uint32_t field;
    Place *items;
};

// Places ------------------------------------------------------------------------------------------------------------

static Place wrong_place(const Expr *expr) {
    return (Place){PLACE_WRONG, expr, .expected = quetzal_anything};
}

static Place refuse_place(Checker *c, const Expr *expr, MessageId message, MessageId help) {
    quetzal_refuse(c, expr->span, MESSAGE(message), MESSAGE(help));
    return wrong_place(expr);
}

static void refuse_fixed_variable(Checker *c, Span place, const Symbol *symbol) {
    const char *name = symbol->name.text;
    MessageId message = symbol->kind == SYMBOL_LET         ? MSG_QUETZAL_ASSIGNED_LET
                        : symbol->kind == SYMBOL_PARAMETER ? MSG_QUETZAL_ASSIGNED_PARAMETER
                                                           : MSG_QUETZAL_ASSIGNED_BINDING;
    Diagnostic *error = diag_report(c->diagnostics, place, MESSAGE(message, name));
    diag_note(c->diagnostics, error, symbol->name.span, MESSAGE(MSG_DECLARED_HERE, name));
    quetzal_help(c, error,
                 MESSAGE(symbol->kind == SYMBOL_LET ? MSG_QUETZAL_MAKE_IT_VAR : MSG_QUETZAL_COPY_TO_VAR, name));
}

static Place variable_place(Checker *c, const Expr *expr, Path path, bool is_compound) {
    Name name = path.name;
    const Symbol *symbol = quetzal_path_variable(c, path);
    if (!symbol && quetzal_path_procedure(c, path))
        return refuse_place(c, expr, MSG_QUETZAL_NOT_A_PLACE, MSG_QUETZAL_THE_PLACES);
    if (!symbol && path.import) quetzal_report_unknown_member(c, path);
    if (!symbol && !path.import) quetzal_report_unknown_variable(c, name, !is_compound);
    if (symbol) quetzal_record_use(c, name.span, symbol->name);
    if (!symbol || !quetzal_check_declared(c, symbol, name.span)) return wrong_place(expr);
    if (symbol->kind != SYMBOL_VAR) refuse_fixed_variable(c, name.span, symbol);
    if (path.import) quetzal_note_use(c, path.import, name.span);
    quetzal_note_change(c, symbol);
    Expected expected = {symbol->variable->type, symbol->name.span, MSG_QUETZAL_TYPE_DECLARED, .name = name.text};
    return (Place){PLACE_VARIABLE, expr, expected, .variable = symbol};
}

static Place field_place(Checker *c, const Expr *expr) {
    Node *object = quetzal_value(c, expr->field.object, NULL);
    const FieldInfo *field = quetzal_field(c, expr, object);
    if (!field) return wrong_place(expr);
    Name name = field->syntax->name;
    Expected expected = {field->type, name.span, MSG_QUETZAL_FIELD_DECLARED, .name = name.text};
    return (Place){PLACE_FIELD, expr, expected, .object = object, .field = field->index};
}

static Place element_place(Checker *c, const Expr *expr) {
    Node *object = quetzal_value(c, expr->index.object, NULL);
    Node *key = quetzal_key(c, expr, object);
    const Type *type = object->type;
    if (type == &type_string)
        return refuse_place(c, expr, MSG_QUETZAL_STRINGS_DO_NOT_CHANGE, MSG_QUETZAL_BUILD_A_NEW_STRING);
    if (type->kind != TYPE_MAP && type->kind != TYPE_LIST && type != &type_bytes) return wrong_place(expr);
    return (Place){PLACE_ELEMENT, expr, quetzal_like(type->element, expr->index.object, object), .object = object,
                   .key = key};
}

static Place single_place(Checker *c, const Expr *expr, bool is_compound) {
    Path path;
    if (quetzal_as_path(c, expr, &path)) return variable_place(c, expr, path, is_compound);
    if (expr->kind == EXPR_FIELD && !quetzal_enum_before_dot(c, expr)) return field_place(c, expr);
    if (expr->kind == EXPR_INDEX) return element_place(c, expr);
    if (expr->kind == EXPR_ITEM)
        return refuse_place(c, expr, MSG_QUETZAL_TUPLES_DO_NOT_CHANGE, MSG_QUETZAL_BUILD_A_NEW_TUPLE);
    return refuse_place(c, expr, MSG_QUETZAL_NOT_A_PLACE, MSG_QUETZAL_THE_PLACES);
}

static Node *held(Checker *c, Nodes *steps, Node *value) {
    return value ? build_get(c->program, value->span, quetzal_hold(c, steps, value)) : NULL;
}

// Evaluates the parts now, so that the place can be used later, and more than once.
static void hold_parts(Checker *c, Place *place, Nodes *steps) {
    place->object = held(c, steps, place->object);
    place->key = held(c, steps, place->key);
}

// Of a place whose parts are held.
static Node *read_place(Checker *c, const Place *place) {
    Program *program = c->program;
    const Expr *expr = place->expr;
    if (place->kind == PLACE_VARIABLE) return build_get(program, expr->span, place->variable->variable);
    if (place->kind == PLACE_WRONG) return build_poison(program);
    Node *object = node_copy(program, place->object);
    if (place->kind == PLACE_FIELD) return build_field(program, expr->field.name.span, object, place->field);
    Op op = object->type->kind == TYPE_MAP ? OP_MAP_AT : OP_LIST_AT;
    return build_op(program, expr->index.at, op, NODES(object, node_copy(program, place->key)));
}

static Node *store(Checker *c, const Place *place, Span at, Node *value) {
    Program *program = c->program;
    if (place->kind == PLACE_VARIABLE)
        return quetzal_guard(c, place->variable, place->expr->span,
                             build_set(program, at, place->variable->variable, value));
    if (place->kind == PLACE_FIELD) return build_set_field(program, at, place->object, place->field, value);
    if (place->kind != PLACE_ELEMENT) return build_poison(program);
    Op op = place->object->type->kind == TYPE_MAP ? OP_MAP_SET : OP_LIST_SET;
    return build_op(program, place->expr->index.at, op, NODES(place->object, place->key, value));
}

Node *quetzal_lend_place(Checker *c, const Expr *expr, Nodes *steps, Variable **carrier) {
    Place place = single_place(c, expr, true);
    hold_parts(c, &place, steps);
    Node *value = read_place(c, &place);
    if (place.kind == PLACE_VARIABLE) {
        quetzal_note_use(c, place.variable, expr->span);
        value = quetzal_guard(c, place.variable, expr->span, value);
    }
    *carrier = quetzal_hold(c, steps, value);
    return store(c, &place, expr->span, build_get(c->program, expr->span, *carrier));
}

// Tuples of places --------------------------------------------------------------------------------------------------

static Place held_place(Checker *c, const Expr *expr, Nodes *steps) {
    if (expr->kind == EXPR_NAME && strcmp(expr->name, "_") == 0) return (Place){PLACE_DROPPED, .expr = expr};
    if (expr->kind != EXPR_TUPLE) {
        Place place = single_place(c, expr, false);
        hold_parts(c, &place, steps);
        return place;
    }
    Place place = {PLACE_TUPLE, expr, .items = ARENA_ARRAY(c->arena, Place, expr->items.count)};
    const Type **types = ARENA_ARRAY(c->arena, const Type *, expr->items.count);
    bool is_typed = true;
    VEC_EACH (i, expr->items) {
        place.items[i] = held_place(c, expr->items.items[i], steps);
        types[i] = place.items[i].expected.type;
        is_typed &= types[i] != NULL;
    }
    if (is_typed) place.expected.type = type_tuple(&c->program->types, types, expr->items.count);
    return place;
}

// A literal is taken item by item, so that each has its own place for a context even beside a `_`.
static Node *value_for(Checker *c, const Place *place, const Expr *expr) {
    if (place->kind != PLACE_TUPLE || expr->kind != EXPR_TUPLE || expr->items.count != place->expr->items.count)
        return quetzal_value(c, expr, place->expected.type ? &place->expected : NULL);
    Nodes items = {0};
    VEC_EACH (i, expr->items) VEC_PUSH(c->arena, &items, value_for(c, &place->items[i], expr->items.items[i]));
    return build_tuple(c->program, expr->span, items);
}

static void store_items(Checker *c, const Place *place, Span at, Node *value, Nodes *steps) {
    if (place->kind == PLACE_DROPPED) return;
    if (place->kind != PLACE_TUPLE) {
        Expr item = {EXPR_POISON, .span = place->expr->span}; // There is no expression to advise on.
        VEC_PUSH(c->arena, steps, store(c, place, at, quetzal_convert(c, value, &item, &place->expected)));
        return;
    }
    if (!quetzal_check_tuple(c, place->expr->span, place->expr->items.count, value->type)) return;
    Variable *tuple = quetzal_hold(c, steps, value);
    VEC_EACH (i, place->expr->items)
        store_items(c, &place->items[i], at, build_field(c->program, at, build_get(c->program, at, tuple), i), steps);
}

// Assignments -------------------------------------------------------------------------------------------------------

Node *quetzal_assignment(Checker *c, const Assignment *assignment) {
    Span at = assignment->at;
    Nodes steps = {0};
    if (assignment->place->kind == EXPR_TUPLE && !assignment->sign) {
        Place places = held_place(c, assignment->place, &steps);
        store_items(c, &places, at, value_for(c, &places, assignment->value), &steps);
        return build_statements(c->program, at, steps);
    }
    Place place = single_place(c, assignment->place, assignment->sign != NULL);
    if (!assignment->sign) return store(c, &place, at, quetzal_value_as(c, assignment->value, &place.expected));
    hold_parts(c, &place, &steps);
    Operand old = {assignment->place, read_place(c, &place)};
    Operand right = {assignment->value, quetzal_value(c, assignment->value, &place.expected)};
    return quetzal_after(c, steps, store(c, &place, at, quetzal_apply(c, assignment->sign, at, old, right)));
}
