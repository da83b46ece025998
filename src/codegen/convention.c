#include "codegen/convention.h"

#include "codegen/alias.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"

// What x86-64 has, which is no more than AArch64 has.
typedef struct {
    unsigned words, floats;
} Registers;

static const Registers FOR_ARGUMENTS = {CONVENTION_WORD_REGISTERS, 8};
static const Registers FOR_RESULTS = {CONVENTION_RESULT_WORDS, 2};

static bool take_register(const Codegen *g, Registers *left, Value scalar) {
    unsigned *count = LLVMTypeOf(scalar) == g->f64 ? &left->floats : &left->words;
    if (!*count) return false;
    --*count;
    return true;
}

Value convention_spill(Codegen *g, uint32_t words) {
    if (words > g->spill_words) g->spill_words = words;
    return ir_load(g, g->ptr, STATE_FIELD(g, spill), alias_of(g, ALIAS_SETTING));
}

static Value spill_slot(Codegen *g, uint32_t index) {
    return ir_offset(g, convention_spill(g, index + 1), index * sizeof(uint64_t));
}

static void spill(Codegen *g, uint32_t index, Value scalar) {
    ir_store(g, scalar, spill_slot(g, index), alias_unwatched(g, alias_of(g, ALIAS_SPILL)));
}

static Value unspill(Codegen *g, uint32_t index, Value sample) {
    return ir_load(g, LLVMTypeOf(sample), spill_slot(g, index), alias_of(g, ALIAS_SPILL));
}

// Constants that stand for their scalars.
static Values parameter_samples(Codegen *g, const Function *function) {
    Values samples = {0};
    VEC_EACH (i, function->parameters)
        ir_flatten(g, LLVMConstNull(layout_value(g, function->parameters.items[i]->type)), &samples);
    return samples;
}

// The type that LLVM sees returned: NULL if there is no result, or it goes through the spill area.
static LLVMTypeRef returned_type(Codegen *g, const Type *result) {
    Values samples = ir_scalars_of(g, layout_value(g, result));
    Registers left = FOR_RESULTS;
    VEC_EACH (i, samples)
        if (!take_register(g, &left, samples.items[i])) return NULL;
    return layout_result(g, result);
}

LLVMTypeRef convention_signature(Codegen *g, const Function *function) {
    Values samples = parameter_samples(g, function);
    Values passed = {0};
    Registers left = FOR_ARGUMENTS;
    VEC_EACH (i, samples)
        if (take_register(g, &left, samples.items[i])) VEC_PUSH(g->arena, &passed, samples.items[i]);
    return ir_signature(g, returned_type(g, function->result), passed);
}

Values convention_parameters(Codegen *g) {
    const Function *function = g->frame->function;
    Values scalars = parameter_samples(g, function);
    Registers left = FOR_ARGUMENTS;
    unsigned passed = 0;
    VEC_EACH (i, scalars) {
        Value sample = scalars.items[i];
        scalars.items[i] =
            take_register(g, &left, sample) ? LLVMGetParam(g->frame->llvm, passed++) : unspill(g, i - passed, sample);
    }
    const Value *next = scalars.items;
    Values values = {0};
    VEC_EACH (i, function->parameters) {
        Value value = ir_assemble(g, layout_value(g, function->parameters.items[i]->type), &next);
        VEC_PUSH(g->arena, &values, value);
    }
    return values;
}

void convention_return(Codegen *g, Value result) {
    if (result && !returned_type(g, g->frame->function->result)) {
        Values scalars = {0};
        ir_flatten(g, result, &scalars);
        VEC_EACH (i, scalars) spill(g, i, scalars.items[i]);
        result = NULL;
    }
    ir_return(g, result);
}

static Values pass_arguments(Codegen *g, Values arguments) {
    Values scalars = {0};
    VEC_EACH (i, arguments) ir_flatten(g, arguments.items[i], &scalars);
    Values passed = {0};
    Registers left = FOR_ARGUMENTS;
    VEC_EACH (i, scalars) {
        if (take_register(g, &left, scalars.items[i]))
            VEC_PUSH(g->arena, &passed, scalars.items[i]);
        else
            spill(g, i - passed.count, scalars.items[i]);
    }
    return passed;
}

static Value take_spilled_result(Codegen *g, const Type *result) {
    Values scalars = ir_scalars_of(g, layout_value(g, result));
    VEC_EACH (i, scalars) scalars.items[i] = unspill(g, i, scalars.items[i]);
    const Value *next = scalars.items;
    return ir_assemble(g, layout_value(g, result), &next);
}

Value convention_call(Codegen *g, Value code, const Type *result, Values arguments, const Node *call) {
    LLVMTypeRef returned = returned_type(g, result);
    Value value = ir_call_pointer(g, returned, code, pass_arguments(g, arguments));
    LLVMSetInstructionCallConv(value, CONVENTION_TAILCC);
    site_note_call(g, value, call->span); // Inlining can make an ordinary call of a tail call.
    if (call->call.is_tail) {
        LLVMSetTailCallKind(value, LLVMTailCallKindMustTail);
        ir_return(g, returned ? value : NULL);
        return NULL;
    }
    if (returned) return value;
    return layout_result(g, result) ? take_spilled_result(g, result) : NULL;
}
