// Hash maps. The runtime finds the slots, and generated code reads and writes the values in them.
#pragma once

#include "codegen/ir.h"

Value map_emit_literal(Codegen *g, const Node *node);
Value map_emit_op(Codegen *g, const Node *node, const Value *operands);
