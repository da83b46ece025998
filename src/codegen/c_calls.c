#include "codegen/c_calls.h"

#include "codegen/c_symbols.h"
#include "codegen/emit.h"
#include "codegen/failure.h"
#include "codegen/functions.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "core/build.h"

// C signatures ------------------------------------------------------------------------------------------------------

static bool is_c_string(const Type *type) {
    return type == &type_string || (type->kind == TYPE_OPTIONAL && type->element == &type_string);
}

static LLVMTypeRef c_signature(Codegen *g, const Type *type) {
    Values samples = {0};
    VEC_EACH (i, type->fields) {
        const Type *parameter = type->fields.items[i].type;
        VEC_PUSH(g->arena, &samples, LLVMConstNull(is_c_string(parameter) ? g->ptr : layout_value(g, parameter)));
    }
    return ir_signature(g, is_c_string(type->element) ? g->ptr : layout_result(g, type->element), samples);
}

static void extend_bools(Codegen *g, Value function_or_call, const Type *type) {
    if (type->element == &type_bool) ir_attribute(g, function_or_call, LLVMAttributeReturnIndex, "zeroext", 0);
    VEC_EACH (i, type->fields)
        if (type->fields.items[i].type == &type_bool) ir_attribute(g, function_or_call, i + 1, "zeroext", 0);
}

static Value to_c(Codegen *g, const Type *type, Value value, const char *string_copier) {
    if (is_c_string(type)) return runtime_call(g, string_copier, g->ptr, VALUES(value));
    return type == &type_c_int ? ir_narrow(g, value) : value;
}

static Value from_c(Codegen *g, const Type *type, Value value, Failure if_null) {
    if (type == &type_string || type == &type_pointer)
        failure_unless(g, LLVMBuildIsNotNull(g->builder, value, ""), if_null);
    if (is_c_string(type)) return runtime_call(g, "qz_string_from_c", g->view, VALUES(value));
    return type == &type_c_int ? LLVMBuildSExt(g->builder, value, g->i64, "") : value;
}

static Value c_visible_function(Codegen *g, const char *name, const Type *type) {
    Value function = ir_function(g, name, c_signature(g, type));
    LLVMSetLinkage(function, LLVMExternalLinkage);
    extend_bools(g, function, type);
    return function;
}

// A variadic function on x86-64 must be told how many registers hold floats. No other minds being told, and on Linux
// the arguments go in the same places either way, so every call is made as if to one.
static LLVMTypeRef as_variadic(Codegen *g, LLVMTypeRef signature) {
    unsigned count = LLVMCountParamTypes(signature);
    LLVMTypeRef *parameters = ARENA_ARRAY(g->arena, LLVMTypeRef, count);
    LLVMGetParamTypes(signature, parameters);
    return LLVMFunctionType(LLVMGetReturnType(signature), parameters, count, true);
}

static Value call_c(Codegen *g, const Type *type, Value address, Values arguments) {
    LLVMTypeRef signature = as_variadic(g, c_signature(g, type));
    Value call = LLVMBuildCall2(g->builder, signature, address, arguments.items, arguments.count, "");
    extend_bools(g, call, type);
    ir_attribute(g, call, AT_FUNCTION, "nounwind", 0);
    ir_attribute(g, call, AT_FUNCTION, "nobuiltin", 0); // The program's signature need not be the one LLVM knows.
    return call;
}

// It jumps through the slot, as a linker's stub would: on some processors, that takes half the time of a call through
// it. Outside `.text` it keeps its tail call.
static Value stub_for(Codegen *g, const Function *callee) {
    const char *name = text_format(g->arena, "%s.stub.%u", callee->name, callee->id);
    Value stub = LLVMGetNamedFunction(g->module, name);
    if (stub) return stub;
    stub = ir_function(g, name, c_signature(g, callee->c_type));
    LLVMSetSection(stub, ".text.qz.stubs");
    ir_attribute(g, stub, AT_FUNCTION, "noinline", 0);

    const char *symbol = c_slot_symbol(g->arena, callee->library, callee->name);
    Value slot = LLVMGetNamedGlobal(g->module, symbol);
    if (!slot) slot = LLVMAddGlobal(g->module, g->ptr, symbol);
    Frame frame;
    frame_begin(g, &frame, stub);
    Values arguments = {0};
    VEC_EACH (i, callee->c_type->fields) VEC_PUSH(g->arena, &arguments, LLVMGetParam(stub, i));
    Value call = call_c(g, callee->c_type, LLVMBuildLoad2(g->builder, g->ptr, slot, callee->name), arguments);
    LLVMSetTailCall(call, true);
    ir_return(g, callee->c_type->element == &type_void ? NULL : call);
    frame_end(g);
    return stub;
}

// Code that someone else is to link can only go by the name.
static Value call_extern(Codegen *g, const Function *callee, Values arguments) {
    bool has_slots = g->options.target == TARGET_JIT || g->options.target == TARGET_EXECUTABLE;
    if (callee->library && has_slots) return ir_call(g, stub_for(g, callee), arguments);
    LLVMTypeRef signature = as_variadic(g, c_signature(g, callee->c_type));
    return call_c(g, callee->c_type, runtime_declare_foreign(g, callee->name, signature), arguments);
}

// C code may then yield to a coroutine that has a call of its own under way, in this run or another.
static bool is_called_from_c(const Codegen *g) {
    return g->options.host_entries || g->options.target == TARGET_LIBRARY || g->options.target == TARGET_OBJECT;
}

Value c_call_extern(Codegen *g, const Node *call, Values arguments) {
    const Function *callee = call->call.function;
    const Type *type = callee->c_type;
    VEC_EACH (i, arguments)
        arguments.items[i] = to_c(g, type->fields.items[i].type, arguments.items[i], "qz_string_to_c");
    Value paused = runtime_call(g, "qz_before_c_call", g->ptr, NO_VALUES);
    runtime_call(g, "qz_stack_snapshot", NULL, VALUES(paused));
    Value result = call_extern(g, callee, arguments);
    if (is_called_from_c(g)) runtime_call(g, "qz_run_resume", NULL, VALUES(paused));
    Failure if_null = {.fault = QZ_FAULT_NULL_FROM_C, .span = call->span, .text = callee->name};
    return type->element == &type_void ? NULL : from_c(g, type->element, result, if_null);
}

// Slots -------------------------------------------------------------------------------------------------------------

static Value new_slots(Codegen *g, uint32_t count) {
    return ir_slot(g, LLVMArrayType2(g->view, count ? count : 1), "slots");
}

static Value slot_at(Codegen *g, Value slots, uint32_t index) {
    return ir_offset(g, slots, index * sizeof(QzSlot));
}

// Puts a call's arguments in new slots.
static Value fill_slots(Codegen *g, const Function *function, Values arguments) {
    Value slots = new_slots(g, arguments.count);
    VEC_EACH (i, arguments)
        layout_store(g, function->parameters.items[i]->type, arguments.items[i], slot_at(g, slots, i), NULL);
    return slots;
}

static Value result_in(Codegen *g, const Function *function, Value slots) {
    return layout_result(g, function->result) ? layout_load(g, function->result, slots, NULL) : NULL;
}

Value c_call_host(Codegen *g, const Node *call, Values arguments) {
    const Function *callee = call->call.function;
    Value slots = fill_slots(g, callee, arguments);
    runtime_call(g, "qz_call_host", NULL, VALUES(ir_i32(g, callee->host_index), slots, site_at(g, call->span)));
    return result_in(g, callee, slots);
}

// It finds C's arguments in its slots, and leaves C's result in the first.
static Value define_export_body(Codegen *g, Function *function, LLVMTypeRef signature) {
    const Type *type = function->c_type;
    LLVMTypeRef *parameters = ARENA_ARRAY(g->arena, LLVMTypeRef, type->fields.count);
    LLVMGetParamTypes(signature, parameters);
    Frame frame;
    frame_begin(g, &frame, ir_function(g, "qz.export", LLVMFunctionType(g->void_type, &g->ptr, 1, false)));
    Value slots = LLVMGetParam(frame.llvm, 0);
    Values arguments = {0};
    VEC_EACH (i, type->fields) {
        const Variable *parameter = function->parameters.items[i];
        Failure if_null = {.fault = QZ_FAULT_NULL_ARGUMENT, .span = parameter->span, .text = parameter->name};
        Value argument = ir_load(g, parameters[i], slot_at(g, slots, i), NULL);
        argument = from_c(g, type->fields.items[i].type, argument, if_null);
        VEC_PUSH(g->arena, &arguments, argument);
    }
    Value result = function_call_from_glue(g, function, arguments);
    if (result) ir_store(g, to_c(g, type->element, result, "qz_export_string"), slots, NULL);
    ir_return(g, NULL);
    frame_end(g);
    return frame.llvm;
}

// The runtime chooses the stack that the body runs on.
void c_define_export(Codegen *g, Function *function) {
    Frame frame;
    frame_begin(g, &frame, c_visible_function(g, function->name, function->c_type));
    LLVMTypeRef signature = LLVMGlobalGetValueType(frame.llvm);
    Value slots = new_slots(g, LLVMCountParams(frame.llvm));
    for (unsigned i = 0; i < LLVMCountParams(frame.llvm); i++)
        ir_store(g, LLVMGetParam(frame.llvm, i), slot_at(g, slots, i), NULL);
    runtime_call(g, "qz_export_call", NULL, VALUES(g->descriptor, define_export_body(g, function, signature), slots));
    LLVMTypeRef result = LLVMGetReturnType(signature);
    ir_return(g, result == g->void_type ? NULL : ir_load(g, result, slots, NULL));
    frame_end(g);
}

static bool fits_entry(const Type *type, EntryKind kind) {
    if (type == &type_bool || type == &type_int || type == &type_float) return true;
    bool is_any = type == &type_any || (type->kind == TYPE_OPTIONAL && type->element == &type_any);
    return kind == ENTRY_SLOTS && (is_any || type == &type_string);
}

const char *codegen_entry_symbol(const Program *program, uint32_t index, EntryKind kind) {
    const Function *function = program->named_functions.items[index];
    const Type *result = function->result;
    bool fits = function->linkage == LINKAGE_INTERNAL || function->linkage == LINKAGE_EXPORT;
    VEC_EACH (i, function->parameters) fits &= fits_entry(function->parameters.items[i]->type, kind);
    if (result->kind == TYPE_TUPLE && kind == ENTRY_SLOTS) {
        VEC_EACH (i, result->fields) fits &= fits_entry(result->fields.items[i].type, kind);
    } else {
        fits &= result == &type_void || fits_entry(result, kind);
    }
    return fits ? text_format(program->arena, "qz.%s.%u", kind == ENTRY_SLOTS ? "slots" : "direct", index) : NULL;
}

static Value define_slots_entry(Codegen *g, Function *function, const char *symbol) {
    Frame frame;
    frame_begin(g, &frame, ir_function(g, symbol, LLVMFunctionType(g->void_type, &g->ptr, 1, false)));
    LLVMSetLinkage(frame.llvm, LLVMExternalLinkage);
    Value slots = LLVMGetParam(frame.llvm, 0);
    Values arguments = {0};
    VEC_EACH (i, function->parameters) {
        Value argument = layout_load(g, function->parameters.items[i]->type, slot_at(g, slots, i), NULL);
        VEC_PUSH(g->arena, &arguments, argument);
    }
    const Type *type = function->result;
    Value result = function_call_from_glue(g, function, arguments);
    if (type->kind == TYPE_TUPLE) {
        VEC_EACH (i, type->fields)
            layout_store(g, type->fields.items[i].type, emit_field(g, type, result, i), slot_at(g, slots, i), NULL);
    } else if (result) {
        layout_store(g, type, result, slots, NULL);
    }
    ir_return(g, NULL);
    frame_end(g);
    return frame.llvm;
}

static void define_direct_entry(Codegen *g, Function *function, const char *symbol, Value slots_entry) {
    Frame frame;
    frame_begin(g, &frame, c_visible_function(g, symbol, function_type(g->program, function)));
    Values arguments = {0};
    VEC_EACH (i, function->parameters) VEC_PUSH(g->arena, &arguments, LLVMGetParam(frame.llvm, i));
    Value slots = fill_slots(g, function, arguments);
    Values entering = VALUES(g->descriptor, slots_entry, slots);
    ir_call(g, runtime_declare_foreign(g, CODEGEN_ENTER_SYMBOL, ir_signature(g, NULL, entering)), entering);
    ir_return(g, result_in(g, function, slots));
    frame_end(g);
}

void c_define_host_entries(Codegen *g, uint32_t index) {
    Function *function = g->program->named_functions.items[index];
    const char *slots = codegen_entry_symbol(g->program, index, ENTRY_SLOTS);
    const char *direct = codegen_entry_symbol(g->program, index, ENTRY_DIRECT);
    Value slots_entry = slots ? define_slots_entry(g, function, slots) : NULL;
    if (direct) define_direct_entry(g, function, direct, slots_entry);
}
