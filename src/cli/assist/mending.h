// Finishes a statement that is half typed, well enough for a parser to keep it. All before the cut keeps its offset,
// and all after it that stays keeps its line.
#pragma once

#include "cli/assist/tokens.h"

// A text that is cut, with all that it takes to go on after the cut.
typedef struct {
    Arena *arena;
    const Outline *outline;
    Text text;
    Tokens tokens;
    uint32_t cut;
    Buffer brackets; // The closers of those that are open in the statement,
    Buffer braces;   // of the blocks that its line has opened,
    Buffer last;     // and of those that nothing closes.
} Wound;

Wound wound_examine(Arena *arena, const Language *language, Text text, uint32_t cut);

// The text with one of the outline's endings in place of the rest of the line.
Text wound_mend(const Wound *wound, const char *ending);

// For a cut inside the outline's constructs, where no one ending will do: finishes all that is open, from the inside
// out, and leaves out what follows up to the next line with no indent.
Text wound_close_all(const Wound *wound);
