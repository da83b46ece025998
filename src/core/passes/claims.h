// Claims about a program that imply one another, such as "this variable is written" and "that function writes a
// global". Each is false until it is established, or follows from one that is. The order of the steps does not matter,
// and they take linear time in all.
#pragma once

#include "base/vec.h"

#include <stdbool.h>

// A zeroed one does not hold, and implies nothing.
typedef struct Claim Claim;
struct Claim {
    bool holds;
    VEC(Claim *) implies;
};

void claim_establish(Claim *claim);
void claim_imply(Arena *arena, Claim *cause, Claim *effect);
