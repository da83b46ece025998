// A row of concatenations, as interpolation gives, becomes one call of qz_string_build.
#pragma once

#include "codegen/ir.h"

// Whether the node is such a row, and is better done in one call.
bool pieces_suit(const Node *node);

Value pieces_emit(Codegen *g, const Node *node);
