// The lowering of one instance: what its files share.
#pragma once

#include "core/dynamic/inference.h"

// A lowered expression. Its node has the type that its fact gives it, or else never.
typedef struct {
    Node *node;
    const Fact *fact;
    bool is_stable; // A literal, or a variable that does not change: it may be used late, twice or not at all.
} Value;

// An EXIT or RETURN that gets its operand once the others with the same target are known.
typedef struct {
    Node *node;
    Value value;
} Jump;

typedef struct Target Target;

struct Target {
    const Label *source; // NULL for the end of the function.
    Label *label;
    VEC(Jump) jumps;
    Target *outer;
};

// What a function needs once a call of itself has become a jump to its start. See loops.c.
typedef struct {
    Label *again;        // NULL until there is such a jump.
    Variable *fallback;  // The innermost default so far.
    Variable *indexings; // How many callers since then would fail if they were given no value,
    Span index_span;     // and where.
} SelfLoop;

typedef struct {
    Inference *inference;
    Program *program;
    Facts *facts;
    Instance *instance;
    Function *function;
    Span span;               // Of the node that is being lowered; the nodes made for it take it.
    Value *variables;        // How to read each variable, by its index.
    Target *targets;         // The innermost first.
    Target *end;             // Of the function.
    uint32_t failures;       // Counts the nodes made so far that can fail.
    Table built_by_variable; // From the id of a variable that holds a tuple, to the `built` slot of its source.
    SelfLoop loop;
} Lowering;

// Values (values.c) -------------------------------------------------------------------------------------------------

// Of a node whose type says all that is known.
Value value_of(Lowering *l, Node *node);
Value value_int32(Lowering *l, uint32_t number);
Value value_bool(Lowering *l, bool truth);
Value value_unreachable(Lowering *l);
Value value_statement(Node *node); // Of a node of type void.
Value value_nothing(Lowering *l);  // A statement that does nothing.
bool value_is_never(Value value);

// The value's node, or a copy if it is stable.
Node *value_node(Lowering *l, Value value);

// The literal that the value always is, whatever it does first; or NULL.
const Node *value_literal(Value value);

// Pushes what evaluates the value onto `steps`. The first gives a stable value in its place.
Value value_hold(Lowering *l, Nodes *steps, Value value);
void value_hold_all(Lowering *l, Nodes *steps, Value *values, uint32_t count);
void value_drop(Lowering *l, Nodes *steps, Value value);

// Runs the steps, and gives the value.
Value value_after(Lowering *l, Nodes steps, Value value);

// The same value in the form of another fact that holds of it.
Node *value_convert(Lowering *l, Value value, const Fact *to);
Value value_as(Lowering *l, Value value, const Fact *to);
Value value_built(Lowering *l, Value value);

// Widens the slot to take the value, and gives the value in the slot's form.
Value value_store(Lowering *l, Slot *slot, Value value);

// Of a node that reads from the slot. Its type is set here.
Value value_load(Lowering *l, Slot *slot, Node *node);

// Of an ANY from an array or a record, of which `fact` is known to hold.
Value value_from_box(Lowering *l, Node *node, const Fact *fact);

// A bool, and a literal one if the facts settle it. The value must be stable, and no tuple with a fallback.
Value value_test(Lowering *l, Value value, const Type *tag);

// The value, unboxed, after a test for the tag has passed.
Value value_narrow(Lowering *l, Value value, const Type *tag);

Value value_if(Lowering *l, Value condition, Value then, Value otherwise);
Value value_and(Lowering *l, Value left, Value right);
Value value_field(Lowering *l, Value tuple, uint32_t index);

// Of an optional or an outcome.
Value value_is_some(Lowering *l, Value wrapper);
Value value_unwrap(Lowering *l, Value wrapper);

// An array of the items, which is left in pieces if it is short.
Value value_array(Lowering *l, const Value *items, uint32_t count);

// An ANY that tells a FAIL the kind of a stable value.
Node *value_sample(Lowering *l, Value value);
Value value_fail(Lowering *l, QzFault fault, const char *text, Nodes operands);

// Variables (variables.c) -------------------------------------------------------------------------------------------

// `value` is NULL if the variable starts unset.
Value lower_let(Lowering *l, const Variable *source, const Value *value);
Value lower_get(Lowering *l, Variable *source);
Value lower_set(Lowering *l, Variable *source, Value value);

// Gives the function its parameters, and pushes onto `steps` what the body needs first.
void lower_parameters(Lowering *l, Nodes *steps);

// Closures (closures.c) ---------------------------------------------------------------------------------------------

Value lower_closure(Lowering *l, const Node *node, const Value *captured);
Value lower_capture(Lowering *l, const Node *node, Value closure);

// Of the STRUCT that makes a cell, and of a FIELD or SET_FIELD of one.
Value lower_cell(Lowering *l, const Node *node, Value value);
Value lower_cell_access(Lowering *l, const Node *node, const Value *operands);

// Operators (operators.c) -------------------------------------------------------------------------------------------

Value lower_op(Lowering *l, const Node *node, Value *operands);
Value lower_dispatch(Lowering *l, const Node *node, Value *operands);

// An operation whose operands are known to be of the right kinds, in whatever form.
Value operate(Lowering *l, Op op, Value first, Value second);
Value operate_on(Lowering *l, Op op, Value operand);

// Counters (counters.c) ---------------------------------------------------------------------------------------------

// Each gives a counter if it can, and otherwise a float.
Value counter_literal(Lowering *l, Value literal);
Value counter_from_int32(Lowering *l, Value number);

// Any other value is left as it is.
Value counter_to_float(Lowering *l, Value value);

// False if the operation needs floats.
bool counter_operate(Lowering *l, Op op, Value first, Value second, Value *result);

const Fact *counter_as_argument(Facts *facts, const Fact *counter, bool is_tail);

// Tuples with a fallback (either.c) ---------------------------------------------------------------------------------

typedef struct {
    Value is_tuple, tuple, fallback;
} EitherParts;

// Of a stable value.
EitherParts either_split(Lowering *l, Value either);

// From a value of one of its parts, and to any other form.
Node *either_make(Lowering *l, Value value, const Fact *either);
Node *either_convert(Lowering *l, Value either, const Fact *to);

// Calls (calls.c) ---------------------------------------------------------------------------------------------------

Value lower_apply(Lowering *l, const Node *node, Value *operands);

// Loops (loops.c) ---------------------------------------------------------------------------------------------------

// If the OUTCOME_OR or DISPATCH only takes apart the outcome of a call of this instance, and that is the function's
// result, makes a jump of it and gives true.
bool loop_instead(Lowering *l, const Node *node, Value *operands, Value *jump);

// Puts the loop around a body whose RETURNs have their operands.
Node *loop_around(Lowering *l, Node *body, const Fact *result);

// The walk (lower.c) ------------------------------------------------------------------------------------------------

// A copy of the node, on operands that are converted to the types that it had for them.
Value lower_unchanged(Lowering *l, const Node *node, const Value *operands);
