#include "codegen/target.h"

#include <llvm-c/Target.h>
#include <pthread.h>

// LLVM's static constructors, where cmake/DeferLLVM.ld has kept them from running before `main`. Otherwise both are
// NULL.
typedef void Constructor(void);
__attribute__((weak, visibility("hidden"))) extern Constructor *const qz_llvm_constructors[];
__attribute__((weak, visibility("hidden"))) extern Constructor *const qz_llvm_constructors_end[];

static void (*before_start)(void);

void codegen_before_llvm_starts(void (*hook)(void)) {
    before_start = hook;
}

static void initialise_once(void) {
    if (before_start) before_start();
    for (Constructor *const *at = qz_llvm_constructors; at != qz_llvm_constructors_end; at++) (*at)();
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
    LLVMInitializeNativeAsmParser(); // For the marks of calls.
}

void codegen_initialise_llvm(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, initialise_once);
}

const char *target_take_message(Arena *arena, char *message) {
    const char *copy = text_to_string(arena, text_of(message ? message : ""));
    LLVMDisposeMessage(message);
    return copy;
}

Text target_take_buffer(Arena *arena, LLVMMemoryBufferRef buffer) {
    Text bytes = {LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer)};
    bytes.bytes = arena_copy(arena, bytes.bytes, bytes.size);
    LLVMDisposeMemoryBuffer(buffer);
    return bytes;
}

const char *codegen_llvm_version(Arena *arena) {
    unsigned major = 0;
    unsigned minor = 0;
    unsigned patch = 0;
    LLVMGetVersion(&major, &minor, &patch);
    return text_format(arena, "%u.%u.%u", major, minor, patch);
}

const char *codegen_host_cpu(Arena *arena) {
    const char *name = target_take_message(arena, LLVMGetHostCPUName());
    return text_format(arena, "%s %s", name, target_take_message(arena, LLVMGetHostCPUFeatures()));
}

bool target_is_arm64(const Codegen *g) {
    return text_starts_with(text_of(LLVMGetTarget(g->module)), text_of("aarch64"));
}

const char *target_choose(Codegen *g) {
    static const LLVMCodeGenOptLevel LEVELS[] = {LLVMCodeGenLevelNone, LLVMCodeGenLevelLess, LLVMCodeGenLevelDefault,
                                                 LLVMCodeGenLevelAggressive};
    const char *triple = target_take_message(g->arena, LLVMGetDefaultTargetTriple());
    LLVMTargetRef target = NULL;
    char *message = NULL;
    if (LLVMGetTargetFromTriple(triple, &target, &message)) return target_take_message(g->arena, message);
    LLVMSetTarget(g->module, triple);

    bool native = g->options.native_cpu;
    const char *cpu = native ? target_take_message(g->arena, LLVMGetHostCPUName()) : "generic";
    const char *features = native ? target_take_message(g->arena, LLVMGetHostCPUFeatures()) : "";
    // The passes that serve the collector know only vectors of a fixed size.
    if (native && target_is_arm64(g)) features = text_format(g->arena, "%s%s-sve", features, *features ? "," : "");
    g->machine = LLVMCreateTargetMachine(target, triple, cpu, features, LEVELS[g->options.level], LLVMRelocPIC,
                                         LLVMCodeModelSmall);
    if (!g->machine) return text_format(g->arena, "no target machine for %s", triple);
    // At -O0, arm64 would pick instructions with GlobalISel. FastISel, which x86-64 has there, is much the quicker.
    LLVMSetTargetMachineGlobalISel(g->machine, false);

    LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(g->machine);
    LLVMSetModuleDataLayout(g->module, layout);
    LLVMDisposeTargetData(layout);
    return NULL;
}
