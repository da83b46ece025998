#include "runtime/run.h"

#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/system/sanitizer.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

enum { USUAL_THREAD_STACK = 8 << 20 };

// All that a call has on the stack lies below its entry.
struct QzEntry {
    QzSnapshot paused; // Where it last called foreign code or the collector. It comes first, and stands for the entry.
    Jump jump;
    QzRun *run;
    QzEntry *outer;
    const QzStack *stack;
    const QzSite *host_site, *paused_site; // The run's, when the call began and when it last paused.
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
    if (run->world) run->close_world(run->world);
    qz_heap_close(&run->heap);
    if (run->state) run->state->spill = NULL;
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
        qz_heap_open(&run->heap, module->state, run->settings.max_heap);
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
__attribute__((cold, noinline, no_sanitize_address)) static void wipe_stack(const QzStack *stack) {
    enum { WIPED_SIZE = 32 << 10, SPARED_SIZE = 4 << 10 };
    size_t room = (size_t)((char *)__builtin_frame_address(0) - stack->low);
    if (room <= SPARED_SIZE) return;
    char below[room - SPARED_SIZE < WIPED_SIZE ? room - SPARED_SIZE : WIPED_SIZE];
    explicit_bzero(below, sizeof below);
}

static inline void activate(QzRun *run, QzEntry *entry) {
    run->entry = entry;
    if (entry) run->state->stack_limit = entry->stack->limit + run->stack_reserve;
}

static void remove_entry(QzRun *run, const QzEntry *entry) {
    QzEntry **link = &run->entries;
    while (*link != entry) link = &(*link)->outer;
    *link = entry->outer;
    activate(run, run->entries);
}

static QzEnding call_here(QzRun *run, const QzStack *stack, void (*body)(void *data), void *data) {
    QzRun *outer_run = qz_thread.run;
    QzEntry entry;
    entry.run = qz_thread.run = run;
    entry.outer = run->entries;
    entry.stack = stack;
    entry.paused.low = NULL;
    entry.host_site = run->host_site;
    entry.ending = QZ_RETURNED;
    run->entries = &entry;
    run->state->site = NULL;
    activate(run, &entry);

    if (SET_JUMP(entry.jump) == 0) {
        // A script and its host may recurse through each other, with no recursion in the script to check.
        if ((uintptr_t)&entry < run->state->stack_limit) qz_fail(NULL, QZ_FAULT_STACK_EXHAUSTED, 0, 0, NULL);
        body(data);
        if (qz_output_pending(&run->output)) qz_output_finish(0);
        run->status = 0;
    } else {
        wipe_stack(entry.stack);
    }

    remove_entry(run, &entry);
    run->host_site = entry.host_site;
    qz_thread.run = outer_run;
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
    // Left to itself, AddressSanitizer refuses to forget more than 64 MiB of frames.
    char *top = __builtin_frame_address(0);
    QZ_UNPOISON(top, (size_t)((char *)run->entry - top));
    run->entry->ending = ending;
    LONG_JUMP(run->entry->jump);
}

typedef struct {
    QzRun *run;
    QzStack stack;
    void (*body)(void *data);
    void *data;
    QzEnding ending;
} Call;

static void make_call(void *data) {
    Call *call = data;
    call->ending = call_here(call->run, &call->stack, call->body, call->data);
}

static QzEnding call_on_own_stack(QzRun *run, void (*body)(void *data), void *data) {
    size_t size = run->settings.stack_size ? run->settings.stack_size : USUAL_THREAD_STACK;
    bool is_extra = run->is_on_own_stack;
    QzStack stack = run->own_stack.low && !is_extra ? run->own_stack : qz_stack_map(size);
    if (!stack.low) {
        qz_error_record(run, NULL, QZ_MESSAGE(RUN_OUT_OF_MEMORY));
        run->status = QZ_STATUS_RUNTIME_ERROR;
        return QZ_FAILED;
    }
    if (!is_extra) run->own_stack = stack;
    run->is_on_own_stack = true;
    Call call = {run, stack, body, data, QZ_RETURNED};
    qz_stack_call(stack, make_call, &call);
    if (is_extra) {
        qz_stack_unmap(stack);
    } else {
        run->is_on_own_stack = false;
        if (call.ending == QZ_FAILED) qz_stack_trim(stack);
    }
    return call.ending;
}

// The stack that the frame is on, if its bounds are known and the run is content with it; otherwise NULL.
static const QzStack *usable_stack(const QzRun *run, const void *frame) {
    if (run->entry && qz_stack_holds(run->entry->stack, frame)) return run->entry->stack;
    bool wants_own_stack = run->settings.stack_size || qz_thread.stack.is_cramped;
    return !wants_own_stack && qz_stack_holds(&qz_thread.stack, frame) ? &qz_thread.stack : NULL;
}

// A thread's first call comes here, as does one from a host's coroutine, whose stack has no bounds that we can learn.
__attribute__((noinline)) static QzEnding call_elsewhere(QzRun *run, void (*body)(void *data), void *data) {
    if (!run->settings.stack_size && !qz_thread.stack.high) qz_thread.stack = qz_stack_of_thread();
    const QzStack *stack = usable_stack(run, __builtin_frame_address(0));
    return stack ? call_here(run, stack, body, data) : call_on_own_stack(run, body, data);
}

QzEnding qz_run_call(QzRun *run, void (*body)(void *data), void *data) {
    const QzStack *stack = usable_stack(run, __builtin_frame_address(0));
    return stack ? call_here(run, stack, body, data) : call_elsewhere(run, body, data);
}

bool qz_run_is_nested(const QzRun *run) {
    return run->entries && run->entries->outer;
}

QzSnapshot *qz_run_pause(void) {
    const QzRun *run = qz_thread.run;
    run->entry->paused_site = run->host_site;
    return &run->entry->paused;
}

void qz_run_resume(QzSnapshot *paused) {
    QzEntry *entry = (QzEntry *)paused;
    qz_thread.run = entry->run;
    entry->run->host_site = entry->paused_site;
    activate(entry->run, entry);
}

// Where one call is inside another on the same stack, the foreign frames between them hold the outer one's registers.
void qz_run_visit_stacks(const QzRun *run, void (*visit)(const void *start, size_t size, void *data), void *data) {
    const QzEntry *inner = NULL;
    for (const QzEntry *entry = run->entries; entry; inner = entry, entry = entry->outer) {
        const QzSnapshot *snapshot = &entry->paused;
        const char *low = snapshot->low;
        if (low) visit(snapshot->registers, sizeof snapshot->registers, data);
        if (inner && inner->stack == entry->stack && (uintptr_t)inner < (uintptr_t)entry) low = (const char *)inner;
        if (low) visit(low, (size_t)((const char *)entry - low), data);
    }
}

// A process has only the low byte of it.
static int status_from(int64_t result) {
    return (int)(result & 0xff);
}

_Noreturn void qz_exit(int64_t status) {
    qz_output_finish(status_from(status));
    qz_run_end(QZ_EXITED, status_from(status));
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
    if (qz_output_pending(&qz_thread.run->output)) qz_output_finish(status_from(start->result));
}

QzEnding qz_run_module(QzRun *run, const QzModule *module, bool with_main) {
    Start start = {module, with_main, 0};
    QzEnding ending = qz_run_call(run, start_module, &start);
    if (ending == QZ_RETURNED) run->status = status_from(start.result);
    return ending;
}

QzRun *qz_run_for_module(const QzModule *module, const QzSettings *settings) {
    QzRun *run = qz_run_new(settings);
    if (run && qz_run_add_module(run, module)) return run;
    qz_run_free(run);
    qz_error_show_early(settings, QZ_MESSAGE(RUN_OUT_OF_MEMORY));
    return NULL;
}
