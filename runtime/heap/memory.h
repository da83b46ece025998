// The garbage-collected heap. All runs share it, and memory.c alone knows which collector keeps it.
//
// An allocation never gives NULL: it ends the run with an error. A pointer on a stack or in a root keeps an object
// alive from anywhere inside it, but not from one past its end, so whatever is walked by pointer gets a spare byte.
#pragma once

#include "runtime/layout.h"

// A block of memory outside the heap that may point into it.
typedef struct QzRoots QzRoots;
struct QzRoots {
    void *start;
    size_t size;
    QzRoots *next;
};

// One run's share of the heap.
typedef struct QzHeap QzHeap;
struct QzHeap {
    int64_t credit; // The bytes it may allocate before its cap is looked at again.
    bool joined;    // Until it has used the collector, that need not know of it, or even have started.
    uint64_t stress_collections;
    void *free_lists[QZ_FREE_LISTS]; // As in QzState, but for the runtime's own use.
    void *byte_lists[QZ_FREE_LISTS]; // The same, of objects that are neither scanned nor zeroed.
    QzRoots *roots;
    QzHeap *next, **link;

    // The first few strings lie here, for good, which spares a program that only greets the collector's start.
    size_t starter_used;
    _Alignas(QZ_GRANULE) char starter[1024];
};

// Uninitialised memory that the collector does not scan. qz_allocate gives the other kind.
void *qz_allocate_bytes(size_t size);

// Either kind.
void *qz_allocate_items(size_t size, bool has_pointers);

// The most that fits, with its spare byte, in the memory that `size` bytes and theirs would take up anyway.
static inline size_t qz_usable_size(size_t size) {
    return size | (QZ_GRANULE - 1);
}

// With a NULL `start`, the heap makes a zeroed block and owns it. Gives the block, or NULL if memory has run out.
void *qz_heap_add_roots(QzHeap *heap, void *start, size_t size);
void qz_heap_release(QzHeap *heap);

// Lets the collector stop this thread and scan its stack, until the thread ends.
void qz_memory_attach_thread(void);

// These stand either side of an attached thread's move to another stack. `suspended` is scanned from then on, until it
// comes again with a size of 0.
void qz_memory_begin_switch(void *stack_high);
void qz_memory_end_switch(QzRoots *suspended);

// Collects now. Only tests need to.
void qz_memory_collect(void);

// Between memory.c and census.c, with the collector's lock held ------------------------------------------------------

typedef struct {
    void *start; // NULL if there is no object.
    size_t size;
    bool scanned;
} QzObject;

QzObject qz_memory_object_at(void *address);

// The bytes that the current run can reach, or else some number above `enough`. `all` lists every run's heap.
size_t qz_heap_census(const QzHeap *heap, const QzHeap *all, size_t enough);
