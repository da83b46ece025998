#include "core/build.h"

#include "core/walk.h"

Program *program_new(Arena *arena) {
    Program *program = ARENA_NEW(arena, Program);
    program->arena = program->types.arena = arena;
    program->initialise = function_new(program, NULL, NOWHERE, &type_void);
    program->initialise->is_top_level = true;
    program->initialise->body = build_nil(program, NOWHERE, &type_void);
    return program;
}

Function *function_new(Program *program, const char *name, Span span, const Type *result) {
    Function *function = ARENA_NEW(program->arena, Function);
    *function = (Function){.id = program->function_ids++, .name = name, .span = span, .result = result};
    VEC_PUSH(program->arena, &program->functions, function);
    return function;
}

Variable *local_new(Program *program, Function *owner, const char *name, Span span, const Type *type) {
    Variable *variable = ARENA_NEW(program->arena, Variable);
    *variable = (Variable){.id = program->variable_ids++, .name = name, .span = span, .type = type, .owner = owner};
    return variable;
}

Variable *parameter_new(Program *program, Function *function, const char *name, Span span, const Type *type) {
    Variable *variable = local_new(program, function, name, span, type);
    VEC_PUSH(program->arena, &function->parameters, variable);
    return variable;
}

Variable *global_new(Program *program, const char *name, Span span, const Type *type) {
    Variable *variable = local_new(program, NULL, name, span, type);
    variable->storage = STORAGE_GLOBAL;
    VEC_PUSH(program->arena, &program->globals, variable);
    return variable;
}

Label *label_new(Program *program) {
    Label *label = ARENA_NEW(program->arena, Label);
    label->id = program->label_ids++;
    return label;
}

const Type *function_type(Program *program, const Function *function) {
    const Type **parameters = ARENA_ARRAY(program->arena, const Type *, function->parameters.count);
    VEC_EACH (i, function->parameters) parameters[i] = function->parameters.items[i]->type;
    return type_function(&program->types, parameters, function->parameters.count, function->result);
}

const Type *function_dynamic_result(Program *program) {
    return program->calls_give_outcomes ? type_optional(&program->types, &type_any) : &type_any;
}

Node *build_node(Program *program, NodeKind kind, Span span, const Type *type, Nodes operands) {
    Node *node = ARENA_NEW(program->arena, Node);
    *node = (Node){.kind = kind, .count = operands.count, .type = type, .span = span};
    if (operands.count) node->operands = arena_copy(program->arena, operands.items, operands.count * sizeof(Node *));
    return node;
}

Nodes node_operands(const Node *node) {
    return (Nodes){node->operands, node->count, node->count};
}

// A node with `operand` as its only one, or with none if that is NULL.
static Node *build_unary(Program *program, NodeKind kind, Span span, const Type *type, Node *operand) {
    return build_node(program, kind, span, type, operand ? NODES(operand) : NO_NODES);
}

// A node whose operands are `first` and then `rest`.
static Node *build_headed(Program *program, NodeKind kind, Span span, const Type *type, Node *first, Nodes rest) {
    Node *node = build_node(program, kind, span, type, NO_NODES);
    node->count = rest.count + 1;
    node->operands = ARENA_ARRAY(program->arena, Node *, node->count);
    node->operands[0] = first;
    VEC_EACH (i, rest) node->operands[i + 1] = rest.items[i];
    return node;
}

// Values ------------------------------------------------------------------------------------------------------------

Node *build_poison(Program *program) {
    return build_nil(program, NOWHERE, &type_poison);
}

Node *build_integer(Program *program, Span span, const Type *type, int64_t value) {
    Node *node = build_node(program, NODE_INTEGER, span, type, NO_NODES);
    node->integer = value;
    return node;
}

Node *build_bool(Program *program, Span span, bool value) {
    return build_integer(program, span, &type_bool, value);
}

Node *build_float(Program *program, Span span, double value) {
    Node *node = build_node(program, NODE_FLOAT, span, &type_float, NO_NODES);
    node->real = value;
    return node;
}

Node *build_string(Program *program, Span span, Text value) {
    Node *node = build_node(program, NODE_STRING, span, &type_string, NO_NODES);
    node->string = value;
    return node;
}

Node *build_nil(Program *program, Span span, const Type *type) {
    return build_node(program, NODE_NIL, span, type, NO_NODES);
}

Node *build_tuple(Program *program, Span span, Nodes fields) {
    const Type **types = ARENA_ARRAY(program->arena, const Type *, fields.count);
    VEC_EACH (i, fields) {
        types[i] = fields.items[i]->type;
        if (types[i] == &type_never) return build_statements(program, span, fields);
    }
    return build_node(program, NODE_STRUCT, span, type_tuple(&program->types, types, fields.count), fields);
}

Node *build_builtin(Program *program, Span span, Builtin builtin, const char *text) {
    Node *node = build_node(program, NODE_BUILTIN, span, &type_closure, NO_NODES);
    node->builtin.id = builtin;
    node->builtin.text = text;
    return node;
}

Node *build_function(Program *program, Span span, Function *function, const Type *type) {
    Node *node = build_node(program, NODE_FUNCTION, span, type, NO_NODES);
    node->function = function;
    return node;
}

// Evaluates `values` in order, and makes each the operand of `whole` that `indexes` says.
static Node *place_operands(Program *program, Function *owner, Node *whole, Nodes values, const uint32_t *indexes) {
    bool in_order = true;
    VEC_EACH (i, values) in_order &= indexes[i] == i;

    Nodes statements = {0};
    whole->operands = ARENA_ARRAY(program->arena, Node *, whole->count);
    VEC_EACH (i, values) {
        Node *value = values.items[i];
        if (!in_order && !node_is_literal(value))
            value = build_get(program, value->span, build_temporary(program, owner, &statements, value));
        whole->operands[indexes[i]] = value;
    }
    if (!statements.count) return whole;
    VEC_PUSH(program->arena, &statements, whole);
    return build_node(program, NODE_BLOCK, whole->span, whole->type, statements);
}

Node *build_struct(Program *program, Function *owner, Span span, const Type *type, Nodes values,
                   const uint32_t *indexes) {
    Node *node = build_node(program, NODE_STRUCT, span, type, NO_NODES);
    node->count = values.count;
    return place_operands(program, owner, node, values, indexes);
}

Node *build_variant(Program *program, Function *owner, Span span, const Type *type, uint32_t variant, Nodes values,
                    const uint32_t *indexes) {
    Node *node = build_node(program, NODE_VARIANT, span, type, values);
    node->index = variant;
    return indexes ? place_operands(program, owner, node, values, indexes) : node;
}

Node *build_is_variant(Program *program, Span span, Node *value, uint32_t variant) {
    Node *index = build_op(program, span, OP_VARIANT_INDEX, NODES(value));
    return build_op(program, span, OP_EQUAL, NODES(index, build_integer(program, span, &type_int, variant)));
}

Node *build_variant_field(Program *program, Span span, Node *value, uint32_t variant, uint32_t field) {
    if (value->type == &type_never || value->type == &type_poison) return value;
    const Type *type = type_variant(value->type, variant)->fields.items[field].type;
    Node *node = build_unary(program, NODE_VARIANT_FIELD, span, type, value);
    node->part.variant = variant;
    node->part.field = field;
    return node;
}

Node *build_success(Program *program, Span span, const Type *type, Node *value) {
    bool has_field = type->element != &type_void && value;
    Node *node = build_variant(program, NULL, span, type, VARIANT_SUCCESS, has_field ? NODES(value) : NO_NODES, NULL);
    return has_field || !value ? node : build_block(program, span, NODES(value, node));
}

Node *build_failure(Program *program, Span span, const Type *type, Node *message) {
    return build_variant(program, NULL, span, type, VARIANT_FAILURE, NODES(message), NULL);
}

Node *build_record(Program *program, Function *owner, Span span, const Text *keys, Nodes values) {
    Node *node = build_node(program, NODE_RECORD, span, &type_record, NO_NODES);
    Text *distinct = ARENA_ARRAY(program->arena, Text, values.count);
    uint32_t *indexes = ARENA_ARRAY(program->arena, uint32_t, values.count);
    Table first_uses = {0};
    VEC_EACH (i, values) {
        TableEntry *entry = table_entry(program->arena, &first_uses, keys[i]);
        if (!entry->value) {
            entry->value = &indexes[i];
            indexes[i] = node->count;
            distinct[node->count++] = keys[i];
        }
        indexes[i] = *(uint32_t *)entry->value;
    }
    node->keys = distinct;
    return place_operands(program, owner, node, values, indexes);
}

// Variables and fields ----------------------------------------------------------------------------------------------

static Node *of_variable(Node *node, Variable *variable) {
    node->variable = variable;
    return node;
}

Node *build_let(Program *program, Span span, Variable *variable, Node *value) {
    return of_variable(build_unary(program, NODE_LET, span, &type_void, value), variable);
}

Node *build_get(Program *program, Span span, Variable *variable) {
    return of_variable(build_node(program, NODE_GET, span, variable->type, NO_NODES), variable);
}

Node *build_set(Program *program, Span span, Variable *variable, Node *value) {
    return of_variable(build_unary(program, NODE_SET, span, &type_void, value), variable);
}

Node *build_address(Program *program, Span span, Variable *variable) {
    return of_variable(build_node(program, NODE_ADDRESS, span, variable->type, NO_NODES), variable);
}

Node *build_is_set(Program *program, Span span, Variable *variable) {
    return of_variable(build_node(program, NODE_IS_SET, span, &type_bool, NO_NODES), variable);
}

Node *build_field(Program *program, Span span, Node *object, uint32_t index) {
    if (object->type == &type_never || object->type == &type_poison) return object;
    Node *node = build_unary(program, NODE_FIELD, span, object->type->fields.items[index].type, object);
    node->index = index;
    return node;
}

Node *build_set_field(Program *program, Span span, Node *object, uint32_t index, Node *value) {
    Node *node = build_node(program, NODE_SET_FIELD, span, &type_void, NODES(object, value));
    node->index = index;
    return node;
}

Variable *build_temporary(Program *program, Function *owner, Nodes *statements, Node *value) {
    Variable *variable = local_new(program, owner, NULL, value->span, value->type);
    VEC_PUSH(program->arena, statements, build_let(program, value->span, variable, value));
    return variable;
}

Node *build_require_set(Program *program, Span span, Variable *variable, QzFault fault) {
    Node *failure = build_fail(program, span, fault, variable->name, NO_NODES);
    return build_if(program, span, build_is_set(program, span, variable), build_nil(program, span, &type_void),
                    failure);
}

// Control -----------------------------------------------------------------------------------------------------------

Node *build_statements(Program *program, Span span, Nodes operands) {
    Node *node = build_node(program, NODE_BLOCK, span, &type_void, operands);
    VEC_EACH (i, operands)
        if (operands.items[i]->type == &type_never) node->type = &type_never;
    return node;
}

Node *build_block(Program *program, Span span, Nodes operands) {
    Node *node = build_statements(program, span, operands);
    if (operands.count && node->type != &type_never) node->type = VEC_LAST(operands)->type;
    return node;
}

static const Type *type_of_either(const Type *one, const Type *other) {
    if (one == &type_never || other == &type_poison) return other;
    return type_fits(other, one) ? one : &type_void;
}

Node *build_if(Program *program, Span span, Node *condition, Node *then, Node *otherwise) {
    if (!otherwise) otherwise = build_nil(program, span, &type_void);
    return build_node(program, NODE_IF, span, type_of_either(then->type, otherwise->type),
                      NODES(condition, then, otherwise));
}

Node *build_switch(Program *program, Span span, Node *value, Cases cases, Nodes arms) {
    const Type *type = &type_never;
    VEC_EACH (i, arms) type = type_of_either(type, arms.items[i]->type);
    Node *node = build_headed(program, NODE_SWITCH, span, type, value, arms);
    VEC_EACH (i, cases) VEC_PUSH(program->arena, &node->cases, cases.items[i]);
    return node;
}

Node *build_try(Program *program, Span span, Node *body, Node *handler) {
    return build_node(program, NODE_TRY, span, type_of_either(body->type, handler->type), NODES(body, handler));
}

Node *build_and(Program *program, Span span, Node *left, Node *right) {
    return build_if(program, span, left, right, build_bool(program, span, false));
}

Node *build_or(Program *program, Span span, Node *left, Node *right) {
    return build_if(program, span, left, build_bool(program, span, true), right);
}

Node *build_label(Program *program, Span span, Label *label, const Type *type, Node *body) {
    Node *node = build_unary(program, NODE_LABEL, span, type, body);
    node->label = label;
    return node;
}

Node *build_exit(Program *program, Span span, Label *label, Node *value) {
    Node *node = build_unary(program, NODE_EXIT, span, &type_never, value);
    node->label = label;
    return node;
}

Node *build_exit_after(Program *program, Span span, Label *label, const Type *type, Node *node) {
    if (type != &type_void) return type == &type_never ? node : build_exit(program, span, label, node);
    return build_statements(program, span, NODES(node, build_exit(program, span, label, NULL)));
}

Node *build_return(Program *program, Span span, Node *value) {
    return build_unary(program, NODE_RETURN, span, &type_never, value);
}

Node *build_fail(Program *program, Span span, QzFault fault, const char *text, Nodes operands) {
    Node *node = build_node(program, NODE_FAIL, span, &type_never, operands);
    node->failure.fault = fault;
    node->failure.text = text;
    return node;
}

Node *build_loop(Program *program, Span span, Loop loop) {
    Node *round = loop.body;
    if (loop.on_continue) round = build_label(program, span, loop.on_continue, &type_void, round);
    if (loop.step) round = build_statements(program, span, NODES(round, loop.step));
    if (loop.condition) {
        if (!loop.on_break) loop.on_break = label_new(program);
        round = build_if(program, span, loop.condition, round, build_exit(program, span, loop.on_break, NULL));
    }
    Node *node = build_unary(program, NODE_LOOP, span, &type_never, round);
    return loop.on_break ? build_label(program, span, loop.on_break, &type_void, node) : node;
}

// Operations --------------------------------------------------------------------------------------------------------

Node *build_op(Program *program, Span span, Op op, Nodes operands) {
    if (operands.count != op_arity(op)) return build_poison(program);
    const Type *types[OP_MAX_OPERANDS] = {0};
    VEC_EACH (i, operands) types[i] = operands.items[i]->type;
    const Type *result = op_result_type(&program->types, op, types, operands.count);
    Node *node = build_node(program, NODE_OP, span, result ? result : &type_poison, operands);
    node->op = op;
    return node;
}

Node *build_call(Program *program, Span span, Function *function, Nodes arguments) {
    Node *node = build_node(program, NODE_CALL, span, function->result, arguments);
    node->call.function = function;
    return node;
}

Node *build_call_value(Program *program, Span span, Node *callee, Nodes arguments) {
    if (callee->type == &type_never) return callee;
    if (callee->type->kind != TYPE_FUNCTION) return build_poison(program);
    return build_headed(program, NODE_CALL_VALUE, span, callee->type->element, callee, arguments);
}

Node *build_print_line(Program *program, Span span, Node *value) {
    Node *line_end = build_op(program, span, OP_PRINT, NODES(build_string(program, span, text_of("\n"))));
    return build_statements(program, span, NODES(build_op(program, span, OP_PRINT, NODES(value)), line_end));
}

Node *build_box(Program *program, Node *value) {
    return type_fits(value->type, &type_any) ? value : build_unary(program, NODE_BOX, value->span, &type_any, value);
}

Node *build_is(Program *program, Span span, Node *value, const Type *tested) {
    Node *node = build_unary(program, NODE_IS, span, &type_bool, value);
    node->tested = tested;
    return node;
}

Node *build_dispatch(Program *program, Span span, const Dispatch *dispatch, const Type *type, Nodes operands) {
    Node *node = build_node(program, NODE_DISPATCH, span, type, operands);
    node->dispatch = dispatch;
    return node;
}

Node *build_apply(Program *program, Span span, Node *callee, Nodes arguments) {
    return build_headed(program, NODE_APPLY, span, &type_any, callee, arguments);
}
