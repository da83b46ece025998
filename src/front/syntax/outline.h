// What the tokens of a text tell by themselves: which blocks it leaves open, and whether it belongs with the text
// before it. The prompt goes by this where an error keeps the parser from telling.
#pragma once

#include "front/syntax/scanner.h"

// An expression that opens with a word and goes on in braces, and the least that makes it whole.
typedef struct {
    const char *word;
    const char *body;   // The braces, with what they must hold.
    const char *sequel; // What must follow them.
} Construct;

typedef struct {
    const Lexicon *lexicon;
    const char *block_open, *block_close; // Keywords that pair as braces do, or NULL.
    const char *branches[2];              // Keywords that continue a statement after its `}`. The rest are NULL.
    // The next two end with NULL.
    const char *const *soft_keywords; // Those that the lexicon takes for names. NULL if there are none.
    const char *const *endings;       // What may finish a statement that is half typed, the likeliest first.
    const char *call_mark;            // What stands between a function and its arguments, or NULL.
    const char *member_mark;          // What an editor should offer names after as soon as it is typed, or NULL.
    const char *test_word;   // What stands before a test's name, which is a string. NULL if there are no tests.
    Construct constructs[2]; // The rest are zeroed.
} Outline;

// Start one as `(Nesting){.outline = outline, .unfinished = {.arena = arena}}`.
typedef struct {
    Outline outline;
    uint32_t blocks, brackets; // How many are open. The brackets are round and square ones.
    Buffer unfinished;         // A string or comment that later lines may close.
} Nesting;

// Takes in more whole lines.
void nesting_add(Nesting *nesting, Text lines);

typedef enum { LINE_CLOSES, LINE_BRANCHES, LINE_OTHER } LineStart;

// Whether a line's first token closes a bracket or block, or is such a word as `else`.
LineStart outline_line_start(Outline outline, Arena *arena, Text line);
