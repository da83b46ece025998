// The write barrier: after a store that may give an old object a pointer, the card of that address is made dirty.
//
// It is added to the finished IR, to every store that cannot be shown to need none. So no part of the generator has to
// remember it, and the optimiser never sees it.
#pragma once

#include "codegen/state.h"

void barrier_add(Codegen *g, Value function);
