// Shortest paths in a random graph: adjacency arrays of structs, and a binary heap of them.
#include <inttypes.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 50000, DEGREE = 8 };

typedef struct {
    int64_t node, cost;
} Step;

typedef struct {
    Step *items;
    int64_t count, room;
} Steps;

static void append(Steps *steps, Step step) {
    if (steps->count == steps->room) {
        steps->room = steps->room ? 2 * steps->room : 4;
        steps->items = realloc(steps->items, steps->room * sizeof(Step));
    }
    steps->items[steps->count++] = step;
}

static void heap_push(Steps *heap, Step step) {
    int64_t i = heap->count;
    append(heap, step);
    for (; i > 0 && heap->items[(i - 1) / 2].cost > step.cost; i = (i - 1) / 2) heap->items[i] = heap->items[(i - 1) / 2];
    heap->items[i] = step;
}

static Step heap_pop(Steps *heap) {
    Step *items = heap->items, first = items[0], last = items[--heap->count];
    int64_t i = 0;
    while (2 * i + 1 < heap->count) {
        int64_t child = 2 * i + 1;
        if (child + 1 < heap->count && items[child + 1].cost < items[child].cost) child++;
        if (items[child].cost >= last.cost) break;
        items[i] = items[child];
        i = child;
    }
    items[i] = last;
    return first;
}

static int64_t total_distance(const Steps *graph, int64_t source) {
    int64_t *distance = malloc(NODES * sizeof *distance), total = 0;
    for (int64_t i = 0; i < NODES; i++) distance[i] = (int64_t)1 << 40;
    distance[source] = 0;
    Steps heap = {0};
    append(&heap, (Step){source, 0});
    while (heap.count) {
        Step step = heap_pop(&heap);
        if (step.cost > distance[step.node]) continue;
        total += step.cost;
        for (int64_t i = 0; i < graph[step.node].count; i++) {
            Step edge = graph[step.node].items[i];
            int64_t cost = step.cost + edge.cost;
            if (cost < distance[edge.node]) {
                distance[edge.node] = cost;
                heap_push(&heap, (Step){edge.node, cost});
            }
        }
    }
    free(heap.items);
    free(distance);
    return total;
}

int main(void) {
    // Or glibc would hand its memory back to the system after each round, and spend more time on that than on the work.
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    Steps *graph = calloc(NODES, sizeof *graph);
    int64_t state = 1, total = 0;
    for (int64_t node = 0; node < NODES; node++) {
        for (int i = 0; i < DEGREE; i++) {
            state = state * 48271 % 2147483647;
            append(&graph[node], (Step){state % NODES, 1 + state / NODES % 1000});
        }
    }
    for (int64_t source = 0; source < 40; source++) total += total_distance(graph, source);
    printf("%" PRId64 "\n", total);
}
