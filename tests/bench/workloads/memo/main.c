// A hash map with int keys: counts of random numbers, with removal once a count is high enough.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

// Linear probing; a count of 0 marks a free slot.
typedef struct {
    int64_t key, count;
} Slot;

static Slot *slots;
static uint64_t mask, used;

static uint64_t home(int64_t key) { return ((uint64_t)key * 0x9e3779b97f4a7c15 >> 32) & mask; }

static Slot *find(int64_t key) {
    uint64_t i = home(key);
    while (slots[i].count && slots[i].key != key) i = (i + 1) & mask;
    return &slots[i];
}

static void grow(void) {
    Slot *old = slots;
    uint64_t size = mask + 1;
    slots = calloc(2 * size, sizeof *slots);
    mask = 2 * size - 1;
    for (uint64_t i = 0; i < size; i++)
        if (old[i].count) *find(old[i].key) = old[i];
    free(old);
}

static void erase(Slot *slot) {
    uint64_t hole = slot - slots;
    for (uint64_t i = (hole + 1) & mask; slots[i].count; i = (i + 1) & mask) {
        if (((i - home(slots[i].key)) & mask) >= ((i - hole) & mask)) {
            slots[hole] = slots[i];
            hole = i;
        }
    }
    slots[hole].count = 0;
    used--;
}

int main(void) {
    slots = calloc(8, sizeof *slots);
    mask = 7;
    int64_t state = 1, removed = 0, total = 0;
    for (int i = 0; i < 20000000; i++) {
        state = state * 48271 % 2147483647;
        int64_t key = state % 100003 * 7919;
        Slot *slot = find(key);
        slot->key = key;
        if (++slot->count == 20) {
            erase(slot);
            removed++;
        } else if (slot->count == 1 && 2 * ++used > mask) {
            grow();
        }
    }
    for (uint64_t i = 0; i <= mask; i++) total += slots[i].key % 1000 * slots[i].count;
    printf("%" PRId64 " %" PRIu64 " %" PRId64 "\n", removed, used, total);
}
