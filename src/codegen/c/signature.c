#include "codegen/c/signature.h"

#include "codegen/target.h"

#include <limits.h>

// Types -------------------------------------------------------------------------------------------------------------

LLVMTypeRef c_scalar_type(Codegen *g, const CType *type) {
    if (type->kind == C_FLOAT) return type->size == sizeof(float) ? LLVMFloatTypeInContext(g->context) : g->f64;
    bool is_integer = type->kind == C_BOOL || type->kind == C_SIGNED || type->kind == C_UNSIGNED;
    return is_integer ? LLVMIntTypeInContext(g->context, type->size * CHAR_BIT) : g->ptr;
}

// Compilers disagree on who extends a narrow integer. So we always do, and never count on C having done so.
static LLVMTypeRef carrier_type(Codegen *g, const CType *type) {
    return type->size < sizeof(int32_t) ? g->i32 : c_scalar_type(g, type);
}

static LLVMTypeRef piece_type(Codegen *g, Piece piece) {
    if (piece == PIECE_FLOAT) return LLVMFloatTypeInContext(g->context);
    return piece == PIECE_DOUBLE ? g->f64 : g->i64;
}

static Value piece_address(Codegen *g, Passing passing, Value slot, uint32_t index) {
    return ir_offset(g, slot, index * (passing.pieces[0] == PIECE_FLOAT ? sizeof(float) : ABI_WORD));
}

// What carries all of a value that goes as one argument, or as the result.
static LLVMTypeRef whole_type(Codegen *g, const CType *type, Passing passing) {
    LLVMTypeRef pieces[ABI_MOST_PIECES];
    switch (passing.kind) {
    case PASS_NOTHING: return g->void_type;
    case PASS_SCALAR: return carrier_type(g, type);
    case PASS_ARRAY: return LLVMArrayType2(piece_type(g, passing.pieces[0]), passing.count);
    case PASS_PIECES:
        for (uint32_t i = 0; i < passing.count; i++) pieces[i] = piece_type(g, passing.pieces[i]);
        return LLVMStructTypeInContext(g->context, pieces, passing.count, false);
    case PASS_ON_STACK:
    case PASS_ADDRESS: break;
    }
    return g->ptr;
}

uint32_t c_room(const CType *type) {
    return abi_words(type) * ABI_WORD;
}

static LLVMTypeRef room_type(Codegen *g, const CType *type) {
    return LLVMArrayType2(g->i64, abi_words(type));
}

Value c_slot(Codegen *g, const CType *type) {
    return ir_slot(g, type->kind == C_STRUCT ? room_type(g, type) : c_scalar_type(g, type), "c");
}

// Signatures --------------------------------------------------------------------------------------------------------

CSignature c_signature(Codegen *g, const CType *type) {
    Passing *passings = ARENA_ARRAY(g->arena, Passing, type->parts.count + 1);
    (target_is_arm64(g) ? abi_aapcs64 : abi_system_v)(type, passings);
    CSignature signature = {type, passings[0], .parameters = passings + 1};

    bool is_indirect = signature.result.kind == PASS_ADDRESS;
    Values samples = {0};
    if (is_indirect) VEC_PUSH(g->arena, &samples, ir_null(g));
    VEC_EACH (i, type->parts) {
        Passing passing = signature.parameters[i];
        for (uint32_t j = 0; passing.kind == PASS_PIECES && j < passing.count; j++)
            VEC_PUSH(g->arena, &samples, LLVMConstNull(piece_type(g, passing.pieces[j])));
        if (passing.kind != PASS_PIECES)
            VEC_PUSH(g->arena, &samples, LLVMConstNull(whole_type(g, type->parts.items[i].type, passing)));
    }
    signature.llvm = ir_signature(g, is_indirect ? NULL : whole_type(g, type->element, signature.result), samples);
    return signature;
}

void c_signature_describe(Codegen *g, const CSignature *signature, Value function_or_call) {
    const CType *type = signature->type;
    unsigned at = 1;
    if (signature->result.kind == PASS_ADDRESS)
        ir_type_attribute(g, function_or_call, at++, "sret", LLVMArrayType2(g->i8, type->element->size));
    VEC_EACH (i, type->parts) {
        Passing passing = signature->parameters[i];
        if (passing.kind == PASS_ON_STACK)
            ir_type_attribute(g, function_or_call, at, "byval", room_type(g, type->parts.items[i].type));
        at += passing.kind == PASS_PIECES ? passing.count : 1;
    }
}

static bool is_in_memory(Passing passing) {
    return passing.kind == PASS_ON_STACK || passing.kind == PASS_ADDRESS;
}

bool c_signature_uses_memory(const CSignature *signature) {
    VEC_EACH (i, signature->type->parts)
        if (is_in_memory(signature->parameters[i])) return true;
    return is_in_memory(signature->result);
}

// Values ------------------------------------------------------------------------------------------------------------

void c_copy(Codegen *g, const CType *type, Value to, Value from) {
    LLVMBuildMemCpy(g->builder, to, type->alignment, from, type->alignment, ir_i64(g, type->size));
}

static Value load_whole(Codegen *g, const CType *type, Passing passing, Value slot) {
    if (is_in_memory(passing)) return slot;
    if (passing.kind == PASS_SCALAR) {
        Value scalar = ir_load(g, c_scalar_type(g, type), slot, NULL);
        if (type->size >= sizeof(int32_t)) return scalar;
        return LLVMBuildIntCast2(g->builder, scalar, carrier_type(g, type), type->kind == C_SIGNED, "");
    }
    Values pieces = {0};
    for (uint32_t i = 0; i < passing.count; i++)
        VEC_PUSH(g->arena, &pieces,
                 ir_load(g, piece_type(g, passing.pieces[i]), piece_address(g, passing, slot, i), NULL));
    return ir_aggregate(g, whole_type(g, type, passing), pieces);
}

static void store_whole(Codegen *g, const CType *type, Passing passing, Value slot, Value whole) {
    if (is_in_memory(passing)) {
        c_copy(g, type, slot, whole);
    } else if (passing.kind == PASS_SCALAR) {
        ir_store(g, LLVMBuildTruncOrBitCast(g->builder, whole, c_scalar_type(g, type), ""), slot, NULL);
    } else {
        for (uint32_t i = 0; i < passing.count; i++)
            ir_store(g, ir_extract(g, whole, i), piece_address(g, passing, slot, i), NULL);
    }
}

void c_load_arguments(Codegen *g, const CType *type, Passing passing, Value slot, Values *arguments) {
    Value whole = load_whole(g, type, passing, slot);
    if (passing.kind != PASS_PIECES) VEC_PUSH(g->arena, arguments, whole);
    for (uint32_t i = 0; passing.kind == PASS_PIECES && i < passing.count; i++)
        VEC_PUSH(g->arena, arguments, ir_extract(g, whole, i));
}

void c_store_arguments(Codegen *g, const CType *type, Passing passing, Value slot, const Value **arguments) {
    if (passing.kind != PASS_PIECES) store_whole(g, type, passing, slot, *(*arguments)++);
    for (uint32_t i = 0; passing.kind == PASS_PIECES && i < passing.count; i++)
        ir_store(g, *(*arguments)++, piece_address(g, passing, slot, i), NULL);
}

Value c_load_result(Codegen *g, const CSignature *signature, Value slot) {
    return load_whole(g, signature->type->element, signature->result, slot);
}

void c_store_result(Codegen *g, const CSignature *signature, Value slot, Value result) {
    store_whole(g, signature->type->element, signature->result, slot, result);
}
