// Merge sort that makes new arrays at every level. Each function frees the arrays that it is done with.
#include <inttypes.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t *items, count;
} Ints;

static Ints part(Ints xs, int64_t from, int64_t to) {
    size_t size = (to - from) * sizeof(int64_t);
    return (Ints){memcpy(malloc(size), xs.items + from, size), to - from};
}

static Ints merge(Ints left, Ints right) {
    Ints out = {malloc((left.count + right.count) * sizeof(int64_t)), 0};
    int64_t i = 0, j = 0;
    while (i < left.count && j < right.count)
        out.items[out.count++] = left.items[i] <= right.items[j] ? left.items[i++] : right.items[j++];
    while (i < left.count) out.items[out.count++] = left.items[i++];
    while (j < right.count) out.items[out.count++] = right.items[j++];
    free(left.items);
    free(right.items);
    return out;
}

static Ints sorted(Ints xs) {
    if (xs.count < 2) return xs;
    Ints left = sorted(part(xs, 0, xs.count / 2)), right = sorted(part(xs, xs.count / 2, xs.count));
    free(xs.items);
    return merge(left, right);
}

int main(void) {
    // Or glibc would hand its memory back to the system after each round, and spend more time on that than on the work.
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    int64_t seed = 1, total = 0;
    for (int round = 0; round < 20; round++) {
        Ints xs = {malloc(200000 * sizeof(int64_t)), 200000};
        for (int64_t i = 0; i < xs.count; i++) xs.items[i] = seed = seed * 48271 % 2147483647;
        xs = sorted(xs);
        total += xs.items[1000];
        free(xs.items);
    }
    printf("%" PRId64 "\n", total);
}
