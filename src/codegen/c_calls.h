// Where generated code meets a host: calls of its functions, and the entries by which it calls in.
#pragma once

#include "codegen/ir.h"

Value c_call_host(Codegen *g, const Node *call, Values arguments);

// Defines whichever of its two entries the named function at `index` can have.
void c_define_host_entries(Codegen *g, uint32_t index);
