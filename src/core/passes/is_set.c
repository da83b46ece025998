// Decides the IS_SETs whose answer is always the same.
//
// Within a function this is plain flow analysis, and an inner function starts with what is known where it is made.
// That leaves a function that uses a variable which is set later, as mutually recursive functions do. So each function
// keeps a clock, which ticks wherever it could call something or be left. An inner function that is stored straight
// into a variable sleeps until something that is awake reads that variable. If a variable is set for good by the time
// that a function wakes, the function never finds it unset. Globals and named functions go by the clock of
// `initialise`.

#include "core/passes/steps.h"

// A function that may run, or a variable that may be read, from some time on.
typedef struct Sleeper Sleeper;
struct Sleeper {
    VEC(Sleeper *) wakes;
    bool is_awake;
    uint32_t wakes_at;
};

// How many of each construct stand around a node.
typedef struct {
    uint32_t blocks, branches, loops;
} Depth;

typedef struct {
    Sleeper sleeper;
    Depth depth;           // Of its LET.
    bool is_set;           // On every path to here.
    bool has_value;        // From the start.
    bool was_assigned;     // By a SET that the analysis has passed.
    bool is_assigned;      // By any SET.
    bool is_assigned_afar; // By a SET outside its owner.
    bool is_set_for_good;  // By a SET that all the rest of its scope comes after.
    uint32_t set_at;
} VariableFacts;

typedef struct {
    Sleeper sleeper;
    uint32_t level; // Its place in `nest`.
    uint32_t clock;
    uint32_t made_at; // By its parent's clock.
} FunctionFacts;

typedef struct {
    Sleeper *sleeper;
    uint32_t time;
} Alarm;

// An IS_SET somewhere within `function`, which is a child of the variable's owner.
typedef struct {
    Node *node;
    FunctionFacts *function;
} Question;

typedef VEC(VariableFacts *) Trail;

typedef struct {
    Program *program;
    bool is_open;
    VariableFacts *variables;
    FunctionFacts *functions;
    VEC(Function *) nest; // From `initialise` in to the current function.
    Depth depth;
    uint32_t unset_depth; // The block depth of the innermost LET in scope that has no value.
    Trail trail;          // The variables that are set, in order, so that a branch can be undone.
    Sleeper outside;      // The host, or C code.
    VEC(Alarm) alarms;    // Those of one clock are in order of time.
    VEC(Question) questions;
} Analysis;

static VariableFacts *facts_of(Analysis *a, const Variable *variable) {
    return &a->variables[variable->id];
}

static FunctionFacts *current(Analysis *a) {
    return &a->functions[VEC_LAST(a->nest)->id];
}

static Function *owner_of(Analysis *a, const Variable *variable) {
    return variable->owner ? variable->owner : a->program->initialise;
}

// The child of `ancestor` that holds the current node; NULL if the ancestor itself does.
static FunctionFacts *child_of(Analysis *a, const Function *ancestor) {
    uint32_t level = a->functions[ancestor->id].level + 1;
    return level < a->nest.count ? &a->functions[a->nest.items[level]->id] : NULL;
}

// Waking ------------------------------------------------------------------------------------------------------------

static void wake_with(Analysis *a, Sleeper *cause, Sleeper *sleeper) {
    VEC_PUSH(a->program->arena, &cause->wakes, sleeper);
}

// The current node reaches something that goes by the clock of `owner`.
static void reach(Analysis *a, const Function *owner, Sleeper *sleeper) {
    FunctionFacts *child = child_of(a, owner);
    if (child)
        wake_with(a, &child->sleeper, sleeper);
    else
        VEC_PUSH(a->program->arena, &a->alarms, ((Alarm){sleeper, current(a)->clock}));
}

static void wake(Sleeper *sleeper, uint32_t time) {
    if (sleeper->is_awake) return;
    sleeper->is_awake = true;
    sleeper->wakes_at = time;
    VEC_EACH (i, sleeper->wakes) wake(sleeper->wakes.items[i], time);
}

// A host can call in at any time, even after `initialise` has failed half way, and so can a later entry at the prompt.
static void expose_to_outside(Analysis *a) {
    Program *program = a->program;
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function_is_called_by_c(function)) wake_with(a, &a->outside, &a->functions[function->id].sleeper);
    }
    VEC_EACH (i, program->globals) {
        Variable *global = program->globals.items[i];
        if (global->storage == STORAGE_PERSISTENT) reach(a, program->initialise, &facts_of(a, global)->sleeper);
    }
    if (!a->is_open) return;
    reach(a, program->initialise, &a->outside);
    VEC_EACH (i, program->named_functions)
        wake_with(a, &a->outside, &a->functions[program->named_functions.items[i]->id].sleeper);
    VEC_EACH (i, program->named_globals)
        wake_with(a, &a->outside, &facts_of(a, program->named_globals.items[i])->sleeper);
}

// Flow --------------------------------------------------------------------------------------------------------------

static void mark_set(Analysis *a, VariableFacts *facts) {
    if (facts->is_set) return;
    facts->is_set = true;
    VEC_PUSH(a->program->arena, &a->trail, facts);
}

static void undo(Analysis *a, uint32_t mark) {
    while (a->trail.count > mark) a->trail.items[--a->trail.count]->is_set = false;
}

static void answer(Node *node, bool value) {
    node->kind = NODE_INTEGER;
    node->integer = value;
}

// These give false if the node cannot finish.
static bool analyse(Analysis *a, Node *node);

static bool analyse_operands(Analysis *a, Node *node) {
    bool finishes = true;
    for (uint32_t i = 0; i < node->count; i++) finishes &= analyse(a, node->operands[i]);
    return finishes;
}

static void analyse_function(Analysis *a, Function *function) {
    uint32_t mark = a->trail.count;
    a->functions[function->id].level = a->nest.count;
    VEC_PUSH(a->program->arena, &a->nest, function);
    VEC_EACH (i, function->parameters) {
        VariableFacts *facts = facts_of(a, function->parameters.items[i]);
        facts->has_value = true;
        mark_set(a, facts);
    }
    analyse(a, function->body);
    a->nest.count--;
    undo(a, mark);
}

// `holder` is the variable in which the function sleeps, or NULL.
static void analyse_function_value(Analysis *a, Function *function, VariableFacts *holder) {
    FunctionFacts *facts = &a->functions[function->id];
    if (holder)
        wake_with(a, &holder->sleeper, &facts->sleeper);
    else
        reach(a, function->parent ? function->parent : a->program->initialise, &facts->sleeper);
    if (!function->parent) return;
    facts->made_at = current(a)->clock;
    analyse_function(a, function);
}

// A holder must not outlive any variable that the function might find unset: leaving that variable's scope early would
// skip its SET, and yet the holder could be read at a later time.
static bool can_hold(Analysis *a, const Node *assignment, const Function *function) {
    const VariableFacts *facts = facts_of(a, assignment->variable);
    const Function *owner = owner_of(a, assignment->variable);
    if (owner != VEC_LAST(a->nest) || (!function->parent && owner != a->program->initialise)) return false;
    return assignment->kind == NODE_LET || (!facts->has_value && facts->depth.blocks >= a->unset_depth);
}

// Running out of heap ends a closed program, but an open one can be called after that has stopped its `initialise`.
static void note_allocation(Analysis *a, const Node *node) {
    if (a->is_open && a->nest.count == 1 && !node_is_literal(node)) current(a)->clock++;
}

static bool analyse_assignment(Analysis *a, Node *node) {
    VariableFacts *facts = facts_of(a, node->variable);
    Node *value = node_unboxed(node->operands[0]);
    bool finishes = true;
    if (value->kind == NODE_FUNCTION) {
        note_allocation(a, value);
        mark_set(a, facts);
        analyse_function_value(a, value->function, can_hold(a, node, value->function) ? facts : NULL);
    } else {
        finishes = analyse(a, value);
        mark_set(a, facts);
    }
    facts->was_assigned = true;
    bool is_certain = !child_of(a, owner_of(a, node->variable)) && facts->depth.branches == a->depth.branches;
    if (is_certain && !facts->is_set_for_good) {
        facts->is_set_for_good = true;
        facts->set_at = current(a)->clock;
    }
    return finishes;
}

static bool analyse_let(Analysis *a, Node *node) {
    VariableFacts *facts = facts_of(a, node->variable);
    facts->depth = a->depth;
    facts->has_value = node->count;
    if (node->count) return analyse_assignment(a, node);
    a->unset_depth = a->depth.blocks;
    return true;
}

static bool is_surely_unset(Analysis *a, const Variable *variable) {
    const VariableFacts *facts = facts_of(a, variable);
    if (variable->storage == STORAGE_PERSISTENT) return false;
    if (!facts->is_assigned) return true;
    return owner_of(a, variable) == VEC_LAST(a->nest) && !facts->was_assigned && !facts->is_assigned_afar &&
           facts->depth.loops == a->depth.loops;
}

static void analyse_is_set(Analysis *a, Node *node) {
    FunctionFacts *child = child_of(a, owner_of(a, node->variable));
    if (facts_of(a, node->variable)->is_set)
        answer(node, true);
    else if (is_surely_unset(a, node->variable))
        answer(node, false);
    else if (child)
        VEC_PUSH(a->program->arena, &a->questions, ((Question){node, child}));
}

static bool analyse_branch(Analysis *a, Node *node) {
    a->depth.branches++;
    bool finishes = analyse(a, node);
    a->depth.branches--;
    return finishes;
}

// Keeps what is set after either of two branches. `mark` is where the trail stood before the first.
static bool analyse_either(Analysis *a, uint32_t mark, Node *first, Node *second) {
    bool first_finishes = analyse_branch(a, first);
    Trail kept = {0};
    for (uint32_t i = mark; first_finishes && i < a->trail.count; i++)
        VEC_PUSH(a->program->arena, &kept, a->trail.items[i]);
    undo(a, mark);

    bool second_finishes = analyse_branch(a, second);
    if (!first_finishes) return second_finishes;
    VEC_EACH (i, kept)
        if (second_finishes && !kept.items[i]->is_set) kept.items[i] = NULL;
    undo(a, mark);
    VEC_EACH (i, kept)
        if (kept.items[i]) mark_set(a, kept.items[i]);
    return true;
}

static bool analyse_if(Analysis *a, Node *node) {
    Node *condition = node->operands[0];
    bool finishes = analyse(a, condition);
    if (condition->kind == NODE_INTEGER) return analyse(a, node->operands[condition->integer ? 1 : 2]);
    uint32_t mark = a->trail.count;
    if (condition->kind == NODE_IS_SET) mark_set(a, facts_of(a, condition->variable));
    return analyse_either(a, mark, node->operands[1], node->operands[2]) && finishes;
}

// What its arms set is not counted on afterwards.
static bool analyse_switch(Analysis *a, Node *node) {
    bool finishes = analyse(a, node->operands[0]), some_arm_finishes = false;
    uint32_t mark = a->trail.count;
    for (uint32_t i = 1; i < node->count; i++) {
        some_arm_finishes |= analyse_branch(a, node->operands[i]);
        undo(a, mark);
    }
    return finishes && some_arm_finishes;
}

static bool analyse_block(Analysis *a, Node *node) {
    uint32_t unset_depth = a->unset_depth;
    a->depth.blocks++;
    bool finishes = analyse_operands(a, node);
    a->depth.blocks--;
    a->unset_depth = unset_depth;
    return finishes;
}

// A LABEL or a LOOP, which may be left at any point.
static bool analyse_region(Analysis *a, Node *node) {
    uint32_t mark = a->trail.count;
    a->depth.loops += node->kind == NODE_LOOP;
    analyse_branch(a, node->operands[0]);
    a->depth.loops -= node->kind == NODE_LOOP;
    undo(a, mark);
    current(a)->clock++;
    return node->type != &type_never;
}

// Whether a node, once it has its operands, goes on to the next and runs no code of the program.
static bool is_quiet(const Node *node) {
    switch (node->kind) {
    case NODE_OP: return op_info(node->op)->effect == EFFECT_PURE;
    case NODE_EXIT:
    case NODE_RETURN:
    case NODE_FAIL:
    case NODE_CALL:
    case NODE_CALL_VALUE:
    case NODE_DISPATCH:
    case NODE_APPLY: return false;
    default: return true;
    }
}

static bool analyse_plain(Analysis *a, Node *node) {
    Program *program = a->program;
    bool finishes = analyse_operands(a, node);
    if (node->kind == NODE_GET || node->kind == NODE_ADDRESS) {
        reach(a, owner_of(a, node->variable), &facts_of(a, node->variable)->sleeper);
    } else if (node->kind == NODE_CALL) {
        Function *callee = node->call.function;
        reach(a, program->initialise, callee->body ? &a->functions[callee->id].sleeper : &a->outside);
    } else if (node->kind == NODE_RETURN && a->nest.count == 1 && program->main) {
        reach(a, program->initialise, &a->functions[program->main->id].sleeper);
    }
    if (!is_quiet(node)) current(a)->clock++;
    note_allocation(a, node);
    return finishes && node->type != &type_never;
}

static bool analyse(Analysis *a, Node *node) {
    switch (node->kind) {
    case NODE_LET: return analyse_let(a, node);
    case NODE_SET: return analyse_assignment(a, node);
    case NODE_IS_SET: analyse_is_set(a, node); return true;
    case NODE_FUNCTION:
        note_allocation(a, node);
        analyse_function_value(a, node->function, NULL);
        return true;
    case NODE_BLOCK: return analyse_block(a, node);
    case NODE_IF: return analyse_if(a, node);
    case NODE_SWITCH: return analyse_switch(a, node);
    case NODE_TRY: return analyse_either(a, a->trail.count, node->operands[0], node->operands[1]);
    case NODE_LOOP:
    case NODE_LABEL: return analyse_region(a, node);
    default: return analyse_plain(a, node);
    }
}

static void note_assignment(void *context, Node *node) {
    Analysis *a = context;
    if (node->kind != NODE_SET) return;
    VariableFacts *facts = facts_of(a, node->variable);
    facts->is_assigned = true;
    facts->is_assigned_afar |= owner_of(a, node->variable) != VEC_LAST(a->nest);
}

static void note_assignments(Analysis *a) {
    VEC_EACH (i, a->program->functions) {
        Function *function = a->program->functions.items[i];
        VEC_PUSH(a->program->arena, &a->nest, function);
        if (function->body) walk_tree(function->body, note_assignment, a);
        a->nest.count--;
    }
}

static void answer_questions(Analysis *a) {
    VEC_EACH (i, a->alarms) wake(a->alarms.items[i].sleeper, a->alarms.items[i].time);
    VEC_EACH (i, a->questions) {
        Question question = a->questions.items[i];
        const VariableFacts *facts = facts_of(a, question.node->variable);
        const Sleeper *sleeper = &question.function->sleeper;
        bool is_in_time =
            !sleeper->is_awake || facts->set_at <= sleeper->wakes_at || facts->set_at <= question.function->made_at;
        if (facts->is_set_for_good && is_in_time) answer(question.node, true);
    }
}

void pass_decide_is_set(Program *program, PassOptions options) {
    Analysis a = {.program = program,
                  .is_open = options.is_open,
                  .variables = ARENA_ARRAY(program->arena, VariableFacts, program->variable_ids),
                  .functions = ARENA_ARRAY(program->arena, FunctionFacts, program->function_ids)};
    note_assignments(&a);
    VEC_PUSH(program->arena, &a.nest, program->initialise);
    expose_to_outside(&a);
    analyse(&a, program->initialise->body);
    undo(&a, 0);
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function->body && !function->parent && function != program->initialise) analyse_function(&a, function);
    }
    answer_questions(&a);
}
