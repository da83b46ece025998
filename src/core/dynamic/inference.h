// Whole-program inference by specialisation.
//
// A function is lowered once for each set of facts about its arguments that it is called with, within caps; each such
// copy is an instance. What is known about a variable, a result or a field lives in a slot, which starts empty and only
// widens. There is no separate analysis: an instance is lowered on trial, which reads and widens slots, and is tried
// again when a slot that it read has changed. Once nothing changes, one more lowering gives the tree that is kept.
#pragma once

#include "core/dynamic/facts.h"
#include "core/dynamic/survey.h"

typedef struct Instance Instance;

// A zeroed one is empty.
typedef struct {
    const Fact *fact;
    VEC(Instance *) readers;
} Slot;

// The closures that one function literal makes in one instance. They all have one layout.
struct Family {
    FunctionSurvey *source;
    Slot *captures;
    uint32_t capture_count;
    uint32_t rank;      // How many times over a closure was passed to the function that made the next, to get here.
    bool escapes;       // Somewhere it is no longer known which closure this is.
    Instance *entry;    // For calls from such places.
    const Type *layout; // Settled when it is first needed after the trials.
};

// The shared variables that one LET makes in one instance.
struct Cell {
    Slot content;
    Type *type;
};

typedef enum {
    INSTANCE_FIXED,  // Of a function that is no closure. It keeps its signature, and is its only instance.
    INSTANCE_ENTRY,  // Takes and gives ANYs, for callers that do not know the function.
    INSTANCE_DIRECT, // For callers that do.
} InstanceKind;

struct Instance {
    uint32_t id;
    InstanceKind kind;
    FunctionSurvey *source;
    Family *family;
    uint32_t rank;
    Slot *arguments; // One for each parameter of the source, the closure included.
    Slot *variables; // By their indexes; used for those that are assigned.
    Slot result;
    Function *function; // What it becomes.

    bool is_stale, is_on_trial, was_tried, is_needed;

    VEC(Instance *) tail_callees;
    bool tail_calls_unknown;
    uint32_t tail_cycle; // Tail calls must use no stack between instances for which this is the same.
};

typedef VEC(Instance *) Instances;

typedef struct {
    Program *program;
    Arena *arena; // During a trial, the program's own is a scratch one.
    Survey *survey;
    Facts facts;
    bool infers;   // If not, every slot holds just what its type says, and there are no trials.
    bool is_open;  // Code that is not part of the program can reach its values.
    bool is_final; // The trials are over.

    Instances instances;
    Instances stale;  // A heap, with the newest on top, so that callees are tried before their callers.
    Instances needed; // By the code that is kept.
    Table instances_by_key, made_by_site, fields_by_key;
    Slot *globals; // By id.
    Slot *built;   // By a variable's id. While it is empty, the variable may hold an array in pieces.

    VEC(Family *) escaped;
    uint64_t unknown_arities; // A bit for each number of arguments that some call of an unknown function passes.
    Slot escaped_builtins;    // Empty while an unknown function cannot be a built-in.
    uint32_t unknown_cycle;   // The tail cycle that goes through unknown functions.

    // Budgets, in nodes, which keep time and code linear in the size of the source.
    int64_t first_instances, further_instances, trials;
    uint32_t nested_trials;
} Inference;

Inference inference_new(Program *program, Survey *survey, bool infers, bool is_open);

// Slots (inference.c) -----------------------------------------------------------------------------------------------

// `reader` is tried again if the slot changes. It may be NULL.
const Fact *slot_read(Inference *inference, Slot *slot, Instance *reader);
void slot_widen(Inference *inference, Slot *slot, const Fact *fact);

// What all the records of the program hold under a key.
Slot *inference_field(Inference *inference, Text key);

// The fact as it is, unless it is of a tuple that the variable is known to need built.
const Fact *inference_form_for(Inference *inference, const Variable *variable, const Fact *fact, Instance *reader);

// Trials (inference.c) ----------------------------------------------------------------------------------------------

void inference_mark_stale(Inference *inference, Instance *instance);

// Brings the instance's result up to date now, if it can, so that its caller gets past the call in this trial.
void inference_refresh(Inference *inference, Instance *instance);

// Tries instances until none is stale. False if the budget ran out first.
bool inference_settle(Inference *inference);

// Instances (instances.c) -------------------------------------------------------------------------------------------

Family *family_of(Inference *inference, const Node *closure, Instance *maker);
Cell *cell_of(Inference *inference, const Node *site, Instance *maker);
uint32_t family_arity(const Family *family);

Instance *instance_fixed(Inference *inference, const Function *function);
Instance *instance_entry(Inference *inference, Family *family);

// The instance to call with such arguments, as many as the family takes. Its slots are widened to accept them.
Instance *instance_direct(Inference *inference, Instance *caller, Family *family, const Fact *const *arguments);

// Whether the instance's function has the closure as its first parameter, if its source has.
bool instance_takes_self(const Instance *instance);

// Notes that the code that is kept refers to the instance.
Function *instance_require(Inference *inference, Instance *instance);

// An entry is worth lowering only if its closure escapes and some unknown call could fit it.
void inference_note_escape(Inference *inference, const Fact *closure);
void inference_note_unknown_call(Inference *inference, uint64_t arities);
uint64_t arity_bit(uint32_t arity);

// Sets each `tail_cycle`, and gives the functions on a cycle their convention (tail_calls.c).
void inference_find_tail_cycles(Inference *inference);

// Moves a value that is named only to be the result into the result, where a loop can be seen (loops.c).
void loop_prepare(Program *program);

// Lowers the instance's body into its function, or on trial into nothing (lower.c).
void lower_instance(Inference *inference, Instance *instance);
