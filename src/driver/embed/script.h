// The inside of include/qzllvm.h: what its handles point to, and what the files of this folder share.
//
//     script.c      a script's life
//     errors.c      its last error
//     lock.c        which thread may be in it
//     timer.c       for how long
//     compile.c     from a source to loaded code
//     glue.c        the functions that are added to a program, so that the host can call it
//     shape.c       the types that the host can reach
//     call.c        calls into the script, and function.c those through a plain C function
//     host.c        calls out of it
//     inward.c      values from the host's form to the script's, and outward.c back; see crossing.h
//     variant.h     the same for plain values, inline
//     handles.c     what keeps a value alive for the host
//     values.c      what the host can do with a handle
//     globals.c     and with a name
//     objects.c     the host's own objects
#pragma once

#include "driver/embed/lock.h"
#include "driver/embed/shape.h"
#include "driver/embed/timer.h"
#include "driver/run/image.h"

enum {
    RECENT_PROCEDURES = 31, // A prime, since names lie at addresses of any alignment.
    RECENT_RECORDS = 7,
    SCRATCH_SIZE = 4096,
};

struct QzProcedure {
    QzScript *script;
    const char *name;
    const char *type;    // "int(int, [string])". NULL in a dynamic language.
    Glue *glue;          // Calls it; in a dynamic language, gives the variable's value. NULL if no host can call it.
    Signature signature; // Only in a static language.
};

typedef struct {
    const char *name;
    const Shape *shape;
    const Glue *get, *set; // The second is NULL unless the host may set it.
} Global;

typedef struct {
    QzScript *script;
    QzHostFunction *function;
    void *data;
    const char *name, *written_signature;
    Signature signature; // Set by a compile.
} Offer;

// What a module's state is part of, so that a plain C function, which knows only its module, can find the rest.
typedef struct {
    QzState state;
    QzScript *script;
    const QzProcedure *dynamic; // Set if the module is only a stand-in, with this signature, for a dynamic function.
    Signature signature;
} Entrance;

// Which values a dynamic language has, and so what a host's become.
typedef struct {
    bool has_ints; // Its numbers are 32-bit ints, and not floats.
    bool has_unit, has_records;
} Repertoire;

// All that a compile makes. It goes as a whole if the compile fails.
typedef struct {
    Arena arena;
    Jit *jit;
    JitObject *object; // The latest.
    const QzModule *module;
    Entrance entrance;
    Table procedures;                       // QzProcedures, by name.
    QzProcedure *recent[RECENT_PROCEDURES]; // Guesses, by the address of the name that the host gave.
    Table globals;                          // Globals, by name.
    VEC(QzName) names;                      // Of both.
    Table stand_ins;                        // Their C functions, by procedure and signature.
    VEC(Glue *) glue;                       // All of it.
    VEC(Glue *) appliers;                   // In a dynamic language: the one at index n calls a value with n arguments.
    bool is_dynamic;
    Repertoire repertoire;    // Of a dynamic language.
    bool calls_give_outcomes; // As in Program.
    Table object_shapes;      // By name, for each type of the host's.
} Code;

// A value that is alive for the host's sake.
typedef struct {
    union {
        uint64_t bits; // The value itself, if it fits.
        void *box;     // Or else where it lies.
    };
    const Shape *shape; // NULL if it is only memory, and has no handle.
    uint64_t serial;    // 0 if the entry is free.
    union {
        uint32_t depth;     // Of a temporary: how deep in the script's lock it was made; 0 while it must stay.
        uint32_t next_free; // Of a free one among the kept, counted from 1.
    };
} Held;

// The entries lie in the script's heap, so that a young collection looks only at those that have changed.
typedef struct {
    Held *items;
    uint32_t count, room;
} HeldTable;

// It is one of the run's roots.
typedef struct {
    HeldTable temporaries; // A stack.
    HeldTable kept;
    uint32_t first_free; // Among the kept, counted from 1.
    uint32_t script;     // Tells this script's handles from others'.
    uint64_t serial;
    uint64_t results_serial; // Of the last temporary that is the text of a call's result.
    uint32_t scratch_used;
    const QzShape *record_keys[RECENT_RECORDS]; // Of the records that the host has lately made, to share with the next.
} Handles;

struct QzScript {
    Lock lock;
    bool is_closed;     // It is in a function of the host's that nobody may come in from, such as `output`.
    bool is_finalising; // That function is a finaliser.
    bool has_started;   // The top level has run, or has been tried.
    bool is_ready;      // So, and there is no time limit: a call needs nothing more.
    QzRun *run;         // NULL until a compile succeeds.
    Handles handles;
    QzWatches watches; // Of the host's objects.
    Code code;

    Arena arena;
    QzOptions options;
    Locale locale;
    VEC(Offer *) offers;
    VEC(ObjectType *) object_types;
    Table supplied; // As FrontJob's `host_files`.
    bool allows_changes;
    void (*take_errors)(const char *bytes, size_t size, void *data);
    void *errors_data;
    Timer timer;
    int exit_status;
    _Atomic QzStatus function_status;

    Arena diagnostics_arena;
    VEC(QzDiagnostic) diagnostics;

    Arena error_arena;
    QzDiagnostic error; // Its message is NULL if there is none.
    const char *report; // NULL until someone asks, after a run-time error.
    char *run_report;   // From malloc.
    bool error_is_the_runs;
    QzStatus verdict;     // Unless QZ_OK, what the call that is ending is to give in place of QZ_RUNTIME_ERROR.
    uint32_t error_count; // Only its changes matter.

    _Alignas(QzVariant) char scratch[SCRATCH_SIZE]; // See handles_memory.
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
    return script->is_closed ? script_leave(script, QZ_BUSY) : QZ_OK;
}

// Takes the script, runs `body` under qz_run_call, and leaves. The body runs none of the script's own code. If it
// fails, the temporaries that it has made go at once.
QzStatus script_work(QzScript *script, void (*body)(void *data), void *data);

// Takes the script, which must not be compiled yet, and runs `body`, which may use up the script's arena.
QzStatus script_prepare(QzScript *script, QzStatus (*body)(QzScript *script, const void *data), const void *data);

QzStatus script_require_compiled(QzScript *script);

static inline const char *string_copy_or_null(Arena *arena, const char *string) {
    return string ? text_to_string(arena, text_of(string)) : NULL;
}

// errors.c -----------------------------------------------------------------------------------------------------------

// Each records the script's error, and gives its status.
QzStatus script_fail(QzScript *script, QzStatus status, Message message);
QzStatus script_fail_with(QzScript *script, QzStatus status, Failure failure);
QzStatus script_exhausted(QzScript *script);
QzStatus script_run_ended(QzScript *script, QzEnding ending); // For anything but QZ_RETURNED.

// Inside qz_run_call: each ends it, with a run-time error or with QZ_MISUSE.
_Noreturn void script_raise(QzScript *script, Message message);
_Noreturn void script_refuse(QzScript *script, Message message);

// Says that a table has no such name, with the second message if it has one like it.
QzStatus script_fail_on_name(QzScript *script, const Table *table, const char *name, MessageId plain,
                             MessageId similar);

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

// Fills the tables of procedures and globals, and leaves only glue as the program's named functions.
void glue_add_entries(QzScript *script, FrontJob *job, Shapes *shapes);

// Adds a function of that type which does nothing, for the sake of its entries.
Glue *glue_add_stand_in(QzScript *script, Program *program, const Type *type);

// handles.c ----------------------------------------------------------------------------------------------------------

void handles_init(Handles *handles);

// Inside qz_run_call: each makes a temporary, of a value in the script's form or of memory that is not scanned.
QzVariant handle_new(QzScript *script, QzVariantType type, const Shape *shape, const void *value);
void *handles_heap_memory(QzScript *script, size_t size);

// Unless the script is inside a function of the host's, a little comes from the script itself, which is quicker than
// the heap.
static inline void *handles_memory(QzScript *script, size_t size) {
    uint32_t used = script->handles.scratch_used;
    if (size >= SCRATCH_SIZE - used || lock_depth(&script->lock) > 1) return handles_heap_memory(script, size);
    script->handles.scratch_used += (uint32_t)(size / sizeof(uint64_t) + 1) * (uint32_t)sizeof(uint64_t);
    return &script->scratch[used];
}

// Gives false, with the reason, unless it is a live handle of this script's.
bool handle_find(const QzScript *script, const QzVariant *handle, Held *held, Message *problem);

// Where the value lies. It may be within `held`.
static inline const void *held_value(const Held *held) {
    const QzType *layout = held->shape->layout;
    return layout && layout->size > sizeof held->bits ? held->box : (const void *)&held->bits;
}

// Drops the latest temporaries, as long as they were made at that depth of the lock or deeper.
void handles_drop_from(Handles *handles, uint32_t depth);

// Drops all but the first so many.
void handles_drop_after(Handles *handles, uint32_t count);

// For a call that has done with its arguments, and is about to give its results.
static inline void handles_end_call(QzScript *script) {
    if (__builtin_expect(script->handles.temporaries.count || script->handles.scratch_used > SCRATCH_SIZE / 2, 0))
        handles_drop_from(&script->handles, lock_depth(&script->lock));
}

// objects.c ----------------------------------------------------------------------------------------------------------

// Runs the finalisers of the objects that have died, or of all. Outside any qz_run_call, or where it has paused.
void objects_finalise(QzScript *script);
void objects_finalise_all(QzScript *script);

// call.c and function.c ---------------------------------------------------------------------------------------------

// For a thread that is in the script.
QzStatus script_find(QzScript *script, const char *name, QzProcedure **procedure);

// After a call that gave `status`: makes it QZ_MISUSE if the procedure's variable held no function for those arguments.
QzStatus procedure_blame(const QzProcedure *procedure, QzStatus status);

QzStatus script_call_with_care(QzScript *script, void (*body)(void *data), void *data);

static inline QzStatus script_call_now(QzScript *script, void (*body)(void *data), void *data) {
    QzEnding ending = qz_run_call(script->run, body, data);
    if (__builtin_expect(script->watches.dead != NULL, false)) objects_finalise(script);
    return ending == QZ_RETURNED ? QZ_OK : script_run_ended(script, ending);
}

// Runs `body` under qz_run_call and the time limit, and before it the top level, unless that has been tried.
static inline QzStatus script_call(QzScript *script, void (*body)(void *data), void *data) {
    return __builtin_expect(script->is_ready, true) ? script_call_now(script, body, data)
                                                    : script_call_with_care(script, body, data);
}

// What CODEGEN_ENTER_SYMBOL stands for.
void function_enter(const QzModule *module, void (*entry)(void *slots), void *slots);

// host.c ------------------------------------------------------------------------------------------------------------

// One for each offer, whose signatures this sets, and then one by which glue tells of a procedure's error.
const QzHostCall *host_calls(QzScript *script, FrontJob *job, Shapes *shapes);

// What the run calls, if the host takes its output or its errors. `data` is the script.
void host_give_output(const char *bytes, size_t size, void *data);
void host_give_errors(const char *bytes, size_t size, void *data);

// Checks a name for a new function or type, and makes it a lasting copy.
QzStatus host_take_name(QzScript *script, const char **name);
