// Conway's Life on a torus, kept in a global array of rows.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 200, GENERATIONS = 700 };
static int64_t **cells;

static int64_t **blank(void) {
    int64_t **rows = malloc(SIDE * sizeof *rows);
    for (int y = 0; y < SIDE; y++) rows[y] = calloc(SIDE, sizeof **rows);
    return rows;
}

static int64_t neighbours(int64_t x, int64_t y) {
    int64_t count = 0;
    for (int64_t dy = -1; dy <= 1; dy++)
        for (int64_t dx = -1; dx <= 1; dx++) count += cells[(y + dy + SIDE) % SIDE][(x + dx + SIDE) % SIDE];
    return count - cells[y][x];
}

static int64_t step(void) {
    int64_t **next = blank(), alive = 0;
    for (int64_t y = 0; y < SIDE; y++) {
        for (int64_t x = 0; x < SIDE; x++) {
            int64_t count = neighbours(x, y);
            if (count == 3 || (count == 2 && cells[y][x] == 1)) {
                next[y][x] = 1;
                alive++;
            }
        }
    }
    for (int y = 0; y < SIDE; y++) free(cells[y]);
    free(cells);
    cells = next;
    return alive;
}

int main(void) {
    cells = blank();
    int64_t seed = 1, checksum = 0;
    for (int64_t i = 0; i < SIDE * SIDE; i++) {
        seed = seed * 48271 % 2147483647;
        if (seed % 3 == 0) cells[i / SIDE][i % SIDE] = 1;
    }
    for (int generation = 0; generation < GENERATIONS; generation++) checksum = (checksum * 31 + step()) % 1000000007;
    printf("%" PRId64 "\n", checksum);
}
