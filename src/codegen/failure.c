#include "codegen/failure.h"

#include "codegen/alias.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"

static Value as_word(Codegen *g, Value value) {
    if (!value) return ir_i64(g, 0);
    if (LLVMTypeOf(value) == g->f64) return LLVMBuildBitCast(g->builder, value, g->i64, "");
    return LLVMBuildSExt(g->builder, value, g->i64, "");
}

void failure_raise(Codegen *g, Failure failure) {
    bool is_fatal = failure.fault == QZ_FAULT_STACK_EXHAUSTED || failure.fault == QZ_FAULT_INTERRUPTED;
    Join *handler = is_fatal ? NULL : g->frame->handler;
    Value first = as_word(g, failure.first);
    Value second = as_word(g, failure.second);
    Values arguments =
        VALUES(site_at(g, failure.span), ir_i32(g, failure.fault), first, second, ir_c_string(g, failure.text));

    const char *name = handler ? "qz_report" : "qz_fail";
    Value function = LLVMGetNamedFunction(g->module, name);
    if (!function) {
        function = runtime_declare(g, name, ir_signature(g, NULL, arguments));
        runtime_mark_rare(g, function);
    }
    ir_call(g, function, arguments);
    if (handler)
        join_add(g, handler, NULL);
    else
        ir_unreachable(g);
}

void failure_unless(Codegen *g, Value condition, Failure failure) {
    if (condition == ir_bool(g, true)) return;
    Block passed = ir_block(g, "ok");
    Block failed = ir_block(g, "fail");
    // LLVM knows by itself that a path which cannot return is rare.
    ir_branch(g, condition, passed, failed, g->frame->handler ? ODDS_LIKELY : ODDS_EVEN);
    ir_enter(g, failed);
    failure_raise(g, failure);
    ir_enter(g, passed);
}

void failure_if_nothing(Codegen *g, Value result) {
    if (!g->frame->handler) return;
    Block passed = ir_block(g, "ok");
    Value is_value = ir_compare(g, LLVMIntNE, result, ir_i64(g, QZ_NOTHING));
    ir_branch(g, is_value, passed, join_block(g, g->frame->handler), ODDS_LIKELY);
    ir_enter(g, passed);
}

void failure_check_index(Codegen *g, Span span, Value index, Value count) {
    Value length = ir_widen(g, count);
    failure_unless(g, ir_compare(g, LLVMIntULT, index, length), (Failure){QZ_FAULT_INDEX, span, index, length, NULL});
}

void failure_poll(Codegen *g, Span span) {
    if (!g->options.interruptible) return;
    Value flag = ir_load(g, g->i32, STATE_FIELD(g, interrupt), NULL);
    LLVMSetOrdering(flag, LLVMAtomicOrderingMonotonic);
    failure_unless(g, LLVMBuildIsNull(g->builder, flag, ""), (Failure){.fault = QZ_FAULT_INTERRUPTED, .span = span});
}

Value failure_stack_limit(Codegen *g) {
    if (g->frame->stack_limit) return g->frame->stack_limit;
    return ir_load(g, g->i64, STATE_FIELD(g, stack_limit), alias_of(g, ALIAS_SETTING));
}

// Unlike the stack pointer, this is a constant to LLVM, so several checks in one function merge.
static Value frame_address(Codegen *g) {
    return LLVMBuildPtrToInt(g->builder, ir_intrinsic(g, "llvm.addressofreturnaddress", g->ptr, NO_VALUES), g->i64, "");
}

Value failure_stack_room(Codegen *g) {
    Value address = frame_address(g);
    return ir_binary(g, LLVMSub, address, failure_stack_limit(g));
}

void failure_check_stack(Codegen *g, Span span) {
    Value address = frame_address(g);
    failure_unless(g, ir_compare(g, LLVMIntUGT, address, failure_stack_limit(g)),
                   (Failure){.fault = QZ_FAULT_STACK_EXHAUSTED, .span = span});
    failure_poll(g, span);
}
