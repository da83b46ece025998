// Loads imported files, each once, and decides which top-level names a file sees.
#include "base/source_file.h"
#include "front/quetzal/check/checker.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_IMPORTS_SHOWN = 20 }; // Of a cycle.

// One name for a file, by whatever path it is reached.
static Text identity_of(Checker *c, const char *path) {
    char real[PATH_MAX];
    return text_of(realpath(path, real) ? text_to_string(c->arena, text_of(real)) : path);
}

Module *quetzal_new_module(Checker *c, const char *path) {
    Module *module = ARENA_NEW(c->arena, Module);
    module->variables.arena = module->procedures.arena = c->arena;
    if (path && !c->job->forbid_imports)
        table_entry(c->arena, &c->modules_by_path, identity_of(c, path))->value = module;
    return module;
}

// Visible names -----------------------------------------------------------------------------------------------------

static void report_clash(Checker *c, const Symbol *symbol, const Symbol *first, Span import) {
    const char *name = symbol->name.text;
    if (first->module == symbol->module) {
        report_duplicate(c->diagnostics, symbol->name.span, name, first->name.span);
        return;
    }
    Message message = MESSAGE(MSG_QUETZAL_CLASH, name, first->module->file->source->path);
    Diagnostic *error = diag_report(c->diagnostics, import.start ? import : symbol->name.span, message);
    diag_note(c->diagnostics, error, first->name.span, MESSAGE(MSG_FIRST_DECLARED_HERE, name));
    if (import.start)
        diag_note(c->diagnostics, error, symbol->name.span, MESSAGE(MSG_QUETZAL_SECOND_DECLARED_HERE, name));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_RENAME_ONE));
}

static bool are_one(const Symbol *one, const Symbol *other) {
    return one == other || (one->kind == SYMBOL_PROC && other->kind == SYMBOL_PROC && one->function == other->function);
}

static void offer(Checker *c, Symbol *symbol) {
    VEC_PUSH(c->arena, &c->module->own, symbol);
    Table *offered = symbol->kind < SYMBOL_PROC ? &c->offered_variables : &c->offered_procedures;
    TableEntry *entry = table_entry(c->arena, offered, text_of(symbol->name.text));
    if (!entry->value) entry->value = symbol;
}

bool quetzal_publish(Checker *c, Symbol *symbol, Span import) {
    Module *module = c->module;
    Scopes *scopes = symbol->kind < SYMBOL_PROC ? &module->variables : &module->procedures;
    const Symbol *first = quetzal_find(scopes, symbol->name.text);
    bool may_redefine = c->job->goal == GOAL_PROMPT && module == c->root;
    if (first && !may_redefine && !are_one(first, symbol)) {
        if (first->kind != SYMBOL_POISON && symbol->kind != SYMBOL_POISON) report_clash(c, symbol, first, import);
        return false;
    }
    scopes_add(scopes, symbol->name.text, symbol->name.span, symbol);
    bool is_main =
        symbol->kind >= SYMBOL_PROC && symbol->kind != SYMBOL_STRUCT && strcmp(symbol->name.text, "main") == 0;
    if (!import.start && !is_main) offer(c, symbol);
    return true;
}

// Imports -----------------------------------------------------------------------------------------------------------

static const char *path_beside(Checker *c, const char *importer, const char *path) {
    const char *slash = strrchr(importer, '/');
    if (path[0] == '/') return path;
    if (slash) return text_format(c->arena, "%.*s%s", (int)(slash + 1 - importer), importer, path);
    return strcmp(path, "-") == 0 ? "./-" : path; // A bare dash would be standard input.
}

// A script that is reached through a symbolic link has its imports beside its real file, unless the link has its own.
static const char *resolve_path(Checker *c, const char *written) {
    const char *importer = c->module->file->source->path;
    const char *path = path_beside(c, importer, written);
    struct stat status;
    if (access(path, F_OK) == 0 || lstat(importer, &status) != 0 || !S_ISLNK(status.st_mode)) return path;
    const char *beside_real = path_beside(c, identity_of(c, importer).bytes, written);
    if (access(beside_real, F_OK) != 0) return path;
    VEC_PUSH(c->arena, &c->job->import_paths, path);
    return beside_real;
}

static void report_cycle(Checker *c, Span import, const Module *target) {
    Diagnostic *error =
        diag_report(c->diagnostics, import, MESSAGE(MSG_QUETZAL_IMPORT_CYCLE, target->file->source->path));
    const Module *module = c->module;
    for (; module != target && error->notes.count < MOST_IMPORTS_SHOWN; module = module->importer) {
        Message note = MESSAGE(MSG_QUETZAL_IMPORTED_HERE, module->file->source->path);
        diag_note(c->diagnostics, error, module->importer->current_import, note);
    }
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_BREAK_THE_CYCLE));
}

// An entry at the prompt is checked again with each later one, and must then see its imports as they first were: the
// same text, and the same spans, by which their globals are known.
static const Source *loaded_for_entry(const Checker *c, const char *path) {
    const Sources *sources = c->diagnostics->sources;
    VEC_EACH (i, sources->files) {
        const Source *source = sources->files.items[i];
        if (source->base > c->root->file->source->base && strcmp(source->path, path) == 0) return source;
    }
    return NULL;
}

static Module *load(Checker *c, const char *path, Span import) {
    const char *problem = NULL;
    const Source *source = c->job->goal == GOAL_PROMPT ? loaded_for_entry(c, path) : NULL;
    if (!source) source = source_file_load(c->diagnostics, path, &problem);
    if (!source) {
        quetzal_refuse(c, import, MESSAGE(MSG_QUETZAL_UNREADABLE_IMPORT, problem),
                       MESSAGE(MSG_QUETZAL_IMPORT_IS_RELATIVE));
        return NULL;
    }
    Module *importer = c->module;
    Module *module = quetzal_new_module(c, path);
    bool ended_early = c->job->ended_early; // More text at the prompt cannot mend another file.
    module->file = quetzal_parse(c->job, source, false);
    c->job->ended_early = ended_early;
    module->importer = importer;
    importer->current_import = import;

    c->module = module;
    quetzal_check_module(c);
    c->module = importer;
    return module;
}

// Gives NULL once it has reported why not.
static Module *find_or_load(Checker *c, Token quoted) {
    if (!quoted.span.start || quoted.fault) return NULL;
    if (c->job->forbid_imports) {
        diag_report(c->diagnostics, quoted.span, MESSAGE(MSG_QUETZAL_FORBIDDEN, "import"));
        return NULL;
    }
    if (!quoted.text.size || memchr(quoted.text.bytes, '\0', quoted.text.size)) {
        quetzal_refuse(c, quoted.span, MESSAGE(MSG_QUETZAL_NOT_A_PATH), MESSAGE(MSG_QUETZAL_IMPORT_FORM));
        return NULL;
    }
    const char *path = resolve_path(c, quoted.text.bytes);
    VEC_PUSH(c->arena, &c->job->import_paths, path);
    Module *module = table_get(&c->modules_by_path, identity_of(c, path));
    if (!module) return load(c, path, quoted.span);
    if (module->is_checked) return module;
    report_cycle(c, quoted.span, module);
    return NULL;
}

static void import_file(Checker *c, const Decl *decl) {
    Module *module = find_or_load(c, decl->quoted);
    if (!module || module->file->has_syntax_errors) c->module->lacks_names = true;
    if (!module || module->latest_user == c->module->file) return;
    module->latest_user = c->module->file;
    VEC_EACH (i, module->own) quetzal_publish(c, module->own.items[i], decl->quoted.span);
}

void quetzal_check_module(Checker *c) {
    const File *file = c->module->file;
    c->module->lacks_names = file->is_cut_short;
    VEC_EACH (i, file->declarations)
        if (file->declarations.items[i]->kind == DECL_IMPORT) import_file(c, file->declarations.items[i]);
    quetzal_check_declarations(c);
    c->module->is_checked = true;
}
