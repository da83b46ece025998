// The types that a program uses and that are made of others, numbered so that they can be the vertices of a graph.
#pragma once

#include "core/walk.h"

typedef struct {
    Arena *arena;
    Table numbers;
    VEC(Type *) all; // None of them is constant data.
} Census;

Census census_take(Program *program);

// Whether a census would hold it. `type` may be NULL.
bool census_counts(const Type *type);

// Its position in `all`.
uint32_t census_number(Census *census, const Type *type);
