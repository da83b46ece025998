// The places that run-time errors name: a QzSite for whatever can fail, and a QzCallMark after each call.
#pragma once

#include "codegen/ir.h"

#define SITES_SYMBOL "qz.sites"

void sites_begin(Codegen *g);
void sites_finish(Codegen *g);

// The QzSite of a place in the current function; a null pointer for no place.
Value site_at(Codegen *g, Span span);

// The site of the latest place that the current function has moved to.
void site_move_to(Codegen *g, Span span);
Value site_here(Codegen *g);

// Notes that `call` runs generated code, so that it gets a mark if it is still there after optimisation.
void site_note_call(Codegen *g, Value call, Span span);

// The bounds of a module's code and of its marks.
typedef struct {
    Value code_start, code_end, marks, marks_end;
} MarkBounds;

// For optimised code: puts a mark after every noted call, or forgets the notes.
MarkBounds sites_add_marks(Codegen *g);
void sites_drop_notes(Codegen *g);
