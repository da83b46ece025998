// Answers the two questions of the grammar that no fixed look-ahead settles. One pass over the source, made when the
// first is asked, answers them for every token, so that nested questions cost no more than a single one.
#pragma once

#include "front/syntax/scanner.h"

typedef enum {
    FINDING_NONE,
    // Of the word `match`, by what comes first after it outside brackets:
    FINDING_BRACE, // A `{` that is not the block of a `??`.
    FINDING_WORD,  // `proc`, `if`, `match` or `catch`, any of which may own the next `{`.
    // Of a `{`:
    FINDING_STATEMENTS, // It holds a `;` outside any inner brackets.
} Finding;

// A zeroed one has yet to be made.
typedef struct {
    uint8_t *findings; // By the offset at which a token starts.
} Survey;

// `scanner` is any that reads the source of `token`.
Finding quetzal_survey(Survey *survey, const Scanner *scanner, const Token *token);
