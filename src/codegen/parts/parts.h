// Compiles a large module as several parts, which different threads may work on at once. After parts_cut, each part is
// made and loaded, and then takes codegen_optimise and codegen_emit. merge_objects joins what they give.
#pragma once

#include "codegen/codegen.h"

typedef struct Parts Parts;

// Only for a whole program that the JIT is to run at -O2. What `build` makes, or a debugger is to see, stays in one.
bool parts_are_possible(const Codegen *whole);

// Runs the passes that need all of the module. Gives NULL, or what went wrong. If `*parts` is then NULL, the module is
// not worth cutting and is its own only part.
const char *parts_cut(Codegen *whole, Parts **parts);
uint32_t parts_count(const Parts *parts);

// A part shares nothing that changes with the others or with the whole. Dispose of it even if a step fails.
Codegen *parts_new(Arena *arena, const Parts *parts, uint32_t index);
const char *parts_load(Codegen *part, const Parts *parts);
