// The passes that LLVM runs over a module, and then our own, which make it fit for the collector.
#include "codegen/optimiser/optimise.h"

#include "codegen/convention.h"
#include "codegen/heap.h"
#include "codegen/optimiser/barrier.h"
#include "codegen/optimiser/keep_alive.h"

#include <llvm-c/DebugInfo.h>
#include <llvm-c/Error.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Config/llvm-config.h>

// -O2 is a pipeline of our own. It follows LLVM's, less the passes that find nothing in our IR, and has two more for
// loops with checks in them: `irce` takes bounds checks out, and `nontrivial` unswitching makes a copy for each outcome
// of a test that never changes.
// clang-format off
#define COMBINE "instcombine<no-verify-fixpoint>"
#define TIDY "simplifycfg<switch-range-to-icmp>"
#define THREAD "jump-threading,correlated-propagation"

#define UNSWITCH "simple-loop-unswitch<nontrivial>"

// A load that is hoisted on speculation loses its alias class, and any store then keeps it within the next loop out. So
// that waits until short inner loops have been unrolled.
#define HOIST "licm<no-allowspeculation>"

#define PREPARE "always-inline,function(sroa,early-cse,simplifycfg)"

#define BEFORE_INLINING \
    "function(mem2reg," COMBINE "," TIDY ")," \
    "require<globals-aa>,function(invalidate<aa>)"

#define SIMPLIFY \
    "sroa,early-cse<memssa>," THREAD "," TIDY "," COMBINE ",tailcallelim,reassociate,constraint-elimination," \
    "loop-mssa(loop-instsimplify,loop-simplifycfg," HOIST ",loop-rotate," HOIST "," UNSWITCH ")," \
    TIDY "," COMBINE ",loop(loop-idiom,indvars,loop-deletion,loop-unroll-full)," \
    "gvn,sccp," COMBINE "," THREAD ",adce,dse,loop-mssa(licm)," \
    "simplifycfg<switch-range-to-icmp;hoist-common-insts;sink-common-insts>," COMBINE

// A function is simplified again only if inlining has changed it since.
#define INLINE_ROUND \
    "inline,function-attrs,function<eager-inv;no-rerun>(" SIMPLIFY "),function-attrs," \
    "function(require<should-not-run-function-passes>)"

// Callees first. `devirt` goes round again when the call of a closure has become direct, but misses one that unswitching
// has copied meanwhile, so there is always a second round.
#define INLINE \
    "cgscc(devirt<4>(" INLINE_ROUND "),devirt<4>(" INLINE_ROUND "))," \
    "function(invalidate<should-not-run-function-passes>),deadargelim,elim-avail-extern,globalopt,globaldce"

#define FINISH \
    "function<eager-inv>(loop-mssa(licm," UNSWITCH "),simplifycfg," \
        "irce,simplifycfg,loop(loop-rotate,loop-deletion),loop-vectorize,loop-load-elim," COMBINE "," \
        "simplifycfg<forward-switch-cond;switch-range-to-icmp;switch-to-lookup;no-keep-loops;hoist-common-insts;" \
                    "sink-common-insts>," \
        "slp-vectorizer,vector-combine,loop-unroll<O2>," COMBINE ",loop-mssa(licm),loop-sink,instsimplify," \
        "div-rem-pairs," TIDY ")," \
    "globaldce,constmerge"
// clang-format on

const char *optimise_run(Codegen *g, const char *pipeline) {
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    bool thorough = g->options.level >= 2;
    LLVMPassBuilderOptionsSetLoopVectorization(options, thorough);
    LLVMPassBuilderOptionsSetSLPVectorization(options, thorough);
    LLVMPassBuilderOptionsSetLoopInterleaving(options, thorough);
    LLVMPassBuilderOptionsSetLoopUnrolling(options, thorough);
    LLVMPassBuilderOptionsSetCallGraphProfile(options, false);
    LLVMErrorRef error = LLVMRunPasses(g->module, pipeline, g->machine, options);
    LLVMDisposePassBuilderOptions(options);
    if (!error) return NULL;
    char *message = LLVMGetErrorMessage(error);
    const char *copy = text_to_string(g->arena, text_of(message));
    LLVMDisposeErrorMessage(message);
    return copy;
}

static bool is_later_parameter(Value function, Value value, unsigned position) {
    if (!LLVMIsAArgument(value)) return false;
    for (unsigned i = position + 1; i < LLVMCountParams(function); i++)
        if (LLVMGetParam(function, i) == value) return true;
    return false;
}

// When `f(a, b)` calls `f(b, x)`, the `ipsccp` of LLVM 22.1.8 learns from the call that `b` varies, but does not look
// at the call again, and so may take `a` for a constant. An instruction between the parameter and the call makes it
// look. No pass may run in between, since it could fold that instruction away. Calls of other functions are safe: only
// the instruction that is being visited is overlooked.
static void shield_moved_parameters(Codegen *g, Value function) {
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use)) {
        Value call = LLVMGetUser(use);
        if (!LLVMIsACallInst(call) || LLVMGetCalledValue(call) != function) continue;
        for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++) {
            Value argument = LLVMGetOperand(call, i);
            if (!is_later_parameter(function, argument, i)) continue;
            LLVMPositionBuilderBefore(g->builder, call);
            LLVMSetCurrentDebugLocation2(g->builder, LLVMInstructionGetDebugLoc(call));
            LLVMSetOperand(call, i, LLVMBuildFreeze(g->builder, argument, ""));
        }
    }
}

// It refers to itself, or a pass might yet find that it does.
static bool may_call_itself(Value function) {
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use)) {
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

// Both passes leave alone a function that others can call, so for that long those at risk are made visible. LLVM keeps
// them, and their names.
static const char *run_pipeline(Codegen *g, const char *pipeline) {
    VEC(const char *) exposed = {0};
    EACH_FUNCTION (function, g->module) {
        if (LLVMGetLinkage(function) != LLVMInternalLinkage || !is_at_risk(g, function)) continue;
        LLVMSetLinkage(function, LLVMExternalLinkage);
        LLVMSetVisibility(function, LLVMHiddenVisibility);
        Text name = {0};
        name.bytes = LLVMGetValueName2(function, &name.size);
        VEC_PUSH(g->arena, &exposed, text_to_string(g->arena, name));
    }
    const char *problem = optimise_run(g, pipeline);
    VEC_EACH (i, exposed) LLVMSetLinkage(LLVMGetNamedFunction(g->module, exposed.items[i]), LLVMInternalLinkage);
    return problem || !exposed.count ? problem : optimise_run(g, "globaldce");
}

const char *optimise_whole(Codegen *g) {
    const char *problem = optimise_run(g, PREPARE);
    if (problem) return problem;
    EACH_FUNCTION (function, g->module) shield_moved_parameters(g, function);
    g->has_whole_passes = true;
    return optimise_run(g, g->options.level == 2 ? "ipsccp,globalopt" : "ipsccp");
}

static const char *run_optimiser(Codegen *g) {
    const char *problem = g->has_whole_passes ? NULL : optimise_whole(g);
    if (problem) return problem;
    if (g->options.level == 2) return run_pipeline(g, BEFORE_INLINING "," INLINE "," FINISH);
    return run_pipeline(g, g->options.level == 1 ? "default<O1>" : "default<O3>");
}

const char *codegen_optimise(Codegen *g) {
    const char *problem = g->options.level ? run_optimiser(g) : NULL;
    if (problem) return problem;
    EACH_FUNCTION (function, g->module) barrier_add(g, function);
    if (!g->options.level) return NULL; // Each address is then made just before it is used.
    if (heap_define_allocators(g)) problem = optimise_run(g, "always-inline");
    if (problem) return problem;
    EACH_FUNCTION (function, g->module) keep_alive_add(g, function);
    g->is_optimised = true;
    return NULL;
}
