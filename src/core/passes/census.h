// The compound types that a program uses, numbered so that they can be the vertices of a graph.
#pragma once

#include "core/graph.h"
#include "core/walk.h"

typedef struct {
    Arena *arena;
    Table numbers;
    VEC(Type *) all; // Passes may mark them, as no compound type is one of the constants of type.h.
} Census;

Census census_take(Program *program);

// The position of a compound type in `all`.
uint32_t census_number(Census *census, const Type *type);

// Adds an edge that leads to the type, if it is compound. `type` may be NULL.
void census_add_edge(Census *census, Edges *edges, const Type *type);

// The same for the type of each of its fields.
void census_add_field_edges(Census *census, Edges *edges, const Type *type);
