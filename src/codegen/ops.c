#include "codegen/ops.h"

#include "codegen/failure.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/closures.h"
#include "codegen/values/descriptors.h"
#include "codegen/values/dynamic_arrays.h"
#include "codegen/values/dynamic_records.h"
#include "codegen/values/dynamic_values.h"
#include "codegen/values/lists.h"
#include "codegen/values/maps.h"
#include "codegen/values/numbers.h"
#include "codegen/values/optionals.h"
#include "codegen/values/strings.h"
#include "codegen/values/variants.h"
#include "codegen/values/views.h"

// A CALL of op.def, by the conventions at the top of runtime/calls.h.
static Value emit_plain_call(Codegen *g, const Node *node, const Value *operands) {
    const OpInfo *info = op_info(node->op);
    Values arguments = {0};
    for (uint32_t i = 0; i < node->count; i++) VEC_PUSH(g->arena, &arguments, operands[i]);
    if (op_may_fail(node->op)) VEC_PUSH(g->arena, &arguments, site_at(g, node->span));
    if (node->type->kind != TYPE_OPTIONAL || !layout_has_flag(node->type))
        return runtime_call(g, info->function, layout_result(g, node->type), arguments);

    Value slot = layout_scratch(g, node->type->element);
    VEC_PUSH(g->arena, &arguments, slot);
    Value is_there = runtime_call(g, info->function, g->i1, arguments);
    return ir_aggregate(g, layout_value(g, node->type),
                        VALUES(layout_load(g, node->type->element, slot, NULL), is_there));
}

static Value call_with_any_type(Codegen *g, const char *name, LLVMTypeRef result, const Type *type, Value value) {
    Value address = layout_by_address(g, type, value);
    return runtime_call(g, name, result, VALUES(address, descriptor_of(g, type)));
}

static Value emit_str(Codegen *g, const Type *type, Value value) {
    if (type == &type_string) return value;
    if (type == &type_int) return string_emit_of_int(g, value);
    return call_with_any_type(g, "qz_str", g->view, type, value);
}

static Value emit_print(Codegen *g, const Type *type, Value value) {
    if (type != &type_int && type != &type_string) return call_with_any_type(g, "qz_print", NULL, type, value);
    const char *name = type == &type_int ? "qz_print_int" : "qz_print_string";
    return runtime_call(g, name, NULL, VALUES(value));
}

static Value emit_printf(Codegen *g, const Node *node, Value format, Value operands) {
    const Type *tuple = node->operands[1]->type;
    Value address = tuple->is_boxed ? operands : layout_by_address(g, tuple, operands);
    Value descriptor = descriptor_of(g, tuple);
    return runtime_call(g, "qz_printf", NULL, VALUES(format, address, descriptor, site_at(g, node->span)));
}

static Value emit_failed_comparison(Codegen *g, Span span, const Type *type, Value left, Value right) {
    Value first = ir_slot(g, layout_memory(g, type), "left");
    layout_store(g, type, left, first, NULL);
    Value second = layout_by_address(g, type, right);
    Value descriptor = descriptor_of(g, type);
    return runtime_call(g, "qz_fail_comparison", NULL, VALUES(first, second, descriptor, site_at(g, span)));
}

Value op_emit(Codegen *g, const Node *node, const Value operands[OP_MAX_OPERANDS]) {
    if (op_info(node->op)->function) return emit_plain_call(g, node, operands);
    const Type *type = node->count ? node->operands[0]->type : &type_void;
    Value a = operands[0];
    Value b = operands[1];
    switch (node->op) {
    case OP_SAME: return a;
    case OP_IDENTICAL: return ir_compare(g, LLVMIntEQ, a, b);
    case OP_VARIANT_INDEX: return variant_emit_index(g, type, a);
    case OP_SOME: return optional_some(g, type, a);
    case OP_IS_SOME: return optional_is_some(g, type, a);
    case OP_UNWRAP: return optional_unwrap(g, type, a);

    case OP_STRING_CONCAT: return string_emit_concat(g, node->operands[1], a, b);
    case OP_STRING_LENGTH: return string_emit_length(g, a);
    case OP_STRING_COUNT: return ir_narrow(g, string_emit_length(g, a));
    case OP_STRING_AT: return string_emit_at(g, node->span, a, b);
    case OP_STRING_SIZE: return ir_widen(g, view_of(g, a).count);
    case OP_STRING_BYTE_AT: return string_emit_byte_at(g, node->span, a, b);
    case OP_STRING_CHARACTER_FROM: return string_emit_character_from(g, a, b);
    case OP_STRING_FIND: return string_emit_find(g, node, a, b);
    case OP_ORD: return string_emit_ord(g, node->span, a);
    case OP_STR: return emit_str(g, type, a);

    case OP_LIST_REPEAT: return list_emit_op(g, node, operands);
    case OP_ZERO_ITEM: return LLVMConstNull(layout_value(g, node->type));
    case OP_HASH: return map_emit_hash(g, a, b);
    case OP_FAIL_MISSING_KEY: map_emit_missing(g, node->span, type, a); return NULL;

    case OP_ARRAY_COUNT: return view_of(g, a).count;
    case OP_ARRAY_AT: return array_emit_at(g, node->span, a, b);
    case OP_ARRAY_AT_FLOAT: return array_emit_at_float(g, node->span, a, b);
    case OP_ARRAY_REST: return array_emit_rest(g, node->span, a);
    case OP_ARRAY_APPEND: return array_emit_append(g, node->operands[1], a, b);
    case OP_RECORD_AT: return record_emit_at(g, node, a, b);
    case OP_VALUE_EQUAL: return dynamic_equal(g, a, b);
    case OP_OUTCOME_OR: return closure_call_known_builtin(g, BUILTIN_OUTCOME_OR, node->span, VALUES(a, b));
    case OP_CLOSURE_ARITY: return closure_arity(g, a);

    case OP_PRINT: return emit_print(g, type, a);
    case OP_EPRINTLN: return call_with_any_type(g, "qz_eprintln", NULL, type, a);
    case OP_PRINTF: return emit_printf(g, node, a, b);
    case OP_FAIL_COMPARISON: return emit_failed_comparison(g, node->span, type, a, b);
    case OP_UNREACHABLE: return NULL;
    case OP_STACK_ROOM: return failure_stack_room(g);
    default: break;
    }
    if (type->kind == TYPE_LIST || type == &type_bytes) return list_emit_op(g, node, operands);
    if (type->kind == TYPE_MAP) return map_emit_op(g, node, operands);
    return type == &type_string ? string_emit_comparison(g, node->op, a, b) : number_emit_op(g, node, operands);
}
