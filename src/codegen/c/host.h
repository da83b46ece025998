// Where generated code meets a program that embeds it: calls of the host's functions, and the entries that it calls.
#pragma once

#include "codegen/ir.h"

Value host_emit_call(Codegen *g, const Node *call, Values arguments);

// Defines whichever of its two entries each named function can have, and describes the types that the host can reach.
void host_define_entries(Codegen *g);
