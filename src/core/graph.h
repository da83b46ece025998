// Directed graphs on the numbers from 0, and their strongly connected components.
#pragma once

#include "base/vec.h"

#include <stdbool.h>

typedef VEC(uint32_t) Edges;

typedef struct {
    // By vertex. Two have the same number exactly if each can reach the other, and no edge leads to a higher number.
    uint32_t *component;
    uint32_t *order;   // All the vertices, by rising component.
    bool *is_on_cycle; // By vertex: some path leads from it back to it.
} Components;

// `edges[v]` lists the vertices that `v` leads to.
Components graph_components(Arena *arena, const Edges *edges, uint32_t count);
