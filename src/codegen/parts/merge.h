// Joins object files into one, as `ld -r` would.
#pragma once

#include "base/text.h"

#include <stdint.h>

// Sections of one name follow each other in the order of the objects, and those that a running program does not need
// are left out. No two objects may define the same global symbol.
Text merge_objects(Arena *arena, const Text *objects, uint32_t count);
