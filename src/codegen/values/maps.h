// Hash maps. The runtime finds the slots, and generated code reads and writes the values in them.
#pragma once

#include "codegen/ir.h"

QzEntryLayout map_entry_layout(Codegen *g, const Type *type);

Value map_emit_literal(Codegen *g, const Node *node);
Value map_emit_op(Codegen *g, const Node *node, const Value *operands);
Value map_emit_hash(Codegen *g, Value seed, Value key);                        // Of a bool, an int or a string.
void map_emit_missing(Codegen *g, Span span, const Type *key_type, Value key); // Ends the current block.
