// Variables. One that never changes is just an LLVM value; any other has a slot, which LLVM turns into registers.
#pragma once

#include "codegen/ir.h"

// Those that may point into the heap share one block, `g->roots`, which the collector scans.
void variables_define_globals(Codegen *g);

// `value` is NULL for a variable that starts unset, and an address for a reference parameter.
// `position` counts parameters from 1, and is 0 for any other variable.
void variable_declare(Codegen *g, const Variable *variable, Value value, unsigned position);

Value variable_get(Codegen *g, const Variable *variable);
void variable_set(Codegen *g, const Variable *variable, Value value);
