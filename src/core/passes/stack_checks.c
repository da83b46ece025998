// Chooses the calls that check the stack. A function's height is a bound on the stack that a call of it can take
// before the next check.

#include "core/passes/call_graph.h"
#include "core/passes/steps.h"
#include "runtime/sizes.h"

// The runtime keeps about 256 KB below the limit, for this height, one more frame, and its own functions. Where
// nothing cuts up giant functions, as under `-g -O0`, frames may be larger, and the limit must make room for two of
// them: a check looks at the top of the caller's frame, and the next comes only after the callee has made its own.
enum { MAX_HEIGHT = 64 * 1024, FRAME_BYTES = 128, BYTES_PER_NODE = 16 };

// What the nodes that give wide values may take beyond the usual.
static void add_width(void *total, Node *node) {
    const Type *type = node->type->kind == TYPE_OPTIONAL ? node->type->element : node->type;
    if (type->words * sizeof(uint64_t) > BYTES_PER_NODE && !node_is_constant(node))
        *(uint64_t *)total += type->words * sizeof(uint64_t) - BYTES_PER_NODE;
}

// Decides whether the call checks, and gives the height that it then asks of its caller.
static uint64_t place_check(const CallGraph *graph, const uint64_t *heights, const Caller *caller, Node *call,
                            uint64_t frame) {
    if (call->kind == NODE_OP) return frame; // The code generator checks before a sort calls back.
    uint64_t height = UINT32_MAX;
    if (call->kind == NODE_CALL) {
        uint32_t component = graph->callers[call->call.function->id].component;
        if (component == caller->component && call->call.is_tail) return frame;
        if (component != caller->component) height = heights[component];
    }
    // A tail call gives up its frame, so whoever made that frame checks in its place.
    if (call->call.is_tail) return height;
    call->call.checks_stack = height > MAX_HEIGHT;
    return call->call.checks_stack ? frame : frame + height;
}

void pass_place_stack_checks(Program *program) {
    CallGraph graph = call_graph_of(program);
    uint64_t *heights = ARENA_ARRAY(program->arena, uint64_t, program->function_ids); // By component.
    VEC_EACH (i, graph.order) {
        const Caller *caller = graph.order.items[i];
        uint64_t frame = FRAME_BYTES + (uint64_t)BYTES_PER_NODE * node_size(caller->function->body);
        walk_tree(caller->function->body, add_width, &frame);
        if (frame > MAX_HEIGHT) program->stack_reserve = qz_larger(program->stack_reserve, 2 * (frame - MAX_HEIGHT));
        uint64_t height = qz_larger(heights[caller->component], frame);
        VEC_EACH (j, caller->calls)
            height = qz_larger(height, place_check(&graph, heights, caller, caller->calls.items[j], frame));
        heights[caller->component] = height;
    }
}
