// How the code for the JIT and for executables knows a function of a named library.
#pragma once

#include "base/text.h"

// The symbol of a word that holds the function's address. The function's own name would not do: another library, the C
// library or the runtime may have the same one.
// A path may hold any byte, and the symbol goes through an assembler.
static inline const char *c_slot_symbol(Arena *arena, const char *library, const char *symbol) {
    Buffer out = {.arena = arena};
    buffer_format(&out, "qz.c.%s.", symbol);
    for (; *library; library++) {
        bool is_plain = (*library >= 'a' && *library <= 'z') || (*library >= '0' && *library <= '9');
        buffer_format(&out, is_plain ? "%c" : "_%02x", (unsigned char)*library);
    }
    return buffer_text(&out).bytes;
}
