// How the code for the JIT and for executables knows a function of a named library.
#pragma once

#include "base/text.h"

// The symbol of a word that holds the function's address. The function's own name would not do: another library, the C
// library or the runtime may have the same one.
static inline const char *c_slot_symbol(Arena *arena, const char *library, const char *symbol) {
    return text_format(arena, "qz.c.%s.%s", symbol, library);
}
