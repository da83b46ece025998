// Lays a source out in the one style that all the languages share. It changes only the space between tokens, and goes
// by the roles that the language's parser gave them.
#pragma once

#include "front/syntax/transcript.h"

// The transcript must be of a source with no syntax errors. A result that outgrows `limit` bytes is left unfinished.
Text formatter_lay_out(Arena *arena, const Transcript *transcript, size_t limit);
