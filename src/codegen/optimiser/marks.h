// A QzCallMark after each call that site_note_call has noted, from which the runtime lists the calls before an error.
#pragma once

#include "codegen/state.h"

// For code that is about to become machine code. It also gives the QzModule the bounds of the code and of the marks.
void marks_add(Codegen *g);

// For code that is to be shown as IR instead.
void marks_drop_notes(Codegen *g);
