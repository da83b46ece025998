#include "driver/image.h"

Externs program_externs(const Program *program) {
    Externs externs = {0};
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        if (function->linkage == LINKAGE_EXTERN)
            VEC_PUSH(program->arena, &externs, ((Extern){function->library, function->name}));
    }
    return externs;
}

bool extern_fail(Compilation *compilation, Extern wanted, Binding binding) {
    if (!wanted.library) return compilation_fail(compilation, MESSAGE(MSG_SYMBOL_NOT_IN_LIBC, wanted.symbol));
    if (binding == BINDING_NO_SYMBOL)
        return compilation_fail(compilation, MESSAGE(MSG_SYMBOL_NOT_IN_LIBRARY, wanted.symbol, wanted.library));
    return compilation_fail_with_help(compilation, MESSAGE(MSG_LIBRARY_NOT_FOUND, wanted.library, wanted.symbol),
                                      MESSAGE(MSG_INSTALL_THE_LIBRARY, wanted.library));
}

bool image_compile(Compilation *compilation, Image *image) {
    compilation->options.target = TARGET_JIT;
    compilation->options.native_cpu = true;
    image->externs = program_externs(compilation->job.program);
    return compilation_emit(compilation, PRODUCT_OBJECT, &image->object_file);
}

static bool bind_externs(Compilation *compilation, Externs externs, Jit *jit) {
    VEC_EACH (i, externs) {
        Binding binding = jit_bind(jit, externs.items[i]);
        if (binding != BINDING_MADE) return extern_fail(compilation, externs.items[i], binding);
    }
    return true;
}

const QzModule *image_load(Compilation *compilation, const Image *image, Jit *jit, JitObject **object) {
    if (!bind_externs(compilation, image->externs, jit)) return NULL;
    JitObject *added = jit_add(jit, image->object_file);
    const QzModule *module = added ? jit_find(jit, added, CODEGEN_MODULE_SYMBOL) : NULL;
    if (!module) compilation_fail(compilation, MESSAGE(MSG_JIT_FAILED, jit_failure(jit)));
    if (object) *object = added;
    compilation_end_phase(compilation, PHASE_LINK);
    return module;
}
