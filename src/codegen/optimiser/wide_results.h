// Returns a result that is too wide for the registers through memory that the caller provides.
//
// LLVM would do that by itself, but with stack space of its own for every call, so that a recursive function with many
// fallible calls gets a frame of hundreds of bytes. Here all of a function's calls share one slot. This comes last,
// since the optimiser and the collector's passes do better with values than with memory.
#pragma once

#include "codegen/state.h"

void wide_results_lower(Codegen *g);
