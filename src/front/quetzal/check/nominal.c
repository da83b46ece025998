// Declares structs and enums, and keeps their fields, defaults and variants.
#include "front/quetzal/check/c/c.h"
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/record.h"

#include <string.h>

// Looking up --------------------------------------------------------------------------------------------------------

static Nominal *nominal_of(Checker *c, const Type *type) {
    return table_get(&c->nominals, KEY_OF_ADDRESS(type));
}

const Nominal *quetzal_nominal(Checker *c, const Type *type) {
    return nominal_of(c, type);
}

FieldInfo *quetzal_find_field(Checker *c, const Type *type, const char *name) {
    if (type->kind != TYPE_STRUCT) return NULL;
    return table_get(&nominal_of(c, type)->records.items[0]->fields_by_name, text_of(name));
}

const Record *quetzal_find_variant(Checker *c, const Type *type, Name name) {
    const Nominal *nominal = nominal_of(c, type);
    const Record *variant = table_get(&nominal->variants_by_name, text_of(name.text));
    quetzal_offer_variants(c, name, nominal);
    if (variant) quetzal_record_use(c, name.span, variant->name);
    if (variant || skipped_has(nominal->symbol->file->skipped, name.text)) return variant;
    Name owner = nominal->symbol->name;
    Diagnostic *error =
        diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_UNKNOWN_VARIANT, owner.text, name.text));
    diag_note(c->diagnostics, error, owner.span, MESSAGE(MSG_DECLARED_HERE, owner.text));
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    VEC_EACH (i, type->fields)
        if (!suggest_consider(&suggestion, text_of(type->fields.items[i].name))) break;
    suggest_help(&suggestion, error);
    return NULL;
}

// Defaults ----------------------------------------------------------------------------------------------------------

// A default is a function of its own, which has the names of the struct's file and none of its caller's.
static void make_initialiser(Checker *c, const Nominal *nominal, FieldInfo *field) {
    field->initialiser = function_new(c->program, NULL, field->syntax->initial->span, field->type);
    field->initialiser->is_glue = true;
    VEC_PUSH(c->arena, &c->deferred,
             ((Deferred){nominal->symbol, nominal->instance, field->initialiser, field->syntax}));
}

Node *quetzal_default(Checker *c, const Nominal *nominal, FieldInfo *field, Span use) {
    if (c->is_trial) return build_poison(c->program);
    if (!field->initialiser) make_initialiser(c, nominal, field);
    return build_call(c->program, use, field->initialiser, NO_NODES);
}

void quetzal_define_default(Checker *c, Function *function, const TypedName *field) {
    Routine outer = quetzal_enter_function(c, function, NULL);
    Expected expected = {function->result, field->name.span, MSG_QUETZAL_FIELD_DECLARED, .name = field->name.text};
    function->body = quetzal_value_as(c, field->initial, &expected);
    quetzal_leave_function(c, outer);
}

// Defining ----------------------------------------------------------------------------------------------------------

Type *quetzal_new_nominal(Checker *c, const Symbol *symbol, const Instance *instance) {
    const char *name = instance ? quetzal_instance_name(c, instance) : symbol->name.text;
    Type *type = (symbol->declaration->kind == DECL_ENUM ? type_enum : type_struct)(&c->program->types, name);
    if (instance) type->printed_name = symbol->name.text;
    Nominal nominal = {.symbol = symbol, .instance = instance};
    table_entry(c->arena, &c->nominals, KEY_OF_ADDRESS(type))->value = arena_copy(c->arena, &nominal, sizeof nominal);
    return type;
}

// `holder` is the struct, or the variant's own type.
static Record *add_record(Checker *c, Nominal *nominal, Type *holder, Name name, TypedNames fields) {
    Record *record = ARENA_NEW(c->arena, Record);
    *record = (Record){.name = name, .index = nominal->records.count};
    VEC_PUSH(c->arena, &nominal->records, record);
    bool is_extern = nominal->symbol->declaration->linkage == LINKAGE_EXTERN;
    VEC_EACH (i, fields) {
        const TypedName *syntax = &fields.items[i];
        FieldInfo *field = ARENA_NEW(c->arena, FieldInfo);
        const Type *type = (is_extern ? quetzal_c_field_type : quetzal_type)(c, syntax->type);
        *field = (FieldInfo){record->fields.count, type, .syntax = syntax};
        TableEntry *entry = table_entry(c->arena, &record->fields_by_name, text_of(syntax->name.text));
        if (entry->value) {
            report_duplicate(c->diagnostics, syntax->name.span, syntax->name.text,
                             ((FieldInfo *)entry->value)->syntax->name.span);
            continue;
        }
        entry->value = field;
        VEC_PUSH(c->arena, &record->fields, field);
        VEC_PUSH(c->arena, &holder->fields, ((Field){syntax->name.text, field->type}));
        if (!syntax->initial)
            VEC_PUSH(c->arena, &record->required, field);
        else if (!quetzal_is_generic(nominal->symbol))
            make_initialiser(c, nominal, field);
    }
    return record;
}

static void add_variant(Checker *c, Nominal *nominal, Type *type, const VariantSyntax *syntax) {
    Name name = syntax->name;
    const Record *first = table_get(&nominal->variants_by_name, text_of(name.text));
    if (first) {
        report_duplicate(c->diagnostics, name.span, name.text, first->name.span);
        return;
    }
    Record *variant =
        add_record(c, nominal, type_add_variant(&c->program->types, type, name.text), name, syntax->fields);
    table_entry(c->arena, &nominal->variants_by_name, text_of(name.text))->value = variant;
}

static void finish_one(Checker *c) {
    if (!--c->unfinished_types) quetzal_check_deferred_keys(c);
}

void quetzal_define_nominal(Checker *c, Type *type) {
    Nominal *nominal = nominal_of(c, type);
    const Decl *decl = nominal->symbol->declaration;
    c->unfinished_types++;
    if (decl->kind == DECL_STRUCT) add_record(c, nominal, type, decl->name, decl->fields);
    for (uint32_t i = 0; decl->kind == DECL_ENUM && i < decl->variants.count; i++)
        add_variant(c, nominal, type, &decl->variants.items[i]);
    finish_one(c);
}

// Entering a type again at the prompt -------------------------------------------------------------------------------

static Text text_at(Checker *c, Span span) {
    return source_text(sources_position(c->diagnostics->sources, span).source, span);
}

static bool are_written_alike(Checker *c, const Expr *one, const Expr *other) {
    return one && other ? text_equal(text_at(c, one->span), text_at(c, other->span)) : one == other;
}

static bool has_same_fields(Checker *c, const Record *record, Name name, TypedNames fields) {
    bool same = strcmp(record->name.text, name.text) == 0 && record->fields.count == fields.count;
    for (uint32_t i = 0; same && i < fields.count; i++) {
        const FieldInfo *old = record->fields.items[i];
        const TypedName *field = &fields.items[i];
        same = strcmp(old->syntax->name.text, field->name.text) == 0 && old->type == quetzal_type(c, field->type) &&
               are_written_alike(c, old->syntax->initial, field->initial);
    }
    return same;
}

static bool is_same_type(Checker *c, const Symbol *earlier, const Decl *decl) {
    bool is_extern = decl->linkage == LINKAGE_EXTERN || earlier->declaration->linkage == LINKAGE_EXTERN;
    if (is_extern || quetzal_is_generic(earlier) || decl->type_parameters.count ||
        earlier->declaration->kind != decl->kind)
        return text_equal(text_at(c, earlier->declaration->span), text_at(c, decl->span));
    const Nominal *nominal = nominal_of(c, earlier->type);
    if (decl->kind == DECL_STRUCT) return has_same_fields(c, nominal->records.items[0], decl->name, decl->fields);
    bool same = nominal->records.count == decl->variants.count;
    for (uint32_t i = 0; same && i < decl->variants.count; i++)
        same =
            has_same_fields(c, nominal->records.items[i], decl->variants.items[i].name, decl->variants.items[i].fields);
    return same;
}

static bool declares_type(const Decl *decl) {
    return decl->kind == DECL_STRUCT || decl->kind == DECL_ENUM;
}

static const Symbol *earlier_type(Checker *c, const Decl *decl) {
    const Symbol *earlier = quetzal_earlier_definition(c, &c->module->procedures, decl->name.text);
    return earlier && earlier->kind == SYMBOL_TYPE ? earlier : NULL;
}

// Types that are entered again just as they were stay the same. If one of them changes, all are new, since the others
// may hold it.
static bool changes_a_type(Checker *c, const File *file) {
    uint32_t count = c->diagnostics->items.count;
    bool changes = false;
    c->is_trial = true;
    VEC_EACH (i, file->declarations) {
        const Decl *decl = file->declarations.items[i];
        const Symbol *earlier = declares_type(decl) ? earlier_type(c, decl) : NULL;
        if (earlier && !is_same_type(c, earlier, decl)) changes = true;
    }
    c->is_trial = false;
    quetzal_unsay(c, count, NULL);
    return changes;
}

// A file's types ----------------------------------------------------------------------------------------------------

void quetzal_declare_types(Checker *c, const File *file) {
    bool keeps_old = !changes_a_type(c, file);
    Symbols types = {0};
    VEC_EACH (i, file->declarations) {
        const Decl *decl = file->declarations.items[i];
        if (decl->kind == DECL_POISON && decl->name.text && *decl->name.text)
            quetzal_publish(c, quetzal_new_symbol(c, SYMBOL_POISON, decl->name, decl), (Span){0});
        if (!declares_type(decl) || (keeps_old && earlier_type(c, decl))) continue;
        Symbol *symbol = quetzal_new_symbol(c, SYMBOL_TYPE, decl->name, decl);
        symbol->type = quetzal_new_nominal(c, symbol, NULL);
        quetzal_publish_procedure(c, symbol);
        VEC_PUSH(c->arena, &types, symbol);
    }
    c->unfinished_types++;
    VEC_EACH (i, types) {
        if (!quetzal_is_generic(types.items[i])) {
            quetzal_define_nominal(c, types.items[i]->type);
            continue;
        }
        quetzal_try_generic_head(c, types.items[i]);
        VEC_PUSH(c->arena, &c->untried, types.items[i]);
    }
    finish_one(c);
    VEC_EACH (i, types) quetzal_c_struct(c, types.items[i]->type);
}
