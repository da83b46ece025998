// Half the calls of a recursion that branches do nothing but reach a base case: a leaf of a tree, or a constant in an
// interpreter. This copies the base cases of such a function to its recursive calls, which are then made only for the
// rest. What is copied changes nothing, so it does no harm that the function goes over it again.
//
// A small function is left to the code generator, which inlines the whole of it into itself.
#include "core/passes/call_graph.h"
#include "core/passes/inline.h"
#include "core/passes/steps.h"

enum {
    LEAST_NODES = 90,       // The size of a function that is worth it,
    MOST_NODES = 1500,      // and of one that is too large.
    MOST_COPIED_NODES = 60, // For each call.
    MOST_CALLS = 32,
};

typedef struct {
    Program *program;
    Label *otherwise; // Where the copy goes when it meets something that is no base case.
    Node *code;
    const Function *callee;
    Function *caller;
} Cutter;

static bool is_quick_op(const Node *node) {
    if (op_writes(node->op) || op_info(node->op)->function) return false;
    if (node->op == OP_LIST_SLICE || node->op == OP_LIST_REPEAT || node->op == OP_STR) return false;
    for (uint32_t i = 0; i < node->count; i++) {
        TypeKind kind = node->operands[i]->type->kind;
        if (kind == TYPE_STRING || kind == TYPE_MAP || (kind >= TYPE_ANY && kind <= TYPE_CLOSURE)) return false;
    }
    return true;
}

// It changes nothing, and takes a few instructions apart from its operands.
static bool is_quick_step(const Node *node) {
    switch (node->kind) {
    case NODE_INTEGER:
    case NODE_FLOAT:
    case NODE_STRING:
    case NODE_NIL:
    case NODE_VARIANT:
    case NODE_LET:
    case NODE_GET:
    case NODE_FIELD:
    case NODE_VARIANT_FIELD:
    case NODE_BLOCK:
    case NODE_IF:
    case NODE_SWITCH:
    case NODE_LABEL:
    case NODE_EXIT:
    case NODE_RETURN: return true;
    case NODE_STRUCT: return node->type->kind == TYPE_TUPLE;
    case NODE_OP: return is_quick_op(node);
    default: return false;
    }
}

static bool gives_up(const Cutter *cutter, const Node *node) {
    return node->kind == NODE_EXIT && node->label == cutter->otherwise;
}

// The labels around a node, the innermost first.
typedef struct Around Around;
struct Around {
    const Label *label;
    const Around *outer;
};

// Whether it may return, or go to some label that is neither within it nor in the list.
static bool may_leave(const Node *node, const Around *around) {
    Around inner = {node->kind == NODE_LABEL ? node->label : NULL, around};
    for (uint32_t i = 0; i < node->count; i++)
        if (may_leave(node->operands[i], inner.label ? &inner : around)) return true;
    if (node->kind != NODE_EXIT) return node->kind == NODE_RETURN;
    while (around && around->label != node->label) around = around->outer;
    return !around;
}

// A copy in which each path gives up where it would take a step that is not quick, or sooner if it must come to one.
static Node *cut(const Cutter *cutter, const Node *node) {
    Program *program = cutter->program;
    Node *give_up = build_exit(program, node->span, cutter->otherwise, NULL);
    if (!is_quick_step(node)) return give_up;
    Node *copy = node_copy_bare(program, node);
    bool branches = node->kind == NODE_IF || node->kind == NODE_SWITCH, has_way_out = false, has_arm = false;
    for (uint32_t i = 0; i < node->count; i++) {
        Node *operand = copy->operands[i] = cut(cutter, node->operands[i]);
        has_way_out = has_way_out || may_leave(operand, &(Around){cutter->otherwise, NULL});
        if (branches && i) {
            has_arm |= !gives_up(cutter, operand);
        } else if (gives_up(cutter, operand)) {
            return has_way_out ? build_block(program, node->span, (Nodes){copy->operands, i + 1, i + 1}) : give_up;
        }
    }
    return branches && !has_arm && !has_way_out ? give_up : copy;
}

static bool is_call_of(const Node *node, const Function *function) {
    return node->kind == NODE_CALL && node->call.function == function && !node->call.is_tail;
}

static void redirect(const Cutter *cutter, Node *node, Label *to) {
    if (gives_up(cutter, node)) node->label = to;
    for (uint32_t i = 0; i < node->count; i++) redirect(cutter, node->operands[i], to);
}

static Node *try_base_cases(void *context, Node *call) {
    Cutter *cutter = context;
    if (!is_call_of(call, cutter->callee) || !inline_is_possible(cutter->caller, call)) return call;
    Program *program = cutter->program;
    Span span = call->span;
    Label *done = label_new(program), *otherwise = label_new(program);
    Nodes statements = {0};
    Node *quick = inline_code(program, cutter->caller, call, cutter->code, &statements);
    redirect(cutter, quick, otherwise);
    Node *finish = build_exit_after(program, span, done, call->type, quick);
    VEC_PUSH(program->arena, &statements, build_label(program, span, otherwise, &type_void, finish));
    VEC_PUSH(program->arena, &statements, call);
    return build_label(program, span, done, call->type, build_block(program, span, statements));
}

// To the calls of it in `members`, which are the functions of its recursion.
static void copy_base_cases(Program *program, const Function *callee, Caller *const *members, uint32_t count) {
    if (!node_is_larger(callee->body, LEAST_NODES) || node_is_larger(callee->body, MOST_NODES)) return;
    Cutter cutter = {.program = program, .otherwise = label_new(program), .callee = callee};
    cutter.code = cut(&cutter, callee->body);
    if (gives_up(&cutter, cutter.code) || node_is_larger(cutter.code, MOST_COPIED_NODES)) return;
    for (uint32_t i = 0; i < count; i++) {
        cutter.caller = members[i]->function;
        // A TRY would catch an error in the copy, as it does not one in a call.
        if (!tree_has_kind(cutter.caller->body, NODE_TRY))
            cutter.caller->body = rewrite_tree(cutter.caller->body, try_base_cases, &cutter);
    }
}

// The function that is called from the most places within a recursion; NULL if none is from more than one.
static const Function *hub_of(const CallGraph *graph, uint32_t *calls, Caller *const *members, uint32_t count) {
    const Function *hub = NULL;
    for (uint32_t i = 0; i < count; i++) {
        VEC_EACH (j, members[i]->calls) {
            const Node *call = members[i]->calls.items[j];
            const Function *callee = call->kind == NODE_CALL && !call->call.is_tail ? call->call.function : NULL;
            if (!callee || graph->callers[callee->id].component != members[i]->component) continue;
            if (++calls[callee->id] > (hub ? calls[hub->id] : 1)) hub = callee;
        }
    }
    return hub && calls[hub->id] <= MOST_CALLS ? hub : NULL;
}

void pass_copy_base_cases(Program *program) {
    CallGraph graph = call_graph_of(program);
    uint32_t *calls = ARENA_ARRAY(program->arena, uint32_t, program->function_ids);
    Caller *const *order = graph.order.items;
    for (uint32_t from = 0, to = 0; from < graph.order.count; from = to) {
        while (to < graph.order.count && order[to]->component == order[from]->component) to++;
        const Function *hub = hub_of(&graph, calls, order + from, to - from);
        if (hub) copy_base_cases(program, hub, order + from, to - from);
    }
}
