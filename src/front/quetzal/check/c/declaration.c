// The procedures that meet C: `extern` and `export`.
#include "front/quetzal/check/c/c.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define NAME_BYTES "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

// It is made absolute, since an executable may be run from anywhere. A source that is no file is in the working folder.
static const char *path_from_source(Checker *c, const char *written) {
    char real[PATH_MAX];
    if (written[0] == '/') return written;
    if (realpath(c->module->file->source->path, real))
        *strrchr(real, '/') = '\0';
    else if (!realpath(".", real))
        return written;
    return text_format(c->arena, "%s/%s", real, written + (strncmp(written, "./", 2) == 0 ? 2 : 0));
}

static const char *library_of(Checker *c, const Decl *decl) {
    const char *written = decl->quoted.span.start ? decl->quoted.text.bytes : NULL;
    return written && strchr(written, '/') ? path_from_source(c, written) : written;
}

static const char *symbol_of(const Decl *decl) {
    return decl->symbol.span.start && decl->symbol.text.bytes ? decl->symbol.text.bytes : decl->name.text;
}

// An extern's key holds all that makes it what it is, and an export's only its name.
static TableEntry *entry_for(Checker *c, const Decl *decl, const CType *signature) {
    const char *key = decl->name.text;
    if (decl->linkage == LINKAGE_EXTERN) {
        const char *library = library_of(c, decl);
        key = text_format(c->arena, "%s=%s %s %d %s", key, symbol_of(decl), c_type_key(c->arena, signature),
                          decl->proc->is_variadic, library ? library : "");
    }
    return table_entry(c->arena, &c->c_functions, text_of(key));
}

Function *quetzal_same_extern(Checker *c, const Decl *decl, const CType *signature) {
    return decl->linkage == LINKAGE_EXTERN ? entry_for(c, decl, signature)->value : NULL;
}

// Any but a path may end up in the linker's `-lNAME`.
static bool is_library_name(Text name) {
    if (!name.size || strlen(name.bytes) != name.size) return false;
    return strchr(name.bytes, '/') ? name.bytes[name.size - 1] != '/'
                                   : strspn(name.bytes, NAME_BYTES "+-.") == name.size;
}

static bool is_c_name(Text name) {
    return name.size && strspn(name.bytes, NAME_BYTES "$") == name.size && (name.bytes[0] < '0' || name.bytes[0] > '9');
}

static void check_extern(Checker *c, const Decl *decl) {
    Token library = decl->quoted, symbol = decl->symbol;
    if (c->job->forbid_extern)
        diag_report(c->diagnostics, decl->start, MESSAGE(MSG_QUETZAL_FORBIDDEN, "extern"));
    else if (library.span.start && !library.fault && !is_library_name(library.text))
        quetzal_refuse(c, library.span, MESSAGE(MSG_QUETZAL_NOT_A_LIBRARY), MESSAGE(MSG_QUETZAL_LIBRARY_FORM));
    else if (symbol.span.start && !symbol.fault && !is_c_name(symbol.text))
        quetzal_refuse(c, symbol.span, MESSAGE(MSG_QUETZAL_NOT_A_SYMBOL), MESSAGE(MSG_QUETZAL_SYMBOL_FORM));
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

void quetzal_link_with_c(Checker *c, const Decl *decl, Function *function, const CType *signature) {
    TableEntry *entry = entry_for(c, decl, signature);
    if (decl->linkage == LINKAGE_EXTERN)
        check_extern(c, decl);
    else
        check_export(c, decl, entry->value);
    entry->value = function;
    // No C program is linked with a prompt session, so nothing there could call an export.
    if (decl->linkage == LINKAGE_EXPORT && c->job->goal == GOAL_PROMPT) return;
    function->linkage = decl->linkage;
    function->c_type = signature;
    function->symbol = symbol_of(decl);
    function->library = library_of(c, decl);
}
