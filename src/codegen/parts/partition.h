// Decides which part of a module gets each function and variable, so that no part misses what it would have inlined.
#pragma once

#include "codegen/state.h"

// Marks a function whose calls are too few for it to matter whether they are inlined.
#define PARTITION_SELDOM "qz-seldom"

typedef enum {
    ROLE_PRIVATE,  // The part has it to itself, or has a copy of its own, or does not use it.
    ROLE_OWNED,    // The part defines it for others too.
    ROLE_VISIBLE,  // Another part defines it, and this one may look inside.
    ROLE_DECLARED, // Another part defines it.
} Role;

typedef struct {
    uint32_t count; // Of parts. If it is 1, there are no roles.
    Role **roles;   // For each part, by position in partition_members.
} Partition;

// The functions and variables that a module defines, in an order that writing and reading it keeps.
Values partition_members(Codegen *g);

// It depends on the module alone, not on the machine. The first part gets the module's descriptor, state and sites.
Partition partition_module(Codegen *g);
