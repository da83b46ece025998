// Exported procedures, which a C program calls with no setting up. Each module gets a run at its first call and keeps
// it until the process ends. Threads take turns in it, and since the caller cannot be told of an error, one ends the
// process as it would an executable. Callbacks come in here too.
#include "runtime/calls.h"
#include "runtime/context.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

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

typedef struct {
    Library *library;
    const QzModule *module;
    void (*procedure)(void *slots);
    void *slots;
} Call;

static void make_call(void *data) {
    const Call *call = data;
    if (!call->library->initialised) {
        call->library->initialised = true;
        if (call->module->initialise) call->module->initialise();
    }
    call->procedure(call->slots);
}

// C code that the module has called may call it back. An error then ends the outer call too.
static void call_back(QzRun *run, void (*procedure)(void *slots), void *slots) {
    QzEnding ending = qz_run_call(run, procedure, slots);
    if (ending == QZ_FAILED) qz_run_fail_again();
    if (ending == QZ_EXITED) qz_run_end(ending, run->status);
}

static void call_afresh(Call call) {
    QzRun *run = call.library->run;
    QzEnding ending = qz_run_call(run, make_call, &call);
    if (ending == QZ_FAILED) qz_run_show_error(run, stderr);
    if (ending != QZ_RETURNED) exit(qz_run_status(run));
}

// Where coroutines overlap, a call may outlast the one that it began in, and leave the thread's run set behind it. So
// each call takes a turn of its own, and only the run itself can tell whether one is under way.
void qz_export_call(const QzModule *module, void (*procedure)(void *slots), void *slots) {
    QzRun *run = qz_thread.run;
    bool is_same_run = run && run->state == module->state;
    if (is_same_run && !find_library(module->state)) { // The module's own `main` is running.
        call_back(run, procedure, slots);
        return;
    }
    Library *library = open_library(module);
    pthread_mutex_lock(&library->turn);
    if (is_same_run && run->entry)
        call_back(run, procedure, slots);
    else
        call_afresh((Call){library, module, procedure, slots});
    pthread_mutex_unlock(&library->turn);
}

// The process may be inside `exit` already, or have the program running on another thread.
_Noreturn static void refuse_callback(const char *name) {
    QzSettings settings;
    qz_settings_from_environment(&settings);
    (void)fflush(stdout);
    qz_error_show_early(&settings, QZ_MESSAGE(RUN_STRAY_CALLBACK, name));
    _exit(QZ_STATUS_RUNTIME_ERROR);
}

void qz_callback(const QzModule *module, void (*procedure)(void *slots), void *slots, const char *name,
                 QzEnter *by_host) {
    QzRun *run = qz_thread.run;
    if (find_library(module->state))
        qz_export_call(module, procedure, slots);
    else if (run && run->state == module->state && run->entry)
        call_back(run, procedure, slots);
    else if (by_host)
        by_host(module, procedure, slots);
    else
        refuse_callback(name);
}

// A thread reads its string after its turn has ended, so no other thread's call may free it. Each of these is a root.
struct QzGivenString {
    const char *string;
    pthread_t thread;
    QzGivenString *next;
};

static QzGivenString *given_to_this_thread(QzRun *run) {
    pthread_t thread = pthread_self();
    for (QzGivenString *given = run->given_strings; given; given = given->next)
        if (pthread_equal(given->thread, thread)) return given;
    QzGivenString *given = qz_heap_add_roots(&run->heap, NULL, sizeof *given);
    if (!given) qz_fail_out_of_memory();
    *given = (QzGivenString){.thread = thread, .next = run->given_strings};
    return run->given_strings = given;
}

const char *qz_export_string(QzView string) {
    QzGivenString *given = given_to_this_thread(qz_thread.run);
    return given->string = qz_string_to_c(string);
}
