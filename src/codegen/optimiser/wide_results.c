#include "codegen/optimiser/wide_results.h"

#include "codegen/convention.h"
#include "codegen/optimiser/finished.h"
#include "runtime/sizes.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

static bool is_wide(Codegen *g, LLVMTypeRef type) {
    if (!ir_is_aggregate(type)) return false;
    Values scalars = ir_scalars_of(g, type);
    unsigned words = 0;
    VEC_EACH (i, scalars) words += LLVMTypeOf(scalars.items[i]) != g->f64;
    return words > CONVENTION_RESULT_WORDS;
}

// The same, but taking the address for its result first.
static LLVMTypeRef lowered_signature(Codegen *g, LLVMTypeRef signature) {
    unsigned count = LLVMCountParamTypes(signature) + 1;
    LLVMTypeRef *parameters = ARENA_ARRAY(g->arena, LLVMTypeRef, count);
    parameters[0] = g->ptr;
    LLVMGetParamTypes(signature, parameters + 1);
    return LLVMFunctionType(g->void_type, parameters, count, false);
}

// Calls -------------------------------------------------------------------------------------------------------------

static void lower_call(Codegen *g, Value call, Value slot) {
    Values arguments = {0};
    VEC_PUSH(g->arena, &arguments, slot);
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++) VEC_PUSH(g->arena, &arguments, LLVMGetOperand(call, i));
    finished_build_before(g, call);
    Value lowered = ir_call_pointer(g, g->void_type, LLVMGetCalledValue(call), arguments);
    LLVMSetInstructionCallConv(lowered, LLVMGetInstructionCallConv(call));
    ir_type_attribute(g, lowered, 1, "sret", LLVMTypeOf(call));
    ir_attribute(g, lowered, AT_FUNCTION, "nomerge", 0); // As marks.c asked of the old one.
    LLVMReplaceAllUsesWith(call, LLVMBuildLoad2(g->builder, LLVMTypeOf(call), slot, ""));
    LLVMInstructionEraseFromParent(call);
}

static void lower_calls(Codegen *g, Value function) {
    Values calls = {0};
    uint64_t size = 0;
    EACH_BLOCK (block, function) {
        EACH_INSTRUCTION (at, block) {
            if (!LLVMIsACallInst(at) || LLVMIsAIntrinsicInst(at) || !is_wide(g, LLVMTypeOf(at))) continue;
            VEC_PUSH(g->arena, &calls, at);
            size = qz_larger(size, ir_size_of(g, LLVMTypeOf(at)));
        }
    }
    if (!calls.count) return;
    Value slot = finished_slot(g, function, LLVMArrayType2(g->i8, size), "result");
    LLVMSetAlignment(slot, sizeof(uint64_t));
    VEC_EACH (i, calls) lower_call(g, calls.items[i], slot);
}

// Functions ---------------------------------------------------------------------------------------------------------

// What is known of parameters serves only the optimiser, and what is known of memory no longer holds.
static void copy_properties(Codegen *g, Value from, Value to) {
    unsigned count = LLVMGetAttributeCountAtIndex(from, AT_FUNCTION);
    LLVMAttributeRef *attributes = ARENA_ARRAY(g->arena, LLVMAttributeRef, count);
    LLVMGetAttributesAtIndex(from, AT_FUNCTION, attributes);
    for (unsigned i = 0; i < count; i++) LLVMAddAttributeAtIndex(to, AT_FUNCTION, attributes[i]);
    LLVMRemoveEnumAttributeAtIndex(to, AT_FUNCTION, ir_attribute_kind("memory"));
    LLVMSetFunctionCallConv(to, LLVMGetFunctionCallConv(from));
    LLVMSetLinkage(to, LLVMGetLinkage(from));
    LLVMSetVisibility(to, LLVMGetVisibility(from));
    if (LLVMGetSection(from)) LLVMSetSection(to, LLVMGetSection(from));
    LLVMSetSubprogram(to, LLVMGetSubprogram(from));
}

static void move_body(Codegen *g, Value from, Value to) {
    for (unsigned i = 0; i < LLVMCountParams(from); i++)
        LLVMReplaceAllUsesWith(LLVMGetParam(from, i), LLVMGetParam(to, i + 1));
    for (Block block = LLVMGetFirstBasicBlock(from); block; block = LLVMGetFirstBasicBlock(from)) {
        LLVMRemoveBasicBlockFromParent(block);
        LLVMAppendExistingBasicBlock(to, block);
        Value last = LLVMGetBasicBlockTerminator(block);
        if (!LLVMIsAReturnInst(last)) continue;
        finished_build_before(g, last);
        LLVMBuildStore(g->builder, LLVMGetOperand(last, 0), LLVMGetParam(to, 0));
        LLVMBuildRetVoid(g->builder);
        LLVMInstructionEraseFromParent(last);
    }
}

// A function cannot change its type, so another takes its place.
static void lower_function(Codegen *g, Value function) {
    LLVMTypeRef signature = LLVMGlobalGetValueType(function);
    Value lowered = LLVMAddFunction(g->module, "", lowered_signature(g, signature));
    copy_properties(g, function, lowered);
    ir_type_attribute(g, lowered, 1, "sret", LLVMGetReturnType(signature));
    move_body(g, function, lowered);
    const char *name = text_to_string(g->arena, finished_name(function));
    LLVMReplaceAllUsesWith(function, lowered);
    LLVMDeleteFunction(function);
    LLVMSetValueName2(lowered, name, strlen(name));
}

void wide_results_lower(Codegen *g) {
    Values wide = {0};
    EACH_FUNCTION (function, g->module) {
        if (LLVMGetIntrinsicID(function)) continue;
        lower_calls(g, function);
        if (is_wide(g, LLVMGetReturnType(LLVMGlobalGetValueType(function)))) VEC_PUSH(g->arena, &wide, function);
    }
    VEC_EACH (i, wide) lower_function(g, wide.items[i]);
}
