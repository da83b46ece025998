#include "runtime/containers/list.h"

#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/text/number.h"

#include <string.h>

enum {
    LEAST_GROWN_ROOM = 4,
    MOST_GUESSED_BYTES = 4 << 20,
    CACHED_BYTES = 8 << 10,
};

static const QzType string_type = {.kind = QZ_TYPE_STRING, .has_pointers = true, .size = sizeof(QzView)};
const QzType qz_string_list_type = {
    .kind = QZ_TYPE_LIST, .has_pointers = true, .size = sizeof(QzList *), .element = &string_type};

// Twice as much, or what is needed if that is more.
static inline QzRoom more_room(QzRoom old, size_t count, size_t needed, const QzType *type) {
    if (needed > QZ_BUFFER_MAX) qz_fail_too_long();
    size_t item_size = type->element->size;
    size_t room = 2 * (size_t)old.room;
    if (room <= needed)
        room = needed;
    else if (room * item_size > QZ_LARGEST_INLINE)
        room = qz_usable_size(room * item_size) / item_size;
    if (room > QZ_BUFFER_MAX) room = QZ_BUFFER_MAX;
    return (QzRoom){qz_reallocate(old.items, count * item_size, room * item_size, type->element->has_pointers),
                    (uint32_t)room};
}

void qz_list_reserve(QzList *list, size_t count, const QzType *type) {
    if (count <= list->room) return;
    QzRoom grown = more_room((QzRoom){list->items, list->room}, list->count, count, type);
    list->items = grown.items;
    list->room = grown.room;
    qz_remember((const void *)&list->items);
}

QzList *qz_list_new(size_t count, const QzType *type) {
    QzList *list = qz_allocate(sizeof *list);
    qz_list_reserve(list, count, type);
    list->count = (uint32_t)count;
    return list;
}

void qz_list_set_string(QzList *list, size_t index, QzView string) {
    QzView *item = (QzView *)list->items + index;
    *item = string;
    qz_remember(item);
}

void qz_list_remember(const QzList *list, size_t from, const QzType *type) {
    if (type->element->has_pointers && from < list->count)
        qz_remember_range(qz_list_item(list, from, type), (list->count - from) * type->element->size);
}

// A guess may be far out, and must not be what makes a heap pass its cap.
QzRoom qz_list_grow(void *items, uint32_t count, int64_t expected, const QzType *type) {
    size_t more = count < LEAST_GROWN_ROOM ? LEAST_GROWN_ROOM - count : 1;
    if (expected > (int64_t)more && !qz_thread.run->heap.cap) {
        size_t most = 4 * (size_t)count + MOST_GUESSED_BYTES / (type->element->size + 1);
        if (most > QZ_BUFFER_MAX - count) most = more;
        more = (size_t)expected < most ? (size_t)expected : most;
    }
    return more_room((QzRoom){items, count}, count, count + more, type);
}

void qz_list_make_room(QzList *list, int64_t count, const QzType *type, const QzSite *site) {
    if (count > QZ_BUFFER_MAX) qz_error_raise(site, QZ_MESSAGE(RUN_TOO_LONG));
    if (count > 0) qz_list_reserve(list, (size_t)count, type);
}

void *qz_list_insert(QzList *list, int64_t index, const QzType *type, const QzSite *site) {
    if (index < 0 || index > list->count) qz_fail_index(site, index, list->count);
    qz_list_reserve(list, (size_t)list->count + 1, type);
    char *slot = qz_list_item(list, (size_t)index, type);
    memmove(slot + type->element->size, slot, (list->count - (size_t)index) * type->element->size);
    list->count++;
    qz_list_remember(list, (size_t)index, type);
    return slot;
}

void qz_list_remove(QzList *list, int64_t index, const QzType *type, const QzSite *site) {
    if (index < 0 || index >= list->count) qz_fail_index(site, index, list->count);
    size_t item_size = type->element->size;
    char *slot = qz_list_item(list, (size_t)index, type);
    list->count--;
    memmove(slot, slot + item_size, (list->count - (size_t)index) * item_size);
    memset(qz_list_item(list, list->count, type), 0, item_size); // So that it keeps nothing alive.
    qz_list_remember(list, (size_t)index, type);
}

QzList *qz_list_slice(const QzList *list, int64_t from, int64_t to, const QzType *type, const QzSite *site) {
    qz_check_slice(site, from, to, list->count);
    size_t count = (size_t)(to - from);
    QzList *slice = qz_list_new(count, type);
    if (count) memcpy(slice->items, qz_list_item(list, (size_t)from, type), count * type->element->size);
    return slice;
}

// Copies what is already there, doubling it up to a size that stays in the cache.
static void fill(char *items, size_t size, const void *item, size_t item_size) {
    memcpy(items, item, item_size);
    size_t step = item_size;
    for (size_t done = item_size; done < size;) {
        size_t part = step < size - done ? step : size - done;
        memcpy(items + done, items, part);
        done += part;
        if (step < CACHED_BYTES) step = done;
    }
}

void *qz_repeat_item(const void *item, int64_t count, const QzType *type, const QzSite *site) {
    QzNumberText number;
    if (count < 0) qz_error_raise(site, QZ_MESSAGE(RUN_NEGATIVE_REPEAT, qz_int_text(&number, count)));
    if (count > QZ_BUFFER_MAX) qz_error_raise(site, QZ_MESSAGE(RUN_TOO_LONG));
    if (!count) return NULL;
    size_t item_size = type->element->size, size = (size_t)count * item_size;
    bool has_pointers = type->element->has_pointers;
    if (size > QZ_LARGEST_INLINE || !size || item_size % sizeof(uint64_t)) {
        char *items = qz_allocate_items(size, has_pointers);
        fill(items, size, item, item_size);
        return items;
    }
    char *items = qz_allocate_small(qz_thread.run->state, size, has_pointers);
    for (size_t at = 0, from = 0; at < size; at += sizeof(uint64_t)) {
        memcpy(items + at, (const char *)item + from, sizeof(uint64_t));
        from = from + sizeof(uint64_t) < item_size ? from + sizeof(uint64_t) : 0;
    }
    return items;
}
