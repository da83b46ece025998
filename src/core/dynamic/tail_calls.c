// Finds the tail calls that must use no stack: those on a cycle of tail calls. Any other can add only a few frames.
//
// Every instance on a cycle has the same result, because each gives whatever the next one does.
#include "core/dynamic/inference.h"
#include "core/graph.h"

// The vertices are the instances, and after them one for "an unknown function", which may be any entry.
static Edges *tail_call_graph(Inference *inference) {
    uint32_t unknown = inference->instances.count;
    Edges *edges = ARENA_ARRAY(inference->arena, Edges, unknown + 1);
    VEC_EACH (i, inference->instances) {
        const Instance *instance = inference->instances.items[i];
        VEC_EACH (j, instance->tail_callees) VEC_PUSH(inference->arena, &edges[i], instance->tail_callees.items[j]->id);
        if (instance->tail_calls_unknown) VEC_PUSH(inference->arena, &edges[i], unknown);
        if (instance->kind == INSTANCE_ENTRY) VEC_PUSH(inference->arena, &edges[unknown], i);
    }
    return edges;
}

void inference_find_tail_cycles(Inference *inference) {
    uint32_t count = inference->instances.count + 1;
    const uint32_t *cycles = graph_components(inference->arena, tail_call_graph(inference), count).component;
    uint32_t *sizes = ARENA_ARRAY(inference->arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) sizes[cycles[i]]++;

    inference->unknown_cycle = cycles[count - 1];
    VEC_EACH (i, inference->instances) {
        Instance *instance = inference->instances.items[i];
        instance->tail_cycle = cycles[i];
        if (instance->kind == INSTANCE_DIRECT && sizes[cycles[i]] > 1) instance->function->convention = CONVENTION_TAIL;
    }
}
