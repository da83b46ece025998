// When to collect, and how much.
#include "runtime/context.h"
#include "runtime/sizes.h"

#include <stdlib.h>

enum {
    LEAST_YOUNG = 256 << 10, // While little survives, a young space that stays in the cache is the fastest.
    USUAL_MOST_YOUNG = 4 << 20,
    MOST_YOUNG = 8 << 20,   // Beside many old objects. It bounds the pause when all survive.
    LEAST_GROWTH = 1 << 20, // Of the old objects, between full collections.
    ROOMY_LIMIT = 96 << 20, // Up to this they may double between them; far beyond it they grow by half.
    QUICK_WORK = 4 << 20,   // So much is traced in one pause.
    SLICE = 2 << 20,
    PACE = 2,        // A slice also traces this many times what has just become old, so that it catches up.
    PEAK = 16 << 20, // A smaller heap is in no hurry to shrink.
    FIRST_PATIENCE = 1,
    MOST_PATIENCE = 32,
    TRIMMED_AT_ONCE = 32 << 20,
};

// Opening and closing -----------------------------------------------------------------------------------------------

void qz_heap_open(QzHeap *heap, QzState *state, size_t cap) {
    const char *stress = getenv("QZ_GC_STRESS");
    qz_space_open(&heap->space, state);
    heap->is_stressed = stress && strcmp(stress, "1") == 0;
    heap->cap = cap;
    heap->young_size = LEAST_YOUNG;
    heap->allowed = heap->is_stressed ? 0 : qz_smaller(LEAST_YOUNG, cap ? cap : SIZE_MAX);
    heap->old_limit = LEAST_GROWTH;
    heap->patience = FIRST_PATIENCE;
}

void qz_heap_close(QzHeap *heap) {
    if (heap->space.state) {
        memset(heap->space.state->cursors, 0, sizeof heap->space.state->cursors);
        qz_space_close(&heap->space);
    }
    free(heap->young_work.items);
    free(heap->full_work.items);
    while (heap->roots) {
        QzRoots *roots = heap->roots;
        heap->roots = roots->next;
        free(roots);
    }
}

void *qz_heap_add_roots(QzHeap *heap, void *start, size_t size) {
    QzRoots *roots = calloc(1, sizeof *roots + (start ? 0 : size));
    if (!roots) return NULL;
    *roots = (QzRoots){start ? start : roots + 1, size, heap->roots};
    heap->roots = roots;
    return roots->start;
}

// One collection ----------------------------------------------------------------------------------------------------

// More room gives objects more time to die. And each collection scans the stack and the cards whatever survives, so
// the room grows with those.
static void size_young_space(QzHeap *heap, size_t survived, size_t root_bytes) {
    enum { MANY_SURVIVE = 32, FEW_SURVIVE = 256 }; // One byte in so many.
    size_t size = heap->young_size;
    if (survived > heap->young / MANY_SURVIVE)
        size *= 2;
    else if (survived < heap->young / FEW_SURVIVE)
        size -= size / 8;
    size_t least = qz_larger(qz_larger(LEAST_YOUNG, 4 * root_bytes), heap->space.mapped / 64);
    size_t most = qz_larger(USUAL_MOST_YOUNG, qz_smaller(heap->old.bytes / 2, MOST_YOUNG));
    heap->young_size = qz_larger(qz_smaller(size, most), least);
}

// Old objects also die while none are made, as after a peak.
static bool is_overdue(const QzHeap *heap) {
    size_t patience = heap->old.bytes < PEAK ? MOST_PATIENCE : heap->patience;
    return heap->old.bytes > LEAST_GROWTH && heap->since_full / patience > heap->old.bytes;
}

static size_t finish_full(QzHeap *heap) {
    size_t before = heap->old.bytes;
    if (heap->is_stressed) qz_verify_survivors(heap, true);
    size_t survived = qz_sweep_all(heap);
    size_t live = heap->old.bytes - qz_smaller(heap->floating, heap->old.bytes);
    if (live < before / 2 || live / 3 > heap->live / 2)
        heap->patience = FIRST_PATIENCE;
    else if (is_overdue(heap))
        heap->patience = qz_smaller(8 * heap->patience, MOST_PATIENCE);
    size_t growth = qz_larger(LEAST_GROWTH, qz_larger(qz_smaller(live, ROOMY_LIMIT), live / 2));
    heap->old_limit = qz_larger(live + growth, heap->old.bytes + growth / 2);
    heap->live = live;
    heap->since_full = heap->floating = 0;
    heap->is_tracing = false;
    heap->has_surplus = true;
    return survived;
}

static void collect_all(QzHeap *heap) {
    size_t root_bytes = qz_mark_all(heap);
    heap->floating = 0;
    size_young_space(heap, finish_full(heap), root_bytes);
}

static void collect_young(QzHeap *heap, size_t slice) {
    size_t root_bytes = qz_mark_young(heap);
    if (heap->is_stressed) qz_verify_survivors(heap, false);
    size_t survived = qz_sweep_young(heap);
    size_young_space(heap, survived, root_bytes);
    if (!heap->is_tracing) return;
    heap->floating += survived;
    if (qz_mark_slice(heap, slice + PACE * survived)) finish_full(heap);
}

__attribute__((noinline)) static void collect(QzHeap *heap, QzCollection kind, size_t slice) {
    qz_heap_stop_cursors(heap);
    if (heap->is_stressed) qz_verify_barriers(heap);
    heap->since_full += heap->young;
    if (kind == QZ_COLLECT_ALL) {
        collect_all(heap);
    } else {
        heap->is_tracing |= kind == QZ_COLLECT_START;
        collect_young(heap, slice);
    }
    heap->young = heap->allowed = 0;
    qz_space_age(&heap->space);
    if (heap->has_surplus) {
        size_t kept = qz_larger(heap->old_limit, heap->old.bytes) - heap->old.bytes + 3 * heap->young_size;
        heap->has_surplus = !qz_space_trim(&heap->space, kept, TRIMMED_AT_ONCE + heap->space.mapped / 16);
    }
    if (heap->is_stressed) qz_verify_note_contents(heap);
}

// The collector's own frames are full of addresses, and are left out of the scan. So this one must stay until the end.
void qz_heap_collect(QzHeap *heap, QzCollection kind, size_t slice) {
    qz_stack_snapshot(qz_run_pause());
    collect(heap, kind, slice);
    heap->collections++;
}

void qz_heap_shrink(QzHeap *heap) {
    qz_heap_collect(heap, QZ_COLLECT_ALL, 0);
    qz_space_trim(&heap->space, 0, SIZE_MAX);
}

// Choosing one ------------------------------------------------------------------------------------------------------

// Where the old objects are few or hold no pointers, as with some long lists, to trace them all costs next to nothing.
static QzCollection kind_that_is_due(const QzHeap *heap) {
    if (heap->old.work + heap->space.chunk_bytes / 256 < heap->young_size / 32) return QZ_COLLECT_ALL;
    bool is_due = heap->old.bytes > heap->old_limit || is_overdue(heap);
    if (!is_due || heap->is_tracing) return QZ_COLLECT_YOUNG;
    return heap->old.work <= QUICK_WORK ? QZ_COLLECT_ALL : QZ_COLLECT_START;
}

// Collects at every allocation at first, and slowly less often, so that long tests still end. Gives the bytes until the
// next time. The lengths of the two cycles have no common factor, so that a loop meets every kind at every place.
static size_t collect_under_stress(QzHeap *heap) {
    enum { EAGER = 256, START_EVERY = 5, ALL_EVERY = 23 };
    uint64_t turn = heap->collections;
    QzCollection kind = turn % START_EVERY == 1 ? QZ_COLLECT_START : QZ_COLLECT_YOUNG;
    qz_heap_collect(heap, turn % ALL_EVERY == 3 ? QZ_COLLECT_ALL : kind, 1 + heap->old.work / 4);
    return turn < EAGER ? 0 : turn + (heap->space.mapped + heap->young_size - LEAST_YOUNG) / 256;
}

static bool is_within_cap(const QzHeap *heap, size_t size) {
    return heap->old.bytes <= heap->cap && size <= heap->cap - heap->old.bytes;
}

// The bytes that may be handed out before the cap is looked at again. The slack keeps a run that lives at its cap from
// doing nothing but collect.
static size_t heed_cap(QzHeap *heap, size_t size) {
    if (!is_within_cap(heap, size) && size <= heap->cap) qz_heap_collect(heap, QZ_COLLECT_ALL, 0);
    if (!is_within_cap(heap, size)) qz_fail_heap_cap(heap->cap);
    return heap->cap - heap->old.bytes + heap->cap / 16;
}

void qz_heap_make_room(QzHeap *heap, size_t size) {
    size_t allowed = SIZE_MAX;
    if (heap->is_stressed)
        allowed = collect_under_stress(heap);
    else
        qz_heap_collect(heap, kind_that_is_due(heap), SLICE);
    if (heap->cap) allowed = qz_smaller(allowed, heed_cap(heap, size));
    heap->allowed = qz_larger(qz_smaller(allowed, heap->young_size), size);
}
