// From the low form of the core tree to LLVM IR, and from there to machine code.
#pragma once

#include "core/tree.h"

// The QzModule of an object file made for TARGET_JIT.
#define CODEGEN_MODULE_SYMBOL "qz.module"

// The QzState that a prompt session gives its modules.
#define CODEGEN_STATE_SYMBOL "qz.state"

typedef enum {
    TARGET_JIT,        // Defines the module's symbol. Exported procedures get no C entry point.
    TARGET_EXECUTABLE, // Defines `main`, weakly, so that a C program with its own can link the object too.
    TARGET_LIBRARY,    // Defines only the exported procedures.
} Target;

typedef struct {
    Target target;
    unsigned level; // 0 to 3.
    bool native_cpu;
    bool debug_info;
    bool interruptible; // Poll the state's flag in every loop and recursion.
    bool shared_state;  // Refer to the state by its symbol, in place of defining it.
} CodegenOptions;

typedef enum { OUTPUT_IR, OUTPUT_BITCODE, OUTPUT_ASSEMBLY, OUTPUT_OBJECT } Output;

// An LLVM module, with all that it needs. Failures of LLVM come back as its own text, in the program's arena.
typedef struct Codegen Codegen;

// Never NULL. Dispose of it even if a step fails.
Codegen *codegen_new(Program *program, const Sources *sources, CodegenOptions options);
void codegen_dispose(Codegen *codegen);

// The steps, in order. Each gives NULL, or what went wrong.
const char *codegen_generate(Codegen *codegen);
const char *codegen_optimise(Codegen *codegen);
const char *codegen_emit(Codegen *codegen, Output output, Text *result);

// Runs LLVM's verifier, after any step.
const char *codegen_verify(Codegen *codegen);

// The symbol by which a prompt session provides a persistent global: CODEGEN_GLOBAL_SIZE zeroed bytes that the
// collector scans.
const char *codegen_persistent_symbol(Arena *arena, const Variable *variable);
enum { CODEGEN_GLOBAL_SIZE = 16 };

// Readies LLVM for this machine. Safe to call again, and from any thread.
void codegen_initialise_llvm(void);
const char *codegen_llvm_version(Arena *arena);

// The host's processor and its features, as `native_cpu` uses them.
const char *codegen_host_cpu(Arena *arena);
