// How the rest of the runtime makes lists. `type` is that of the list itself.
#pragma once

#include "runtime/layout.h"

extern const QzType qz_string_list_type;

// The caller fills in its items, which are the newest object.
QzList *qz_list_new(size_t count, const QzType *type);

// Makes room for so many items in all.
void qz_list_reserve(QzList *list, size_t count, const QzType *type);

// For a list of strings. It has the write barrier in it.
void qz_list_set_string(QzList *list, size_t index, QzView string);
// The write barrier, for the items from an index on.
void qz_list_remember(const QzList *list, size_t from, const QzType *type);

static inline char *qz_list_item(const QzList *list, size_t index, const QzType *type) {
    return (char *)list->items + index * type->element->size;
}
