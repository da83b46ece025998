// The inside of a run, and how the rest of the runtime finds the one that its thread is in.
#pragma once

#include "runtime/errors/error.h"
#include "runtime/heap/collector.h"
#include "runtime/run.h"
#include "runtime/system/output.h"
#include "runtime/system/stack.h"

// One qz_run_call in progress.
typedef struct QzEntry QzEntry;

// What the standard modules have open. See library/world.h.
typedef struct QzWorld QzWorld;

// The last string that C was given on one thread. See system/export.c.
typedef struct QzGivenString QzGivenString;

struct QzRun {
    QzState *state;   // NULL until there is a module.
    QzEntry *entries; // The calls in progress, from the latest back.
    QzEntry *entry;   // The one that is running. It is the latest, unless a host has several coroutines in the run.
    QzHeap heap;
    QzOutput output;
    QzSettings settings;
    QzStack own_stack; // Mapped when it is first needed.
    bool is_on_own_stack;

    const QzModule **modules;
    size_t module_count;
    uint32_t spill_words;
    size_t stack_reserve;
    uint64_t map_seed; // 0 until there is a map.
    QzNotation notation;

    const QzSite *host_site;      // Of the innermost call of a host's function.
    QzGivenString *given_strings; // One for each thread that has been given any.
    int open_file;                // One that is being read or written, which an error must not leave open; or -1.
    bool input_started;
    QzWorld *world;                      // NULL until it is needed.
    void (*close_world)(QzWorld *world); // By a pointer, so that other programs link none of it.
    int status;
    QzErrorRecord error;
};

typedef struct {
    QzRun *run;    // NULL outside any.
    QzStack stack; // Its own, once that is known.
} QzThread;

// The model keeps a shared library from calling into the dynamic linker on each use.
extern _Thread_local QzThread qz_thread __attribute__((tls_model("initial-exec")));

// Goes before whatever may wait for another party, or write where the program's output goes.
static inline void qz_flush_if_pending(void) {
    if (qz_output_pending(&qz_thread.run->output)) qz_output_flush();
}

// Gives the collector the registers, and each part of a stack that the run's calls were using when they paused.
void qz_run_visit_stacks(const QzRun *run, void (*visit)(const void *start, size_t size, void *data), void *data);

// For work in the runtime that the size of the heap does not bound, such as a walk over a value of many shared parts.
void qz_run_heed_interrupt(void);

// Ends the innermost qz_run_call.
_Noreturn void qz_run_end(QzEnding ending, int status);

// Closes its `open_file`, if there is one.
void qz_run_close_file(QzRun *run);

// A new run with one module. If memory has run out, says so on standard error and gives NULL.
QzRun *qz_run_for_module(const QzModule *module, const QzSettings *settings);

// As qz_settings_from_environment, but says on standard error what is wrong, and gives false.
bool qz_settings_for_process(QzSettings *settings);
