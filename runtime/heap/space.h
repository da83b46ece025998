// The memory of one heap: what it has from the system, and how that is cut up.
//
// An area is one mapping. A chunk is an area of blocks, and a block holds cells of one size, or is part of one bigger
// object. A large object has an area to itself, with a single block. New pages cost far more than used ones, so such
// an area outlives its object for a while, and may be longer than the next one needs. All that is known of a block lies
// beside the memory and not in it.
#pragma once

#include "runtime/layout.h"

enum {
    QZ_BLOCK_SHIFT = 13,
    QZ_BLOCK_SIZE = 1 << QZ_BLOCK_SHIFT,
    QZ_CHUNK_SHIFT = 21, // A huge page.
    QZ_CHUNK_BLOCKS = 1 << (QZ_CHUNK_SHIFT - QZ_BLOCK_SHIFT),
    QZ_LARGE_SIZE = 256 << 10,
    QZ_LARGE_STEP = 64 << 10, // A whole number of pages on any machine.
    QZ_SMALLEST_CELL = 16,
    QZ_CARD_SIZE = 1 << QZ_CARD_SHIFT,
};

// One bit for each of 64 cells.
typedef struct {
    uint64_t old;    // It has survived a collection.
    uint64_t traced; // The full collection in progress has found it.
} QzMarks;

typedef struct QzArea QzArea;
typedef struct QzBlock QzBlock;

// A cell holds an object if it is old, or lies before `handed`. A free block has neither kind.
struct QzBlock {
    char *start;
    size_t cell_size;    // 0 if the block is free, or not the first of its object.
    uint32_t reciprocal; // 2^32 / cell_size, rounded up; 0 if there is only one cell.
    uint16_t handed;     // How far allocation has got since the last collection.
    uint16_t back;       // How many blocks back its object starts.
    uint16_t cells, old_count, traced_count;
    uint16_t counted; // What `old_count` was after the last sweep.
    uint8_t size_class;
    bool is_scanned;
    QzMarks marks[QZ_BLOCK_SIZE / QZ_SMALLEST_CELL / 64];
    QzBlock *next;
    QzArea *area;
    bool is_clean; // All zero, and taking no memory.
};

struct QzArea {
    char *start;
    size_t size;
    QzArea *next, **link;
    uint32_t block_count, free_count;
    bool is_large;
    uint32_t idle; // Of a large one: the collections since its object came, went or grew.
    uint64_t free[QZ_CHUNK_BLOCKS / 64];
    uintptr_t *shadow; // For verify.c.
    QzBlock blocks[];
};

// The index has one of these for each stretch of 2 MiB that an area touches.
typedef struct {
    uintptr_t start;
    size_t size; // 0 if the entry is empty.
    QzBlock *blocks;
    size_t block_mask; // 0 for a large object.
} QzExtent;

// A hash table from addresses to areas.
typedef struct {
    QzExtent *extents;
    size_t mask;
    uintptr_t low, span; // Most words that are not pointers fall outside these.
} QzIndex;

enum { QZ_SPAN_ORDERS = 7 };

typedef struct {
    QzState *state;               // Which has the card table.
    QzArea *areas, **end;         // Large objects, and then chunks from the oldest on.
    QzArea *from[QZ_SPAN_ORDERS]; // Where a search for about 2^n blocks goes on; NULL to start afresh.
    size_t mapped, chunk_bytes, extent_count;
    size_t vacant_bytes; // Of the large areas with no object.
    QzIndex index;
    bool index_is_stale;
    uint8_t first_cards[128];
} QzSpace;

void qz_space_open(QzSpace *space, QzState *state);
void qz_space_close(QzSpace *space);

// A block with one cell of at least that size, in which no object lies yet. NULL if the system has no memory.
QzBlock *qz_space_take(QzSpace *space, size_t size);
void qz_space_give_back(QzSpace *space, QzBlock *block);

// Makes a large object's block longer. Its address may change only if `may_move`. False if it cannot be done, or if
// there is a vacant area that the object had better be copied to.
bool qz_space_extend(QzSpace *space, QzBlock *block, size_t size, bool may_move);

// After each collection. Gives the system what has long been unused of the large areas.
void qz_space_age(QzSpace *space);

// Gives the system the free memory beyond `kept` bytes, or `most` bytes of it. False if it stopped for that reason.
bool qz_space_trim(QzSpace *space, size_t kept, size_t most);

// Good until an area comes or goes.
QzIndex qz_space_index(QzSpace *space);

static inline size_t qz_index_home(const QzIndex *index, uintptr_t address) {
    return (address >> QZ_CHUNK_SHIFT) * QZ_GOLDEN >> 32 & index->mask;
}

// NULL if the address is in no area of this heap.
static inline const QzExtent *qz_index_extent(const QzIndex *index, uintptr_t address) {
    for (size_t i = qz_index_home(index, address);; i = (i + 1) & index->mask) {
        const QzExtent *extent = &index->extents[i];
        if (address - extent->start < extent->size) return extent;
        if (!extent->size) return NULL;
    }
}

// The block that an address lies in, or the first of its object.
static inline QzBlock *qz_extent_block(const QzExtent *extent, uintptr_t address) {
    QzBlock *block = &extent->blocks[(address - extent->start) >> QZ_BLOCK_SHIFT & extent->block_mask];
    return __builtin_expect(block->back, 0) ? block - block->back : block;
}

// Both steps. NULL if the address is not in this heap.
static inline QzBlock *qz_index_find(const QzIndex *index, uintptr_t address) {
    const QzExtent *extent = address - index->low < index->span ? qz_index_extent(index, address) : NULL;
    return extent ? qz_extent_block(extent, address) : NULL;
}

static inline uint32_t qz_block_cell_at(const QzBlock *block, uintptr_t address) {
    return (uint32_t)((address - (uintptr_t)block->start) * block->reciprocal >> 32);
}

static inline char *qz_block_cell(const QzBlock *block, uint32_t cell) {
    return block->start + cell * block->cell_size;
}

static inline bool qz_block_is_old(const QzBlock *block, uint32_t cell) {
    return block->marks[cell / 64].old >> cell % 64 & 1;
}

static inline bool qz_block_is_traced(const QzBlock *block, uint32_t cell) {
    return block->marks[cell / 64].traced >> cell % 64 & 1;
}

// Once a young or a full collection has marked all that it will.
static inline bool qz_block_survives(const QzBlock *block, uint32_t cell, bool is_full) {
    return is_full ? qz_block_is_traced(block, cell) : qz_block_is_old(block, cell);
}

static inline bool qz_block_holds_object(const QzBlock *block, uint32_t cell) {
    return cell < block->handed || qz_block_is_old(block, cell);
}

// Runs with `block` over every block of every area.
#define QZ_EACH_BLOCK(block, space)                              \
    for (QzArea *each = (space)->areas; each; each = each->next) \
        for (QzBlock *block = each->blocks; (block) < each->blocks + each->block_count; (block)++)
