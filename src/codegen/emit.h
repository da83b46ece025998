// The walk over a function's body: control flow is written here, and each other node is handed to its own file.
//
// After a node that does not finish there is no current block (see ir_is_reachable), and nothing more is written.
#pragma once

#include "codegen/ir.h"

// Gives the node's value, an empty one if its type is void, or NULL if it does not finish.
Value emit_node(Codegen *g, const Node *node);

// Leads every path through the node to `join`, so that a long chain of branches meets only once.
void emit_into(Codegen *g, const Node *node, Join *join);

// A new object that holds the node's operands, all of one type, from `offset` on. NULL if they do not finish.
Value emit_items(Codegen *g, const Node *node, uint64_t offset, const Type *type, Alias alias);
