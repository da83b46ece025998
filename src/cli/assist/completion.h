// What could be typed at a place in a text.
#pragma once

#include "cli/assist/analysis.h"

typedef struct {
    const char *name;
    EntityKind kind;
    const char *form;    // May be NULL.
    const char *comment; // May be empty.
} Completion;

// It lives in the setting's arena.
typedef struct {
    uint32_t start;        // Of the word that is being typed, which the items are not filtered by.
    bool is_for_members;   // Only the members of something can stand there, and not all that is in scope.
    bool is_guess;         // No name is used there, as far as the front end can tell.
    VEC(Completion) items; // The nearest first.
} Completions;

Completions complete(const Setting *setting, Text text, uint32_t cursor);
