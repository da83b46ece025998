// Higher-order code: map, filter and fold with a function and its context, and a sort by a comparison.
#include <inttypes.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int64_t *items, count;
} Ints;

typedef struct {
    int64_t key, rank;
} Entry;

static Ints map(Ints xs, int64_t (*f)(int64_t context, int64_t x), int64_t context) {
    Ints out = {malloc(xs.count * sizeof(int64_t)), xs.count};
    for (int64_t i = 0; i < xs.count; i++) out.items[i] = f(context, xs.items[i]);
    return out;
}

static Ints filter(Ints xs, bool (*keep)(int64_t)) {
    Ints out = {malloc(xs.count * sizeof(int64_t)), 0};
    for (int64_t i = 0; i < xs.count; i++)
        if (keep(xs.items[i])) out.items[out.count++] = xs.items[i];
    return out;
}

static int64_t fold(Ints xs, int64_t total, int64_t (*f)(int64_t, int64_t)) {
    for (int64_t i = 0; i < xs.count; i++) total = f(total, xs.items[i]);
    return total;
}

static int compare(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    return a->key < b->key || (a->key == b->key && a->rank < b->rank) ? -1 : 1;
}

static int64_t median_rank(Ints keys) {
    Entry *entries = malloc(keys.count * sizeof *entries);
    for (int64_t i = 0; i < keys.count; i++) entries[i] = (Entry){keys.items[i], i};
    qsort(entries, keys.count, sizeof *entries, compare);
    int64_t rank = entries[keys.count / 2].rank;
    free(entries);
    return rank;
}

static int64_t mix(int64_t seed, int64_t x) { return (x * 7919 + seed) % 10007; }
static bool is_kept(int64_t x) { return x % 3 != 0; }
static int64_t square(int64_t round, int64_t x) { return x * x + round; }
static int64_t add(int64_t total, int64_t x) { return total + x; }

int main(void) {
    // Or glibc would hand its memory back to the system after each round, and spend more time on that than on the work.
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    Ints numbers = {malloc(10000 * sizeof(int64_t)), 10000};
    for (int64_t i = 0; i < numbers.count; i++) numbers.items[i] = i;
    int64_t checksum = 1;
    for (int64_t round = 0; round < 6000; round++) {
        Ints mixed = map(numbers, mix, checksum), kept = filter(mixed, is_kept), squares = map(kept, square, round);
        checksum = fold(squares, checksum, add) % 1000003;
        if (round % 16 == 0) checksum += median_rank(kept);
        free(mixed.items);
        free(kept.items);
        free(squares.items);
    }
    printf("%" PRId64 "\n", checksum);
}
