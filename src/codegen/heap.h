// Allocation. While LLVM optimises, it is a call that LLVM knows to be like `calloc`, so that an object which does not
// escape is never made. Afterwards each call that is left becomes a few instructions that pop a free list.
#pragma once

#include "codegen/ir.h"

// Zeroed memory that the collector scans.
Value heap_allocate(Codegen *g, uint64_t size);

// Gives the allocator its body. True if it has callers, into which it must then be inlined.
bool heap_define_allocator(Codegen *g);
