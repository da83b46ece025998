// qzllvm: scripts in Quetzal, Quoi, Qalo and Boomerang, compiled to native code inside your own program.
//
//     #include <qzllvm.h>
//     #include <stdio.h>
//
//     int main(void) {
//         QzScript *script = qz_script_new(NULL);
//         const char *source = "edition 2; proc square(n int) int { return n * n; }";
//         QzVariant argument = qz_int(12), result;
//         if (qz_script_compile(script, "square.quetzal", source) != QZ_OK ||
//             qz_script_call(script, "square", &argument, 1, &result, 1) != QZ_OK) {
//             fputs(qz_script_report(script), stderr);
//         } else {
//             printf("%lld\n", (long long)result.integer);
//         }
//         qz_script_free(script);
//     }
//
// Build it with `cc host.c $(pkg-config --cflags --libs qzllvm)`, or link CMake's `qzllvm::qzllvm`.
//
// Errors. Nothing that a script does ends the host: a run-time error, `exit`, runaway recursion and a full heap each
// end only the call, and the script can be called again. (C functions that it declares as `extern` can do anything, so
// switch those off for scripts that you do not trust.) A mistake of the host's, such as a wrong name, type or count,
// a stale handle or a NULL script, is also an error, in every build.
//
// Threads. Any thread may use a script, but only one at a time: while one is inside it, the others get QZ_BUSY. Only
// qz_script_interrupt may be called at any time. Different scripts share nothing and may run at once.
//
// Signals. The library handles none, SIGSEGV included, and leaves every thread's signal mask as it is.
#ifndef QZLLVM_H
#define QZLLVM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

// The version of the library, such as "0.1.0".
const char *qz_version(void);

typedef enum {
    QZ_OK,
    QZ_COMPILE_ERROR, // The source is wrong. See qz_script_diagnostic.
    QZ_RUNTIME_ERROR, // The script failed, ran out of stack or heap, or was interrupted.
    QZ_EXIT,          // The script called `exit`. See qz_script_exit_status.
    QZ_MISUSE,        // The host asked for something that makes no sense: a wrong name, type, count or order of calls.
    QZ_SYSTEM_ERROR,  // A file or a library is missing, or there is no memory.
    QZ_BUSY,          // Another thread is in the script, or its `output` is. Nothing was done or recorded.
    QZ_FAILURE,       // A fallible procedure gave an error, or a Boomerang function met one. See qz_script_error.
} QzStatus;

// Values ------------------------------------------------------------------------------------------------------------

// A QzVariant is one of three things. Numbers and strings are themselves. Data, in QZ_ITEMS and QZ_PAIRS, is plain C
// memory, which becomes a new value of whatever type the script expects. A handle stands for a value in the script.
typedef enum {
    QZ_NIL, // An optional that is not there, Qalo's `()`, or the outcome of a Boomerang call that gave `(false)`.
    QZ_BOOL,
    QZ_INT,
    QZ_FLOAT,
    QZ_STRING, // Also makes `bytes`, or the variant of an enum that has this name and no fields.
    QZ_OTHER,  // What qz_script_call gives in place of a handle: `string` is how the value prints.

    QZ_ITEMS, // Makes a list, an array, a tuple or a struct; or a variant, from its name and then its fields.
    QZ_PAIRS, // Keys and values in turn. Makes a map; or a struct, from its fields' names, less any that are nil.

    // Handles.
    QZ_LIST, // Also an array of Qalo's.
    QZ_BYTES,
    QZ_MAP,
    QZ_STRUCT,
    QZ_TUPLE, // Also the several results of a Quoi function.
    QZ_ENUM,
    QZ_FUNCTION,
    QZ_OBJECT, // One of the host's own, or a `c_ptr`.
} QzVariantType;

// In Quetzal and Quoi, a value must have exactly the declared type. In Qalo and Boomerang, numbers become the
// language's own: Qalo takes what fits its 32-bit ints, and Boomerang gives every number back as a float.
//
// Lifetimes. What the host gives is copied before the function that takes it returns. The strings, data and handles
// that it gets last until the script's next call or qz_script_collect ends. A host function's arguments, and all that
// it gets, end when it returns. After that a handle is stale, which is an error, and the others must not be touched.
// See qz_value_keep. (There is one exception: if a host function's signature has only bools, numbers and strings, and
// the last thing that it gets is a string result of a call, that lasts until the next call ends.)
typedef struct QzVariant {
    QzVariantType type;
    union {
        bool boolean;
        int64_t integer;
        double real;
        // UTF-8, which may hold NUL. The script's strings also have a NUL after their `size` bytes.
        struct {
            const char *bytes;
            size_t size;
        } string;
        struct {
            const struct QzVariant *items;
            size_t count; // Of QZ_PAIRS, twice that of the keys.
        } data;
        struct {
            uint32_t script, index;
            uint64_t serial;
        } handle; // Only the library reads it.
    };
} QzVariant;

// These make a QzVariant, and copy nothing. The count of qz_pairs is that of the keys and the values together.
static inline QzVariant qz_bytes(const char *bytes, size_t size) {
    QzVariant value;
    value.type = QZ_STRING;
    value.string.bytes = bytes;
    value.string.size = size;
    return value;
}

static inline QzVariant qz_string(const char *text) {
    return qz_bytes(text, text ? strlen(text) : 0);
}

static inline QzVariant qz_nil(void) {
    QzVariant value = qz_bytes(NULL, 0);
    value.type = QZ_NIL;
    return value;
}

static inline QzVariant qz_bool(bool boolean) {
    QzVariant value = qz_nil();
    value.type = QZ_BOOL;
    value.boolean = boolean;
    return value;
}

static inline QzVariant qz_int(int64_t integer) {
    QzVariant value = qz_nil();
    value.type = QZ_INT;
    value.integer = integer;
    return value;
}

static inline QzVariant qz_float(double real) {
    QzVariant value = qz_nil();
    value.type = QZ_FLOAT;
    value.real = real;
    return value;
}

static inline QzVariant qz_items(const QzVariant *items, size_t count) {
    QzVariant value;
    value.type = QZ_ITEMS;
    value.data.items = items;
    value.data.count = count;
    return value;
}

static inline QzVariant qz_pairs(const QzVariant *items, size_t count) {
    QzVariant value = qz_items(items, count);
    value.type = QZ_PAIRS;
    return value;
}

// Scripts -----------------------------------------------------------------------------------------------------------

// One program, with its code and its variables. Make it, offer it your functions, compile it, call it, free it.
typedef struct QzScript QzScript;

// Zero is the default for every field.
typedef struct {
    const char *language; // "quetzal", "quoi", "qalo" or "boomerang". By default, the source's name decides.
    const char *locale;   // Of messages: "en" or "es". By default, LC_ALL, LC_MESSAGES or LANG decides.

    // What `args()` gives. These are not copied, so they must last as long as the script.
    const char *const *arguments;
    size_t argument_count;

    bool unoptimised;   // Compile sooner, and run slower.
    bool debug_info;    // Let gdb show the script's lines and variables.
    bool interruptible; // Compile in the checks that qz_script_interrupt needs.

    bool no_files;       // Reading gives nil, writing gives false, and the `files` and `process` modules fail.
    bool no_environment; // Every environment variable is nil, also for the programs that the script runs.
    bool no_imports;     // `import` of a file is a compile error. The standard modules are not files.
    bool no_extern;      // So are `extern` and `import process`.

    // In bytes, of what this script can reach. An allocation beyond it is a run-time error.
    size_t max_heap;

    // In bytes, of a stack for the script alone, which makes each call slower. By default a script runs on the caller's
    // stack, and fails short of its end.
    size_t stack_size;

    // Takes what the script prints, in place of standard output. All of it has arrived when a call returns. This
    // function may interrupt the script, but gets QZ_BUSY if it tries to call or free it.
    void (*output)(const char *bytes, size_t size, void *data);
    void *output_data;
} QzOptions;

// `options` is copied, and may be NULL. Gives NULL only if there is no memory.
QzScript *qz_script_new(const QzOptions *options);

// Frees everything, code included, and closes what the script left open. Takes NULL too. A script that is running is
// left as it is, with QZ_BUSY.
QzStatus qz_script_free(QzScript *script);

// Before compiling: `import "path"` gets these bytes, which are copied, and reads no file, even under `no_imports`.
// Like a file's, the path starts from where the script's own name does.
QzStatus qz_script_supply(QzScript *script, const char *path, const char *bytes, size_t size);

// Before compiling: allows qz_script_set and qz_value_set. The optimiser then knows less of globals and structs.
QzStatus qz_script_allow_changes(QzScript *script);

// Ends each call that takes longer with a run-time error; 0 lifts the limit. Setting one before compiling makes the
// script `interruptible`, which it must be. The library keeps the time on a thread of its own.
QzStatus qz_script_limit_time(QzScript *script, double seconds);

// Takes what the script writes to standard error, as `output` does for standard output. NULL undoes it.
QzStatus qz_script_capture_stderr(QzScript *script, void (*take)(const char *bytes, size_t size, void *data),
                                  void *data);

// Compiles a source, and runs none of it. `name` is the file name that messages show and that imports are relative to,
// and its extension picks the language. A script needs no `main`. After a failure you may try another source; after a
// success, make a new script for that.
QzStatus qz_script_compile(QzScript *script, const char *name, const char *source);
QzStatus qz_script_compile_bytes(QzScript *script, const char *name, const char *bytes, size_t size);
QzStatus qz_script_compile_file(QzScript *script, const char *path);

// Runs the script from its start, as `qzllvm run` would: its top level, and then its `main` if it has one.
QzStatus qz_script_run(QzScript *script);

// What the last run's `main` returned, or what the script last gave to `exit`.
int qz_script_exit_status(const QzScript *script);

// Makes the running call end soon with a run-time error, or the next call if none is running. Safe from any thread
// and from a signal handler. It is QZ_MISUSE unless the script is `interruptible` and compiled.
QzStatus qz_script_interrupt(QzScript *script);

// Takes back an interrupt that came too late for the call that it was meant for.
void qz_script_cancel_interrupt(QzScript *script);

// The bytes that the script's heap holds, garbage included.
size_t qz_script_heap_size(QzScript *script);

// Frees all the garbage now, and finalises the objects among it.
QzStatus qz_script_collect(QzScript *script);

// Errors ------------------------------------------------------------------------------------------------------------

typedef struct {
    bool is_warning;
    const char *code; // Such as "E0010", which `qzllvm explain` explains. NULL if the fault is not the script's.
    const char *message;
    const char *help;      // May be NULL.
    const char *file;      // NULL if there is no place, and then the line and column are 0.
    uint32_t line, column; // From 1. Columns count code points.
} QzDiagnostic;

// The errors and warnings of the last compile, in order of place, and then NULL. They last until the next compile.
const QzDiagnostic *qz_script_diagnostic(const QzScript *script, size_t index);

// Why the last call that failed did so; after a compile, its first error. NULL if none has. It lasts until the next.
const QzDiagnostic *qz_script_error(const QzScript *script);

// The same for people, as `qzllvm` would print it: the first 20 compile errors with their lines, or a run-time error
// with the calls that led to it. After a compile that succeeded, its warnings. Never NULL.
const char *qz_script_report(QzScript *script);

// Calling the script ------------------------------------------------------------------------------------------------

// Calls a procedure of the script's own file by name; in Qalo and Boomerang, whatever that top-level variable holds.
// If the script has not run yet, its top level runs first, without `main`. `result` may be NULL, and is nil if there is
// none. Of a Boomerang function, it is the `v` of `(true, v)`.
QzStatus qz_script_invoke(QzScript *script, const char *name, const QzVariant *arguments, size_t argument_count,
                          QzVariant *result);

// The same, but it gives no handles. The first `result_count` results go to `results`, with each item of a tuple as
// one. An error that ends a Boomerang function gives nil and QZ_OK.
QzStatus qz_script_call(QzScript *script, const char *name, const QzVariant *arguments, size_t argument_count,
                        QzVariant *results, size_t result_count);

// The same in two steps, so that the name is looked up once. A procedure lasts as long as its script.
typedef struct QzProcedure QzProcedure;
QzStatus qz_script_find(QzScript *script, const char *name, QzProcedure **procedure);
QzStatus qz_procedure_call(QzProcedure *procedure, const QzVariant *arguments, size_t argument_count,
                           QzVariant *results, size_t result_count);

// A signature is a result and then parameters, as in C without names: "float(int, float)", "void()". `int` and `float`
// mean `int64_t` and `double`, and may be written so. Other types are written as in Quetzal: "[string: Point]!(int?)".
// A name is one of the host's types or the script's own; Qalo and Boomerang take any other, such as `any`, to mean
// every value. A signature has at most this many parameters.
enum { QZ_MAX_PARAMETERS = 16 };

// For hot loops: gives a plain C function, for you to cast to the type that `signature` states. That must be the
// procedure's own, and have only bools, ints and floats. In Qalo and Boomerang, each call checks its values instead.
//
//     QzCFunction function;
//     if (qz_script_function(script, "area", "float(float, float)", &function) != QZ_OK) ...
//     double (*area)(double, double) = (double (*)(double, double))function;
//     for (...) total += area(width[i], height[i]);
//     if (qz_script_function_status(script) != QZ_OK) ...
//
// Such a call is as safe as any other. If it fails, it returns 0 (or false) and the script remembers that it did.
typedef void (*QzCFunction)(void);
QzStatus qz_script_function(QzScript *script, const char *name, const char *signature, QzCFunction *function);

// QZ_OK if no call of such a function has failed since you last asked; otherwise how the last of them did.
QzStatus qz_script_function_status(QzScript *script);

// Globals ------------------------------------------------------------------------------------------------------------

typedef struct {
    const char *name;
    const char *type;  // "[int]", or a procedure's signature. NULL in Qalo and Boomerang.
    bool is_procedure; // In Qalo and Boomerang: the script puts only functions in it.
    bool is_constant;  // Quetzal's `let`.
} QzName;

// The procedures and globals of the script's own file, and then NULL. They last as long as the script.
const QzName *qz_script_name(const QzScript *script, size_t index);

// Each first runs the top level, as a call would.
QzStatus qz_script_get(QzScript *script, const char *name, QzVariant *value);
QzStatus qz_script_set(QzScript *script, const char *name, QzVariant value);

// Handles ------------------------------------------------------------------------------------------------------------

// Gives all the contents as data: QZ_PAIRS for a map or a struct, a QZ_STRING for bytes, and otherwise QZ_ITEMS, which
// for an enum start with the variant's name. Containers within it are handles. All of it ends with the next call, so a
// loop that calls the script must keep the container, and use qz_value_get.
QzStatus qz_value_open(QzScript *script, QzVariant container, QzVariant *contents);

// The same at every depth, so that the result has no handle, and can be given to another script. It takes any value
// that holds no function or object, and does not hold itself.
QzStatus qz_value_export(QzScript *script, QzVariant value, QzVariant *data);

// How many items, entries or fields it has, and one of them. The key is a map's key, a field's name, or else an index
// from 0, which for an enum counts as qz_value_open does. A map gives nil for a key that it lacks.
QzStatus qz_value_count(QzScript *script, QzVariant container, size_t *count);
QzStatus qz_value_get(QzScript *script, QzVariant container, QzVariant key, QzVariant *item);

// Changes a list, bytes, a map or a struct of Quetzal's or Quoi's. The index just past a list's end adds an item.
QzStatus qz_value_set(QzScript *script, QzVariant container, QzVariant key, QzVariant item);

// Gives the string that the script would print.
QzStatus qz_value_text(QzScript *script, QzVariant value, QzVariant *text);

// As qz_script_invoke, for a QZ_FUNCTION.
QzStatus qz_value_call(QzScript *script, QzVariant function, const QzVariant *arguments, size_t argument_count,
                       QzVariant *result);

// Gives a second handle to the same value, which lasts until it is released or the script is freed.
QzStatus qz_value_keep(QzScript *script, QzVariant value, QzVariant *kept);
QzStatus qz_value_release(QzScript *script, QzVariant kept);

// Being called by the script ----------------------------------------------------------------------------------------

// It gets arguments of the types in its signature, and sets `*result` unless that says `void`. The result is read only
// after it has returned, so one that points into its locals needs qz_value_copy. It may call this script or any other,
// but must return, and not throw or jump out. To fail, return what qz_script_raise or qz_script_fail gives, or pass on
// the status of any other function that has failed on this script.
typedef QzStatus QzHostFunction(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data);

// Lets the script call `function` by `name`, like a built-in. Offer it before compiling.
QzStatus qz_script_offer(QzScript *script, const char *name, const char *signature, QzHostFunction *function,
                         void *data);

// Gives the status with which a host function makes a run-time error, at the place of the script's call.
QzStatus qz_script_raise(QzScript *script, const char *message);

// Gives QZ_FAILURE, which the script can handle if the signature's result has a `!`: Quetzal gets the message as an
// error, and in Boomerang the calling function gives `(false)`. Anywhere else it is the same as qz_script_raise.
QzStatus qz_script_fail(QzScript *script, const char *message);

// Copies a string, or data with all that is in it, at once. The copy lasts as long as what the script gives.
QzStatus qz_value_copy(QzScript *script, QzVariant value, QzVariant *copy);

// The host's objects -------------------------------------------------------------------------------------------------

// Called once for each object, some time after the script has lost it, and at the latest by qz_script_free. Of this
// script's functions it may use only qz_value_release.
typedef void QzFinaliser(void *pointer, void *data);

// Before compiling: makes `name` a type, for signatures and for the script, which can hold its values and pass
// them on, but not look into them. `finalise` may be NULL.
QzStatus qz_script_offer_type(QzScript *script, const char *name, QzFinaliser *finalise, void *data);

// Makes a new object. If that fails, the pointer is still the host's to free.
QzStatus qz_object_new(QzScript *script, const char *type, void *pointer, QzVariant *object);

// Gives an object's pointer, if it is of that type.
QzStatus qz_object_get(QzScript *script, QzVariant object, const char *type, void **pointer);

#ifdef __cplusplus
}
#endif

#endif
