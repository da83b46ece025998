#include "codegen/codegen.h"

#include "codegen/debug/debug.h"
#include "codegen/debug/debug_script.h"
#include "codegen/module.h"
#include "codegen/optimiser/finished.h"
#include "codegen/optimiser/keep_alive.h"
#include "codegen/optimiser/marks.h"
#include "codegen/optimiser/wide_results.h"
#include "codegen/target.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/BitWriter.h>

static void define_types(Codegen *g) {
    g->void_type = LLVMVoidTypeInContext(g->context);
    g->i1 = LLVMInt1TypeInContext(g->context);
    g->i8 = LLVMInt8TypeInContext(g->context);
    g->i32 = LLVMInt32TypeInContext(g->context);
    g->i64 = LLVMInt64TypeInContext(g->context);
    g->f64 = LLVMDoubleTypeInContext(g->context);
    g->ptr = LLVMPointerTypeInContext(g->context, 0);
    g->view = LLVMStructCreateNamed(g->context, "view");
    LLVMStructSetBody(g->view, (LLVMTypeRef[]){g->ptr, g->i32, g->i32}, 3, false);
}

// Such a program is compiled as at -O0, because LLVM's passes and its better register allocator take their time even
// over functions that they are told to leave alone.
static bool is_all_cold(const Program *program) {
    VEC_EACH (i, program->functions)
        if (program->functions.items[i]->body && !program->functions.items[i]->is_cold) return false;
    return true;
}

Codegen *codegen_new(Program *program, const Sources *sources, CodegenOptions options) {
    if (is_all_cold(program)) options.level = 0;
    return codegen_start(program->arena, program, sources, options);
}

Codegen *codegen_start(Arena *arena, Program *program, const Sources *sources, CodegenOptions options) {
    codegen_initialise_llvm();
    Codegen *g = ARENA_NEW(arena, Codegen);
    *g = (Codegen){.program = program, .arena = arena, .sources = sources, .options = options};
    g->context = LLVMContextCreate();
    LLVMContextSetDiscardValueNames(g->context, options.discard_names);
    g->module =
        LLVMModuleCreateWithNameInContext(sources->files.count ? sources->files.items[0]->path : "", g->context);
    g->builder = LLVMCreateBuilderInContext(g->context);
    define_types(g);
    return g;
}

void codegen_dispose(Codegen *g) {
    debug_dispose(g);
    LLVMDisposeBuilder(g->builder);
    LLVMDisposeModule(g->module);
    LLVMContextDispose(g->context);
    if (g->machine) LLVMDisposeTargetMachine(g->machine);
}

const char *codegen_generate(Codegen *g) {
    const char *problem = target_choose(g);
    if (!problem) module_generate(g);
    return problem;
}

const char *codegen_verify(Codegen *g) {
    char *message = NULL;
    bool is_broken = LLVMVerifyModule(g->module, LLVMReturnStatusAction, &message);
    const char *problem = target_take_message(g->arena, message);
    if (is_broken) return problem;
    problem = NULL;
    Value function = g->is_optimised ? LLVMGetFirstFunction(g->module) : NULL;
    for (; function && !problem; function = LLVMGetNextFunction(function))
        problem = keep_alive_check(g->arena, function);
    return problem;
}

static const char *emit_machine_code(Codegen *g, LLVMCodeGenFileType type, Text *result) {
    marks_add(g);
    debug_script_add(g);
    wide_results_lower(g);
    char *message = NULL;
    LLVMMemoryBufferRef buffer = NULL;
    if (LLVMTargetMachineEmitToMemoryBuffer(g->machine, g->module, type, &message, &buffer))
        return target_take_message(g->arena, message);
    *result = target_take_buffer(g->arena, buffer);
    return NULL;
}

// Only the function in focus, with any versions of it for other types, is visible from outside.
static Text print_focus(Codegen *g) {
    Buffer text = {.arena = g->arena};
    EACH_FUNCTION (function, g->module) {
        if (!LLVMIsDeclaration(function) && LLVMGetLinkage(function) == LLVMExternalLinkage)
            buffer_add(&text, text_of(target_take_message(g->arena, LLVMPrintValueToString(function))));
    }
    return buffer_text(&text);
}

const char *codegen_emit(Codegen *g, Output output, Text *result) {
    if (output == OUTPUT_OBJECT) return emit_machine_code(g, LLVMObjectFile, result);
    if (output == OUTPUT_ASSEMBLY) return emit_machine_code(g, LLVMAssemblyFile, result);
    marks_drop_notes(g);
    if (output == OUTPUT_BITCODE)
        *result = target_take_buffer(g->arena, LLVMWriteBitcodeToMemoryBuffer(g->module));
    else if (g->options.focus.start)
        *result = print_focus(g);
    else
        *result = text_of(target_take_message(g->arena, LLVMPrintModuleToString(g->module)));
    return NULL;
}
