// One walk over the program, for what must be known before any code is written.
#pragma once

#include "codegen/state.h"

// Fills in the flags of `g`, of `g->variables` and of `g->functions`, and makes the records' shapes.
void survey_for_codegen(Codegen *g);
