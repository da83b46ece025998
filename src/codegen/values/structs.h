// Structs and tuples, whether they are LLVM aggregates or lie on the heap.
#pragma once

#include "codegen/ir.h"

Value struct_new(Codegen *g, const Type *type, Values fields);
Value struct_field(Codegen *g, const Type *type, Value object, uint32_t index);

// Only of one on the heap.
void struct_set_field(Codegen *g, const Type *type, Value object, uint32_t index, Value value);
