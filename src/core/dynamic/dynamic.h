// Takes dynamic code to the low form. A program is one closed whole, so what its values hold can mostly be inferred.
#pragma once

#include "core/passes.h"

// Runs after closure conversion, on a program of any language; one without dynamic values is left as it is.
// Afterwards no DISPATCH or APPLY is left, and tail calls keep the rules of the low form. Functions, locals and labels
// may have been replaced by new ones, and globals may have narrower types.
void dynamic_lower(Program *program, PassOptions options);
