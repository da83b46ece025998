#include "codegen/emit.h"

#include "codegen/alias.h"
#include "codegen/debug/debug.h"
#include "codegen/failure.h"
#include "codegen/functions.h"
#include "codegen/heap.h"
#include "codegen/layout.h"
#include "codegen/ops.h"
#include "codegen/optimiser/unrolling.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/closures.h"
#include "codegen/values/constants.h"
#include "codegen/values/descriptors.h"
#include "codegen/values/dynamic_arrays.h"
#include "codegen/values/dynamic_records.h"
#include "codegen/values/dynamic_values.h"
#include "codegen/values/lists.h"
#include "codegen/values/maps.h"
#include "codegen/values/string_pieces.h"
#include "codegen/values/structs.h"
#include "codegen/values/variants.h"
#include "codegen/variables.h"
#include "core/walk.h"

enum {
    MOST_VALUES_HELD = 8, // A longer literal stores each item as soon as it has it.
    LIGHTEST_TEMPLATE = 12,
};

// Control -----------------------------------------------------------------------------------------------------------

// Runs all of a block but its last operand, and gives that; NULL if there is none, or it is not reached.
static const Node *emit_leading(Codegen *g, const Node *block) {
    for (uint32_t i = 0; i + 1 < block->count; i++)
        if (!emit_node(g, block->operands[i])) return NULL;
    return block->count ? block->operands[block->count - 1] : NULL;
}

static bool is_bool(const Node *node, bool value) {
    return node->kind == NODE_INTEGER && (node->integer != 0) == value;
}

static void emit_condition(Codegen *g, const Node *node, Join *yes, Join *no);

// This is how `&&` and `||` arrive: an IF with a constant branch, which goes straight to its target.
static void emit_nested_condition(Codegen *g, const Node *node, Join *yes, Join *no) {
    Join arms[] = {{.name = "and"}, {.name = "or"}};
    Join *targets[] = {&arms[0], &arms[1]};
    for (int i = 0; i < 2; i++) {
        if (is_bool(node->operands[i + 1], true)) targets[i] = yes;
        if (is_bool(node->operands[i + 1], false)) targets[i] = no;
    }
    emit_condition(g, node->operands[0], targets[0], targets[1]);
    for (int i = 0; i < 2; i++) {
        join_finish(g, &arms[i]);
        if (ir_is_reachable(g)) emit_condition(g, node->operands[i + 1], yes, no);
    }
}

static void emit_condition(Codegen *g, const Node *node, Join *yes, Join *no) {
    if (node->kind == NODE_IF) {
        emit_nested_condition(g, node, yes, no);
    } else if (node_is_op(node, OP_NOT)) {
        emit_condition(g, node->operands[0], no, yes);
    } else if (node->kind == NODE_BLOCK && !g->debug) {
        const Node *last = emit_leading(g, node);
        if (last) emit_condition(g, last, yes, no);
    } else {
        Value value = emit_node(g, node);
        if (value && LLVMIsAConstantInt(value)) {
            join_add(g, LLVMIsNull(value) ? no : yes, NULL);
        } else if (value) {
            Block then = join_block(g, yes);
            ir_branch(g, value, then, join_block(g, no), ODDS_EVEN);
        }
    }
}

static void emit_if(Codegen *g, const Node *node, Join *join) {
    Join arms[] = {{.name = "then"}, {.name = "else"}};
    Join *targets[] = {&arms[0], &arms[1]};
    for (int i = 0; i < 2; i++)
        if (node->operands[i + 1]->kind == NODE_NIL && !join->type) targets[i] = join;
    emit_condition(g, node->operands[0], targets[0], targets[1]);
    for (int i = 0; i < 2; i++) {
        join_finish(g, &arms[i]);
        if (ir_is_reachable(g)) emit_into(g, node->operands[i + 1], join);
    }
}

static void emit_switch(Codegen *g, const Node *node, Join *join) {
    Value value = emit_node(g, node->operands[0]);
    if (!value) return;
    debug_locate(g, node->span);
    uint32_t count = node->count - 1;
    Join *arms = ARENA_ARRAY(g->arena, Join, count);
    for (uint32_t i = 0; i < count; i++) arms[i].name = i + 1 < count ? "case" : "default";
    Value choice = LLVMBuildSwitch(g->builder, value, join_block(g, &arms[count - 1]), node->cases.count);
    VEC_EACH (i, node->cases) {
        Case next = node->cases.items[i];
        LLVMAddCase(choice, ir_i64(g, (uint64_t)next.value), join_block(g, &arms[next.arm]));
    }
    LLVMClearInsertionPosition(g->builder);
    for (uint32_t i = 0; i < count; i++) {
        join_finish(g, &arms[i]);
        if (ir_is_reachable(g)) emit_into(g, node->operands[i + 1], join);
    }
}

static void emit_try(Codegen *g, const Node *node, Join *join) {
    Join handler = {.name = "handler"};
    Join *outer = g->frame->handler;
    g->frame->handler = &handler;
    emit_into(g, node->operands[0], join);
    g->frame->handler = outer;
    join_finish(g, &handler);
    if (ir_is_reachable(g)) emit_into(g, node->operands[1], join);
}

static void emit_loop(Codegen *g, const Node *node) {
    Join start = {.name = "loop"};
    join_add(g, &start, NULL);
    join_finish(g, &start);
    failure_poll(g, node->span);
    g->frame->loop_depth++;
    // With several ways back to its start, LLVM would make nested loops of it, and keep their branches apart.
    Join again = {.name = "again"};
    emit_into(g, node->operands[0], &again);
    join_finish(g, &again);
    Block last = LLVMGetInsertBlock(g->builder);
    join_add(g, &start, NULL);
    if (last) unrolling_advise(g, node, LLVMGetBasicBlockTerminator(last));
    g->frame->loop_depth--;
}

static void emit_exit(Codegen *g, const Node *node, Join *target) {
    if (!node->count || g->debug) {
        Value value = node->count ? emit_node(g, node->operands[0]) : NULL;
        debug_locate(g, node->span);
        join_add(g, target, value);
    } else {
        emit_into(g, node->operands[0], target);
    }
}

static void emit_label(Codegen *g, const Node *node, Join *join) {
    const Function *outer = g->frame->inlined;
    if (node->label->inlined) g->frame->inlined = node->label->inlined;
    g->labels[node->label->id] = join;
    emit_into(g, node->operands[0], join);
    g->frame->inlined = outer;
}

void emit_into(Codegen *g, const Node *node, Join *join) {
    if (node->kind == NODE_IF) {
        emit_if(g, node, join);
    } else if (node->kind == NODE_SWITCH) {
        emit_switch(g, node, join);
    } else if (node->kind == NODE_TRY) {
        emit_try(g, node, join);
    } else if (node->kind == NODE_LABEL) {
        emit_label(g, node, join);
    } else if (node->kind == NODE_BLOCK && node->count) {
        LLVMMetadataRef scope = g->frame->debug_scope;
        const Node *last = emit_leading(g, node);
        if (last) emit_into(g, last, join);
        g->frame->debug_scope = scope;
    } else {
        join_add(g, join, emit_node(g, node));
    }
}

static Value emit_joined(Codegen *g, const Node *node) {
    Join join = {.name = "join", .type = layout_result(g, node->type)};
    emit_into(g, node, &join);
    return join_finish(g, &join);
}

static Value emit_block(Codegen *g, const Node *node) {
    LLVMMetadataRef scope = g->frame->debug_scope;
    const Node *last = emit_leading(g, node);
    Value value = last ? emit_node(g, last) : NULL;
    g->frame->debug_scope = scope;
    return value;
}

// Operands and literals ---------------------------------------------------------------------------------------------

// False if one of them does not finish.
static bool emit_operands(Codegen *g, const Node *node, Value *values) {
    for (uint32_t i = 0; i < node->count; i++) {
        values[i] = emit_node(g, node->operands[i]);
        if (!values[i]) return false;
    }
    debug_locate(g, node->span);
    return true;
}

Value emit_items(Codegen *g, const Node *node, uint64_t offset, const Type *type, Alias alias) {
    Value held[MOST_VALUES_HELD];
    bool is_short = node->count <= MOST_VALUES_HELD;
    if (is_short && !emit_operands(g, node, held)) return NULL;
    uint64_t size = layout_size(g, type);
    Value object = heap_allocate(g, offset + (size * node->count), type_has_pointers(type));
    for (uint32_t i = 0; i < node->count; i++) {
        Value item = is_short ? held[i] : emit_node(g, node->operands[i]);
        if (!item) return NULL;
        layout_store(g, type, item, ir_offset(g, object, offset + (size * i)), alias);
    }
    return object;
}

// A copy of constant data, for a list, map or struct that is worth it; NULL for any other.
static Value emit_from_template(Codegen *g, const Node *node) {
    if (node->type->kind == TYPE_TUPLE || type_is_aggregate(node->type) || constant_weight(node) < LIGHTEST_TEMPLATE)
        return NULL;
    Value constant = constant_value(g, node);
    return runtime_call(g, "qz_instantiate", g->ptr, VALUES(constant, descriptor_of(g, node->type)));
}

// Nodes -------------------------------------------------------------------------------------------------------------

static void emit_fail(Codegen *g, const Node *node, const Value *operands) {
    failure_raise(g, (Failure){node->failure.fault, node->span, operands[0], operands[1], node->failure.text});
}

static Value emit_call(Codegen *g, const Node *node, Values operands) {
    bool is_of_twin = g->frame->twin && node->kind == NODE_CALL && node->call.function == g->frame->function;
    if (node->call.is_tail)
        failure_poll(g, node->span);
    else if (node->call.checks_stack && !is_of_twin)
        failure_check_stack(g, node->span);
    if (node->kind == NODE_CALL) return function_emit_call(g, node, operands);
    if (node->kind == NODE_CALL_VALUE) return closure_call_static(g, node->operands[0], node->span, operands);
    if (node->kind == NODE_CALL_CLOSURE) return closure_call_dynamic(g, node, operands);
    return closure_call_builtin(g, node, operands);
}

// The nodes that evaluate all their operands and then act.
static Value emit_strict(Codegen *g, const Node *node) {
    Value few[OP_MAX_OPERANDS] = {0};
    Value *values = node->count <= OP_MAX_OPERANDS ? few : ARENA_ARRAY(g->arena, Value, node->count);
    if (!emit_operands(g, node, values)) return NULL;
    Values operands = {values, node->count, node->count};
    switch (node->kind) {
    case NODE_LET: variable_declare(g, node->variable, values[0], 0); return NULL;
    case NODE_GET: return variable_get(g, node->variable);
    case NODE_SET: variable_set(g, node->variable, values[0]); return NULL;
    case NODE_STRUCT: return struct_new(g, node->type, operands);
    case NODE_VARIANT: return variant_emit(g, node->type, node->index, operands);
    case NODE_VARIANT_FIELD:
        return variant_emit_field(g, node->operands[0]->type, values[0], node->part.variant, node->part.field);
    case NODE_FIELD: return struct_field(g, node->operands[0]->type, values[0], node->index);
    case NODE_SET_FIELD: struct_set_field(g, node->operands[0]->type, values[0], node->index, values[1]); return NULL;
    case NODE_FAIL: emit_fail(g, node, values); return NULL;
    case NODE_OP: return op_emit(g, node, values);
    case NODE_BOX: return dynamic_box(g, node->operands[0], values[0]);
    case NODE_UNBOX: return dynamic_unbox(g, node->type, values[0]);
    case NODE_IS: return dynamic_is(g, node->tested, values[0]);
    case NODE_CLOSURE: return closure_emit_new(g, node, operands);
    case NODE_CAPTURE: return closure_emit_capture(g, node, values[0]);
    default: return emit_call(g, node, operands);
    }
}

// Whether the node is a constant with nothing in it that has an identity, so that one copy serves for ever.
static bool is_frozen(const Node *node) {
    bool is_value = node->kind == NODE_VARIANT || node_is_op(node, OP_SOME) ||
                    (node->kind == NODE_STRUCT && (node->type->kind == TYPE_TUPLE || node->type->is_in_place));
    for (uint32_t i = 0; is_value && i < node->count; i++)
        if (!is_frozen(node->operands[i])) return false;
    return is_value || node_is_literal(node);
}

static Value emit_container(Codegen *g, const Node *node) {
    site_move_to(g, node->span);
    if (node->type->is_boxed && is_frozen(node)) return constant_value(g, node);
    if (node->kind == NODE_VARIANT) return emit_strict(g, node);
    if (node->kind != NODE_MAP && node->is_read_only && constant_weight(node)) return constant_value(g, node);
    Value copy = emit_from_template(g, node);
    if (copy) return copy;
    if (node->kind == NODE_STRUCT) return emit_strict(g, node);
    return node->kind == NODE_LIST ? list_emit_literal(g, node) : map_emit_literal(g, node);
}

static Value emit_by_kind(Codegen *g, const Node *node) {
    switch (node->kind) {
    case NODE_INTEGER:
    case NODE_FLOAT:
    case NODE_STRING:
    case NODE_NIL: return constant_value(g, node);
    case NODE_LIST:
    case NODE_MAP:
    case NODE_VARIANT:
    case NODE_STRUCT: return emit_container(g, node);
    case NODE_ARRAY: return array_emit_literal(g, node);
    case NODE_RECORD: return record_emit_literal(g, node);
    case NODE_BUILTIN: return closure_emit_builtin(g, node);
    case NODE_SAMPLE: return dynamic_sample(g, node->tested);
    case NODE_ADDRESS: return g->variables[node->variable->id].value;

    case NODE_BLOCK: return emit_block(g, node);
    case NODE_IF:
    case NODE_SWITCH:
    case NODE_LABEL:
    case NODE_TRY: return emit_joined(g, node);
    case NODE_LOOP: emit_loop(g, node); return NULL;
    case NODE_EXIT: emit_exit(g, node, g->labels[node->label->id]); return NULL;
    case NODE_RETURN: emit_exit(g, node, g->frame->result); return NULL;

    case NODE_OP: return pieces_suit(node) ? pieces_emit(g, node) : emit_strict(g, node);
    case NODE_SET: return node->variable->is_table ? NULL : emit_strict(g, node);
    case NODE_LET:
    case NODE_GET:
    case NODE_FIELD:
    case NODE_SET_FIELD:
    case NODE_VARIANT_FIELD:
    case NODE_FAIL:
    case NODE_CALL:
    case NODE_CALL_VALUE:
    case NODE_CALL_CLOSURE:
    case NODE_CALL_BUILTIN:
    case NODE_BOX:
    case NODE_UNBOX:
    case NODE_IS:
    case NODE_CLOSURE:
    case NODE_CAPTURE: return emit_strict(g, node);

    case NODE_FUNCTION:
    case NODE_IS_SET:
    case NODE_DISPATCH:
    case NODE_APPLY: break; // Not in the low form.
    }
    return NULL;
}

Value emit_node(Codegen *g, const Node *node) {
    Value value = emit_by_kind(g, node);
    if (node->type == &type_never && ir_is_reachable(g)) ir_unreachable(g);
    if (!ir_is_reachable(g)) return NULL;
    return node->type == &type_void ? LLVMConstNull(layout_value(g, &type_void)) : value;
}
