// The primitive operations and their signatures. The tables themselves are op.def and builtin.def.
#pragma once

#include "core/type.h"

typedef enum {
#define OP(name, operands, result, effect) OP_##name,
#define CALL(name, operands, result, effect, function, traits) OP_##name,
#include "core/op.def"
#undef OP
#undef CALL
} Op;

typedef enum { EFFECT_PURE, EFFECT_FAILS, EFFECT_WRITES, EFFECT_WRITES_OR_FAILS } Effect;

typedef struct {
    const char *name;
    const char *operands, *result; // In the letters that op.def explains.
    Effect effect;
    const char *function; // NULL unless the operation is a plain call.
    bool makes_new_text;
} OpInfo;

enum { OP_MAX_OPERANDS = 3 };

const OpInfo *op_info(Op op);
uint32_t op_arity(Op op);
bool op_may_fail(Op op);
bool op_writes(Op op);

// The type that operand `index` must have, given the types of those before it; NULL if they leave a choice.
const Type *op_operand_type(Types *types, Op op, const Type *const *earlier, uint32_t index);

// The type of the result, or NULL if the operation does not take such operands. Poison and never spread to the result.
const Type *op_result_type(Types *types, Op op, const Type *const *operands, uint32_t count);

typedef enum {
#define BUILTIN(name, function, result) BUILTIN_##name,
#include "core/builtin.def"
#undef BUILTIN
} Builtin;

typedef struct {
    const char *name, *function;
    const Type *result;
} BuiltinInfo;

const BuiltinInfo *builtin_info(Builtin builtin);
