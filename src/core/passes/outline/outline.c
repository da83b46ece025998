// Chooses the pieces of a giant function, from the leaves up: whenever a subtree grows too large, its parts move out.

#include "core/passes/outline/outline.h"

#include "core/passes/steps.h"

enum { CALL_SIZE = 8 }; // In nodes: about what the call of a piece comes to, with its arguments and status.

// What stays of a subtree.
typedef struct {
    uint32_t size;
    bool has_loop; // One that is still whole. It gets a piece with no others in it, which keeps variables in registers.
    bool has_piece;
} Weight;

static const Weight PIECE_WEIGHT = {.size = CALL_SIZE, .has_piece = true};

static Weight add(Weight a, Weight b) {
    return (Weight){a.size + b.size, a.has_loop || b.has_loop, a.has_piece || b.has_piece};
}

Piece *outline_piece_called(const Outline *outline, const Node *node) {
    if (node->kind != NODE_CALL || !outline->pieces.count) return NULL;
    uint32_t first = outline->pieces.items[0]->function->id, id = node->call.function->id;
    return id >= first ? outline->pieces.items[id - first] : NULL;
}

// The call has no place, and the piece has the giant's name, so a list of calls shows the two as one.
static Node *make_piece(Outline *o, Node *body) {
    Program *program = o->program;
    Piece *piece = ARENA_NEW(program->arena, Piece);
    Function *function = piece->function = function_new(program, o->giant->name, o->giant->span, body->type);
    function->body = body;
    function->is_top_level = o->giant->is_top_level;
    function->is_glue = o->giant->is_glue;
    function->fails_at_caller = o->giant->fails_at_caller;
    function->stays_apart = true;
    VEC_PUSH(program->arena, &o->pieces, piece);
    return build_call(program, NOWHERE, function, NO_NODES);
}

// Cutting -----------------------------------------------------------------------------------------------------------

static bool is_too_much(Weight weight) {
    return weight.size > PIECE_SIZE || (weight.has_loop && weight.has_piece);
}

static Weight total_of(const Node *node, const Weight *weights) {
    Weight total = {.size = 1};
    for (uint32_t i = 0; i < node->count; i++) total = add(total, weights[i]);
    return total;
}

static bool is_worth_a_piece(Weight weight) {
    return weight.size >= PIECE_SIZE / 4 || weight.has_loop;
}

static void group_statements(Outline *o, Node *block, Weight *weights) {
    uint32_t kept = 0;
    for (uint32_t from = 0, to = 0; from < block->count; from = to) {
        Weight weight = weights[to++];
        while (to < block->count && !is_too_much(add(weight, weights[to]))) weight = add(weight, weights[to++]);
        if (!is_worth_a_piece(weight)) {
            for (uint32_t i = from; i < to; i++, kept++) {
                block->operands[kept] = block->operands[i];
                weights[kept] = weights[i];
            }
            continue;
        }
        Nodes run = {block->operands + from, to - from, to - from};
        bool gives_the_value = to == block->count && block->type != &type_void;
        Node *group = (gives_the_value ? build_block : build_statements)(o->program, block->span, run);
        block->operands[kept] = make_piece(o, group);
        weights[kept++] = PIECE_WEIGHT;
    }
    block->count = kept;
}

static void cut_operands(Outline *o, Node *node, Weight *weights) {
    for (uint32_t i = 0; i < node->count; i++) {
        if (!is_worth_a_piece(weights[i])) continue;
        node->operands[i] = make_piece(o, node->operands[i]);
        weights[i] = PIECE_WEIGHT;
    }
}

// Moves subtrees into pieces as they are, still naming the giant's labels and variables.
static Weight cut(Outline *o, Node **place) {
    Node *node = *place;
    if (node_is_constant(node)) return (Weight){.size = 1};
    if (!node->count) return (Weight){.size = node->kind != NODE_LET};
    if (node->kind == NODE_LOOP && !node_is_larger(node, GIANT_SIZE))
        return (Weight){.size = node_size(node), .has_loop = true};
    *place = node = outline_make_narrow(o, node);

    Weight *weights = ARENA_ARRAY(o->program->arena, Weight, node->count);
    for (uint32_t i = 0; i < node->count; i++) weights[i] = cut(o, &node->operands[i]);
    Weight total = total_of(node, weights);
    // A loop's piece takes the loop's label too, so that leaving the loop costs nothing.
    if (!is_too_much(total) || (node->kind == NODE_LABEL && total.has_loop)) return total;
    if (node->kind != NODE_BLOCK) cut_operands(o, node, weights);
    while (node->kind == NODE_BLOCK && is_too_much(total_of(node, weights))) group_statements(o, node, weights);
    return total_of(node, weights);
}

void pass_outline(Program *program) {
    for (uint32_t i = 0, count = program->functions.count; i < count; i++) {
        Function *function = program->functions.items[i];
        if (!function->body || node_size(function->body) <= GIANT_SIZE) continue;
        Outline outline = {.program = program, .giant = function, .whole.function = function};
        cut(&outline, &function->body);
        outline_route_jumps(&outline);
        outline_share_variables(&outline);
    }
}
