#include "codegen/c_calls.h"

#include "codegen/emit.h"
#include "codegen/functions.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "core/build.h"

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

static Value c_visible_function(Codegen *g, const char *name, const Type *type) {
    Values samples = {0};
    VEC_EACH (i, type->fields) VEC_PUSH(g->arena, &samples, LLVMConstNull(layout_value(g, type->fields.items[i].type)));
    Value function = ir_function(g, name, ir_signature(g, layout_result(g, type->element), samples));
    LLVMSetLinkage(function, LLVMExternalLinkage);
    if (type->element == &type_bool) ir_attribute(g, function, LLVMAttributeReturnIndex, "zeroext", 0);
    VEC_EACH (i, type->fields)
        if (type->fields.items[i].type == &type_bool) ir_attribute(g, function, i + 1, "zeroext", 0);
    return function;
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
