// The places that run-time errors name: a QzSite for whatever can fail, and for each call that they may list.
#pragma once

#include "codegen/ir.h"

#define SITES_SYMBOL "qz.sites"
#define SITE_NOTE "qz.site" // An attribute of a call: the offset of its site, in decimal.

void sites_begin(Codegen *g);
void sites_finish(Codegen *g);

// The QzSite of a place in the current function; a null pointer for no place.
Value site_at(Codegen *g, Span span);

// The site of the latest place that the current function has moved to.
void site_move_to(Codegen *g, Span span);
Value site_here(Codegen *g);

// Notes that `call` runs generated code, so that codegen/optimiser/marks.h marks it if it is still there by then.
void site_note_call(Codegen *g, Value call, Span span);
