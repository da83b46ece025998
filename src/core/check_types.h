// The half of core_check that looks at one node alone: the number and types of its operands, and its own type.
#pragma once

#include "core/tree.h"

// NULL, or the rule that the node breaks.
const char *check_node_types(Program *program, const Node *node);
