#include "codegen/values/closures.h"

#include "codegen/alias.h"
#include "codegen/convention.h"
#include "codegen/failure.h"
#include "codegen/heap.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/views.h"

// Making ------------------------------------------------------------------------------------------------------------

static Value function_info(Codegen *g, Value code, const char *text, int32_t arity, uint32_t host_index) {
    Values fields = VALUES(code, ir_c_string(g, text), ir_i32(g, (uint32_t)arity), ir_i32(g, host_index));
    return ir_constant_data(g, ".function", ir_constant_struct(g, fields));
}

// A closure's first word: the code itself for a static function, and its QzFunctionInfo for a dynamic one.
static Value first_word(Codegen *g, const Node *node) {
    const Function *entry = node->closure.entry;
    if (!entry) return ir_null(g);
    FunctionInfo *info = &g->functions[entry->id];
    if (node->type != &type_closure) return info->llvm;
    if (!info->description)
        info->description = function_info(g, info->llvm, entry->text, (int32_t)entry->parameters.count - 1, 0);
    return info->description;
}

static Value constant_closure(Codegen *g, Value first) {
    TableEntry *entry = table_entry(g->arena, &g->closures, KEY_OF(first));
    if (!entry->value) entry->value = ir_constant_data(g, ".closure", first);
    return entry->value;
}

static Value capture_address(Codegen *g, Value closure, const Type *layout, uint32_t index) {
    return ir_offset(g, closure, sizeof(QzClosure) + layout_field_offset(g, layout, index));
}

Value closure_emit_new(Codegen *g, const Node *node, Values captured) {
    if (!captured.count && !node->closure.has_identity) return constant_closure(g, first_word(g, node));
    const Type **types = ARENA_ARRAY(g->arena, const Type *, node->count);
    VEC_EACH (i, captured) types[i] = node->operands[i]->type;
    const Type *layout = type_tuple(&g->program->types, types, node->count);

    Alias alias = alias_of(g, ALIAS_CLOSURE);
    Value closure =
        heap_allocate(g, sizeof(QzClosure) + layout_fields_size(g, layout), type_fields_have_pointers(layout));
    ir_store(g, first_word(g, node), closure, alias);
    VEC_EACH (i, captured) layout_store(g, types[i], captured.items[i], capture_address(g, closure, layout, i), alias);
    return closure;
}

Value closure_emit_capture(Codegen *g, const Node *node, Value closure) {
    Value address = capture_address(g, closure, node->capture.layout, node->capture.index);
    return layout_load(g, node->type, address, alias_of(g, ALIAS_CLOSURE));
}

static Value builtin_code(Codegen *g, Builtin builtin) {
    LLVMTypeRef parameters[] = {g->ptr, g->ptr, g->i32, g->ptr};
    LLVMTypeRef signature = LLVMFunctionType(g->i64, parameters, COUNT_OF(parameters), false);
    return runtime_declare(g, builtin_info(builtin)->function, signature);
}

static Value builtin_description(Codegen *g, Builtin builtin, uint32_t host_index, const char *text) {
    uint32_t key[] = {builtin, host_index, text != NULL};
    TableEntry *entry = table_entry(g->arena, &g->builtins, KEY_OF(key));
    if (!entry->value) entry->value = function_info(g, builtin_code(g, builtin), text, QZ_ARITY_BUILTIN, host_index);
    return entry->value;
}

Value closure_emit_builtin(Codegen *g, const Node *node) {
    return constant_closure(g, builtin_description(g, node->builtin.id, node->builtin.host_index, node->builtin.text));
}

// Calling -----------------------------------------------------------------------------------------------------------

// Not `invariant.group`: through a constant pointer, LLVM 22 would reuse such a load from another function.
static Value load_first_word(Codegen *g, Value closure) {
    return ir_load(g, g->ptr, closure, alias_of(g, ALIAS_CLOSURE));
}

static Value load_code(Codegen *g, Value info) {
    return ir_load_invariant(g, g->ptr, ir_offset(g, info, offsetof(QzFunctionInfo, code)));
}

Value closure_arity(Codegen *g, Value closure) {
    return ir_load_invariant(g, g->i32, ir_offset(g, load_first_word(g, closure), offsetof(QzFunctionInfo, arity)));
}

void closure_read_code_early(Codegen *g, const Variable *parameter) {
    VariableInfo *info = &g->variables[parameter->id];
    if (parameter->type->kind == TYPE_FUNCTION && !info->in_memory) info->code = load_first_word(g, info->value);
}

static Value static_code(Codegen *g, const Node *callee, Value closure) {
    if (callee->kind == NODE_CLOSURE) return first_word(g, callee);
    bool is_own = callee->kind == NODE_GET && g->frame->function && callee->variable->owner == g->frame->function;
    Value early = is_own ? g->variables[callee->variable->id].code : NULL;
    return early ? early : load_first_word(g, closure);
}

Value closure_call_static(Codegen *g, const Node *callee, Span span, Values arguments) {
    Value code = static_code(g, callee, arguments.items[0]);
    LLVMTypeRef result = layout_result(g, callee->type->element);
    Value call = ir_call_pointer(g, result, code, arguments);
    site_note_call(g, call, span);
    return result ? call : NULL;
}

// The count is that of some entry's parameters, so the spill area is large enough.
static void spill_rest(Codegen *g, View array, uint32_t first) {
    Value size = ir_binary(g, LLVMSub, ir_widen(g, array.count), ir_i64(g, first));
    Value source = view_item(g, array, g->i64, ir_i64(g, first));
    LLVMBuildMemCpy(g->builder, convention_spill(g, 1), sizeof(QzValue), source, sizeof(QzValue),
                    ir_binary(g, LLVMMul, size, ir_i64(g, sizeof(QzValue))));
}

// One tail call for each number of arguments that fits in registers, and the last also for any more.
static void emit_spreader(Codegen *g, Value closure, View array) {
    enum { MOST = CONVENTION_WORD_REGISTERS - 1 };
    static const Node TAIL_CALL = {.call.is_tail = true};
    Value code = load_code(g, load_first_word(g, closure));
    Value arguments[MOST + 1] = {closure};
    for (uint32_t count = 0; count < MOST; count++) {
        Block more = ir_fork(g, ir_compare(g, LLVMIntEQ, array.count, ir_i32(g, count)), ODDS_EVEN);
        convention_call(g, code, &type_any, (Values){arguments, count + 1, 0}, &TAIL_CALL);
        ir_enter(g, more);
        Value address = view_item(g, array, g->i64, ir_i64(g, count));
        arguments[count + 1] = ir_load(g, g->i64, address, alias_of(g, ALIAS_ARRAY_ITEM));
    }
    spill_rest(g, array, MOST);
    convention_call(g, code, &type_any, (Values){arguments, MOST + 1, 0}, &TAIL_CALL);
}

// A function that calls a closure with the items of an array.
static Value spreader(Codegen *g) {
    Value function = LLVMGetNamedFunction(g->module, "qz.spread");
    if (function) return function;
    LLVMTypeRef parameters[] = {g->ptr, g->ptr, g->i32, g->i32};
    function = ir_function(g, "qz.spread", LLVMFunctionType(g->i64, parameters, COUNT_OF(parameters), false));
    LLVMSetFunctionCallConv(function, CONVENTION_TAILCC);
    Frame frame;
    frame_begin(g, &frame, function);
    emit_spreader(g, LLVMGetParam(function, 0),
                  (View){LLVMGetParam(function, 1), LLVMGetParam(function, 2), LLVMGetParam(function, 3)});
    frame_end(g);
    return function;
}

Value closure_call_dynamic(Codegen *g, const Node *call, Values arguments) {
    Value code = call->call.is_spread ? spreader(g) : load_code(g, load_first_word(g, arguments.items[0]));
    return convention_call(g, code, &type_any, arguments, call); // An optional ANY is held as an ANY is.
}

// The address of the values, side by side.
static Value argument_array(Codegen *g, const Value *values, uint32_t count) {
    Value array = count <= 2 ? layout_scratch(g, &type_array) : ir_slot(g, LLVMArrayType2(g->i64, count), "arguments");
    for (uint32_t i = 0; i < count; i++) ir_store(g, values[i], ir_offset(g, array, i * sizeof(QzValue)), NULL);
    return array;
}

static Value call_builtin(Codegen *g, Value code, Value info, Span span, Value array, Value count) {
    runtime_note_site(g, site_here(g));
    Value result = ir_call_pointer(g, g->i64, code, VALUES(info, array, count, site_at(g, span)));
    failure_if_nothing(g, result);
    return result;
}

Value closure_call_builtin(Codegen *g, const Node *call, Values arguments) {
    const Node *callee = call->operands[0];
    bool is_known = callee->kind == NODE_BUILTIN;
    Value info = is_known ? LLVMGetInitializer(arguments.items[0]) : load_first_word(g, arguments.items[0]);
    Value code = is_known ? builtin_code(g, callee->builtin.id) : load_code(g, info);
    if (call->call.is_spread) {
        View array = view_of(g, arguments.items[1]);
        return call_builtin(g, code, info, call->span, view_item(g, array, g->i64, NULL), array.count);
    }
    uint32_t count = arguments.count - 1;
    return call_builtin(g, code, info, call->span, argument_array(g, arguments.items + 1, count), ir_i32(g, count));
}

Value closure_call_known_builtin(Codegen *g, Builtin builtin, Span span, Values arguments) {
    Value info = builtin_description(g, builtin, 0, NULL);
    Value array = argument_array(g, arguments.items, arguments.count);
    return call_builtin(g, builtin_code(g, builtin), info, span, array, ir_i32(g, arguments.count));
}
