// Puts a copy of a function's code in place of a call. LLVM does most inlining; this is for where a later pass of ours
// must see the result, or where only a part of the function is wanted.
#pragma once

#include "core/walk.h"

// Whether the CALL can be replaced in `caller` with no change to what an error in the callee does, or says.
bool inline_is_possible(const Function *caller, const Node *call);

// Pushes onto `statements` a LET for each argument, and leaves the call reading those. Gives a copy of `code`, which
// is the callee's body or is made from it, on variables and labels of the caller's own. The copy has the call's type,
// and a RETURN ends it with that value. An EXIT to a label that is not in `code` stays as it is.
Node *inline_code(Program *program, Function *caller, Node *call, const Node *code, Nodes *statements);
