#include "driver/run/image.h"

bool image_compile(Compilation *compilation, Image *image) {
    compilation->options.target = TARGET_JIT;
    compilation->options.native_cpu = true;
    *image = (Image){.externs = program_externs(compilation->job.program)};
    return compilation_emit(compilation, PRODUCT_OBJECT, &image->object_file);
}

static bool bind_externs(Compilation *compilation, Externs externs, Jit *jit) {
    Extern missing = {0};
    jit_search_in(jit, compilation->library_folders);
    Binding binding = jit_bind(jit, externs, &missing);
    return binding.kind == BINDING_MADE || extern_fail(compilation, missing, binding);
}

const QzModule *image_load(Compilation *compilation, const Image *image, Jit *jit, JitObject **object) {
    if (!bind_externs(compilation, image->externs, jit)) return NULL;
    JitObject *added = (image->is_recalled ? jit_add_without_llvm : jit_add)(jit, image->object_file);
    const QzModule *module = added ? jit_find(jit, added, CODEGEN_MODULE_SYMBOL) : NULL;
    if (!module) compilation_fail(compilation, MESSAGE(MSG_JIT_FAILED, jit_failure(jit)));
    if (object) *object = added;
    compilation_end_phase(compilation, PHASE_LINK);
    return module;
}
