#include "codegen/runtime.h"

#include "codegen/layout.h"

#include <llvm/Config/llvm-config.h>

enum { HALF_WORD_BITS = 32 };

// The `memory` attribute has two bits, for reading and writing, for each kind of place. LLVM 19 and 22 both start with
// what arguments point to, and then what the module cannot see; 22 tells more kinds apart after those.
enum { READS_EVERYWHERE = 0x555, TOUCHES_HIDDEN = 0xc, PLACES_IN_LLVM_19 = 0x3f };

static uint64_t memory_effects(Touch touch) {
    uint64_t reads = LLVM_VERSION_MAJOR > 19 ? READS_EVERYWHERE : READS_EVERYWHERE & PLACES_IN_LLVM_19;
    switch (touch) {
    case TOUCH_READS: return reads;
    case TOUCH_OWN_STATE: return reads | TOUCHES_HIDDEN;
    case TOUCH_ALLOCATION: return TOUCHES_HIDDEN;
    case TOUCH_ANYTHING:
    case TOUCH_NOTHING: break;
    }
    return 0;
}

static void describe(Codegen *g, Value function, Touch touch) {
    ir_attribute(g, function, AT_FUNCTION, "nounwind", 0);
    if (touch == TOUCH_ANYTHING) return;
    ir_attribute(g, function, AT_FUNCTION, "memory", memory_effects(touch));
    if (touch != TOUCH_OWN_STATE) ir_attribute(g, function, AT_FUNCTION, "willreturn", 0);
    if (touch == TOUCH_ALLOCATION) {
        ir_attribute(g, function, LLVMAttributeReturnIndex, "noalias", 0);
        ir_attribute(g, function, LLVMAttributeReturnIndex, "nonnull", 0);
        ir_attribute(g, function, LLVMAttributeReturnIndex, "align", sizeof(uint64_t));
    }
}

Value runtime_declare(Codegen *g, const char *name, Touch touch, LLVMTypeRef signature) {
    Value function = LLVMGetNamedFunction(g->module, name);
    if (function) return function;
    function = LLVMAddFunction(g->module, name, signature);
    describe(g, function, touch);
    // LLVM must not work out `pow` and its like by itself: the result has to be the same at every level.
    if (touch == TOUCH_NOTHING) ir_attribute(g, function, AT_FUNCTION, "nobuiltin", 0);
    return function;
}

// An empty piece of assembly costs nothing, and LLVM must take its word for what it reads.
void runtime_settle_stores(Codegen *g) {
    if (!g->options.level || !g->options.shared_state) return;
    LLVMTypeRef signature = ir_signature(g, NULL, NO_VALUES);
    Value nothing = LLVMGetInlineAsm(signature, "", 0, "", 0, true, false, LLVMInlineAsmDialectATT, false);
    Value barrier = LLVMBuildCall2(g->builder, signature, nothing, NULL, 0, "");
    describe(g, barrier, TOUCH_OWN_STATE);
}

static void add_argument(Codegen *g, Values *words, Value argument) {
    LLVMTypeRef type = LLVMTypeOf(argument);
    if (type == g->i1) argument = LLVMBuildZExt(g->builder, argument, g->i32, "");
    if (type == g->view) {
        View view = view_of(g, argument);
        VEC_PUSH(g->arena, words, view.buffer);
        Value high = ir_binary(g, LLVMShl, ir_widen(g, view.count), ir_i64(g, HALF_WORD_BITS));
        argument = ir_binary(g, LLVMOr, high, ir_widen(g, view.start));
    }
    VEC_PUSH(g->arena, words, argument);
}

static Value unpack_view(Codegen *g, Value words) {
    View view = {.buffer = ir_extract(g, words, 0)};
    Value range = ir_extract(g, words, 1);
    view.start = ir_narrow(g, range);
    view.count = ir_narrow(g, ir_binary(g, LLVMLShr, range, ir_i64(g, HALF_WORD_BITS)));
    return view_value(g, view);
}

static Value call(Codegen *g, const char *name, Touch touch, Alias alias, LLVMTypeRef result, Values arguments) {
    Values words = {0};
    VEC_EACH (i, arguments) add_argument(g, &words, arguments.items[i]);
    bool gives_view = result == g->view;
    if (gives_view) result = LLVMStructTypeInContext(g->context, (LLVMTypeRef[]){g->ptr, g->i64}, 2, false);
    LLVMTypeRef signature = ir_signature(g, result, words);
    Value function = runtime_declare(g, name, touch, signature);
    if (alias) runtime_settle_stores(g);
    Value value = LLVMBuildCall2(g->builder, signature, function, words.items, words.count, "");
    ir_set_alias(g, value, alias);
    if (!result) return NULL;
    return gives_view ? unpack_view(g, value) : value;
}

Value runtime_call(Codegen *g, const char *name, Touch touch, LLVMTypeRef result, Values arguments) {
    return call(g, name, touch, NULL, result, arguments);
}

Value runtime_call_within(Codegen *g, const char *name, Alias alias, LLVMTypeRef result, Values arguments) {
    return call(g, name, TOUCH_ANYTHING, alias, result, arguments);
}

void runtime_mark_rare(Codegen *g, Value function) {
    ir_attribute(g, function, AT_FUNCTION, "cold", 0);
    ir_string_attribute(g, function, "call-inline-cost", "5");
}

// It saves the registers itself. In a section of its own it counts as part of the runtime, for lists of calls.
Value runtime_rare_function(Codegen *g, const char *symbol, LLVMTypeRef signature) {
    Value caller = ir_function(g, symbol, signature);
    LLVMSetFunctionCallConv(caller, LLVMPreserveMostCallConv);
    LLVMSetSection(caller, ".text.qz.rare");
    ir_attribute(g, caller, AT_FUNCTION, "noinline", 0);
    runtime_mark_rare(g, caller);
    return caller;
}

static Value define_rare_caller(Codegen *g, const char *symbol, const char *name, Touch touch, LLVMTypeRef signature) {
    Value caller = runtime_rare_function(g, symbol, signature);
    Frame frame;
    frame_begin(g, &frame, caller);
    Values parameters = {0};
    for (unsigned i = 0; i < LLVMCountParams(caller); i++) VEC_PUSH(g->arena, &parameters, LLVMGetParam(caller, i));
    LLVMTypeRef result = LLVMGetReturnType(signature);
    ir_return(g, runtime_call(g, name, touch, result == g->void_type ? NULL : result, parameters));
    frame_end(g);
    return caller;
}

Value runtime_call_rarely(Codegen *g, const char *name, Touch touch, Alias alias, LLVMTypeRef result,
                          Values arguments) {
    if (g->frame->is_lean) return call(g, name, touch, alias, result, arguments);
    const char *symbol = text_format(g->arena, "%s.rare", name);
    Value caller = LLVMGetNamedFunction(g->module, symbol);
    if (!caller) caller = define_rare_caller(g, symbol, name, touch, ir_signature(g, result, arguments));
    if (alias) runtime_settle_stores(g);
    Value value = ir_call(g, caller, arguments);
    ir_set_alias(g, value, alias);
    return result ? value : NULL;
}
