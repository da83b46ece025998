// Growable arrays that live in an arena. A zeroed one is empty.
#pragma once

#include "base/arena.h"

#include <stdint.h>

#define VEC(Type)                 \
    struct {                      \
        Type *items;              \
        uint32_t count, capacity; \
    }

// `item` is evaluated after the vector has grown and must not push to the same vector.
#define VEC_PUSH(arena, vec, item)                                                                           \
    ((vec)->items = vec_reserve(arena, (vec)->items, (vec)->count, &(vec)->capacity, sizeof(*(vec)->items)), \
     (vec)->items[(vec)->count] = (item), (void)(vec)->count++)

// Pushes all the items of another vector.
#define VEC_APPEND(arena, vec, more) \
    VEC_EACH (appended, more) VEC_PUSH(arena, vec, (more).items[appended])

#define VEC_LAST(vec) ((vec).items[(vec).count - 1])

// Runs with `index` over every position, those pushed on the way included.
#define VEC_EACH(index, vec) for (uint32_t index = 0; (index) < (vec).count; (index)++)

// Gives storage with room for one more item: `items` itself, or a larger copy.
void *vec_reserve(Arena *arena, void *items, uint32_t count, uint32_t *capacity, size_t item_size);
