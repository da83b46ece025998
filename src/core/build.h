// Makes core trees. The builders work out each node's type; they report nothing, so check types first.
// A poisoned operand, or one that does not fit, gives a poisoned node.
#pragma once

#include "core/tree.h"

typedef VEC(Node *) Nodes;

// Some nodes, written out: `build_op(program, span, OP_ADD, NODES(left, right))`.
#define NODES(...) ((Nodes){(Node *[]){__VA_ARGS__}, (uint32_t)(sizeof((Node *[]){__VA_ARGS__}) / sizeof(Node *)), 0})
#define NO_NODES ((Nodes){0})

// The place of what stands for nothing in the source.
#define NOWHERE ((Span){0})

// A program whose `initialise` does nothing yet.
Program *program_new(Arena *arena);

// These add what they make to the program.
Function *function_new(Program *program, const char *name, Span span, const Type *result);
Variable *parameter_new(Program *program, Function *function, const char *name, Span span, const Type *type);
Variable *local_new(Program *program, Function *owner, const char *name, Span span, const Type *type);
Variable *global_new(Program *program, const char *name, Span span, const Type *type);
Label *label_new(Program *program);

// The type of a static function as a value.
const Type *function_type(Program *program, const Function *function);

// What every dynamic function gives. See Program.calls_give_outcomes.
const Type *function_dynamic_result(Program *program);

// Any node, with a copy of the list of operands. For the kinds that need nothing more, or that only passes make.
Node *build_node(Program *program, NodeKind kind, Span span, const Type *type, Nodes operands);
Nodes node_operands(const Node *node);

Node *build_poison(Program *program);
Node *build_integer(Program *program, Span span, const Type *type, int64_t value);
Node *build_bool(Program *program, Span span, bool value);
Node *build_float(Program *program, Span span, double value);
Node *build_string(Program *program, Span span, Text value);
Node *build_nil(Program *program, Span span, const Type *type);
Node *build_tuple(Program *program, Span span, Nodes fields);
Node *build_builtin(Program *program, Span span, Builtin builtin, const char *text);
Node *build_function(Program *program, Span span, Function *function, const Type *type);

// A struct whose fields are evaluated in another order than their own: `values.items[i]` is field `indexes[i]`.
Node *build_struct(Program *program, Function *owner, Span span, const Type *type, Nodes values,
                   const uint32_t *indexes);

// A variant of an enum. `indexes` is as for a struct, or NULL if the values are in order.
Node *build_variant(Program *program, Function *owner, Span span, const Type *type, uint32_t variant, Nodes values,
                    const uint32_t *indexes);
Node *build_is_variant(Program *program, Span span, Node *value, uint32_t variant);
Node *build_variant_field(Program *program, Span span, Node *value, uint32_t variant, uint32_t field);

// The two variants of a fallible `type`. Where that has no value to give, `value` is NULL or is only evaluated.
Node *build_success(Program *program, Span span, const Type *type, Node *value);
Node *build_failure(Program *program, Span span, const Type *type, Node *message);

// A record whose keys may repeat: such a key keeps its first position and its last value.
Node *build_record(Program *program, Function *owner, Span span, const Text *keys, Nodes values);

Node *build_let(Program *program, Span span, Variable *variable, Node *value); // `value` may be NULL.
Node *build_get(Program *program, Span span, Variable *variable);
Node *build_set(Program *program, Span span, Variable *variable, Node *value);
Node *build_address(Program *program, Span span, Variable *variable);
Node *build_is_set(Program *program, Span span, Variable *variable);
Node *build_field(Program *program, Span span, Node *object, uint32_t index);
Node *build_set_field(Program *program, Span span, Node *object, uint32_t index, Node *value);

// Pushes a LET of a new temporary for `value` onto `statements`.
Variable *build_temporary(Program *program, Function *owner, Nodes *statements, Node *value);

// Fails, naming the variable, unless it is set.
Node *build_require_set(Program *program, Span span, Variable *variable, QzFault fault);

// Both are of type never if any operand is. Otherwise the first has the last operand's type, and the second is void.
Node *build_block(Program *program, Span span, Nodes operands);
Node *build_statements(Program *program, Span span, Nodes operands);

// Typed as the branches are, or void if they differ. `otherwise` may be NULL.
Node *build_if(Program *program, Span span, Node *condition, Node *then, Node *otherwise);
Node *build_switch(Program *program, Span span, Node *value, Cases cases, Nodes arms);
Node *build_try(Program *program, Span span, Node *body, Node *handler);
Node *build_and(Program *program, Span span, Node *left, Node *right);
Node *build_or(Program *program, Span span, Node *left, Node *right);
Node *build_label(Program *program, Span span, Label *label, const Type *type, Node *body);
Node *build_exit(Program *program, Span span, Label *label, Node *value); // `value` may be NULL.
Node *build_return(Program *program, Span span, Node *value);             // `value` may be NULL.
// Evaluates `node` and leaves by a label of `type`, with the value unless that type is void.
Node *build_exit_after(Program *program, Span span, Label *label, const Type *type, Node *node);
Node *build_fail(Program *program, Span span, QzFault fault, const char *text, Nodes operands);

// A loop as source languages have it.
typedef struct {
    Label *on_break, *on_continue; // NULL if there is no such exit.
    Node *condition;               // NULL for a loop that only an exit ends. Without a break, that is of type never.
    Node *body;
    Node *step; // Runs after the body, and after a continue. May be NULL.
} Loop;

Node *build_loop(Program *program, Span span, Loop loop);

Node *build_op(Program *program, Span span, Op op, Nodes operands);
Node *build_call(Program *program, Span span, Function *function, Nodes arguments);
Node *build_call_value(Program *program, Span span, Node *callee, Nodes arguments);
Node *build_print_line(Program *program, Span span, Node *value);

Node *build_box(Program *program, Node *value); // An ANY is left as it is.
Node *build_is(Program *program, Span span, Node *value, const Type *tested);
Node *build_dispatch(Program *program, Span span, const Dispatch *dispatch, const Type *type, Nodes operands);
Node *build_apply(Program *program, Span span, Node *callee, Nodes arguments); // Set `call`'s flags afterwards.
