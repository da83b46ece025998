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
    TYPE_BYTES,   // Like a list of ints, of which it keeps the low 8 bits.
    TYPE_POINTER, // An opaque C pointer that is not NULL.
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
    TYPE_STRUCT,   // A reference to its fields.
    TYPE_TUPLE,    // Its fields, by value.
    TYPE_ENUM,     // One of its variants, by value.
    TYPE_FALLIBLE, // A result: an enum of the two variants below.
    TYPE_FUNCTION,
} TypeKind;

// The first has one field, unless the element is void. The second has a string.
enum { VARIANT_SUCCESS, VARIANT_FAILURE };

typedef struct Type Type;

typedef struct {
    const char *name; // NULL in a tuple or function.
    const Type *type;
} Field;

struct Type {
    TypeKind kind;
    const Type *element; // Of a list, bytes, optional or fallible; a map's values; a function's result.
    const Type *key;
    const char *name;         // Of a struct, an enum or a variant.
    const char *printed_name; // What a struct's values print with, if that is not its name.
    // Of a struct or tuple; a function's parameters. Those of an enum or fallible are its variants, each of which is
    // typed as a tuple with a name and named fields.
    VEC(Field) fields;
    bool is_cell;          // A struct that holds a variable which closures share.
    bool is_ordered_tuple; // It holds only numbers, strings and tuples like itself.

    // Set by late passes.
    bool is_shown_in_itself;  // Printing may have to tell one of its values from a copy.
    bool is_in_place;         // Of a struct that is to be held as a tuple is.
    bool is_boxed;            // Of a tuple or enum that is held by a pointer, because it is wide or holds itself.
    uint32_t words;           // About how many a value takes, of a type that may lie in place.
    bool has_pointer_variant; // Of an enum or fallible.
};

extern const Type type_poison, type_never, type_void, type_bool, type_int, type_float, type_string, type_bytes,
    type_pointer, type_any, type_unit, type_int32, type_array, type_record, type_closure;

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
const Type *type_fallible(Types *types, const Type *element); // Which may be void.

// Makes the list of `before` a list of `after`, wherever it is mentioned.
void type_change_items(Types *types, const Type *before, const Type *after);

// A new type, different from every other. Push its fields afterwards, so that they can mention it.
Type *type_struct(Types *types, const char *name);

// The same for an enum. Add its variants in order, and push the fields of each onto the type that this gives.
Type *type_enum(Types *types, const char *name);
Type *type_add_variant(Types *types, Type *owner, const char *name);

// Whether it is made of other types. `type` may be NULL.
bool type_is_compound(const Type *type);
// Whether it is an enum or a fallible.
bool type_has_variants(const Type *type);
const Type *type_variant(const Type *type, uint32_t index);

// Whether it is an enum none of whose variants has a field.
bool type_is_plain_enum(const Type *type);

// Whether a map with such keys keeps the hash of each, which the program works out.
bool type_is_hashed_key(const Type *type);

// Whether LESS and its like take it.
bool type_is_ordered(const Type *type);

// The nearest type that `matches`, of this one and all that its values can hold; or NULL. It looks at each type once.
const Type *type_find(Arena *arena, const Type *type, bool matches(const Type *type));

// Whether a node of type `actual` may stand where `expected` is needed.
bool type_fits(const Type *actual, const Type *expected);

// These three hold only after the passes.

// Whether a value is its fields themselves.
bool type_is_aggregate(const Type *type);

// Whether a value is a single pointer that is never NULL.
bool type_is_reference(const Type *type);

// Whether a value may point into the heap.
bool type_has_pointers(const Type *type);
bool type_fields_have_pointers(const Type *type); // Of a struct or tuple, whether or not it lies in place.

// As `[string: int]` or `proc(int) bool?`, cut short with `...` if it is very long.
const char *type_name(Arena *arena, const Type *type);
