// Persistent arrays: views of buffers that grow only at their ends.
#pragma once

#include "codegen/ir.h"

Value array_emit_literal(Codegen *g, const Node *node);
Value array_emit_at(Codegen *g, Span span, Value array, Value index);
Value array_emit_at_float(Codegen *g, Span span, Value array, Value index);
Value array_emit_rest(Codegen *g, Span span, Value array);
Value array_emit_append(Codegen *g, const Node *item_node, Value array, Value item);
