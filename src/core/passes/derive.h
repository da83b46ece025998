// What the parts of pass_derive share. A function that it writes may use the operations that it replaces: the pass
// comes to that function later.
#pragma once

#include "core/walk.h"

typedef struct {
    Program *program;
    Function *function; // The one that is being rewritten, or written.
    Table made;
} Deriver;

// The function that does `op` on operands of these types. The first call makes it, and `write` gives its body.
typedef Node *Writer(Deriver *d, Op op);
Function *derive_function(Deriver *d, Op op, Nodes operands, const Type *result, Writer *write);

// Shorthand for nodes with no place.
Node *derive_get(Deriver *d, Variable *variable);
Node *derive_parameter(Deriver *d, uint32_t index);
Node *derive_int(Deriver *d, int64_t value);
Node *derive_op(Deriver *d, Op op, Nodes operands);
Node *derive_return_if(Deriver *d, Node *condition, Node *value);

// Runs `body` with `index` as each cursor of the map, or each index of the list, that is the first parameter.
Node *derive_walk(Deriver *d, Variable *index, Node *body);

// What is to stand for a literal of a map, or an operation on one, whose keys are found by their hashes.
Node *derive_map_node(Deriver *d, Node *node);
