// Arithmetic and comparison of ints, floats and bools.
#pragma once

#include "codegen/ir.h"

Value number_emit_op(Codegen *g, const Node *node, const Value *operands);

// `op` is one of the six comparisons.
Value number_compare(Codegen *g, Op op, Value left, Value right);
