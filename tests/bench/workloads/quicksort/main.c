// Sorts random ints by quicksort and by heapsort, both written out, and compares the two.
#include <inttypes.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 400000, ROUNDS = 7 };
static int64_t seed = 1;

static int64_t next_random(void) { return seed = seed * 48271 % 2147483647; }

static void swap(int64_t *xs, int64_t i, int64_t j) {
    int64_t kept = xs[i];
    xs[i] = xs[j];
    xs[j] = kept;
}

static void quicksort(int64_t *xs, int64_t low, int64_t high) {
    if (low >= high) return;
    int64_t pivot = xs[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (xs[i] < pivot) i++;
        while (xs[j] > pivot) j--;
        if (i <= j) swap(xs, i++, j--);
    }
    quicksort(xs, low, j);
    quicksort(xs, i, high);
}

static void sift(int64_t *xs, int64_t root, int64_t count) {
    while (2 * root + 1 < count) {
        int64_t child = 2 * root + 1;
        if (child + 1 < count && xs[child] < xs[child + 1]) child++;
        if (xs[root] >= xs[child]) return;
        swap(xs, root, child);
        root = child;
    }
}

static void heapsort(int64_t *xs, int64_t count) {
    for (int64_t i = count / 2; i > 0;) sift(xs, --i, count);
    while (count > 1) {
        swap(xs, 0, --count);
        sift(xs, 0, count);
    }
}

int main(void) {
    // Or glibc would hand its memory back to the system after each round, and spend more time on that than on the work.
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    int64_t checksum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        int64_t *first = malloc(COUNT * sizeof *first), *second = malloc(COUNT * sizeof *second);
        for (int64_t i = 0; i < COUNT; i++) first[i] = second[i] = next_random();
        quicksort(first, 0, COUNT - 1);
        heapsort(second, COUNT);
        for (int64_t i = 0; i < COUNT; i++) checksum = (checksum * 31 + 2 * first[i] - second[i]) % 1000000007;
        free(first);
        free(second);
    }
    printf("%" PRId64 "\n", checksum);
}
