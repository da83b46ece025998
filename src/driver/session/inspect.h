// `:ll` at the prompt: finds the function that a name stands for now, and compiles it again to show its IR.
#pragma once

#include "driver/session/session.h"

// For a compilation that the session has prepared, with no new entry.
bool inspect_function(const Session *session, Compilation *compilation, const char *name, Text *ir);
