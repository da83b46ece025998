// The inside of a heap, and what its files ask of each other. docs/collector.md explains the whole.
#pragma once

#include "runtime/heap/heap.h"
#include "runtime/heap/space.h"

// A block of memory outside the heap that may point into it.
typedef struct QzRoots QzRoots;
struct QzRoots {
    void *start;
    size_t size;
    QzRoots *next;
};

typedef struct {
    const uintptr_t *start, *end;
} QzWords;

// The objects that are marked, but whose own pointers have not been followed yet.
typedef struct {
    QzWords *items;
    size_t count, room;
    bool has_overflowed; // Some were left out for lack of memory, so every marked object must be scanned again.
} QzWorklist;

// The blocks of one size of cell, scanned or not.
typedef struct {
    QzBlock *current; // The one that the cursor is in.
    QzBlock *waiting; // Those with free cells among their old ones.
} QzSizeClass;

// Bytes of objects, and what marking them takes: their size if they are scanned, and next to nothing if not.
typedef struct {
    size_t bytes, work;
} QzTally;

// An object whose death someone wants to hear of. The watch lies outside the heap, and does not keep it alive.
typedef struct QzWatch QzWatch;
struct QzWatch {
    const void *object;
    QzWatch *next;
};

// Their owner adds to `young` and takes from `dead`.
typedef struct {
    QzWatch *young, *old, *dead;
} QzWatches;

typedef struct {
    QzSpace space;
    QzRoots *roots;
    QzWatches *watches; // May be NULL.
    QzSizeClass classes[2][QZ_SIZE_CLASSES];
    QzBlock *young_blocks; // Those that have been allocated from since the last collection.

    QzWorklist young_work, full_work;
    size_t most_work; // A test's limit on the two lists; otherwise 0.
    bool is_tracing;  // A full collection is under way, in slices.
    uint8_t card_epoch;

    // When to collect. All are in bytes.
    QzTally old;
    size_t young;      // Handed out since the last collection.
    size_t allowed;    // What that may reach.
    size_t young_size; // The same, but for a cap or stress.
    size_t live;       // What the last full collection found.
    size_t old_limit;  // A full collection starts here.
    size_t floating;   // Made old during the one that is under way, and so sure to survive it.
    size_t since_full; // Handed out since the last of those.
    size_t patience;   // With no other cause, one starts when that is so many times what is old.
    size_t cap;        // 0 for none.
    bool has_surplus;  // Free memory is still to go back to the system.

    bool is_stressed;
    uint64_t collections;
} QzHeap;

// collect.c ---------------------------------------------------------------------------------------------------------

// The heap takes the state's cursors and cards. Roots may be added to a zeroed heap before this.
void qz_heap_open(QzHeap *heap, QzState *state, size_t cap);
void qz_heap_close(QzHeap *heap);

// With a NULL `start`, the heap makes a zeroed block and owns it. Gives the block, or NULL if memory has run out.
void *qz_heap_add_roots(QzHeap *heap, void *start, size_t size);

// The rest work inside a call of the heap's run only.

typedef enum {
    QZ_COLLECT_YOUNG, // And a slice of the full collection, if one is under way.
    QZ_COLLECT_START, // The same, and starts a full collection if none is.
    QZ_COLLECT_ALL,   // At once. Only what can be reached is left.
} QzCollection;

// `slice` is the bytes to scan for the full collection; more are scanned if much has survived.
void qz_heap_collect(QzHeap *heap, QzCollection kind, size_t slice);

// Collects as it sees fit, so that `size` more bytes may be handed out. Fails if the cap forbids that.
void qz_heap_make_room(QzHeap *heap, size_t size);

// Collects everything, and gives the system all that it can.
void qz_heap_shrink(QzHeap *heap);

// allocate.c --------------------------------------------------------------------------------------------------------

// Takes back what the cursors have not used, after which the blocks tell exactly where the objects are.
void qz_heap_stop_cursors(QzHeap *heap);

// mark.c ------------------------------------------------------------------------------------------------------------

// Makes old every young object that the roots or the dirty cards lead to. Gives the bytes of roots and stack.
size_t qz_mark_young(QzHeap *heap);

// Straight after that, traces some more of the old objects. True once there are no more.
bool qz_mark_slice(QzHeap *heap, size_t bytes);

// Traces all that the roots lead to, young and old. Gives the bytes of roots and stack.
size_t qz_mark_all(QzHeap *heap);

// sweep.c -----------------------------------------------------------------------------------------------------------

// Each gives the bytes of young objects that have survived, or nearly.
size_t qz_sweep_young(QzHeap *heap); // Frees what is not old.
size_t qz_sweep_all(QzHeap *heap);   // Frees what is not traced, and makes the rest old.

// verify.c. Each aborts the process if it finds the heap unsound. ---------------------------------------------------

void qz_verify_barriers(QzHeap *heap);                // Before marking.
void qz_verify_survivors(QzHeap *heap, bool is_full); // Before sweeping.
void qz_verify_note_contents(QzHeap *heap);           // After it, for the next qz_verify_barriers.
