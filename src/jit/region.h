// The memory of one linked object. It is a single mapping, because code reaches its data by 32-bit offsets, and
// separate mappings may land further apart than that in a process with large stacks and heaps.
#pragma once

#include "base/text.h"

typedef enum { ZONE_CODE, ZONE_CONSTANTS, ZONE_VARIABLES } Zone;
enum { ZONE_COUNT = ZONE_VARIABLES + 1 };

// The code generator makes only a few sections of code, with short names.
typedef struct {
    char name[32];
    const char *start;
} CodeSection;

// A zeroed one has no memory.
typedef struct {
    char *start;
    size_t zone_size;
    size_t used[ZONE_COUNT];
    CodeSection code[8];
    size_t code_count;
} Region;

// Maps enough for the sections of an ELF object file. False if there is no memory.
bool region_map(Region *region, Text object_file);
void region_unmap(Region *region);

bool region_holds(const Region *region, const void *address);

// Zeroed and writable, until the region is sealed.
void *region_take(Region *region, Zone zone, size_t size, size_t alignment);

// Takes room for a section of code, and remembers where. The second gives NULL for a name that it does not know.
void *region_take_code(Region *region, const char *name, size_t size, size_t alignment);
const char *region_code_named(const Region *region, const char *name);

// Makes the code executable, and it and the constants read-only.
bool region_seal(Region *region);
