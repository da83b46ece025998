// Functions as values: static ones, dynamic closures, and built-ins. Making them, and calling through them.
#pragma once

#include "codegen/ir.h"

Value closure_emit_new(Codegen *g, const Node *node, Values captured);
Value closure_emit_capture(Codegen *g, const Node *node, Value closure);
Value closure_emit_builtin(Codegen *g, const Node *node);
Value closure_arity(Codegen *g, Value closure);

// The first of `arguments` is what is called: the value of `callee`, or of the first operand of `call`.
Value closure_call_static(Codegen *g, const Node *callee, Span span, Values arguments);
Value closure_call_dynamic(Codegen *g, const Node *call, Values arguments);
Value closure_call_builtin(Codegen *g, const Node *call, Values arguments);

Value closure_call_known_builtin(Codegen *g, Builtin builtin, Span span, Values arguments);

// For the start of a function. Once that is inlined, the read follows the making of the closure with no unknown call
// between them, so LLVM sees which function the closure holds.
void closure_read_code_early(Codegen *g, const Variable *parameter);
