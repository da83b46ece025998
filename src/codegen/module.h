// A whole module: its state, globals and functions, its QzModule, and what its target needs to start it.
#pragma once

#include "codegen/state.h"

void module_generate(Codegen *g);
