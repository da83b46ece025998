// What inference can know about a value. A fact also decides the value's form: its type in the low tree.
//
// Facts form a lattice of small height, with `fact_never` at the bottom and `fact_any` at the top of the dynamic
// values. They are interned, so two are the same exactly when their pointers are.
#pragma once

#include "core/op.h"

typedef struct Family Family;
typedef struct Cell Cell;
typedef struct Fact Fact;

enum { FACT_MAX_FIELDS = 8, TUPLE_MAX_FIELDS = 4 };

typedef enum {
    FACT_NEVER,    // There is no value, or none has been seen yet.
    FACT_TYPE,     // Any value of `type`.
    FACT_COUNTER,  // A whole float, held as an int, that has taken at most `count` steps. See counters.c.
    FACT_ARRAY,    // An array whose items are all `element`. With `fields`, it is just those, or empty.
    FACT_BOXED,    // A string or array `element` that is still in the box it came in, as a new box costs memory.
    FACT_FUNCTION, // A closure of `family`.
    FACT_BUILTIN,  // The closure of `builtin`.
    FACT_CELL,     // A shared variable that `cell` made.
    FACT_OPTIONAL, // An optional `element`.
    // Arrays that have not been built, and never are if they are only taken apart.
    FACT_TUPLE,   // Its `fields`, by value.
    FACT_EITHER,  // The tuple `element`, or else the fallback `fields[0]`. See either.c.
    FACT_OUTCOME, // `(true, element)` or `(false,)`, as an optional.
} FactKind;

// It has no padding, since its bytes are its key.
struct Fact {
    FactKind kind;
    Builtin builtin;
    uint32_t count;      // Of `fields`, or of steps.
    uint32_t is_certain; // An optional or outcome always has its value, or an array its fields.
    const Type *type;
    const Fact *element;
    const Fact *fields[FACT_MAX_FIELDS];
    Family *family;
    Cell *cell;
};

extern const Fact fact_never, fact_void, fact_any, fact_bool, fact_int32, fact_float, fact_string, fact_unit,
    fact_record, fact_closure, fact_any_array;

// Start one as `(Facts){.arena = arena, .types = types}`.
typedef struct {
    Arena *arena;
    Types *types;
    Table interned;
} Facts;

// All that a type says, and no more.
const Fact *fact_of_type(Facts *facts, const Type *type);

const Fact *fact_counter(Facts *facts, uint32_t steps);
const Fact *fact_array(Facts *facts, const Fact *element);
const Fact *fact_array_of(Facts *facts, const Fact *const *items, uint32_t count);
const Fact *fact_tuple(Facts *facts, const Fact *const *fields, uint32_t count);
const Fact *fact_function(Facts *facts, Family *family);
const Fact *fact_builtin(Facts *facts, Builtin builtin);
const Fact *fact_cell(Facts *facts, Cell *cell, const Type *type);

// `kind` is FACT_OPTIONAL or FACT_OUTCOME.
const Fact *fact_wrapper(Facts *facts, FactKind kind, const Fact *element, bool is_certain);

// Like their join, but a tuple stays in pieces beside a scalar or an empty array.
const Fact *fact_either(Facts *facts, const Fact *value, const Fact *fallback);

// A tuple, or perhaps one.
bool fact_is_in_pieces(const Fact *fact);

// The least fact that holds of the values of both.
const Fact *fact_join(Facts *facts, const Fact *one, const Fact *other);

// Of the same value in a form that can be stored: an array is built, and a counter that has moved is a float.
const Fact *fact_built(Facts *facts, const Fact *fact);

// Of the same value as it is best kept after reading it from an array or a record.
const Fact *fact_loaded(Facts *facts, const Fact *fact);

// What holds of each item, for any kind of array.
const Fact *fact_items(Facts *facts, const Fact *array);

// What holds of the item at a position, if there is one.
const Fact *fact_item_at(Facts *facts, const Fact *array, uint32_t position);

// The type that IS would find, or ANY if that is not known.
const Type *fact_tag(const Fact *fact);

// The type of a variable, field or result that holds such values. Where there are none, a unit stands in.
const Type *fact_storage(const Fact *fact);
