// The procedure call standard for 64-bit Arm, as Linux has it. Results go as arguments do, and LLVM itself moves an
// array to the stack once too few registers are left, so nothing here counts them.
#include "codegen/c/abi.h"

static bool holds_only_floats_of(const CType *type, uint32_t size) {
    if (type->kind != C_STRUCT) return type->kind == C_FLOAT && type->size == size;
    VEC_EACH (i, type->parts)
        if (!holds_only_floats_of(type->parts.items[i].type, size)) return false;
    return true;
}

// Up to four floats of one size, however they are nested, get a vector register each.
static bool is_homogeneous(const CType *type, uint32_t size) {
    return type->size <= ABI_MOST_PIECES * size && holds_only_floats_of(type, size);
}

static Passing array_of(Piece piece, uint32_t count) {
    return (Passing){PASS_ARRAY, count, {piece, piece, piece, piece}};
}

static Passing classify(const CType *type) {
    if (type->kind != C_STRUCT) return (Passing){.kind = type->kind == C_VOID ? PASS_NOTHING : PASS_SCALAR};
    if (is_homogeneous(type, sizeof(float))) return array_of(PIECE_FLOAT, type->size / sizeof(float));
    if (is_homogeneous(type, sizeof(double))) return array_of(PIECE_DOUBLE, type->size / sizeof(double));
    if (type->size > 2 * ABI_WORD) return (Passing){.kind = PASS_ADDRESS};
    return array_of(PIECE_WORD, abi_words(type));
}

void abi_aapcs64(const CType *signature, Passing *passings) {
    passings[0] = classify(signature->element);
    VEC_EACH (i, signature->parts) passings[i + 1] = classify(signature->parts.items[i].type);
}
