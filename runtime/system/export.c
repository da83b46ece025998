// Exported procedures, which a C program calls with no setting up. Each module gets a run at its first call and keeps
// it until the process ends. Threads take turns in it, and since the caller cannot be told of an error, one ends the
// process as it would an executable.
#include "runtime/calls.h"
#include "runtime/context.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct Library Library;
struct Library {
    QzRun *run;
    pthread_mutex_t turn;
    bool initialised;
    Library *next;
};

// It only grows, at its head, so it is read with no lock.
static _Atomic(Library *) libraries;
static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;

static Library *find_library(const QzState *state) {
    Library *library = libraries;
    while (library && library->run->state != state) library = library->next;
    return library;
}

static Library *new_library(const QzModule *module) {
    QzSettings settings;
    if (!qz_settings_for_process(&settings)) exit(QZ_STATUS_MISUSE);
    settings.stack_size = 0;
    QzRun *run = qz_run_for_module(module, &settings);
    if (!run) exit(QZ_STATUS_RUNTIME_ERROR);
    Library *library = malloc(sizeof *library);
    if (!library) {
        qz_error_show_early(&settings, QZ_MESSAGE(RUN_OUT_OF_MEMORY));
        exit(QZ_STATUS_RUNTIME_ERROR);
    }
    *library = (Library){.run = run, .turn = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP, .next = libraries};
    return library;
}

static Library *open_library(const QzModule *module) {
    Library *library = find_library(module->state);
    if (library) return library;
    pthread_mutex_lock(&opening);
    library = find_library(module->state);
    if (!library) libraries = library = new_library(module);
    pthread_mutex_unlock(&opening);
    return library;
}

// What it gives is the run that the thread was in before.
void *qz_export_enter(const QzModule *module) {
    QzRun *outer = qz_thread.run;
    if (outer && outer->state == module->state) return outer;

    Library *library = open_library(module);
    pthread_mutex_lock(&library->turn);
    if (!qz_thread.stack.high) qz_thread.stack = qz_stack_of_thread();
    qz_run_take_thread(library->run);
    if (!library->initialised) {
        library->initialised = true;
        if (module->initialise) module->initialise();
    }
    return outer;
}

void qz_export_leave(void *entered) {
    QzRun *run = qz_thread.run;
    if (qz_output_pending(&run->output)) qz_output_flush();
    if (run == entered) return;
    qz_thread.run = entered;
    pthread_mutex_unlock(&find_library(run->state)->turn);
}

const char *qz_export_string(QzView string) {
    QzRun *run = qz_thread.run;
    if (!run->exported_string) run->exported_string = qz_heap_add_roots(&run->heap, NULL, sizeof(char *));
    if (!run->exported_string) qz_fail_out_of_memory();
    *run->exported_string = qz_string_to_c(string);
    return *run->exported_string;
}
