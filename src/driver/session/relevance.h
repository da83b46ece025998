// Which of a session's entries a new one can depend on: those that declare a word of it, and so on through their words.
// Only these are read again, so that an entry's cost does not grow with the session.
#pragma once

#include "driver/compilation.h"

typedef struct RelevantEntry RelevantEntry;

// Start one as `(Relevance){.arena = arena}`.
typedef struct {
    Arena *arena;
    Table words; // What is known of each.
    VEC(RelevantEntry *) entries;
    VEC(RelevantEntry *) far_reaching;
} Relevance;

// The job's sources are all the entries so far and a new one. This takes out those that the new one does not need.
void relevance_narrow(const Relevance *relevance, Compilation *compilation);

// Adds the last entry of a compilation that was checked with a recorder.
void relevance_add(Relevance *relevance, Compilation *compilation);
