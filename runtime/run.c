#include "runtime/run.h"

#include "runtime/calls.h"
#include "runtime/context.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef QZ_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

// The compiler's own jump saves three words in line, but not every target has it.
#ifdef __x86_64__
typedef void *Jump[5];
#define SET_JUMP(jump) __builtin_setjmp(jump)
#define LONG_JUMP(jump) __builtin_longjmp(jump, 1)
#else
typedef sigjmp_buf Jump;
#define SET_JUMP(jump) sigsetjmp(jump, 0)
#define LONG_JUMP(jump) siglongjmp(jump, 1)
#endif

struct QzEntry {
    Jump jump;
    QzEntry *outer;
    QzRun *outer_run;
    uintptr_t outer_limit;
    const QzSite *host_site;
    volatile QzEnding ending;
};

_Thread_local QzThread qz_thread __attribute__((tls_model("initial-exec")));

// Making and freeing ------------------------------------------------------------------------------------------------

QzRun *qz_run_new(const QzSettings *settings) {
    QzRun *run = calloc(1, sizeof *run);
    if (!run) return NULL;
    run->settings = *settings;
    run->open_file = -1;
    if (qz_output_open(&run->output, settings)) return run;
    free(run);
    return NULL;
}

void qz_run_free(QzRun *run) {
    if (!run) return;
    qz_heap_release(&run->heap);
    if (run->state) {
        memset(run->state->free_lists, 0, sizeof run->state->free_lists);
        run->state->spill = NULL;
    }
    qz_output_close(&run->output);
    qz_stack_unmap(run->own_stack);
    free(run->modules);
    free(run);
}

bool qz_run_add_roots(QzRun *run, void *start, size_t size) {
    return size == 0 || qz_heap_add_roots(&run->heap, start, size);
}

// An outgrown area is kept, since code further up the stack may still have its address.
static bool provide_spill(QzRun *run, uint32_t words) {
    if (words <= run->spill_words) return true;
    uint64_t *spill = qz_heap_add_roots(&run->heap, NULL, words * sizeof *spill);
    if (!spill) return false;
    run->state->spill = spill;
    run->spill_words = words;
    return true;
}

bool qz_run_add_module(QzRun *run, const QzModule *module) {
    if (!run->state) {
        if (!qz_run_add_roots(run, module->state->free_lists, sizeof module->state->free_lists)) return false;
        run->state = module->state;
    }
    const QzModule **modules = realloc(run->modules, (run->module_count + 1) * sizeof(const QzModule *));
    if (!modules) return false;
    run->modules = modules;
    if (!provide_spill(run, module->spill_words) || !qz_run_add_roots(run, module->roots, module->roots_size))
        return false;
    modules[run->module_count++] = module;
    run->notation = module->notation;
    if (module->stack_reserve > run->stack_reserve) run->stack_reserve = module->stack_reserve;
    return true;
}

// Entering and leaving ----------------------------------------------------------------------------------------------

// A failed call leaves pointers in the stack below us, where the next call's frames have gaps that the collector reads.
// One of them could keep alive all that filled the heap, and so make every later call fail too.
__attribute__((cold, noinline, no_sanitize_address)) static void wipe_stack(void) {
    enum { WIPED_SIZE = 32 << 10, SPARED_SIZE = 4 << 10 };
    size_t room = (size_t)((char *)__builtin_frame_address(0) - qz_thread.stack.low);
    if (room <= SPARED_SIZE) return;
    char below[room - SPARED_SIZE < WIPED_SIZE ? room - SPARED_SIZE : WIPED_SIZE];
    explicit_bzero(below, sizeof below);
}

static QzEnding call_here(QzRun *run, void (*body)(void *data), void *data) {
    QzEntry entry;
    entry.outer = run->entry;
    entry.outer_run = qz_thread.run;
    entry.outer_limit = run->state->stack_limit;
    entry.host_site = run->host_site;
    entry.ending = QZ_RETURNED;
    run->entry = &entry;
    qz_run_take_thread(run);

    if (SET_JUMP(entry.jump) == 0) {
        // A script and its host may recurse through each other, with no recursion in the script to check.
        if ((uintptr_t)&entry < run->state->stack_limit) qz_fail(NULL, QZ_FAULT_STACK_EXHAUSTED, 0, 0, NULL);
        body(data);
        if (qz_output_pending(&run->output)) qz_output_finish(0);
        run->status = 0;
    } else {
        wipe_stack();
    }

    run->entry = entry.outer;
    run->host_site = entry.host_site;
    run->state->stack_limit = entry.outer_limit;
    qz_thread.run = entry.outer_run;
    return entry.ending;
}

void qz_run_close_file(QzRun *run) {
    if (run->open_file >= 0) close(run->open_file);
    run->open_file = -1;
}

__attribute__((no_sanitize_address)) _Noreturn void qz_run_end(QzEnding ending, int status) {
    QzRun *run = qz_thread.run;
    run->status = status;
    qz_run_close_file(run);
    if (!run->entry) {
        if (ending == QZ_FAILED) qz_run_show_error(run, stderr);
        exit(status);
    }
#ifdef QZ_ADDRESS_SANITIZER
    // Left to itself, it refuses to forget more than 64 MiB of frames.
    char *top = __builtin_frame_address(0);
    __asan_unpoison_memory_region(top, (size_t)((char *)run->entry - top));
#endif
    run->entry->ending = ending;
    LONG_JUMP(run->entry->jump);
}

typedef struct {
    QzRun *run;
    void (*body)(void *data);
    void *data;
    QzEnding ending;
} Call;

static void make_call(void *data) {
    Call *call = data;
    call->ending = call_here(call->run, call->body, call->data);
}

static QzEnding call_on_own_stack(QzRun *run, void (*body)(void *data), void *data) {
    size_t size = run->settings.stack_size ? run->settings.stack_size : (size_t)8 << 20;
    QzStack stack = run->own_stack.low && !run->entry ? run->own_stack : qz_stack_map(size);
    if (!stack.low) {
        qz_error_record(run, NULL, QZ_MESSAGE(RUN_OUT_OF_MEMORY));
        run->status = QZ_STATUS_RUNTIME_ERROR;
        return QZ_FAILED;
    }
    if (!run->entry) run->own_stack = stack;
    Call call = {run, body, data, QZ_RETURNED};
    qz_stack_call(stack, make_call, &call);
    if (run->entry)
        qz_stack_unmap(stack);
    else if (call.ending == QZ_FAILED)
        qz_stack_trim(stack);
    return call.ending;
}

static bool can_call_here(const QzRun *run, const void *frame) {
    bool wants_own_stack = (run->settings.stack_size || qz_thread.stack.is_cramped) && !run->entry;
    return !wants_own_stack && qz_stack_holds(&qz_thread.stack, frame);
}

// A thread's first call comes here, as does one from a host's coroutine, whose stack has no bounds that we can learn.
__attribute__((noinline)) static QzEnding call_elsewhere(QzRun *run, void (*body)(void *data), void *data) {
    if (!run->settings.stack_size && !qz_thread.stack.high) {
        qz_thread.stack = qz_stack_of_thread();
        if (can_call_here(run, __builtin_frame_address(0))) return call_here(run, body, data);
    }
    return call_on_own_stack(run, body, data);
}

QzEnding qz_run_call(QzRun *run, void (*body)(void *data), void *data) {
    if (!can_call_here(run, __builtin_frame_address(0))) return call_elsewhere(run, body, data);
    return call_here(run, body, data);
}

_Noreturn void qz_exit(int64_t status) {
    qz_output_finish((int)(status & 0xff));
    qz_run_end(QZ_EXITED, (int)(status & 0xff));
}

int qz_run_status(const QzRun *run) {
    return run->status;
}

bool qz_run_is_cut_off(const QzRun *run) {
    return run->output.is_cut_off;
}

void qz_run_interrupt(QzRun *run) {
    if (run->state) run->state->interrupt = 1;
}

void qz_run_clear_interrupt(QzRun *run) {
    if (run->state) run->state->interrupt = 0;
}

void qz_run_heed_interrupt(void) {
    if (qz_thread.run->state->interrupt) qz_fail(NULL, QZ_FAULT_INTERRUPTED, 0, 0, NULL);
}

// Whole programs ----------------------------------------------------------------------------------------------------

typedef struct {
    const QzModule *module;
    bool with_main;
    int64_t result;
} Start;

static void start_module(void *data) {
    Start *start = data;
    if (start->module->initialise) start->module->initialise();
    if (start->with_main && start->module->main) start->result = start->module->main();
    if (qz_output_pending(&qz_thread.run->output)) qz_output_finish((int)(start->result & 0xff));
}

QzEnding qz_run_module(QzRun *run, const QzModule *module, bool with_main) {
    Start start = {module, with_main, 0};
    QzEnding ending = qz_run_call(run, start_module, &start);
    if (ending == QZ_RETURNED) run->status = (int)(start.result & 0xff);
    return ending;
}

QzRun *qz_run_for_module(const QzModule *module, const QzSettings *settings) {
    QzRun *run = qz_run_new(settings);
    if (run && qz_run_add_module(run, module)) return run;
    qz_run_free(run);
    qz_error_show_early(settings, QZ_MESSAGE(RUN_OUT_OF_MEMORY));
    return NULL;
}
