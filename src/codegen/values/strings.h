// Strings. What ASCII text needs in a loop is written out in place; the rest calls the runtime.
#pragma once

#include "codegen/ir.h"

Value string_emit_concat(Codegen *g, const Node *right_node, Value left, Value right);
Value string_emit_length(Codegen *g, Value string);
Value string_emit_at(Codegen *g, Span span, Value string, Value index);
Value string_emit_byte_at(Codegen *g, Span span, Value string, Value index);
Value string_emit_character_from(Codegen *g, Value string, Value offset);
Value string_emit_ord(Codegen *g, Span span, Value string);
Value string_emit_of_int(Codegen *g, Value number);
Value string_emit_find(Codegen *g, const Node *node, Value string, Value part);
Value string_emit_comparison(Codegen *g, Op op, Value left, Value right);
