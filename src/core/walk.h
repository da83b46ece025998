// Walks and rewrites core trees, and answers small questions about them. No walk enters the body of an inner function.
#pragma once

#include "core/build.h"

typedef void Visit(void *context, Node *node);

// Each visits a node before its operands.
void walk_tree(Node *node, Visit *visit, void *context);
void walk_program(Program *program, Visit *visit, void *context);
// Like walk_program, and keeps `*current` at the function that it is in.
void walk_functions(Program *program, Function **current, Visit *visit, void *context);

// Gives what is to stand in the node's place, which may be the node itself.
typedef Node *Rewrite(void *context, Node *node);

// Each rewrites a node after its operands, and does not look at the replacement again.
Node *rewrite_tree(Node *node, Rewrite *rewrite, void *context);
void rewrite_program(Program *program, Rewrite *rewrite, void *context);
void rewrite_functions(Program *program, Function **current, Rewrite *rewrite, void *context);

// Whether `test` holds of some node of the tree. It is handed `variable`, which may be NULL.
typedef bool NodeTest(const Node *node, const Variable *variable);
bool tree_has(const Node *node, NodeTest *test, const Variable *variable);
bool tree_has_kind(const Node *node, NodeKind kind);

// By variable id: how many SETs of it the program has. An ADDRESS may stand for any number, and counts as two.
uint32_t *program_count_writes(Program *program);

// Whether it is an entry of a prompt session that has variables, through which other entries reach its values.
bool program_has_persistent_globals(const Program *program);

// A copy that shares no node with the original, but names the same variables and labels.
Node *node_copy(Program *program, const Node *node);

// A copy of the node alone, whose operands are still to be filled in.
Node *node_copy_bare(Program *program, const Node *node);

// The variable that a LET, GET, SET, ADDRESS or IS_SET names; NULL for any other node.
Variable *node_variable(const Node *node);

// The function that a CALL, FUNCTION or CLOSURE names; NULL for any other node.
Function *node_function(const Node *node);

// Whether the node calls something that is known only at run time, and may be a function of the program.
bool node_calls_value(const Node *node);

// Whether one of its operands does not finish, whatever the node's own type says.
bool node_has_never_operand(const Node *node);

// Whether it is an ADD, a SUBTRACT or a MULTIPLY.
bool node_is_arithmetic(const Node *node);

// The operand of a BOX, or else the node itself.
Node *node_unboxed(Node *node);

// An int, a bool, a float, a string or a nil, boxed or not.
bool node_is_literal(const Node *node);

// A literal, or a list, map, struct, variant, array or record of constants. It costs data, and next to no code.
bool node_is_constant(const Node *node);

// The number of nodes in the tree, with each constant as one.
uint32_t node_size(const Node *node);

// Whether the tree has more than `limit` nodes. It looks at no more than that.
bool node_is_larger(const Node *node, uint32_t limit);

// Moves the arguments of a CALL that are not addresses or literals into temporaries, pushed onto `statements`.
void call_hoist_arguments(Program *program, Function *owner, Nodes *statements, Node *call);

// Runs `statements` before the function's body.
void function_prepend(Program *program, Function *function, Nodes statements);

const char *node_kind_name(NodeKind kind);

bool variable_is_global(const Variable *variable);
