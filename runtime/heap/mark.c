// Finding what is alive. Any word that points into an object counts as a pointer to it.
#include "runtime/context.h"

#include <stdlib.h>

// Each pass gets its own copy of the loops.
#define SPECIALISED static inline __attribute__((always_inline))

enum {
    PIECE_WORDS = 128, // A longer object is scanned in pieces, which bounds both the worklist and a slice.
    LOOKAHEAD = 8,
    FIRST_ROOM = 64,
    KEPT_ROOM = 4096,
};

typedef enum {
    PROMOTE,         // Makes young objects old.
    PROMOTE_TRACING, // The same during a full collection. They count as traced, and it hears of the old ones met.
    TRACE,
} Pass;

typedef struct {
    QzHeap *heap;
    QzIndex index;
    Pass pass;
    size_t root_bytes;
} Marker;

// Worklists ---------------------------------------------------------------------------------------------------------

__attribute__((noinline)) static bool grow(const QzHeap *heap, QzWorklist *list) {
    size_t room = list->room ? 2 * list->room : FIRST_ROOM;
    bool is_allowed = !list->has_overflowed && (!heap->most_work || room <= heap->most_work);
    QzWords *items = is_allowed ? realloc(list->items, room * sizeof *items) : NULL;
    if (!items) {
        list->has_overflowed = true;
        return false;
    }
    list->items = items;
    list->room = room;
    return true;
}

static inline void push(const QzHeap *heap, QzWorklist *list, QzWords words) {
    if (list->count < list->room || grow(heap, list)) list->items[list->count++] = words;
}

static inline QzWords pop(QzWorklist *list) {
    QzWords *top = &list->items[list->count - 1];
    if (top->end - top->start > PIECE_WORDS) {
        top->start += PIECE_WORDS;
        return (QzWords){top->start - PIECE_WORDS, top->start};
    }
    list->count--;
    return *top;
}

static void empty(QzWorklist *list) {
    list->count = 0;
    list->has_overflowed = false;
    if (list->room <= KEPT_ROOM) return;
    free(list->items);
    *list = (QzWorklist){0};
}

static QzWorklist *worklist_of(QzHeap *heap, Pass pass) {
    return pass == TRACE ? &heap->full_work : &heap->young_work;
}

// Marking -----------------------------------------------------------------------------------------------------------

static inline QzWords words_of(const QzBlock *block, uint32_t cell) {
    const char *start = qz_block_cell(block, cell);
    return (QzWords){(const uintptr_t *)start, (const uintptr_t *)(start + block->cell_size)};
}

SPECIALISED void visit(QzHeap *heap, const QzIndex *index, Pass pass, uintptr_t word) {
    QzBlock *block = qz_index_find(index, word);
    if (!block) return;
    uint32_t cell = qz_block_cell_at(block, word);
    QzMarks *marks = &block->marks[cell / 64];
    uint64_t bit = (uint64_t)1 << cell % 64;
    bool is_old = marks->old & bit;
    if (pass == PROMOTE ? is_old : marks->traced & bit) return;
    if (!is_old && cell >= block->handed) return;
    if (pass != PROMOTE) {
        marks->traced |= bit;
        block->traced_count++;
    }
    bool is_promoted = pass != TRACE && !is_old;
    if (is_promoted) {
        marks->old |= bit;
        block->old_count++;
        heap->old.bytes += block->cell_size;
        heap->old.work += block->is_scanned ? block->cell_size : sizeof word;
    }
    if (block->is_scanned) push(heap, is_promoted ? &heap->young_work : &heap->full_work, words_of(block, cell));
}

SPECIALISED void scan_in(QzHeap *heap, const QzIndex *index, Pass pass, QzWords words) {
    for (const uintptr_t *word = words.start; word < words.end; word++) visit(heap, index, pass, *word);
}

// Objects wait in a short queue while their memory is fetched. Gives what is left of the budget.
SPECIALISED size_t drain_in(QzHeap *heap, QzIndex index, Pass pass, size_t budget) {
    QzWorklist *list = worklist_of(heap, pass);
    QzWords queue[LOOKAHEAD];
    for (size_t in = 0, out = 0;;) {
        while (in - out < LOOKAHEAD && list->count && budget) {
            QzWords words = queue[in++ % LOOKAHEAD] = pop(list);
            __builtin_prefetch(words.start);
            size_t size = (size_t)(words.end - words.start) * sizeof(uintptr_t);
            budget = budget > size ? budget - size : 0;
        }
        if (in == out) return budget;
        scan_in(heap, &index, pass, queue[out++ % LOOKAHEAD]);
    }
}

static size_t drain(const Marker *marker, size_t budget) {
    if (marker->pass == PROMOTE) return drain_in(marker->heap, marker->index, PROMOTE, budget);
    if (marker->pass == TRACE) return drain_in(marker->heap, marker->index, TRACE, budget);
    return drain_in(marker->heap, marker->index, PROMOTE_TRACING, budget);
}

// A stack has gaps that AddressSanitizer watches.
__attribute__((no_sanitize_address)) static void scan(const Marker *marker, QzWords words) {
    QzIndex index = marker->index;
    for (const uintptr_t *word = words.start; word < words.end; word++)
        if (*word - index.low < index.span) visit(marker->heap, &index, marker->pass, *word);
}

// In pieces, and each to its end, so that the worklist stays short.
static void scan_fully(const Marker *marker, QzWords words) {
    for (; words.start < words.end; words.start += PIECE_WORDS) {
        bool is_last = words.end - words.start <= PIECE_WORDS;
        scan(marker, (QzWords){words.start, is_last ? words.end : words.start + PIECE_WORDS});
        drain(marker, SIZE_MAX);
        if (is_last) return;
    }
}

static void finish(const Marker *marker) {
    QzWorklist *list = worklist_of(marker->heap, marker->pass);
    drain(marker, SIZE_MAX);
    while (list->has_overflowed) {
        list->has_overflowed = false;
        QZ_EACH_BLOCK (block, &marker->heap->space) {
            for (uint32_t cell = 0; block->is_scanned && cell < block->cells; cell++)
                if (marker->pass == TRACE ? qz_block_is_traced(block, cell) : qz_block_is_old(block, cell))
                    scan_fully(marker, words_of(block, cell));
        }
    }
    empty(list);
}

// Roots -------------------------------------------------------------------------------------------------------------

static void scan_root(const void *start, size_t size, void *data) {
    Marker *marker = data;
    marker->root_bytes += size;
    scan_fully(marker, (QzWords){start, (const uintptr_t *)start + size / sizeof(uintptr_t)});
}

static void scan_roots(Marker *marker) {
    for (const QzRoots *roots = marker->heap->roots; roots; roots = roots->next)
        scan_root(roots->start, roots->size, marker);
    qz_run_visit_stacks(qz_thread.run, scan_root, marker);
}

// Cards -------------------------------------------------------------------------------------------------------------

// Scans what lies on one card of the block's old objects.
static void scan_card(const Marker *marker, const QzBlock *block, const char *start) {
    QzWords card = {(const uintptr_t *)start, (const uintptr_t *)(start + QZ_CARD_SIZE)};
    uint32_t last = qz_block_cell_at(block, (uintptr_t)card.end - 1);
    for (uint32_t cell = qz_block_cell_at(block, (uintptr_t)start); cell <= last; cell++) {
        if (!qz_block_is_old(block, cell)) continue;
        QzWords words = words_of(block, cell);
        scan(marker, (QzWords){words.start > card.start ? words.start : card.start,
                               words.end < card.end ? words.end : card.end});
    }
}

// A card may stand for several addresses, so it cannot be cleaned at the first. It gets this collection's epoch, which
// counts as dirty until the next.
static void visit_card(const Marker *marker, const QzArea *area, size_t offset, uint8_t *card) {
    uint8_t epoch = marker->heap->card_epoch;
    *card = *card == QZ_CARD_DIRTY || *card == epoch ? epoch : 0;
    if (!*card) return;
    const QzBlock *block = &area->blocks[area->is_large ? 0 : offset / QZ_BLOCK_SIZE];
    block -= block->back;
    if (block->is_scanned && block->old_count) scan_card(marker, block, area->start + offset);
}

// Eight at a time, which is as many as the smallest page has.
static void scan_cards(const Marker *marker, const QzArea *area) {
    const QzState *state = marker->heap->space.state;
    uint8_t *table = state->cards;
    uintptr_t mask = state->card_mask;
    uintptr_t first = (uintptr_t)area->start / QZ_CARD_SIZE;
    for (size_t i = 0, count = area->size / QZ_CARD_SIZE; i < count; i += sizeof(uint64_t)) {
        uint8_t *cards = &table[(first + i) & mask];
        uint64_t eight = 0;
        memcpy(&eight, cards, sizeof eight);
        if (!eight) continue;
        for (size_t j = 0; j < sizeof eight; j++)
            if (cards[j]) visit_card(marker, area, (i + j) * QZ_CARD_SIZE, &cards[j]);
        if (marker->heap->young_work.count > KEPT_ROOM / 2) drain(marker, SIZE_MAX);
    }
}

// The three kinds of marking ----------------------------------------------------------------------------------------

size_t qz_mark_young(QzHeap *heap) {
    Marker marker = {heap, qz_space_index(&heap->space), heap->is_tracing ? PROMOTE_TRACING : PROMOTE, 0};
    heap->card_epoch = heap->card_epoch == QZ_CARD_DIRTY + 1 ? QZ_CARD_DIRTY + 2 : QZ_CARD_DIRTY + 1;
    for (const QzArea *area = heap->space.areas; area; area = area->next)
        if (!area->is_large || (area->blocks->is_scanned && area->blocks->old_count)) scan_cards(&marker, area);
    scan_roots(&marker);
    finish(&marker);
    return marker.root_bytes;
}

bool qz_mark_slice(QzHeap *heap, size_t bytes) {
    Marker marker = {heap, qz_space_index(&heap->space), TRACE, 0};
    drain(&marker, bytes);
    if (heap->full_work.count) return false;
    finish(&marker);
    return true;
}

size_t qz_mark_all(QzHeap *heap) {
    Marker marker = {heap, qz_space_index(&heap->space), TRACE, 0};
    if (heap->is_tracing) {
        empty(&heap->full_work);
        QZ_EACH_BLOCK (block, &heap->space) {
            block->traced_count = 0;
            for (size_t i = 0; i * 64 < block->cells; i++) block->marks[i].traced = 0;
        }
    }
    memset(heap->space.state->cards, 0, heap->space.state->card_mask + 1);
    scan_roots(&marker);
    finish(&marker);
    return marker.root_bytes;
}
