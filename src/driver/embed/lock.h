// Lets one thread at a time into a script, as often as it likes, and turns the others away without waiting.
//
// An atomic exchange would be a third of the cost of a call. So the lock is biased: the thread that made it comes in by
// plain loads and stores until some other thread first asks, and from then on all take the slower way.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uintptr_t maker; // 0 if there is to be no bias.
    _Atomic uint32_t biased_depth;
    _Atomic bool is_bias_ending, has_bias_ended;

    _Atomic uintptr_t owner; // The thread that came in the slower way, or 0.
    uint32_t depth;
} Lock;

void lock_init(Lock *lock);
bool lock_try_unbiased(Lock *lock);

static inline uintptr_t lock_this_thread(void) {
    return (uintptr_t)__builtin_thread_pointer();
}

static inline bool lock_try(Lock *lock) {
    if (lock->maker == lock_this_thread() && !atomic_load_explicit(&lock->is_bias_ending, memory_order_relaxed)) {
        uint32_t depth = atomic_load_explicit(&lock->biased_depth, memory_order_relaxed);
        atomic_store_explicit(&lock->biased_depth, depth + 1, memory_order_relaxed);
        atomic_signal_fence(memory_order_seq_cst); // The thread that ends the bias supplies the processor's fence.
        if (!atomic_load_explicit(&lock->is_bias_ending, memory_order_relaxed)) return true;
        atomic_store_explicit(&lock->biased_depth, depth, memory_order_release);
    }
    return lock_try_unbiased(lock);
}

// These two are for the thread that holds the lock.
static inline uint32_t lock_depth(const Lock *lock) {
    return lock->depth ? lock->depth : atomic_load_explicit(&lock->biased_depth, memory_order_relaxed);
}

static inline void lock_release(Lock *lock) {
    if (!lock->depth) {
        atomic_store_explicit(&lock->biased_depth, lock_depth(lock) - 1, memory_order_release);
    } else if (--lock->depth == 0) {
        atomic_store_explicit(&lock->owner, 0, memory_order_release);
    }
}
