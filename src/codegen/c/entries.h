// The C functions by which C calls the program: exports and callbacks.
#pragma once

#include "codegen/ir.h"

void c_define_export(Codegen *g, Function *function);

// Defined when it is first asked for, so that C gets the same pointer each time.
Value c_callback_entry(Codegen *g, Function *function);
