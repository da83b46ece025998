// Describes declarations to the recorder, and tells it of their uses.
#include "front/quetzal/check/record.h"

#include "front/quetzal/check/generics/generic.h"

#include <string.h>

// Forms -------------------------------------------------------------------------------------------------------------

static const char *spell_typed(Checker *c, const TypedName *typed) {
    if (!typed->type) return typed->name.text;
    return text_format(c->arena, "%s %s%s", typed->name.text, typed->is_reference ? "&" : "",
                       recorder_text(c->job->recorder, typed->type->span));
}

static const char *spell_all(Checker *c, TypedNames all) {
    Buffer out = {.arena = c->arena};
    VEC_EACH (i, all) buffer_format(&out, "%s%s", i ? ", " : "", spell_typed(c, &all.items[i]));
    return buffer_text(&out).bytes;
}

static const char *spell_head(Checker *c, const char *keyword, const Decl *decl) {
    Buffer out = {.arena = c->arena};
    buffer_format(&out, "%s%s %s", decl->linkage == LINKAGE_EXTERN ? "extern " : "", keyword, decl->name.text);
    VEC_EACH (i, decl->type_parameters)
        buffer_format(&out, "%s%s", i ? ", " : "[", decl->type_parameters.items[i].text);
    if (decl->type_parameters.count) buffer_add_byte(&out, ']');
    return buffer_text(&out).bytes;
}

static const char *spell_variant(Checker *c, const VariantSyntax *variant) {
    if (!variant->fields.count) return variant->name.text;
    return text_format(c->arena, "%s(%s)", variant->name.text, spell_all(c, variant->fields));
}

// The parameter of the current procedure that is declared at `span`, or NULL.
static const TypedName *parameter_at(const Checker *c, Span span) {
    const Proc *proc = c->routine.syntax;
    for (uint32_t i = 0; proc && i < proc->parameters.count; i++)
        if (proc->parameters.items[i].name.span.start == span.start) return &proc->parameters.items[i];
    return NULL;
}

// Declarations ------------------------------------------------------------------------------------------------------

static Entity *record_variable(Checker *c, const Symbol *symbol) {
    const char *keyword = symbol->kind == SYMBOL_VAR ? "var " : symbol->kind == SYMBOL_LET ? "let " : "";
    const char *form = NULL;
    if (symbol->variable && symbol->variable->type != &type_poison) {
        const char *type = quetzal_type_name(c, symbol->variable->type);
        form = text_format(c->arena, "%s%s %s", keyword, symbol->name.text, type);
    } else if (symbol->kind == SYMBOL_PARAMETER && parameter_at(c, symbol->name.span)) {
        form = spell_typed(c, parameter_at(c, symbol->name.span));
    }
    EntityKind kind = symbol->kind == SYMBOL_PARAMETER               ? ENTITY_PARAMETER
                      : symbol->kind == SYMBOL_LET && symbol->module ? ENTITY_CONSTANT
                                                                     : ENTITY_VARIABLE;
    return recorder_declare(c->job->recorder, kind, symbol->name, form);
}

static Entity *record_procedure(Checker *c, const Decl *decl) {
    const Proc *proc = decl->proc;
    const char *result = proc->result ? recorder_text(c->job->recorder, proc->result->span) : "";
    const char *form =
        text_format(c->arena, "%s(%s%s)%s%s", spell_head(c, "proc", decl), spell_all(c, proc->parameters),
                    proc->is_variadic ? ", ..." : "", *result ? " " : "", result);
    Entity *entity = recorder_declare(c->job->recorder, ENTITY_FUNCTION, decl->name, form);
    entity->is_fixed =
        strcmp(decl->name.text, "main") == 0 || (decl->linkage == LINKAGE_EXTERN && !decl->symbol.span.start);
    return entity;
}

static Entity *record_part(Checker *c, EntityKind kind, Name name, const char *form, const Entity *owner) {
    Entity *part = recorder_declare(c->job->recorder, kind, name, form);
    part->owner = owner;
    part->is_shared = true;
    return part;
}

static void record_fields(Checker *c, TypedNames fields, const Entity *owner) {
    VEC_EACH (i, fields) record_part(c, ENTITY_FIELD, fields.items[i].name, spell_typed(c, &fields.items[i]), owner);
}

static Entity *record_struct(Checker *c, const Decl *decl) {
    const char *form = text_format(c->arena, "%s { %s }", spell_head(c, "struct", decl), spell_all(c, decl->fields));
    Entity *entity = recorder_declare(c->job->recorder, ENTITY_STRUCT, decl->name, form);
    record_fields(c, decl->fields, entity);
    return entity;
}

static Entity *record_enum(Checker *c, const Decl *decl) {
    Buffer all = {.arena = c->arena};
    VEC_EACH (i, decl->variants) buffer_format(&all, "%s%s", i ? ", " : "", spell_variant(c, &decl->variants.items[i]));
    const char *form = text_format(c->arena, "%s { %s }", spell_head(c, "enum", decl), buffer_text(&all).bytes);
    Entity *entity = recorder_declare(c->job->recorder, ENTITY_ENUM, decl->name, form);
    VEC_EACH (i, decl->variants) {
        const VariantSyntax *variant = &decl->variants.items[i];
        form = text_format(c->arena, "%s.%s", decl->name.text, spell_variant(c, variant));
        record_fields(c, variant->fields, record_part(c, ENTITY_VARIANT, variant->name, form, entity));
    }
    return entity;
}

static Entity *record_import(Checker *c, const Symbol *symbol) {
    const Decl *decl = symbol->declaration;
    Entity *entity =
        recorder_declare(c->job->recorder, ENTITY_MODULE, symbol->name, recorder_text(c->job->recorder, decl->span));
    entity->is_fixed = decl->standard_module.span.start == symbol->name.span.start;
    if (symbol->imported) entity->contents.start = entity->contents.end = symbol->imported->file->source->base;
    return entity;
}

static Entity *record_symbol(Checker *c, const Symbol *symbol) {
    const Decl *decl = symbol->declaration;
    switch (symbol->kind) {
    case SYMBOL_VAR:
    case SYMBOL_LET:
    case SYMBOL_PARAMETER:
    case SYMBOL_BOUND: return record_variable(c, symbol);
    case SYMBOL_PROC: return record_procedure(c, decl);
    case SYMBOL_TYPE: return (decl->kind == DECL_ENUM ? record_enum : record_struct)(c, decl);
    case SYMBOL_IMPORT: return record_import(c, symbol);
    case SYMBOL_POISON: break;
    }
    return recorder_declare(c->job->recorder, decl->kind == DECL_IMPORT ? ENTITY_MODULE : ENTITY_FUNCTION, symbol->name,
                            NULL);
}

void quetzal_record_declaration(Checker *c, const Symbol *symbol) {
    if (!c->job->recorder) return;
    Entity *entity = record_symbol(c, symbol);
    const Decl *decl = symbol->declaration;
    if (!decl) return;
    entity->is_outermost = true;
    entity->is_shared = decl->kind != DECL_IMPORT;
    VEC_EACH (i, decl->type_parameters)
        recorder_declare(c->job->recorder, ENTITY_TYPE, decl->type_parameters.items[i], NULL);
}

// Uses --------------------------------------------------------------------------------------------------------------

void quetzal_record_use(Checker *c, Span use, Name declared) {
    if (c->job->recorder) recorder_use(c->job->recorder, use, declared);
}

void quetzal_record_method(Checker *c, Span use, Name declared) {
    if (c->job->recorder) recorder_use(c->job->recorder, use, declared)->has_receiver = true;
}

void quetzal_record_instance(Checker *c, Span use, const Symbol *generic, const Function *instance) {
    Recorder *recorder = c->job->recorder;
    if (!recorder || !instance) return;
    Buffer form = {.arena = c->arena};
    buffer_format(&form, "proc %s(", generic->name.text);
    VEC_EACH (i, instance->parameters) {
        const Variable *parameter = instance->parameters.items[i];
        buffer_format(&form, "%s%s %s", i ? ", " : "", parameter->name, quetzal_type_name(c, parameter->type));
    }
    buffer_add_byte(&form, ')');
    if (instance->result != &type_void) buffer_format(&form, " %s", quetzal_type_name(c, instance->result));
    // The name was mentioned before the arguments were checked, and it ends the callee, as in `lists.map`.
    for (uint32_t i = recorder->mentions.count; i-- > 0;) {
        if (recorder->mentions.items[i].span.end != use.end) continue;
        recorder->mentions.items[i].instance = buffer_text(&form).bytes;
        return;
    }
}

void quetzal_record_plain_type(Checker *c, Name name) {
    if (!c->job->recorder) return;
    const Type **argument = quetzal_type_parameter(c->instance, name.text);
    if (!argument) {
        recorder_use_builtin_type(c->job->recorder, name);
        return;
    }
    Name parameter = c->instance->generic->declaration->type_parameters.items[argument - c->instance->arguments];
    recorder_use(c->job->recorder, name.span, parameter);
}

// A generic that is tried without types has poison for `Stack[T]`. The fields of a parameter that is declared so are
// still known, from the template.
static const Type *template_of(Checker *c, const Expr *object) {
    const Symbol *variable = object->kind == EXPR_NAME ? quetzal_find_variable(c, object->name) : NULL;
    const TypedName *parameter = variable ? parameter_at(c, variable->name.span) : NULL;
    const TypeSyntax *syntax = parameter ? parameter->type : NULL;
    const Symbol *named =
        syntax && syntax->kind == SYNTAX_NAMED && syntax->parameters.count ? quetzal_type_symbol(c, syntax) : NULL;
    return named && named->kind == SYMBOL_TYPE ? named->type : &type_poison;
}

void quetzal_record_member(Checker *c, const Expr *member, const Type *object) {
    if (!c->job->recorder) return;
    if (object == &type_poison) object = template_of(c, member->field.object);
    Name name = member->field.name;
    quetzal_offer_members(c, name, object);
    const FieldInfo *field = quetzal_find_field(c, object, name.text);
    if (field) recorder_use(c->job->recorder, name.span, field->syntax->name);
}

void quetzal_record_shown(Checker *c, Span span, const Type *type) {
    // A fallible call comes first as itself, and then as its value.
    if (!c->job->recorder || c->job->recorder->shown.start == span.start) return;
    c->job->recorder->shown = span;
    c->job->recorder->shown_type = quetzal_type_name(c, type);
}
