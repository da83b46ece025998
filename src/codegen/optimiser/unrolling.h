// Asks LLVM to unroll a loop over a short constant list, such as the four directions of a grid. By itself it finds the
// body too long, because of its checks; but the items then become constants, and each has branches of its own.
#pragma once

#include "codegen/ir.h"

// `jump` is the branch back to the start of the LOOP. Nothing happens for any other kind of loop.
void unrolling_advise(Codegen *g, const Node *loop, Value jump);
