// The program's own functions: declaring them, writing their bodies, and calling them by name.
#pragma once

#include "codegen/ir.h"

// An attribute of a call that gives LLVM's inliner a limit of its own.
#define INLINE_THRESHOLD "function-inline-threshold"

void function_declare(Codegen *g, const Function *function);
void function_define(Codegen *g, const Function *function);

// A CALL whose arguments have been evaluated.
Value function_emit_call(Codegen *g, const Node *call, Values arguments);

// The same from code that has no place in the source.
Value function_call_from_glue(Codegen *g, Function *function, Values arguments);
