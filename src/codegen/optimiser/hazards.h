// Finds, in optimised IR, the calls during which the collector could lose sight of an object that is still in use.
//
// The collector knows an object by any address inside it. But LLVM turns `xs[n - 1 - i]` into an offset from
// `items + n`, and keeps only that, which may lie far outside. Its back end does the same to loops that still look
// harmless in the IR. So whatever is computed from a pointer by a variable offset counts for nothing.
#pragma once

#include "codegen/ir.h"

// Marks a function that never collects, as LLVM's own support for collectors does.
#define HAZARDS_LEAF "gc-leaf-function"

// After `call`, which may collect, an address that was made from `origin` is used.
typedef struct {
    Value call, origin;
} Hazard;

typedef struct {
    Hazard *items;
    uint32_t count, capacity;
    Table merges;
} Hazards;

// Of several such calls on one path it gives the last, since a value that is live there is live at the others.
Hazards hazards_find(Arena *arena, Value function);

// What an address is an offset from.
Value hazards_origin_of(Value address);

// Whether an origin is a phi, select, vector or aggregate of addresses that have origins of their own. Any other is
// the address of an object, or one inside it.
bool hazards_is_merge(const Hazards *hazards, Value origin);

bool hazards_holds_pointers(LLVMTypeRef type);
bool hazards_may_collect(Value instruction);
