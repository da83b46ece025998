#include "runtime/containers/list.h"

#include "runtime/calls.h"
#include "runtime/errors/error.h"
#include "runtime/heap/heap.h"
#include "runtime/text/number.h"

#include <string.h>

enum { LEAST_GROWN_ROOM = 4 };

static const QzType string_type = {.kind = QZ_TYPE_STRING, .has_pointers = true, .size = sizeof(QzView)};
const QzType qz_string_list_type = {
    .kind = QZ_TYPE_LIST, .has_pointers = true, .size = sizeof(QzList *), .element = &string_type};

static void move_to_room(QzList *list, size_t room, const QzType *type) {
    size_t item_size = type->element->size;
    list->items = qz_reallocate(list->items, list->count * item_size, room * item_size, type->element->has_pointers);
    list->room = (uint32_t)room;
    qz_remember(&list->items);
}

void qz_list_reserve(QzList *list, size_t count, const QzType *type) {
    if (count <= list->room) return;
    if (count > QZ_BUFFER_MAX) qz_fail_too_long();
    size_t item_size = type->element->size;
    size_t doubled = list->room && item_size ? qz_usable_size(2 * item_size * list->room) / item_size : 0;
    if (doubled > QZ_BUFFER_MAX) doubled = QZ_BUFFER_MAX;
    move_to_room(list, count > doubled ? count : doubled, type);
}

QzList *qz_list_new(size_t count, const QzType *type) {
    QzList *list = qz_allocate(sizeof *list);
    qz_list_reserve(list, count, type);
    list->count = (uint32_t)count;
    return list;
}

void qz_list_remember(const QzList *list, size_t from, const QzType *type) {
    if (type->element->has_pointers && from < list->count)
        qz_remember_range(qz_list_item(list, from, type), (list->count - from) * type->element->size);
}

void qz_list_grow(QzList *list, const QzType *type) {
    qz_list_reserve(list, list->count < LEAST_GROWN_ROOM ? LEAST_GROWN_ROOM : (size_t)list->count + 1, type);
}

void qz_list_make_room(QzList *list, int64_t count, const QzType *type, const QzSite *site) {
    if (count > QZ_BUFFER_MAX) qz_error_raise(site, QZ_MESSAGE(RUN_TOO_LONG));
    if (count > 0) qz_list_reserve(list, (size_t)count, type);
}

void *qz_list_insert(QzList *list, int64_t index, const QzType *type, const QzSite *site) {
    if (index < 0 || index > list->count) qz_fail_index(site, index, list->count);
    if (list->count >= list->room) qz_list_grow(list, type);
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
        if (step < 8192) step = done;
    }
}

QzList *qz_list_repeat(const void *item, int64_t count, const QzType *type, const QzSite *site) {
    QzNumberText number;
    if (count < 0) qz_error_raise(site, QZ_MESSAGE(RUN_NEGATIVE_REPEAT, qz_int_text(&number, count)));
    if (count > QZ_BUFFER_MAX) qz_error_raise(site, QZ_MESSAGE(RUN_TOO_LONG));
    QzList *list = qz_list_new((size_t)count, type);
    if (count) fill(list->items, (size_t)count * type->element->size, item, type->element->size);
    return list;
}
