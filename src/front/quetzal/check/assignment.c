// Checks assignments. A compound one evaluates the parts of its place once, reads the old value, evaluates the right
// side, and then finds the slot anew to store the result.
#include "front/quetzal/check/checker.h"

// What to store. `old` is the place's value, and is used only by a compound assignment.
static Node *new_value(Checker *c, const Assignment *assignment, Node *old, const Expected *expected) {
    if (!assignment->sign) return quetzal_value_as(c, assignment->value, expected);
    Node *right = quetzal_value(c, assignment->value, quetzal_needs_context(assignment->value) ? expected : NULL);
    return quetzal_apply(c, assignment->sign, assignment->at, (Operand){assignment->place, old},
                         (Operand){assignment->value, right});
}

// The right side of an assignment that is already wrong may have errors of its own.
static Node *give_up(Checker *c, const Assignment *assignment) {
    quetzal_value(c, assignment->value, &quetzal_anything);
    return build_poison(c->program);
}

// Variables ---------------------------------------------------------------------------------------------------------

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

static Node *assign_variable(Checker *c, const Assignment *assignment) {
    Name name = {assignment->place->name, assignment->place->span};
    const Symbol *symbol = quetzal_find_variable(c, name.text);
    if (!symbol && quetzal_find_procedure(c, name.text))
        quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_NOT_A_PLACE), MESSAGE(MSG_QUETZAL_THE_PLACES));
    else if (!symbol)
        quetzal_report_unknown_variable(c, name, !assignment->sign);
    if (!symbol || !quetzal_check_declared(c, symbol, name.span)) return give_up(c, assignment);
    if (symbol->kind != SYMBOL_VAR) refuse_fixed_variable(c, name.span, symbol);

    Variable *variable = symbol->variable;
    Expected expected = {variable->type, symbol->name.span, MSG_QUETZAL_TYPE_DECLARED, .name = name.text};
    Node *value = new_value(c, assignment, build_get(c->program, name.span, variable), &expected);
    return quetzal_guard(c, symbol, name.span, build_set(c->program, assignment->at, variable, value));
}

// Fields and elements -----------------------------------------------------------------------------------------------

// A part of a place, to be used once more by a compound assignment.
typedef struct {
    Node *for_reading, *for_writing;
} Part;

static Part evaluate_once(Checker *c, const Assignment *assignment, Nodes *steps, Node *value) {
    if (!assignment->sign) return (Part){value, value};
    Variable *held = build_temporary(c->program, c->routine.function, steps, value);
    return (Part){build_get(c->program, value->span, held), build_get(c->program, value->span, held)};
}

static Node *after(Checker *c, Nodes steps, Node *store) {
    if (!steps.count) return store;
    VEC_PUSH(c->arena, &steps, store);
    return build_statements(c->program, store->span, steps);
}

static Node *assign_field(Checker *c, const Assignment *assignment) {
    const Expr *place = assignment->place;
    Node *value = quetzal_value(c, place->field.object, NULL);
    const FieldInfo *field = quetzal_field(c, place, value);
    if (!field) return give_up(c, assignment);

    Nodes steps = {0};
    Part object = evaluate_once(c, assignment, &steps, value);
    Node *old = build_field(c->program, place->field.name.span, object.for_reading, field->index);
    Expected expected = {field->type, field->span, MSG_QUETZAL_FIELD_DECLARED, .name = place->field.name.text};
    Node *stored = new_value(c, assignment, old, &expected);
    return after(c, steps, build_set_field(c->program, assignment->at, object.for_writing, field->index, stored));
}

static Node *assign_element(Checker *c, const Assignment *assignment) {
    const Expr *place = assignment->place;
    Node *container = quetzal_value(c, place->index.object, NULL);
    Node *position = quetzal_key(c, place, container);
    bool is_map = container->type->kind == TYPE_MAP;
    if (container->type == &type_string)
        quetzal_refuse(c, place->span, MESSAGE(MSG_QUETZAL_STRINGS_DO_NOT_CHANGE),
                       MESSAGE(MSG_QUETZAL_BUILD_A_NEW_STRING));
    if (!is_map && container->type->kind != TYPE_LIST) return give_up(c, assignment);

    Nodes steps = {0};
    Part object = evaluate_once(c, assignment, &steps, container);
    Part key = evaluate_once(c, assignment, &steps, position);
    Span at = place->index.at;
    Node *old = build_op(c->program, at, is_map ? OP_MAP_AT : OP_LIST_AT, NODES(object.for_reading, key.for_reading));
    Expected expected = quetzal_like(container->type->element, place->index.object, container);
    Node *stored = new_value(c, assignment, old, &expected);
    return after(c, steps,
                 build_op(c->program, at, is_map ? OP_MAP_SET : OP_LIST_SET,
                          NODES(object.for_writing, key.for_writing, stored)));
}

Node *quetzal_assignment(Checker *c, const Assignment *assignment) {
    const Expr *place = assignment->place;
    if (place->kind == EXPR_NAME) return assign_variable(c, assignment);
    if (place->kind == EXPR_FIELD) return assign_field(c, assignment);
    if (place->kind == EXPR_INDEX) return assign_element(c, assignment);
    quetzal_refuse(c, place->span, MESSAGE(MSG_QUETZAL_NOT_A_PLACE), MESSAGE(MSG_QUETZAL_THE_PLACES));
    return give_up(c, assignment);
}
