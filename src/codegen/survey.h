// One walk over the program, for what must be known before any code is written.
#pragma once

#include "codegen/state.h"

// Fills in the flags of `g->variables` and `g->functions`, and `g->has_wide_text`, and makes the records' shapes.
void survey_for_codegen(Codegen *g);
