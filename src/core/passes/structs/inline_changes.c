// A struct that is changed through a parameter needs a reference, and so does every place that may be passed there.
// This inlines the small functions that do it to a struct of numbers, such as `add(position, step)`. Each change is
// then to a local, which pass_split_structs can write through to the field or item that it came from.
#include "core/passes/call_graph.h"
#include "core/passes/census.h"
#include "core/passes/inline.h"
#include "core/passes/steps.h"

enum {
    MOST_NODES = 200,   // Of a function that is inlined.
    MOST_FIELDS = 8,    // Of a struct of numbers,
    MOST_NESTING = 3,   // and how deep it may hold others.
    SPARE_NODES = 2000, // The program may double, and grow by this much more.
};

typedef struct {
    Program *program;
    Census census;
    bool *is_held;   // By number in the census: a field or a list holds this struct of numbers.
    bool *is_wanted; // By function id.
    uint64_t budget; // The nodes that may still be added.
    Function *function;
    bool changes_one, is_unfit;
} Inliner;

static bool has_only_numbers(const Type *type, uint32_t depth) {
    if (type == &type_int || type == &type_float || type == &type_bool || type_is_plain_enum(type)) return true;
    if (type->kind != TYPE_STRUCT && type->kind != TYPE_TUPLE) return false;
    if (depth == MOST_NESTING || type->fields.count > MOST_FIELDS) return false;
    VEC_EACH (i, type->fields)
        if (!has_only_numbers(type->fields.items[i].type, depth + 1)) return false;
    return true;
}

static bool note_held(Inliner *inliner, const Type *type) {
    if (type->kind != TYPE_STRUCT || !has_only_numbers(type, 0)) return false;
    return inliner->is_held[census_number(&inliner->census, type)] = true;
}

static bool find_held(Inliner *inliner) {
    bool has_any = false;
    VEC_EACH (i, inliner->census.all) {
        const Type *type = inliner->census.all.items[i];
        if (type->kind == TYPE_LIST) has_any |= note_held(inliner, type->element);
        for (uint32_t j = 0; type->kind == TYPE_STRUCT && !type->is_cell && j < type->fields.count; j++)
            has_any |= note_held(inliner, type->fields.items[j].type);
    }
    return has_any;
}

static bool is_held(Inliner *inliner, const Type *type) {
    return type->kind == TYPE_STRUCT && inliner->is_held[census_number(&inliner->census, type)];
}

static Node *inline_call(void *context, Node *node) {
    Inliner *inliner = context;
    if (node->kind != NODE_CALL || !inliner->is_wanted[node->call.function->id]) return node;
    const Node *body = node->call.function->body;
    uint32_t size = node_size(body);
    if (size > inliner->budget || !inline_is_possible(inliner->function, node)) return node;
    inliner->budget -= size;
    Nodes statements = {0};
    Node *code = inline_code(inliner->program, inliner->function, node, body, &statements);
    VEC_PUSH(inliner->program->arena, &statements, code);
    return build_block(inliner->program, node->span, statements);
}

static void examine(void *context, Node *node) {
    Inliner *inliner = context;
    inliner->changes_one |= node->kind == NODE_SET_FIELD && is_held(inliner, node->operands[0]->type);
    inliner->is_unfit |= node->kind == NODE_CALL && (node->call.is_tail || node->call.function == inliner->function);
}

static bool is_wanted(Inliner *inliner, const Function *function) {
    bool takes_one = false;
    VEC_EACH (i, function->parameters) takes_one |= is_held(inliner, function->parameters.items[i]->type);
    if (!takes_one || node_is_larger(function->body, MOST_NODES)) return false;
    inliner->changes_one = inliner->is_unfit = false;
    walk_tree(function->body, examine, inliner);
    return inliner->changes_one && !inliner->is_unfit;
}

static void count_node(void *count, Node *node) {
    (void)node;
    ++*(uint64_t *)count;
}

// Callees go first, so a function that only passes its parameter on to be changed is found to change it.
void pass_inline_changes(Program *program) {
    Inliner inliner = {.program = program, .census = census_take(program), .budget = SPARE_NODES};
    inliner.is_held = ARENA_ARRAY(program->arena, bool, inliner.census.all.count);
    if (!find_held(&inliner)) return;
    inliner.is_wanted = ARENA_ARRAY(program->arena, bool, program->function_ids);
    walk_program(program, count_node, &inliner.budget);
    CallGraph graph = call_graph_of(program);
    VEC_EACH (i, graph.order) {
        Function *function = inliner.function = graph.order.items[i]->function;
        function->body = rewrite_tree(function->body, inline_call, &inliner);
        inliner.is_wanted[function->id] = is_wanted(&inliner, function);
    }
}
