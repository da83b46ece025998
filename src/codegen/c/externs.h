// Calls of C functions.
#pragma once

#include "codegen/ir.h"

Value c_call_extern(Codegen *g, const Node *call, Values operands);
