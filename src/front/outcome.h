// What becomes of an error that no procedure of the program is left to handle.
#pragma once

#include "core/build.h"

// Writes `error: MESSAGE` to standard error.
Node *outcome_print_error(Program *program, Span span, Node *message);

// For the body of `main`: the value of `call`, which may be void. If the call is fallible and fails, this prints its
// error and returns the status 1.
Node *outcome_or_status(Program *program, Function *main, Node *call);
