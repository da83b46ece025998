// How a platform's C passes structs. LLVM knows where a scalar goes, but leaves it to us to turn a struct into scalars.
#pragma once

#include "core/c_type.h"
#include "runtime/sizes.h"

typedef enum {
    PASS_NOTHING,
    PASS_SCALAR,
    PASS_PIECES,   // As so many scalars. As a result, they are the fields of an LLVM struct.
    PASS_ARRAY,    // As an array of pieces, which LLVM puts in adjacent registers, or else all on the stack.
    PASS_ON_STACK, // A copy lies among the arguments on the stack.
    PASS_ADDRESS,  // The caller gives the address of a copy, or of room for the result.
} PassingKind;

typedef enum { PIECE_WORD, PIECE_DOUBLE, PIECE_FLOAT } Piece;

enum { ABI_WORD = 8, ABI_MOST_PIECES = 4 };

static inline uint32_t abi_words(const CType *type) {
    return (uint32_t)(qz_round_up(type->size, ABI_WORD) / ABI_WORD);
}

// The pieces lie end to end from the start of the struct, and the last may reach past its end.
typedef struct {
    PassingKind kind;
    uint32_t count;
    Piece pieces[ABI_MOST_PIECES];
} Passing;

// Each fills in one Passing for the result, and then one for each parameter.
void abi_system_v(const CType *signature, Passing *passings);
void abi_aapcs64(const CType *signature, Passing *passings);
