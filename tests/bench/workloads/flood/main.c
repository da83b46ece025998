// Breadth-first search over a grid with walls, with an array as the queue.
#include <inttypes.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 700 };

typedef struct {
    int64_t x, y;
} Cell;

static const Cell STEPS[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static int64_t total_distance(bool **walls, Cell start) {
    int64_t *distance = malloc(SIDE * SIDE * sizeof *distance), count = 0, total = 0;
    for (int64_t i = 0; i < SIDE * SIDE; i++) distance[i] = -1;
    distance[start.y * SIDE + start.x] = 0;
    Cell *queue = malloc(SIDE * SIDE * sizeof *queue);
    queue[count++] = start;
    for (int64_t head = 0; head < count; head++) {
        Cell cell = queue[head];
        for (int i = 0; i < 4; i++) {
            int64_t x = cell.x + STEPS[i].x, y = cell.y + STEPS[i].y;
            if (x >= 0 && y >= 0 && x < SIDE && y < SIDE && !walls[y][x] && distance[y * SIDE + x] < 0) {
                total += distance[y * SIDE + x] = distance[cell.y * SIDE + cell.x] + 1;
                queue[count++] = (Cell){x, y};
            }
        }
    }
    free(distance);
    free(queue);
    return total;
}

int main(void) {
    // Or glibc would hand its memory back to the system after each round, and spend more time on that than on the work.
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    bool **walls = malloc(SIDE * sizeof *walls);
    int64_t state = 1, total = 0;
    for (int y = 0; y < SIDE; y++) {
        walls[y] = malloc(SIDE);
        for (int x = 0; x < SIDE; x++) {
            state = state * 48271 % 2147483647;
            walls[y][x] = state % 4 == 0;
        }
    }
    for (int round = 0; round < 40; round++) total += total_distance(walls, (Cell){300 + round, 300});
    printf("%" PRId64 "\n", total);
}
