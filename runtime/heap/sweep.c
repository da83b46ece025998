// Freeing what marking did not reach. A cell is free once it has no mark, so only whole blocks are dealt with here.
#include "runtime/heap/collector.h"

#include "runtime/system/sanitizer.h"

enum {
    WORTH_FILLING = 8, // A block is allocated from again if at least one cell in so many is free.
    SPOILT = 0xdb,     // Neither an address nor a likely number.
};

// So that a use of a dead object shows.
static void spoil_dead_objects(const QzHeap *heap, const QzBlock *block, bool is_full) {
    if (!heap->is_stressed && !QZ_POISONS) return;
    for (uint32_t cell = 0; cell < block->cells; cell++) {
        if (qz_block_survives(block, cell, is_full) || !qz_block_holds_object(block, cell)) continue;
        if (heap->is_stressed) memset(qz_block_cell(block, cell), SPOILT, block->cell_size);
        QZ_POISON(qz_block_cell(block, cell), block->cell_size);
    }
}

// Gives the bytes by which its old objects have grown.
static size_t settle(QzHeap *heap, QzBlock *block) {
    size_t more = (size_t)block->old_count - block->counted;
    size_t bytes = more * block->cell_size;
    heap->old.bytes += bytes;
    heap->old.work += block->is_scanned ? bytes : more * sizeof(uintptr_t);
    bool has_grown = block->old_count > block->counted;
    block->counted = block->old_count;
    block->handed = 0;
    block->is_clean = false;
    return has_grown ? bytes : 0;
}

static void file_block(QzHeap *heap, QzBlock *block) {
    if (!block->old_count) {
        qz_space_give_back(&heap->space, block);
    } else if ((block->cells - block->old_count) * WORTH_FILLING >= block->cells) {
        QzSizeClass *blocks = &heap->classes[block->is_scanned][block->size_class];
        block->next = blocks->waiting;
        blocks->waiting = block;
    }
}

static void file_watches(QzHeap *heap, QzWatch *first, bool is_full) {
    if (!first) return;
    QzIndex index = qz_space_index(&heap->space);
    for (QzWatch *watch = first, *next = NULL; watch; watch = next) {
        const QzBlock *block = qz_index_find(&index, (uintptr_t)watch->object);
        uint32_t cell = qz_block_cell_at(block, (uintptr_t)watch->object);
        QzWatch **list = qz_block_survives(block, cell, is_full) ? &heap->watches->old : &heap->watches->dead;
        next = watch->next;
        watch->next = *list;
        *list = watch;
    }
}

// A young collection looks only at those of young objects, so that many old ones cost it nothing.
static void sweep_watches(QzHeap *heap, bool is_full) {
    if (!heap->watches) return;
    QzWatches before = *heap->watches;
    *heap->watches = (QzWatches){.old = is_full ? NULL : before.old, .dead = before.dead};
    file_watches(heap, before.young, is_full);
    if (is_full) file_watches(heap, before.old, true);
}

size_t qz_sweep_young(QzHeap *heap) {
    sweep_watches(heap, false);
    size_t survived = 0;
    while (heap->young_blocks) {
        QzBlock *block = heap->young_blocks;
        heap->young_blocks = block->next;
        spoil_dead_objects(heap, block, false);
        survived += settle(heap, block);
        file_block(heap, block);
    }
    return survived;
}

static void keep_traced(QzBlock *block) {
    for (size_t i = 0; i * 64 < block->cells; i++) block->marks[i] = (QzMarks){.old = block->marks[i].traced};
    block->old_count = block->traced_count;
    block->traced_count = 0;
}

// The blocks are filed from the last to the first, which leaves the first to be filled first.
size_t qz_sweep_all(QzHeap *heap) {
    sweep_watches(heap, true);
    size_t survived = 0;
    heap->young_blocks = NULL;
    memset(heap->classes, 0, sizeof heap->classes);
    QzBlock *with_room = NULL;
    QZ_EACH_BLOCK (block, &heap->space) {
        if (!block->cells) continue;
        spoil_dead_objects(heap, block, true);
        keep_traced(block);
        survived += settle(heap, block);
        if (block->old_count == block->cells) continue;
        block->next = with_room;
        with_room = block;
    }
    while (with_room) {
        QzBlock *block = with_room;
        with_room = block->next;
        file_block(heap, block);
    }
    return survived;
}
