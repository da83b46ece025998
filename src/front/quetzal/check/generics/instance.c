// Makes the instances of generics, each once, and checks their bodies.
#include "front/quetzal/check/generics/generic.h"

#include <string.h>

enum {
    DEEPEST_INSTANCE = 100,
    // A few lines can call for more instances than could ever be compiled, so their text is counted as if it were
    // written out. It may come to this much, and this many times the size of the program.
    SIZE_ALLOWANCE = 2 << 20,
    SIZE_FACTOR = 8,
    SIZE_OF_ANY_INSTANCE = 200, // However short its text, a function costs LLVM about as much as so many bytes do.
    LONGEST_NAME = 200,
    USES_SHOWN_AT_A_LIMIT = 3,
};

bool quetzal_is_generic(const Symbol *symbol) {
    return symbol->declaration && symbol->declaration->type_parameters.count;
}

static TypeParameters parameters_of(const Instance *instance) {
    return instance->generic->declaration->type_parameters;
}

const Type **quetzal_type_parameter(const Instance *instance, const char *name) {
    if (!instance) return NULL;
    TypeParameters parameters = parameters_of(instance);
    VEC_EACH (i, parameters)
        if (strcmp(parameters.items[i].text, name) == 0) return &instance->arguments[i];
    return NULL;
}

const char *quetzal_instance_name(Checker *c, const Instance *instance) {
    Buffer out = {.arena = c->arena};
    buffer_add(&out, text_of(instance->generic->name.text));
    TypeParameters parameters = parameters_of(instance);
    VEC_EACH (i, parameters) {
        const Type *argument = instance->arguments[i];
        const char *name = argument ? quetzal_type_name(c, argument) : parameters.items[i].text;
        buffer_format(&out, "%s%s", i ? ", " : "[", out.size + strlen(name) > LONGEST_NAME ? "..." : name);
    }
    buffer_add_byte(&out, ']');
    return buffer_text(&out).bytes;
}

Instance quetzal_start_instance(Checker *c, const Symbol *generic, Span use) {
    const Type **arguments = ARENA_ARRAY(c->arena, const Type *, generic->declaration->type_parameters.count);
    return (Instance){generic, arguments, c->instance, use, .depth = c->instance ? c->instance->depth + 1 : 1};
}

// Diagnostics -------------------------------------------------------------------------------------------------------

static TableEntry *entry_for(Checker *c, const Diagnostic *diagnostic) {
    const char *key = text_format(c->arena, "%s %u", diagnostic->code, diagnostic->span.start);
    return table_entry(c->arena, &c->said_in_generics, text_of(key));
}

static void note_uses(Checker *c, Diagnostic *error, const Instance *instance, uint32_t most) {
    for (; instance && instance->use.start && most; instance = instance->user, most--)
        diag_note(c->diagnostics, error, instance->use,
                  MESSAGE(MSG_QUETZAL_INSTANCE_NEEDED, quetzal_instance_name(c, instance)));
}

// Keeps the first `count` diagnostics, and of the rest those that `keeps`.
static void sift(Checker *c, uint32_t count, bool keeps(Checker *c, Diagnostic *diagnostic, const char *code),
                 const char *code) {
    Diagnostics *all = c->diagnostics;
    for (uint32_t i = count; i < all->items.count; i++) {
        Diagnostic *diagnostic = all->items.items[i];
        if (keeps(c, diagnostic, code))
            all->items.items[count++] = diagnostic;
        else
            all->error_count -= diagnostic->severity == SEVERITY_ERROR;
    }
    all->items.count = count;
}

static bool is_first_of_its_kind(Checker *c, Diagnostic *diagnostic, const char *code) {
    (void)code;
    TableEntry *entry = entry_for(c, diagnostic);
    if (entry->value) return entry->value == diagnostic;
    entry->value = diagnostic;
    if (diagnostic->severity == SEVERITY_ERROR) note_uses(c, diagnostic, c->instance, DEEPEST_INSTANCE);
    return true;
}

static bool has_code(Checker *c, Diagnostic *diagnostic, const char *code) {
    if (code && strcmp(diagnostic->code, code) == 0) return true;
    TableEntry *entry = entry_for(c, diagnostic);
    if (entry->value == diagnostic) entry->value = NULL;
    return false;
}

void quetzal_unsay(Checker *c, uint32_t count, const char *kept) {
    sift(c, count, has_code, kept);
}

Detour quetzal_enter(Checker *c, const Symbol *owner, const Instance *instance) {
    Detour detour = {c->module, owner->module->file, c->instance, c->diagnostics->items.count};
    c->module = owner->module;
    c->module->file = owner->file;
    c->instance = instance;
    return detour;
}

void quetzal_leave(Checker *c, Detour detour) {
    if (c->instance) sift(c, detour.diagnostic_count, is_first_of_its_kind, NULL);
    c->module->file = detour.file;
    c->module = detour.module;
    c->instance = detour.instance;
}

// Instances ---------------------------------------------------------------------------------------------------------

static void report_limit(Checker *c, const Instance *instance, Message message) {
    Diagnostic *error = diag_report(c->diagnostics, instance->use, message);
    note_uses(c, error, instance->user, USES_SHOWN_AT_A_LIMIT);
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_TYPES_MUST_NOT_GROW));
    entry_for(c, error)->value = error;
    c->is_out_of_instances = true;
}

static bool is_within_limits(Checker *c, const Instance *instance) {
    const char *name = instance->generic->name.text;
    Span text = instance->generic->declaration->span;
    c->instances_size += SIZE_OF_ANY_INSTANCE + text.end - text.start;
    if (instance->depth > DEEPEST_INSTANCE)
        report_limit(c, instance,
                     MESSAGE(MSG_QUETZAL_INSTANCES_TOO_DEEP, name, text_number(c->arena, DEEPEST_INSTANCE)));
    else if (c->instances_size > SIZE_ALLOWANCE + (size_t)SIZE_FACTOR * sources_next_base(c->diagnostics->sources))
        report_limit(c, instance, MESSAGE(MSG_QUETZAL_TOO_MANY_INSTANCES, name));
    return !c->is_out_of_instances;
}

static Text key_of(Checker *c, const Symbol *generic, const Type **arguments) {
    uint32_t count = generic->declaration->type_parameters.count;
    uintptr_t *key = ARENA_ARRAY(c->arena, uintptr_t, count + 1);
    key[0] = (uintptr_t)generic;
    for (uint32_t i = 0; i < count; i++) key[i + 1] = (uintptr_t)arguments[i];
    return (Text){(const char *)key, (count + 1) * sizeof *key};
}

// NULL if it cannot be made.
static const Instance *new_instance(Checker *c, const Symbol *generic, const Type **arguments, Span use) {
    VEC_EACH (i, generic->declaration->type_parameters)
        if (arguments[i] == &type_poison) return NULL;
    if (c->is_trial || c->is_out_of_instances) return NULL;
    Instance instance = quetzal_start_instance(c, generic, use);
    instance.arguments = arguments;
    // What was being inferred lives no longer than its call, and is no use that a reader would know.
    if (instance.user && instance.user->is_inferred) {
        instance.use = instance.user->use;
        instance.user = instance.user->user;
    }
    return is_within_limits(c, &instance) ? arena_copy(c->arena, &instance, sizeof instance) : NULL;
}

const Type *quetzal_type_instance(Checker *c, const Symbol *generic, const Type **arguments, Span use) {
    Text key = key_of(c, generic, arguments);
    Type *type = table_get(&c->instances, key);
    if (type) return type;
    const Instance *instance = new_instance(c, generic, arguments, use);
    if (!instance) return &type_poison;
    type = table_entry(c->arena, &c->instances, key)->value = quetzal_new_nominal(c, generic, instance);
    Detour detour = quetzal_enter(c, generic, instance);
    quetzal_define_nominal(c, type);
    quetzal_leave(c, detour);
    return type;
}

Function *quetzal_procedure_instance(Checker *c, const Symbol *generic, const Type **arguments, Span use) {
    Text key = key_of(c, generic, arguments);
    Function *function = table_get(&c->instances, key);
    if (function) return function;
    const Instance *instance = new_instance(c, generic, arguments, use);
    if (!instance) return NULL;
    Detour detour = quetzal_enter(c, generic, instance);
    function = quetzal_new_function(c, generic->declaration->proc);
    quetzal_leave(c, detour);
    table_entry(c->arena, &c->instances, key)->value = function;
    VEC_PUSH(c->arena, &c->deferred, ((Deferred){generic, instance, function, NULL}));
    return function;
}

// A queue, so that however long a chain of instances is, it takes no stack.
void quetzal_check_deferred(Checker *c) {
    VEC_EACH (i, c->deferred) {
        Deferred body = c->deferred.items[i];
        Detour detour = quetzal_enter(c, body.owner, body.instance);
        if (body.field)
            quetzal_define_default(c, body.function, body.field);
        else
            quetzal_define_function(c, body.function, body.owner->declaration->proc);
        quetzal_leave(c, detour);
    }
    c->deferred.count = 0;
}

// Trials ------------------------------------------------------------------------------------------------------------

// Checks part of a generic with poison for each type parameter, and throws away the code that is made of it.
static void try_part(Checker *c, const Symbol *generic, void check(Checker *c, const Symbol *generic)) {
    Instance instance = quetzal_start_instance(c, generic, (Span){0});
    VEC_EACH (i, generic->declaration->type_parameters) instance.arguments[i] = &type_poison;
    uint32_t function_count = c->program->functions.count;
    Detour detour = quetzal_enter(c, generic, arena_copy(c->arena, &instance, sizeof instance));
    c->is_trial = true;
    check(c, generic);
    c->is_trial = false;
    quetzal_leave(c, detour);
    c->program->functions.count = function_count;
}

static void check_head(Checker *c, const Symbol *generic) {
    const Decl *decl = generic->declaration;
    Table seen = {0};
    VEC_EACH (i, decl->type_parameters) {
        Name *name = &decl->type_parameters.items[i];
        TableEntry *entry = table_entry(c->arena, &seen, text_of(name->text));
        if (entry->value)
            report_repeated_parameter(c->diagnostics, name->span, name->text, ((Name *)entry->value)->span);
        entry->value = name;
    }
    if (decl->kind == DECL_PROC)
        quetzal_new_function(c, decl->proc);
    else
        quetzal_define_nominal(c, generic->type);
}

// Only unknown names are sure to be wrong in every instance.
static void check_code(Checker *c, const Symbol *generic) {
    const Decl *decl = generic->declaration;
    uint32_t count = c->diagnostics->items.count;
    if (decl->kind == DECL_PROC) quetzal_define_function(c, quetzal_new_function(c, decl->proc), decl->proc);
    for (uint32_t i = 0; decl->kind == DECL_STRUCT && i < decl->fields.count; i++)
        if (decl->fields.items[i].initial)
            quetzal_define_default(c, function_new(c->program, NULL, decl->span, &type_poison), &decl->fields.items[i]);
    quetzal_unsay(c, count, message_code(MSG_UNKNOWN_NAME));
}

void quetzal_try_generic_head(Checker *c, const Symbol *generic) {
    try_part(c, generic, check_head);
}

void quetzal_try_generic_code(Checker *c, const Symbol *generic) {
    try_part(c, generic, check_code);
}
