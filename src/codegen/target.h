// The machine that code is made for, which is always of this one's kind.
#pragma once

#include "codegen/state.h"

// Sets `g->machine`, and the module's triple and data layout. Gives NULL, or what went wrong.
const char *target_choose(Codegen *g);

// Once the target has been chosen.
bool target_is_arm64(const Codegen *g);

// Each copies what LLVM has allocated, and frees it.
const char *target_take_message(Arena *arena, char *message);
Text target_take_buffer(Arena *arena, LLVMMemoryBufferRef buffer);
