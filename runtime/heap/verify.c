// The checks of stress mode. They use nothing of mark.c, and look at every word of every scanned object.
#include "runtime/context.h"

#include <stdlib.h>

typedef struct {
    QzHeap *heap;
    QzIndex index;
    bool is_full;
} Check;

typedef void WordCheck(const Check *check, const QzArea *area, const uintptr_t *word);

static _Noreturn void fail(const char *problem, const uintptr_t *word) {
    (void)fprintf(stderr, "qzllvm: internal error: %s (the word at %p)\n", problem, (const void *)word);
    abort();
}

static bool points_at_doomed(const Check *check, uintptr_t word) {
    const QzBlock *block = qz_index_find(&check->index, word);
    uint32_t cell = block ? qz_block_cell_at(block, word) : 0;
    return block && qz_block_holds_object(block, cell) && !qz_block_survives(block, cell, check->is_full);
}

static void check_each_word(QzHeap *heap, bool is_full, WordCheck *check_word) {
    Check check = {heap, qz_space_index(&heap->space), is_full};
    QZ_EACH_BLOCK (block, &heap->space) {
        for (uint32_t cell = 0; block->is_scanned && cell < block->cells; cell++) {
            if (!qz_block_survives(block, cell, is_full)) continue;
            const uintptr_t *words = (const uintptr_t *)qz_block_cell(block, cell);
            for (size_t i = 0; i < block->cell_size / sizeof *words; i++)
                if (points_at_doomed(&check, words[i])) check_word(&check, block->area, &words[i]);
        }
    }
}

// A word that has not changed since the last collection pointed at nothing then. It is a number, a pointer of C's or
// padding, and only now happens to point at a young object.
static void check_barrier(const Check *check, const QzArea *area, const uintptr_t *word) {
    const QzState *state = check->heap->space.state;
    if (state->cards[(uintptr_t)word >> QZ_CARD_SHIFT & state->card_mask] == QZ_CARD_DIRTY) return;
    if (area->shadow && area->shadow[word - (const uintptr_t *)area->start] != *word)
        fail("an old object was given a young one with no write barrier", word);
    qz_remember_in(state, word);
}

void qz_verify_barriers(QzHeap *heap) {
    check_each_word(heap, false, check_barrier);
}

static void refuse_word(const Check *check, const QzArea *area, const uintptr_t *word) {
    (void)check, (void)area;
    fail("an object that can be reached is about to be freed", word);
}

void qz_verify_survivors(QzHeap *heap, bool is_full) {
    check_each_word(heap, is_full, refuse_word);
    Check check = {heap, qz_space_index(&heap->space), is_full};
    for (const QzRoots *roots = heap->roots; roots; roots = roots->next) {
        const uintptr_t *words = roots->start;
        for (size_t i = 0; i < roots->size / sizeof *words; i++)
            if (points_at_doomed(&check, words[i])) refuse_word(&check, NULL, &words[i]);
    }
}

void qz_verify_note_contents(QzHeap *heap) {
    QZ_EACH_BLOCK (block, &heap->space) {
        if (!block->is_scanned || !block->old_count) continue;
        QzArea *area = block->area;
        if (!area->shadow) area->shadow = malloc(area->size);
        for (uint32_t cell = 0; area->shadow && cell < block->cells; cell++) {
            const char *object = qz_block_cell(block, cell);
            if (qz_block_is_old(block, cell))
                memcpy((char *)area->shadow + (object - area->start), object, block->cell_size);
        }
    }
}
