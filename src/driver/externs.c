#include "driver/externs.h"

#include <string.h>

Externs program_externs(const Program *program) {
    Externs externs = {0};
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        if (function->linkage == LINKAGE_EXTERN)
            VEC_PUSH(program->arena, &externs, ((Extern){function->library, function->symbol}));
    }
    return externs;
}

const char *library_link_flag(Arena *arena, const char *library) {
    if (strchr(library, '/')) return library;
    return text_format(arena, library_is_file(library) ? "-l:%s" : "-l%s", library);
}

// People write "libz" for "z".
static Message advice_for_missing(const char *library) {
    if (strchr(library, '/')) return MESSAGE(MSG_LIBRARY_PATH_IS_FROM_SOURCE);
    if (library_is_file(library)) return MESSAGE(MSG_INSTALL_THE_LIBRARY_FILE);
    bool has_prefix = strlen(library) > strlen("lib") && text_starts_with(text_of(library), text_of("lib"));
    return has_prefix ? MESSAGE(MSG_NAME_THE_BARE_LIBRARY, library + strlen("lib"))
                      : MESSAGE(MSG_INSTALL_THE_LIBRARY, library);
}

bool extern_fail(Compilation *compilation, Extern wanted, Binding binding) {
    if (!wanted.library) return compilation_fail(compilation, MESSAGE(MSG_SYMBOL_NOT_IN_LIBC, wanted.symbol));
    if (binding.kind == BINDING_NO_SYMBOL)
        return compilation_fail(compilation, MESSAGE(MSG_RUN_SYMBOL_NOT_IN_LIBRARY, wanted.symbol, wanted.library));
    if (binding.kind == BINDING_BAD_LIBRARY)
        return compilation_fail(compilation, MESSAGE(MSG_RUN_LIBRARY_NOT_LOADED, wanted.library, binding.reason));
    return compilation_fail_with_help(compilation, MESSAGE(MSG_LIBRARY_NOT_FOUND, wanted.library, wanted.symbol),
                                      advice_for_missing(wanted.library));
}

// One name for two functions ----------------------------------------------------------------------------------------

static const char *library_name(Extern wanted) {
    return wanted.library ? wanted.library : "c";
}

// Two libraries may well lead to one function, as "ncurses" and "tinfo" do.
static bool are_different(const Libraries *libraries, Extern first, Extern second) {
    if (strcmp(library_name(first), library_name(second)) == 0) return false;
    void *address = libraries_find(libraries, first).address;
    return !address || address != libraries_find(libraries, second).address;
}

bool externs_check_names_among(Compilation *compilation, const Libraries *libraries, Externs externs) {
    Table seen = {0};
    VEC_EACH (i, externs) {
        Extern wanted = externs.items[i];
        TableEntry *entry = table_entry(&compilation->arena, &seen, text_of(wanted.symbol));
        const Extern *first = entry->value;
        if (first && are_different(libraries, *first, wanted))
            return compilation_fail_with_help(
                compilation, MESSAGE(MSG_SYMBOL_IN_TWO, wanted.symbol, library_name(*first), library_name(wanted)),
                MESSAGE(MSG_KEEP_ONE_SYMBOL));
        entry->value = &externs.items[i];
    }
    return true;
}

// Loading a library runs its code, so only those in doubt are loaded.
static Externs with_shared_names(Arena *arena, Externs externs) {
    Table last = {0};
    Externs shared = {0};
    VEC_EACH (i, externs) {
        TableEntry *entry = table_entry(arena, &last, text_of(externs.items[i].symbol));
        if (entry->value) {
            VEC_PUSH(arena, &shared, *(const Extern *)entry->value);
            VEC_PUSH(arena, &shared, externs.items[i]);
        }
        entry->value = &externs.items[i];
    }
    return shared;
}

bool externs_check_names(Compilation *compilation) {
    Libraries libraries = {.arena = &compilation->arena, .first_folders = compilation->library_folders};
    Externs externs = with_shared_names(libraries.arena, program_externs(compilation->job.program));
    libraries_load(&libraries, externs);
    bool ok = externs_check_names_among(compilation, &libraries, externs);
    libraries_close(&libraries);
    return ok;
}
