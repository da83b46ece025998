// Checks loops. A `for` becomes a loop over a hidden counter, in the shape that LLVM knows best; its own variables are
// made anew from that on each round, so a closure keeps the round that it was made in.
#include "front/quetzal/check/checker.h"

Node *quetzal_leave_loop(Checker *c, const Stmt *stmt) {
    bool is_break = stmt->kind == STMT_BREAK;
    Exits *loop = c->routine.loop;
    if (!loop) {
        diag_report(c->diagnostics, stmt->start, MESSAGE(MSG_OUTSIDE_LOOP, is_break ? "break" : "continue"));
        return build_poison(c->program);
    }
    Label **label = is_break ? &loop->on_break : &loop->on_continue;
    if (!*label) *label = label_new(c->program);
    return build_exit(c->program, stmt->start, *label, NULL);
}

Node *quetzal_while(Checker *c, const Stmt *stmt) {
    const Conditional *syntax = &stmt->conditional;
    Exits exits = {0};
    Exits *outer = c->routine.loop;
    c->routine.loop = &exits;
    Loop loop = {0};
    if (syntax->binding.text) {
        exits.on_break = label_new(c->program);
        loop.body = quetzal_if_let(c, stmt, build_exit(c->program, stmt->start, exits.on_break, NULL));
    } else {
        bool is_endless = syntax->condition->kind == EXPR_BOOL && syntax->condition->truth;
        if (!is_endless) loop.condition = quetzal_condition(c, syntax->condition);
        loop.body = quetzal_block(c, &syntax->body);
    }
    c->routine.loop = outer;
    loop.on_break = exits.on_break;
    loop.on_continue = exits.on_continue;
    return build_loop(c->program, stmt->start, loop);
}

// A `for` under construction ----------------------------------------------------------------------------------------

typedef struct {
    Checker *c;
    const For *syntax;
    Span span;
    Nodes before; // What runs once.
    Nodes round;  // What starts each round.
    Exits exits;
    Node *condition, *step;
} Walk;

static Node *get(const Walk *w, Variable *variable) {
    return build_get(w->c->program, w->span, variable);
}

static Node *number(const Walk *w, int64_t value) {
    return build_integer(w->c->program, w->span, &type_int, value);
}

static Node *op(const Walk *w, Op operation, Nodes operands) {
    return build_op(w->c->program, w->span, operation, operands);
}

static Node *advance(const Walk *w, Variable *counter, Node *distance) {
    return build_set(w->c->program, w->span, counter, op(w, OP_ADD, NODES(get(w, counter), distance)));
}

static Variable *hold(Walk *w, Node *value) {
    return build_temporary(w->c->program, w->c->routine.function, &w->before, value);
}

static void each_round(Walk *w, Node *node) {
    VEC_PUSH(w->c->arena, &w->round, node);
}

static Variable *introduce(Walk *w, Name name, Node *value) {
    each_round(w, quetzal_bind(w->c, SYMBOL_BOUND, name, value));
    return VEC_LAST(w->round)->variable;
}

static void refuse_second_variable(Walk *w, MessageId help) {
    Name second = w->syntax->second;
    if (!second.text) return;
    introduce(w, second, quetzal_refuse(w->c, second.span, MESSAGE(MSG_QUETZAL_SECOND_LOOP_VARIABLE), MESSAGE(help)));
}

// The things that can be walked -------------------------------------------------------------------------------------

static void walk_range(Walk *w) {
    static const Expected bound = {.type = &type_int};
    Variable *counter = hold(w, quetzal_value_as(w->c, w->syntax->source, &bound));
    Variable *end = hold(w, quetzal_value_as(w->c, w->syntax->end, &bound));
    w->condition = op(w, OP_LESS, NODES(get(w, counter), get(w, end)));
    w->step = advance(w, counter, number(w, 1));
    introduce(w, w->syntax->first, get(w, counter));
    refuse_second_variable(w, MSG_QUETZAL_FOR_FORMS);
}

static void walk_list(Walk *w, Variable *list) {
    const For *syntax = w->syntax;
    Variable *index = hold(w, number(w, 0));
    w->condition = op(w, OP_LESS, NODES(get(w, index), op(w, OP_LIST_LENGTH, NODES(get(w, list)))));
    w->step = advance(w, index, number(w, 1));
    if (syntax->second.text) introduce(w, syntax->first, get(w, index));
    introduce(w, syntax->second.text ? syntax->second : syntax->first,
              op(w, OP_LIST_AT, NODES(get(w, list), get(w, index))));
}

static void walk_string(Walk *w, Variable *string) {
    Variable *offset = hold(w, number(w, 0));
    w->condition = op(w, OP_LESS, NODES(get(w, offset), op(w, OP_STRING_SIZE, NODES(get(w, string)))));
    Node *character = op(w, OP_STRING_CHARACTER_FROM, NODES(get(w, string), get(w, offset)));
    if (w->syntax->second.text) character = build_poison(w->c->program); // Nobody can tell which is which.
    Variable *variable = introduce(w, w->syntax->first, character);
    each_round(w, advance(w, offset, op(w, OP_STRING_SIZE, NODES(get(w, variable)))));
    refuse_second_variable(w, MSG_QUETZAL_COUNT_CHARACTERS);
}

// The check for changed keys comes before the check for the end, so that a change in the last round fails too.
static void walk_map(Walk *w, Variable *map) {
    Program *program = w->c->program;
    Variable *version = hold(w, op(w, OP_MAP_VERSION, NODES(get(w, map))));
    Variable *cursor = hold(w, number(w, 0));
    w->exits.on_break = label_new(program);
    w->step = advance(w, cursor, number(w, 1));

    Node *has_changed = op(w, OP_NOT_EQUAL, NODES(op(w, OP_MAP_VERSION, NODES(get(w, map))), get(w, version)));
    each_round(w, build_if(program, w->span, has_changed,
                           build_fail(program, w->span, QZ_FAULT_MAP_CHANGED, NULL, NO_NODES), NULL));
    each_round(w, build_set(program, w->span, cursor, op(w, OP_MAP_NEXT, NODES(get(w, map), get(w, cursor)))));
    Node *is_done = op(w, OP_LESS, NODES(get(w, cursor), number(w, 0)));
    each_round(w, build_if(program, w->span, is_done, build_exit(program, w->span, w->exits.on_break, NULL), NULL));

    introduce(w, w->syntax->first, op(w, OP_MAP_KEY_AT, NODES(get(w, map), get(w, cursor))));
    if (w->syntax->second.text)
        introduce(w, w->syntax->second, op(w, OP_MAP_VALUE_AT, NODES(get(w, map), get(w, cursor))));
}

static void refuse_source(Walk *w, const Type *type) {
    Checker *c = w->c;
    const Expr *source = w->syntax->source;
    if (type != &type_poison) {
        Diagnostic *error =
            diag_report(c->diagnostics, source->span, MESSAGE(MSG_QUETZAL_NOT_WALKABLE, quetzal_type_name(c, type)));
        if (type == &type_int)
            quetzal_help(c, error, MESSAGE(MSG_QUETZAL_COUNT_UP_TO, quetzal_text(c, source->span)));
        else if (!quetzal_help_unwrap(c, error, source, type))
            quetzal_help(c, error, MESSAGE(MSG_QUETZAL_FOR_FORMS));
    }
    w->condition = build_poison(c->program);
    introduce(w, w->syntax->first, build_poison(c->program));
    if (w->syntax->second.text) introduce(w, w->syntax->second, build_poison(c->program));
}

static void walk_value(Walk *w) {
    Variable *source = hold(w, quetzal_value(w->c, w->syntax->source, NULL));
    if (source->type->kind == TYPE_LIST)
        walk_list(w, source);
    else if (source->type->kind == TYPE_MAP)
        walk_map(w, source);
    else if (source->type == &type_string)
        walk_string(w, source);
    else
        refuse_source(w, source->type);
}

Node *quetzal_for(Checker *c, const Stmt *stmt) {
    Walk w = {.c = c, .syntax = &stmt->loop, .span = stmt->start};
    Exits *outer = c->routine.loop;
    c->routine.loop = &w.exits;
    scopes_enter(&c->module->variables);
    if (stmt->loop.end)
        walk_range(&w);
    else
        walk_value(&w);
    each_round(&w, quetzal_block(c, &stmt->loop.body));
    scopes_leave(&c->module->variables);
    c->routine.loop = outer;

    Loop loop = {w.exits.on_break, w.exits.on_continue, w.condition, build_statements(c->program, w.span, w.round),
                 w.step};
    VEC_PUSH(c->arena, &w.before, build_loop(c->program, w.span, loop));
    return build_statements(c->program, w.span, w.before);
}
