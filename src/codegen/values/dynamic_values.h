// The tagged value, QzValue: putting a value in, testing its kind, and taking it out.
#pragma once

#include "codegen/ir.h"

// `value` is that of `source`. The box of a constant is a constant, and needs no current block.
Value dynamic_box(Codegen *g, const Node *source, Value value);
Value dynamic_unbox(Codegen *g, const Type *type, Value boxed);
Value dynamic_is(Codegen *g, const Type *type, Value boxed);
Value dynamic_sample(Codegen *g, const Type *type);
Value dynamic_equal(Codegen *g, Value left, Value right);
