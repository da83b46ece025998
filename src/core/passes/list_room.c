// Helps the loops that count their turns, and push to one list on each:
//
// - A push is told how many turns are left, so that a full list can get room for them all at once.
// - If a turn does nothing but push the same item, the room that it finds is filled at one go.
// - If both branches of an IF start by pushing, as in a merge, one push goes before it. That leaves the branches with
//   no call in them, and LLVM can choose between them without a jump.
#include "core/passes/steps.h"

enum { MOST_NODES = 400 }; // In a longer loop, growing is not what takes the time.

typedef struct {
    Program *program;
    Function *function;
    const Variable *list;
    const Node *turns_left;
} Filling;

static bool reads(const Node *node, const Variable *variable) {
    return node->kind == NODE_GET && node->variable == variable;
}

static bool pushes_to(const Node *node, const Variable *list) {
    return node_is_op(node, OP_LIST_PUSH) && reads(node->operands[0], list);
}

static bool on_every_path(const Node *node, NodeTest *test, const Variable *variable) {
    if (node->kind == NODE_IF)
        return on_every_path(node->operands[1], test, variable) && on_every_path(node->operands[2], test, variable);
    for (uint32_t i = 0; node->kind == NODE_BLOCK && i < node->count; i++)
        if (on_every_path(node->operands[i], test, variable)) return true;
    return test(node, variable);
}

// How many turns are left -------------------------------------------------------------------------------------------

// Whether it is `counter = counter + 1`.
static bool steps(const Node *node, const Variable *counter) {
    if (node->kind != NODE_SET || node->variable != counter || !node_is_op(node->operands[0], OP_ADD)) return false;
    Node **terms = node->operands[0]->operands;
    return reads(terms[0], counter) && terms[1]->kind == NODE_INTEGER && terms[1]->integer == 1;
}

static bool sets(const Node *node, const Variable *variable) {
    return node->kind != NODE_GET && node_variable(node) == variable;
}

static bool changes_otherwise(const Node *node, const Variable *variable) {
    return sets(node, variable) && !steps(node, variable);
}

// A call could change a number that is not local.
static bool keeps_pace(const Variable *variable, const Node *body) {
    bool is_in_sight = variable->storage == STORAGE_LOCAL || variable->type != &type_int;
    return is_in_sight && !tree_has(body, changes_otherwise, variable);
}

// It can be evaluated again anywhere in the loop, and cannot fail. One that the loop moves, as by halving it, would
// give a short list the room of a long one.
static bool is_simple(const Node *node, const Node *body) {
    if (node->kind == NODE_INTEGER) return true;
    if (node->kind == NODE_GET) return keeps_pace(node->variable, body);
    if (node_is_op(node, OP_LIST_LENGTH)) return is_simple(node->operands[0], body);
    return node_is_arithmetic(node) && is_simple(node->operands[0], body) && is_simple(node->operands[1], body);
}

static bool is_conjunction(const Node *node) {
    return node->kind == NODE_IF && node->operands[2]->kind == NODE_INTEGER && !node->operands[2]->integer;
}

// The counter of `counter < bound`, or NULL.
static const Variable *counter_of(const Node *test, const Node *body) {
    if (!node_is_op(test, OP_LESS) || test->operands[0]->kind != NODE_GET) return NULL;
    const Variable *counter = test->operands[0]->variable;
    return tree_has(body, steps, counter) && keeps_pace(counter, body) ? counter : NULL;
}

// NULL if there is no telling. Two counters that take turns add up.
static Node *turns_left(const Filling *filling, const Node *test, const Node *body) {
    Program *program = filling->program;
    if (is_conjunction(test)) {
        Node *parts[2];
        for (int i = 0; i < 2; i++) {
            const Variable *counter = counter_of(test->operands[i], body);
            parts[i] = counter ? turns_left(filling, test->operands[i], body) : NULL;
            if (!parts[i] || on_every_path(body, steps, counter)) return NULL;
        }
        return build_op(program, NOWHERE, OP_ADD, NODES(parts[0], parts[1]));
    }
    if (!node_is_op(test, OP_LESS) || test->operands[0]->type != &type_int || !is_simple(test->operands[1], body))
        return NULL;
    const Node *done = test->operands[0];
    bool is_length = node_is_op(done, OP_LIST_LENGTH) && reads(done->operands[0], filling->list);
    if (!is_length && !counter_of(test, body)) return NULL;
    return build_op(program, NOWHERE, OP_SUBTRACT,
                    NODES(node_copy(program, test->operands[1]), node_copy(program, done)));
}

// The loop may end sooner, or the list keep less.
static bool spoils_guess(const Node *node, const Variable *list) {
    return node->kind == NODE_RETURN || node->kind == NODE_EXIT || node_is_op(node, OP_LIST_POP) ||
           node_is_op(node, OP_LIST_REMOVE) || changes_otherwise(node, list);
}

// Rewriting ---------------------------------------------------------------------------------------------------------

static Node **first_statement(Node **branch) {
    while ((*branch)->kind == NODE_BLOCK && (*branch)->count) branch = (*branch)->operands;
    return branch;
}

static Node *share_push(void *context, Node *node) {
    const Filling *filling = context;
    if (node->kind != NODE_IF || node->operands[0]->type != &type_bool) return node;
    Node **pushes[] = {first_statement(&node->operands[1]), first_statement(&node->operands[2])};
    for (int i = 0; i < 2; i++)
        if (!pushes_to(*pushes[i], filling->list) || node_has_never_operand(*pushes[i])) return node;

    Program *program = filling->program;
    Nodes statements = {0};
    Variable *taken = build_temporary(program, filling->function, &statements, node->operands[0]);
    node->operands[0] = build_get(program, node->span, taken);
    Node *push = *pushes[0];
    push->operands[1] = build_if(program, node->span, build_get(program, node->span, taken), push->operands[1],
                                 (*pushes[1])->operands[1]);
    for (int i = 0; i < 2; i++) *pushes[i] = build_nil(program, node->span, &type_void);
    VEC_PUSH(program->arena, &statements, push);
    VEC_PUSH(program->arena, &statements, node);
    return build_block(program, node->span, statements);
}

static Node *add_guess(void *context, Node *node) {
    const Filling *filling = context;
    if (!pushes_to(node, filling->list)) return node;
    Node *guess = node_copy(filling->program, filling->turns_left);
    return build_op(filling->program, node->span, OP_LIST_PUSH_ONE_OF,
                    NODES(node->operands[0], node->operands[1], guess));
}

// Whether it does no more than to push once, step the counter and give names to variables.
static bool only_pushes(const Node *node, const Variable *counter, const Node **push, uint32_t *step_count) {
    if (node_is_op(node, OP_LIST_PUSH) && !*push) *push = node;
    if (steps(node, counter)) ++*step_count;
    if (node == *push || steps(node, counter)) return true;
    if (node->kind == NODE_LET) return node->count && node->operands[0]->kind == NODE_GET;
    if (node->kind != NODE_BLOCK && node->kind != NODE_LABEL) return node->kind == NODE_NIL;
    for (uint32_t i = 0; i < node->count; i++)
        if (!only_pushes(node->operands[i], counter, push, step_count)) return false;
    return true;
}

// It has the same value on every turn of a loop that makes no call.
static bool is_steady(const Node *node, const Node *body) {
    if (node->kind == NODE_GET)
        return node->variable->storage != STORAGE_REFERENCE && !tree_has(body, sets, node->variable);
    if (node_is_literal(node)) return true;
    return node_is_arithmetic(node) && is_steady(node->operands[0], body) && is_steady(node->operands[1], body);
}

// What does the work of the turns to come, as far as the list has room; NULL unless they are all alike.
static Node *fill_room(const Filling *filling, const Node *test, const Node *body) {
    if (!node_is_op(test, OP_LESS) || !is_steady(test->operands[1], body)) return NULL;
    Variable *counter = test->operands[0]->kind == NODE_GET ? test->operands[0]->variable : NULL;
    const Node *push = NULL;
    uint32_t step_count = 0;
    if (!only_pushes(body, counter, &push, &step_count) || step_count != (counter != NULL)) return NULL;
    if (!is_steady(push->operands[1], body) || (counter && counter->storage != STORAGE_LOCAL)) return NULL;
    Program *program = filling->program;
    Node *filled = build_op(program, push->span, OP_LIST_FILL_ROOM,
                            NODES(node_copy(program, push->operands[0]), node_copy(program, push->operands[1]),
                                  node_copy(program, filling->turns_left)));
    if (!counter) return filled;
    Node *sum = build_op(program, push->span, OP_ADD, NODES(build_get(program, push->span, counter), filled));
    return build_set(program, push->span, counter, sum);
}

// A local that the body pushes to on every path, or NULL.
static const Variable *find_filled(const Node *node, const Node *body) {
    if (node_is_op(node, OP_LIST_PUSH) && node->operands[0]->kind == NODE_GET) {
        const Variable *list = node->operands[0]->variable;
        if (list->storage == STORAGE_LOCAL && on_every_path(body, pushes_to, list)) return list;
    }
    const Variable *list = NULL;
    for (uint32_t i = 0; !list && i < node->count; i++) list = find_filled(node->operands[i], body);
    return list;
}

// An inner loop goes first.
static Node *prepare_loop(void *context, Node *loop) {
    if (loop->kind != NODE_LOOP || node_is_larger(loop, MOST_NODES)) return loop;
    Node *turn = loop->operands[0];
    if (turn->kind != NODE_IF || turn->operands[2]->kind != NODE_EXIT) return loop;
    Node *body = turn->operands[1];
    Filling filling = *(const Filling *)context;
    filling.list = find_filled(body, body);
    if (!filling.list || tree_has(body, spoils_guess, filling.list)) return loop;
    filling.turns_left = turns_left(&filling, turn->operands[0], body);
    if (!filling.turns_left) return loop;
    Node *rest = fill_room(&filling, turn->operands[0], body);
    body = rewrite_tree(rewrite_tree(body, share_push, &filling), add_guess, &filling);
    turn->operands[1] = rest ? build_statements(filling.program, body->span, NODES(body, rest)) : body;
    return loop;
}

void pass_make_list_room(Program *program) {
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function->body && !function->is_cold)
            function->body =
                rewrite_tree(function->body, prepare_loop, &(Filling){.program = program, .function = function});
    }
}
