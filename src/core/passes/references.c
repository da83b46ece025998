// Passes by value the reference parameters for which no program could tell the difference: the callee does not write
// through the reference, and nothing else writes the variable until the call returns.

#include "core/passes/claims.h"
#include "core/passes/steps.h"

typedef struct {
    Claim is_written;    // Of a reference: through it. Of a global: by a function that can be called.
    Claim can_change;    // Of a reference: while its function runs, by any name.
    uint32_t written_by; // The last call that was found to write it.
} VariableFacts;

typedef struct {
    Program *program;
    VariableFacts *variables;
    Claim *writes_globals; // By function id: it, or something that it calls, may.
    Function *function;
    uint32_t calls;
} Analysis;

static VariableFacts *facts_of(Analysis *a, const Variable *variable) {
    return &a->variables[variable->id];
}

static VariableFacts *parameter_of(Analysis *a, const Node *call, uint32_t index) {
    return facts_of(a, call->call.function->parameters.items[index]);
}

// The current function writes `variable` if `cause` holds.
static void note_write(Analysis *a, Claim *cause, const Variable *variable) {
    claim_imply(a->program->arena, cause, &facts_of(a, variable)->is_written);
    if (variable_is_global(variable)) claim_imply(a->program->arena, cause, &a->writes_globals[a->function->id]);
}

static void find_writes(void *context, Node *node) {
    Analysis *a = context;
    Claim *writes_globals = &a->writes_globals[a->function->id];
    if (node->kind == NODE_SET && a->function != a->program->initialise)
        note_write(a, &(Claim){.holds = true}, node->variable);
    if (node_calls_value(node)) claim_establish(writes_globals);
    if (node->kind != NODE_CALL) return;

    // The host and C code can call back.
    if (!node->call.function->body) claim_establish(writes_globals);
    claim_imply(a->program->arena, &a->writes_globals[node->call.function->id], writes_globals);
    for (uint32_t i = 0; i < node->count; i++)
        if (node->operands[i]->kind == NODE_ADDRESS)
            note_write(a, &parameter_of(a, node, i)->is_written, node->operands[i]->variable);
}

// Marks the variables that a call writes through references, and says whether it may write any global.
static bool mark_written_arguments(Analysis *a, const Node *call) {
    bool writes_globals = a->writes_globals[call->call.function->id].holds;
    a->calls++;
    for (uint32_t i = 0; i < call->count; i++) {
        const Node *argument = call->operands[i];
        if (argument->kind != NODE_ADDRESS || !parameter_of(a, call, i)->is_written.holds) continue;
        facts_of(a, argument->variable)->written_by = a->calls;
        claim_establish(&parameter_of(a, call, i)->can_change);
        writes_globals |= argument->variable->storage != STORAGE_LOCAL;
    }
    return writes_globals;
}

static void find_changes(void *context, Node *node) {
    Analysis *a = context;
    if (node->kind != NODE_CALL) return;
    bool writes_globals = mark_written_arguments(a, node);
    for (uint32_t i = 0; i < node->count; i++) {
        if (node->operands[i]->kind != NODE_ADDRESS) continue;
        const Variable *variable = node->operands[i]->variable;
        VariableFacts *argument = facts_of(a, variable);
        Claim *can_change = &parameter_of(a, node, i)->can_change;
        bool is_changing_global =
            variable->storage == STORAGE_PERSISTENT || (variable_is_global(variable) && argument->is_written.holds);
        if (argument->written_by == a->calls || (is_changing_global && writes_globals)) claim_establish(can_change);
        if (variable->storage == STORAGE_REFERENCE) claim_imply(a->program->arena, &argument->can_change, can_change);
    }
}

static bool is_demoted(const Node *call, uint32_t index) {
    return call->operands[index]->kind == NODE_ADDRESS &&
           call->call.function->parameters.items[index]->storage != STORAGE_REFERENCE;
}

// A variable argument shows what the later arguments did to it, so it is read after them.
static Node *pass_values(void *context, Node *node) {
    Analysis *a = context;
    if (node->kind != NODE_CALL) return node;
    bool follows_demoted = false, must_hoist = false;
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *argument = node->operands[i];
        must_hoist |= follows_demoted && !node_is_literal(argument) && argument->kind != NODE_GET &&
                      argument->kind != NODE_ADDRESS;
        follows_demoted |= is_demoted(node, i);
    }
    Nodes statements = {0};
    if (must_hoist) call_hoist_arguments(a->program, a->function, &statements, node);
    for (uint32_t i = 0; i < node->count; i++)
        if (is_demoted(node, i)) node->operands[i]->kind = NODE_GET;
    if (!statements.count) return node;
    VEC_PUSH(a->program->arena, &statements, node);
    return build_block(a->program, node->span, statements);
}

static void demote_parameters(Analysis *a, const Function *function) {
    VEC_EACH (i, function->parameters) {
        Variable *parameter = function->parameters.items[i];
        const VariableFacts *facts = facts_of(a, parameter);
        if (!facts->is_written.holds && !facts->can_change.holds) parameter->storage = STORAGE_LOCAL;
    }
}

static bool has_references(const Program *program) {
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        VEC_EACH (j, function->parameters)
            if (function->parameters.items[j]->storage == STORAGE_REFERENCE) return true;
    }
    return false;
}

void pass_demote_references(Program *program) {
    if (!has_references(program)) return;
    Analysis a = {.program = program,
                  .variables = ARENA_ARRAY(program->arena, VariableFacts, program->variable_ids),
                  .writes_globals = ARENA_ARRAY(program->arena, Claim, program->function_ids)};
    walk_functions(program, &a.function, find_writes, &a);
    walk_functions(program, &a.function, find_changes, &a);
    VEC_EACH (i, program->functions) demote_parameters(&a, program->functions.items[i]);
    rewrite_functions(program, &a.function, pass_values, &a);
}
