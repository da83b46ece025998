// Turns the syntax of types into the core's types, and keeps the fields of each struct.
#include "front/quetzal/check/checker.h"

#include <string.h>

static const Type *type_named(Checker *c, const char *name) {
    static const Type *const reserved[] = {&type_int, &type_string, &type_float, &type_bool};
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (strcmp(reserved[i]->name, name) == 0) return reserved[i];
    const Symbol *symbol = quetzal_find(&c->module->procedures, name);
    if (symbol && symbol->kind != SYMBOL_PROC) return symbol->kind == SYMBOL_STRUCT ? symbol->type : &type_poison;
    return strcmp(name, type_pointer.name) == 0 ? &type_pointer : NULL;
}

bool quetzal_is_type_name(Checker *c, const char *name) {
    return type_named(c, name) != NULL;
}

static const Type *resolve_name(Checker *c, const TypeSyntax *syntax) {
    const Type *type = type_named(c, syntax->name);
    if (type) return type;
    if (strcmp(syntax->name, type_c_int.name) == 0)
        quetzal_refuse(c, syntax->span, MESSAGE(MSG_QUETZAL_C_INT_ELSEWHERE),
                       MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, "int"));
    else
        quetzal_report_unknown_type(c, (Name){syntax->name, syntax->span});
    return &type_poison;
}

const Type *quetzal_map_type(Checker *c, const Type *key, Span key_span, const Type *value) {
    if (type_fits(key, &type_int) || key == &type_bool || key == &type_string)
        return type_map(&c->program->types, key, value);
    quetzal_refuse(c, key_span, MESSAGE(MSG_QUETZAL_BAD_KEY, quetzal_type_name(c, key)),
                   MESSAGE(MSG_QUETZAL_THE_KEY_TYPES));
    return &type_poison;
}

static const Type *resolve_proc(Checker *c, const TypeSyntax *syntax) {
    const Type **parameters = ARENA_ARRAY(c->arena, const Type *, syntax->parameters.count);
    VEC_EACH (i, syntax->parameters) parameters[i] = quetzal_type(c, syntax->parameters.items[i]);
    return type_function(&c->program->types, parameters, syntax->parameters.count, quetzal_type(c, syntax->element));
}

const Type *quetzal_type(Checker *c, const TypeSyntax *syntax) {
    if (!syntax) return &type_void;
    switch (syntax->kind) {
    case SYNTAX_POISON: break;
    case SYNTAX_NAMED: return resolve_name(c, syntax);
    case SYNTAX_LIST: return type_list(&c->program->types, quetzal_type(c, syntax->element));
    case SYNTAX_MAP: {
        const Type *key = quetzal_type(c, syntax->key);
        return quetzal_map_type(c, key, syntax->key->span, quetzal_type(c, syntax->element));
    }
    case SYNTAX_OPTIONAL: return type_optional(&c->program->types, quetzal_type(c, syntax->element));
    case SYNTAX_PROC: return resolve_proc(c, syntax);
    }
    return &type_poison;
}

const char *quetzal_type_name(Checker *c, const Type *type) {
    return type_name(c->arena, type);
}

// Structs -----------------------------------------------------------------------------------------------------------

typedef struct {
    Span span;
    Table fields; // FieldInfos, by name.
} StructInfo;

static TableEntry *entry_for(Checker *c, const Type *type) {
    uintptr_t address = (uintptr_t)type;
    return table_entry(c->arena, &c->structs, KEY_OF(address));
}

void quetzal_define_struct(Checker *c, Type *type, const Decl *decl) {
    StructInfo *info = entry_for(c, type)->value = ARENA_NEW(c->arena, StructInfo);
    info->span = decl->name.span;
    VEC_EACH (i, decl->fields) {
        Name name = decl->fields.items[i].name;
        FieldInfo field = {type->fields.count, quetzal_type(c, decl->fields.items[i].type), name.span};
        TableEntry *entry = table_entry(c->arena, &info->fields, text_of(name.text));
        if (entry->value) {
            report_duplicate(c->diagnostics, name.span, name.text, ((const FieldInfo *)entry->value)->span);
            continue;
        }
        entry->value = arena_copy(c->arena, &field, sizeof field);
        VEC_PUSH(c->arena, &type->fields, ((Field){name.text, field.type}));
    }
}

const FieldInfo *quetzal_find_field(Checker *c, const Type *type, const char *name) {
    if (type->kind != TYPE_STRUCT) return NULL;
    const StructInfo *info = entry_for(c, type)->value;
    return table_get(&info->fields, text_of(name));
}

Span quetzal_struct_span(Checker *c, const Type *type) {
    const StructInfo *info = entry_for(c, type)->value;
    return info->span;
}
