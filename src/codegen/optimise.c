// The passes that LLVM runs over a module.
#include "codegen/heap.h"

#include <llvm-c/Error.h>
#include <llvm-c/Transforms/PassBuilder.h>

static const char *run_passes(Codegen *g, const char *pipeline) {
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

const char *codegen_optimise(Codegen *g) {
    if (!g->options.level) return NULL;
    const char *problem = run_passes(g, text_format(g->arena, "default<O%u>", g->options.level));
    if (!problem && heap_define_allocator(g)) problem = run_passes(g, "always-inline");
    return problem;
}
