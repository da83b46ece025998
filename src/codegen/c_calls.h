// Where generated code meets C: calls of externs and of a host's functions, and the entries by which C calls in.
#pragma once

#include "codegen/ir.h"

Value c_call_extern(Codegen *g, const Node *call, Values arguments);
Value c_call_host(Codegen *g, const Node *call, Values arguments);

void c_define_export(Codegen *g, Function *function);

// Defines whichever of its two entries the named function at `index` can have.
void c_define_host_entries(Codegen *g, uint32_t index);
