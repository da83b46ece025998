// Checks patterns, and turns each into tests of a value and the parts of it that get names.
#include "front/quetzal/check/patterns/pattern.h"

#include "core/walk.h"

typedef struct {
    Checker *c;
    Fit fit;
    Table *strings;
} Walk;

// Tests in a row, as a balanced tree, since there may be thousands --------------------------------------------------

typedef Node *Join(Program *program, Span span, Node *left, Node *right);

static Node *join(Checker *c, Span span, Node **tests, uint32_t count, Join *pair) {
    if (count == 1) return tests[0];
    uint32_t half = count / 2;
    return pair(c->program, span, join(c, span, tests, half, pair), join(c, span, tests + half, count - half, pair));
}

Node *quetzal_all_of(Checker *c, Span span, Nodes tests) {
    return tests.count ? join(c, span, tests.items, tests.count, build_and) : build_bool(c->program, span, true);
}

Node *quetzal_any_of(Checker *c, Span span, Nodes tests) {
    return join(c, span, tests.items, tests.count, build_or);
}

// Patterns ----------------------------------------------------------------------------------------------------------

bool quetzal_check_tuple(Checker *c, Span span, uint32_t count, const Type *type) {
    if (type->kind == TYPE_TUPLE && type->fields.count == count) return true;
    if (type == &type_poison) return false;
    Message message = MESSAGE(MSG_QUETZAL_NOT_SUCH_A_TUPLE, text_number(c->arena, count), quetzal_type_name(c, type));
    Diagnostic *error = diag_report(c->diagnostics, span, message);
    if (type->kind == TYPE_TUPLE)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ONE_FOR_EACH_ITEM, text_number(c->arena, type->fields.count)));
    else if (quetzal_without_optional(type)->kind == TYPE_TUPLE)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_OPTIONAL_TUPLE));
    return false;
}

// `value` only reads parts of the subject, so each use takes a copy of it.
static const Shape *check(Walk *w, const Pattern *pattern, const Node *value);

static Node *again(const Walk *w, const Node *value) {
    return node_copy(w->c->program, value);
}

static Shape *new_shape(Walk *w, Node *test, const Type *type, int64_t form, uint32_t count) {
    Arena *arena = w->c->arena;
    if (test) VEC_PUSH(arena, &w->fit.tests, test);
    Shape shape = {type, form, .count = count, .items = ARENA_ARRAY(arena, const Shape *, count)};
    return arena_copy(arena, &shape, sizeof shape);
}

// The names of a pattern that is wrong are still declared.
static const Shape *give_up(Walk *w, const Pattern *pattern) {
    w->fit.is_wrong = true;
    VEC_EACH (i, pattern->items) check(w, pattern->items.items[i], build_poison(w->c->program));
    return NULL;
}

static const Shape *refuse(Walk *w, const Pattern *pattern, const Type *type) {
    Checker *c = w->c;
    if (type == &type_poison) return give_up(w, pattern);
    Diagnostic *error =
        diag_report(c->diagnostics, pattern->span, MESSAGE(MSG_QUETZAL_PATTERN_CANNOT_FIT, quetzal_type_name(c, type)));
    if (type->kind == TYPE_ENUM)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_MATCH_BY_VARIANT, type->fields.items[0].name));
    else if (pattern->literal && pattern->literal->kind == EXPR_NIL)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_NEVER_NIL));
    else if (type != &type_int && type != &type_string && type != &type_bool && type->kind != TYPE_TUPLE)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_TEST_IN_A_GUARD));
    return give_up(w, pattern);
}

static int64_t number_of(Walk *w, Text string) {
    TableEntry *entry = table_entry(w->c->arena, w->strings, string);
    if (!entry->value) entry->value = arena_copy(w->c->arena, &w->strings->count, sizeof w->strings->count);
    return (int64_t)*(size_t *)entry->value;
}

static const Shape *check_literal(Walk *w, const Pattern *pattern, const Node *value) {
    const Expr *literal = pattern->literal;
    Program *program = w->c->program;
    Node *constant = NULL;
    if (literal->kind == EXPR_INTEGER) constant = build_integer(program, literal->span, &type_int, literal->integer);
    if (literal->kind == EXPR_BOOL) constant = build_bool(program, literal->span, literal->truth);
    if (literal->kind == EXPR_STRING) constant = build_string(program, literal->span, literal->string);
    if (literal->kind == EXPR_POISON) return give_up(w, pattern);
    if (!constant || constant->type != value->type) return refuse(w, pattern, value->type);
    bool is_string = literal->kind == EXPR_STRING;
    Node *test = build_op(program, pattern->span, OP_EQUAL, NODES(again(w, value), constant));
    Shape *shape = new_shape(w, test, value->type, is_string ? number_of(w, literal->string) : constant->integer, 0);
    if (is_string) shape->string_size = literal->string.size;
    return shape;
}

static void report_field_count(Checker *c, const Pattern *pattern, const Record *variant) {
    const char *name = variant->name.text;
    Message message = MESSAGE(MSG_QUETZAL_PATTERN_FIELD_COUNT, name, text_number(c->arena, variant->fields.count),
                              text_number(c->arena, pattern->items.count));
    Diagnostic *error = diag_report(c->diagnostics, pattern->span, message);
    diag_note(c->diagnostics, error, variant->name.span, MESSAGE(MSG_DECLARED_HERE, name));
    Buffer form = {.arena = c->arena};
    buffer_format(&form, ".%s", name);
    VEC_EACH (i, variant->fields)
        buffer_format(&form, "%s%s", i ? ", " : "(", variant->fields.items[i]->syntax->name.text);
    if (variant->fields.count) buffer_add_byte(&form, ')');
    quetzal_help(c, error, MESSAGE(MSG_WRITE_INSTEAD, buffer_text(&form).bytes));
}

static const Shape *check_variant(Walk *w, const Pattern *pattern, const Node *value) {
    Checker *c = w->c;
    if (value->type->kind != TYPE_ENUM) return refuse(w, pattern, value->type);
    const Record *variant = quetzal_find_variant(c, value->type, pattern->name);
    if (!variant) return give_up(w, pattern);
    if (variant->fields.count != pattern->items.count) {
        report_field_count(c, pattern, variant);
        return give_up(w, pattern);
    }
    Node *test = build_is_variant(c->program, pattern->span, again(w, value), variant->index);
    Shape *shape = new_shape(w, test, value->type, variant->index, pattern->items.count);
    VEC_EACH (i, pattern->items) {
        const Pattern *item = pattern->items.items[i];
        if (item->kind != PATTERN_ANY)
            shape->items[i] =
                check(w, item, build_variant_field(c->program, item->span, again(w, value), variant->index, i));
    }
    return shape;
}

static const Shape *check_tuple(Walk *w, const Pattern *pattern, const Node *value) {
    if (!quetzal_check_tuple(w->c, pattern->span, pattern->items.count, value->type)) return give_up(w, pattern);
    Shape *shape = new_shape(w, NULL, value->type, 0, pattern->items.count);
    VEC_EACH (i, pattern->items) {
        const Pattern *item = pattern->items.items[i];
        shape->items[i] = check(w, item, build_field(w->c->program, item->span, again(w, value), i));
    }
    return shape;
}

// `nil` fits nil, and any other pattern is tried on the value inside.
static const Shape *check_optional(Walk *w, const Pattern *pattern, const Node *value) {
    Program *program = w->c->program;
    Node *is_some = build_op(program, pattern->span, OP_IS_SOME, NODES(again(w, value)));
    if (pattern->kind == PATTERN_LITERAL && pattern->literal->kind == EXPR_NIL)
        return new_shape(w, build_op(program, pattern->span, OP_NOT, NODES(is_some)), value->type, FORM_NIL, 0);
    Shape *shape = new_shape(w, is_some, value->type, FORM_SOME, 1);
    shape->items[0] = check(w, pattern, build_op(program, pattern->span, OP_UNWRAP, NODES(again(w, value))));
    return shape;
}

static const Shape *check(Walk *w, const Pattern *pattern, const Node *value) {
    bool is_optional = value->type->kind == TYPE_OPTIONAL;
    switch (pattern->kind) {
    case PATTERN_POISON: return give_up(w, pattern);
    case PATTERN_ANY: break;
    case PATTERN_NAME: VEC_PUSH(w->c->arena, &w->fit.names, ((Bound){pattern->name, again(w, value)})); break;
    case PATTERN_LITERAL: return (is_optional ? check_optional : check_literal)(w, pattern, value);
    case PATTERN_VARIANT: return (is_optional ? check_optional : check_variant)(w, pattern, value);
    case PATTERN_TUPLE: return (is_optional ? check_optional : check_tuple)(w, pattern, value);
    }
    return NULL;
}

Fit quetzal_pattern(Checker *c, const Pattern *pattern, Variable *subject, Table *strings) {
    Walk w = {.c = c, .fit.is_wrong = subject->type == &type_poison, .strings = strings};
    bool opens = pattern->kind == PATTERN_NAME && subject->type->kind == TYPE_OPTIONAL; // Only as the whole pattern.
    const Shape *shape = (opens ? check_optional : check)(&w, pattern, build_get(c->program, pattern->span, subject));
    w.fit.shape = shape;
    return w.fit;
}

// Targets, which cannot fail ----------------------------------------------------------------------------------------

void quetzal_bind_target(Checker *c, SymbolKind kind, const Pattern *target, Node *value, Nodes *steps) {
    if (target->kind == PATTERN_NAME) {
        Node *let = quetzal_bind(c, kind, target->name, value);
        VEC_PUSH(c->arena, steps, let);
    }
    if (target->kind != PATTERN_TUPLE) return;
    if (!quetzal_check_tuple(c, target->span, target->items.count, value->type)) value = build_poison(c->program);
    Variable *tuple = quetzal_hold(c, steps, value);
    VEC_EACH (i, target->items) {
        const Pattern *item = target->items.items[i];
        Node *whole = build_get(c->program, item->span, tuple);
        quetzal_bind_target(c, kind, item, build_field(c->program, item->span, whole, i), steps);
    }
}

// `if let` and `while let` ------------------------------------------------------------------------------------------

static Node *check_subject(Checker *c, const Pattern *pattern, const Expr *subject, const char *user) {
    // In `if let x = e && x > 0` the rest cannot be checked, since it expects an `x`.
    if (pattern->kind != PATTERN_LITERAL && subject->kind == EXPR_BINARY && subject->operation.sign->level == LEVEL_AND)
        return quetzal_refuse(c, subject->operation.at, MESSAGE(MSG_QUETZAL_LET_WITH_AND, user),
                              MESSAGE(MSG_QUETZAL_TEST_IN_THE_BODY));
    Node *value = quetzal_value(c, subject, NULL);
    return pattern->kind == PATTERN_NAME ? quetzal_require_optional(c, subject, value, user) : value;
}

static void check_can_fail(Checker *c, const Pattern *pattern, const Fit *fit, const char *user) {
    if (fit->is_wrong) return;
    Coverage coverage = quetzal_cover(c, &(Candidate){.shape = fit->shape}, 1);
    if (!coverage.missed && !coverage.is_too_hard)
        quetzal_refuse(c, pattern->span, MESSAGE(MSG_QUETZAL_CANNOT_FAIL, user), MESSAGE(MSG_QUETZAL_LET_OR_MATCH));
}

Head quetzal_open_head(Checker *c, const Pattern *pattern, const Expr *condition, const char *user) {
    Head head = {.span = condition->span};
    if (!pattern) {
        head.condition = quetzal_condition(c, condition);
        scopes_enter(&c->module->variables);
        return head;
    }
    Variable *subject = quetzal_hold(c, &head.before, check_subject(c, pattern, condition, user));
    Fit fit = quetzal_pattern(c, pattern, subject, &(Table){0});
    check_can_fail(c, pattern, &fit, user);
    head.condition = quetzal_all_of(c, head.span, fit.tests);
    scopes_enter(&c->module->variables);
    VEC_EACH (i, fit.names)
        VEC_PUSH(c->arena, &head.bindings,
                 quetzal_bind(c, SYMBOL_BOUND, fit.names.items[i].name, fit.names.items[i].value));
    return head;
}

Node *quetzal_close_head(Checker *c, Head *head, Node *then) {
    scopes_leave(&c->module->variables);
    return quetzal_after(c, head->bindings, then);
}

Node *quetzal_choose(Checker *c, const Head *head, Node *then, Node *otherwise) {
    return quetzal_after(c, head->before, build_if(c->program, head->span, head->condition, then, otherwise));
}
