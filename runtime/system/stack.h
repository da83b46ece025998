// The stacks that programs run on: a thread's own, or a large one made for the purpose.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define QZ_DEFAULT_STACK_SIZE ((size_t)1 << 30)

// All zero if there is none. A stack grows down from `high`.
typedef struct {
    char *low, *high;
    uintptr_t limit; // Generated code stops here, and leaves the rest to the runtime and to C.
    bool is_cramped; // Putting an error into words may need all of it.
} QzStack;

static inline bool qz_stack_holds(const QzStack *stack, const void *address) {
    return (uintptr_t)address >= (uintptr_t)stack->low && (uintptr_t)address < (uintptr_t)stack->high;
}

QzStack qz_stack_of_thread(void);

// Pages are committed only when touched. The stack is smaller than asked for if address space is short.
QzStack qz_stack_map(size_t size);
void qz_stack_unmap(QzStack stack);

// Gives back the pages that deep recursion has touched.
void qz_stack_trim(QzStack stack);

// Calls a function on another stack, in this thread. The function must return.
void qz_stack_call(QzStack stack, void (*function)(void *data), void *data);

// Where a function's frame ends, and the registers that it counts on across a call.
typedef struct {
    const char *low;
#ifdef __x86_64__
    uintptr_t registers[6];
#else
    uintptr_t registers[19];
#endif
} QzSnapshot;

// These two are in stack_switch.S.
void qz_stack_snapshot(QzSnapshot *snapshot);
void qz_stack_switch(void *data, void (*function)(void *data), void *top);
