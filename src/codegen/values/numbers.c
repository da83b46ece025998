#include "codegen/values/numbers.h"

#include "codegen/failure.h"
#include "codegen/ops.h"

static bool is_float(const Codegen *g, Value value) {
    return LLVMTypeOf(value) == g->f64;
}

Value number_compare(Codegen *g, Op op, Value left, Value right) {
    static const struct {
        LLVMIntPredicate of_ints;
        LLVMRealPredicate of_floats;
    } PREDICATES[] = {
        [OP_EQUAL] = {LLVMIntEQ, LLVMRealOEQ},    [OP_NOT_EQUAL] = {LLVMIntNE, LLVMRealUNE},
        [OP_LESS] = {LLVMIntSLT, LLVMRealOLT},    [OP_LESS_OR_EQUAL] = {LLVMIntSLE, LLVMRealOLE},
        [OP_GREATER] = {LLVMIntSGT, LLVMRealOGT}, [OP_GREATER_OR_EQUAL] = {LLVMIntSGE, LLVMRealOGE},
    };
    if (is_float(g, left)) return LLVMBuildFCmp(g->builder, PREDICATES[op].of_floats, left, right, "");
    return ir_compare(g, PREDICATES[op].of_ints, left, right);
}

// The processor traps on a divisor of 0, and of -1 with the smallest dividend. One test keeps both from it.
static Value divide_ints(Codegen *g, const Node *node, Value dividend, Value divisor) {
    LLVMOpcode opcode = node->op == OP_DIVIDE ? LLVMSDiv : LLVMSRem;
    Value is_ordinary =
        ir_compare(g, LLVMIntUGT, ir_binary(g, LLVMAdd, divisor, ir_like(divisor, 1)), ir_like(divisor, 1));
    if (is_ordinary == ir_bool(g, true)) return ir_binary(g, opcode, dividend, divisor);

    Join result = {.name = "divided", .type = LLVMTypeOf(dividend)};
    Block special = ir_fork(g, is_ordinary, ODDS_LIKELY);
    join_add(g, &result, ir_binary(g, opcode, dividend, divisor));
    ir_enter(g, special);
    failure_unless(g, LLVMBuildIsNotNull(g->builder, divisor, ""),
                   (Failure){.fault = QZ_FAULT_DIVISION_BY_ZERO, .span = node->span});
    join_add(g, &result, opcode == LLVMSDiv ? LLVMBuildNeg(g->builder, dividend, "") : ir_like(dividend, 0));
    return join_finish(g, &result);
}

static Value divide(Codegen *g, const Node *node, Value dividend, Value divisor) {
    if (!is_float(g, dividend)) return divide_ints(g, node, dividend, divisor);
    if (node->op == OP_DIVIDE_OR_FAIL)
        failure_unless(g, number_compare(g, OP_NOT_EQUAL, divisor, LLVMConstNull(g->f64)),
                       (Failure){.fault = QZ_FAULT_DIVISION_BY_ZERO, .span = node->span});
    return ir_binary(g, LLVMFDiv, dividend, divisor);
}

static Value to_int(Codegen *g, Span span, Value real) {
    Value high_enough = number_compare(g, OP_GREATER_OR_EQUAL, real, LLVMConstReal(g->f64, -0x1p63));
    Value low_enough = number_compare(g, OP_LESS, real, LLVMConstReal(g->f64, 0x1p63));
    failure_unless(g, ir_binary(g, LLVMAnd, high_enough, low_enough),
                   (Failure){.fault = QZ_FAULT_FLOAT_TO_INT, .span = span, .first = real});
    return LLVMBuildFPToSI(g->builder, real, g->i64, "");
}

static Value shift(Codegen *g, LLVMOpcode opcode, Value value, Value count) {
    enum { LOW_SIX_BITS = 63 };
    return ir_binary(g, opcode, value, ir_binary(g, LLVMAnd, count, ir_i64(g, LOW_SIX_BITS)));
}

// In unsigned arithmetic, in which the distance between any two ints fits.
static Value step_count(Codegen *g, Span span, Value from, Value to, Value step) {
    Value zero = ir_i64(g, 0), one = ir_i64(g, 1);
    failure_unless(g, LLVMBuildIsNotNull(g->builder, step, ""), (Failure){.fault = QZ_FAULT_ZERO_STEP, .span = span});
    if (step == zero) return zero;
    Value is_up = ir_compare(g, LLVMIntSGT, step, zero);
    Value low = ir_select(g, is_up, from, to);
    Value high = ir_select(g, is_up, to, from);
    Value stride = ir_select(g, is_up, step, LLVMBuildNeg(g->builder, step, ""));
    Value reach = ir_binary(g, LLVMSub, ir_binary(g, LLVMSub, high, low), one);
    Value count = ir_binary(g, LLVMAdd, ir_binary(g, LLVMUDiv, reach, stride), one);
    return ir_select(g, ir_compare(g, LLVMIntSLT, low, high), count, zero);
}

static Value absolute(Codegen *g, Value value) {
    if (is_float(g, value)) return ir_intrinsic(g, "llvm.fabs", g->f64, VALUES(value));
    return ir_intrinsic(g, "llvm.abs", LLVMTypeOf(value), VALUES(value, ir_bool(g, false)));
}

static Value multiply_high(Codegen *g, Value left, Value right) {
    enum { WORD_BITS = 64 };
    LLVMTypeRef wide = LLVMInt128TypeInContext(g->context);
    Value product =
        ir_binary(g, LLVMMul, LLVMBuildZExt(g->builder, left, wide, ""), LLVMBuildZExt(g->builder, right, wide, ""));
    return LLVMBuildTrunc(g->builder, ir_binary(g, LLVMLShr, product, ir_like(product, WORD_BITS)), g->i64, "");
}

Value number_emit_op(Codegen *g, const Node *node, const Value *operands) {
    Value a = operands[0];
    Value b = operands[1];
    bool real = is_float(g, a);
    switch (node->op) {
    case OP_ADD: return ir_binary(g, real ? LLVMFAdd : LLVMAdd, a, b);
    case OP_SUBTRACT: return ir_binary(g, real ? LLVMFSub : LLVMSub, a, b);
    case OP_MULTIPLY: return ir_binary(g, real ? LLVMFMul : LLVMMul, a, b);
    case OP_DIVIDE:
    case OP_DIVIDE_OR_FAIL:
    case OP_REMAINDER: return divide(g, node, a, b);
    case OP_NEGATE: return real ? LLVMBuildFNeg(g->builder, a, "") : LLVMBuildNeg(g->builder, a, "");
    case OP_BIT_AND: return ir_binary(g, LLVMAnd, a, b);
    case OP_BIT_OR: return ir_binary(g, LLVMOr, a, b);
    case OP_BIT_XOR: return ir_binary(g, LLVMXor, a, b);
    case OP_BIT_NOT:
    case OP_NOT: return LLVMBuildNot(g->builder, a, "");
    case OP_SHIFT_LEFT: return shift(g, LLVMShl, a, b);
    case OP_SHIFT_RIGHT: return shift(g, LLVMAShr, a, b);
    case OP_SHIFT_RIGHT_UNSIGNED: return shift(g, LLVMLShr, a, b);
    case OP_STEP_COUNT: return step_count(g, node->span, a, b, operands[2]);
    case OP_ABS: return absolute(g, a);
    case OP_MIN: return ir_select(g, number_compare(g, OP_LESS, b, a), b, a);
    case OP_MAX: return ir_select(g, number_compare(g, OP_GREATER, b, a), b, a);
    case OP_SQRT: return ir_intrinsic(g, "llvm.sqrt", g->f64, VALUES(a));
    case OP_FLOOR: return ir_intrinsic(g, "llvm.floor", g->f64, VALUES(a));
    case OP_CEIL: return ir_intrinsic(g, "llvm.ceil", g->f64, VALUES(a));
    case OP_TRUNC: return ir_intrinsic(g, "llvm.trunc", g->f64, VALUES(a));
    case OP_COPYSIGN: return ir_intrinsic(g, "llvm.copysign", g->f64, VALUES(a, b));
    case OP_COUNT_ONES: return ir_intrinsic(g, "llvm.ctpop", g->i64, VALUES(a));
    case OP_LEADING_ZEROS: return ir_intrinsic(g, "llvm.ctlz", g->i64, VALUES(a, ir_bool(g, false)));
    case OP_TRAILING_ZEROS: return ir_intrinsic(g, "llvm.cttz", g->i64, VALUES(a, ir_bool(g, false)));
    case OP_ROTATE_LEFT: return ir_intrinsic(g, "llvm.fshl", g->i64, VALUES(a, a, b));
    case OP_SWAP_BYTES: return ir_intrinsic(g, "llvm.bswap", g->i64, VALUES(a));
    case OP_REVERSE_BITS: return ir_intrinsic(g, "llvm.bitreverse", g->i64, VALUES(a));
    case OP_MULTIPLY_HIGH: return multiply_high(g, a, b);
    case OP_FLOAT_BITS: return LLVMBuildBitCast(g->builder, a, g->i64, "");
    case OP_FLOAT_FROM_BITS: return LLVMBuildBitCast(g->builder, a, g->f64, "");
    case OP_TO_INT: return to_int(g, node->span, a);
    case OP_WIDEN: return LLVMBuildSExt(g->builder, a, g->i64, "");
    case OP_TO_FLOAT: return LLVMBuildSIToFP(g->builder, a, g->f64, "");
    case OP_EQUAL:
    case OP_NOT_EQUAL:
    case OP_LESS:
    case OP_LESS_OR_EQUAL:
    case OP_GREATER:
    case OP_GREATER_OR_EQUAL: return number_compare(g, node->op, a, b);
    default: return op_without_case();
    }
}
