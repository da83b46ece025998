// The operations of core/op.def: sends each to the file that knows its type, or calls the runtime as the table says.
#pragma once

#include "codegen/ir.h"

#include <assert.h>

// The operands have been evaluated; those that the operation lacks are NULL.
Value op_emit(Codegen *g, const Node *node, const Value operands[OP_MAX_OPERANDS]);

// For the `default` of each file's switch.
static inline Value op_without_case(void) {
    assert(false && "every OP of core/op.def has a case in codegen/, or a pass that replaces it");
    return NULL;
}
