#include "core/check_types.h"

#include "core/walk.h"

static const char WRONG_COUNT[] = "has the wrong number of operands";
static const char WRONG_OPERAND[] = "has an operand of the wrong type";
static const char WRONG_TYPE[] = "has the wrong type";

static const Type *operand_type(const Node *node, uint32_t index) {
    return node->operands[index]->type;
}

static bool is_boxable(const Type *type) {
    return type == &type_bool || type == &type_float || type == &type_string || type == &type_unit ||
           type == &type_int32 || type == &type_array || type == &type_record || type == &type_closure;
}

// A node with an operand that does not finish may say so, or keep its usual type.
static const char *gives(const Node *node, const Type *type) {
    return node->type == type || (node->type == &type_never && node_has_never_operand(node)) ? NULL : WRONG_TYPE;
}

// The operands from `first` on are all of one type.
static const char *takes_all(const Node *node, uint32_t first, const Type *operand, const Type *result) {
    for (uint32_t i = first; i < node->count; i++)
        if (!type_fits(operand_type(node, i), operand)) return WRONG_OPERAND;
    return gives(node, result);
}

static const char *takes(const Node *node, uint32_t count, const Type *operand, const Type *result) {
    return node->count == count ? takes_all(node, 0, operand, result) : WRONG_COUNT;
}

// The operands from `first` on are the fields of `whole`.
static const char *takes_fields(const Node *node, uint32_t first, const Type *whole, const Type *result) {
    if (node->count - first != whole->fields.count) return WRONG_COUNT;
    VEC_EACH (i, whole->fields)
        if (!type_fits(operand_type(node, first + i), whole->fields.items[i].type)) return WRONG_OPERAND;
    return gives(node, result);
}

static const char *is_leaf(const Node *node, bool has_right_type) {
    if (node->count) return WRONG_COUNT;
    return has_right_type ? NULL : WRONG_TYPE;
}

// Values ------------------------------------------------------------------------------------------------------------

static const char *check_integer(const Node *node) {
    if (node->type == &type_bool && node->integer != 0 && node->integer != 1) return "is out of range";
    if (node->type == &type_int32 && (node->integer < INT32_MIN || node->integer > INT32_MAX)) return "is out of range";
    return is_leaf(node, node->type == &type_int || node->type == &type_int32 || node->type == &type_bool);
}

static const char *check_map(const Node *node) {
    if (node->type->kind != TYPE_MAP) return WRONG_TYPE;
    if (node->count % 2) return WRONG_COUNT;
    for (uint32_t i = 0; i < node->count; i++)
        if (!type_fits(operand_type(node, i), i % 2 ? node->type->element : node->type->key)) return WRONG_OPERAND;
    return NULL;
}

static const char *check_struct(const Node *node) {
    if (node->type->kind == TYPE_STRUCT && !node->count) return NULL;
    if (node->type->kind != TYPE_STRUCT && node->type->kind != TYPE_TUPLE) return WRONG_TYPE;
    return takes_fields(node, 0, node->type, node->type);
}

static const char *check_variant(const Node *node) {
    if (!type_has_variants(node->type)) return WRONG_TYPE;
    if (node->index >= node->type->fields.count) return "names a variant that is not there";
    return takes_fields(node, 0, type_variant(node->type, node->index), node->type);
}

static const char *check_variant_field(const Node *node) {
    if (node->count != 1) return WRONG_COUNT;
    const Type *whole = operand_type(node, 0);
    if (whole == &type_never) return NULL;
    if (!type_has_variants(whole)) return WRONG_OPERAND;
    if (node->part.variant >= whole->fields.count) return "names a variant that is not there";
    const Type *variant = type_variant(whole, node->part.variant);
    if (node->part.field >= variant->fields.count) return "names a field that is not there";
    return gives(node, variant->fields.items[node->part.field].type);
}

static const char *check_record(Program *program, const Node *node) {
    Table seen = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        TableEntry *entry = table_entry(program->arena, &seen, node->keys[i]);
        if (entry->value) return "repeats a key";
        entry->value = node->operands[i];
    }
    return takes_all(node, 0, &type_any, &type_record);
}

static const char *check_field(const Node *node) {
    bool writes = node->kind == NODE_SET_FIELD;
    if (node->count != (writes ? 2 : 1)) return WRONG_COUNT;
    const Type *whole = operand_type(node, 0);
    if (whole == &type_never) return NULL;
    if (whole->kind != TYPE_STRUCT && (writes || whole->kind != TYPE_TUPLE)) return WRONG_OPERAND;
    if (node->index >= whole->fields.count) return "names a field that is not there";
    const Type *field = whole->fields.items[node->index].type;
    return takes_all(node, 1, field, writes ? &type_void : field);
}

// Control -----------------------------------------------------------------------------------------------------------

// The operands from `first` on can each give the node its value.
static const char *takes_value_of(const Node *node, uint32_t count, uint32_t first) {
    if (node->count != count) return WRONG_COUNT;
    return node->type == &type_void ? NULL : takes_all(node, first, node->type, node->type);
}

static const char *check_block(const Node *node) {
    if (node->type == &type_void || node_has_never_operand(node)) return NULL;
    return node->count ? gives(node, operand_type(node, node->count - 1)) : WRONG_TYPE;
}

static const char *check_if(const Node *node) {
    if (node->count != 3) return WRONG_COUNT;
    if (!type_fits(operand_type(node, 0), &type_bool)) return WRONG_OPERAND;
    return operand_type(node, 0) == &type_never ? NULL : takes_value_of(node, 3, 1);
}

static const char *check_switch(Program *program, const Node *node) {
    if (node->count < 2) return WRONG_COUNT;
    if (!type_fits(operand_type(node, 0), &type_int)) return WRONG_OPERAND;
    Table seen = {0};
    VEC_EACH (i, node->cases) {
        TableEntry *entry = table_entry(program->arena, &seen, KEY_OF(node->cases.items[i].value));
        if (entry->value) return "repeats a case";
        entry->value = &node->cases.items[i];
        if (node->cases.items[i].arm >= node->count - 1) return "names an arm that is not there";
    }
    return operand_type(node, 0) == &type_never ? NULL : takes_value_of(node, node->count, 1);
}

static const char *check_jump(const Node *node) {
    return node->count > 1 ? WRONG_COUNT : gives(node, &type_never);
}

static const char *check_fail(const Node *node) {
    if (node->count > 2) return WRONG_COUNT;
    for (uint32_t i = 0; i < node->count; i++) {
        const Type *type = operand_type(node, i);
        if (!type_fits(type, &type_int) && type != &type_int32 && type != &type_float && type != &type_any)
            return WRONG_OPERAND;
    }
    return gives(node, &type_never);
}

// Operations --------------------------------------------------------------------------------------------------------

static const char *check_op(Program *program, const Node *node) {
    if (node->count != op_arity(node->op)) return WRONG_COUNT;
    const Type *types[OP_MAX_OPERANDS] = {0};
    for (uint32_t i = 0; i < node->count; i++) types[i] = operand_type(node, i);
    if (node_has_never_operand(node)) return NULL;
    const Type *result = op_result_type(&program->types, node->op, types, node->count);
    return result ? gives(node, result) : WRONG_OPERAND;
}

static const char *check_call(const Node *node) {
    const Function *callee = node->call.function;
    if (node->count != callee->parameters.count) return WRONG_COUNT;
    VEC_EACH (i, callee->parameters) {
        const Variable *parameter = callee->parameters.items[i];
        if (operand_type(node, i) == &type_never) continue;
        bool is_self = !i && parameter->type == &type_closure && operand_type(node, i)->kind == TYPE_FUNCTION;
        if (operand_type(node, i) != parameter->type && !is_self) return WRONG_OPERAND;
        if ((node->operands[i]->kind == NODE_ADDRESS) != (parameter->storage == STORAGE_REFERENCE))
            return "must pass an address for each reference parameter, and for no other";
    }
    return node->call.is_tail && node->type == &type_never ? NULL : gives(node, callee->result);
}

static const char *check_call_value(const Node *node) {
    if (!node->count) return WRONG_COUNT;
    const Type *callee = operand_type(node, 0);
    if (callee == &type_never) return NULL;
    return callee->kind == TYPE_FUNCTION ? takes_fields(node, 1, callee, callee->element) : WRONG_OPERAND;
}

// An APPLY, a CALL_CLOSURE or a CALL_BUILTIN.
static const char *check_dynamic_call(const Node *node) {
    bool is_apply = node->kind == NODE_APPLY;
    if (!node->count || (node->call.is_spread && node->count != 2)) return WRONG_COUNT;
    if (!type_fits(operand_type(node, 0), is_apply ? &type_any : &type_closure)) return WRONG_OPERAND;
    bool has_own_type = node->kind == NODE_CALL_CLOSURE || (node->call.is_tail && node->type == &type_never);
    return takes_all(node, 1, node->call.is_spread && !is_apply ? &type_array : &type_any,
                     has_own_type ? node->type : &type_any);
}

static const char *check_box(const Node *node) {
    if (node->count != 1) return WRONG_COUNT;
    return is_boxable(operand_type(node, 0)) || node_has_never_operand(node) ? gives(node, &type_any) : WRONG_OPERAND;
}

static const char *check_dispatch(const Node *node) {
    if (node->count != 1 && node->count != 2) return WRONG_COUNT;
    return takes_all(node, 0, &type_any, node->type == &type_bool ? &type_bool : &type_any);
}

// Functions as values -----------------------------------------------------------------------------------------------

// Whether `function` can be called through a value of `type`, after `first` parameters of its own.
static bool has_signature(const Function *function, uint32_t first, const Type *type) {
    if (type->kind != TYPE_FUNCTION || function->result != type->element) return false;
    if (function->parameters.count - first != type->fields.count) return false;
    VEC_EACH (i, type->fields)
        if (function->parameters.items[first + i]->type != type->fields.items[i].type) return false;
    return true;
}

static const char *check_function(Program *program, const Node *node) {
    const Function *function = node->function;
    if (node->type != &type_closure) return is_leaf(node, has_signature(function, 0, node->type));
    bool is_dynamic = function->result == function_dynamic_result(program);
    VEC_EACH (i, function->parameters) is_dynamic &= function->parameters.items[i]->type == &type_any;
    return is_leaf(node, is_dynamic);
}

static const char *check_closure(const Node *node) {
    const Function *entry = node->closure.entry;
    if (!entry) return node->type->kind == TYPE_FUNCTION ? NULL : gives(node, &type_closure);
    if (!entry->parameters.count || entry->parameters.items[0]->type != &type_closure)
        return "has an entry that does not take the closure";
    if (node->type != &type_closure) return has_signature(entry, 1, node->type) ? NULL : WRONG_TYPE;
    return entry->convention == CONVENTION_DYNAMIC ? NULL : "has an entry of the wrong convention";
}

static const char *check_capture(const Node *node) {
    const Type *layout = node->capture.layout;
    if (layout->kind != TYPE_TUPLE || node->capture.index >= layout->fields.count)
        return "names a field that is not there";
    return takes(node, 1, &type_closure, layout->fields.items[node->capture.index].type);
}

const char *check_node_types(Program *program, const Node *node) {
    const Type *type = node->type;
    switch (node->kind) {
    case NODE_INTEGER: return check_integer(node);
    case NODE_FLOAT: return is_leaf(node, type == &type_float);
    case NODE_STRING: return is_leaf(node, type == &type_string);
    case NODE_NIL: return is_leaf(node, type != &type_never);
    case NODE_LIST: return type->kind == TYPE_LIST ? takes_all(node, 0, type->element, type) : WRONG_TYPE;
    case NODE_MAP: return check_map(node);
    case NODE_STRUCT: return check_struct(node);
    case NODE_VARIANT: return check_variant(node);
    case NODE_ARRAY: return takes_all(node, 0, &type_any, &type_array);
    case NODE_RECORD: return check_record(program, node);
    case NODE_BUILTIN: return is_leaf(node, type == &type_closure);
    case NODE_LET: return takes(node, node->count != 0, node->variable->type, &type_void);
    case NODE_GET:
    case NODE_ADDRESS: return is_leaf(node, type == node->variable->type);
    case NODE_SET: return takes(node, 1, node->variable->type, &type_void);
    case NODE_FIELD:
    case NODE_SET_FIELD: return check_field(node);
    case NODE_VARIANT_FIELD: return check_variant_field(node);
    case NODE_BLOCK: return check_block(node);
    case NODE_IF: return check_if(node);
    case NODE_SWITCH: return check_switch(program, node);
    case NODE_LOOP: return node->count == 1 ? gives(node, &type_never) : WRONG_COUNT;
    case NODE_LABEL: return takes_value_of(node, 1, 0);
    case NODE_EXIT:
    case NODE_RETURN: return check_jump(node);
    case NODE_TRY: return takes_value_of(node, 2, 0);
    case NODE_FAIL: return check_fail(node);
    case NODE_OP: return check_op(program, node);
    case NODE_CALL: return check_call(node);
    case NODE_CALL_VALUE: return check_call_value(node);
    case NODE_BOX: return check_box(node);
    case NODE_IS: return is_boxable(node->tested) ? takes(node, 1, &type_any, &type_bool) : WRONG_TYPE;
    case NODE_FUNCTION: return check_function(program, node);
    case NODE_IS_SET: return is_leaf(node, type == &type_bool);
    case NODE_DISPATCH: return check_dispatch(node);
    case NODE_APPLY:
    case NODE_CALL_CLOSURE:
    case NODE_CALL_BUILTIN: return check_dynamic_call(node);
    case NODE_UNBOX: return is_boxable(type) ? takes(node, 1, &type_any, type) : gives(node, NULL);
    case NODE_SAMPLE: return is_leaf(node, type == &type_any && is_boxable(node->tested));
    case NODE_CLOSURE: return check_closure(node);
    case NODE_CAPTURE: return check_capture(node);
    }
    return "is of no known kind";
}
