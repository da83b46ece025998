// Measures one run's part of the shared heap, by following pointers as the collector does. This is far slower than a
// collection, and is only done when the heap as a whole is past the run's cap.
#include "runtime/context.h"

#include <stdlib.h>

typedef struct {
    void **found; // In the order they were met, which is the order they are scanned in.
    size_t count, scanned;
    void **seen; // The same as a hash set, twice as large.
    size_t room;
    size_t bytes;
} Census;

static void **slot_for(const Census *census, const void *object) {
    size_t mask = 2 * census->room - 1;
    size_t index = ((uintptr_t)object * 0x9e3779b97f4a7c15U >> 32) & mask;
    while (census->seen[index] && census->seen[index] != object) index = (index + 1) & mask;
    return &census->seen[index];
}

static bool grow(Census *census) {
    census->room = census->room ? 2 * census->room : 1024;
    free(census->seen);
    census->seen = calloc(2 * census->room, sizeof(void *));
    void **found = realloc(census->found, census->room * sizeof(void *));
    if (found) census->found = found;
    if (!found || !census->seen) return false;
    for (size_t i = 0; i < census->count; i++) *slot_for(census, found[i]) = found[i];
    return true;
}

static void visit(Census *census, void *word) {
    QzObject object = qz_memory_object_at(word);
    if (!object.start) return;
    if (census->count == census->room && !grow(census)) {
        census->bytes = SIZE_MAX;
        return;
    }
    void **slot = slot_for(census, object.start);
    if (*slot) return;
    *slot = census->found[census->count++] = object.start;
    census->bytes += object.size;
}

__attribute__((no_sanitize_address)) static void scan(Census *census, void *start, size_t size) {
    void **words = start;
    for (size_t i = 0; i < size / sizeof *words && census->bytes != SIZE_MAX; i++)
        if (words[i]) visit(census, words[i]);
}

__attribute__((noinline)) static void scan_stack(Census *census) {
    char *top = __builtin_frame_address(0);
    scan(census, top, (size_t)(qz_thread.stack.high - top));
}

static void scan_roots(Census *census, const QzHeap *heap) {
    for (const QzRoots *roots = heap->roots; roots; roots = roots->next) scan(census, roots->start, roots->size);
}

static void follow_pointers(Census *census, size_t enough) {
    for (; census->scanned < census->count && census->bytes <= enough; census->scanned++) {
        QzObject object = qz_memory_object_at(census->found[census->scanned]);
        if (object.scanned) scan(census, object.start, object.size);
    }
}

// What any heap in the list `others` reaches, but for this one, is left out.
static size_t measure(const QzHeap *heap, const QzHeap *others, size_t enough) {
    __builtin_unwind_init(); // Puts the registers on the stack.
    Census census = {0};
    for (; others; others = others->next)
        if (others != heap) scan_roots(&census, others);
    follow_pointers(&census, SIZE_MAX - 1);
    if (census.bytes != SIZE_MAX) census.bytes = 0;

    scan_stack(&census);
    scan_roots(&census, heap);
    follow_pointers(&census, enough);
    free(census.found);
    free(census.seen);
    return census.bytes;
}

// A stale word on the stack may lead into another run's data, which is ruled out before this run gets the blame.
size_t qz_heap_census(const QzHeap *heap, const QzHeap *all, size_t enough) {
    size_t bytes = measure(heap, NULL, enough);
    return bytes > enough && (all != heap || heap->next) ? measure(heap, all, enough) : bytes;
}
