// A string or a dynamic array is a QzView: some of the items of a buffer.
#pragma once

#include "codegen/ir.h"

// Its parts. `start` and `count` are i32s.
typedef struct {
    Value buffer, start, count;
} View;

View view_of(Codegen *g, Value value);
Value view_value(Codegen *g, View view);
Value view_item(Codegen *g, View view, LLVMTypeRef item, Value index); // Its address; `index` is an i64, or NULL for 0.
