#include "codegen/values/strings.h"

#include "codegen/alias.h"
#include "codegen/failure.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/constants.h"
#include "codegen/values/numbers.h"
#include "codegen/values/views.h"

#include <string.h>

static Value is_ascii(Codegen *g, View string) {
    if (!g->has_wide_text) return ir_bool(g, true);
    Value room = ir_load(g, g->i32, string.buffer, alias_of(g, ALIAS_STRING_KIND));
    return ir_compare(g, LLVMIntSGE, room, ir_i32(g, 0));
}

static Value byte_at(Codegen *g, View string, Value index) {
    return ir_load(g, g->i8, view_item(g, string, g->i8, index), alias_of(g, ALIAS_STRING));
}

static Value is_ascii_byte(Codegen *g, Value byte) {
    if (!g->has_wide_text) return ir_bool(g, true);
    return ir_compare(g, LLVMIntSGE, byte, ir_like(byte, 0));
}

static void assume(Codegen *g, Value condition) {
    static const char NAME[] = "llvm.assume";
    ir_call(g, LLVMGetIntrinsicDeclaration(g->module, LLVMLookupIntrinsicID(NAME, strlen(NAME)), NULL, 0),
            VALUES(condition));
}

// A view of a constant table, and not of the text that the byte came from, which it would keep alive.
static Value ascii_character(Codegen *g, Value byte) {
    char all[INT8_MAX + 1];
    for (size_t i = 0; i < sizeof all; i++) all[i] = (char)i;
    View table = view_of(g, constant_string(g, (Text){all, sizeof all}));
    View character = {table.buffer, LLVMBuildIntCast2(g->builder, byte, g->i32, false, ""), ir_i32(g, 1)};
    // This spares the code that goes on to look at the character a second load.
    if (g->options.level && LLVMTypeOf(byte) == g->i8)
        assume(g, ir_compare(g, LLVMIntEQ, byte_at(g, character, NULL), byte));
    return view_value(g, character);
}

// A quick way to a result, and a general one for when any of the quick way's conditions fails.
typedef struct {
    Join result, general;
} Shortcut;

// False if the function is better off without the quick way.
static bool shortcut_begin(Codegen *g, Shortcut *shortcut, LLVMTypeRef type) {
    *shortcut = (Shortcut){.result = {.name = "done", .type = type}, .general = {.name = "general"}};
    return !g->frame->is_lean;
}

static void shortcut_require(Codegen *g, Shortcut *shortcut, Value condition) {
    Block next = ir_block(g, "quick");
    ir_branch(g, condition, next, join_block(g, &shortcut->general), ODDS_LIKELY);
    ir_enter(g, next);
}

// Ends the quick way, and begins the general one.
static void shortcut_give(Codegen *g, Shortcut *shortcut, Value value) {
    join_add(g, &shortcut->result, value);
    join_finish(g, &shortcut->general);
}

static Value shortcut_end(Codegen *g, Shortcut *shortcut, Value general) {
    if (!shortcut->result.block) return general;
    join_add(g, &shortcut->result, general);
    return join_finish(g, &shortcut->result);
}

// Ends a shortcut whose general way is for text that is not ASCII, or for errors.
static Value shortcut_end_rarely(Codegen *g, Shortcut *shortcut, const char *name, Values arguments) {
    return shortcut_end(g, shortcut, runtime_call_rarely(g, name, shortcut->result.type, arguments));
}

static bool is_often_one_byte(const Codegen *g, const Node *node) {
    if (node_is_op(node, OP_STR)) return g->frame->loop_depth && node->operands[0]->type == &type_int;
    if (node->kind == NODE_STRING) return node->string.size == 1;
    return !node_is_op(node, OP_FIXED) && !node_is_op(node, OP_STRING_CONCAT);
}

static Value append_byte(Codegen *g, Shortcut *shortcut, View left, View right) {
    Alias alias = alias_of(g, ALIAS_STRING);
    shortcut_require(g, shortcut, ir_compare(g, LLVMIntEQ, right.count, ir_i32(g, 1)));
    Value byte = byte_at(g, right, NULL);
    shortcut_require(g, shortcut, is_ascii_byte(g, byte));
    Value end = ir_binary(g, LLVMAdd, left.start, left.count);
    Value used = ir_offset(g, left.buffer, offsetof(QzBuffer, used));
    shortcut_require(g, shortcut, ir_compare(g, LLVMIntEQ, end, ir_load(g, g->i32, used, alias)));
    Value room = ir_load(g, g->i32, left.buffer, alias);
    if (g->has_wide_text) room = ir_binary(g, LLVMAnd, room, ir_i32(g, ~QZ_BUFFER_SPECIAL));
    shortcut_require(g, shortcut, ir_compare(g, LLVMIntSLT, end, room));
    ir_store(g, byte, view_item(g, (View){left.buffer, end, NULL}, g->i8, NULL), alias);
    ir_store(g, ir_binary(g, LLVMAdd, end, ir_i32(g, 1)), used, alias);
    left.count = ir_binary(g, LLVMAdd, left.count, ir_i32(g, 1));
    return view_value(g, left);
}

Value string_emit_concat(Codegen *g, const Node *right_node, Value left, Value right) {
    Shortcut shortcut;
    if (shortcut_begin(g, &shortcut, g->view) && is_often_one_byte(g, right_node) && !LLVMIsConstant(left)) {
        View first = view_of(g, left);
        shortcut_give(g, &shortcut, append_byte(g, &shortcut, first, view_of(g, right)));
    }
    Value joined = runtime_call(g, "qz_string_concat", g->view, VALUES(left, right));
    return shortcut_end(g, &shortcut, joined);
}

// Goes on only for a view that starts a buffer with an index, and gives that index.
static Value index_of_prefix(Codegen *g, Shortcut *shortcut, View view) {
    Value is_long = ir_compare(g, LLVMIntUGT, view.count, ir_i32(g, QZ_LONGEST_UNINDEXED));
    shortcut_require(g, shortcut, ir_binary(g, LLVMAnd, LLVMBuildIsNull(g->builder, view.start, ""), is_long));
    Value room = ir_load(g, g->i32, view.buffer, alias_of(g, ALIAS_STRING_KIND));
    room = ir_binary(g, LLVMAnd, room, ir_i32(g, ~QZ_BUFFER_SPECIAL));
    shortcut_require(g, shortcut, LLVMBuildIsNotNull(g->builder, room, ""));
    Value slack = ir_i32(g, _Alignof(QzTextIndex) - 1);
    Value aligned = ir_binary(g, LLVMAnd, ir_binary(g, LLVMAdd, room, slack), LLVMConstNot(slack));
    return view_item(g, (View){view.buffer, aligned, NULL}, g->i8, NULL);
}

// The functions that keep the index claim to write nothing, so that they do not stand in the way of ASCII text.
static Value load_from_index(Codegen *g, Value index, size_t offset) {
    Value value = ir_load(g, g->i32, ir_offset(g, index, offset), alias_of(g, ALIAS_STRING));
    LLVMSetVolatile(value, true);
    return value;
}

// Goes on where the string is ASCII, and gives the block for where it is not.
static Block fork_on_ascii(Codegen *g, View view) {
    return g->has_wide_text ? ir_fork(g, is_ascii(g, view), ODDS_LIKELY) : NULL;
}

Value string_emit_length(Codegen *g, Value string) {
    if (!g->has_wide_text) return ir_widen(g, view_of(g, string).count);
    Shortcut shortcut;
    if (shortcut_begin(g, &shortcut, g->i64)) {
        View view = view_of(g, string);
        Block wide = fork_on_ascii(g, view);
        join_add(g, &shortcut.result, ir_widen(g, view.count));
        ir_enter(g, wide);
        Value index = index_of_prefix(g, &shortcut, view);
        Value end = load_from_index(g, index, offsetof(QzTextIndex, end_byte));
        shortcut_require(g, &shortcut, ir_compare(g, LLVMIntEQ, end, view.count));
        shortcut_give(g, &shortcut, ir_widen(g, load_from_index(g, index, offsetof(QzTextIndex, end_rank))));
    }
    return shortcut_end_rarely(g, &shortcut, "qz_string_length", VALUES(string));
}

// The offset of a character that lies in the index's run.
static Value offset_in_run(Codegen *g, Shortcut *shortcut, View view, Value rank) {
    Value index = index_of_prefix(g, shortcut, view);
    Value steps = ir_binary(g, LLVMSub, rank, ir_widen(g, load_from_index(g, index, offsetof(QzTextIndex, run_rank))));
    Value size = ir_widen(g, load_from_index(g, index, offsetof(QzTextIndex, run_size)));
    shortcut_require(g, shortcut, ir_compare(g, LLVMIntULT, steps, size));
    Value offset =
        ir_binary(g, LLVMAdd, steps, ir_widen(g, load_from_index(g, index, offsetof(QzTextIndex, run_byte))));
    shortcut_require(g, shortcut, ir_compare(g, LLVMIntULT, offset, ir_widen(g, view.count)));
    return offset;
}

Value string_emit_at(Codegen *g, Span span, Value string, Value index) {
    Shortcut shortcut;
    if (shortcut_begin(g, &shortcut, g->view)) {
        View view = view_of(g, string);
        Join found = {.name = "character", .type = g->i64};
        Block wide = fork_on_ascii(g, view);
        failure_check_index(g, span, index, view.count);
        join_add(g, &found, index);
        if (wide) {
            ir_enter(g, wide);
            join_add(g, &found, offset_in_run(g, &shortcut, view, index));
        }
        Value character = ascii_character(g, byte_at(g, view, join_finish(g, &found)));
        if (!wide) return character;
        shortcut_give(g, &shortcut, character);
    }
    Values arguments = VALUES(string, index, site_at(g, span));
    return shortcut_end_rarely(g, &shortcut, "qz_string_at", arguments);
}

Value string_emit_byte_at(Codegen *g, Span span, Value string, Value index) {
    View view = view_of(g, string);
    failure_check_index(g, span, index, view.count);
    return ir_widen(g, byte_at(g, view, index));
}

Value string_emit_character_from(Codegen *g, Value string, Value offset) {
    Shortcut shortcut;
    if (shortcut_begin(g, &shortcut, g->view)) {
        Value byte = byte_at(g, view_of(g, string), offset);
        shortcut_require(g, &shortcut, is_ascii_byte(g, byte));
        shortcut_give(g, &shortcut, ascii_character(g, byte));
    }
    Values arguments = VALUES(string, offset);
    return shortcut_end_rarely(g, &shortcut, "qz_string_character_from", arguments);
}

Value string_emit_ord(Codegen *g, Span span, Value string) {
    Shortcut shortcut;
    if (shortcut_begin(g, &shortcut, g->i64)) {
        View view = view_of(g, string);
        shortcut_require(g, &shortcut, LLVMBuildIsNotNull(g->builder, view.count, ""));
        Value byte = byte_at(g, view, NULL);
        shortcut_require(g, &shortcut, is_ascii_byte(g, byte));
        shortcut_give(g, &shortcut, ir_widen(g, byte));
    }
    Values arguments = VALUES(string, site_at(g, span));
    return shortcut_end_rarely(g, &shortcut, "qz_string_ord", arguments);
}

Value string_emit_of_int(Codegen *g, Value number) {
    enum { DIGITS = 10 };
    Shortcut shortcut;
    if (shortcut_begin(g, &shortcut, g->view) && g->frame->loop_depth) {
        Block longer = ir_fork(g, ir_compare(g, LLVMIntULT, number, ir_i64(g, DIGITS)), ODDS_EVEN);
        join_add(g, &shortcut.result, ascii_character(g, ir_binary(g, LLVMAdd, number, ir_i64(g, '0'))));
        ir_enter(g, longer);
    }
    Value text = runtime_call(g, "qz_str_int", g->view, VALUES(number));
    return shortcut_end(g, &shortcut, text);
}

// For each byte, where it first stands in a short ASCII literal, or -1. NULL for any other node.
static Value table_of_positions(Codegen *g, const Node *node) {
    if (node->kind != NODE_STRING || node->string.size > INT8_MAX) return NULL;
    char positions[UINT8_MAX + 1];
    memset(positions, -1, sizeof positions);
    for (size_t i = node->string.size; i-- > 0;) {
        unsigned char byte = (unsigned char)node->string.bytes[i];
        if (byte > INT8_MAX) return NULL;
        positions[byte] = (char)i;
    }
    Value table =
        ir_constant_data(g, ".positions", LLVMConstStringInContext2(g->context, positions, sizeof positions, 1));
    LLVMSetUnnamedAddress(table, LLVMGlobalUnnamedAddr); // So that equal ones are merged.
    return table;
}

// Looking a character up in a literal is how programs classify it.
Value string_emit_find(Codegen *g, const Node *node, Value string, Value part) {
    Shortcut shortcut;
    LLVMTypeRef type = layout_value(g, node->type);
    Value table = shortcut_begin(g, &shortcut, type) ? table_of_positions(g, node->operands[0]) : NULL;
    if (table) {
        View view = view_of(g, part);
        shortcut_require(g, &shortcut, ir_compare(g, LLVMIntEQ, view.count, ir_i32(g, 1)));
        Value position = ir_load(g, g->i8, ir_element(g, g->i8, table, ir_widen(g, byte_at(g, view, NULL))), NULL);
        Value index = LLVMBuildSExt(g->builder, position, g->i64, "");
        shortcut_give(g, &shortcut,
                      ir_aggregate(g, type, VALUES(index, ir_compare(g, LLVMIntSGE, index, ir_i64(g, 0)))));
    }
    Value slot = layout_scratch(g, &type_int);
    Value found = runtime_call(g, "qz_string_find", g->i1, VALUES(string, part, slot));
    return shortcut_end(g, &shortcut, ir_aggregate(g, type, VALUES(ir_load(g, g->i64, slot, NULL), found)));
}

// With a constant on either side LLVM knows the size, and turns the memcmp into a few loads.
static Value same_bytes(Codegen *g, View left, View right, Value size) {
    Value left_bytes = view_item(g, left, g->i8, NULL);
    Values arguments = VALUES(left_bytes, view_item(g, right, g->i8, NULL), ir_widen(g, size));
    return LLVMBuildIsNull(g->builder, runtime_call(g, "memcmp", g->i32, arguments), "");
}

// Most strings that differ do so in their first byte, and many have no other.
static Value same_unknown_bytes(Codegen *g, Join *result, Value left, Value right) {
    View a = view_of(g, left);
    Block empty = ir_fork(g, LLVMBuildIsNotNull(g->builder, a.count, ""), ODDS_LIKELY);
    Value byte = byte_at(g, a, NULL);
    Value starts_alike = ir_compare(g, LLVMIntEQ, byte, byte_at(g, view_of(g, right), NULL));
    Value is_longer = ir_compare(g, LLVMIntNE, a.count, ir_i32(g, 1));
    Block settled = ir_fork(g, ir_binary(g, LLVMAnd, starts_alike, is_longer), ODDS_EVEN);
    join_add(g, result, runtime_call(g, "qz_string_equal", g->i1, VALUES(left, right)));
    ir_enter(g, settled);
    join_add(g, result, starts_alike);
    ir_enter(g, empty);
    return ir_bool(g, true);
}

static Value equal(Codegen *g, Value left, Value right) {
    if (g->frame->is_lean) return runtime_call(g, "qz_string_equal", g->i1, VALUES(left, right));
    View a = view_of(g, left);
    View b = view_of(g, right);
    Value size = LLVMIsConstant(b.count) ? b.count : a.count;
    Join result = {.name = "compared", .type = g->i1};
    Block differ = ir_fork(g, ir_compare(g, LLVMIntEQ, a.count, b.count), ODDS_EVEN);
    join_add(g, &result,
             LLVMIsConstant(size) ? same_bytes(g, a, b, size) : same_unknown_bytes(g, &result, left, right));
    ir_enter(g, differ);
    join_add(g, &result, ir_bool(g, false));
    return join_finish(g, &result);
}

// The shortcut is for such as `ch >= "0"`.
static Value order(Codegen *g, Value left, Value right) {
    Shortcut shortcut;
    Values arguments = VALUES(left, right);
    View a = view_of(g, left);
    View b = view_of(g, right);
    bool has_character = a.count == ir_i32(g, 1) || b.count == ir_i32(g, 1);
    if (!shortcut_begin(g, &shortcut, g->i64) || !has_character)
        return runtime_call(g, "qz_string_compare", g->i64, arguments);
    shortcut_require(g, &shortcut, ir_compare(g, LLVMIntEQ, a.count, b.count));
    Value byte = ir_widen(g, byte_at(g, a, NULL));
    shortcut_give(g, &shortcut, LLVMBuildNSWSub(g->builder, byte, ir_widen(g, byte_at(g, b, NULL)), ""));
    return shortcut_end_rarely(g, &shortcut, "qz_string_compare", arguments);
}

Value string_emit_comparison(Codegen *g, Op op, Value left, Value right) {
    if (op == OP_EQUAL) return equal(g, left, right);
    if (op == OP_NOT_EQUAL) return LLVMBuildNot(g->builder, equal(g, left, right), "");
    return number_compare(g, op, order(g, left, right), ir_i64(g, 0));
}
