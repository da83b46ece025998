// Literals as constant data, which costs LLVM far less than the code that would build them.
#pragma once

#include "codegen/ir.h"

Value constant_string(Codegen *g, Text text); // A view.

// How many scalars a literal has, or 0 if any part of it must be worked out when the program runs.
uint64_t constant_weight(const Node *node);

// The value of a literal of some weight. Of a list, map or struct that may be changed it is only a template, which
// qz_instantiate copies.
Value constant_value(Codegen *g, const Node *node);
