// Checks loops. A `for` becomes a loop over a hidden counter, in the shape that LLVM knows best; its own variables are
// made anew from that on each round, so a closure keeps the round that it was made in.
#include "front/quetzal/check/patterns/pattern.h"

Node *quetzal_leave_loop(Checker *c, const Stmt *stmt) {
    bool is_break = stmt->kind == STMT_BREAK;
    Exits *loop = c->routine.loop;
    if (!loop) {
        diag_report(c->diagnostics, stmt->start, MESSAGE(MSG_OUTSIDE_LOOP, is_break ? "break" : "continue"));
        return build_poison(c->program);
    }
    if (loop->is_in_head)
        return quetzal_refuse(c, stmt->start, MESSAGE(MSG_QUETZAL_LEAP_IN_HEAD, is_break ? "break" : "continue"),
                              MESSAGE(MSG_QUETZAL_MOVE_INTO_BODY));
    Label **label = is_break ? &loop->on_break : &loop->on_continue;
    if (!*label) *label = label_new(c->program);
    return build_exit(c->program, stmt->start, *label, NULL);
}

Node *quetzal_while(Checker *c, const Stmt *stmt) {
    const Conditional *syntax = &stmt->conditional;
    Exits exits = {.is_in_head = true};
    Exits *outer = c->routine.loop;
    c->routine.loop = &exits;
    Head head = quetzal_open_head(c, syntax->pattern, syntax->condition, "while let");
    exits.is_in_head = false;
    Loop loop = {.body = quetzal_close_head(c, &head, quetzal_block(c, &syntax->body))};
    if (syntax->pattern) {
        if (!exits.on_break) exits.on_break = label_new(c->program);
        loop.body = quetzal_choose(c, &head, loop.body, build_exit(c->program, stmt->start, exits.on_break, NULL));
    } else if (syntax->condition->kind != EXPR_BOOL || !syntax->condition->truth) {
        loop.condition = head.condition;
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
    return quetzal_hold(w->c, &w->before, value);
}

static void each_round(Walk *w, Node *node) {
    VEC_PUSH(w->c->arena, &w->round, node);
}

static void introduce(Walk *w, const Pattern *target, Node *value) {
    quetzal_bind_target(w->c, SYMBOL_BOUND, target, value, &w->round);
}

static void refuse_second_variable(Walk *w, MessageId help) {
    const Pattern *second = w->syntax->second;
    if (!second) return;
    introduce(w, second, quetzal_refuse(w->c, second->span, MESSAGE(MSG_QUETZAL_SECOND_LOOP_VARIABLE), MESSAGE(help)));
}

// The things that can be walked -------------------------------------------------------------------------------------

// The rounds are counted beforehand, because the counter may wrap after the last.
static void count_steps(Walk *w, Variable *counter, Variable *end, Variable *step) {
    Program *program = w->c->program;
    Nodes bounds = NODES(get(w, counter), get(w, end), get(w, step));
    Variable *left = hold(w, build_op(program, w->syntax->step->span, OP_STEP_COUNT, bounds));
    w->condition = op(w, OP_NOT_EQUAL, NODES(get(w, left), number(w, 0)));
    w->step =
        build_statements(program, w->span, NODES(advance(w, left, number(w, -1)), advance(w, counter, get(w, step))));
}

static void walk_range(Walk *w) {
    static const Expected bound = {.type = &type_int};
    Variable *counter = hold(w, quetzal_value_as(w->c, w->syntax->source, &bound));
    Variable *end = hold(w, quetzal_value_as(w->c, w->syntax->end, &bound));
    if (w->syntax->step) {
        count_steps(w, counter, end, hold(w, quetzal_value_as(w->c, w->syntax->step, &bound)));
    } else {
        w->condition = op(w, OP_LESS, NODES(get(w, counter), get(w, end)));
        w->step = advance(w, counter, number(w, 1));
    }
    introduce(w, w->syntax->first, get(w, counter));
    refuse_second_variable(w, MSG_QUETZAL_FOR_FORMS);
}

static void walk_list(Walk *w, Variable *list) {
    const For *syntax = w->syntax;
    Variable *index = hold(w, number(w, 0));
    w->condition = op(w, OP_LESS, NODES(get(w, index), op(w, OP_LIST_LENGTH, NODES(get(w, list)))));
    w->step = advance(w, index, number(w, 1));
    if (syntax->second) introduce(w, syntax->first, get(w, index));
    introduce(w, syntax->second ? syntax->second : syntax->first,
              op(w, OP_LIST_AT, NODES(get(w, list), get(w, index))));
}

static void walk_string(Walk *w, Variable *string) {
    Variable *offset = hold(w, number(w, 0));
    w->condition = op(w, OP_LESS, NODES(get(w, offset), op(w, OP_STRING_SIZE, NODES(get(w, string)))));
    Node *character = op(w, OP_STRING_CHARACTER_FROM, NODES(get(w, string), get(w, offset)));
    if (w->syntax->second) character = build_poison(w->c->program); // Nobody can tell which is which.
    Variable *variable = quetzal_hold(w->c, &w->round, character);
    introduce(w, w->syntax->first, get(w, variable));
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
    if (w->syntax->second) introduce(w, w->syntax->second, op(w, OP_MAP_VALUE_AT, NODES(get(w, map), get(w, cursor))));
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
    if (w->syntax->second) introduce(w, w->syntax->second, build_poison(c->program));
}

static void walk_value(Walk *w) {
    Variable *source = hold(w, quetzal_value(w->c, w->syntax->source, NULL));
    if (source->type->kind == TYPE_LIST || source->type == &type_bytes)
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
    scopes_enter(&c->module->variables);
    if (stmt->loop.end)
        walk_range(&w);
    else
        walk_value(&w);
    Exits *outer = c->routine.loop; // In the head, a `break` still meant that one.
    c->routine.loop = &w.exits;
    each_round(&w, quetzal_block(c, &stmt->loop.body));
    scopes_leave(&c->module->variables);
    c->routine.loop = outer;

    Loop loop = {w.exits.on_break, w.exits.on_continue, w.condition, build_statements(c->program, w.span, w.round),
                 w.step};
    VEC_PUSH(c->arena, &w.before, build_loop(c->program, w.span, loop));
    return build_statements(c->program, w.span, w.before);
}
