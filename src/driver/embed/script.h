// The inside of include/qzllvm.h: what its handles point to, and what the files of this folder share.
//
//     script.c      a script's life, and its errors
//     lock.c        which thread may be in it
//     compile.c     from a source to loaded code
//     glue.c        the functions that are added to a program, so that the host can call it
//     call.c        calls into the script, and function.c those through a plain C function
//     host.c        calls out of it
//     variant.c     values and signatures
#pragma once

#include "driver/embed/lock.h"
#include "driver/image.h"
#include "runtime/run.h"

#include <qzllvm.h>

enum {
    MAX_RESULTS = 16,
    MAX_SLOTS = 2 * QZ_MAX_PARAMETERS, // An optional takes two.
    RECENT_PROCEDURES = 31,            // A prime, since names lie at addresses of any alignment.
};

// How a value of a static type crosses to or from the host.
typedef struct {
    QzVariantType type;
    bool is_optional; // It takes two slots, and the first says whether the value is there.
} Passage;

typedef struct {
    uint32_t parameter_count, result_count;
    Passage parameters[QZ_MAX_PARAMETERS];
    Passage results[MAX_RESULTS];
} Signature;

// A function with codegen's ENTRY_SLOTS.
typedef void SlotsEntry(QzSlot *slots);

// A function that was added to the program, and its entries once the program is loaded.
typedef struct {
    uint32_t index; // Among the program's named functions.
    SlotsEntry *slots;
    QzCFunction direct; // NULL if the signature allows none.
} Glue;

struct QzProcedure {
    QzScript *script;
    const char *name;
    const char *type;    // For messages: "int(int, [string])". NULL in a dynamic language.
    bool is_callable;    // False if the host cannot supply what it takes.
    Signature signature; // Only in a static language.
    Glue *glue;          // Calls it; in a dynamic language, gives the variable's value.
};

typedef struct {
    QzScript *script;
    const char *name;
    Signature signature;
    QzHostFunction *function;
    void *data;
} Offer;

// What a module's state is part of, so that a plain C function, which knows only its module, can find the rest.
typedef struct {
    QzState state;
    QzScript *script;
    const QzProcedure *dynamic; // Set if the module is only a stand-in, with this signature, for a dynamic function.
    Signature signature;
} Entrance;

// All that a compile makes. It goes as a whole if the compile fails.
typedef struct {
    Arena arena;
    Jit *jit;
    const QzModule *module;
    Entrance entrance;
    Table procedures;                       // QzProcedures, by name.
    QzProcedure *recent[RECENT_PROCEDURES]; // Guesses, by the address of the name that the host gave.
    Table stand_ins;                        // Their C functions, by procedure and signature.
    VEC(Glue *) glue;                       // All of it.
    VEC(Glue *) appliers;                   // In a dynamic language: the one at index n calls a value with n arguments.
    const Type *number;                     // As in Language: NULL in a static one.
    const char *kept[MAX_RESULTS];          // Roots for the strings that the last call gave.
} Code;

struct QzScript {
    Lock lock;
    bool is_giving_output; // It may be halfway through printing a value, so nobody may come in.
    bool has_started;      // The top level has run, or has been tried.
    QzRun *run;            // NULL until a compile succeeds.
    Code code;

    Arena arena;
    QzOptions options;
    Locale locale;
    VEC(Offer *) offers;
    int exit_status;
    _Atomic QzStatus function_status;

    Arena diagnostics_arena;
    VEC(QzDiagnostic) diagnostics;

    Arena error_arena;
    QzDiagnostic error; // Its message is NULL if there is none.
    const char *report; // NULL until someone asks, after a run-time error.
    char *run_report;   // From malloc.
    bool error_is_the_runs;
    uint32_t error_count; // Only its changes matter.
};

// script.c ----------------------------------------------------------------------------------------------------------

// Gives `status`.
static inline QzStatus script_leave(QzScript *script, QzStatus status) {
    lock_release(&script->lock);
    return status;
}

// Takes the script for this thread, which may have it already. Unless it gives QZ_OK, nothing may be touched.
static inline QzStatus script_enter(QzScript *script) {
    if (!script) return QZ_MISUSE;
    if (!lock_try(&script->lock)) return QZ_BUSY;
    return script->is_giving_output ? script_leave(script, QZ_BUSY) : QZ_OK;
}

// Each records the script's error, and gives its status.
QzStatus script_fail(QzScript *script, QzStatus status, Message message);
QzStatus script_fail_with(QzScript *script, QzStatus status, Failure failure);
QzStatus script_exhausted(QzScript *script);
QzStatus script_run_ended(QzScript *script, QzEnding ending); // For anything but QZ_RETURNED.

// Inside qz_run_call: ends it with a run-time error.
_Noreturn void script_raise(QzScript *script, Message message);

void script_clear_error(QzScript *script);

// A number as an argument of a message.
typedef struct {
    char text[24];
} Digits;

Digits digits_of(size_t number);

// compile.c ---------------------------------------------------------------------------------------------------------

// Runs `step` as compilation_protect does, with exhaustion of the script's arenas covered too.
QzStatus script_with_compiler(QzScript *script, CompilationStep *step, void *data);

// Compiles the compilation's program into the script's JIT, and finds the entries of the glue from `first_glue` on.
const QzModule *script_load(QzScript *script, Compilation *compilation, Entrance *entrance, uint32_t first_glue);

void code_free(Code *code);

// glue.c ------------------------------------------------------------------------------------------------------------

// Fills the table of procedures, and leaves only glue as the program's named functions.
void glue_add_procedures(QzScript *script, Program *program);

// Adds a function that does nothing, for the sake of its entries.
Glue *glue_add_stand_in(QzScript *script, Program *program, const Signature *signature);

// call.c and function.c ---------------------------------------------------------------------------------------------

// For a thread that is in the script.
QzStatus script_find(QzScript *script, const char *name, QzProcedure **procedure);
QzStatus script_run_module(QzScript *script, bool with_main);

// After a call that gave `status`: makes it QZ_MISUSE if the procedure's variable held no function for those arguments.
QzStatus procedure_blame(const QzProcedure *procedure, QzStatus status);

// Runs `body` under qz_run_call, and before it the top level, unless that has been tried.
static inline QzStatus script_call(QzScript *script, void (*body)(void *data), void *data) {
    QzStatus status = script->has_started ? QZ_OK : script_run_module(script, false);
    if (status != QZ_OK) return status;
    QzEnding ending = qz_run_call(script->run, body, data);
    return ending == QZ_RETURNED ? QZ_OK : script_run_ended(script, ending);
}

// What CODEGEN_ENTER_SYMBOL stands for.
void function_enter(const QzModule *module, SlotsEntry *entry, QzSlot *slots);

// host.c ------------------------------------------------------------------------------------------------------------

QzHostCall host_call_of(Offer *offer);

// The run's `output`, if the host has one. `data` is the script.
void host_give_output(const char *bytes, size_t size, void *data);
