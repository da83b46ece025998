// Decides which types may stand where in a C signature, and lays out `extern struct`s.
#include "front/quetzal/check/c/c.h"

// A struct crosses field by field, and nesting can double its size with each line.
enum { LARGEST_STRUCT = 16384 };

typedef enum {
    AS_VALUE,     // A result, or a parameter of an export or of a callback.
    AS_PARAMETER, // Of an extern.
    AS_FURTHER,   // An argument for `...`.
    AS_STORED,    // A field, or what `&` points to.
} Use;

static const CType *poison(Checker *c) {
    return c_type_plain(c->arena, &type_poison);
}

static bool is_allowed(const CType *type, Use use) {
    switch (type->kind) {
    case C_POINTER: return use != AS_STORED || type->seen->kind == TYPE_OPTIONAL;
    case C_STRING: return use != AS_STORED;
    case C_STRUCT: return use != AS_FURTHER;
    case C_BUFFER:
    case C_REFERENCE:
    case C_FUNCTION: return use == AS_PARAMETER || use == AS_FURTHER;
    case C_VOID:
    case C_BOOL:
    case C_SIGNED:
    case C_UNSIGNED:
    case C_FLOAT: break;
    }
    return true;
}

static const CType *refuse(Checker *c, const Type *type, Span span, Use use) {
    static const MessageId errors[] = {MSG_QUETZAL_NOT_A_C_TYPE, MSG_QUETZAL_NOT_A_C_TYPE,
                                       MSG_QUETZAL_NOT_A_FURTHER_TYPE, MSG_QUETZAL_NOT_A_STORED_TYPE};
    static const MessageId helps[] = {MSG_QUETZAL_THE_C_TYPES, MSG_QUETZAL_THE_C_PARAMETERS,
                                      MSG_QUETZAL_THE_FURTHER_TYPES, MSG_QUETZAL_THE_STORED_TYPES};
    const char *name = quetzal_type_name(c, type);
    Message help = MESSAGE(helps[use]);
    if (type->kind == TYPE_STRUCT && use != AS_FURTHER) help = MESSAGE(MSG_QUETZAL_DECLARE_EXTERN_STRUCT, name);
    if (use == AS_VALUE && (type->kind == TYPE_FUNCTION || c_type_plain(c->arena, type)))
        help = MESSAGE(MSG_QUETZAL_ONLY_AS_PARAMETER);
    quetzal_refuse(c, span, MESSAGE(errors[use], name), help);
    return poison(c);
}

static const CType *of_type(Checker *c, const Type *type, Span span, Use use) {
    const CType *result = type->kind == TYPE_STRUCT ? quetzal_c_struct(c, type) : c_type_plain(c->arena, type);
    return result && is_allowed(result, use) ? result : refuse(c, type, span, use);
}

static const CType *narrow_named_by(const TypeSyntax *syntax) {
    return syntax && quetzal_is_bare_name(syntax) ? c_type_narrow(syntax->name.text) : NULL;
}

// Structs -----------------------------------------------------------------------------------------------------------

const Type *quetzal_c_field_type(Checker *c, const TypeSyntax *syntax) {
    const CType *narrow = narrow_named_by(syntax);
    return narrow ? narrow->seen : quetzal_type(c, syntax);
}

static const CType *field_type(Checker *c, const FieldInfo *field) {
    const TypeSyntax *syntax = field->syntax->type;
    const CType *type = narrow_named_by(syntax);
    if (!type) type = of_type(c, field->type, syntax->span, AS_STORED);
    if (type->seen) return type;
    quetzal_refuse(c, syntax->span, MESSAGE(MSG_QUETZAL_C_STRUCT_HOLDS_ITSELF, field->type->name),
                   MESSAGE(MSG_WRITE_INSTEAD, "c_ptr?"));
    return poison(c);
}

static const CType *lay_out(Checker *c, const Record *record, CType *layout) {
    Name name = record->name;
    bool is_sound = true;
    VEC_EACH (i, record->fields) {
        const CType *field = field_type(c, record->fields.items[i]);
        is_sound &= field->seen != &type_poison;
        if (layout->size <= LARGEST_STRUCT) c_type_add_field(c->arena, layout, field);
    }
    if (!is_sound) return poison(c);
    if (layout->size && layout->size <= LARGEST_STRUCT) return layout;
    Message message = layout->size
                          ? MESSAGE(MSG_QUETZAL_C_STRUCT_TOO_LARGE, name.text, text_number(c->arena, LARGEST_STRUCT))
                          : MESSAGE(MSG_QUETZAL_C_STRUCT_EMPTY, name.text);
    quetzal_refuse(c, name.span, message, MESSAGE(MSG_QUETZAL_HOLD_IT_BY_POINTER));
    return poison(c);
}

// While a struct is being laid out, its `seen` is NULL.
const CType *quetzal_c_struct(Checker *c, const Type *type) {
    const Nominal *nominal = quetzal_nominal(c, type);
    if (!nominal || nominal->symbol->declaration->linkage != LINKAGE_EXTERN) return NULL;
    const CType *known = table_get(&c->c_structs, KEY_OF_ADDRESS(type));
    if (known) return known;
    CType *layout = arena_copy(c->arena, &(CType){.kind = C_STRUCT, .alignment = 1}, sizeof(CType));
    table_entry(c->arena, &c->c_structs, KEY_OF_ADDRESS(type))->value = layout;
    const CType *result = lay_out(c, nominal->records.items[0], layout);
    layout->seen = type;
    table_entry(c->arena, &c->c_structs, KEY_OF_ADDRESS(type))->value = (CType *)result;
    return result;
}

// Signatures --------------------------------------------------------------------------------------------------------

static void add_parameter(Checker *c, CType *function, const CType *parameter) {
    VEC_PUSH(c->arena, &function->parts, (CPart){.type = parameter});
}

static const CType *reference_to(Checker *c, const CType *element) {
    return c_type_pointer(c->arena, C_REFERENCE, element->seen, element);
}

const Type *quetzal_seen_signature(Checker *c, const CType *signature) {
    Type *seen = ARENA_NEW(c->arena, Type);
    VEC_EACH (i, signature->parts)
        VEC_PUSH(c->arena, &seen->fields, (Field){.type = signature->parts.items[i].type->seen});
    seen->element = signature->element->seen;
    return seen;
}

static const CType *of_syntax(Checker *c, const TypeSyntax *syntax, Use use);

static const CType *function_pointer(Checker *c, const TypeSyntax *syntax, bool is_optional) {
    CType *function = c_type_pointer(c->arena, C_FUNCTION, NULL, NULL);
    const Type **seen = ARENA_ARRAY(c->arena, const Type *, syntax->parameters.count);
    VEC_EACH (i, syntax->parameters) {
        add_parameter(c, function, of_syntax(c, syntax->parameters.items[i], AS_VALUE));
        seen[i] = VEC_LAST(function->parts).type->seen;
    }
    function->element = of_syntax(c, syntax->element, AS_VALUE);
    function->seen = type_function(&c->program->types, seen, syntax->parameters.count, function->element->seen);
    if (is_optional) function->seen = type_optional(&c->program->types, function->seen);
    return function;
}

static const CType *of_syntax(Checker *c, const TypeSyntax *syntax, Use use) {
    if (!syntax) return c_type_plain(c->arena, &type_void);
    const CType *narrow = narrow_named_by(syntax);
    if (narrow) return narrow;
    const TypeSyntax *present = syntax->kind == SYNTAX_OPTIONAL ? syntax->element : syntax;
    if (use == AS_PARAMETER && present->kind == SYNTAX_PROC) return function_pointer(c, present, present != syntax);
    return of_type(c, quetzal_type(c, syntax), syntax->span, use);
}

const CType *quetzal_c_signature(Checker *c, const Decl *decl) {
    CType *signature = c_type_pointer(c->arena, C_FUNCTION, NULL, NULL);
    VEC_EACH (i, decl->proc->parameters) {
        const TypedName *parameter = &decl->proc->parameters.items[i];
        if (parameter->is_reference)
            add_parameter(c, signature, reference_to(c, of_syntax(c, parameter->type, AS_STORED)));
        else
            add_parameter(c, signature,
                          of_syntax(c, parameter->type, decl->linkage == LINKAGE_EXTERN ? AS_PARAMETER : AS_VALUE));
    }
    signature->element = of_syntax(c, decl->proc->result, AS_VALUE);
    return signature;
}

const CType *quetzal_c_further_type(Checker *c, const Type *type, Span span, bool is_reference) {
    if (is_reference) return reference_to(c, of_type(c, type, span, AS_STORED));
    if (type->kind != TYPE_FUNCTION) return of_type(c, type, span, AS_FURTHER);
    CType *function = c_type_pointer(c->arena, C_FUNCTION, type, of_type(c, type->element, span, AS_VALUE));
    VEC_EACH (i, type->fields) add_parameter(c, function, of_type(c, type->fields.items[i].type, span, AS_VALUE));
    return function;
}
