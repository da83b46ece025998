// The core tree: a typed program with no source language left in it.
//
// Everything is a node with a type and operands; a statement is a node whose value is dropped. Unless its kind says
// otherwise, a node evaluates its operands from left to right and then acts. An operand of type never may stand
// anywhere. No node has two parents.
//
// Front ends build the high form. The passes (core/passes.h) turn it into the low form, which the code generator takes.
#pragma once

#include "core/c_type.h"
#include "core/op.h"
#include "runtime/calls.h"

typedef struct Node Node;
typedef struct Function Function;

typedef enum {
    STORAGE_LOCAL,      // A parameter, or declared by a LET. In the high form, inner functions may use it too.
    STORAGE_REFERENCE,  // A parameter that stands for the caller's variable. Its argument is an ADDRESS.
    STORAGE_GLOBAL,     // Needs no LET, and must be set before it is read.
    STORAGE_PERSISTENT, // A global of a prompt session, which earlier and later programs share by name and span.
} Storage;

typedef struct {
    uint32_t id; // Counts from 0 in the program, so that a pass can keep what it knows in an array.
    Storage storage;
    const char *name; // NULL for a temporary.
    Span span;
    const Type *type;
    Function *owner; // NULL for a global.
    bool is_table;   // After the passes: a global whose one SET gives it a constant that nothing changes.
} Variable;

// Stands for the end of one LABEL node.
typedef struct {
    uint32_t id;
    const Function *inlined; // If set, the LABEL holds that function's code, and an error there names it.
} Label;

// One meaning of a dynamic operator: `op`, if the operands' values are of these types. ANY accepts every value.
typedef struct {
    Op op;
    const Type *operands[2];
} Overload;

// A dynamic operator of one or two operands. The first overload that fits is used, and with none it fails.
typedef struct {
    const char *spelling;
    QzFault fault; // One that takes samples of the operands.
    uint32_t count;
    Overload overloads[4];
} Dispatch;

// Where a SWITCH goes for one value. The arms count from 0, and several cases may share one.
typedef struct {
    int64_t value;
    uint32_t arm;
} Case;

typedef VEC(Case) Cases;

typedef enum {
    // Values.
    NODE_INTEGER, // Of type int, int32 or bool.
    NODE_FLOAT,
    NODE_STRING,
    NODE_NIL,     // The optional that is not there, the unit, or no value at all, as its type says.
    NODE_LIST,    // A new list of the operands.
    NODE_MAP,     // A new map; keys and values take turns.
    NODE_STRUCT,  // A new struct or a tuple, with an operand for each field. A struct with none has them unset.
    NODE_VARIANT, // Variant `index` of an enum or fallible, with an operand for each field.
    NODE_ARRAY,   // Of ANYs.
    NODE_RECORD,  // Of ANYs, with `keys`, which all differ.
    NODE_BUILTIN, // Of type closure. Every evaluation gives the same one.

    // Variables and fields.
    NODE_LET,           // Makes `variable` anew, for the rest of the enclosing BLOCK, from the operand or else unset.
    NODE_GET,           // The variable must be set.
    NODE_SET,           // Gives `variable` the value of the operand.
    NODE_ADDRESS,       // An argument for a reference parameter; typed as its variable.
    NODE_FIELD,         // Field `index` of a struct or tuple.
    NODE_SET_FIELD,     // (struct, value)
    NODE_VARIANT_FIELD, // See `part`. The operand must be of that variant, or of one whose fields have the same types.

    // Control.
    NODE_BLOCK,  // Has the value of its last operand, unless its type is void.
    NODE_IF,     // (condition, then, else). Has the value of the branch taken, unless its type is void.
    NODE_SWITCH, // (an int, arms...). Takes the arm that one of `cases` gives, or else the last. Typed as IF is.
    NODE_LOOP,   // Repeats its operand until something exits. Of type never.
    NODE_LABEL,  // Has the value of its operand, or of an EXIT to `label` from within it, unless its type is void.
    NODE_EXIT,   // With a value, or without one if the LABEL is void.
    NODE_RETURN, // With a value, or without one if the function's result is void.
    NODE_TRY,    // (body, handler). A run-time error in the body, but not in a function that it calls, goes to the
                 // handler. Exhaustion of the stack or heap does not. Only for dynamic values. Typed as IF is.
    NODE_FAIL,   // With up to two operands, each an int, an int32, a float or an ANY, as `failure.fault` says.

    // Operations.
    NODE_OP,
    NODE_CALL,       // Of `call.function`.
    NODE_CALL_VALUE, // (a value of a function type, arguments...)
    NODE_BOX,        // To ANY.
    NODE_IS,         // Whether an ANY holds a value of type `tested`.

    // Only in the high form.
    NODE_FUNCTION, // `function` as a value, typed as a function or as a closure. It shares the variables that it uses.
    NODE_IS_SET,   // Whether `variable` has been set since it was made.
    NODE_DISPATCH, // `dispatch` on ANYs. Gives an ANY, or else a bool if its type says so.
    NODE_APPLY,    // Calls an ANY with ANYs, and gives an ANY. See `call`, and Program.calls_give_outcomes.

    // Only in the low form.
    NODE_UNBOX,        // From an ANY that is known to hold a value of the node's type.
    NODE_SAMPLE,       // An ANY with the tag of type `tested` and no meaning beyond it, for a FAIL.
    NODE_CLOSURE,      // A new closure or function value, which captures the operands. See `closure`.
    NODE_CAPTURE,      // Captured value `capture.index` of the operand, a closure.
    NODE_CALL_CLOSURE, // (a closure that is not a built-in, as many ANYs as it takes). Typed as its entry's result.
    NODE_CALL_BUILTIN, // (a closure that is a built-in, ANYs). Gives an ANY, or fails.
} NodeKind;

struct Node {
    NodeKind kind;
    uint32_t count;
    Node **operands;
    const Type *type;
    Span span; // Of the operator or call, for a node that can fail.
    union {
        int64_t integer;
        double real;
        Text string;
        bool is_read_only; // Of a LIST or STRUCT, after the passes. If it is constant, one copy serves for ever.
        const Text *keys;
        Variable *variable;
        uint32_t index;
        struct {
            uint32_t variant, field;
        } part;
        Cases cases; // Their values all differ.
        Label *label;
        Op op;
        const Type *tested;
        Function *function;
        const Dispatch *dispatch;
        struct {
            Builtin id;
            uint32_t host_index;
            const char *text; // As it prints.
        } builtin;
        struct {
            QzFault fault;
            const char *text;
        } failure;
        struct {
            Function *function; // Only in a CALL.
            // The call's value is the function's own result, and the call must use no stack. In the low form it is a
            // call of the function itself, or one between two functions that are not CONVENTION_PLAIN and have one
            // result type; and the node is of type never.
            bool is_tail;
            // There is one argument, which holds the real ones. In an APPLY it is an ANY: an array of them, or else
            // the only one. In a CALL_CLOSURE or CALL_BUILTIN it is an array.
            bool is_spread;
            bool checks_stack; // Set in the low form where a chain of calls could grow without a small bound.
        } call;
        struct {
            // Takes the closure and then the arguments. NULL for a dynamic closure that is never boxed.
            Function *entry;
            bool has_identity; // Two evaluations must differ, even if nothing is captured.
        } closure;
        struct {
            const Type *layout; // A tuple of the types of all that the closure captured.
            uint32_t index;
        } capture;
    };
};

static inline bool node_is_op(const Node *node, Op op) {
    return node->kind == NODE_OP && node->op == op;
}

typedef enum {
    LINKAGE_INTERNAL,
    LINKAGE_EXPORT,   // Also has a C entry point, under its name and with `c_type`.
    LINKAGE_CALLBACK, // The same with no name. Only the `c_type` of an extern refers to it.
    // A C function, with `c_type` and no body. If it takes references, it gives a tuple: any result of C's, and then
    // what each of them points to afterwards.
    LINKAGE_EXTERN,
    LINKAGE_HOST, // A function of the embedding program, with no body.
} Linkage;

typedef enum {
    CONVENTION_PLAIN,
    CONVENTION_TAIL,    // Makes or takes tail calls of other functions.
    CONVENTION_DYNAMIC, // The entry of a dynamic closure. It can make and take tail calls too.
} Convention;

struct Function {
    uint32_t id;      // Counts from 0 in the program.
    const char *name; // NULL if it has none.
    Span span;
    VEC(Variable *) parameters;
    const Type *result; // A tuple, if there are several.
    Node *body;         // Its value is the result, unless that is void.
    Function *parent;   // The function whose variables it may use; only in the high form.

    Linkage linkage;
    const CType *c_type;
    const char *symbol;  // An extern's name in C.
    const char *library; // Where that is: "z", "libz.so.1", an absolute path, or NULL for the C and maths libraries.
    uint32_t host_index;

    const char *text;     // How a dynamic function prints: "fn(x, y)".
    bool is_top_level;    // It holds statements that stand outside any function in the source.
    bool is_glue;         // The compiler made it up, so lists of calls leave it out.
    bool fails_at_caller; // It is not the user's code, so an error in it is given the place of the call.
    Convention convention;

    // Hints that keep LLVM's time in proportion to the size of the program.
    bool stays_apart; // It is not to be inlined.
    bool is_seldom;   // It is known to be called too few times for the calls themselves to matter.
    bool is_cold;     // It runs seldom and has no loop, so it is not worth optimising either.
};

static inline bool function_is_called_by_c(const Function *function) {
    return function->linkage == LINKAGE_EXPORT || function->linkage == LINKAGE_CALLBACK;
}

typedef struct {
    Arena *arena;
    Types types;
    VEC(Function *) functions; // After the passes: only those that can run, and externs.
    VEC(Variable *) globals;
    Function *initialise; // Sets the globals and runs any top-level statements. Takes and gives nothing.
    Function *main;       // Runs next and gives the exit status, an int. May be NULL.

    // What the outside may ask for by name: the root file's functions in a static language, and its top-level variables
    // in a dynamic one.
    VEC(Function *) named_functions;
    VEC(Variable *) named_globals;

    // Every static type whose values a host can make or read, which it does by their QzTypes. If it is allowed changes,
    // it may also set the fields of the structs among them.
    VEC(const Type *) host_types;
    bool host_sets_fields;

    // If set, a dynamic function's result is an optional ANY, and an APPLY of one gives the array `(true, v)`, or
    // `(false,)` for nil. If not, the result is an ANY and is given as it is, as a built-in's always is.
    bool calls_give_outcomes;
    bool closures_have_identity; // VALUE_EQUAL can tell apart two evaluations of one FUNCTION.
    QzNotation notation;
    uint64_t stack_reserve; // Set in the low form, for the QzModule.

    uint32_t function_ids, variable_ids, label_ids;
} Program;
