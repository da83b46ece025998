// The memory of one linked object. It is a single mapping, because code reaches its data by 32-bit offsets, and
// separate mappings may land further apart than that in a process with large stacks and heaps.
#pragma once

#include "base/text.h"

typedef enum { ZONE_CODE, ZONE_CONSTANTS, ZONE_VARIABLES } Zone;
enum { ZONE_COUNT = ZONE_VARIABLES + 1 };

// A zeroed one has no memory.
typedef struct {
    char *start;
    size_t zone_size;
    size_t used[ZONE_COUNT];
} Region;

// Maps enough for the sections of an ELF object file. False if there is no memory.
bool region_map(Region *region, Text object_file);
void region_unmap(Region *region);

bool region_holds(const Region *region, const void *address);

// Zeroed and writable, until the region is sealed.
void *region_take(Region *region, Zone zone, size_t size, size_t alignment);

// Makes the code executable, and it and the constants read-only.
bool region_seal(Region *region);
