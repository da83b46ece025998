// From the low form of the core tree to LLVM IR, and from there to machine code.
#pragma once

#include "core/tree.h"

// The QzModule of an object file made for TARGET_JIT.
#define CODEGEN_MODULE_SYMBOL "qz.module"

// The QzState that a prompt session gives its modules.
#define CODEGEN_STATE_SYMBOL "qz.state"

typedef enum {
    TARGET_JIT,        // Defines the module's symbol. Exported procedures get no C entry point.
    TARGET_EXECUTABLE, // Defines only `main`, since an exported `write` or `free` would replace the C library's.
    TARGET_LIBRARY,    // Defines only the exported procedures.
    TARGET_OBJECT,     // Defines both. `main` is weak, so that a C program with its own can link the object too.
} Target;

typedef struct {
    Target target;
    unsigned level; // 0 to 3.
    bool native_cpu;
    bool debug_info;
    bool interruptible; // Poll the state's flag in every loop and recursion.
    bool shared_state;  // The program outlives its errors. Refer to the state by its symbol, and do not define it.
    bool host_entries;  // Give the named functions the entries that a host calls. See codegen_entry_symbol.
    bool with_c_files;  // An executable is linked with C code, so it defines the exported procedures too.
    bool discard_names; // Nobody will read the IR, so save the time that naming its values takes.
    Span focus;         // If not zeroed, OUTPUT_IR shows only the function that is defined there.
} CodegenOptions;

typedef enum { OUTPUT_IR, OUTPUT_BITCODE, OUTPUT_ASSEMBLY, OUTPUT_OBJECT } Output;

// An LLVM module, with all that it needs. Failures of LLVM come back as its own text, in the program's arena.
typedef struct Codegen Codegen;

// Never NULL. Dispose of it even if a step fails.
Codegen *codegen_new(Program *program, const Sources *sources, CodegenOptions options);
void codegen_dispose(Codegen *codegen);

// The steps, in order and once each. Each gives NULL, or what went wrong.
const char *codegen_generate(Codegen *codegen);
const char *codegen_optimise(Codegen *codegen);
const char *codegen_emit(Codegen *codegen, Output output, Text *result);

// Runs LLVM's verifier, after any step. Of optimised code, it also checks that the collector can see all that is in
// use.
const char *codegen_verify(Codegen *codegen);

// Whether the executable must be linked with `--wrap=main`. It then has no C function of that name, so that a
// debugger's `break main` finds only the program's.
bool codegen_wraps_main(const Program *program, CodegenOptions options);

// The symbol by which a prompt session provides a persistent global: CODEGEN_GLOBAL_SIZE zeroed bytes that the
// collector scans.
const char *codegen_persistent_symbol(Arena *arena, const Variable *variable);
enum { CODEGEN_GLOBAL_SIZE = 16 };

typedef enum {
    // `void (QzSlot *slots)`, to be called under the running program. It takes the arguments from the slots, and leaves
    // the result at their start. Each lies as it would in a list, in as many whole slots as it needs.
    ENTRY_SLOTS,
    // A plain C function of bools, ints and floats with at most one result. It puts its arguments in slots, calls
    // CODEGEN_ENTER_SYMBOL, and gives what is then in the first slot.
    ENTRY_DIRECT,
} EntryKind;

// The symbol of an entry to `program->named_functions.items[index]`, or NULL if its signature allows none.
const char *codegen_entry_symbol(const Program *program, uint32_t index, EntryKind kind);

// `void (const QzModule *module, void (*slots_entry)(QzSlot *), QzSlot *slots)`, which the host's side provides.
#define CODEGEN_ENTER_SYMBOL "qz.enter"

// With `host_entries`: an array of pointers to the QzTypes of the program's `host_types`, if it has any.
#define CODEGEN_HOST_TYPES_SYMBOL "qz.host_types"

// Starts LLVM, which takes milliseconds. It must come before any use of LLVM but the two below. Safe to call again, and
// from any thread.
void codegen_initialise_llvm(void);

// Has `hook` called just before that, on the same thread. It holds for the whole process, so it is not for a library.
void codegen_before_llvm_starts(void (*hook)(void));

const char *codegen_llvm_version(Arena *arena);

// The host's processor and its features, as `native_cpu` uses them.
const char *codegen_host_cpu(Arena *arena);
