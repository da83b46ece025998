// The functions by which a host calls procedures and values, and gets at globals and maps. They are written in the core
// tree, so the passes see all that a host can do as if the program did it, and the optimiser merges each with its
// callee.
#include "driver/embed/script.h"

#include "core/walk.h"

enum { BUILTIN_ARITY = 4 }; // A variable may hold a built-in, so there are appliers for at least so many arguments.

static const Span nowhere = {0};

typedef struct {
    Program *program;
    Function *function;
    Nodes statements;
} Builder;

static Builder start_function(Program *program, const Type *result) {
    Function *function = function_new(program, NULL, nowhere, result);
    function->is_glue = true;
    return (Builder){.program = program, .function = function};
}

static Node *add_parameter(Builder *builder, const Type *type) {
    Program *program = builder->program;
    return build_get(program, nowhere, parameter_new(program, builder->function, NULL, nowhere, type));
}

static Variable *add_temporary(Builder *builder, Node *value) {
    return build_temporary(builder->program, builder->function, &builder->statements, value);
}

static void require_set(Builder *builder, Variable *global) {
    Node *check = build_require_set(builder->program, global->span, global, QZ_FAULT_UNSET_VARIABLE);
    VEC_PUSH(builder->program->arena, &builder->statements, check);
}

static Glue *finish_function(Code *code, Builder *builder, Node *result) {
    Program *program = builder->program;
    VEC_PUSH(program->arena, &builder->statements, result);
    builder->function->body = build_block(program, nowhere, builder->statements);

    Glue *glue = ARENA_NEW(&code->arena, Glue);
    glue->index = program->named_functions.count;
    VEC_PUSH(program->arena, &program->named_functions, builder->function);
    VEC_PUSH(&code->arena, &code->glue, glue);
    return glue;
}

// What adding glue needs throughout.
typedef struct {
    QzScript *script;
    Code *code;
    Program *program;
    Shapes *shapes;
    Function *tell_error;   // The host call for a fallible procedure's error.
    Variable *prerequisite; // As in FrontJob.
} Gluing;

static QzProcedure *add_procedure(const Gluing *g, const char *name) {
    QzProcedure *procedure = ARENA_NEW(&g->code->arena, QzProcedure);
    TableEntry *entry = table_entry(&g->code->arena, &g->code->procedures, text_of(name));
    entry->value = procedure;
    *procedure = (QzProcedure){.script = g->script, .name = entry->key.bytes};
    return procedure;
}

// Globals ------------------------------------------------------------------------------------------------------------

static Glue *add_getter(const Gluing *g, Variable *variable) {
    Builder builder = start_function(g->program, variable->type);
    require_set(&builder, variable);
    return finish_function(g->code, &builder, build_get(g->program, nowhere, variable));
}

static Glue *add_setter(const Gluing *g, Variable *variable) {
    Builder builder = start_function(g->program, &type_void);
    require_set(&builder, variable);
    Node *value = add_parameter(&builder, variable->type);
    return finish_function(g->code, &builder, build_set(g->program, nowhere, variable, value));
}

static Glue *add_global(const Gluing *g, Variable *variable, QzName name) {
    Arena *arena = &g->code->arena;
    TableEntry *entry = table_entry(arena, &g->code->globals, text_of(variable->name));
    Global *global = ARENA_NEW(arena, Global);
    Glue *getter = add_getter(g, variable);
    *global = (Global){entry->key.bytes, shape_of(g->shapes, variable->type), getter, NULL};
    if (g->script->allows_changes && !name.is_constant) global->set = add_setter(g, variable);
    name.name = global->name;
    name.type = g->code->is_dynamic ? NULL : global->shape->name;
    if (!entry->value) VEC_PUSH(arena, &g->code->names, name);
    entry->value = global;
    return getter;
}

// Static languages ---------------------------------------------------------------------------------------------------

// As a host would write it.
static const char *describe(Arena *arena, const Type *function) {
    Buffer text = {.arena = arena};
    buffer_format(&text, function->element->kind == TYPE_FUNCTION ? "(%s)(" : "%s(",
                  type_name(arena, function->element));
    VEC_EACH (i, function->fields)
        buffer_format(&text, "%s%s", i ? ", " : "", type_name(arena, function->fields.items[i].type));
    buffer_add_byte(&text, ')');
    return buffer_text(&text).bytes;
}

// The error of a fallible procedure ends the host's call, at the procedure's name.
static Node *unless_failed(const Gluing *g, Builder *builder, Node *call, Span name) {
    Program *program = g->program;
    if (call->type->kind != TYPE_FALLIBLE) return call;
    Variable *outcome = add_temporary(builder, call);
    Node *message = build_variant_field(program, name, build_get(program, name, outcome), VARIANT_FAILURE, 0);
    Node *has_failed = build_is_variant(program, name, build_get(program, name, outcome), VARIANT_FAILURE);
    Node *failure = build_statements(program, name,
                                     NODES(build_call(program, name, g->tell_error, NODES(message)),
                                           build_op(program, name, OP_UNREACHABLE, NO_NODES)));
    Node *value = call->type->element == &type_void
                      ? NULL
                      : build_variant_field(program, name, build_get(program, name, outcome), VARIANT_SUCCESS, 0);
    return build_if(program, name, has_failed, failure, value);
}

// Calls `function`, or else a value of that type, which comes before the arguments.
static void add_caller(const Gluing *g, QzProcedure *procedure, const Type *type, Function *function) {
    Program *program = g->program;
    procedure->type = describe(&g->code->arena, type);
    if (type->fields.count > QZ_MAX_PARAMETERS) return;
    Builder builder = start_function(program, &type_void);
    if (g->prerequisite) require_set(&builder, g->prerequisite);
    Node *callee = function ? NULL : add_parameter(&builder, type);
    Nodes arguments = {0};
    VEC_EACH (i, type->fields) {
        Node *argument = add_parameter(&builder, type->fields.items[i].type);
        if (function && function->parameters.items[i]->storage == STORAGE_REFERENCE)
            argument = build_address(program, nowhere, add_temporary(&builder, argument));
        VEC_PUSH(program->arena, &arguments, argument);
    }
    Node *call = function ? build_call(program, nowhere, function, arguments)
                          : build_call_value(program, nowhere, callee, arguments);
    Node *result = unless_failed(g, &builder, call, function ? function->span : nowhere);
    builder.function->result = result->type == &type_never ? &type_void : result->type;
    procedure->glue = finish_function(g->code, &builder, result);
    procedure->signature = signature_of(g->shapes, &(Type){.element = result->type, .fields = type->fields});
}

static void add_static_procedure(const Gluing *g, Function *function) {
    QzProcedure *procedure = add_procedure(g, function->name);
    add_caller(g, procedure, function_type(g->program, function), function);
    VEC_PUSH(&g->code->arena, &g->code->names, ((QzName){procedure->name, procedure->type, true, false}));
}

static Glue *add_map_operation(const Gluing *g, const Type *map, Op op) {
    Builder builder = start_function(g->program, &type_void);
    Node *operands[3] = {add_parameter(&builder, map)};
    operands[1] = add_parameter(&builder, map->key);
    if (op == OP_MAP_SET) operands[2] = add_parameter(&builder, map->element);
    Node *node = build_op(g->program, nowhere, op, (Nodes){operands, op == OP_MAP_SET ? 3 : 2, 0});
    builder.function->result = node->type;
    return finish_function(g->code, &builder, node);
}

// These may add more shapes, which then get their turn.
static void add_operations(const Gluing *g, Shape *shape, const Type *type) {
    if (type->kind == TYPE_MAP) {
        shape->get = add_map_operation(g, type, OP_MAP_GET);
        shape->put = add_map_operation(g, type, OP_MAP_SET);
        shape->found = shape_of(g->shapes, type_optional(&g->program->types, type->element));
    } else if (type->kind == TYPE_FUNCTION) {
        QzProcedure *caller = ARENA_NEW(&g->code->arena, QzProcedure);
        *caller = (QzProcedure){.script = g->script, .name = shape->name};
        add_caller(g, caller, type, NULL);
        shape->caller = caller;
    }
}

static void add_static_entries(Gluing *g, const FrontJob *job) {
    Program *program = g->program;
    Function **functions = program->named_functions.items;
    uint32_t count = program->named_functions.count;
    memset(&program->named_functions, 0, sizeof program->named_functions);
    g->prerequisite = job->prerequisite;
    g->tell_error = function_new(program, "error", nowhere, &type_void);
    g->tell_error->linkage = LINKAGE_HOST;
    g->tell_error->host_index = job->host_functions.count;
    parameter_new(program, g->tell_error, NULL, nowhere, &type_string);

    for (uint32_t i = 0; i < count; i++) add_static_procedure(g, functions[i]);
    VEC_EACH (i, job->generics) add_procedure(g, job->generics.items[i]);
    VEC_EACH (i, job->globals)
        add_global(g, job->globals.items[i].variable, (QzName){.is_constant = job->globals.items[i].is_constant});
    VEC_EACH (i, g->shapes->types) {
        VEC_PUSH(program->arena, &program->host_types, g->shapes->types.items[i]);
        add_operations(g, g->shapes->shapes.items[i], g->shapes->types.items[i]);
    }
    program->host_sets_fields = g->script->allows_changes;
}

// Dynamic languages -------------------------------------------------------------------------------------------------

static void add_applier(Code *code, Program *program, uint32_t count) {
    Builder builder = start_function(program, &type_any);
    Node *callee = add_parameter(&builder, &type_any);
    Nodes arguments = {0};
    for (uint32_t i = 0; i < count; i++) VEC_PUSH(program->arena, &arguments, add_parameter(&builder, &type_any));

    Node *result = build_apply(program, nowhere, callee, arguments);
    if (program->calls_give_outcomes) {
        Node *nothing = build_box(program, build_nil(program, nowhere, &type_unit));
        result = build_op(program, nowhere, OP_OUTCOME_OR, NODES(result, nothing));
    }
    Glue *applier = finish_function(code, &builder, result);
    VEC_PUSH(&code->arena, &code->appliers, applier);
}

static void note_data(void *holds_data, Node *node) {
    if (node->kind == NODE_SET)
        ((bool *)holds_data)[node->variable->id] |= node_unboxed(node->operands[0])->type != &type_closure;
}

static void add_dynamic_entries(const Gluing *g) {
    Program *program = g->program;
    bool *holds_data = ARENA_ARRAY(program->arena, bool, program->variable_ids);
    walk_program(program, note_data, holds_data);
    uint32_t most = BUILTIN_ARITY;
    VEC_EACH (i, program->functions) {
        uint32_t count = program->functions.items[i]->parameters.count;
        if (count > most && count <= QZ_MAX_PARAMETERS) most = count;
    }
    for (uint32_t count = 0; count <= most; count++) add_applier(g->code, program, count);
    VEC_EACH (i, program->named_globals) {
        Variable *variable = program->named_globals.items[i];
        Glue *getter = add_global(g, variable, (QzName){.is_procedure = !holds_data[variable->id]});
        add_procedure(g, variable->name)->glue = getter;
    }
    g->code->calls_give_outcomes = program->calls_give_outcomes;
}

// Both ---------------------------------------------------------------------------------------------------------------

void glue_add_entries(QzScript *script, FrontJob *job, Shapes *shapes) {
    Gluing g = {.script = script, .code = &script->code, .program = job->program, .shapes = shapes};
    if (script->code.is_dynamic)
        add_dynamic_entries(&g);
    else
        add_static_entries(&g, job);
}

Glue *glue_add_stand_in(QzScript *script, Program *program, const Type *type) {
    Builder builder = start_function(program, type->element);
    VEC_EACH (i, type->fields) add_parameter(&builder, type->fields.items[i].type);
    Node *zero = build_nil(program, nowhere, &type_void);
    if (type->element == &type_float) zero = build_float(program, nowhere, 0);
    if (type->element == &type_int || type->element == &type_bool)
        zero = build_integer(program, nowhere, type->element, 0);
    return finish_function(&script->code, &builder, zero);
}
