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
// or a NULL script, is also an error, in every build.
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
} QzStatus;

// Values ------------------------------------------------------------------------------------------------------------

typedef enum {
    QZ_NIL, // An optional that is not there, Qalo's `()`, or the outcome of a Boomerang call that gave `(false)`.
    QZ_BOOL,
    QZ_INT,
    QZ_FLOAT,
    QZ_STRING,
    QZ_OTHER, // A result such as a list or a struct. It stays in the script, and `string` is how it prints.
} QzVariantType;

// In Quetzal and Quoi, a value must have exactly the declared type. In Qalo and Boomerang, numbers become the
// language's own: Qalo takes what fits its 32-bit ints, and Boomerang gives every number back as a float.
typedef struct {
    QzVariantType type;
    union {
        bool boolean;
        int64_t integer;
        double real;
        // UTF-8, which may hold NUL. The host's strings are copied. The script's also have a NUL after their `size`
        // bytes, and last until its next call ends; as arguments of a host function, until that returns.
        struct {
            const char *bytes;
            size_t size;
        } string;
    };
} QzVariant;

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

    bool no_files;       // Reading a file or standard input gives nil, and writing a file gives false.
    bool no_environment; // Every environment variable is nil.
    bool no_imports;     // `import` of a file is a compile error. The standard modules are no files.
    bool no_extern;      // So is `extern`.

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

// Frees everything, code included. Takes NULL too. A script that is running is left as it is, with QZ_BUSY.
QzStatus qz_script_free(QzScript *script);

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

// The same for people, as `qzllvm` would print it: every compile error with its source line, or a run-time error with
// the calls that led to it. After a compile that succeeded, its warnings. Never NULL.
const char *qz_script_report(QzScript *script);

// Calling the script ------------------------------------------------------------------------------------------------

// Calls a procedure of the script's own file by name; in Qalo and Boomerang, whatever that top-level variable holds.
// If the script has not run yet, its top level runs first, without `main`.
//
// The first `result_count` results go to `results`, so pass 0 to drop them. Only a Quoi function has more than one.
// A Qalo function has exactly one, and so has a Boomerang function: the `v` of its `(true, v)`, or else nil.
QzStatus qz_script_call(QzScript *script, const char *name, const QzVariant *arguments, size_t argument_count,
                        QzVariant *results, size_t result_count);

// The same in two steps, so that the name is looked up once. A procedure lasts as long as its script.
typedef struct QzProcedure QzProcedure;
QzStatus qz_script_find(QzScript *script, const char *name, QzProcedure **procedure);
QzStatus qz_procedure_call(QzProcedure *procedure, const QzVariant *arguments, size_t argument_count,
                           QzVariant *results, size_t result_count);

// A signature is written as in C, without names: "float(int, float)", "void()". Its types are `bool`, `string`, and
// `int` and `float`, which mean `int64_t` and `double` and may be written so. It has at most this many parameters.
enum { QZ_MAX_PARAMETERS = 16 };

// For hot loops: gives a plain C function, for you to cast to the type that `signature` states. That must be the
// procedure's own, and have no string in it. In Qalo and Boomerang, each call checks its values instead.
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

// Being called by the script ----------------------------------------------------------------------------------------

// It gets arguments of the types in its signature, and sets `*result` unless that says `void`. It may call this script
// or any other, but must return, and not throw, jump out or yield to a coroutine. Any status but QZ_OK ends the
// script's call: return what qz_script_raise gives, or pass on the status of a call of this script that failed.
typedef QzStatus QzHostFunction(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data);

// Lets the script call `function` by `name`, like a built-in. Offer it before compiling.
QzStatus qz_script_offer(QzScript *script, const char *name, const char *signature, QzHostFunction *function,
                         void *data);

// Gives the status with which a host function makes a run-time error, at the place of the script's call.
QzStatus qz_script_raise(QzScript *script, const char *message);

#ifdef __cplusplus
}
#endif

#endif
