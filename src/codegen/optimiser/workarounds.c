#include "codegen/optimiser/workarounds.h"

#include "codegen/convention.h"
#include "codegen/optimiser/finished.h"

#include <llvm/Config/llvm-config.h>

static bool is_later_parameter(Value function, Value value, unsigned position) {
    if (!LLVMIsAArgument(value)) return false;
    for (unsigned i = position + 1; i < LLVMCountParams(function); i++)
        if (LLVMGetParam(function, i) == value) return true;
    return false;
}

// When `f(a, b)` calls `f(b, x)`, the `ipsccp` of LLVM 22.1.8 learns from the call that `b` varies, but does not look
// at the call again, and so may take `a` for a constant. An instruction between the parameter and the call makes it
// look. Calls of other functions are safe: only the instruction that is being visited is overlooked.
static void shield_moved_parameters(Codegen *g, Value function) {
    EACH_USE (use, function) {
        Value call = LLVMGetUser(use);
        if (!LLVMIsACallInst(call) || LLVMGetCalledValue(call) != function) continue;
        for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++) {
            Value argument = LLVMGetOperand(call, i);
            if (!is_later_parameter(function, argument, i)) continue;
            finished_build_before(g, call);
            LLVMSetOperand(call, i, LLVMBuildFreeze(g->builder, argument, ""));
        }
    }
}

void workarounds_before_ipsccp(Codegen *g) {
    EACH_FUNCTION (function, g->module) shield_moved_parameters(g, function);
}

// It refers to itself, or a pass might yet find that it does.
static bool may_call_itself(Value function) {
    EACH_USE (use, function) {
        Value user = LLVMGetUser(use);
        if (!LLVMIsACallInst(user) || LLVMGetCalledValue(user) != function) return true;
        for (unsigned i = 0; i < LLVMGetNumArgOperands(user); i++)
            if (LLVMGetOperand(user, i) == function) return true;
        if (LLVMGetBasicBlockParent(LLVMGetInstructionParent(user)) == function) return true;
    }
    return false;
}

// LLVM's own pipelines run `ipsccp` again, after passes that fold the shield. And the `deadargelim` of LLVM 19 rebuilds
// the result of a `musttail` call, which is then no longer the last thing that its function does.
static bool is_at_risk(const Codegen *g, Value function) {
    if (LLVM_VERSION_MAJOR < 22 && LLVMGetFunctionCallConv(function) == CONVENTION_TAILCC) return true;
    return g->options.level != 2 && may_call_itself(function);
}

Exposed workarounds_expose(Codegen *g) {
    Exposed exposed = {0};
    EACH_FUNCTION (function, g->module) {
        if (LLVMGetLinkage(function) != LLVMInternalLinkage || !is_at_risk(g, function)) continue;
        LLVMSetLinkage(function, LLVMExternalLinkage);
        LLVMSetVisibility(function, LLVMHiddenVisibility);
        VEC_PUSH(g->arena, &exposed, text_to_string(g->arena, finished_name(function)));
    }
    return exposed;
}

void workarounds_hide(Codegen *g, Exposed exposed) {
    VEC_EACH (i, exposed) LLVMSetLinkage(LLVMGetNamedFunction(g->module, exposed.items[i]), LLVMInternalLinkage);
}
