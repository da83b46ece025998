#include "core/passes/claims.h"

void claim_establish(Claim *claim) {
    if (claim->holds) return;
    claim->holds = true;
    VEC_EACH (i, claim->implies) claim_establish(claim->implies.items[i]);
}

void claim_imply(Arena *arena, Claim *cause, Claim *effect) {
    if (cause->holds)
        claim_establish(effect);
    else
        VEC_PUSH(arena, &cause->implies, effect);
}
