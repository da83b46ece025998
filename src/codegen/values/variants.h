// Enums and fallible results, in the three forms that runtime/layout.h describes.
#pragma once

#include "codegen/ir.h"

QzTypeKind variants_form(Codegen *g, const Type *type);

// The same as a value and in memory.
LLVMTypeRef variants_layout(Codegen *g, const Type *type);

// Where the tag lies, in the value or in the node; and where a variant's fields start.
uint64_t variants_tag_offset(Codegen *g, const Type *type);
uint64_t variants_fields_offset(Codegen *g, const Type *type);

Value variant_emit(Codegen *g, const Type *type, uint32_t variant, Values fields);

// Of constants, in their form in memory. Any node is constant data.
Value variant_constant(Codegen *g, const Type *type, uint32_t variant, Values fields);

Value variant_emit_index(Codegen *g, const Type *type, Value value);
Value variant_emit_field(Codegen *g, const Type *type, Value value, uint32_t variant, uint32_t field);
