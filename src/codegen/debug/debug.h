// DWARF, through LLVM's debug-info builder: functions, lines and variables. Without `debug_begin` the rest do nothing.
#pragma once

#include "codegen/state.h"

void debug_begin(Codegen *g);
void debug_finish(Codegen *g);
void debug_dispose(Codegen *g);

// For the current frame's function. What is written before the first debug_locate counts as its prologue.
void debug_begin_function(Codegen *g);

// What is written from now on comes from this place. It calls site_move_to, with or without debug information.
void debug_locate(Codegen *g, Span span);

// A local is in scope until `g->frame->debug_scope` is put back. `position` is as in variable_declare.
void debug_local(Codegen *g, const Variable *variable, Value address, unsigned position);
void debug_global(Codegen *g, const Variable *variable, Value global, uint64_t offset);
