// The pipeline: source files, through a front end, the core passes and the code generator, to bytes in memory.
//
//     Compilation compilation;
//     compilation_init(&compilation, locale);
//     compilation.options.level = 2;
//     Text object;
//     bool ok = compilation_read(&compilation, path) && compilation_check(&compilation) &&
//               compilation_emit(&compilation, PRODUCT_OBJECT, &object);
//     compilation_free(&compilation);
//
// A step that gives false has left errors in `diagnostics`, or else a `failure`.
#pragma once

#include "codegen/codegen.h"
#include "front/front.h"
#include "jit/library.h"

typedef enum {
    PHASE_READ,
    PHASE_CACHE,
    PHASE_FRONT,
    PHASE_PASSES,
    PHASE_GENERATE,
    PHASE_OPTIMISE,
    PHASE_EMIT,
    PHASE_VERIFY,
    PHASE_LINK,
} Phase;

enum { PHASE_COUNT = PHASE_LINK + 1 };

// Something that went wrong with no place in the source to blame, such as a file that cannot be read.
typedef struct {
    const char *text; // NULL while all is well.
    const char *help; // May be NULL.
} Failure;

// Its parts point at each other, so it must not move.
typedef struct {
    Arena arena;
    Sources sources;
    Diagnostics diagnostics;
    Failure failure;

    // For the caller to set.
    const Language *language; // If NULL, compilation_read goes by the file's extension.
    FrontJob job;             // Its `program` is there after compilation_check.
    CodegenOptions options;
    Paths library_folders; // Those of `-L`.
    Paths c_files;         // Object files and archives to link with it.
    bool exports_suffice;  // A program that has exports needs no `main`, whatever the goal.
    bool is_open;          // As in PassOptions.
    bool verify;           // Check the tree and the IR between the steps. QZ_VERIFY=1 sets it.

    bool is_protected;
    Codegen *codegen;
    const char *tool_output; // What the linker or the archiver printed, or NULL.
    Paths c_libraries;       // The shared libraries that a link has found for the externs.
    double seconds[PHASE_COUNT];
    double phase_start;
} Compilation;

void compilation_init(Compilation *compilation, Locale locale);
void compilation_free(Compilation *compilation);

// Settles the language by a file's extension, unless it is settled. The next two do so themselves.
bool compilation_choose_language(Compilation *compilation, const char *path);

// Adds a file, or standard input for "-", to the job's sources.
bool compilation_read(Compilation *compilation, const char *path);

// Adds bytes as if they were the contents of the file `path`.
bool compilation_add(Compilation *compilation, const char *path, Text bytes);

// Runs the front end.
bool compilation_check(Compilation *compilation);

typedef enum { PRODUCT_CORE, PRODUCT_IR, PRODUCT_BITCODE, PRODUCT_ASSEMBLY, PRODUCT_OBJECT } Product;

// Runs the rest, once. The result lives in the compilation's arena.
bool compilation_emit(Compilation *compilation, Product product, Text *result);

// Calls `step` on a large stack, and turns exhaustion of the arena into a failure. The two steps above do so
// themselves. Anywhere else, exhaustion goes where the caller has pointed the arena's `on_exhaustion`.
typedef bool CompilationStep(Compilation *compilation, void *data);
bool compilation_protect(Compilation *compilation, CompilationStep *step, void *data);

// Each records the failure and gives false.
bool compilation_fail(Compilation *compilation, Message message);
bool compilation_fail_with_help(Compilation *compilation, Message message, Message help);

// To the failure that has been recorded.
void compilation_add_help(Compilation *compilation, Message help);

// Charges the time since the last call, or since compilation_init, to a phase.
void compilation_end_phase(Compilation *compilation, Phase phase);

// The last function of that name that stands at the top level of an imported file, or NULL.
Function *compilation_imported_function(const Compilation *compilation, const char *name);

// The functions that C may call.
typedef VEC(const Function *) Exports;
Exports program_exports(const Program *program);

// "quetzal, quoi, …", for messages.
const char *language_list(Arena *arena);
