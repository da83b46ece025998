// Turns the syntax of types into the core's types.
#include "front/map_key.h"
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/record.h"

#include <string.h>

const char *quetzal_type_name(Checker *c, const Type *type) {
    return type_name(c->arena, type);
}

const Type *quetzal_without_optional(const Type *type) {
    return type->kind == TYPE_OPTIONAL ? type->element : type;
}

const Type *quetzal_without_fallible(const Type *type) {
    return type->kind == TYPE_FALLIBLE ? type->element : type;
}

// Keys --------------------------------------------------------------------------------------------------------------

static bool check_key(Checker *c, const Type *key, Span span) {
    const Type *spoiler = map_key_spoiler(c->arena, key);
    if (!spoiler) return true;
    quetzal_refuse(c, span, MESSAGE(MSG_QUETZAL_BAD_KEY, quetzal_type_name(c, key)),
                   spoiler == key ? MESSAGE(MSG_QUETZAL_THE_KEY_TYPES)
                                  : MESSAGE(MSG_QUETZAL_KEY_HOLDS, quetzal_type_name(c, spoiler)));
    return false;
}

const Type *quetzal_map_type(Checker *c, const Type *key, Span key_span, const Type *value) {
    if (c->unfinished_types && (key->kind == TYPE_TUPLE || key->kind == TYPE_ENUM))
        VEC_PUSH(c->arena, &c->keys, ((DeferredKey){key, key_span, c->instance}));
    else if (!check_key(c, key, key_span))
        return &type_poison;
    return type_map(&c->program->types, key, value);
}

void quetzal_check_deferred_keys(Checker *c) {
    VEC_EACH (i, c->keys) {
        DeferredKey key = c->keys.items[i];
        Detour detour = key.instance ? quetzal_enter(c, key.instance->generic, key.instance) : (Detour){0};
        check_key(c, key.type, key.span);
        if (key.instance) quetzal_leave(c, detour);
    }
    c->keys.count = 0;
}

// Names -------------------------------------------------------------------------------------------------------------

const char *const quetzal_plain_type_names[] = {"int", "string", "float", "bool", "bytes", "c_ptr", NULL};

static const Type *named_among(const Type *const *types, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(types[i]->name, name) == 0) return types[i];
    return NULL;
}

static const Symbol *declared_type(Checker *c, const char *name) {
    const Symbol *symbol = quetzal_find(&c->module->procedures, name);
    return symbol && (symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_POISON) ? symbol : NULL;
}

// A type that no declaration stands for, or NULL.
static const Type *plain_type(Checker *c, const char *name) {
    static const Type *const reserved[] = {&type_int, &type_string, &type_float, &type_bool};
    static const Type *const others[] = {&type_bytes, &type_pointer};
    const Type *type = named_among(reserved, COUNT_OF(reserved), name);
    if (type) return type;
    const Type **parameter = quetzal_type_parameter(c->instance, name);
    if (parameter) return *parameter;
    if (declared_type(c, name)) return NULL;
    type = named_among(others, COUNT_OF(others), name);
    return type ? type : named_among(c->job->host_types.items, c->job->host_types.count, name);
}

bool quetzal_is_type_name(Checker *c, const char *name) {
    return plain_type(c, name) || declared_type(c, name);
}

static const Symbol *find_type_symbol(Checker *c, const TypeSyntax *named) {
    if (!named->module.text) return declared_type(c, named->name.text);
    const Symbol *import = quetzal_find(&c->module->procedures, named->module.text);
    if (!import || import->kind != SYMBOL_IMPORT) return import && import->kind == SYMBOL_POISON ? import : NULL;
    quetzal_note_use(c, import, named->module.span);
    quetzal_record_use(c, named->module.span, import->name);
    const Symbol *symbol = quetzal_path_procedure(c, (Path){named->name, import});
    return symbol && symbol->kind != SYMBOL_PROC ? symbol : NULL;
}

const Symbol *quetzal_type_symbol(Checker *c, const TypeSyntax *named) {
    const Symbol *symbol = find_type_symbol(c, named);
    if (symbol) quetzal_record_use(c, named->name.span, symbol->name);
    return symbol;
}

static void report_unknown(Checker *c, const TypeSyntax *syntax) {
    const Symbol *import = syntax->module.text ? quetzal_find(&c->module->procedures, syntax->module.text) : NULL;
    if (import && import->kind == SYMBOL_IMPORT)
        quetzal_report_unknown_member(c, (Path){syntax->name, import});
    else if (syntax->module.text)
        quetzal_refuse(c, syntax->module.span, MESSAGE(MSG_QUETZAL_UNKNOWN_IMPORT, syntax->module.text),
                       MESSAGE(MSG_QUETZAL_IMPORT_UNDER_NAME, syntax->module.text));
    else if (c_type_narrow(syntax->name.text))
        quetzal_refuse(c, syntax->span, MESSAGE(MSG_QUETZAL_NARROW_ELSEWHERE, syntax->name.text),
                       MESSAGE(MSG_WRITE_INSTEAD, c_type_narrow(syntax->name.text)->seen->name));
    else
        quetzal_report_unknown_type(c, syntax->name);
}

static bool check_argument_count(Checker *c, const TypeSyntax *syntax, TypeParameters parameters) {
    if (syntax->parameters.count == parameters.count) return true;
    Buffer form = {.arena = c->arena};
    buffer_add(&form, text_of(syntax->name.text));
    VEC_EACH (i, parameters) buffer_format(&form, "%s%s", i ? ", " : "[", parameters.items[i].text);
    if (parameters.count) buffer_add_byte(&form, ']');
    Message message = MESSAGE(MSG_QUETZAL_TYPE_ARGUMENT_COUNT, syntax->name.text,
                              text_number(c->arena, parameters.count), text_number(c->arena, syntax->parameters.count));
    quetzal_refuse(c, syntax->span, message, MESSAGE(MSG_QUETZAL_TYPE_IS_WRITTEN, buffer_text(&form).bytes));
    return false;
}

// Any type ----------------------------------------------------------------------------------------------------------

static const Type **resolve_parameters(Checker *c, const TypeSyntax *syntax) {
    const Type **types = ARENA_ARRAY(c->arena, const Type *, syntax->parameters.count);
    VEC_EACH (i, syntax->parameters) types[i] = quetzal_type(c, syntax->parameters.items[i]);
    return types;
}

static const Type *resolve_name(Checker *c, const TypeSyntax *syntax) {
    const Type **arguments = resolve_parameters(c, syntax);
    const Type *plain = syntax->module.text ? NULL : plain_type(c, syntax->name.text);
    quetzal_offer_types(c, syntax);
    if (plain) quetzal_record_plain_type(c, syntax->name);
    if (plain) return check_argument_count(c, syntax, (TypeParameters){0}) ? plain : &type_poison;
    const Symbol *symbol = quetzal_type_symbol(c, syntax);
    if (!symbol) report_unknown(c, syntax);
    if (!symbol || symbol->kind != SYMBOL_TYPE) return &type_poison;
    quetzal_note_use(c, symbol, syntax->name.span);
    if (!check_argument_count(c, syntax, symbol->declaration->type_parameters)) return &type_poison;
    return quetzal_is_generic(symbol) ? quetzal_type_instance(c, symbol, arguments, syntax->span) : symbol->type;
}

const Type *quetzal_type(Checker *c, const TypeSyntax *syntax) {
    if (!syntax) return &type_void;
    Types *types = &c->program->types;
    switch (syntax->kind) {
    case SYNTAX_POISON: break;
    case SYNTAX_NAMED: return resolve_name(c, syntax);
    case SYNTAX_LIST: return type_list(types, quetzal_type(c, syntax->element));
    case SYNTAX_MAP: {
        const Type *key = quetzal_type(c, syntax->key);
        return quetzal_map_type(c, key, syntax->key->span, quetzal_type(c, syntax->element));
    }
    case SYNTAX_OPTIONAL: return type_optional(types, quetzal_type(c, syntax->element));
    case SYNTAX_PROC: {
        const Type **parameters = resolve_parameters(c, syntax);
        return type_function(types, parameters, syntax->parameters.count, quetzal_type(c, syntax->element));
    }
    case SYNTAX_TUPLE: return type_tuple(types, resolve_parameters(c, syntax), syntax->parameters.count);
    case SYNTAX_FALLIBLE: return type_fallible(types, quetzal_type(c, syntax->element));
    }
    return &type_poison;
}
