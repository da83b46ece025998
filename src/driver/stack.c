// The stack belongs to a thread, because debuggers and sanitizers understand that, and a switch by hand less well.
#include "driver/stack.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>

enum { STACK_SIZE = 512 << 20, SMALLEST_STACK_SIZE = 64 << 20, GUARD_SIZE = 1 << 20 };

typedef struct {
    void (*body)(void *data);
    void *data;
} Task;

static void *run_task(void *data) {
    const Task *task = data;
    task->body(task->data);
    return NULL;
}

static bool run_on(char *stack, size_t size, Task task) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;

    // Signals that are sent to the process are for the threads of whoever called us.
    sigset_t blocked;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);

    pthread_t thread;
    bool started = pthread_attr_setstack(&attributes, stack, size) == 0 &&
                   pthread_attr_setsigmask_np(&attributes, &blocked) == 0 &&
                   pthread_create(&thread, &attributes, run_task, &task) == 0;
    pthread_attr_destroy(&attributes);
    if (started) pthread_join(thread, NULL);
    return started;
}

bool stack_run(void (*body)(void *data), void *data) {
    // Under a tight cap on address space, a smaller stack still serves all but the longest chains of operators.
    for (size_t size = STACK_SIZE; size >= SMALLEST_STACK_SIZE; size /= 2) {
        char *stack =
            mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
        if (stack == MAP_FAILED) continue;
        madvise(stack, size, MADV_NOHUGEPAGE); // Clearing a huge page takes longer than compiling a small program.
        bool ran = mprotect(stack, GUARD_SIZE, PROT_NONE) == 0 &&
                   run_on(stack + GUARD_SIZE, size - GUARD_SIZE, (Task){body, data});
        munmap(stack, size);
        return ran;
    }
    return false;
}
