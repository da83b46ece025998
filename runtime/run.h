// Running compiled code. An executable's `main`, the JIT, the prompt and a host that embeds scripts all come in here.
//
// One thread at a time may use a run, and it need not always be the same one. Different runs may go on at once on
// different threads. No error, `exit` or exhausted stack gets past qz_run_call, and the run stays usable after it.
#pragma once

#include "runtime/layout.h"
#include "runtime/system/stack.h"

#include <stdio.h>

// A running program: its modules, its roots, its output and its last error.
typedef struct QzRun QzRun;

// Settings ----------------------------------------------------------------------------------------------------------

// A function of the host. It finds its arguments in `slots`, puts its result in the first, and may call qz_run_call.
// Before it calls code that may move to another stack, it calls qz_run_pause.
typedef struct {
    void (*call)(QzRun *run, QzSlot *slots, void *data);
    // The same for dynamic programs, which hold it as a built-in. It may call qz_run_fail on a wrong count or kind.
    QzValue (*call_dynamic)(QzRun *run, const QzValue *arguments, uint32_t count, void *data);
    void *data;
} QzHostCall;

typedef enum { QZ_COLOR_AUTO, QZ_COLOR_NEVER, QZ_COLOR_ALWAYS } QzColor;

// All zero is a sound setting. What these point to must outlive the run.
typedef struct {
    const char *const *arguments; // What `args()` gives, so without the program's name.
    size_t argument_count;

    bool spanish;
    bool json_errors;
    bool show_recovered_errors;
    QzColor color;

    // Takes the program's output in place of standard output. All of it has arrived when qz_run_call returns.
    void (*output)(const char *bytes, size_t size, void *data);
    void *output_data;
    bool output_is_terminal; // So it gets each piece at once, and not whole lines.

    size_t max_heap;   // Of what this run can reach; 0 for no limit.
    size_t stack_size; // Of the stack that the run makes for itself; 0 to stay on the calling thread's.
    bool no_files;     // Reading gives nil, from standard input too, and writing gives false.
    bool no_environment;
    bool is_from_environment; // So an error may advise setting one of its variables.

    const QzHostCall *hosts; // By the index that generated code knows each by.
    size_t host_count;
} QzSettings;

// The settings of a program that has the process to itself: a 1 GiB stack, and what LC_ALL, LC_MESSAGES, LANG,
// QZ_STACK, QZ_MAX_HEAP and QZ_SHOW_ERRORS say. Gives NULL, or the name of a variable that does not hold a size.
const char *qz_settings_from_environment(QzSettings *settings);

// Reads a size above zero, such as "65536", "64M" or "2GiB".
bool qz_parse_size(const char *text, size_t *size);

// A process of our own ---------------------------------------------------------------------------------------------

// None of these is for a host's process.

// Makes a write to a closed pipe, or past the file size limit, fail with no signal, and readies the standard streams
// for C code. Only the first call counts.
void qz_process_take(void);
bool qz_process_is_ours(void);

// Between these two, SIGINT, SIGTERM and SIGHUP write the run's output before they end the process, unless they are
// ignored or handled already. Call them on the thread that runs the program.
void qz_signals_watch(QzRun *run);
void qz_signals_unwatch(void);

// Makes a run, runs the module with its `main`, shows any error, frees the run, and gives the status.
int qz_run_program(const QzModule *module, const QzSettings *settings);

// Errors ------------------------------------------------------------------------------------------------------------

enum { QZ_STATUS_RUNTIME_ERROR = 70 };

typedef struct {
    const char *file;     // NULL if the place is not known.
    const char *function; // NULL at the top level; empty in a function with no name.
    uint32_t line, column;
} QzPlace;

typedef struct {
    QzPlace place;
    uint32_t repeats; // How many of the calls were made at this place.
} QzTracedCall;

// It holds until the run's next error, and its places as long as their modules do.
typedef struct {
    const char *code; // "E0701"
    const char *text;
    const char *help; // May be NULL.
    QzPlace place;
    const QzTracedCall *calls; // The calls that led there, innermost first.
    size_t call_count;
    bool more_calls; // Outer calls were left out.
} QzRunError;

const QzRunError *qz_run_error(const QzRun *run);

// Writes the last error as the settings say: as text, in colour, or as one line of JSON.
void qz_run_show_error(const QzRun *run, FILE *stream);

// Runs --------------------------------------------------------------------------------------------------------------

typedef enum {
    QZ_RETURNED,
    QZ_EXITED, // It called `exit`, or nobody reads its output any more. See qz_run_status.
    QZ_FAILED, // See qz_run_error.
} QzEnding;

// NULL if memory has run out. The settings are copied.
QzRun *qz_run_new(const QzSettings *settings);
void qz_run_free(QzRun *run); // Before its modules' code and data go.

// A run needs a module before any call, and all its modules share one QzState. False if memory has run out.
bool qz_run_add_module(QzRun *run, const QzModule *module);

// Has the collector scan a block of memory for as long as the run lasts. False if memory has run out.
bool qz_run_add_roots(QzRun *run, void *start, size_t size);

// Calls `body`, which may use generated code and runtime/calls.h, and then flushes the output. Calls may nest.
QzEnding qz_run_call(QzRun *run, void (*body)(void *data), void *data);

// Calls the module's `initialise` and then, if asked to, its `main`, whose result qz_run_status then gives.
QzEnding qz_run_module(QzRun *run, const QzModule *module, bool with_main);

// The status for a process that ends as the last call did: from `main` or `exit`, 70 after an error, or else 0.
int qz_run_status(const QzRun *run);

// Whether a call has ended because nobody reads its output.
bool qz_run_is_cut_off(const QzRun *run);

// Makes interruptible code fail soon. Safe from any thread and from a signal handler. The error clears the request,
// as does qz_run_clear_interrupt.
void qz_run_interrupt(QzRun *run);
void qz_run_clear_interrupt(QzRun *run);

// Inside qz_run_call only -------------------------------------------------------------------------------------------

// For a host's function: ends the innermost qz_run_call with an error at the place of the script's call.
_Noreturn void qz_run_fail(const char *text);

// The same with the error of a qz_run_call that the host's function has made, which keeps its code and its place.
_Noreturn void qz_run_fail_again(void);

// Code that is not ours may move to another stack, and call this run or another from there. These two stand either side
// of a call of such code. The caller itself hands the first one's result to qz_stack_snapshot, so that the collector
// knows what to scan meanwhile. The second may be left out if all that the code starts has ended when it returns.
QzSnapshot *qz_run_pause(void);
void qz_run_resume(QzSnapshot *paused);

// Whether another call is under way too, and so waits for foreign code.
bool qz_run_is_nested(const QzRun *run);

// These values live while a root of the run, or the stack inside one of its calls, refers to them.
QzView qz_string_new(const char *bytes, size_t size);
QzValue qz_value_from_view(QzView view, QzTag tag); // QZ_TAG_STRING or QZ_TAG_ARRAY.

// For the JIT -------------------------------------------------------------------------------------------------------

typedef struct {
    const char *name;
    void (*address)(void);
} QzSymbol;

// All of runtime/calls.h, and what LLVM's own code may call in the C library.
extern const QzSymbol qz_symbols[];
extern const size_t qz_symbol_count;
