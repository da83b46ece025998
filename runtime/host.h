// What a program that embeds scripts needs of a run, beyond calling it.
#pragma once

#include "runtime/heap/collector.h"
#include "runtime/run.h"

// An object of the host's. A static program holds its address. To a dynamic one it is a closure whose code is
// qz_builtin_object, which is equal only to itself and fails when it is called.
typedef struct {
    QzClosure closure;
    void *pointer;
} QzObject;

QzBuiltin qz_builtin_object;

// The lists must last as long as the run.
void qz_run_watch(QzRun *run, QzWatches *watches);

// `take` gets what would go to standard error, unless it is NULL.
void qz_run_capture_errors(QzRun *run, void (*take)(const char *bytes, size_t size, void *data), void *data);

size_t qz_run_heap_size(const QzRun *run);

// Gives the last error a help line, which must last as long as it does.
void qz_run_add_help(QzRun *run, const char *help);

// Sets whether to keep the errors that end only one call of the program's own, and gives what was set before.
bool qz_run_keep_reasons(QzRun *run, bool keeps);

// If such an error ended the last function that gave no value, makes it the run's last error and gives true.
bool qz_run_take_reason(QzRun *run);

// Inside qz_run_call only -------------------------------------------------------------------------------------------

void qz_run_collect(void);

// Ends the innermost call with QZ_FAILED, but records no error.
_Noreturn void qz_run_abandon(void);

// As qz_run_fail, but it gives QZ_NOTHING if an error at that place ends only the script's own call.
QzValue qz_run_fail_softly(const char *text);

// Whether a recursion must stop here.
bool qz_run_is_stack_low(void);
