// Removes code that cannot run: branches, statements and whole functions.

#include "core/passes/steps.h"

static Node *prune_if(Program *program, Node *node) {
    const Node *condition = node->operands[0];
    if (condition->kind != NODE_INTEGER) return node;
    Node *taken = node->operands[condition->integer ? 1 : 2];
    if (type_fits(taken->type, node->type) && taken->kind != NODE_LET) return taken;
    return build_statements(program, node->span, NODES(taken));
}

static Node *prune_block(Node *node) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        Node *operand = node->operands[i];
        bool gives_the_value = i + 1 == node->count && node->type != &type_void;
        if (operand->kind == NODE_NIL && !gives_the_value) continue;
        node->operands[kept++] = operand;
        if (operand->type == &type_never) {
            node->type = &type_never;
            break;
        }
    }
    node->count = kept;
    bool only_wraps = kept == 1 && node->operands[0]->type == node->type && node->operands[0]->kind != NODE_LET;
    return only_wraps ? node->operands[0] : node;
}

static Node *prune(void *program, Node *node) {
    if (node->kind == NODE_LET && node->count && node->operands[0]->type == &type_never) return node->operands[0];
    if (node->kind == NODE_IF) return prune_if(program, node);
    return node->kind == NODE_BLOCK ? prune_block(node) : node;
}

void pass_prune(Program *program) {
    rewrite_program(program, prune, program);
}

typedef struct {
    Arena *arena;
    bool *is_reached;
    VEC(Function *) reached;
} Search;

static void reach(Search *search, Function *function) {
    if (!function || search->is_reached[function->id]) return;
    search->is_reached[function->id] = true;
    VEC_PUSH(search->arena, &search->reached, function);
}

static void reach_from(void *search, Node *node) {
    reach(search, node_function(node));
}

static void reach_roots(Search *search, Program *program) {
    reach(search, program->initialise);
    reach(search, program->main);
    VEC_EACH (i, program->named_functions) reach(search, program->named_functions.items[i]);
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function_is_called_by_c(function) || function->linkage == LINKAGE_EXTERN) reach(search, function);
    }
}

void pass_drop_unreachable(Program *program, PassOptions options) {
    if (!options.is_open) program->named_functions.count = program->named_globals.count = 0;
    Search search = {.arena = program->arena, .is_reached = ARENA_ARRAY(program->arena, bool, program->function_ids)};
    reach_roots(&search, program);
    VEC_EACH (i, search.reached)
        if (search.reached.items[i]->body) walk_tree(search.reached.items[i]->body, reach_from, &search);

    uint32_t kept = 0;
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (search.is_reached[function->id]) program->functions.items[kept++] = function;
    }
    program->functions.count = kept;
}
