// Writes, for each type that needs them, the functions that compare and hash its values. They are ordinary functions of
// the program, so they are inlined, cut up and checked for stack like any other.
#include "core/passes/derive.h"

#include "core/passes/steps.h"

Node *derive_get(Deriver *d, Variable *variable) {
    return build_get(d->program, NOWHERE, variable);
}

Node *derive_parameter(Deriver *d, uint32_t index) {
    return derive_get(d, d->function->parameters.items[index]);
}

Node *derive_int(Deriver *d, int64_t value) {
    return build_integer(d->program, NOWHERE, &type_int, value);
}

Node *derive_op(Deriver *d, Op op, Nodes operands) {
    return build_op(d->program, NOWHERE, op, operands);
}

Node *derive_return_if(Deriver *d, Node *condition, Node *value) {
    return build_if(d->program, NOWHERE, condition, build_return(d->program, NOWHERE, value), NULL);
}

static const Type *parameter_type(const Deriver *d, uint32_t index) {
    return d->function->parameters.items[index]->type;
}

Node *derive_walk(Deriver *d, Variable *index, Node *body) {
    Program *program = d->program;
    Node *first = derive_int(d, 0), *next = derive_op(d, OP_ADD, NODES(derive_get(d, index), derive_int(d, 1)));
    Node *goes_on = NULL;
    if (parameter_type(d, 0)->kind == TYPE_MAP) {
        first = derive_op(d, OP_MAP_NEXT, NODES(derive_parameter(d, 0), first));
        next = derive_op(d, OP_MAP_NEXT, NODES(derive_parameter(d, 0), next));
        goes_on = derive_op(d, OP_GREATER_OR_EQUAL, NODES(derive_get(d, index), derive_int(d, 0)));
    } else {
        Node *length = derive_op(d, OP_LIST_LENGTH, NODES(derive_parameter(d, 0)));
        goes_on = derive_op(d, OP_LESS, NODES(derive_get(d, index), length));
    }
    Loop loop = {.condition = goes_on, .body = body, .step = build_set(program, NOWHERE, index, next)};
    return build_statements(program, NOWHERE,
                            NODES(build_let(program, NOWHERE, index, first), build_loop(program, NOWHERE, loop)));
}

Function *derive_function(Deriver *d, Op op, Nodes operands, const Type *result, Writer *write) {
    Program *program = d->program;
    const Type *subject = operands.items[op == OP_HASH ? 1 : 0]->type; // A hash takes its seed first.
    uintptr_t key[] = {op, (uintptr_t)subject};
    TableEntry *entry = table_entry(program->arena, &d->made, KEY_OF(key));
    if (entry->value) return entry->value;

    const char *name = text_format(program->arena, "%s.%s", op_info(op)->name, type_name(program->arena, subject));
    Function *outer = d->function, *function = function_new(program, name, NOWHERE, result);
    entry->value = d->function = function;
    function->is_glue = function->fails_at_caller = true;
    VEC_EACH (i, operands) parameter_new(program, function, NULL, NOWHERE, operands.items[i]->type);
    function->body = write(d, op);
    d->function = outer;
    return function;
}

// The parts of values -----------------------------------------------------------------------------------------------

static const uint32_t NO_VARIANT = UINT32_MAX; // For the fields of a struct or tuple.

static uint32_t field_count(const Type *type, uint32_t variant) {
    return (variant == NO_VARIANT ? type : type_variant(type, variant))->fields.count;
}

static Node *part_of(Deriver *d, uint32_t parameter, uint32_t variant, uint32_t field) {
    Node *whole = derive_parameter(d, parameter);
    if (variant == NO_VARIANT) return build_field(d->program, NOWHERE, whole, field);
    return build_variant_field(d->program, NOWHERE, whole, variant, field);
}

static Node *on_parts(Deriver *d, Op op, uint32_t variant, uint32_t field) {
    Node *left = part_of(d, 0, variant, field);
    return derive_op(d, op, NODES(left, part_of(d, 1, variant, field)));
}

static Node *on_parameter(Deriver *d, Op op, uint32_t index) {
    return derive_op(d, op, NODES(derive_parameter(d, index)));
}

// Applies `each` to the two parameters, and `op` to what that gives.
static Node *on_both(Deriver *d, Op op, Op each) {
    Node *left = on_parameter(d, each, 0);
    return derive_op(d, op, NODES(left, on_parameter(d, each, 1)));
}

// A chain of nodes is followed in a loop. That always ends, as a cycle has to pass through something that can change.
static Node *as_last_step(Deriver *d, Node *step, uint32_t variant) {
    if (variant == NO_VARIANT || step->operands[1]->type != parameter_type(d, 1)) return step;
    Node *call = build_call(d->program, NOWHERE, d->function, node_operands(step));
    call->call.is_tail = true;
    call->type = &type_never;
    return call;
}

typedef Node *FieldsWriter(Deriver *d, uint32_t variant);

static Text field_types(Arena *arena, const Type *variant) {
    Buffer types = {.arena = arena};
    VEC_EACH (i, variant->fields) {
        uintptr_t type = (uintptr_t)variant->fields.items[i].type;
        buffer_add(&types, KEY_OF(type));
    }
    return buffer_text(&types);
}

// Switches on the variant of the second parameter. Those whose fields have the same types share an arm.
static Node *by_variant(Deriver *d, FieldsWriter *write, Node *without_fields) {
    Arena *arena = d->program->arena;
    const Type *type = parameter_type(d, 1);
    Cases cases = {0};
    Nodes arms = {0};
    Table arms_by_types = {0};
    VEC_EACH (i, type->fields) {
        if (!field_count(type, i)) continue;
        TableEntry *arm = table_entry(arena, &arms_by_types, field_types(arena, type_variant(type, i)));
        if (!arm->value) {
            arm->value = arena_copy(arena, &arms.count, sizeof arms.count);
            VEC_PUSH(arena, &arms, write(d, i));
        }
        VEC_PUSH(arena, &cases, ((Case){i, *(const uint32_t *)arm->value}));
    }
    VEC_PUSH(arena, &arms, without_fields);
    return build_switch(d->program, NOWHERE, on_parameter(d, OP_VARIANT_INDEX, 1), cases, arms);
}

// Equality ----------------------------------------------------------------------------------------------------------

static Node *boolean(Deriver *d, bool value) {
    return build_bool(d->program, NOWHERE, value);
}

static Node *require(Deriver *d, Node *condition) {
    return derive_return_if(d, derive_op(d, OP_NOT, NODES(condition)), boolean(d, false));
}

static Node *fields_equal(Deriver *d, uint32_t variant) {
    uint32_t count = field_count(parameter_type(d, 0), variant);
    if (!count) return boolean(d, true);
    Nodes steps = {0};
    for (uint32_t i = 0; i < count; i++) {
        Node *equal = on_parts(d, OP_EQUAL_CONTENTS, variant, i);
        VEC_PUSH(d->program->arena, &steps, i + 1 < count ? require(d, equal) : as_last_step(d, equal, variant));
    }
    return build_block(d->program, NOWHERE, steps);
}

static Node *optionals_equal(Deriver *d) {
    Node *inside = build_if(d->program, NOWHERE, on_parameter(d, OP_IS_SOME, 0),
                            on_both(d, OP_EQUAL_CONTENTS, OP_UNWRAP), boolean(d, true));
    return build_and(d->program, NOWHERE, on_both(d, OP_EQUAL, OP_IS_SOME), inside);
}

static Node *at(Deriver *d, Op op, uint32_t parameter, Variable *index) {
    return derive_op(d, op, NODES(derive_parameter(d, parameter), derive_get(d, index)));
}

static Node *entries_equal(Deriver *d, Variable *cursor) {
    Nodes steps = {0};
    Variable *key = build_temporary(d->program, d->function, &steps, at(d, OP_MAP_KEY_AT, 0, cursor));
    Node *equal = derive_op(d, OP_EQUAL_CONTENTS, NODES(at(d, OP_MAP_VALUE_AT, 0, cursor), at(d, OP_MAP_AT, 1, key)));
    VEC_PUSH(d->program->arena, &steps, build_and(d->program, NOWHERE, at(d, OP_MAP_HAS, 1, key), equal));
    return build_block(d->program, NOWHERE, steps);
}

static Node *items_equal(Deriver *d, Variable *index) {
    return derive_op(d, OP_EQUAL_CONTENTS, NODES(at(d, OP_LIST_AT, 0, index), at(d, OP_LIST_AT, 1, index)));
}

static Node *containers_equal(Deriver *d, bool is_map) {
    Variable *index = local_new(d->program, d->function, NULL, NOWHERE, &type_int);
    Node *as_long = on_both(d, OP_EQUAL, is_map ? OP_MAP_LENGTH : OP_LIST_LENGTH);
    Node *walk = derive_walk(d, index, require(d, (is_map ? entries_equal : items_equal)(d, index)));
    return build_block(d->program, NOWHERE, NODES(require(d, as_long), walk, boolean(d, true)));
}

static Node *write_equal(Deriver *d, Op op) {
    (void)op;
    const Type *type = parameter_type(d, 0);
    if (type->kind == TYPE_OPTIONAL) return optionals_equal(d);
    if (type->kind == TYPE_LIST || type->kind == TYPE_MAP) return containers_equal(d, type->kind == TYPE_MAP);
    if (!type_has_variants(type)) return fields_equal(d, NO_VARIANT);
    Node *same_variant = on_both(d, OP_EQUAL, OP_VARIANT_INDEX);
    return build_and(d->program, NOWHERE, same_variant, by_variant(d, fields_equal, boolean(d, true)));
}

// Order and hashing -------------------------------------------------------------------------------------------------

static Node *write_order(Deriver *d, Op op) {
    uint32_t last = parameter_type(d, 0)->fields.count - 1;
    Nodes steps = {0};
    for (uint32_t i = 0; i < last; i++) {
        Node *differ = derive_op(d, OP_NOT, NODES(on_parts(d, OP_EQUAL_CONTENTS, NO_VARIANT, i)));
        VEC_PUSH(d->program->arena, &steps, derive_return_if(d, differ, on_parts(d, op, NO_VARIANT, i)));
    }
    VEC_PUSH(d->program->arena, &steps, on_parts(d, op, NO_VARIANT, last));
    return build_block(d->program, NOWHERE, steps);
}

static Node *hash_with(Deriver *d, Node *value) {
    return derive_op(d, OP_HASH, NODES(derive_parameter(d, 0), value));
}

static Node *keep_hash(Deriver *d, Node *hash) {
    return build_set(d->program, NOWHERE, d->function->parameters.items[0], hash);
}

static Node *hash_fields(Deriver *d, uint32_t variant) {
    uint32_t count = field_count(parameter_type(d, 1), variant);
    Nodes steps = {0};
    for (uint32_t i = 0; i < count; i++) {
        Node *hash = hash_with(d, part_of(d, 1, variant, i));
        VEC_PUSH(d->program->arena, &steps, i + 1 < count ? keep_hash(d, hash) : as_last_step(d, hash, variant));
    }
    return build_block(d->program, NOWHERE, steps);
}

static Node *write_hash(Deriver *d, Op op) {
    (void)op;
    if (!type_has_variants(parameter_type(d, 1))) return hash_fields(d, NO_VARIANT);
    Node *of_variant = keep_hash(d, hash_with(d, on_parameter(d, OP_VARIANT_INDEX, 1)));
    return build_block(d->program, NOWHERE, NODES(of_variant, by_variant(d, hash_fields, derive_parameter(d, 0))));
}

// Rewriting ---------------------------------------------------------------------------------------------------------

static Node *call_derived(Deriver *d, const Node *node, Writer *write) {
    Function *function = derive_function(d, node->op, node_operands(node), node->type, write);
    return build_call(d->program, node->span, function, node_operands(node));
}

static Node *derive_equal(Deriver *d, Node *node) {
    const Type *type = node->operands[0]->type;
    if (type_is_compound(type)) return call_derived(d, node, write_equal);
    node->op = type->kind == TYPE_POINTER ? OP_IDENTICAL : OP_EQUAL;
    if (type == &type_bytes) node->op = OP_BYTES_EQUAL;
    return node;
}

static Node *derive_sort(Deriver *d, const Node *node) {
    Program *program = d->program;
    Node *sample = build_nil(program, NOWHERE, node->operands[0]->type->element);
    Function *less = derive_function(d, OP_LESS, NODES(sample, sample), &type_bool, write_order);
    Node *value = build_function(program, node->span, less, function_type(program, less));
    return build_op(program, node->span, OP_LIST_SORT_BY, NODES(node->operands[0], value));
}

static Node *derive(void *context, Node *node) {
    Deriver *d = context;
    if (node->kind == NODE_MAP && type_is_hashed_key(node->type->key)) return derive_map_node(d, node);
    if (node->kind != NODE_OP || !node->count || node_has_never_operand(node)) return node;
    const Type *first = node->operands[0]->type;
    switch (node->op) {
    case OP_EQUAL_CONTENTS: return derive_equal(d, node);
    case OP_LESS:
    case OP_LESS_OR_EQUAL:
    case OP_GREATER:
    case OP_GREATER_OR_EQUAL: return first->kind == TYPE_TUPLE ? call_derived(d, node, write_order) : node;
    case OP_LIST_SORT: return first->element->kind == TYPE_TUPLE ? derive_sort(d, node) : node;
    case OP_HASH: return type_is_compound(node->operands[1]->type) ? call_derived(d, node, write_hash) : node;
    default: return first->kind == TYPE_MAP && type_is_hashed_key(first->key) ? derive_map_node(d, node) : node;
    }
}

void pass_derive(Program *program) {
    Deriver d = {.program = program};
    rewrite_functions(program, &d.function, derive, &d);
}
