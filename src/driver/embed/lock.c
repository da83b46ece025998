#include "driver/embed/lock.h"

#include <linux/membarrier.h>
#include <sys/syscall.h>
#include <unistd.h>

static long membarrier(int command) {
    return syscall(SYS_membarrier, command, 0, 0);
}

void lock_init(Lock *lock) {
    long commands = membarrier(MEMBARRIER_CMD_QUERY);
    bool can_end_bias = commands > 0 && (commands & MEMBARRIER_CMD_PRIVATE_EXPEDITED);
    *lock = (Lock){.maker = can_end_bias ? lock_this_thread() : 0, .has_bias_ended = !can_end_bias};
}

// After the fence, which every thread of the process takes, either the maker sees the flag or we see its depth.
static void end_bias(Lock *lock) {
    lock->is_bias_ending = true;
    membarrier(MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED);
    membarrier(MEMBARRIER_CMD_PRIVATE_EXPEDITED);
    lock->has_bias_ended = true;
}

bool lock_try_unbiased(Lock *lock) {
    uintptr_t self = lock_this_thread();
    if (atomic_load_explicit(&lock->owner, memory_order_relaxed) != self) {
        if (!lock->has_bias_ended) end_bias(lock);
        if (lock->biased_depth) {
            if (self == lock->maker) lock->biased_depth++; // It came in before the bias ended, and is still in.
            return self == lock->maker;
        }
        uintptr_t nobody = 0;
        if (!atomic_compare_exchange_strong(&lock->owner, &nobody, self)) return false;
    }
    lock->depth++;
    return true;
}
