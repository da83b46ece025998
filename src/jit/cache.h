// A folder of files, private to the user, that keeps bytes from one run to the next. It never fails: what cannot be
// stored is dropped, and what cannot be read back whole is not there. driver/run/image_cache.c says what is kept in it.
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef struct {
    uint64_t low, high;
} Digest;

Digest digest_of(Text bytes);

typedef struct {
    Arena *arena;
    const char *folder; // NULL if the user has no place for a cache.
    uint64_t capacity;  // In bytes.
} Cache;

// `$XDG_CACHE_HOME/qzllvm`, or else `$HOME/.cache/qzllvm`.
const char *cache_default_folder(Arena *arena);

// What tells this build of the compiler from every other. Empty if nothing does, and then nothing may be cached.
Text cache_compiler_identity(void);

bool cache_get(const Cache *cache, Digest key, Text *value);

// Makes room by dropping the entries that were used longest ago.
void cache_put(const Cache *cache, Digest key, Text value);

// Removes the cache's own files and no others. Gives 0, or the errno of one that stayed.
int cache_clean(const Cache *cache);
