// How the rest of the runtime reads a map, with the cursors that qz_map_next gives.
#pragma once

#include "runtime/layout.h"

const void *qz_map_key_at(const QzMapHeader *map, int64_t cursor);
const void *qz_map_value_at(const QzMapHeader *map, int64_t cursor);
