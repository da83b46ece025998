// A global holds its zero value until its declaration runs, and only a function that is called earlier can see that.
// Leaving the other globals unset until then means that one such as `int SIZE = 8.` only ever holds one constant.
#include "core/walk.h"
#include "front/quoi/check/check.h"

typedef struct {
    Checker *checker;
    bool *is_set;     // By the id of a variable.
    bool *is_reached; // By the id of a function.
    VEC(Function *) to_visit;
    Nodes zeroings;
} Search;

static void zero_first(Search *search, Variable *global) {
    if (search->is_set[global->id]) return;
    search->is_set[global->id] = true;
    Checker *c = search->checker;
    Node *zero = quoi_zero_value(c, global->span, global->type);
    VEC_PUSH(c->arena, &search->zeroings, build_set(c->program, global->span, global, zero));
}

static void visit_call(void *context, Node *node) {
    Search *search = context;
    Function *callee = node_function(node);
    if (!callee || !callee->body || search->is_reached[callee->id]) return;
    search->is_reached[callee->id] = true;
    VEC_PUSH(search->checker->arena, &search->to_visit, callee);
}

static void visit_in_function(void *context, Node *node) {
    Variable *variable = node_variable(node);
    if (variable && variable_is_global(variable)) zero_first(context, variable);
    visit_call(context, node);
}

// Each function is visited once, for the first statement that can lead to it.
static void follow_calls(Search *search, Node *statement) {
    walk_tree(statement, visit_call, search);
    while (search->to_visit.count)
        walk_tree(search->to_visit.items[--search->to_visit.count]->body, visit_in_function, search);
    if (statement->kind == NODE_SET) search->is_set[statement->variable->id] = true;
}

static bool defines_functions(const Checker *c) {
    VEC_EACH (i, c->file->body.statements)
        if (c->file->body.statements.items[i]->kind == STMT_FUNCTION) return true;
    return false;
}

// The prompt forgets an entry that fails before it sets any of its globals, so one that stands alone needs no zero.
// Otherwise all get theirs or none does, even if memory runs out.
static Nodes zero_for_prompt(Checker *c) {
    Program *program = c->program;
    Nodes steps = {0};
    Nodes sets = {0};
    VEC_EACH (i, program->globals) {
        Variable *global = program->globals.items[i];
        Span span = global->span;
        if (span.start < c->file->source->base) continue;
        Variable *zero = build_temporary(program, program->initialise, &steps, quoi_zero_value(c, span, global->type));
        VEC_PUSH(c->arena, &sets, build_set(program, span, global, build_get(program, span, zero)));
    }
    if (sets.count == 1 && !defines_functions(c)) return NO_NODES;
    VEC_APPEND(c->arena, &steps, sets);
    return steps;
}

static void note_read(void *is_read, Node *node) {
    if (node->kind == NODE_GET || node->kind == NODE_ADDRESS) ((bool *)is_read)[node->variable->id] = true;
}

// A full heap can stop even the zeroing, and functions read globals with no check. The zeros are given in order, so
// the last global that they could find to be a null pointer speaks for all. NULL if there is none.
static Variable *last_pointer_read(Program *program) {
    bool *is_read = ARENA_ARRAY(program->arena, bool, program->variable_ids);
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function->body && function != program->initialise) walk_tree(function->body, note_read, is_read);
    }
    for (uint32_t i = program->globals.count; i-- > 0;) {
        Variable *global = program->globals.items[i];
        if (is_read[global->id] && global->type != &type_int && global->type != &type_bool) return global;
    }
    return NULL;
}

Nodes quoi_zero_early_globals(Checker *c, Nodes statements) {
    if (c->job->goal == GOAL_PROMPT) return zero_for_prompt(c);
    Program *program = c->program;
    Search search = {.checker = c,
                     .is_set = ARENA_ARRAY(c->arena, bool, program->variable_ids),
                     .is_reached = ARENA_ARRAY(c->arena, bool, program->function_ids)};
    // A host may call any function, even if the statements failed half-way.
    if (c->job->goal == GOAL_LIBRARY || c->job->host_functions.count) {
        VEC_EACH (i, program->globals) zero_first(&search, program->globals.items[i]);
        c->job->prerequisite = last_pointer_read(program);
    } else {
        VEC_EACH (i, statements) follow_calls(&search, statements.items[i]);
    }
    return search.zeroings;
}
