#include "codegen/c/externs.h"

#include "codegen/c/entries.h"
#include "codegen/c/signature.h"
#include "codegen/c/symbols.h"
#include "codegen/c/values.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/structs.h"

// Reaching the function ---------------------------------------------------------------------------------------------

// A variadic function on x86-64 must be told how many registers hold floats. No other minds being told, and on Linux
// the arguments go in the same places either way, so every call is made as if to one.
static LLVMTypeRef as_variadic(Codegen *g, LLVMTypeRef signature) {
    unsigned count = LLVMCountParamTypes(signature);
    LLVMTypeRef *parameters = ARENA_ARRAY(g->arena, LLVMTypeRef, count);
    LLVMGetParamTypes(signature, parameters);
    return LLVMFunctionType(LLVMGetReturnType(signature), parameters, count, true);
}

static Value call_address(Codegen *g, const CSignature *signature, Value address, Values arguments) {
    LLVMTypeRef type = as_variadic(g, signature->llvm);
    Value call = LLVMBuildCall2(g->builder, type, address, arguments.items, arguments.count, "");
    c_signature_describe(g, signature, call);
    ir_attribute(g, call, AT_FUNCTION, "nounwind", 0);
    ir_attribute(g, call, AT_FUNCTION, "nobuiltin", 0); // The program's signature need not be the one LLVM knows.
    return call;
}

static Value address_in_slot(Codegen *g, const Function *callee) {
    Value slot = ir_external_data(g, c_slot_symbol(g->arena, callee->library, callee->symbol), g->ptr);
    return LLVMBuildLoad2(g->builder, g->ptr, slot, callee->symbol);
}

// It jumps through the slot, as a linker's stub would: on some processors, that takes half the time of a call through
// it. Outside `.text` it keeps its tail call.
static Value stub_for(Codegen *g, const Function *callee, const CSignature *signature) {
    const char *name = text_format(g->arena, "%s.stub.%u", callee->symbol, callee->id);
    Value stub = LLVMGetNamedFunction(g->module, name);
    if (stub) return stub;
    stub = ir_function(g, name, signature->llvm);
    LLVMSetSection(stub, ".text.qz.stubs");
    ir_attribute(g, stub, AT_FUNCTION, "noinline", 0);

    Frame frame;
    frame_begin(g, &frame, stub);
    Value call = call_address(g, signature, address_in_slot(g, callee), ir_parameters(g, stub));
    LLVMSetTailCall(call, true);
    ir_return(g, signature->result.kind == PASS_NOTHING ? NULL : call);
    frame_end(g);
    return stub;
}

// Code that someone else is to link can only go by the name.
static Value call_function(Codegen *g, const Function *callee, const CSignature *signature, Values arguments) {
    bool has_slot = callee->library && (g->options.target == TARGET_JIT || g->options.target == TARGET_EXECUTABLE);
    if (has_slot && !c_signature_uses_memory(signature)) return ir_call(g, stub_for(g, callee, signature), arguments);
    Value address = has_slot ? address_in_slot(g, callee)
                             : runtime_declare_foreign(g, callee->symbol, as_variadic(g, signature->llvm));
    return call_address(g, signature, address, arguments);
}

// Arguments ---------------------------------------------------------------------------------------------------------

typedef struct {
    const CType *type;
    Value slot;
} Copy;

typedef struct {
    Values arguments;
    Values lent;      // What C is given of the heap.
    VEC(Copy) copies; // What is read afterwards: any result, and then what the references point to.
} Crossing;

// C often gives NULL a meaning of its own, so a list with no room points at something else.
static Value items_of(Codegen *g, Value list) {
    Value items = ir_load(g, g->ptr, ir_offset(g, list, offsetof(QzList, items)), NULL);
    return ir_select(g, LLVMBuildIsNull(g->builder, items, ""), ir_c_string(g, ""), items);
}

static Value new_copy(Codegen *g, Crossing *crossing, const CType *type) {
    VEC_PUSH(g->arena, &crossing->copies, ((Copy){type, c_slot(g, type)}));
    return VEC_LAST(crossing->copies).slot;
}

static Value prepare(Codegen *g, Crossing *crossing, const CType *type, Value value) {
    if (type->kind == C_REFERENCE) {
        Value slot = new_copy(g, crossing, type->element);
        c_store_value(g, type->element, value, slot);
        return slot;
    }
    if (type->kind != C_STRING && type->kind != C_BUFFER) return value;
    Value lent = type->kind == C_STRING ? runtime_call(g, "qz_string_to_c", g->ptr, VALUES(value)) : items_of(g, value);
    VEC_PUSH(g->arena, &crossing->lent, lent);
    return lent;
}

static Crossing prepare_all(Codegen *g, const CSignature *signature, const Value *operands) {
    const CType *type = signature->type;
    Crossing crossing = {0};
    Value result = type->element->kind == C_VOID ? NULL : new_copy(g, &crossing, type->element);
    if (signature->result.kind == PASS_ADDRESS) VEC_PUSH(g->arena, &crossing.arguments, result);
    VEC_EACH (i, type->parts) {
        const CType *parameter = type->parts.items[i].type;
        if (parameter->kind == C_FUNCTION) {
            Value pointer = parameter->callback ? c_callback_entry(g, parameter->callback) : ir_null(g);
            VEC_PUSH(g->arena, &crossing.arguments, pointer);
            continue;
        }
        Value slot = c_slot(g, parameter);
        c_store_value(g, parameter, prepare(g, &crossing, parameter, *operands++), slot);
        c_load_arguments(g, parameter, signature->parameters[i], slot, &crossing.arguments);
    }
    return crossing;
}

// The call ----------------------------------------------------------------------------------------------------------

// C code may then yield to a coroutine that has a call of its own under way, in this run or another.
static bool is_called_from_c(const Codegen *g) {
    return g->options.host_entries || g->options.target == TARGET_LIBRARY || g->options.target == TARGET_OBJECT;
}

static Value read_back(Codegen *g, const Node *call, const Crossing *crossing) {
    const Function *callee = call->call.function;
    Failure if_null = {.fault = QZ_FAULT_NULL_FROM_C, .span = call->span, .text = callee->name};
    Values values = {0};
    VEC_EACH (i, crossing->copies) {
        Value value = c_load_value(g, crossing->copies.items[i].type, crossing->copies.items[i].slot, if_null);
        VEC_PUSH(g->arena, &values, value);
    }
    if (callee->result->kind == TYPE_TUPLE) return struct_new(g, callee->result, values);
    return values.count ? values.items[0] : NULL;
}

Value c_call_extern(Codegen *g, const Node *call, Values operands) {
    CSignature signature = c_signature(g, call->call.function->c_type);
    Crossing crossing = prepare_all(g, &signature, operands.items);
    runtime_call(g, "qz_before_c_call", NULL, NO_VALUES);
    Value paused =
        is_called_from_c(g) || g->may_be_reentered ? runtime_call(g, "qz_run_pause", g->ptr, NO_VALUES) : NULL;
    if (paused) runtime_call(g, "qz_stack_snapshot", NULL, VALUES(paused));
    Value result = call_function(g, call->call.function, &signature, crossing.arguments);
    site_note_call(g, result, call->span); // For the list of calls, should a callback fail.
    if (is_called_from_c(g)) runtime_call(g, "qz_run_resume", NULL, VALUES(paused));
    if (signature.result.kind != PASS_NOTHING && signature.result.kind != PASS_ADDRESS)
        c_store_result(g, &signature, crossing.copies.items[0].slot, result);
    Value value = read_back(g, call, &crossing); // A string that C gives may lie in what it was lent.
    // A callback may collect, and C need not keep a pointer in a form or a place that the collector can see.
    VEC_EACH (i, crossing.lent) ir_keep_alive(g, crossing.lent.items[i]);
    return value;
}
