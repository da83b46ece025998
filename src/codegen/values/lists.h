// Growable lists. Reading, writing, pushing and popping need no call.
#pragma once

#include "codegen/ir.h"

Value list_emit_literal(Codegen *g, const Node *node);
Value list_emit_op(Codegen *g, const Node *node, const Value *operands);
