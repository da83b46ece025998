// "Did you mean": picks the known name that a wrong one most resembles.
//
//     Suggestion suggestion = suggest_start(diagnostics, name);
//     for (each name in scope, the nearest first)
//         if (!suggest_consider(&suggestion, candidate)) break;
//     suggest_help(&suggestion, error);
#pragma once

#include "base/diagnostics.h"

typedef struct {
    Diagnostics *diagnostics;
    Text wanted;
    Text best;       // Its `bytes` are NULL until a candidate is close enough.
    size_t distance; // What a candidate must beat.
} Suggestion;

// `diagnostics` may be NULL if the result is only read from `best`.
Suggestion suggest_start(Diagnostics *diagnostics, Text wanted);

// Of equally close candidates, the first wins. Gives false once the compilation has spent its allowance for
// suggestions: stop then, and any number of wrong names among any number of known ones stays cheap.
bool suggest_consider(Suggestion *suggestion, Text candidate);

// Makes "did you mean `best`?" the help of `diagnostic`. Gives false, and does nothing, if there is no best.
bool suggest_help(const Suggestion *suggestion, Diagnostic *diagnostic);
