// Finds where a struct that the program changes can be held by value all the same, because no second reference could
// see the change.
//
// A *holder* is somewhere that such structs are kept: a variable, a field, the items of a type of list, or a function's
// result. Each use of a struct is a flow from one holder to another, of one of three kinds:
//
// - A *move*: the struct is new, or this is the last use of its only reference.
// - A *loan*: it goes to a local that only reads it, while nothing changes a struct of that type. Or the local changes
//   it while nothing else does, and each change can be written through to where the struct came from.
// - Any other flow shares the struct, and joins the two holders in one family.
//
// A family that shares, and through which a struct is changed, needs references. Every other holder can have values.
#pragma once

#include "core/passes/call_graph.h"

typedef struct Holder Holder;
typedef struct Flow Flow;
typedef VEC(Flow *) Flows;

// How many things have happened so far that may end a loan.
typedef struct {
    uint32_t changes;      // Of a struct.
    uint32_t replacements; // Of which struct a holder has.
} Events;

struct Holder {
    // The answer.
    bool has_values;
    Node *place; // If set, a change to this local is also stored there: a GET, FIELD or LIST_AT of settled operands.

    const Type **type; // Where its type is kept; NULL for a list's items, and for the two holders in Sharing.
    Holder *family;    // Another of its family, nearer to the head; NULL in the head.
    Flows in, out;
    bool is_changed, is_shared; // In a head, they speak for the family.
    bool is_opaque;             // Not all its uses are followed.
    bool is_local, is_result;
    bool is_assigned;   // By a SET.
    bool is_place;      // Some local writes its changes through to it.
    bool is_borrower;   // All that flows into it is a loan.
    bool is_sole_owner; // No other holder keeps its struct, so its last use is a move.

    // A local's life.
    uint32_t loop_depth, own_changes;
    Events birth, last_use;
    const Events *loop_end; // Of a loop that uses it, and that began after it.
    const Node *last_read;
};

typedef struct {
    Program *program;
    const Type *type;
    Table by_subject;
    VEC(Holder *) holders;
    Holder opaque;      // Stands for all that is not followed, such as maps, optionals and closures. It has references.
    Holder reader;      // Uses a struct on the spot.
    Holder *items;      // NULL if there is no list of the type.
    Holder **labels;    // By id: where a LABEL's value goes.
    bool *is_opaque;    // By function id: its signature must stay as it is.
    bool *is_addressed; // By variable id.
} Sharing;

// Gives the program the form that sharing_find takes. Each SET_FIELD of the type changes a local. Where a local that is
// changed starts as a field or an item, the operands of that are locals that are never assigned.
void sharing_prepare(Program *program, const Type *type);

void sharing_find(Sharing *sharing, Program *program, const Type *type);

// Where a node's operand goes, if it is of the type. The node's own value goes `to` there.
Holder *sharing_destination(Sharing *sharing, const Function *function, const Node *node, uint32_t index, Holder *to);
Holder *sharing_destination_of_body(Sharing *sharing, const Function *function);

// Where a node of the type takes its value from; NULL if that is new, or is the value of one of its operands.
Holder *sharing_source(Sharing *sharing, const Node *node);

Holder *sharing_of_variable(Sharing *sharing, Variable *variable);
Holder *sharing_of_result(Sharing *sharing, const Function *function);
Holder *sharing_of_items(Sharing *sharing);

// Whether a node's value is that of one of its operands.
bool sharing_passes_on(const Node *node);
