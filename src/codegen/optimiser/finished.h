// Shorthand for reading and changing IR that has already been written.
#pragma once

#include "codegen/ir.h"

#define EACH_FUNCTION(name, module) \
    for (Value name = LLVMGetFirstFunction(module); name; (name) = LLVMGetNextFunction(name))
#define EACH_BLOCK(name, function) \
    for (Block name = LLVMGetFirstBasicBlock(function); name; (name) = LLVMGetNextBasicBlock(name))
#define EACH_INSTRUCTION(name, block) \
    for (Value name = LLVMGetFirstInstruction(block); name; (name) = LLVMGetNextInstruction(name))
#define EACH_USE(name, value) for (LLVMUseRef name = LLVMGetFirstUse(value); name; (name) = LLVMGetNextUse(name))

// Empty if it has none. It holds until the value is renamed or deleted.
Text finished_name(Value value);

// Whether a function or a call has a string attribute of that name.
bool finished_has_attribute(Value target, const char *name);

// What is built next goes before or after the instruction, and comes from the same place in the source.
void finished_build_before(Codegen *g, Value instruction);
void finished_build_after(Codegen *g, Value instruction);

// A new alloca at the start of a function. It moves the builder.
Value finished_slot(Codegen *g, Value function, LLVMTypeRef type, const char *name);
