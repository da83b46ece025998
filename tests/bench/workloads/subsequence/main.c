// Dynamic programming: the longest common subsequence of two strings in a full table, and a knapsack in one row.
#include <inttypes.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int64_t state = 1;

static int64_t next_random(int64_t bound) {
    state = state * 48271 % 2147483647;
    return state % bound;
}

static int64_t max(int64_t a, int64_t b) { return b > a ? b : a; }

static char *bases(int64_t count) {
    char *text = calloc(count + 1, 1);
    for (int64_t i = 0; i < count; i++) text[i] = "acgt"[next_random(4)];
    return text;
}

static int64_t common(const char *a, const char *b) {
    int64_t rows = strlen(a), columns = strlen(b);
    int64_t **table = malloc((rows + 1) * sizeof *table);
    for (int64_t i = 0; i <= rows; i++) table[i] = calloc(columns + 1, sizeof **table);
    for (int64_t i = 0; i < rows; i++)
        for (int64_t j = 0; j < columns; j++)
            table[i + 1][j + 1] = a[i] == b[j] ? table[i][j] + 1 : max(table[i][j + 1], table[i + 1][j]);
    int64_t length = table[rows][columns];
    for (int64_t i = 0; i <= rows; i++) free(table[i]);
    free(table);
    return length;
}

static int64_t knapsack(int64_t items, int64_t capacity) {
    int64_t *best = calloc(capacity + 1, sizeof *best);
    for (int64_t item = 0; item < items; item++) {
        int64_t weight = 1 + next_random(500), value = next_random(1000);
        for (int64_t room = capacity; room >= weight; room--) best[room] = max(best[room], best[room - weight] + value);
    }
    int64_t result = best[capacity];
    free(best);
    return result;
}

int main(void) {
    // Or glibc would hand its memory back to the system after each round, and spend more time on that than on the work.
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    int64_t total = 0;
    for (int round = 0; round < 100; round++) {
        char *a = bases(900), *b = bases(1000);
        total += common(a, b) + knapsack(150, 20000);
        free(a);
        free(b);
    }
    printf("%" PRId64 "\n", total);
}
