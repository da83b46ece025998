// Links an object file into a region with no help from LLVM, which takes longer to start than a small program takes to
// run. It knows only what the code generator makes for x86-64, and declines anything else, which is then left to ORC.
#pragma once

#include "base/table.h"
#include "jit/region.h"

// Gives the address of a symbol that the object does not define, or 0.
typedef uintptr_t Resolver(const void *data, const char *symbol);

typedef struct {
    Table symbols; // The addresses of those that the object exports.
    void *frames;  // Its .eh_frame, as the unwinder was told of it; or NULL.
} Loaded;

// The region must be freshly mapped for this object. After false it is of no further use.
bool loader_load(Arena *arena, Text object_file, Region *region, Resolver *resolve, const void *data, Loaded *loaded);

// To be called before the region is unmapped. Takes a zeroed one too.
void loader_unload(Loaded *loaded);
