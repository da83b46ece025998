#include "core/graph.h"

// Tarjan's search.
typedef struct {
    const Edges *edges;
    Components result;
    uint32_t *arrivals; // 0 until the search gets to a vertex, and UINT32_MAX once that has its component.
    uint32_t *open;     // The vertices in between, as a stack.
    uint32_t clock, open_count, closed_count, component_count;
} Search;

static void close_component(Search *search, uint32_t root) {
    uint32_t member = 0;
    do {
        member = search->open[--search->open_count];
        search->arrivals[member] = UINT32_MAX;
        search->result.component[member] = search->component_count;
        search->result.order[search->closed_count++] = member;
    } while (member != root);
    search->component_count++;
}

// Gives the earliest arrival among the open vertices that this one can reach.
static uint32_t visit(Search *search, uint32_t vertex) {
    if (search->arrivals[vertex]) return search->arrivals[vertex];
    uint32_t arrival = ++search->clock;
    uint32_t earliest = search->arrivals[vertex] = arrival;
    search->open[search->open_count++] = vertex;
    VEC_EACH (i, search->edges[vertex]) {
        uint32_t reached = visit(search, search->edges[vertex].items[i]);
        if (reached < earliest) earliest = reached;
    }
    if (earliest == arrival) close_component(search, vertex);
    return earliest;
}

Components graph_components(Arena *arena, const Edges *edges, uint32_t count) {
    Search search = {.edges = edges,
                     .result = {.component = ARENA_ARRAY(arena, uint32_t, count),
                                .order = ARENA_ARRAY(arena, uint32_t, count),
                                .is_on_cycle = ARENA_ARRAY(arena, bool, count)},
                     .arrivals = ARENA_ARRAY(arena, uint32_t, count),
                     .open = ARENA_ARRAY(arena, uint32_t, count)};
    for (uint32_t vertex = 0; vertex < count; vertex++) visit(&search, vertex);
    const uint32_t *component = search.result.component;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        VEC_EACH (i, edges[vertex])
            search.result.is_on_cycle[vertex] |= component[edges[vertex].items[i]] == component[vertex];
    return search.result;
}
