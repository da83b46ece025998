// The garbage-collected heap, as the rest of the runtime uses it. Each run has one of its own, and objects never move.
// docs/collector.md explains how it works.
//
// - An allocation may collect. It never gives NULL: it ends the run with an error.
// - An address anywhere inside an object keeps it alive, from a register, the run's stack, a root or a scanned object.
//   One past its end does not.
// - Whoever stores a pointer in an object must then call qz_remember, before the next allocation. Only the newest
//   object needs none. Generated code gets its barriers from src/codegen/optimiser/barrier.c.
#pragma once

#include "runtime/calls.h"

// Memory that is neither scanned nor zeroed. qz_allocate gives the other kind.
void *qz_allocate_bytes(size_t size);

// Memory that is zeroed, but not scanned.
static inline void *qz_allocate_zeros(size_t size) {
    return memset(qz_allocate_bytes(size), 0, size);
}

// Scanned and zeroed, or neither.
void *qz_allocate_items(size_t size, bool has_pointers);

// The same in line, for a size of at most QZ_LARGEST_INLINE.
static inline void *qz_allocate_small(QzState *state, size_t size, bool has_pointers) {
    unsigned size_class = qz_inline_class(size);
    QzCursor *cursor = &state->cursors[has_pointers][size_class];
    char *object = cursor->next;
    if (object == cursor->end) return qz_refill(size_class, has_pointers);
    cursor->next = object + (size_t)size_class * QZ_GRANULE;
    return object;
}

// A larger object with the same first `kept` bytes. The old address, which may be NULL, must never be used again: a
// large object grows in place, or takes its pages along.
void *qz_reallocate(void *object, size_t kept, size_t size, bool has_pointers);

// What an allocation of that size takes up anyway.
size_t qz_usable_size(size_t size);

// The write barrier. The address need not be in the heap. qz_remember_range is for several words.
static inline void qz_remember_in(const QzState *state, const void *address) {
    state->cards[(uintptr_t)address >> QZ_CARD_SHIFT & state->card_mask] = QZ_CARD_DIRTY;
}

void qz_remember(const void *address);
