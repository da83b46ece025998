// What the library remembers of the types that a host can reach, once the compiler's own are gone. How a value lies in
// memory is never worked out here: the QzType that the code generator wrote says that.
#pragma once

#include "core/tree.h"
#include "runtime/host.h"

#include <qzllvm.h>

// A function with codegen's ENTRY_SLOTS.
typedef void SlotsEntry(QzSlot *slots);

// A function that was added to the program, and its entries once the program is loaded.
typedef struct {
    uint32_t index; // Among the program's named functions.
    SlotsEntry *slots;
    QzCFunction direct; // NULL if the signature allows none.
} Glue;

// A type of the host's own objects.
typedef struct {
    QzFunctionInfo info; // Each object points to it.
    const char *name;
    QzFinaliser *finalise;
    void *data;
} ObjectType;

typedef struct Shape Shape;

struct Shape {
    TypeKind kind;
    QzVariantType variant; // What its values come as. QZ_OTHER if that depends on the value.
    const char *name;
    const Shape *element, *key; // As in Type, but NULL for void.
    const Shape **fields;
    Text *names; // Of the fields or variants; zeroed in a tuple.
    uint32_t field_count;
    const QzType *layout;          // NULL in a dynamic language, where a shape only says what a signature allows.
    const ObjectType *object_type; // NULL unless it is one of the host's.
    const Glue *get, *put;         // Of a map, whose keys only generated code can hash.
    const Shape *found;            // What `get` gives.
    const QzProcedure *caller;     // Of a function: takes it, and then its arguments.
};

extern const Shape shape_any;

// Makes shapes for one compilation. Start one with its first two fields.
typedef struct {
    Program *program;
    Arena *arena;       // For the shapes.
    Table object_types; // ObjectTypes, by name.
    Table by_type;
    VEC(const Type *) types; // This is the one list of the types that a host can reach.
    VEC(Shape *) shapes;     // In the same order.
} Shapes;

// Adds the type, and all that its values can lead to. NULL for void.
const Shape *shape_of(Shapes *shapes, const Type *type);

// A bool, an int or a float.
static inline bool shape_is_number(const Shape *shape) {
    return shape->variant >= QZ_BOOL && shape->variant <= QZ_FLOAT;
}

static inline size_t shape_slots(const Shape *shape) {
    return (shape->layout->size + sizeof(QzSlot) - 1) / sizeof(QzSlot);
}

typedef struct {
    uint32_t parameter_count;
    bool is_plain; // It has only bools, ints, floats and strings, which `types` tells.
    bool has_strings;
    QzVariantType types[QZ_MAX_PARAMETERS]; // Of the parameters.
    QzVariantType result_type;              // QZ_NIL for none.
    const Shape *parameters[QZ_MAX_PARAMETERS];
    const Shape *result; // NULL for none.
} Signature;

// For a function type with no more than QZ_MAX_PARAMETERS. With no `shapes`, the signature gets none either.
Signature signature_of(Shapes *shapes, const Type *function);

// The slots that a static call needs, for its arguments and then for its result.
size_t signature_slots(const Signature *signature);
