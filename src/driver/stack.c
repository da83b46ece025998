// The stack belongs to a thread, because debuggers and sanitizers understand that, and a switch by hand less well.
#include "driver/stack.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { STACK_SIZE = 512 << 20, SMALLEST_STACK_SIZE = 64 << 20, GUARD_SIZE = 1 << 20 };

struct Stack {
    void (*body)(void *data);
    void *data;
    char *start;
    size_t size;
    pthread_t thread;
};

// Under a tight cap on address space, a smaller stack still serves all but the longest chains of operators.
static bool map(Stack *stack) {
    for (stack->size = STACK_SIZE; stack->size >= SMALLEST_STACK_SIZE; stack->size /= 2) {
        stack->start = mmap(NULL, stack->size, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
        if (stack->start == MAP_FAILED) continue;
        // Clearing a huge page takes longer than compiling a small program.
        madvise(stack->start, stack->size, MADV_NOHUGEPAGE);
        return true;
    }
    return false;
}

static void *run_body(void *data) {
    const Stack *stack = data;
    stack->body(stack->data);
    return NULL;
}

static bool start_thread(Stack *stack) {
    pthread_attr_t attributes;
    if (mprotect(stack->start, GUARD_SIZE, PROT_NONE) != 0 || pthread_attr_init(&attributes) != 0) return false;

    // Signals that are sent to the process are for the threads of whoever called us.
    sigset_t blocked;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);

    bool started = pthread_attr_setstack(&attributes, stack->start + GUARD_SIZE, stack->size - GUARD_SIZE) == 0 &&
                   pthread_attr_setsigmask_np(&attributes, &blocked) == 0 &&
                   pthread_create(&stack->thread, &attributes, run_body, stack) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

Stack *stack_start(void (*body)(void *data), void *data) {
    Stack *stack = malloc(sizeof(Stack));
    if (!stack) return NULL;
    *stack = (Stack){.body = body, .data = data};
    if (map(stack)) {
        if (start_thread(stack)) return stack;
        munmap(stack->start, stack->size);
    }
    free(stack);
    return NULL;
}

void stack_finish(Stack *stack) {
    pthread_join(stack->thread, NULL);
    munmap(stack->start, stack->size);
    free(stack);
}

bool stack_run(void (*body)(void *data), void *data) {
    Stack *stack = stack_start(body, data);
    if (!stack) return false;
    stack_finish(stack);
    return true;
}

static bool is_unlimited(int resource) {
    struct rlimit limit;
    return getrlimit((__rlimit_resource_t)resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

bool stack_is_plentiful(void) {
    return is_unlimited(RLIMIT_AS) && is_unlimited(RLIMIT_DATA);
}
