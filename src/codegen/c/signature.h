// A C signature as LLVM must be told it, and the way between values in C's layout and the arguments that carry them.
// Everything crosses through memory, which the optimiser then removes.
#pragma once

#include "codegen/c/abi.h"
#include "codegen/ir.h"

typedef struct {
    const CType *type;
    Passing result;
    const Passing *parameters;
    LLVMTypeRef llvm; // With PASS_ADDRESS for the result, its first parameter is that address.
} CSignature;

CSignature c_signature(Codegen *g, const CType *type);

// Adds the attributes that say what goes in memory.
void c_signature_describe(Codegen *g, const CSignature *signature, Value function_or_call);
bool c_signature_uses_memory(const CSignature *signature);

// A scalar as it lies in memory.
LLVMTypeRef c_scalar_type(Codegen *g, const CType *type);

// Room for a value in whole words, since its pieces may reach past its end; and a new slot of that size.
uint32_t c_room(const CType *type);
Value c_slot(Codegen *g, const CType *type);

void c_copy(Codegen *g, const CType *type, Value to, Value from);

// Pushes the arguments that carry the value in a slot. The second undoes it, and moves `arguments` past those.
void c_load_arguments(Codegen *g, const CType *type, Passing passing, Value slot, Values *arguments);
void c_store_arguments(Codegen *g, const CType *type, Passing passing, Value slot, const Value **arguments);

// The same for a result that goes in registers.
Value c_load_result(Codegen *g, const CSignature *signature, Value slot);
void c_store_result(Codegen *g, const CSignature *signature, Value slot, Value result);
