#include "runtime/system/stack.h"

#include "runtime/context.h"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#ifdef QZ_ADDRESS_SANITIZER
#include <sanitizer/common_interface_defs.h>
#endif

enum {
    GUARD_SIZE = 64 << 10,     // A whole number of pages on any machine.
    OWN_MARGIN = 1 << 20,      // What C code may use below the limit of a stack that we made.
    THREAD_MARGIN = 256 << 10, // The same on a thread's own stack, which may be small.
    SMALLEST_STACK = 64 << 10,
    SHALLOW_PART = 1 << 20, // All that most programs use.
};

static size_t smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

QzStack qz_stack_of_thread(void) {
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return (QzStack){0};
    void *low = NULL;
    size_t size = 0;
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);

    char *high = (char *)low + size;
    size = smaller(size, QZ_DEFAULT_STACK_SIZE); // The main thread's may have no bound.
    return (QzStack){high - size, high, (uintptr_t)(high - size) + smaller(size / 2, THREAD_MARGIN),
                     size < SMALLEST_STACK};
}

// Under a cap on address space or on data, most of it is left for the heap.
static size_t affordable(size_t size) {
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0) size = smaller(size, cap.rlim_cur / 4);
    if (getrlimit(RLIMIT_DATA, &cap) == 0) size = smaller(size, cap.rlim_cur / 4);
    return size;
}

QzStack qz_stack_map(size_t size) {
    for (size = affordable(size < SMALLEST_STACK ? SMALLEST_STACK : size); size >= SMALLEST_STACK; size /= 2) {
        size_t total = GUARD_SIZE + OWN_MARGIN + size / GUARD_SIZE * GUARD_SIZE;
        int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK;
        char *low = mmap(NULL, total, PROT_READ | PROT_WRITE, flags, -1, 0);
        if (low == MAP_FAILED) continue;
        madvise(low, total - SHALLOW_PART, MADV_HUGEPAGE); // Deep recursion would otherwise spend its time in faults.
        if (mprotect(low, GUARD_SIZE, PROT_NONE) == 0)
            return (QzStack){low, low + total, (uintptr_t)low + GUARD_SIZE + OWN_MARGIN, false};
        munmap(low, total);
    }
    return (QzStack){0};
}

static size_t size_of(QzStack stack) {
    return (size_t)(stack.high - stack.low);
}

void qz_stack_unmap(QzStack stack) {
    if (stack.low) munmap(stack.low, size_of(stack));
}

void qz_stack_trim(QzStack stack) {
    madvise(stack.low, size_of(stack) - SHALLOW_PART, MADV_DONTNEED);
}

// Switching ---------------------------------------------------------------------------------------------------------

typedef struct {
    void (*function)(void *data);
    void *data;
    QzStack from;
    QzRoots suspended; // What is in use of `from`, which the collector would otherwise lose sight of.
    ucontext_t back;
    const void *sanitizer_low;
    size_t sanitizer_size;
} Switch;

// makecontext cannot pass a pointer.
static _Thread_local Switch *starting_switch;

// The collector must never find the thread on one stack while it believes in another, so it is held up in between.
static void depart(QzStack stack, const void *low, size_t size) {
    if (qz_thread.attached) qz_memory_begin_switch(stack.high);
    qz_thread.stack = stack;
#ifdef QZ_ADDRESS_SANITIZER
    __sanitizer_start_switch_fiber(NULL, low, size);
#else
    (void)low, (void)size;
#endif
}

static void arrive(Switch *change) {
#ifdef QZ_ADDRESS_SANITIZER
    __sanitizer_finish_switch_fiber(NULL, &change->sanitizer_low, &change->sanitizer_size);
#endif
    if (qz_thread.attached) qz_memory_end_switch(&change->suspended);
}

static void run_on_new_stack(void) {
    Switch *change = starting_switch;
    arrive(change);
    change->function(change->data);
    if (qz_thread.attached && !change->from.high) change->from = qz_stack_of_thread();
    depart(change->from, change->sanitizer_low, change->sanitizer_size);
}

// AddressSanitizer complains of swapcontext, so this is the same in two steps.
static void switch_to(const ucontext_t *there, ucontext_t *back) {
    volatile bool returned = false;
    getcontext(back);
    if (returned) return;
    returned = true;
    setcontext(there);
}

void qz_stack_call(QzStack stack, void (*function)(void *data), void *data) {
    Switch change = {.function = function, .data = data, .from = qz_thread.stack};
    ucontext_t there;
    getcontext(&there);
    there.uc_stack = (stack_t){.ss_sp = stack.low, .ss_size = size_of(stack)};
    there.uc_link = &change.back;
    makecontext(&there, run_on_new_stack, 0);

    if (qz_stack_holds(&change.from, &change))
        change.suspended = (QzRoots){.start = &change, .size = (size_t)(change.from.high - (char *)&change)};
    starting_switch = &change;
    depart(stack, stack.low, size_of(stack));
    switch_to(&there, &change.back);
    starting_switch = NULL;
    change.suspended.size = 0;
    arrive(&change);
}
