// How the core's types are held in LLVM values and in memory. The memory forms are those of runtime/layout.h.
#pragma once

#include "codegen/ir.h"

// A bool is an i1 as a value and a byte in memory. A string or array is a `view`; a reference is a pointer; an ANY is
// an i64. An optional is its element, with zero for nil, or a pair with a flag if the element has no spare zero.
// Enums are in codegen/values/variants.h.
LLVMTypeRef layout_value(Codegen *g, const Type *type);
LLVMTypeRef layout_result(Codegen *g, const Type *type); // NULL for void and never.
LLVMTypeRef layout_memory(Codegen *g, const Type *type);
uint64_t layout_size(Codegen *g, const Type *type);
bool layout_has_flag(const Type *optional);

// The fields of a struct or tuple.
uint64_t layout_fields_size(Codegen *g, const Type *type);
uint64_t layout_field_offset(Codegen *g, const Type *type, uint32_t index);

// Tells LLVM what it may assume of a parameter or result of this type.
void layout_describe(Codegen *g, Value function_or_call, LLVMAttributeIndex at, const Type *type);

Value layout_load(Codegen *g, const Type *type, Value address, Alias alias);
void layout_store(Codegen *g, const Type *type, Value value, Value address, Alias alias);

// A slot for a value of this type, or a copy of the value in one. It holds until the next is asked for.
Value layout_scratch(Codegen *g, const Type *type);
Value layout_by_address(Codegen *g, const Type *type, Value value);
