// The System V ABI for x86-64. A struct of up to two words goes word by word, each in the kind of register that its
// fields ask for, unless there are too few registers left for all of it.
#include "codegen/c/abi.h"

typedef struct {
    uint32_t words, doubles;
} Registers;

// A word goes in a vector register only if it holds nothing but floats. Two floats travel as the bits of one double.
static void mark_words(const CType *type, uint32_t offset, Passing *passing) {
    if (type->kind != C_STRUCT && type->kind != C_FLOAT) passing->pieces[offset / ABI_WORD] = PIECE_WORD;
    for (uint32_t i = 0; type->kind == C_STRUCT && i < type->parts.count; i++)
        mark_words(type->parts.items[i].type, offset + type->parts.items[i].offset, passing);
}

static Passing classify(const CType *type, PassingKind if_large) {
    if (type->kind == C_VOID) return (Passing){.kind = PASS_NOTHING};
    if (type->size > 2 * ABI_WORD) return (Passing){.kind = if_large};
    Passing passing = {
        type->kind == C_STRUCT ? PASS_PIECES : PASS_SCALAR, abi_words(type), {PIECE_DOUBLE, PIECE_DOUBLE}};
    mark_words(type, 0, &passing);
    return passing;
}

// Takes all that the value needs, or none, which leaves them for later arguments.
static bool take_registers(Registers *left, Passing passing) {
    Registers needed = {0};
    for (uint32_t i = 0; i < passing.count; i++)
        (*(passing.pieces[i] == PIECE_WORD ? &needed.words : &needed.doubles))++;
    if (needed.words > left->words || needed.doubles > left->doubles) return false;
    left->words -= needed.words;
    left->doubles -= needed.doubles;
    return true;
}

void abi_system_v(const CType *signature, Passing *passings) {
    Registers left = {.words = 6, .doubles = 8};
    passings[0] = classify(signature->element, PASS_ADDRESS);
    if (passings[0].kind == PASS_ADDRESS) left.words--;
    VEC_EACH (i, signature->parts) {
        Passing passing = classify(signature->parts.items[i].type, PASS_ON_STACK);
        bool fits = take_registers(&left, passing);
        passings[i + 1] = fits || passing.kind == PASS_SCALAR ? passing : (Passing){.kind = PASS_ON_STACK};
    }
}
