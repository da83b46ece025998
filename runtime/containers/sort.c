// A stable merge sort. Every loop is bounded by positions and never by what a comparison says, so one that lies can
// spoil only the order.
#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/context.h"
#include "runtime/text/text.h"

// Each caller gets its own copy, with the item's size and the comparison folded in.
#define SPECIALISED static inline __attribute__((always_inline))

typedef struct {
    size_t item_size;
    QzLess *less;
    void *closure;
    bool indirect;        // Comparing an item follows the pointer that it starts with.
    const QzState *state; // If a comparison may collect while pointers are being moved; otherwise NULL.
} Order;

enum { LOOKAHEAD = 8, SHORTEST_FROM_BOTH_ENDS = 4 };

// Each comparison waits for the one before, so they cannot overlap their cache misses by themselves.
SPECIALISED void look_ahead(Order order, const char *item, const char *end) {
    size_t distance = LOOKAHEAD * order.item_size;
    if (order.indirect && distance < (size_t)(end - item)) __builtin_prefetch(*(void *const *)(item + distance));
}

SPECIALISED void move_item(Order order, char *to, const char *item) {
    memcpy(to, item, order.item_size);
    if (!order.state) return;
    qz_remember_in(order.state, to);
    if (order.item_size > sizeof(void *)) qz_remember_in(order.state, to + order.item_size - 1);
    if (order.item_size > QZ_CARD_SIZE) qz_remember_range(to, order.item_size);
}

// Each choice waits for the one before, so two chains of them, from both ends, take little longer than one. The runs
// are equally long, and neither chain can then pass the end of one. False if they do not meet, as when a comparison
// lies.
SPECIALISED bool merge_from_both_ends(Order order, const char *left, const char *middle, const char *end, char *to) {
    size_t size = order.item_size;
    const char *right = middle, *left_end = middle, *right_end = end;
    for (char *to_end = to + (end - left); to < to_end; to += size) {
        size_t from_right = order.less(order.closure, right, left);
        size_t from_left = order.less(order.closure, right_end - size, left_end - size);
        const char *first = from_right ? right : left, *last = (from_left ? left_end : right_end) - size;
        look_ahead(order, first, end);
        move_item(order, to, first);
        move_item(order, to_end -= size, last);
        right += from_right * size;
        left += (1 - from_right) * size;
        left_end -= from_left * size;
        right_end -= (1 - from_left) * size;
    }
    return left == left_end;
}

// Merges [left, middle) with [middle, end). Which side comes next cannot be predicted, so it is not a branch.
SPECIALISED void merge(Order order, const char *left, const char *middle, const char *end, char *to) {
    size_t size = order.item_size;
    const char *right = middle;
    bool in_order =
        right == end || ((size_t)(middle - left) > 2 * size && !order.less(order.closure, right, right - size));
    bool is_even = middle - left == end - middle && (size_t)(end - middle) >= SHORTEST_FROM_BOTH_ENDS * size;
    if (!in_order && is_even && merge_from_both_ends(order, left, middle, end, to)) return;
    while (!in_order && left < middle && right < end) {
        size_t from_right = order.less(order.closure, right, left);
        const char *taken = from_right ? right : left;
        look_ahead(order, taken, end);
        move_item(order, to, taken);
        to += size;
        right += from_right * size;
        left += (1 - from_right) * size;
    }
    for (; left < middle; left += size, to += size) move_item(order, to, left);
    for (; right < end; right += size, to += size) move_item(order, to, right);
}

// Merges ever longer runs to and fro between two areas, each as soon as its halves are ready and so still in the cache.
// Gives the area that the items end up in.
SPECIALISED char *merge_sort(Order order, char *items, char *other, size_t count) {
    char *areas[] = {items, other};
    size_t size = order.item_size;
    unsigned level = 0;
    for (size_t done = 2; done - 2 < count; done += 2) {
        size_t end = done < count ? done : count;
        // As the carries of a binary counter; and at the end, all the way up.
        for (level = 0; end == count ? (size_t)1 << level < count : done % ((size_t)2 << level) == 0; level++) {
            size_t run = (size_t)1 << level;
            size_t start = (end - 1) & ~(2 * run - 1);
            size_t middle = start + run < end ? start + run : end;
            const char *from = areas[level % 2];
            merge(order, from + start * size, from + middle * size, from + end * size,
                  areas[1 - level % 2] + start * size);
        }
    }
    return areas[level % 2];
}

static char *allocate_area(const QzList *list, const QzType *type) {
    return qz_allocate_items((size_t)list->count * type->element->size, type->element->has_pointers);
}

static bool int_less(void *closure, const void *left, const void *right) {
    (void)closure;
    return *(const int64_t *)left < *(const int64_t *)right;
}

static bool float_less(void *closure, const void *left, const void *right) {
    (void)closure;
    return *(const double *)left < *(const double *)right;
}

static bool string_less(void *closure, const void *left, const void *right) {
    (void)closure;
    return qz_string_order(*(const QzView *)left, *(const QzView *)right) < 0;
}

static char *sort_plain(QzList *list, char *other, QzTypeKind kind) {
    if (kind == QZ_TYPE_INT)
        return merge_sort((Order){sizeof(int64_t), int_less, NULL, false, NULL}, list->items, other, list->count);
    if (kind == QZ_TYPE_FLOAT)
        return merge_sort((Order){sizeof(double), float_less, NULL, false, NULL}, list->items, other, list->count);
    return merge_sort((Order){sizeof(QzView), string_less, NULL, true, NULL}, list->items, other, list->count);
}

void qz_list_sort(QzList *list, const QzType *type) {
    if (list->count < 2) return;
    const char *sorted = sort_plain(list, allocate_area(list, type), type->element->kind);
    if (sorted != list->items) memcpy(list->items, sorted, (size_t)list->count * type->element->size);
    qz_list_remember(list, 0, type);
}

static char *sort_with(Order order, char *items, char *other, size_t count) {
    if (order.item_size == 8)
        return merge_sort((Order){8, order.less, order.closure, order.indirect, order.state}, items, other, count);
    if (order.item_size == 16)
        return merge_sort((Order){16, order.less, order.closure, order.indirect, order.state}, items, other, count);
    if (order.item_size == 24)
        return merge_sort((Order){24, order.less, order.closure, order.indirect, order.state}, items, other, count);
    return merge_sort(order, items, other, count);
}

// The comparison may change the list, or fail, so the work is done on a copy.
void qz_list_sort_by(QzList *list, const QzType *type, QzLess *less, void *closure) {
    size_t count = list->count;
    size_t size = type->element->size;
    bool has_pointers = type->element->has_pointers;
    if (count < 2) return;
    char *copy = memcpy(allocate_area(list, type), list->items, count * size);
    const char *sorted =
        sort_with((Order){size, less, closure, has_pointers, has_pointers ? qz_thread.run->state : NULL}, copy,
                  allocate_area(list, type), count);
    if (list->count < count) count = list->count;
    if (count) memcpy(list->items, sorted, count * size);
    qz_list_remember(list, 0, type);
}
