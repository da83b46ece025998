#include "codegen/optimiser/finished.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

Text finished_name(Value value) {
    Text name = {0};
    name.bytes = LLVMGetValueName2(value, &name.size);
    return name;
}

bool finished_has_attribute(Value target, const char *name) {
    unsigned size = (unsigned)strlen(name);
    return LLVMIsAFunction(target) ? LLVMGetStringAttributeAtIndex(target, AT_FUNCTION, name, size)
                                   : LLVMGetCallSiteStringAttribute(target, AT_FUNCTION, name, size);
}

void finished_build_before(Codegen *g, Value instruction) {
    LLVMPositionBuilderBefore(g->builder, instruction);
    LLVMSetCurrentDebugLocation2(g->builder, LLVMInstructionGetDebugLoc(instruction));
}

void finished_build_after(Codegen *g, Value instruction) {
    LLVMPositionBuilderBefore(g->builder, LLVMGetNextInstruction(instruction));
    LLVMSetCurrentDebugLocation2(g->builder, LLVMInstructionGetDebugLoc(instruction));
}

Value finished_slot(Codegen *g, Value function, LLVMTypeRef type, const char *name) {
    Block entry = LLVMGetEntryBasicBlock(function);
    LLVMPositionBuilderBeforeDbgRecords(g->builder, entry, LLVMGetFirstInstruction(entry));
    LLVMSetCurrentDebugLocation2(g->builder, NULL);
    return LLVMBuildAlloca(g->builder, type, name);
}
