// How functions that make or take tail calls pass their values.
//
// They use LLVM's `tailcc`, under which `musttail` may join any two signatures with one result type. LLVM 22
// miscompiles such a call when an argument is on the stack, so only what fits in registers is passed as arguments and
// results; the rest goes through the state's spill area, which the other side empties at once.
#pragma once

#include "codegen/ir.h"

enum {
    CONVENTION_TAILCC = 18, // llvm::CallingConv::Tail, which the C API does not name.
    CONVENTION_WORD_REGISTERS = 6,
    CONVENTION_RESULT_WORDS = 3,
};

LLVMTypeRef convention_signature(Codegen *g, const Function *function);

// The values of the current function's parameters.
Values convention_parameters(Codegen *g);
void convention_return(Codegen *g, Value result);

// Calls `code`. A tail call also ends the current block, and gives NULL.
Value convention_call(Codegen *g, Value code, const Type *result, Values arguments, const Node *call);

// The spill area, which will hold at least this many words.
Value convention_spill(Codegen *g, uint32_t words);
