// Tells `perf` the names of JIT code, through the file that it looks for: /tmp/perf-PID.map.
#pragma once

#include "jit/region.h"

const char *perf_map_path(Arena *arena);

// Adds the functions of an object file that has been linked into `region`. Gives 0, or an errno.
int perf_map_add(Arena *arena, Text object_file, const Region *region);
