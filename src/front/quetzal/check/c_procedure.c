// The procedures that meet C: `extern` and `export`.
#include "front/quetzal/check/checker.h"

#include <string.h>

static bool crosses_to_c(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) return type->element == &type_string || type->element == &type_pointer;
    return type == &type_int || type == &type_float || type == &type_bool || type == &type_string ||
           type == &type_pointer || type == &type_void || type == &type_poison;
}

static const Type *c_type_of(Checker *c, const TypeSyntax *syntax) {
    if (syntax && syntax->kind == SYNTAX_NAMED && !syntax->module.text && strcmp(syntax->name.text, "c_int") == 0)
        return &type_c_int;
    const Type *type = quetzal_type(c, syntax);
    if (!syntax || crosses_to_c(type)) return type;
    quetzal_refuse(c, syntax->span, MESSAGE(MSG_QUETZAL_NOT_A_C_TYPE, quetzal_type_name(c, type)),
                   MESSAGE(MSG_QUETZAL_THE_C_TYPES));
    return &type_poison;
}

// Interned unless a part of it is poison. Then the other parts are kept, so that calls can still be checked.
const Type *quetzal_c_signature(Checker *c, const Proc *proc) {
    Type *parts = ARENA_NEW(c->arena, Type);
    const Type **parameters = ARENA_ARRAY(c->arena, const Type *, proc->parameters.count);
    VEC_EACH (i, proc->parameters) {
        parameters[i] = c_type_of(c, proc->parameters.items[i].type);
        VEC_PUSH(c->arena, &parts->fields, (Field){.type = parameters[i]});
    }
    parts->element = c_type_of(c, proc->result);
    const Type *whole = type_function(&c->program->types, parameters, proc->parameters.count, parts->element);
    return whole == &type_poison ? parts : whole;
}

const Type *quetzal_seen_from_quetzal(const Type *c_type) {
    return c_type == &type_c_int ? &type_int : c_type;
}

static const char *library_of(const Decl *decl) {
    return decl->quoted.span.start ? decl->quoted.text.bytes : NULL;
}

// An extern's key holds all that makes it what it is, and an export's only its name.
static TableEntry *entry_for(Checker *c, const Decl *decl, const Type *c_type) {
    const char *key = decl->name.text;
    if (decl->linkage == LINKAGE_EXTERN)
        key = text_format(c->arena, "%s %p %s", key, (const void *)c_type, library_of(decl) ? library_of(decl) : "/");
    return table_entry(c->arena, &c->c_functions, text_of(key));
}

Function *quetzal_same_extern(Checker *c, const Decl *decl, const Type *c_type) {
    return decl->linkage == LINKAGE_EXTERN ? entry_for(c, decl, c_type)->value : NULL;
}

// The name ends up in the linker's `-lNAME`.
static bool is_library_name(Text name) {
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-.";
    return name.size && strspn(name.bytes, allowed) == name.size;
}

static void check_extern(Checker *c, const Decl *decl) {
    if (c->job->forbid_extern)
        diag_report(c->diagnostics, decl->start, MESSAGE(MSG_QUETZAL_FORBIDDEN, "extern"));
    else if (library_of(decl) && !decl->quoted.fault && !is_library_name(decl->quoted.text))
        quetzal_refuse(c, decl->quoted.span, MESSAGE(MSG_QUETZAL_NOT_A_LIBRARY), MESSAGE(MSG_QUETZAL_LIBRARY_FORM));
}

// C has one name space for the whole program, whichever files can see each other.
static void check_export(Checker *c, const Decl *decl, const Function *first) {
    Name name = decl->name;
    if (strcmp(name.text, "main") == 0) {
        quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_EXPORTED_MAIN), MESSAGE(MSG_QUETZAL_CHOOSE_ANOTHER_NAME));
    } else if (first && !quetzal_find(&c->module->procedures, name.text)) {
        Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_EXPORTED_TWICE, name.text));
        diag_note(c->diagnostics, error, first->span, MESSAGE(MSG_FIRST_DECLARED_HERE, name.text));
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_RENAME_ONE));
    }
}

void quetzal_link_with_c(Checker *c, const Decl *decl, Function *function, const Type *c_type) {
    TableEntry *entry = entry_for(c, decl, c_type);
    if (decl->linkage == LINKAGE_EXTERN)
        check_extern(c, decl);
    else
        check_export(c, decl, entry->value);
    entry->value = function;
    // No C program is linked with a prompt session, so nothing there could call an export.
    if (decl->linkage == LINKAGE_EXPORT && c->job->goal == GOAL_PROMPT) return;
    function->linkage = decl->linkage;
    function->c_type = c_type;
    function->library = library_of(decl);
}
