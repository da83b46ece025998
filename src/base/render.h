// Showing diagnostics: as text for people, with the source line and a caret, or as JSON for tools.
#pragma once

#include "base/diagnostics.h"

typedef enum {
    RENDER_PLAIN,
    RENDER_COLOUR, // With ANSI escape sequences.
    RENDER_JSON,   // One object a line.
} RenderStyle;

// Only this many errors are shown, and as many warnings. A count stands for the rest.
enum { RENDER_LIMIT = 20 };

// Sorts the diagnostics by place and adds them to `out`, each ending in a line end. A JSON line has this shape, in
// which the place of a diagnostic without one, `help` and the `code` of the closing count are null:
//
//   {"severity":"error","code":"E0107","message":"…","file":"a.quoi","line":4,"column":22,"end_line":4,
//    "end_column":32,"help":"…","notes":[{"message":"…","file":"a.quoi","line":1,"column":5,…}]}
void render_diagnostics(Buffer *out, Diagnostics *diagnostics, RenderStyle style);

// A failure that has no place or code, such as a wrong command line: "qzllvm: error: TEXT", and `help` unless NULL.
void render_failure(Buffer *out, Locale locale, const char *text, const char *help, RenderStyle style);

// Adds `text` with a visible stand-in for each control character and each byte that is not UTF-8.
void render_printable(Buffer *out, Text text);
