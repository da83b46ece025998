// Static types as data, for the parts of the runtime that print, copy or store values of any type.
#pragma once

#include "codegen/ir.h"

// The type's QzType.
Value descriptor_of(Codegen *g, const Type *type);
