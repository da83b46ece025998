// Describes declarations to the job's recorder, and tells it of their uses. Nothing here is called without one.
#include "front/quoi/check/check.h"

static const char *spell_all(Checker *c, Declarators all) {
    Buffer out = {.arena = c->arena};
    VEC_EACH (i, all)
        buffer_format(&out, "%s%s %s", i ? ", " : "", recorder_text(c->job->recorder, all.items[i].type->span),
                      all.items[i].name.text);
    return buffer_text(&out).bytes;
}

void quoi_record_variable(Checker *c, EntityKind kind, Name name, const Type *type) {
    const char *form = type == &type_poison ? NULL : text_format(c->arena, "%s %s", quoi_type_name(c, type), name.text);
    recorder_declare(c->job->recorder, kind, name, form)->is_outermost = !c->variables.depth;
}

void quoi_record_function(Checker *c, const FunctionSyntax *syntax) {
    Buffer form = {.arena = c->arena};
    buffer_format(&form, "fun %s(%s)", syntax->name.text, spell_all(c, syntax->parameters));
    VEC_EACH (i, syntax->results)
        buffer_format(&form, "%s%s", i ? ", " : " -> ",
                      recorder_text(c->job->recorder, syntax->results.items[i]->span));
    recorder_declare(c->job->recorder, ENTITY_FUNCTION, syntax->name, buffer_text(&form).bytes)->is_outermost = true;
}

void quoi_record_datatype(Checker *c, const DatatypeSyntax *syntax) {
    const char *form = text_format(c->arena, "datatype %s { %s }", syntax->name.text, spell_all(c, syntax->fields));
    Entity *owner = recorder_declare(c->job->recorder, ENTITY_STRUCT, syntax->name, form);
    owner->is_outermost = true;
    VEC_EACH (i, syntax->fields) {
        Declarator *field = &syntax->fields.items[i];
        form = spell_all(c, (Declarators){field, 1, 1});
        recorder_declare(c->job->recorder, ENTITY_FIELD, field->name, form)->owner = owner;
    }
}

void quoi_record_use(Checker *c, const Scopes *scopes, Name name) {
    Recorder *recorder = c->job->recorder;
    const Binding *binding = scopes_find(scopes, name.text);
    if (binding) recorder_use(recorder, name.span, (Name){binding->name, binding->span});
    if (!recorder_reaches(recorder, name.span)) return;
    scopes_offer(scopes, recorder);
    if (scopes != &c->variables && scopes != &c->functions) return;
    // What follows the name is yet to be typed, so it may be any of the three.
    recorder->is_open = true;
    scopes_offer(&c->variables, recorder);
    scopes_offer(&c->functions, recorder);
    scopes_offer(&c->datatypes, recorder);
}

void quoi_record_shown(Checker *c, Span span, const Type *type) {
    Buffer out = {.arena = c->arena};
    if (type->kind != TYPE_TUPLE) buffer_add(&out, text_of(quoi_type_name(c, type)));
    for (uint32_t i = 0; type->kind == TYPE_TUPLE && i < type->fields.count; i++)
        buffer_format(&out, "%s%s", i ? ", " : "", quoi_type_name(c, type->fields.items[i].type));
    c->job->recorder->shown = span;
    c->job->recorder->shown_type = buffer_text(&out).bytes;
}
