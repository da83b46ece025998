// Offers the recorder all that could stand in the place of a name.
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/record.h"
#include "front/quetzal/library.h"

static void offer_word(Checker *c, EntityKind kind, const char *word) {
    Name name = {.text = word};
    recorder_declare(c->job->recorder, kind, name, NULL);
    recorder_offer(c->job->recorder, name);
}

// Names -------------------------------------------------------------------------------------------------------------

void quetzal_offer_path(Checker *c, Path path) {
    Recorder *recorder = c->job->recorder;
    if (!recorder_reaches(recorder, path.name.span)) return;
    if (path.import) {
        Symbols own = path.import->imported->own;
        VEC_EACH (i, own) recorder_offer(recorder, own.items[i]->name);
        return;
    }
    recorder->is_open = true;
    scopes_offer(&c->module->variables, recorder);
    scopes_offer(&c->module->procedures, recorder);
    quetzal_offer_builtins(c, NULL);
}

static void offer_if_type(Checker *c, const Symbol *symbol) {
    if (symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_IMPORT) recorder_offer(c->job->recorder, symbol->name);
}

void quetzal_offer_types(Checker *c, const TypeSyntax *named) {
    if (!recorder_reaches(c->job->recorder, named->name.span)) return;
    const Scopes *procedures = &c->module->procedures;
    if (named->module.text) {
        const Symbol *import = quetzal_find(procedures, named->module.text);
        if (!import || import->kind != SYMBOL_IMPORT) return;
        VEC_EACH (i, import->imported->own) offer_if_type(c, import->imported->own.items[i]);
        return;
    }
    TypeParameters parameters = c->instance ? c->instance->generic->declaration->type_parameters : (TypeParameters){0};
    VEC_EACH (i, parameters) recorder_offer(c->job->recorder, parameters.items[i]);
    VEC_EACH (i, procedures->bindings) offer_if_type(c, procedures->bindings.items[i]->value);
    for (const char *const *plain = quetzal_plain_type_names; *plain; plain++) offer_word(c, ENTITY_TYPE, *plain);
}

void quetzal_offer_modules(Checker *c, Name name) {
    if (!recorder_reaches(c->job->recorder, name.span)) return;
    for (const StandardModule *module = quetzal_standard_modules; module->name; module++)
        offer_word(c, ENTITY_MODULE, module->name);
}

// Members -----------------------------------------------------------------------------------------------------------

void quetzal_offer_fields(Checker *c, Span span, const Record *record) {
    if (!recorder_reaches(c->job->recorder, span)) return;
    VEC_EACH (i, record->fields) recorder_offer(c->job->recorder, record->fields.items[i]->syntax->name);
}

void quetzal_offer_variants(Checker *c, Name name, const Nominal *nominal) {
    if (!recorder_reaches(c->job->recorder, name.span)) return;
    VEC_EACH (i, nominal->records) recorder_offer(c->job->recorder, nominal->records.items[i]->name);
}

// A template fits no parameter, so its methods are told by the name that their first parameter's type is written with.
static bool names_first(const Symbol *procedure, const Symbol *type) {
    TypedNames parameters = procedure->declaration->proc->parameters;
    const TypeSyntax *first = parameters.count ? parameters.items[0].type : NULL;
    return first && first->kind == SYNTAX_NAMED &&
           quetzal_find(&procedure->module->procedures, first->name.text) == type;
}

static void offer_if_method(Checker *c, const Symbol *symbol, const Type *object) {
    if (symbol->kind != SYMBOL_PROC) return;
    const Nominal *nominal = quetzal_nominal(c, object);
    bool is_template = nominal && quetzal_is_generic(nominal->symbol) && !nominal->instance;
    if (is_template ? names_first(symbol, nominal->symbol) : quetzal_takes_first(c, symbol, object))
        recorder_offer(c->job->recorder, symbol->name);
}

static void offer_methods_of(Checker *c, const Module *module, const Type *object) {
    VEC_EACH (i, module->own) offer_if_method(c, module->own.items[i], object);
}

// In the order in which a call looks for them.
void quetzal_offer_members(Checker *c, Name name, const Type *object) {
    if (!recorder_reaches(c->job->recorder, name.span) || object == &type_poison) return;
    const Nominal *nominal = quetzal_nominal(c, quetzal_without_optional(object));
    if (object->kind == TYPE_STRUCT) quetzal_offer_fields(c, name.span, nominal->records.items[0]);
    if (nominal) offer_methods_of(c, nominal->symbol->module, object);
    const Module *module = c->module;
    VEC_EACH (i, module->procedures.bindings) offer_if_method(c, module->procedures.bindings.items[i]->value, object);
    VEC_EACH (i, module->named_imports) offer_methods_of(c, module->named_imports.items[i]->imported, object);
    quetzal_offer_builtins(c, object);
}
