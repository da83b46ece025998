// Making and opening optionals. codegen/layout.h says how one is held.
#pragma once

#include "codegen/ir.h"

// Wrapping an element that is already optional leaves it as it is.
Value optional_some(Codegen *g, const Type *element, Value value);

Value optional_is_some(Codegen *g, const Type *optional, Value value);
Value optional_unwrap(Codegen *g, const Type *optional, Value value);
