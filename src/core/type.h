// The types of the core tree. Types are interned, so two are the same exactly when their pointers are.
#pragma once

#include "base/source.h"
#include "base/table.h"

typedef enum {
    TYPE_POISON, // Of something already reported as wrong. It fits anywhere, and never leaves the front end.
    TYPE_NEVER,  // Of a node that does not finish, such as a return. It fits anywhere.
    TYPE_VOID,
    TYPE_BOOL,
    TYPE_INT,
    TYPE_FLOAT,
    TYPE_STRING,
    TYPE_POINTER, // An opaque C pointer that is not NULL.
    TYPE_C_INT,   // Only in the signature of a C function; an int on this side.
    // The dynamic types. An ANY is a tagged value: a bool, a float, a string, or one of the five after it.
    TYPE_ANY,
    TYPE_UNIT,
    TYPE_INT32,
    TYPE_ARRAY,   // Of ANYs; it never changes.
    TYPE_RECORD,  // From strings to ANYs; it never changes.
    TYPE_CLOSURE, // A function on ANYs. Also the first parameter of any function that is called through a value.
    // The types that are made of others.
    TYPE_LIST,
    TYPE_MAP,
    TYPE_OPTIONAL,
    TYPE_STRUCT, // A reference to its fields.
    TYPE_TUPLE,  // Its fields, by value.
    TYPE_FUNCTION,
} TypeKind;

typedef struct Type Type;

typedef struct {
    const char *name; // NULL in a tuple or function.
    const Type *type;
} Field;

struct Type {
    TypeKind kind;
    const Type *element; // Of a list or optional; a map's values; a function's result.
    const Type *key;
    const char *name;  // Of a struct.
    VEC(Field) fields; // Of a struct or tuple; a function's parameters.
    bool is_in_place;  // Set by a late pass on a struct that is to be held as a tuple is.
};

extern const Type type_poison, type_never, type_void, type_bool, type_int, type_float, type_string, type_pointer,
    type_c_int, type_any, type_unit, type_int32, type_array, type_record, type_closure;

// Start one as `(Types){.arena = arena}`.
typedef struct {
    Arena *arena;
    Table interned;
} Types;

// Each gives the poison type if a part is poison.
const Type *type_list(Types *types, const Type *element);
const Type *type_map(Types *types, const Type *key, const Type *value);
const Type *type_optional(Types *types, const Type *element); // Of an optional, that optional itself.
const Type *type_tuple(Types *types, const Type *const *fields, uint32_t count);
const Type *type_function(Types *types, const Type *const *parameters, uint32_t count, const Type *result);

// A new type, different from every other. Push its fields afterwards, so that they can mention it.
Type *type_struct(Types *types, const char *name);

// Whether a node of type `actual` may stand where `expected` is needed.
bool type_fits(const Type *actual, const Type *expected);

// Whether a value is its fields themselves.
bool type_is_aggregate(const Type *type);

// Whether a value is a single pointer that is never NULL.
bool type_is_reference(const Type *type);

// Whether a value may point into the heap.
bool type_has_pointers(const Type *type);

// As `[string: int]` or `proc(int) bool?`, cut short with `...` if it is very long.
const char *type_name(Arena *arena, const Type *type);
