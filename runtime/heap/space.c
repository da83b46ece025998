#include "runtime/heap/space.h"

#include "runtime/sizes.h"
#include "runtime/system/sanitizer.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    FIRST_CHUNK_SIZE = 64 << 10,
    CHUNK_SIZE = 1 << QZ_CHUNK_SHIFT,
    MOST_IDLE = 24, // In collections.
    STEP_BLOCKS = QZ_LARGE_STEP / QZ_BLOCK_SIZE,
};

// The tables that grow with the heap --------------------------------------------------------------------------------

// Wherever it lies.
static size_t most_extents(size_t size) {
    return size / CHUNK_SIZE + 2;
}

// The index is filled during a collection, which must not depend on finding memory.
static bool reserve_index(QzSpace *space, size_t more) {
    size_t room = space->index.extents ? space->index.mask + 1 : 0;
    size_t wanted = 4;
    while (wanted < 2 * (space->extent_count + more)) wanted *= 2;
    if (wanted <= room) return true;
    QzExtent *extents = realloc(space->index.extents, wanted * sizeof *extents);
    if (!extents) return false;
    space->index = (QzIndex){.extents = extents, .mask = wanted - 1};
    space->index_is_stale = true;
    return true;
}

// Addresses that lie a multiple of the table's reach apart share a card. That costs only some needless scanning, so a
// table that cannot grow stays as it is. In a larger one, each card passes its state to all that it becomes.
static void grow_cards(QzSpace *space) {
    QzState *state = space->state;
    size_t count = state->card_mask + 1;
    size_t wanted = count;
    while (wanted < space->mapped / QZ_CARD_SIZE) wanted *= 2;
    uint8_t *cards = wanted > count ? malloc(wanted) : NULL;
    if (!cards) return;
    for (size_t i = 0; i < wanted; i += count) memcpy(cards + i, state->cards, count);
    if (state->cards != space->first_cards) free(state->cards);
    state->cards = cards;
    state->card_mask = wanted - 1;
}

static void add_to_index(QzIndex *index, QzArea *area) {
    uintptr_t start = (uintptr_t)area->start;
    for (uintptr_t at = start / CHUNK_SIZE * CHUNK_SIZE; at < start + area->size; at += CHUNK_SIZE) {
        size_t i = qz_index_home(index, at);
        while (index->extents[i].size) i = (i + 1) & index->mask;
        index->extents[i] = (QzExtent){start, area->size, area->blocks, area->is_large ? 0 : SIZE_MAX};
    }
}

QzIndex qz_space_index(QzSpace *space) {
    QzIndex *index = &space->index;
    if (!space->index_is_stale) return *index;
    memset(index->extents, 0, (index->mask + 1) * sizeof *index->extents);
    uintptr_t low = UINTPTR_MAX;
    uintptr_t high = 0;
    for (QzArea *area = space->areas; area; area = area->next) {
        add_to_index(index, area);
        if ((uintptr_t)area->start < low) low = (uintptr_t)area->start;
        if ((uintptr_t)area->start + area->size > high) high = (uintptr_t)area->start + area->size;
    }
    index->low = low;
    index->span = space->areas ? high - low : 0;
    space->index_is_stale = false;
    return *index;
}

// Areas -------------------------------------------------------------------------------------------------------------

// Huge pages spare the kernel most of its faults, but must be aligned.
static char *map_memory(size_t size) {
    size_t slack = size >= CHUNK_SIZE ? CHUNK_SIZE : 0;
    char *mapping = mmap(NULL, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) return NULL;
    if (!slack) return mapping;
    size_t after = (uintptr_t)mapping % CHUNK_SIZE;
    char *start = mapping + slack - after;
    munmap(mapping, slack - after);
    if (after) munmap(start + size, after);
    madvise(start, size, MADV_HUGEPAGE);
    return start;
}

static void set_size(QzSpace *space, QzArea *area, size_t size) {
    space->mapped += size - area->size;
    if (!area->is_large) space->chunk_bytes += size - area->size;
    space->extent_count += (size ? most_extents(size) : 0) - (area->size ? most_extents(area->size) : 0);
    space->index_is_stale = true;
    area->size = size;
    free(area->shadow);
    area->shadow = NULL;
    grow_cards(space);
}

static QzArea *add_area(QzSpace *space, size_t size, bool is_large) {
    uint32_t count = is_large ? 1 : (uint32_t)(size / QZ_BLOCK_SIZE);
    QzArea *area = reserve_index(space, most_extents(size)) ? calloc(1, sizeof *area + count * sizeof(QzBlock)) : NULL;
    char *start = area ? map_memory(size) : NULL;
    if (!start) {
        free(area);
        return NULL;
    }
    QZ_POISON(start, size);
    QzArea **link = is_large ? &space->areas : space->end;
    *area = (QzArea){.start = start, .next = *link, .link = link, .block_count = count, .is_large = is_large};
    *(area->next ? &area->next->link : &space->end) = &area->next;
    *link = area;
    for (uint32_t i = 0; i < count; i++)
        area->blocks[i] = (QzBlock){.start = start + (size_t)i * QZ_BLOCK_SIZE, .area = area, .is_clean = true};
    set_size(space, area, size);
    return area;
}

static void remove_area(QzSpace *space, QzArea *area) {
    *area->link = area->next;
    *(area->next ? &area->next->link : &space->end) = area->link;
    memset((void *)space->from, 0, sizeof space->from);
    QZ_UNPOISON(area->start, area->size);
    munmap(area->start, area->size);
    set_size(space, area, 0);
    free(area);
}

void qz_space_open(QzSpace *space, QzState *state) {
    *space = (QzSpace){.state = state, .end = &space->areas};
    state->cards = space->first_cards;
    state->card_mask = sizeof space->first_cards - 1;
}

void qz_space_close(QzSpace *space) {
    while (space->areas) remove_area(space, space->areas); // NOLINT(clang-analyzer-unix.Malloc): it unlinks the area.
    if (space->state->cards != space->first_cards) free(space->state->cards);
    free(space->index.extents);
}

// Large objects -----------------------------------------------------------------------------------------------------

#define EACH_LARGE(area, space) \
    for (QzArea *area = (space)->areas, *next = NULL; (area) && (next = (area)->next, (area)->is_large); (area) = next)

static bool is_vacant(const QzArea *area) {
    return !area->blocks->cell_size;
}

static void remove_vacant(QzSpace *space, QzArea *area) {
    space->vacant_bytes -= area->size;
    remove_area(space, area);
}

static void keep_vacant(QzSpace *space, size_t most) {
    EACH_LARGE (area, space) {
        if (space->vacant_bytes <= most) return;
        if (is_vacant(area)) remove_vacant(space, area);
    }
}

// Before the heap takes new memory, so that vacant areas never add to its peak.
static void make_way(QzSpace *space, size_t size) {
    keep_vacant(space, space->vacant_bytes > size ? space->vacant_bytes - size : 0);
}

static bool remap(QzSpace *space, QzArea *area, size_t size, bool may_move) {
    if (size > area->size && !reserve_index(space, most_extents(size))) return false;
    char *start = mremap(area->start, area->size, size, may_move ? MREMAP_MAYMOVE : 0);
    if (start == MAP_FAILED) return false;
    QZ_UNPOISON(area->start, area->size);
    if (size > area->size && size >= (size_t)2 * CHUNK_SIZE) madvise(start, size, MADV_HUGEPAGE);
    area->start = area->blocks->start = start;
    set_size(space, area, size);
    return true;
}

static QzArea *smallest_vacant(const QzSpace *space, size_t least) {
    QzArea *best = NULL;
    for (QzArea *area = space->vacant_bytes >= least ? space->areas : NULL; area && area->is_large; area = area->next)
        if (is_vacant(area) && area->size >= least && (!best || area->size < best->size)) best = area;
    return best;
}

bool qz_space_extend(QzSpace *space, QzBlock *block, size_t size, bool may_move) {
    QzArea *area = block->area;
    size = qz_round_up(size, QZ_LARGE_STEP);
    size_t used = qz_smaller(size, area->size);
    if (size > area->size) {
        if (smallest_vacant(space, size)) return false;
        make_way(space, size - area->size);
        if (!remap(space, area, size, may_move)) return false;
    }
    QZ_UNPOISON(block->start, size);
    if (block->is_scanned) memset(block->start + block->cell_size, 0, used - block->cell_size);
    block->cell_size = size;
    area->idle = 0;
    return true;
}

static QzBlock *take_large(QzSpace *space, size_t size) {
    QzArea *area = smallest_vacant(space, size);
    if (area) {
        space->vacant_bytes -= area->size;
    } else {
        make_way(space, size);
        area = add_area(space, size, true);
    }
    if (!area) return NULL;
    area->blocks->cell_size = size;
    area->idle = 0;
    return area->blocks;
}

// Blocks ------------------------------------------------------------------------------------------------------------

static bool is_free(const QzArea *chunk, uint32_t i) {
    return chunk->free[i / 64] >> i % 64 & 1;
}

static void flip_free(QzArea *chunk, uint32_t first, uint32_t count) {
    for (uint32_t i = first; i < first + count; i++) chunk->free[i / 64] ^= (uint64_t)1 << i % 64;
}

// A heap starts small, for a host may have thousands.
static QzArea *add_chunk(QzSpace *space, size_t least) {
    size_t size = FIRST_CHUNK_SIZE;
    while (size < CHUNK_SIZE && (size < least || size <= 2 * space->chunk_bytes)) size *= 2;
    make_way(space, size);
    QzArea *chunk = add_area(space, size, false);
    if (!chunk) return NULL;
    chunk->free_count = chunk->block_count;
    flip_free(chunk, 0, chunk->block_count);
    return chunk;
}

// The first of so many free blocks in a row, or NULL.
static QzBlock *find_span(QzArea *chunk, uint32_t count) {
    if (chunk->free_count < count) return NULL;
    uint32_t length = 0;
    for (uint32_t i = 0; i < chunk->block_count; i++) {
        uint64_t rest = chunk->free[i / 64] >> i % 64;
        if (rest & 1) {
            if (++length == count) return &chunk->blocks[i + 1 - count];
        } else {
            length = 0;
            i = rest ? i + (uint32_t)__builtin_ctzll(rest) - 1 : i | 63;
        }
    }
    return NULL;
}

// The first fit keeps the young objects in the same few blocks, which stay in the cache, and lets late chunks empty.
static QzBlock *take_span(QzSpace *space, uint32_t count) {
    QzArea **from = &space->from[31 - __builtin_clz(count)];
    QzBlock *first = NULL;
    for (QzArea *chunk = *from ? *from : space->areas; chunk && !first; chunk = chunk->next)
        first = find_span(chunk, count);
    if (!first) {
        QzArea *chunk = add_chunk(space, (size_t)count * QZ_BLOCK_SIZE);
        if (!chunk) return NULL;
        first = chunk->blocks;
    }
    QzArea *chunk = *from = first->area;
    flip_free(chunk, (uint32_t)(first - chunk->blocks), count);
    chunk->free_count -= count;
    first->cell_size = (size_t)count * QZ_BLOCK_SIZE;
    for (uint32_t i = 1; i < count; i++) {
        first[i].back = (uint16_t)i;
        first->is_clean &= first[i].is_clean;
        first[i].is_clean = false;
    }
    return first;
}

QzBlock *qz_space_take(QzSpace *space, size_t size) {
    QzBlock *block = size >= QZ_LARGE_SIZE
                         ? take_large(space, qz_round_up(size, QZ_LARGE_STEP))
                         : take_span(space, (uint32_t)(qz_round_up(size, QZ_BLOCK_SIZE) / QZ_BLOCK_SIZE));
    if (block) block->cells = 1;
    return block;
}

void qz_space_give_back(QzSpace *space, QzBlock *block) {
    QzArea *area = block->area;
    uint32_t count = area->is_large ? 1 : (uint32_t)(qz_round_up(block->cell_size, QZ_BLOCK_SIZE) / QZ_BLOCK_SIZE);
    block->cell_size = 0;
    block->reciprocal = 0;
    block->cells = 0;
    block->is_clean = false;
    if (area->is_large) {
        space->vacant_bytes += area->size;
        area->idle = 0;
        return;
    }
    for (uint32_t i = 1; i < count; i++) block[i].back = 0;
    flip_free(area, (uint32_t)(block - area->blocks), count);
    area->free_count += count;
}

// Giving memory back ------------------------------------------------------------------------------------------------

void qz_space_age(QzSpace *space) {
    memset((void *)space->from, 0, sizeof space->from);
    EACH_LARGE (area, space) {
        if (area->size == area->blocks->cell_size || ++area->idle <= MOST_IDLE) continue;
        if (is_vacant(area))
            remove_vacant(space, area);
        else
            remap(space, area, area->blocks->cell_size, false);
    }
}

static bool is_worth_releasing(const QzArea *chunk, uint32_t first) {
    bool is_used = false;
    for (uint32_t i = first; i < first + STEP_BLOCKS; i++) {
        if (!is_free(chunk, i)) return false;
        is_used |= !chunk->blocks[i].is_clean;
    }
    return is_used;
}

// The kernel would sooner or later fill a huge page up again.
static size_t release_free_pages(QzArea *chunk) {
    size_t released = 0;
    for (uint32_t first = 0; first < chunk->block_count; first += STEP_BLOCKS) {
        if (!is_worth_releasing(chunk, first)) continue;
        if (!released) madvise(chunk->start, chunk->size, MADV_NOHUGEPAGE);
        if (madvise(chunk->blocks[first].start, QZ_LARGE_STEP, MADV_DONTNEED) != 0) break; // The pages are locked.
        for (uint32_t i = first; i < first + STEP_BLOCKS; i++) chunk->blocks[i].is_clean = true;
        released += QZ_LARGE_STEP;
    }
    return released;
}

// What is kept is what the next allocations will take.
bool qz_space_trim(QzSpace *space, size_t kept, size_t most) {
    keep_vacant(space, kept);
    size_t passed = 0;
    size_t released = 0;
    for (QzArea *chunk = space->areas, *next = NULL; chunk; chunk = next) {
        next = chunk->next;
        if (passed < kept || !chunk->free_count) {
            passed += (size_t)chunk->free_count * QZ_BLOCK_SIZE;
        } else if (released >= most) {
            return false;
        } else if (chunk->free_count == chunk->block_count) {
            released += chunk->size;
            remove_area(space, chunk);
        } else {
            released += release_free_pages(chunk);
        }
    }
    return true;
}
