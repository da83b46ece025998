// An entry has two halves, since the runtime stands between them and chooses the stack that the second runs on. They
// share a record in C's layout: room for the result, and then the arguments.
#include "codegen/c/entries.h"

#include "codegen/c/signature.h"
#include "codegen/c/values.h"
#include "codegen/functions.h"
#include "codegen/runtime.h"
#include "runtime/sizes.h"

static uint32_t result_room(const CType *signature) {
    return (uint32_t)qz_larger(c_room(signature->element), sizeof(QzSlot));
}

static Value define_inner_half(Codegen *g, Function *function) {
    const CType *type = function->c_type;
    Frame frame;
    frame_begin(g, &frame, ir_function(g, "qz.entered", LLVMFunctionType(g->void_type, &g->ptr, 1, false)));
    Value record = LLVMGetParam(frame.llvm, 0);
    uint32_t offset = result_room(type);
    Values arguments = {0};
    VEC_EACH (i, type->parts) {
        const Variable *parameter = function->parameters.items[i];
        Failure if_null = {.fault = QZ_FAULT_NULL_ARGUMENT, .span = parameter->span, .text = parameter->name};
        Value argument = c_load_value(g, type->parts.items[i].type, ir_offset(g, record, offset), if_null);
        VEC_PUSH(g->arena, &arguments, argument);
        offset += c_room(type->parts.items[i].type);
    }
    Value result = function_call_from_glue(g, function, arguments);
    if (type->element->kind == C_STRING) result = runtime_call(g, "qz_export_string", g->ptr, VALUES(result));
    if (result) c_store_value(g, type->element, result, record);
    ir_return(g, NULL);
    frame_end(g);
    return frame.llvm;
}

// The result is zero if a host's script fails to give one.
static Value fill_record(Codegen *g, const CSignature *signature) {
    const CType *type = signature->type;
    uint32_t size = result_room(type);
    VEC_EACH (i, type->parts) size += c_room(type->parts.items[i].type);
    Value record = ir_slot(g, LLVMArrayType2(g->i64, size / ABI_WORD), "record");
    uint32_t offset = result_room(type);
    ir_clear(g, record, offset);

    const Value *next = ir_parameters(g, g->frame->llvm).items + (signature->result.kind == PASS_ADDRESS);
    VEC_EACH (i, type->parts) {
        c_store_arguments(g, type->parts.items[i].type, signature->parameters[i], ir_offset(g, record, offset), &next);
        offset += c_room(type->parts.items[i].type);
    }
    return record;
}

static void enter(Codegen *g, Function *function, Value record) {
    Value inner = define_inner_half(g, function);
    Values arguments = VALUES(g->descriptor, inner, record);
    if (function->linkage == LINKAGE_EXPORT) {
        runtime_call(g, "qz_export_call", NULL, arguments);
        return;
    }
    Value by_host = ir_null(g);
    if (g->options.host_entries)
        by_host = runtime_declare_foreign(g, CODEGEN_ENTER_SYMBOL, ir_signature(g, NULL, arguments));
    runtime_call(g, "qz_callback", NULL, VALUES(g->descriptor, inner, record, ir_c_string(g, function->name), by_host));
}

static Value define_entry(Codegen *g, Function *function, const char *symbol) {
    CSignature signature = c_signature(g, function->c_type);
    Frame frame;
    frame_begin(g, &frame, ir_function(g, symbol, signature.llvm));
    c_signature_describe(g, &signature, frame.llvm);
    Value record = fill_record(g, &signature);
    enter(g, function, record);
    PassingKind result = signature.result.kind;
    if (result == PASS_ADDRESS) c_copy(g, function->c_type->element, LLVMGetParam(frame.llvm, 0), record);
    ir_return(g, result == PASS_ADDRESS || result == PASS_NOTHING ? NULL : c_load_result(g, &signature, record));
    frame_end(g);
    return frame.llvm;
}

void c_define_export(Codegen *g, Function *function) {
    LLVMSetLinkage(define_entry(g, function, function->name), LLVMExternalLinkage);
}

Value c_callback_entry(Codegen *g, Function *function) {
    const char *symbol = ir_symbol(g->arena, function->name, text_format(g->arena, "callback.%u", function->id));
    Value entry = LLVMGetNamedFunction(g->module, symbol);
    return entry ? entry : define_entry(g, function, symbol);
}
