#include "front/dynamic.h"

#include "core/walk.h"
#include "front/report.h"

Dynamic dynamic_new(FrontJob *job, Skipped *skipped) {
    Program *program = job->program;
    if (job->goal == GOAL_PROMPT) // Of an entry that has run, only the names that it declares count.
        VEC_PUSH(program->arena, &job->spent, ((Span){VEC_LAST(job->sources)->base, UINT32_MAX}));
    return (Dynamic){.job = job,
                     .program = program,
                     .arena = program->arena,
                     .diagnostics = job->diagnostics,
                     .function = program->initialise,
                     .scopes = {.arena = program->arena},
                     .skipped = skipped};
}

// Names -------------------------------------------------------------------------------------------------------------

Variable *dynamic_global(Dynamic *d, Name name) {
    if (d->job->goal != GOAL_PROMPT) return global_new(d->program, name.text, name.span, &type_any);
    // With no span it is known by its name alone, also to the entries before its declaration.
    TableEntry *entry = table_entry(d->arena, &d->persistent, text_of(name.text));
    if (entry->value) return entry->value;
    Variable *variable = entry->value = global_new(d->program, name.text, (Span){0}, &type_any);
    variable->storage = STORAGE_PERSISTENT;
    return variable;
}

Variable *dynamic_variable(Dynamic *d, Name name) {
    if (d->scopes.depth > DEPTH_TOP_LEVEL) return local_new(d->program, d->function, name.text, name.span, &type_any);
    Variable *variable = dynamic_global(d, name);
    VEC_PUSH(d->arena, &d->program->named_globals, variable);
    return variable;
}

void dynamic_leave_scope(Dynamic *d) {
    for (uint32_t i = d->scopes.bindings.count; i-- > 0;) {
        Binding *binding = d->scopes.bindings.items[i];
        if (binding->depth < d->scopes.depth) break;
        table_entry(d->arena, &d->ended_names, text_of(binding->name))->value = binding;
    }
    scopes_leave(&d->scopes);
}

bool dynamic_sees_later_entries(const Dynamic *d) {
    return d->job->goal == GOAL_PROMPT && !d->job->is_loaded && !d->function->is_top_level;
}

Node *dynamic_read_later_global(Dynamic *d, Name name) {
    Variable *global = dynamic_global(d, name);
    Node *check = build_require_set(d->program, name.span, global, QZ_FAULT_UNSET_VARIABLE);
    return build_block(d->program, name.span, NODES(check, build_get(d->program, name.span, global)));
}

static Node *await_name(Dynamic *d, Name name) {
    Diagnostic *warning = diag_warn(d->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_NAME, name.text));
    if (!report_suggestion(d->diagnostics, warning, &d->scopes, name.text))
        diag_help(d->diagnostics, warning, MESSAGE(MSG_DEFINE_BEFORE_THE_CALL, name.text));
    return dynamic_read_later_global(d, name);
}

Node *dynamic_unknown_name(Dynamic *d, Name name) {
    if (skipped_may_declare(d->skipped, name)) return build_poison(d->program);
    if (dynamic_sees_later_entries(d)) return await_name(d, name);
    const Binding *ended = table_get(&d->ended_names, text_of(name.text));
    if (ended) {
        Diagnostic *error = diag_report(d->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_NAME, name.text));
        diag_note(d->diagnostics, error, ended->span, MESSAGE(MSG_DECLARED_IN_ANOTHER_SCOPE, name.text));
    } else {
        report_unknown_name(d->diagnostics, name.span, name.text, &d->scopes);
    }
    return build_poison(d->program);
}

// Functions ---------------------------------------------------------------------------------------------------------

static const char *function_text(Arena *arena, const char *keyword, Names parameters) {
    Buffer text = {.arena = arena};
    buffer_format(&text, "%s(", keyword);
    VEC_EACH (i, parameters) buffer_format(&text, "%s%s", i ? ", " : "", parameters.items[i].text);
    buffer_add_byte(&text, ')');
    return buffer_text(&text).bytes;
}

static void add_parameters(Dynamic *d, Names parameters) {
    Table seen = {0};
    VEC_EACH (i, parameters) {
        Name name = parameters.items[i];
        TableEntry *entry = table_entry(d->arena, &seen, text_of(name.text));
        const Variable *first = entry->value;
        if (first)
            report_repeated_parameter(d->diagnostics, name.span, name.text, first->span);
        else
            entry->value = parameter_new(d->program, d->function, name.text, name.span, &type_any);
    }
}

Function *dynamic_begin_function(Dynamic *d, const char *keyword, Name name, Names parameters, const Type *result) {
    Function *function = function_new(d->program, name.text, name.span, result);
    function->parent = d->function;
    function->text = function_text(d->arena, keyword, parameters);
    d->function = function;
    add_parameters(d, parameters);
    for (uint32_t i = 0; d->job->recorder && i < parameters.count; i++)
        recorder_declare(d->job->recorder, ENTITY_PARAMETER, parameters.items[i], NULL);
    scopes_enter(&d->scopes);
    return function;
}

Node *dynamic_end_function(Dynamic *d, Node *body) {
    Function *function = d->function;
    function->body = body;
    d->function = function->parent;
    dynamic_leave_scope(d);
    return build_box(d->program, build_function(d->program, function->span, function, &type_closure));
}

Node *dynamic_builtin(Dynamic *d, Span span, Builtin builtin, const char *text) {
    return build_box(d->program, build_builtin(d->program, span, builtin, text));
}

Node *dynamic_host_function(Dynamic *d, uint32_t index, const char *text) {
    Node *builtin = build_builtin(d->program, (Span){0}, BUILTIN_HOST, text);
    builtin->builtin.host_index = index;
    return build_box(d->program, builtin);
}

// The recorder ------------------------------------------------------------------------------------------------------

void dynamic_record_variable(Dynamic *d, const char *prefix, Name name, const char *keyword, const Names *parameters) {
    if (!d->job->recorder) return;
    const char *form = text_format(d->arena, "%s%s", prefix, name.text);
    if (parameters) form = text_format(d->arena, "%s = %s", form, function_text(d->arena, keyword, *parameters));
    Entity *entity = recorder_declare(d->job->recorder, parameters ? ENTITY_FUNCTION : ENTITY_VARIABLE, name, form);
    entity->is_outermost = d->scopes.depth == DEPTH_TOP_LEVEL;
}

void dynamic_record_builtin(Dynamic *d, EntityKind kind, const char *name, const char *form) {
    if (d->job->recorder) recorder_declare(d->job->recorder, kind, (Name){.text = name}, form);
}

void dynamic_record_use(Dynamic *d, Span use, Name declared) {
    if (d->job->recorder) recorder_use(d->job->recorder, use, declared);
}

// Only a literal has a type before it is run.
void dynamic_record_shown(Dynamic *d, Node *value) {
    Recorder *recorder = d->job->recorder;
    if (!recorder) return;
    const Node *plain = node_unboxed(value);
    recorder->shown = value->span;
    recorder->shown_type = plain->kind == NODE_FUNCTION
                               ? plain->function->text
                               : type_name(d->arena, plain->type == &type_int32 ? &type_int : plain->type);
}

void dynamic_offer_scopes(Dynamic *d, Span span) {
    if (!recorder_reaches(d->job->recorder, span)) return;
    d->job->recorder->is_open = true;
    scopes_offer(&d->scopes, d->job->recorder);
}

// Values ------------------------------------------------------------------------------------------------------------

Node *dynamic_copy_constant(Dynamic *d, Span span, const Node *constant) {
    Node *copy = node_copy(d->program, constant);
    copy->span = node_unboxed(copy)->span = span;
    return copy;
}

Node *dynamic_hold(Dynamic *d, Nodes *statements, Node *value) {
    if (node_is_literal(value)) return value;
    Variable *temporary = local_new(d->program, d->function, NULL, value->span, &type_any);
    VEC_PUSH(d->arena, statements, build_let(d->program, value->span, temporary, value));
    return build_get(d->program, value->span, temporary);
}

Node *dynamic_array(Dynamic *d, Span span, Nodes items) {
    return build_box(d->program, build_node(d->program, NODE_ARRAY, span, &type_array, items));
}

Node *dynamic_operate(Dynamic *d, Span span, const Dispatch *dispatch, Nodes operands) {
    return build_dispatch(d->program, span, dispatch, &type_any, operands);
}

Node *dynamic_bool(Dynamic *d, Span span, const Dispatch *check, Node *value) {
    Node *unboxed = node_unboxed(value);
    return unboxed->type == &type_bool ? unboxed : build_dispatch(d->program, span, check, &type_bool, NODES(value));
}

Node *dynamic_condition(Dynamic *d, Span span, Node *value) {
    static const Dispatch CONDITION = {"if", QZ_FAULT_CONDITION, 1, {{OP_SAME, {&type_bool}}}};
    return dynamic_bool(d, span, &CONDITION, value);
}

Node *dynamic_action(Dynamic *d, Node *statement) {
    if (d->job->goal != GOAL_PROCEDURE) return statement;
    // It stays in the tree, so that the functions in it still have a place.
    return build_if(d->program, statement->span, build_bool(d->program, statement->span, false), statement, NULL);
}
