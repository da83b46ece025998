// What Qalo's operators and built-ins do to values. Operands and results are ANYs.
#pragma once

#include "front/dynamic.h"
#include "front/qalo/syntax.h"

// `right` is NULL for a unary operator.
Node *qalo_operate(Dynamic *d, Span span, Operator which, Node *left, Node *right);

// Calls a built-in, by the operations that it stands for where there are any.
Node *qalo_call_builtin(Dynamic *d, Span span, const Node *builtin, Nodes arguments);
