#include "runtime/system/stack.h"

#include "runtime/sizes.h"
#include "runtime/system/sanitizer.h"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    GUARD_SIZE = 64 << 10,     // A whole number of pages on any machine.
    OWN_MARGIN = 1 << 20,      // What C code may use below the limit of a stack that we made.
    THREAD_MARGIN = 256 << 10, // The same on a thread's own stack, which may be small.
    SMALLEST_STACK = 64 << 10,
    SHALLOW_PART = 1 << 20, // All that most programs use.
    SMALL_PAGE_SIZE = 4 << 10,
};

QzStack qz_stack_of_thread(void) {
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return (QzStack){0};
    void *low = NULL;
    size_t size = 0;
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);

    char *high = (char *)low + size;
    size = qz_smaller(size, QZ_DEFAULT_STACK_SIZE); // The main thread's may have no bound.
    return (QzStack){high - size, high, (uintptr_t)(high - size) + qz_smaller(size / 2, THREAD_MARGIN),
                     size < SMALLEST_STACK};
}

// Under a cap on address space or on data, most of it is left for the heap.
static size_t affordable(size_t size) {
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0) size = qz_smaller(size, cap.rlim_cur / 4);
    if (getrlimit(RLIMIT_DATA, &cap) == 0) size = qz_smaller(size, cap.rlim_cur / 4);
    return size;
}

// Deep recursion would otherwise spend its time in faults. But beside pages of 16 or 64 KiB, a huge one has 32 or 512
// MiB, which is too much to take at one touch.
static void advise_huge_pages(char *low, size_t size) {
    if (getpagesize() == SMALL_PAGE_SIZE) madvise(low, size, MADV_HUGEPAGE);
}

QzStack qz_stack_map(size_t size) {
    for (size = affordable(qz_larger(size, SMALLEST_STACK)); size >= SMALLEST_STACK; size /= 2) {
        size_t total = GUARD_SIZE + OWN_MARGIN + size / GUARD_SIZE * GUARD_SIZE;
        int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK;
        char *low = mmap(NULL, total, PROT_READ | PROT_WRITE, flags, -1, 0);
        if (low == MAP_FAILED) continue;
        advise_huge_pages(low, total - SHALLOW_PART);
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

#ifdef QZ_ADDRESS_SANITIZER

typedef struct {
    void (*function)(void *data);
    void *data;
} Call;

static void call_announced(void *data) {
    const Call *call = data;
    const void *low = NULL;
    size_t size = 0;
    __sanitizer_finish_switch_fiber(NULL, &low, &size);
    call->function(call->data);
    __sanitizer_start_switch_fiber(NULL, low, size);
}

void qz_stack_call(QzStack stack, void (*function)(void *data), void *data) {
    void *locals = NULL;
    __sanitizer_start_switch_fiber(&locals, stack.low, size_of(stack));
    qz_stack_switch(&(Call){function, data}, call_announced, stack.high);
    __sanitizer_finish_switch_fiber(locals, NULL, NULL);
}

#else

void qz_stack_call(QzStack stack, void (*function)(void *data), void *data) {
    qz_stack_switch(data, function, stack.high);
}

#endif
