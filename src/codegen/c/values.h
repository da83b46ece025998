// Between the program's values and C's, which lie in memory: numbers, bools, pointers, strings and structs.
#pragma once

#include "codegen/failure.h"

// A string must have been copied for C by now, and is stored as that pointer.
void c_store_value(Codegen *g, const CType *type, Value value, Value address);

// Fails with `if_null` for a pointer or string that is NULL and not optional.
Value c_load_value(Codegen *g, const CType *type, Value address, Failure if_null);
