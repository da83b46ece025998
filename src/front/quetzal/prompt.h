// Fits the checked entries of a prompt session to the code that has already been made of all but the last.
#pragma once

#include "front/front.h"

// For a job with no errors. The `procedures` are those that a later entry may define again.
void quetzal_finish_entry(FrontJob *job, Function *const *procedures, uint32_t count);
