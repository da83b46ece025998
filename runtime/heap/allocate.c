// Handing out memory. Each size of cell has a cursor, which moves up through one run of free cells after another.
// Generated code moves it by itself, and comes here at the end of a run.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/sizes.h"
#include "runtime/system/sanitizer.h"

enum { LARGEST_CELL = QZ_BLOCK_SIZE / 2 };

// Past the inline classes, which are a granule apart. Each fits a block a whole number of times, or nearly.
static const uint16_t WIDER_CELLS[QZ_SIZE_CLASSES - QZ_INLINE_CLASSES] = {
    288, 336, 408, 448, 512, 624, 744, 816, 1024, 1168, 1360, 1632, 2048, 2728, LARGEST_CELL};

static inline unsigned class_of(size_t size) {
    if (size <= QZ_LARGEST_INLINE) return qz_inline_class(size);
    unsigned wider = 0;
    while (WIDER_CELLS[wider] < size) wider++;
    return QZ_INLINE_CLASSES + wider;
}

static inline size_t size_of_class(unsigned size_class) {
    return size_class < QZ_INLINE_CLASSES ? (size_t)size_class * QZ_GRANULE
                                          : WIDER_CELLS[size_class - QZ_INLINE_CLASSES];
}

size_t qz_usable_size(size_t size) {
    if (size <= LARGEST_CELL) return size_of_class(class_of(size));
    return qz_round_up(size, size >= QZ_LARGE_SIZE ? QZ_LARGE_STEP : QZ_BLOCK_SIZE);
}

// Blocks ------------------------------------------------------------------------------------------------------------

static void heed_allowance(QzHeap *heap, size_t size) {
    if (heap->young + size > heap->allowed) qz_heap_make_room(heap, size);
}

static void add_young_block(QzHeap *heap, QzBlock *block) {
    block->next = heap->young_blocks;
    heap->young_blocks = block;
}

static QzBlock *new_block(QzHeap *heap, size_t size, bool is_scanned) {
    QzBlock *block = qz_space_take(&heap->space, size);
    if (!block) return NULL;
    block->is_scanned = is_scanned;
    add_young_block(heap, block);
    return block;
}

static QzBlock *next_block(QzHeap *heap, unsigned size_class, bool is_scanned) {
    QzSizeClass *blocks = &heap->classes[is_scanned][size_class];
    QzBlock *block = blocks->waiting;
    if (block) {
        blocks->waiting = block->next;
        add_young_block(heap, block);
    } else if ((block = new_block(heap, QZ_BLOCK_SIZE, is_scanned))) {
        block->size_class = (uint8_t)size_class;
        block->cell_size = size_of_class(size_class);
        block->cells = (uint16_t)(QZ_BLOCK_SIZE / (uint32_t)block->cell_size);
        block->reciprocal = UINT32_MAX / (uint32_t)block->cell_size + 1;
    }
    return blocks->current = block;
}

static char *hand_out(QzHeap *heap, QzBlock *block, uint32_t first, uint32_t end) {
    char *start = qz_block_cell(block, first);
    size_t size = (end - first) * block->cell_size;
    block->handed = (uint16_t)end;
    heap->young += size;
    QZ_UNPOISON(start, size);
    return block->is_scanned && !block->is_clean ? memset(start, 0, size) : start;
}

// Runs of cells -----------------------------------------------------------------------------------------------------

// The first cell from `cell` on that is old, or that is not; `cells` if there is none.
static inline uint32_t find_cell(const QzBlock *block, uint32_t cell, bool is_old) {
    for (; cell < block->cells; cell = (cell | 63) + 1) {
        uint64_t old = block->marks[cell / 64].old;
        uint64_t rest = (is_old ? old : ~old) >> cell % 64;
        if (rest) return cell + (uint32_t)__builtin_ctzll(rest);
    }
    return block->cells;
}

// Gives the first cell of the block's next run, and leaves the others to the cursor. NULL if there is no run.
static inline void *start_run(QzHeap *heap, QzBlock *block, QzCursor *cursor) {
    uint32_t first = find_cell(block, block->handed, false);
    if (first >= block->cells) return NULL;
    uint32_t end = find_cell(block, first, true);
    size_t left = heap->allowed - heap->young;
    if ((end - first) * block->cell_size > left) end = first + (uint32_t)(left / block->cell_size);
    char *object = hand_out(heap, block, first, end);
    *cursor = (QzCursor){object + block->cell_size, qz_block_cell(block, end)};
    return object;
}

void *qz_refill(uint32_t size_class, bool is_scanned) {
    QzHeap *heap = &qz_thread.run->heap;
    QzCursor *cursor = &heap->space.state->cursors[is_scanned][size_class];
    for (bool has_shrunk = false;; has_shrunk = true) {
        heed_allowance(heap, size_of_class(size_class));
        QzBlock *block = heap->classes[is_scanned][size_class].current;
        void *object = block ? start_run(heap, block, cursor) : NULL;
        if (object) return object;
        block = next_block(heap, size_class, is_scanned);
        if (block) return start_run(heap, block, cursor);
        if (has_shrunk) qz_fail_out_of_memory();
        qz_heap_shrink(heap);
    }
}

void qz_heap_stop_cursors(QzHeap *heap) {
    for (size_t kind = 0; kind < 2; kind++) {
        for (size_t size_class = 0; size_class < QZ_SIZE_CLASSES; size_class++) {
            QzBlock **current = &heap->classes[kind][size_class].current;
            QzCursor *cursor = &heap->space.state->cursors[kind][size_class];
            if (!*current) continue;
            (*current)->handed = (uint16_t)qz_block_cell_at(*current, (uintptr_t)cursor->next);
            QZ_POISON(cursor->next, (size_t)(cursor->end - cursor->next));
            *current = NULL;
            *cursor = (QzCursor){0};
        }
    }
}

// Objects -----------------------------------------------------------------------------------------------------------

__attribute__((noinline)) static void *allocate_blocks(size_t size, bool is_scanned) {
    QzHeap *heap = &qz_thread.run->heap;
    heed_allowance(heap, size);
    QzBlock *block = new_block(heap, size, is_scanned);
    if (!block) {
        qz_heap_shrink(heap);
        block = new_block(heap, size, is_scanned);
    }
    if (!block) qz_fail_out_of_memory();
    return hand_out(heap, block, 0, 1);
}

static inline void *allocate(size_t size, bool is_scanned) {
    if (size > LARGEST_CELL) return allocate_blocks(size, is_scanned);
    unsigned size_class = class_of(size);
    QzCursor *cursor = &qz_thread.run->state->cursors[is_scanned][size_class];
    char *object = cursor->next;
    if (object == cursor->end) return qz_refill(size_class, is_scanned);
    cursor->next = object + size_of_class(size_class);
    return object;
}

void *qz_allocate(uint64_t size) {
    return allocate(size, true);
}

void *qz_allocate_bytes(size_t size) {
    return allocate(size, false);
}

void *qz_allocate_items(size_t size, bool has_pointers) {
    return allocate(size, has_pointers);
}

void *qz_allocate_at(uint64_t size, const QzSite *site) {
    qz_thread.run->state->site = site;
    return qz_allocate(size);
}

void *qz_allocate_bytes_at(uint64_t size, const QzSite *site) {
    qz_thread.run->state->site = site;
    return qz_allocate_bytes(size);
}

// NULL if it cannot be done. A full collection may have parts of the object on its worklist, by their addresses.
static void *grow_large(QzHeap *heap, void *object, size_t kept, size_t size) {
    QzIndex index = qz_space_index(&heap->space);
    QzBlock *block = qz_index_find(&index, (uintptr_t)object);
    if (!block || !block->area->is_large) return NULL;
    size_t before = block->cell_size;
    if (size <= before) return object;
    heed_allowance(heap, size - before);
    bool is_old = block->old_count;
    if (!qz_space_extend(&heap->space, block, size, !(heap->is_tracing && block->is_scanned))) return NULL;
    size_t more = block->cell_size - before;
    heap->young += more;
    heap->old.bytes += is_old ? more : 0;
    heap->old.work += is_old && block->is_scanned ? more : 0;
    if (block->is_scanned && block->start != object) qz_remember_range(block->start, kept);
    return block->start;
}

void *qz_reallocate(void *object, size_t kept, size_t size, bool has_pointers) {
    // In a callback, C may still be using the old address, so the pages must stay where they are.
    void *grown = kept >= QZ_LARGE_SIZE && !qz_run_is_nested(qz_thread.run)
                      ? grow_large(&qz_thread.run->heap, object, kept, size)
                      : NULL;
    if (grown) return grown;
    grown = allocate(size, has_pointers);
    return kept ? memcpy(grown, object, kept) : grown;
}

// The write barrier -------------------------------------------------------------------------------------------------

void qz_remember(const void *address) {
    qz_remember_in(qz_thread.run->state, address);
}

void qz_remember_range(const void *start, uint64_t size) {
    const QzState *state = qz_thread.run->state;
    for (uint64_t offset = 0; offset < size; offset += QZ_CARD_SIZE)
        qz_remember_in(state, (const char *)start + offset);
    if (size) qz_remember_in(state, (const char *)start + size - 1);
}
