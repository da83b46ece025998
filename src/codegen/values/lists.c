#include "codegen/values/lists.h"

#include "codegen/alias.h"
#include "codegen/emit.h"
#include "codegen/failure.h"
#include "codegen/heap.h"
#include "codegen/layout.h"
#include "codegen/ops.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"
#include "codegen/values/closures.h"
#include "codegen/values/descriptors.h"
#include "codegen/values/optionals.h"

typedef struct {
    const Type *type;
    Value header;
} List;

static Value header_field(Codegen *g, List list, ListPart part) {
    static const size_t OFFSETS[] = {[LIST_POINTER] = offsetof(QzList, items),
                                     [LIST_COUNT] = offsetof(QzList, count),
                                     [LIST_ROOM] = offsetof(QzList, room)};
    return ir_offset(g, list.header, OFFSETS[part]);
}

static Value get(Codegen *g, List list, ListPart part) {
    LLVMTypeRef type = part == LIST_POINTER ? g->ptr : g->i32;
    return ir_load(g, type, header_field(g, list, part), alias_of_list(g, list.type, part));
}

static void put(Codegen *g, List list, ListPart part, Value value) {
    ir_store(g, value, header_field(g, list, part), alias_of_list(g, list.type, part));
}

static Value slot(Codegen *g, List list, Value items, Value index) {
    return ir_element(g, list.type == &type_bytes ? g->i8 : layout_memory(g, list.type->element), items, index);
}

static Value load_item(Codegen *g, List list, Value address) {
    Alias alias = alias_of_list(g, list.type, LIST_ITEM);
    if (list.type == &type_bytes) return ir_widen(g, ir_load(g, g->i8, address, alias));
    return layout_load(g, list.type->element, address, alias);
}

static Value store_item(Codegen *g, List list, Value address, Value item) {
    Alias alias = alias_of_list(g, list.type, LIST_ITEM);
    if (list.type == &type_bytes)
        ir_store(g, LLVMBuildTrunc(g->builder, item, g->i8, ""), address, alias);
    else
        layout_store(g, list.type->element, item, address, alias);
    return NULL;
}

// `items` may be NULL, for an empty one.
static Value new_list(Codegen *g, const Type *type, Value items, Value count) {
    List list = {type, heap_allocate(g, sizeof(QzList), true)};
    if (items) {
        put(g, list, LIST_POINTER, items);
        put(g, list, LIST_COUNT, count);
        put(g, list, LIST_ROOM, count);
    }
    return list.header;
}

Value list_emit_literal(Codegen *g, const Node *node) {
    Value items = NULL;
    if (node->count) {
        items = emit_items(g, node, 0, node->type->element, alias_of_list(g, node->type, LIST_ITEM));
        if (!items) return NULL;
    }
    return new_list(g, node->type, items, ir_i32(g, node->count));
}

// The pointer is loaded before the check, so that it leaves a loop together with the count.
static Value checked_slot(Codegen *g, Span span, List list, Value index) {
    Value items = get(g, list, LIST_POINTER);
    failure_check_index(g, span, index, get(g, list, LIST_COUNT));
    return slot(g, list, items, index);
}

// The header itself is never handed to a call, so LLVM can keep it in registers throughout a loop that pushes.
static void grow(Codegen *g, List list, Value count, Value expected) {
    LLVMTypeRef result = LLVMStructTypeInContext(g->context, (LLVMTypeRef[]){g->ptr, g->i32}, 2, false);
    Values arguments = VALUES(get(g, list, LIST_POINTER), count, expected, descriptor_of(g, list.type));
    Value grown =
        runtime_call_rarely_within(g, "qz_list_grow", alias_of_list(g, list.type, LIST_ITEM), result, arguments);
    put(g, list, LIST_POINTER, ir_extract(g, grown, 0));
    put(g, list, LIST_ROOM, ir_extract(g, grown, 1));
}

static Value push(Codegen *g, List list, Value item, Value expected) {
    Value count = get(g, list, LIST_COUNT);
    Join ready = {.name = "push"};
    Block full = ir_block(g, "grow");
    ir_branch(g, ir_compare(g, LLVMIntNE, count, get(g, list, LIST_ROOM)), join_block(g, &ready), full, ODDS_LIKELY);
    ir_enter(g, full);
    grow(g, list, count, expected);
    join_add(g, &ready, NULL);
    join_finish(g, &ready);
    Value items = get(g, list, LIST_POINTER);
    put(g, list, LIST_COUNT, LLVMBuildNUWAdd(g->builder, count, ir_i32(g, 1), ""));
    return store_item(g, list, slot(g, list, items, ir_widen(g, count)), item);
}

static Value fill_room(Codegen *g, List list, Value item, Value wanted) {
    Value count = ir_widen(g, get(g, list, LIST_COUNT));
    Value spare = ir_binary(g, LLVMSub, ir_widen(g, get(g, list, LIST_ROOM)), count);
    Value added = ir_intrinsic(g, "llvm.smin", g->i64, VALUES(wanted, spare));
    added = ir_intrinsic(g, "llvm.smax", g->i64, VALUES(added, ir_i64(g, 0)));
    Value items = get(g, list, LIST_POINTER), end = ir_binary(g, LLVMAdd, count, added);
    put(g, list, LIST_COUNT, ir_narrow(g, end));

    Value cursor = ir_slot(g, g->i64, "index");
    ir_store(g, count, cursor, NULL);
    Block again = ir_block(g, "fill");
    ir_jump(g, again);
    ir_enter(g, again);
    Value index = ir_load(g, g->i64, cursor, NULL);
    Block done = ir_fork(g, ir_compare(g, LLVMIntULT, index, end), ODDS_EVEN);
    store_item(g, list, slot(g, list, items, index), item);
    ir_store(g, ir_binary(g, LLVMAdd, index, ir_i64(g, 1)), cursor, NULL);
    ir_jump(g, again);
    ir_enter(g, done);
    return added;
}

static Value pop(Codegen *g, List list, const Type *optional) {
    const Type *element = list.type->element;
    Join result = {.name = "popped", .type = layout_value(g, optional)};
    Value count = get(g, list, LIST_COUNT);
    Block empty = ir_fork(g, LLVMBuildIsNotNull(g->builder, count, ""), ODDS_EVEN);
    Value last = ir_binary(g, LLVMSub, count, ir_i32(g, 1));
    put(g, list, LIST_COUNT, last);
    Value items = get(g, list, LIST_POINTER);
    Value address = slot(g, list, items, ir_widen(g, last));
    Value item = load_item(g, list, address);
    // Or the collector would keep it alive.
    if (type_has_pointers(element)) store_item(g, list, address, LLVMConstNull(layout_value(g, element)));
    join_add(g, &result, optional_some(g, element, item));
    ir_enter(g, empty);
    join_add(g, &result, LLVMConstNull(result.type));
    return join_finish(g, &result);
}

// The function through which the runtime's sort asks the program's `less`: a QzLess.
static Value comparer(Codegen *g, const Node *less, const Type *element) {
    Value null = ir_null(g);
    Value function = ir_function(g, "qz.less", ir_signature(g, g->i1, VALUES(null, null, null)));
    ir_attribute(g, function, LLVMAttributeReturnIndex, "zeroext", 0);
    Frame frame;
    frame_begin(g, &frame, function);
    Value left = layout_load(g, element, LLVMGetParam(function, 1), NULL);
    Value right = layout_load(g, element, LLVMGetParam(function, 2), NULL);
    ir_return(g, closure_call_static(g, less, (Span){0}, VALUES(LLVMGetParam(function, 0), left, right)));
    frame_end(g);
    return function;
}

static Value sort_by(Codegen *g, const Node *node, List list, Value less) {
    failure_check_stack(g, node->span);
    Value function = comparer(g, node->operands[1], list.type->element);
    Values arguments = VALUES(list.header, descriptor_of(g, list.type), function, less);
    Value sort = runtime_declare(g, "qz_list_sort_by", ir_signature(g, NULL, arguments));
    site_note_call(g, runtime_call_helper(g, "qz_list_sort_by", sort, NULL, arguments), node->span);
    return NULL;
}

// Calls a function that takes the list's type and a site after its other arguments.
static Value call(Codegen *g, const Node *node, const Type *type, const char *name, Values first) {
    Values arguments = {0};
    VEC_EACH (i, first) VEC_PUSH(g->arena, &arguments, first.items[i]);
    VEC_PUSH(g->arena, &arguments, descriptor_of(g, type));
    VEC_PUSH(g->arena, &arguments, site_at(g, node->span));
    if (node->type == &type_void) return runtime_call(g, name, node->op == OP_LIST_INSERT ? g->ptr : NULL, arguments);
    Value made = runtime_call(g, name, g->ptr, arguments);
    ir_attribute(g, made, LLVMAttributeReturnIndex, "noalias", 0);
    layout_describe(g, made, LLVMAttributeReturnIndex, type);
    return made;
}

// The header is made here, so that LLVM knows the length, and may need no header at all.
static Value repeat(Codegen *g, const Node *node, Value item, Value count) {
    const Type *element = node->type->element;
    Value address = layout_scratch(g, element);
    // Its padding is copied too, and the collector would take what the stack had there for a pointer.
    if (type_has_pointers(element)) ir_clear(g, address, layout_size(g, element));
    layout_store(g, element, item, address, NULL);
    Value items = runtime_call(g, "qz_repeat_item", g->ptr,
                               VALUES(address, count, descriptor_of(g, node->type), site_at(g, node->span)));
    ir_attribute(g, items, LLVMAttributeReturnIndex, "noalias", 0);
    return new_list(g, node->type, items, ir_narrow(g, count));
}

Value list_emit_op(Codegen *g, const Node *node, const Value *operands) {
    List list = {node->operands[0]->type, operands[0]};
    Value index = operands[1];
    switch (node->op) {
    case OP_LIST_LENGTH: return ir_widen(g, get(g, list, LIST_COUNT));
    case OP_LIST_AT: return load_item(g, list, checked_slot(g, node->span, list, index));
    case OP_LIST_SET: return store_item(g, list, checked_slot(g, node->span, list, index), operands[2]);
    case OP_LIST_PUSH: return push(g, list, operands[1], ir_i64(g, 0));
    case OP_LIST_PUSH_ONE_OF: return push(g, list, operands[1], operands[2]);
    case OP_LIST_FILL_ROOM: return fill_room(g, list, operands[1], operands[2]);
    case OP_LIST_POP: return pop(g, list, node->type);
    case OP_LIST_INSERT:
        return store_item(g, list, call(g, node, list.type, "qz_list_insert", VALUES(list.header, index)), operands[2]);
    case OP_LIST_REMOVE: return call(g, node, list.type, "qz_list_remove", VALUES(list.header, index));
    case OP_LIST_RESERVE: return call(g, node, list.type, "qz_list_make_room", VALUES(list.header, index));
    case OP_LIST_SLICE: return call(g, node, list.type, "qz_list_slice", VALUES(list.header, index, operands[2]));
    case OP_LIST_REPEAT: return repeat(g, node, operands[0], operands[1]);
    case OP_LIST_SORT_BY: return sort_by(g, node, list, operands[1]);
    case OP_LIST_SORT: return runtime_call(g, "qz_list_sort", NULL, VALUES(list.header, descriptor_of(g, list.type)));
    default: return op_without_case();
    }
}
