// Keeps two of LLVM's passes, `ipsccp` and `deadargelim`, from code that some releases get wrong.
#pragma once

#include "codegen/state.h"

// No pass may run between this and `ipsccp`, since it could undo it.
void workarounds_before_ipsccp(Codegen *g);

typedef VEC(const char *) Exposed;

// Both passes leave alone a function that others can call. So those at risk are made visible while a pipeline runs,
// and LLVM then keeps them, and their names.
Exposed workarounds_expose(Codegen *g);
void workarounds_hide(Codegen *g, Exposed exposed);
