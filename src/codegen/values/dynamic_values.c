#include "codegen/values/dynamic_values.h"

#include "codegen/alias.h"
#include "codegen/heap.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/views.h"

enum { INT_BITS = 32 };

static QzTag tag_of(const Type *type) {
    if (type == &type_string) return QZ_TAG_STRING;
    if (type == &type_array) return QZ_TAG_ARRAY;
    return type == &type_record ? QZ_TAG_RECORD : QZ_TAG_CLOSURE;
}

static Value with_word(Codegen *g, LLVMOpcode opcode, Value value, uint64_t word) {
    return ir_binary(g, opcode, value, ir_i64(g, word));
}

static Value equals_word(Codegen *g, Value value, uint64_t word) {
    return ir_compare(g, LLVMIntEQ, value, ir_i64(g, word));
}

static Value tagged(Codegen *g, Value pointer, unsigned tag) {
    if (LLVMIsConstant(pointer)) return LLVMConstPtrToInt(ir_constant_offset(g, pointer, tag), g->i64);
    return with_word(g, LLVMAdd, LLVMBuildPtrToInt(g->builder, pointer, g->i64, ""), tag);
}

// Boxing ------------------------------------------------------------------------------------------------------------

static Value box_in_cell(Codegen *g, View view, Value tag) {
    Value cell = heap_allocate(g, sizeof(QzViewCell), true);
    Alias alias = alias_of(g, ALIAS_CELL);
    ir_store(g, view.start, ir_offset(g, cell, offsetof(QzViewCell, start)), alias);
    ir_store(g, view.count, ir_offset(g, cell, offsetof(QzViewCell, count)), alias);
    ir_store(g, view.buffer, ir_offset(g, cell, offsetof(QzViewCell, buffer)), alias);
    return ir_binary(g, LLVMAdd, LLVMBuildPtrToInt(g->builder, cell, g->i64, ""), tag);
}

// A view of all of a buffer that is full for good needs no cell. Its header is then the word `count << 32`.
static void emit_view_boxer(Codegen *g, View view, Value tag) {
    Value header = ir_load(g, g->i64, view.buffer, NULL);
    Value is_whole = ir_compare(g, LLVMIntEQ, header, with_word(g, LLVMShl, ir_widen(g, view.count), INT_BITS));
    Join boxed = {.name = "boxed", .type = g->i64};
    Block partial = ir_fork(g, is_whole, ODDS_EVEN);
    join_add(g, &boxed, ir_binary(g, LLVMAdd, tagged(g, view.buffer, QZ_TAG_WHOLE), tag));
    ir_enter(g, partial);
    join_add(g, &boxed, box_in_cell(g, view, tag));
    ir_return(g, join_finish(g, &boxed));
}

static Value box_view(Codegen *g, Value view, QzTag tag) {
    Values arguments = VALUES(view, ir_i64(g, tag), site_here(g));
    Value boxer = LLVMGetNamedFunction(g->module, "qz.box_view");
    if (!boxer) {
        boxer = ir_function(g, "qz.box_view", ir_signature(g, g->i64, arguments));
        Frame frame;
        frame_begin(g, &frame, boxer);
        frame.site = LLVMGetParam(boxer, 2);
        emit_view_boxer(g, view_of(g, LLVMGetParam(boxer, 0)), LLVMGetParam(boxer, 1));
        frame_end(g);
    }
    return ir_call(g, boxer, arguments);
}

static Value box_constant_view(Codegen *g, View view, QzTag tag) {
    Value room = LLVMGetAggregateElement(LLVMGetInitializer(view.buffer), 0);
    if (LLVMIsNull(room)) return tagged(g, view.buffer, tag | QZ_TAG_WHOLE);
    Value cell = ir_constant_data(g, ".cell", ir_constant_struct(g, VALUES(view.start, view.count, view.buffer)));
    return tagged(g, cell, tag);
}

static Value box_string_or_array(Codegen *g, const Node *source, Value value) {
    QzTag tag = tag_of(source->type);
    if (source->kind == NODE_ARRAY) return tagged(g, ir_extract(g, value, 0), tag | QZ_TAG_WHOLE);
    if (source->kind == NODE_STRING) return box_constant_view(g, view_of(g, value), tag);
    return box_view(g, value, tag);
}

Value dynamic_box(Codegen *g, const Node *source, Value value) {
    const Type *type = source->type;
    if (type == &type_any) return value;
    if (type == &type_unit) return ir_i64(g, QZ_UNIT);
    if (type == &type_bool) return ir_select(g, value, ir_i64(g, QZ_TRUE), ir_i64(g, QZ_FALSE));
    if (type == &type_int32) return with_word(g, LLVMOr, ir_widen(g, value), QZ_INT_TAG);
    if (type == &type_float)
        return with_word(g, LLVMAdd, LLVMBuildBitCast(g->builder, value, g->i64, ""), QZ_FLOAT_OFFSET);
    return type_is_reference(type) ? tagged(g, value, tag_of(type)) : box_string_or_array(g, source, value);
}

// Unboxing and testing ----------------------------------------------------------------------------------------------

static Value unbox_view(Codegen *g, Value boxed) {
    Value cell = LLVMBuildIntToPtr(g->builder, with_word(g, LLVMAnd, boxed, ~(uint64_t)QZ_TAG_MASK), g->ptr, "");
    Alias alias = alias_of(g, ALIAS_CELL);
    View view;
    view.start = ir_load(g, g->i32, ir_offset(g, cell, offsetof(QzViewCell, start)), alias);
    view.count = ir_load(g, g->i32, ir_offset(g, cell, offsetof(QzViewCell, count)), alias);
    Value other_buffer = ir_load(g, g->ptr, ir_offset(g, cell, offsetof(QzViewCell, buffer)), alias);
    view.buffer = ir_select(g, equals_word(g, with_word(g, LLVMAnd, boxed, QZ_TAG_WHOLE), 0), other_buffer, cell);
    return view_value(g, view);
}

Value dynamic_unbox(Codegen *g, const Type *type, Value boxed) {
    if (type == &type_any) return boxed;
    if (type == &type_unit) return LLVMConstNull(layout_value(g, type));
    if (type == &type_bool) return equals_word(g, boxed, QZ_TRUE);
    if (type == &type_int32) return ir_narrow(g, boxed);
    if (type == &type_float)
        return LLVMBuildBitCast(g->builder, with_word(g, LLVMSub, boxed, QZ_FLOAT_OFFSET), g->f64, "");
    if (!type_is_reference(type)) return unbox_view(g, boxed);
    return LLVMBuildIntToPtr(g->builder, with_word(g, LLVMSub, boxed, tag_of(type)), g->ptr, "");
}

Value dynamic_is(Codegen *g, const Type *type, Value boxed) {
    if (type == &type_any) return ir_bool(g, true);
    if (type == &type_unit) return equals_word(g, boxed, QZ_UNIT);
    if (type == &type_bool) return equals_word(g, with_word(g, LLVMOr, boxed, QZ_TRUE ^ QZ_FALSE), QZ_TRUE);
    if (type == &type_int32) return equals_word(g, with_word(g, LLVMLShr, boxed, INT_BITS), QZ_INT_TAG >> INT_BITS);
    if (type == &type_float) return ir_compare(g, LLVMIntUGE, boxed, ir_i64(g, QZ_FLOAT_OFFSET));
    uint64_t tag_mask = type_is_reference(type) ? QZ_TAG_MASK : QZ_TAG_MASK & ~(uint64_t)QZ_TAG_WHOLE;
    return equals_word(g, with_word(g, LLVMAnd, boxed, QZ_NUMBER_MASK | tag_mask), tag_of(type));
}

Value dynamic_sample(Codegen *g, const Type *type) {
    if (type == &type_unit) return ir_i64(g, QZ_UNIT);
    if (type == &type_bool) return ir_i64(g, QZ_FALSE);
    if (type == &type_int32) return ir_i64(g, QZ_INT_TAG);
    return ir_i64(g, type == &type_float ? QZ_FLOAT_OFFSET : tag_of(type));
}

Value dynamic_equal(Codegen *g, Value left, Value right) {
    Join equal = {.name = "compared", .type = g->i1};
    if (!g->frame->is_lean) {
        Value left_is_float = dynamic_is(g, &type_float, left);
        Block other = ir_fork(g, ir_binary(g, LLVMAnd, left_is_float, dynamic_is(g, &type_float, right)), ODDS_EVEN);
        Value real = dynamic_unbox(g, &type_float, left);
        join_add(g, &equal, LLVMBuildFCmp(g->builder, LLVMRealOEQ, real, dynamic_unbox(g, &type_float, right), ""));
        ir_enter(g, other);
    }
    join_add(g, &equal, runtime_call(g, "qz_value_equal", g->i1, VALUES(left, right)));
    return join_finish(g, &equal);
}
