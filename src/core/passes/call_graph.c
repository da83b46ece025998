#include "core/passes/call_graph.h"

#include "core/graph.h"

typedef struct {
    Arena *arena;
    Caller *caller;
    Edges *callees;
} Collector;

static void collect_call(void *context, Node *node) {
    Collector *collector = context;
    bool is_direct = node->kind == NODE_CALL && node->call.function->body;
    if (is_direct) VEC_PUSH(collector->arena, collector->callees, node->call.function->id);
    if (is_direct || node_calls_value(node)) VEC_PUSH(collector->arena, &collector->caller->calls, node);
}

CallGraph call_graph_of(Program *program) {
    Arena *arena = program->arena;
    CallGraph graph = {.callers = ARENA_ARRAY(arena, Caller, program->function_ids)};
    Edges *edges = ARENA_ARRAY(arena, Edges, program->function_ids);
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (!function->body) continue;
        graph.callers[function->id].function = function;
        walk_tree(function->body, collect_call,
                  &(Collector){arena, &graph.callers[function->id], &edges[function->id]});
    }

    Components components = graph_components(arena, edges, program->function_ids);
    for (uint32_t i = 0; i < program->function_ids; i++) {
        graph.callers[i].component = components.component[i];
        graph.callers[i].is_recursive = components.is_on_cycle[i];
        Caller *next = &graph.callers[components.order[i]];
        if (next->function) VEC_PUSH(arena, &graph.order, next);
    }
    return graph;
}
