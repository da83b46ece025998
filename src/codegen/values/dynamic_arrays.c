#include "codegen/values/dynamic_arrays.h"

#include "codegen/alias.h"
#include "codegen/emit.h"
#include "codegen/failure.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/values/constants.h"
#include "codegen/values/views.h"

Value array_emit_literal(Codegen *g, const Node *node) {
    if (constant_weight(node)) return constant_value(g, node);
    // The header and first item will also be read as a cell.
    Alias alias = alias_of(g, ALIAS_DYNAMIC);
    Value buffer = emit_items(g, node, sizeof(QzBuffer), &type_any, alias);
    if (!buffer) return NULL;
    Value count = ir_i32(g, node->count);
    ir_store(g, count, ir_offset(g, buffer, offsetof(QzBuffer, used)), alias);
    return view_value(g, (View){buffer, ir_i32(g, 0), count});
}

static Value load_item(Codegen *g, View array, Value index) {
    return ir_load(g, g->i64, view_item(g, array, g->i64, index), alias_of(g, ALIAS_ARRAY_ITEM));
}

// No count reaches 2^31, so a negative index is too large when it is read as unsigned.
Value array_emit_at(Codegen *g, Span span, Value array, Value index) {
    View view = view_of(g, array);
    failure_unless(g, ir_compare(g, LLVMIntULT, index, view.count),
                   (Failure){QZ_FAULT_INDEX, span, index, view.count, NULL});
    return load_item(g, view, ir_widen(g, index));
}

static Value as_integer(Codegen *g, Value real, Value *is_exact) {
    if (LLVMIsASIToFPInst(real) && LLVMTypeOf(LLVMGetOperand(real, 0)) == g->i64) {
        *is_exact = ir_bool(g, true);
        return LLVMGetOperand(real, 0);
    }
    // Out of range, this is some integer or other, and fails this test or the caller's.
    Value whole = LLVMBuildFreeze(g->builder, LLVMBuildFPToSI(g->builder, real, g->i64, ""), "");
    *is_exact = LLVMBuildFCmp(g->builder, LLVMRealOEQ, LLVMBuildSIToFP(g->builder, whole, g->f64, ""), real, "");
    return whole;
}

Value array_emit_at_float(Codegen *g, Span span, Value array, Value index) {
    View view = view_of(g, array);
    Value is_whole = NULL;
    Value whole = as_integer(g, index, &is_whole);
    Value is_inside = ir_compare(g, LLVMIntULT, whole, ir_widen(g, view.count));
    failure_unless(g, ir_binary(g, LLVMAnd, is_whole, is_inside),
                   (Failure){QZ_FAULT_FLOAT_INDEX, span, index, view.count, NULL});
    return load_item(g, view, whole);
}

Value array_emit_rest(Codegen *g, Span span, Value array) {
    View view = view_of(g, array);
    failure_unless(g, LLVMBuildIsNotNull(g->builder, view.count, ""),
                   (Failure){.fault = QZ_FAULT_REST_OF_EMPTY, .span = span});
    view.start = LLVMBuildNUWAdd(g->builder, view.start, ir_i32(g, 1), "");
    view.count = ir_binary(g, LLVMSub, view.count, ir_i32(g, 1));
    return view_value(g, view);
}

// Bools and the unit pass for pointers when the type is not known, which costs only a buffer that is scanned.
static Value may_be_pointer(Codegen *g, const Node *node, Value item) {
    if (node->kind == NODE_BOX) return ir_bool(g, type_has_pointers(node->operands[0]->type));
    return ir_compare(g, LLVMIntULT, item, ir_i64(g, QZ_INT_TAG));
}

static Value array_hint(Codegen *g) {
    if (!g->frame->array_hint)
        g->frame->array_hint = ir_variable_data(g, ".hint", LLVMConstNull(LLVMArrayType2(g->i8, sizeof(QzArrayHint))));
    return g->frame->array_hint;
}

// Gives the same items, in a buffer whose next slot is free for such an item.
static View with_room(Codegen *g, Value array, Value is_pointer) {
    View view = view_of(g, array);
    Alias alias = alias_of(g, ALIAS_ARRAY_ROOM);
    Value end = ir_binary(g, LLVMAdd, view.start, view.count);
    Value used = ir_load(g, g->i32, ir_offset(g, view.buffer, offsetof(QzBuffer, used)), alias);
    Value mask = ir_select(g, is_pointer, ir_i32(g, UINT32_MAX), ir_i32(g, ~QZ_BUFFER_SPECIAL));
    Value room = ir_binary(g, LLVMAnd, ir_load(g, g->i32, view.buffer, alias), mask);
    Value is_last = ir_compare(g, LLVMIntEQ, end, used);

    Join ready = {.name = "append", .type = g->view};
    Block full = ir_fork(g, ir_binary(g, LLVMAnd, is_last, ir_compare(g, LLVMIntSLT, end, room)), ODDS_LIKELY);
    join_add(g, &ready, array);
    ir_enter(g, full);
    join_add(g, &ready, runtime_call_rarely(g, "qz_array_grow", g->view, VALUES(array, is_pointer, array_hint(g))));
    return view_of(g, join_finish(g, &ready));
}

Value array_emit_append(Codegen *g, const Node *item_node, Value array, Value item) {
    if (g->frame->is_lean)
        return runtime_call(g, "qz_array_append", g->view,
                            VALUES(array, layout_by_address(g, &type_any, item), ir_i32(g, 1)));
    Value is_pointer = may_be_pointer(g, item_node, item);
    View view = with_room(g, array, is_pointer);
    Alias alias = alias_of(g, ALIAS_ARRAY_ITEM);
    if (is_pointer == ir_bool(g, false)) alias = alias_unwatched(g, alias);
    Value end = ir_binary(g, LLVMAdd, view.start, view.count);
    ir_store(g, item, view_item(g, (View){view.buffer, end, NULL}, g->i64, NULL), alias);
    view.count = LLVMBuildNUWAdd(g->builder, view.count, ir_i32(g, 1), "");
    Value used = ir_binary(g, LLVMAdd, end, ir_i32(g, 1));
    ir_store(g, used, ir_offset(g, view.buffer, offsetof(QzBuffer, used)), alias_of(g, ALIAS_ARRAY_ROOM));
    ir_store(g, used, ir_constant_offset(g, array_hint(g), offsetof(QzArrayHint, latest)),
             alias_of(g, ALIAS_ARRAY_HINT));
    return view_value(g, view);
}
