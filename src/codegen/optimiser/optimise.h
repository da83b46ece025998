// The steps of codegen_optimise that are also needed apart. Each gives NULL, or what went wrong.
#pragma once

#include "codegen/state.h"

// A pipeline in the syntax of LLVM's `opt`.
const char *optimise_run(Codegen *g, const char *pipeline);

// The first passes, which assume that they see every use of a function. codegen_optimise does not run them again.
const char *optimise_whole(Codegen *g);
