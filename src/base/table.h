// A hash table from runs of bytes to pointers, in an arena. A zeroed one is empty.
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef struct {
    Text key;
    uint64_t hash;
    void *value;
} TableEntry;

typedef struct {
    TableEntry *entries;
    size_t count, capacity;
} Table;

// The value stored under `key`, or NULL.
void *table_get(const Table *table, Text key);

// The entry for `key`, added with a NULL value and a NUL-terminated copy of the key if it is new.
// The pointer holds until the next entry is added; the key's copy holds as long as the arena.
TableEntry *table_entry(Arena *arena, Table *table, Text key);

// For a table that serves as a set: adds `key`, and gives whether it is new. table_get then gives other than NULL.
bool table_add(Arena *arena, Table *table, Text key);

// The bytes of an object as a key: a number, or a struct without padding.
#define KEY_OF(object) ((Text){(const char *)&(object), sizeof(object)})

// Where a pointer points, as a key.
#define KEY_OF_ADDRESS(pointer) ((Text){(const char *)&(const void *){pointer}, sizeof(void *)})
