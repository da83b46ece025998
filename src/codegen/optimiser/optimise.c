// The passes that LLVM runs over a module, and then our own, which make it fit for the collector.
#include "codegen/optimiser/optimise.h"

#include "codegen/heap.h"
#include "codegen/optimiser/barrier.h"
#include "codegen/optimiser/finished.h"
#include "codegen/optimiser/keep_alive.h"
#include "codegen/optimiser/workarounds.h"

#include <llvm-c/Error.h>
#include <llvm-c/Transforms/PassBuilder.h>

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

static const char *run_pipeline(Codegen *g, const char *pipeline) {
    Exposed exposed = workarounds_expose(g);
    const char *problem = optimise_run(g, pipeline);
    workarounds_hide(g, exposed);
    return problem || !exposed.count ? problem : optimise_run(g, "globaldce");
}

const char *optimise_whole(Codegen *g) {
    const char *problem = optimise_run(g, PREPARE);
    if (problem) return problem;
    workarounds_before_ipsccp(g);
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
