// The code generator gives entries only to functions of plain values. So each procedure gets a function of that kind
// around it, written in the core tree, which the optimiser then merges with the procedure.
#include "driver/embed/variant.h"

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

static Node *build_zero(Program *program, const Type *type) {
    if (type == &type_void) return build_nil(program, nowhere, type);
    if (type == &type_float) return build_float(program, nowhere, 0);
    return type == &type_string ? build_string(program, nowhere, text_of(""))
                                : build_integer(program, nowhere, type, 0);
}

static QzProcedure *add_procedure(QzScript *script, const char *name) {
    Arena *arena = &script->code.arena;
    QzProcedure *procedure = ARENA_NEW(arena, QzProcedure);
    TableEntry *entry = table_entry(arena, &script->code.procedures, text_of(name));
    entry->value = procedure;
    *procedure = (QzProcedure){.script = script, .name = entry->key.bytes};
    return procedure;
}

// Static languages --------------------------------------------------------------------------------------------------

static Passage passage_of(const Type *type) {
    bool is_optional = type->kind == TYPE_OPTIONAL;
    return (Passage){variant_type_from_core(is_optional ? type->element : type), is_optional};
}

// What it gives when it does not fail.
static const Type *whole_result(const Function *function) {
    return function->result->kind == TYPE_FALLIBLE ? function->result->element : function->result;
}

static uint32_t count_results(const Function *function) {
    const Type *whole = whole_result(function);
    return whole->kind == TYPE_TUPLE ? whole->fields.count : whole != &type_void;
}

static const Type *result_type(const Function *function, uint32_t index) {
    const Type *whole = whole_result(function);
    return whole->kind == TYPE_TUPLE ? whole->fields.items[index].type : whole;
}

// False if the host could not call it.
static bool find_signature(const Function *function, Signature *signature) {
    *signature = (Signature){.parameter_count = function->parameters.count, .result_count = count_results(function)};
    if (signature->parameter_count > QZ_MAX_PARAMETERS || signature->result_count > MAX_RESULTS) return false;
    for (uint32_t i = 0; i < signature->result_count; i++) signature->results[i] = passage_of(result_type(function, i));
    VEC_EACH (i, function->parameters) {
        signature->parameters[i] = passage_of(function->parameters.items[i]->type);
        if (signature->parameters[i].type == QZ_OTHER) return false;
    }
    return true;
}

// As a host would write it.
static const char *describe(Arena *arena, const Function *function) {
    Buffer text = {.arena = arena};
    buffer_format(&text, "%s(", count_results(function) ? type_name(arena, whole_result(function)) : "void");
    VEC_EACH (i, function->parameters)
        buffer_format(&text, "%s%s", i ? ", " : "", type_name(arena, function->parameters.items[i]->type));
    buffer_add_byte(&text, ')');
    return buffer_text(&text).bytes;
}

static Node *take_argument(Builder *builder, const Variable *parameter) {
    Program *program = builder->program;
    const Type *type = parameter->type;
    Node *argument = add_parameter(builder, type->kind == TYPE_OPTIONAL ? &type_bool : type);
    if (type->kind == TYPE_OPTIONAL) {
        Node *some = build_op(program, nowhere, OP_SOME, NODES(add_parameter(builder, type->element)));
        argument = build_if(program, nowhere, argument, some, build_nil(program, nowhere, type));
    }
    if (parameter->storage != STORAGE_REFERENCE) return argument;
    return build_address(program, nowhere, add_temporary(builder, argument));
}

static Node *make_plain(Program *program, Node *value) {
    return variant_type_from_core(value->type) == QZ_OTHER ? build_op(program, nowhere, OP_STR, NODES(value)) : value;
}

static void give_result(Builder *builder, Nodes *slots, Node *value) {
    Program *program = builder->program;
    if (value->type->kind != TYPE_OPTIONAL) {
        VEC_PUSH(program->arena, slots, make_plain(program, value));
        return;
    }
    Variable *optional = add_temporary(builder, value);
    Variable *is_there =
        add_temporary(builder, build_op(program, nowhere, OP_IS_SOME, NODES(build_get(program, nowhere, optional))));
    Node *some =
        make_plain(program, build_op(program, nowhere, OP_UNWRAP, NODES(build_get(program, nowhere, optional))));
    Node *or_zero =
        build_if(program, nowhere, build_get(program, nowhere, is_there), some, build_zero(program, some->type));
    VEC_PUSH(program->arena, slots, build_get(program, nowhere, is_there));
    VEC_PUSH(program->arena, slots, or_zero);
}

// To a host, the error of a fallible procedure is a run-time error at the procedure's name.
static Node *unless_failed(Builder *builder, Node *call, Span name) {
    Program *program = builder->program;
    if (call->type->kind != TYPE_FALLIBLE) return call;
    Variable *outcome = add_temporary(builder, call);
    Node *message = build_variant_field(program, name, build_get(program, name, outcome), VARIANT_FAILURE, 0);
    Node *has_failed = build_is_variant(program, name, build_get(program, name, outcome), VARIANT_FAILURE);
    Node *value = call->type->element == &type_void
                      ? NULL
                      : build_variant_field(program, name, build_get(program, name, outcome), VARIANT_SUCCESS, 0);
    return build_if(program, name, has_failed, build_op(program, name, OP_PANIC, NODES(message)), value);
}

static Node *give_results(Builder *builder, Node *call) {
    Program *program = builder->program;
    if (call->type == &type_void) return call;
    Nodes slots = {0};
    if (call->type->kind == TYPE_TUPLE) {
        Variable *tuple = add_temporary(builder, call);
        VEC_EACH (i, call->type->fields)
            give_result(builder, &slots, build_field(program, nowhere, build_get(program, nowhere, tuple), i));
    } else {
        give_result(builder, &slots, call);
    }
    return slots.count == 1 ? slots.items[0] : build_tuple(program, nowhere, slots);
}

typedef struct {
    bool is_read, is_checked;
} GlobalUse;

static void note_global_use(void *uses, Node *node) {
    const Variable *variable = node_variable(node);
    if (!variable || !variable_is_global(variable)) return;
    GlobalUse *use = (GlobalUse *)uses + variable->id;
    use->is_read |= node->kind == NODE_GET || node->kind == NODE_ADDRESS;
    use->is_checked |= node->kind == NODE_IS_SET;
}

// Procedures read a global with no check only if the top level starts by giving it a zero value. But a full heap can
// stop even that, so each call checks the last such global for them all. NULL if none of them could be a null pointer.
static Variable *last_unchecked_global(Program *program) {
    GlobalUse *uses = ARENA_ARRAY(program->arena, GlobalUse, program->variable_ids);
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function->body && !function->parent && function != program->initialise)
            walk_tree(function->body, note_global_use, uses);
    }
    for (uint32_t i = program->globals.count; i-- > 0;) {
        Variable *global = program->globals.items[i];
        bool is_number = global->type == &type_int || global->type == &type_bool;
        if (uses[global->id].is_read && !uses[global->id].is_checked && !is_number) return global;
    }
    return NULL;
}

static void add_static_procedure(QzScript *script, Program *program, Function *function, Variable *unchecked) {
    QzProcedure *procedure = add_procedure(script, function->name);
    procedure->type = describe(&script->code.arena, function);
    procedure->is_callable = find_signature(function, &procedure->signature);
    if (!procedure->is_callable) return;

    Builder builder = start_function(program, &type_void);
    if (unchecked) require_set(&builder, unchecked);
    Nodes arguments = {0};
    VEC_EACH (i, function->parameters) {
        Node *argument = take_argument(&builder, function->parameters.items[i]);
        VEC_PUSH(program->arena, &arguments, argument);
    }
    Node *call = build_call(program, nowhere, function, arguments);
    Node *results = give_results(&builder, unless_failed(&builder, call, function->span));
    builder.function->result = results->type;
    procedure->glue = finish_function(&script->code, &builder, results);
}

// Dynamic languages -------------------------------------------------------------------------------------------------

static void add_dynamic_procedure(QzScript *script, Program *program, Variable *variable) {
    QzProcedure *procedure = add_procedure(script, variable->name);
    procedure->is_callable = true;
    Builder builder = start_function(program, &type_any);
    require_set(&builder, variable);
    procedure->glue =
        finish_function(&script->code, &builder, build_box(program, build_get(program, nowhere, variable)));
}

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

static void add_dynamic_procedures(QzScript *script, Program *program) {
    uint32_t most = BUILTIN_ARITY;
    VEC_EACH (i, program->functions) {
        uint32_t count = program->functions.items[i]->parameters.count;
        if (count > most && count <= QZ_MAX_PARAMETERS) most = count;
    }
    for (uint32_t count = 0; count <= most; count++) add_applier(&script->code, program, count);
    VEC_EACH (i, program->named_globals) add_dynamic_procedure(script, program, program->named_globals.items[i]);
}

// Both --------------------------------------------------------------------------------------------------------------

void glue_add_procedures(QzScript *script, Program *program) {
    Function **functions = program->named_functions.items;
    uint32_t count = program->named_functions.count;
    memset(&program->named_functions, 0, sizeof program->named_functions);
    Variable *unchecked = last_unchecked_global(program);
    for (uint32_t i = 0; i < count; i++) add_static_procedure(script, program, functions[i], unchecked);
    if (script->code.number) add_dynamic_procedures(script, program);
}

Glue *glue_add_stand_in(QzScript *script, Program *program, const Signature *signature) {
    const Type *type = signature_to_core(&program->types, signature);
    Builder builder = start_function(program, type->element);
    VEC_EACH (i, type->fields) add_parameter(&builder, type->fields.items[i].type);
    return finish_function(&script->code, &builder, build_zero(program, type->element));
}
