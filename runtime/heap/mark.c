// Finding what is alive. Any word that points into an object counts as a pointer to it.
#include "runtime/context.h"

#include <stdlib.h>

// Each pass gets its own copy of the loops.
#define SPECIALISED static inline __attribute__((always_inline))

enum {
    PIECE_WORDS = 128, // A longer object is scanned in pieces, which bounds both the worklist and a slice.
    LOOKAHEAD = 32,
    LINE_WORDS = 8,
    FIRST_ROOM = 64,
    KEPT_ROOM = 4096,
};

typedef enum {
    PROMOTE,         // Makes young objects old.
    PROMOTE_TRACING, // The same during a full collection. They count as traced, and it hears of the old ones met.
    TRACE,
} Pass;

// A bit for each block that has young objects, shared with the blocks that lie a multiple of 256 MiB away. Most
// pointers on a dirty card are to old objects, and this turns them away with no cache miss.
typedef struct {
    uint64_t bits[512];
} YoungFilter;

typedef struct {
    QzHeap *heap;
    QzIndex index;
    Pass pass;
    const YoungFilter *filter; // For PROMOTE.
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

// What the inner loop uses, copied to where the compiler can keep it in registers.
typedef struct {
    const Marker *marker;
    QzExtent near; // Where the last pointer led. The next is likely to lead there too.
    QzWorklist *list;
    QzWords *top, *limit;
} Tracer;

static inline Tracer tracer_open(const Marker *marker) {
    QzWorklist *list = worklist_of(marker->heap, marker->pass);
    if (!list->room) return (Tracer){.marker = marker, .list = list};
    return (Tracer){marker, {0}, list, list->items + list->count, list->items + list->room};
}

static inline void tracer_close(const Tracer *tracer) {
    if (tracer->top) tracer->list->count = (size_t)(tracer->top - tracer->list->items);
}

__attribute__((noinline)) static void push_slowly(const QzHeap *heap, QzWorklist *list, QzWords words) {
    if (list->count < list->room || grow(heap, list)) list->items[list->count++] = words;
}

SPECIALISED void push(Tracer *tracer, QzWords words) {
    if (__builtin_expect(tracer->top != tracer->limit, true)) {
        *tracer->top++ = words;
        return;
    }
    tracer_close(tracer);
    push_slowly(tracer->marker->heap, tracer->list, words);
    *tracer = tracer_open(tracer->marker);
}

SPECIALISED QzWords pop(Tracer *tracer) {
    QzWords words = *--tracer->top;
    if (__builtin_expect(words.end - words.start <= PIECE_WORDS, true)) return words;
    tracer->top++->start += PIECE_WORDS;
    return (QzWords){words.start, words.start + PIECE_WORDS};
}

static inline size_t filter_bit(uintptr_t address) {
    return address / QZ_BLOCK_SIZE % (8 * sizeof(YoungFilter));
}

SPECIALISED QzBlock *find_block(Tracer *tracer, Pass pass, uintptr_t word) {
    if (word - tracer->near.start >= tracer->near.size) {
        const Marker *marker = tracer->marker;
        if (word - marker->index.low >= marker->index.span) return NULL;
        if (pass == PROMOTE && !(marker->filter->bits[filter_bit(word) / 64] >> filter_bit(word) % 64 & 1)) return NULL;
        const QzExtent *extent = qz_index_extent(&marker->index, word);
        if (!extent) return NULL;
        tracer->near = *extent;
    }
    return qz_extent_block(&tracer->near, word);
}

SPECIALISED void visit(Tracer *tracer, Pass pass, uintptr_t word) {
    QzBlock *block = find_block(tracer, pass, word);
    if (!block) return;
    uint32_t cell = qz_block_cell_at(block, word);
    QzMarks *marks = &block->marks[cell / 64];
    uint64_t bit = (uint64_t)1 << cell % 64;
    if ((pass == PROMOTE ? marks->old : marks->traced) & bit) return;
    bool is_old = pass != PROMOTE && (marks->old & bit);
    if (!is_old && cell >= block->handed) return;
    if (pass != PROMOTE) {
        marks->traced |= bit;
        block->traced_count++;
    }
    if (pass != TRACE && !is_old) {
        marks->old |= bit;
        block->old_count++;
    }
    if (!block->is_scanned) return;
    if (pass == PROMOTE_TRACING && is_old)
        push_slowly(tracer->marker->heap, &tracer->marker->heap->full_work, words_of(block, cell));
    else
        push(tracer, words_of(block, cell));
}

// Objects wait in a short queue while their memory is fetched. Stops once `budget` words have been taken.
SPECIALISED void drain_in(const Marker *marker, Pass pass, ptrdiff_t budget) {
    Tracer tracer = tracer_open(marker);
    QzWords queue[LOOKAHEAD];
    for (size_t in = 0, out = 0;;) {
        while (tracer.top != tracer.list->items && in - out < LOOKAHEAD && budget > 0) {
            QzWords words = queue[in++ % LOOKAHEAD] = pop(&tracer);
            for (const uintptr_t *line = words.start; line < words.end - 1; line += LINE_WORDS)
                __builtin_prefetch(line);
            __builtin_prefetch(words.end - 1);
            budget -= words.end - words.start;
        }
        if (in == out) break;
        QzWords words = queue[out++ % LOOKAHEAD];
        for (const uintptr_t *word = words.start; word < words.end; word++) visit(&tracer, pass, *word);
    }
    tracer_close(&tracer);
}

static void drain(const Marker *marker, size_t bytes) {
    ptrdiff_t budget = (ptrdiff_t)(bytes / sizeof(uintptr_t)) + 1;
    if (marker->pass == PROMOTE) drain_in(marker, PROMOTE, budget);
    if (marker->pass == PROMOTE_TRACING) drain_in(marker, PROMOTE_TRACING, budget);
    if (marker->pass == TRACE) drain_in(marker, TRACE, budget);
}

// A stack has gaps that AddressSanitizer watches.
__attribute__((no_sanitize_address)) static void scan(const Marker *marker, QzWords words) {
    Tracer tracer = tracer_open(marker);
    if (marker->pass == PROMOTE)
        for (const uintptr_t *word = words.start; word < words.end; word++) visit(&tracer, PROMOTE, *word);
    else
        for (const uintptr_t *word = words.start; word < words.end; word++) visit(&tracer, marker->pass, *word);
    tracer_close(&tracer);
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
                if (qz_block_survives(block, cell, marker->pass == TRACE)) scan_fully(marker, words_of(block, cell));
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

// Lists what lies on one card of the block's old objects, joining neighbours.
static void list_card(const Marker *marker, const QzBlock *block, const char *start) {
    QzWords card = {(const uintptr_t *)start, (const uintptr_t *)(start + QZ_CARD_SIZE)};
    uint32_t last = qz_block_cell_at(block, (uintptr_t)card.end - 1);
    for (uint32_t cell = qz_block_cell_at(block, (uintptr_t)start); cell <= last; cell++) {
        if (!qz_block_is_old(block, cell)) continue;
        QzWords words = words_of(block, cell);
        while (cell < last && qz_block_is_old(block, cell + 1)) words.end = words_of(block, ++cell).end;
        if (words.start < card.start) words.start = card.start;
        if (words.end > card.end) words.end = card.end;
        if (words.start < words.end) push_slowly(marker->heap, &marker->heap->young_work, words);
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
    if (block->is_scanned && block->counted) list_card(marker, block, area->start + offset);
}

// Eight at a time. Those of one page lie side by side.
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

static void add_to_filter(YoungFilter *filter, const QzBlock *block) {
    size_t offset = 0;
    do {
        size_t bit = filter_bit((uintptr_t)block->start + offset);
        filter->bits[bit / 64] |= (uint64_t)1 << bit % 64;
        offset += QZ_BLOCK_SIZE;
    } while (offset < block->cell_size + QZ_BLOCK_SIZE); // A block need not be aligned to its size.
}

size_t qz_mark_young(QzHeap *heap) {
    YoungFilter filter = {0};
    for (const QzBlock *block = heap->young_blocks; block; block = block->next) add_to_filter(&filter, block);
    Marker marker = {heap, qz_space_index(&heap->space), heap->is_tracing ? PROMOTE_TRACING : PROMOTE, &filter, 0};
    heap->card_epoch = heap->card_epoch == QZ_CARD_DIRTY + 1 ? QZ_CARD_DIRTY + 2 : QZ_CARD_DIRTY + 1;
    for (const QzArea *area = heap->space.areas; area; area = area->next)
        if (!area->is_large || (area->blocks->is_scanned && area->blocks->counted)) scan_cards(&marker, area);
    scan_roots(&marker);
    finish(&marker);
    return marker.root_bytes;
}

bool qz_mark_slice(QzHeap *heap, size_t bytes) {
    Marker marker = {heap, qz_space_index(&heap->space), TRACE, NULL, 0};
    drain(&marker, bytes);
    if (heap->full_work.count) return false;
    finish(&marker);
    return true;
}

size_t qz_mark_all(QzHeap *heap) {
    Marker marker = {heap, qz_space_index(&heap->space), TRACE, NULL, 0};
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
