// A town as a graph whose nodes are pairs of coordinates: its districts by breadth-first search, the quickest routes by
// A* with a cost for turning, the busiest streets, and a spanning forest by Kruskal's algorithm.
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = 200, TRIPS = 40, TURN_COST = 3, LEAST_COST = 4 };
typedef enum { NORTH, EAST, SOUTH, WEST } Heading;
typedef struct { int x, y; } Node;
typedef struct { Node to; Heading heading; int cost; } Edge;
typedef struct { Edge *items; int count; } Edges;
typedef struct { Node from, to; int cost; } Street;
typedef struct { Node node; int heading; } State;
typedef struct { int cost; State before; } Best;
typedef struct { Node from, to; } Link;
typedef struct { int bound; State state; } Open;
typedef struct { Open *items; int count, room; } Heap;

static uint64_t hash_ints(const int *ints, size_t count) {
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++) hash = (hash + ints[i]) * 0x9e3779b97f4a7c15u;
    return hash >> 32;
}

// A hash table whose keys are made of ints. `at` adds a missing key, with a value of zeros.
#define TABLE(Name, Key, Value)                                                                        \
    typedef struct { Key key; Value value; bool used; } Name##Slot;                                    \
    typedef struct { Name##Slot *slots; size_t count, room; } Name;                                    \
    static Name Name##_new(size_t room) { return (Name){calloc(room, sizeof(Name##Slot)), 0, room}; }  \
    static Name##Slot *Name##_find(const Name *t, Key key) {                                           \
        for (uint64_t i = hash_ints((int *)&key, sizeof key / sizeof(int));; i++) {                    \
            Name##Slot *slot = &t->slots[i & (t->room - 1)];                                           \
            if (!slot->used || !memcmp(&slot->key, &key, sizeof key)) return slot;                     \
        }                                                                                              \
    }                                                                                                  \
    static Value *Name##_at(Name *t, Key key) {                                                        \
        if (t->count * 2 >= t->room) {                                                                 \
            Name old = *t;                                                                             \
            *t = Name##_new(old.room * 2), t->count = old.count;                                       \
            for (size_t i = 0; i < old.room; i++)                                                      \
                if (old.slots[i].used) *Name##_find(t, old.slots[i].key) = old.slots[i];               \
            free(old.slots);                                                                           \
        }                                                                                              \
        Name##Slot *slot = Name##_find(t, key);                                                        \
        if (!slot->used) slot->key = key, slot->used = true, t->count++;                               \
        return &slot->value;                                                                           \
    }
TABLE(Graph, Node, Edges)
TABLE(Seen, Node, bool)
TABLE(Bests, State, Best)
TABLE(Traffic, Link, int)
TABLE(Partition, Node, Node)

static int64_t seed = 3;

static int next_random(int limit) {
    seed = (seed * 1103515245 + 12345) & 0x7fffffff;
    return (seed >> 8) % limit;
}

static int compare(Node a, Node b) { return a.x != b.x ? a.x - b.x : a.y - b.y; }

static bool earlier(Open a, Open b) {
    if (a.bound != b.bound) return a.bound < b.bound;
    int order = compare(a.state.node, b.state.node);
    return order ? order < 0 : a.state.heading < b.state.heading;
}

static void heap_push(Heap *h, Open item) {
    if (h->count == h->room) h->items = realloc(h->items, (h->room = h->room * 2 + 8) * sizeof item);
    int hole = h->count++;
    for (; hole && earlier(item, h->items[(hole - 1) / 2]); hole = (hole - 1) / 2) h->items[hole] = h->items[(hole - 1) / 2];
    h->items[hole] = item;
}

static Open heap_pop(Heap *h) {
    Open least = h->items[0], last = h->items[--h->count];
    int hole = 0;
    for (int child; (child = 2 * hole + 1) < h->count; hole = child) {
        if (child + 1 < h->count && earlier(h->items[child + 1], h->items[child])) child++;
        if (!earlier(h->items[child], last)) break;
        h->items[hole] = h->items[child];
    }
    h->items[hole] = last;
    return least;
}

static void add_edge(Graph *graph, Node from, Edge edge) {
    Edges *edges = Graph_at(graph, from);
    edges->items = realloc(edges->items, (edges->count + 1) * sizeof edge);
    edges->items[edges->count++] = edge;
}

static int build_town(Graph *town, Street *streets) {
    int count = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            for (Heading heading = EAST; heading <= SOUTH; heading++) {
                if (next_random(100) < 30) continue;
                Node from = {x, y}, to = {x + (heading == EAST), y + (heading == SOUTH)};
                int cost = LEAST_COST + next_random(6);
                add_edge(town, from, (Edge){to, heading, cost});
                add_edge(town, to, (Edge){from, (heading + 2) % 4, cost});
                streets[count++] = (Street){from, to, cost};
            }
    return count;
}

static bool see(Seen *seen, Node node) {
    bool *known = Seen_at(seen, node);
    return !*known && (*known = true);
}

// The nodes that `start` leads to and that are not yet seen, nearest first.
static int district(const Graph *graph, Node start, Seen *seen, Node *found) {
    int count = 0;
    found[count++] = start;
    for (int next = 0; next < count; next++) {
        Edges edges = Graph_find(graph, found[next])->value;
        for (int i = 0; i < edges.count; i++)
            if (see(seen, edges.items[i].to)) found[count++] = edges.items[i].to;
    }
    return count;
}

static int estimate(Node from, Node to) { return (abs(from.x - to.x) + abs(from.y - to.y)) * LEAST_COST; }

// The cost of the quickest route and its nodes, from the goal back. A state is a node and the heading on arrival.
static int quickest(const Graph *town, Node start, Node goal, Node *path, int *length) {
    State first = {start, NORTH};
    Bests best = Bests_new(8);
    Heap open = {0};
    *Bests_at(&best, first) = (Best){0, first};
    heap_push(&open, (Open){estimate(start, goal), first});
    int cost = 0;
    for (*length = 0; open.count;) {
        Open next = heap_pop(&open);
        State state = next.state;
        cost = Bests_find(&best, state)->value.cost;
        if (next.bound > cost + estimate(state.node, goal)) continue;
        if (!compare(state.node, goal)) {
            for (path[(*length)++] = goal; memcmp(&state, &first, sizeof state); path[(*length)++] = state.node)
                state = Bests_find(&best, state)->value.before;
            break;
        }
        Edges edges = Graph_find(town, state.node)->value;
        for (Edge *edge = edges.items; edge < edges.items + edges.count; edge++) {
            int total = cost + edge->cost + (edge->heading == state.heading ? 0 : TURN_COST);
            State to = {edge->to, edge->heading};
            BestsSlot *known = Bests_find(&best, to);
            if (known->used && known->value.cost <= total) continue;
            *Bests_at(&best, to) = (Best){total, state};
            heap_push(&open, (Open){total + estimate(edge->to, goal), to});
        }
    }
    free(best.slots), free(open.items);
    return *length ? cost : 0;
}

static Node root(Partition *partition, Node node) {
    PartitionSlot *slot = Partition_find(partition, node);
    return slot->used ? (slot->value = root(partition, slot->value)) : node;
}

static int by_cost(const void *a, const void *b) { return ((const Street *)a)->cost - ((const Street *)b)->cost; }

static int spanning_cost(Street *streets, int count) {
    qsort(streets, count, sizeof *streets, by_cost);
    Partition partition = Partition_new(8);
    int total = 0;
    for (Street *street = streets; street < streets + count; street++) {
        Node first = root(&partition, street->from), second = root(&partition, street->to);
        if (compare(first, second)) *Partition_at(&partition, second) = first, total += street->cost;
    }
    free(partition.slots);
    return total;
}

int main(void) {
    Street *streets = malloc(2 * SIDE * SIDE * sizeof *streets);
    Graph town = Graph_new(8);
    int street_count = build_town(&town, streets), size = 0, districts = 0;
    Node *nodes = malloc(town.count * sizeof *nodes), *found = malloc(4 * town.count * sizeof *found);
    Seen seen = Seen_new(8);
    for (int i = 0; i < street_count; i++) {
        if (!see(&seen, streets[i].from)) continue;
        int count = district(&town, streets[i].from, &seen, found);
        if (count > size) memcpy(nodes, found, (size = count) * sizeof *nodes);
        districts++;
    }
    free(seen.slots);
    printf("%zu crossings, %d districts, %d in the largest\n", town.count, districts, size);

    Traffic traffic = Traffic_new(8);
    int total = 0, busiest = 0, length;
    for (int trip = 0; trip < TRIPS; trip++) {
        Node start = nodes[next_random(size)], goal = nodes[next_random(size)], *path = found;
        total += quickest(&town, start, goal, path, &length);
        for (int i = 1; i < length; i++) {
            Link link = compare(path[i], path[i - 1]) < 0 ? (Link){path[i], path[i - 1]} : (Link){path[i - 1], path[i]};
            int count = ++*Traffic_at(&traffic, link);
            if (count > busiest) busiest = count;
        }
    }
    printf("trips cost %d on %zu streets, at most %d on one\n", total, traffic.count, busiest);
    printf("a spanning forest costs %d\n", spanning_cost(streets, street_count));
}
