// A region allocator. Everything that one compilation makes lives in one arena and is freed with it.
#pragma once

#include <setjmp.h>
#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

// A zeroed Arena is empty and ready for use.
typedef struct {
    ArenaChunk *chunks;
    char *next, *end;
    jmp_buf *on_exhaustion; // Where to go when the system has no more memory; without it, the process aborts.
} Arena;

// Gives zeroed memory, aligned for pointers and doubles. Never NULL.
void *arena_alloc(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *bytes, size_t size);
void arena_free(Arena *arena);

// Takes over all that `other` holds, and leaves that one empty.
void arena_absorb(Arena *arena, Arena *other);

#define ARENA_NEW(arena, Type) ((Type *)arena_alloc(arena, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, sizeof(Type) * (count)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
