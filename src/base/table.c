#include "base/table.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

static TableEntry *probe(const Table *table, Text key, uint64_t hash) {
    for (size_t i = hash;; i++) {
        TableEntry *entry = &table->entries[i & (table->capacity - 1)];
        if (!entry->key.bytes || (entry->hash == hash && text_equal(entry->key, key))) return entry;
    }
}

static void grow(Arena *arena, Table *table) {
    Table larger = {.count = table->count, .capacity = table->capacity ? 2 * table->capacity : 4};
    larger.entries = ARENA_ARRAY(arena, TableEntry, larger.capacity);
    for (size_t i = 0; i < table->capacity; i++) {
        TableEntry entry = table->entries[i];
        if (entry.key.bytes) *probe(&larger, entry.key, entry.hash) = entry;
    }
    *table = larger;
}

void *table_get(const Table *table, Text key) {
    return table->count ? probe(table, key, XXH3_64bits(key.bytes, key.size))->value : NULL;
}

TableEntry *table_entry(Arena *arena, Table *table, Text key) {
    if (4 * table->count >= 3 * table->capacity) grow(arena, table);
    uint64_t hash = XXH3_64bits(key.bytes, key.size);
    TableEntry *entry = probe(table, key, hash);
    if (!entry->key.bytes) {
        *entry = (TableEntry){.key = {text_to_string(arena, key), key.size}, .hash = hash};
        table->count++;
    }
    return entry;
}

bool table_add(Arena *arena, Table *table, Text key) {
    TableEntry *entry = table_entry(arena, table, key);
    bool is_new = !entry->value;
    if (is_new) entry->value = table;
    return is_new;
}
