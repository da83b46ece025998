#include "codegen/c/host.h"

#include "codegen/functions.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/descriptors.h"
#include "runtime/sizes.h"

// Slots -------------------------------------------------------------------------------------------------------------

static uint64_t slot_bytes(Codegen *g, const Type *type) {
    return qz_round_up(layout_size(g, type), sizeof(QzSlot));
}

// Puts a call's arguments in new slots, which also have room for its result.
static Value fill_slots(Codegen *g, const Function *function, Values arguments) {
    uint64_t size = 0;
    VEC_EACH (i, function->parameters) size += slot_bytes(g, function->parameters.items[i]->type);
    size = qz_larger(size, slot_bytes(g, function->result));
    Value slots = ir_slot(g, LLVMArrayType2(g->view, size ? size / sizeof(QzSlot) : 1), "slots");
    uint64_t offset = 0;
    VEC_EACH (i, arguments) {
        const Type *type = function->parameters.items[i]->type;
        layout_store(g, type, arguments.items[i], ir_offset(g, slots, offset), NULL);
        offset += slot_bytes(g, type);
    }
    return slots;
}

static Value result_in(Codegen *g, const Function *function, Value slots) {
    return layout_result(g, function->result) ? layout_load(g, function->result, slots, NULL) : NULL;
}

Value host_emit_call(Codegen *g, const Node *call, Values arguments) {
    const Function *callee = call->call.function;
    Value slots = fill_slots(g, callee, arguments);
    runtime_call(g, "qz_call_host", NULL, VALUES(ir_i32(g, callee->host_index), slots, site_at(g, call->span)));
    return result_in(g, callee, slots);
}

// Entries -----------------------------------------------------------------------------------------------------------

static bool fits_entry(const Type *type, EntryKind kind) {
    return kind == ENTRY_SLOTS || type == &type_bool || type == &type_int || type == &type_float;
}

const char *codegen_entry_symbol(const Program *program, uint32_t index, EntryKind kind) {
    const Function *function = program->named_functions.items[index];
    bool fits = function->linkage == LINKAGE_INTERNAL || function->linkage == LINKAGE_EXPORT;
    VEC_EACH (i, function->parameters) fits &= fits_entry(function->parameters.items[i]->type, kind);
    fits &= function->result == &type_void || fits_entry(function->result, kind);
    return fits ? text_format(program->arena, "qz.%s.%u", kind == ENTRY_SLOTS ? "slots" : "direct", index) : NULL;
}

static Value define_slots_entry(Codegen *g, Function *function, const char *symbol) {
    Frame frame;
    frame_begin(g, &frame, ir_function(g, symbol, LLVMFunctionType(g->void_type, &g->ptr, 1, false)));
    LLVMSetLinkage(frame.llvm, LLVMExternalLinkage);
    Value slots = LLVMGetParam(frame.llvm, 0);
    Values arguments = {0};
    uint64_t offset = 0;
    VEC_EACH (i, function->parameters) {
        const Type *type = function->parameters.items[i]->type;
        VEC_PUSH(g->arena, &arguments, layout_load(g, type, ir_offset(g, slots, offset), NULL));
        offset += slot_bytes(g, type);
    }
    Value result = function_call_from_glue(g, function, arguments);
    if (result) layout_store(g, function->result, result, slots, NULL);
    ir_return(g, NULL);
    frame_end(g);
    return frame.llvm;
}

static Value declare_direct_entry(Codegen *g, const Function *function, const char *symbol) {
    Values samples = {0};
    VEC_EACH (i, function->parameters)
        VEC_PUSH(g->arena, &samples, LLVMConstNull(layout_value(g, function->parameters.items[i]->type)));
    Value entry = ir_function(g, symbol, ir_signature(g, layout_result(g, function->result), samples));
    LLVMSetLinkage(entry, LLVMExternalLinkage);
    if (function->result == &type_bool) ir_attribute(g, entry, LLVMAttributeReturnIndex, "zeroext", 0);
    VEC_EACH (i, function->parameters)
        if (function->parameters.items[i]->type == &type_bool) ir_attribute(g, entry, i + 1, "zeroext", 0);
    return entry;
}

static void define_direct_entry(Codegen *g, const Function *function, const char *symbol, Value slots_entry) {
    Frame frame;
    frame_begin(g, &frame, declare_direct_entry(g, function, symbol));
    Value slots = fill_slots(g, function, ir_parameters(g, frame.llvm));
    Values entering = VALUES(g->descriptor, slots_entry, slots);
    ir_call(g, runtime_declare_foreign(g, CODEGEN_ENTER_SYMBOL, ir_signature(g, NULL, entering)), entering);
    ir_return(g, result_in(g, function, slots));
    frame_end(g);
}

static void describe_types(Codegen *g) {
    const Program *program = g->program;
    Values descriptors = {0};
    VEC_EACH (i, program->host_types) VEC_PUSH(g->arena, &descriptors, descriptor_of(g, program->host_types.items[i]));
    if (!descriptors.count) return;
    Value table = LLVMConstArray2(g->ptr, descriptors.items, descriptors.count);
    LLVMSetLinkage(ir_constant_data(g, CODEGEN_HOST_TYPES_SYMBOL, table), LLVMExternalLinkage);
}

void host_define_entries(Codegen *g) {
    VEC_EACH (i, g->program->named_functions) {
        Function *function = g->program->named_functions.items[i];
        const char *slots = codegen_entry_symbol(g->program, i, ENTRY_SLOTS);
        const char *direct = codegen_entry_symbol(g->program, i, ENTRY_DIRECT);
        Value slots_entry = slots ? define_slots_entry(g, function, slots) : NULL;
        if (direct) define_direct_entry(g, function, direct, slots_entry);
    }
    describe_types(g);
}
