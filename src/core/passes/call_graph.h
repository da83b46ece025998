// Who calls whom directly, and which functions are recursive together.
#pragma once

#include "core/walk.h"

typedef struct {
    Function *function;
    Nodes calls;        // Its CALLs of functions that have a body, and its calls through values.
    uint32_t component; // The same for two functions exactly if each can reach the other. Less than `function_ids`.
    bool is_recursive;  // It can reach itself.
} Caller;

typedef struct {
    Caller *callers;     // By function id.
    VEC(Caller *) order; // Callees come before their callers, and a component's functions stand together.
} CallGraph;

CallGraph call_graph_of(Program *program);
