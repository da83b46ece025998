// The types of C signatures. Each says how C holds a value, and which type of the core tree the program sees it as.
#pragma once

#include "core/type.h"

typedef struct Function Function;

typedef enum {
    C_VOID,
    C_BOOL,
    C_SIGNED,
    C_UNSIGNED,
    C_FLOAT,
    C_POINTER,   // Opaque. It may be NULL if `seen` is optional.
    C_STRING,    // The same goes for this.
    C_BUFFER,    // A pointer to the items of a list or of bytes.
    C_REFERENCE, // A pointer to a copy of `element`, which is read back after the call.
    C_STRUCT,
    C_FUNCTION, // A signature; as a parameter, a pointer to such a function.
} CKind;

typedef struct CType CType;

typedef struct {
    const CType *type;
    uint32_t offset; // In a struct.
} CPart;

struct CType {
    CKind kind;
    uint32_t size, alignment;
    const Type *seen;     // Poison if it has been reported as wrong. NULL for the signature of a declaration.
    const char *name;     // Of a number, as Quetzal spells it.
    const CType *element; // What a reference points to; a function's result.
    VEC(CPart) parts;     // A struct's fields; a function's parameters.
    Function *callback;   // The one that a function pointer stands for in a call, which has no operand for it; or NULL.
};

// The number that only C signatures can name, such as `c_int`; or NULL.
const CType *c_type_narrow(const char *name);

// How C holds a void, bool, int, float, string, C pointer or buffer. NULL for any other type.
const CType *c_type_plain(Arena *arena, const Type *seen);

// One of the kinds that C holds as a pointer.
CType *c_type_pointer(Arena *arena, CKind kind, const Type *seen, const CType *element);

// Lays out the next field of a struct, which starts with no size and an alignment of 1.
void c_type_add_field(Arena *arena, CType *structure, const CType *field);

// Text that is the same for two types exactly if they are.
const char *c_type_key(Arena *arena, const CType *type);
