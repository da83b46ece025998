// Allocation. To the optimiser it is a call like `malloc`, which it removes where it can. What is left then becomes a
// step of one of the heap's cursors.
#pragma once

#include "codegen/ir.h"

// Only an object that may hold pointers is zeroed. Stores into it, at any time, get their barriers from
// codegen/optimiser/barrier.h.
Value heap_allocate(Codegen *g, uint64_t size, bool has_pointers);

bool heap_is_allocation(Value value);

// After the optimiser. True if there is something for LLVM to inline.
bool heap_define_allocators(Codegen *g);
