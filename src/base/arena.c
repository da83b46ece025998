#include "base/arena.h"

#include "runtime/sizes.h"

#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 64 * 1024, ALIGNMENT = 8 };

struct ArenaChunk {
    ArenaChunk *previous;
    char bytes[];
};

static char *add_chunk(Arena *arena, size_t size) {
    ArenaChunk *chunk = calloc(1, sizeof(ArenaChunk) + size);
    if (!chunk && arena->on_exhaustion) longjmp(*arena->on_exhaustion, 1);
    if (!chunk) abort();
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return chunk->bytes;
}

void *arena_alloc(Arena *arena, size_t size) {
    size = size ? qz_round_up(size, ALIGNMENT) : ALIGNMENT;
    // A large request gets a chunk to itself, so that the rest of the current one is not wasted.
    if (size > CHUNK_SIZE / 4) return add_chunk(arena, size);
    if (!arena->next || size > (size_t)(arena->end - arena->next)) {
        arena->next = add_chunk(arena, CHUNK_SIZE);
        arena->end = arena->next + CHUNK_SIZE;
    }
    arena->next += size;
    return arena->next - size;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size) {
    void *copy = arena_alloc(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

void arena_free(Arena *arena) {
    while (arena->chunks) {
        ArenaChunk *chunk = arena->chunks;
        arena->chunks = chunk->previous;
        free(chunk);
    }
    arena->next = arena->end = NULL;
}

void arena_absorb(Arena *arena, Arena *other) {
    ArenaChunk **end = &arena->chunks;
    while (*end) end = &(*end)->previous;
    *end = other->chunks;
    *other = (Arena){0};
}
