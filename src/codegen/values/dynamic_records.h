// Records. All come from literals, so except at the prompt the module knows every shape, and a constant key is a test
// of the shape and a load.
#pragma once

#include "codegen/ir.h"

// The QzShape of a RECORD. Every literal must have been through this before any key is looked up.
Value record_shape(Codegen *g, const Node *literal);

Value record_emit_literal(Codegen *g, const Node *node);
Value record_emit_at(Codegen *g, const Node *node, Value record, Value key);
