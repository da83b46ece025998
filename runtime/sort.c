// A stable merge sort. Every loop is bounded by positions and never by what a comparison says, so one that lies can
// spoil only the order.
#include "runtime/calls.h"
#include "runtime/memory.h"
#include "runtime/text.h"

// Each caller gets its own copy, with the item's size and the comparison folded in.
#define SPECIALISED static inline __attribute__((always_inline))

typedef struct {
    size_t item_size;
    QzLess *less;
    void *closure;
} Order;

// Merges [left, middle) with [middle, end). Which side comes next cannot be predicted, so it is not a branch.
SPECIALISED void merge(Order order, const char *left, const char *middle, const char *end, char *to) {
    size_t size = order.item_size;
    const char *right = middle;
    bool in_order =
        right == end || ((size_t)(middle - left) > 2 * size && !order.less(order.closure, right, right - size));
    while (!in_order && left < middle && right < end) {
        size_t from_right = order.less(order.closure, right, left);
        memcpy(to, from_right ? right : left, size);
        to += size;
        right += from_right * size;
        left += (1 - from_right) * size;
    }
    for (; left < middle; left += size, to += size) memcpy(to, left, size);
    for (; right < end; right += size, to += size) memcpy(to, right, size);
}

// Merges ever longer runs to and fro between two areas. Gives the one that the items end up in.
SPECIALISED char *merge_sort(Order order, char *items, char *other, size_t count) {
    size_t total = count * order.item_size;
    for (size_t run = order.item_size; run < total; run *= 2) {
        for (size_t start = 0; start < total; start += 2 * run) {
            size_t middle = start + run < total ? start + run : total;
            size_t end = middle + run < total ? middle + run : total;
            merge(order, items + start, items + middle, items + end, other + start);
        }
        char *merged = other;
        other = items;
        items = merged;
    }
    return items;
}

static char *allocate_area(const QzList *list, const QzType *type) {
    return qz_allocate_items((size_t)list->count * type->element->size + 1, type->element->has_pointers);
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
        return merge_sort((Order){sizeof(int64_t), int_less, NULL}, list->items, other, list->count);
    if (kind == QZ_TYPE_FLOAT)
        return merge_sort((Order){sizeof(double), float_less, NULL}, list->items, other, list->count);
    return merge_sort((Order){sizeof(QzView), string_less, NULL}, list->items, other, list->count);
}

void qz_list_sort(QzList *list, const QzType *type) {
    if (list->count < 2) return;
    const char *sorted = sort_plain(list, allocate_area(list, type), type->element->kind);
    if (sorted != list->items) memcpy(list->items, sorted, (size_t)list->count * type->element->size);
}

static char *sort_with(Order order, char *items, char *other, size_t count) {
    if (order.item_size == 8) return merge_sort((Order){8, order.less, order.closure}, items, other, count);
    if (order.item_size == 16) return merge_sort((Order){16, order.less, order.closure}, items, other, count);
    return merge_sort(order, items, other, count);
}

// The comparison may change the list, or fail, so the work is done on a copy.
void qz_list_sort_by(QzList *list, const QzType *type, QzLess *less, void *closure) {
    size_t count = list->count;
    size_t size = type->element->size;
    if (count < 2) return;
    char *copy = memcpy(allocate_area(list, type), list->items, count * size);
    const char *sorted = sort_with((Order){size, less, closure}, copy, allocate_area(list, type), count);
    if (list->count < count) count = list->count;
    if (count) memcpy(list->items, sorted, count * size);
}
