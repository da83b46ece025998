// Answers each hazard of codegen/optimiser/hazards.h with a use of the object's own address, straight after the call.
// This comes after the optimiser, which it would hinder, and adds nothing to a loop that makes no call.
#pragma once

#include "codegen/state.h"

void keep_alive_add(Codegen *g, Value function);

// Gives NULL, or what is left unprotected.
const char *keep_alive_check(Arena *arena, Value function);
