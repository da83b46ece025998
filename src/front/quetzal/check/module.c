// Loads imported files, each once, and checks each before the file that imports it.
#include "base/source_file.h"
#include "front/host.h"
#include "front/quetzal/check/checker.h"
#include "front/quetzal/check/record.h"
#include "front/quetzal/library.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_IMPORTS_SHOWN = 20 }; // Of a cycle.

// One name for a file, by whatever path it is reached. The program depends on the answer, so the job keeps it.
static Text identity_of(Checker *c, const char *path) {
    char real[PATH_MAX];
    FollowedPath followed = {path, realpath(path, real) ? text_to_string(c->arena, text_of(real)) : NULL};
    VEC_PUSH(c->arena, &c->job->followed_paths, followed);
    return text_of(followed.real_path ? followed.real_path : path);
}

Module *quetzal_new_module(Checker *c, const char *path) {
    Module *module = ARENA_NEW(c->arena, Module);
    module->variables.arena = module->procedures.arena = c->arena;
    if (path && !c->job->forbid_imports)
        table_entry(c->arena, &c->modules_by_path, identity_of(c, path))->value = module;
    return module;
}

// Finding and loading -------------------------------------------------------------------------------------------------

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
    VEC_PUSH(c->arena, &c->job->followed_paths, ((FollowedPath){path, NULL}));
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
    for (uint32_t i = 0; c->job->goal == GOAL_PROMPT && i < sources->files.count; i++) {
        const Source *source = sources->files.items[i];
        if (source->base > c->root->file->source->base && strcmp(source->path, path) == 0) return source;
    }
    return NULL;
}

static Module *check_imported(Checker *c, Module *module, const Source *source, Span import) {
    Module *importer = c->module;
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

static Module *load(Checker *c, const char *path, Text identity, Span import) {
    const char *problem = NULL;
    const Source *source = loaded_for_entry(c, path);
    if (!source)
        source = c->job->loader ? c->job->loader(c->job, path, import, &problem)
                                : source_file_load(c->diagnostics, path, &problem);
    if (source) {
        Module *module = table_entry(c->arena, &c->modules_by_path, identity)->value = quetzal_new_module(c, NULL);
        return check_imported(c, module, source, import);
    }
    quetzal_refuse(c, import, MESSAGE(MSG_QUETZAL_UNREADABLE_IMPORT, problem), MESSAGE(MSG_QUETZAL_IMPORT_IS_RELATIVE));
    return NULL;
}

static Module *unless_in_cycle(Checker *c, Module *module, Span import) {
    if (module->is_checked) return module;
    report_cycle(c, import, module);
    return NULL;
}

// The path under which the host has supplied an import, or NULL.
static const char *supplied_path(Checker *c, Text written) {
    if (!c->job->host_files.count || !written.size || memchr(written.bytes, '\0', written.size)) return NULL;
    const char *path = host_file_path(c->arena, path_beside(c, c->module->file->source->path, written.bytes));
    return table_get(&c->job->host_files, text_of(path)) ? path : NULL;
}

static Module *find_or_load_supplied(Checker *c, const char *path, Span import) {
    Module *module = table_get(&c->modules_by_path, text_of(path));
    if (module) return unless_in_cycle(c, module, import);
    const char *problem = NULL;
    const Text *bytes = table_get(&c->job->host_files, text_of(path));
    const Source *source = source_file_decode(c->diagnostics, path, *bytes, &problem);
    if (!source) {
        diag_report(c->diagnostics, import, MESSAGE(MSG_QUETZAL_UNREADABLE_IMPORT, problem));
        return NULL;
    }
    module = table_entry(c->arena, &c->modules_by_path, text_of(path))->value = quetzal_new_module(c, NULL);
    return check_imported(c, module, source, import);
}

// Gives NULL once it has reported why not.
static Module *find_or_load(Checker *c, Token quoted) {
    if (!quoted.span.start || quoted.fault) return NULL;
    const char *supplied = supplied_path(c, quoted.text);
    if (supplied) return find_or_load_supplied(c, supplied, quoted.span);
    if (c->job->forbid_imports) {
        diag_report(c->diagnostics, quoted.span, MESSAGE(MSG_QUETZAL_FORBIDDEN, "import"));
        return NULL;
    }
    if (!quoted.text.size || memchr(quoted.text.bytes, '\0', quoted.text.size)) {
        quetzal_refuse(c, quoted.span, MESSAGE(MSG_QUETZAL_NOT_A_PATH), MESSAGE(MSG_QUETZAL_IMPORT_FORM));
        return NULL;
    }
    const char *path = resolve_path(c, quoted.text.bytes);
    Text identity = identity_of(c, path);
    Module *module = table_get(&c->modules_by_path, identity);
    return module ? unless_in_cycle(c, module, quoted.span) : load(c, path, identity, quoted.span);
}

static void report_unknown_module(Checker *c, Name name) {
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_UNKNOWN_MODULE, name.text));
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    Buffer all = {.arena = c->arena};
    for (const StandardModule *standard = quetzal_standard_modules; standard->name; standard++) {
        suggest_consider(&suggestion, text_of(standard->name));
        buffer_format(&all, "%s`%s`", all.size ? ", " : "", standard->name);
    }
    if (!suggest_help(&suggestion, error))
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_THE_MODULES, buffer_text(&all).bytes, name.text));
}

// It reads no file, so a host that forbids imports does not forbid this.
static Module *find_or_load_standard(Checker *c, Name name) {
    quetzal_offer_modules(c, name);
    if (c->job->forbid_extern && strcmp(name.text, "process") == 0) { // Another program can do all that C can.
        diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_FORBIDDEN, "import process"));
        return NULL;
    }
    Module *module = table_get(&c->standard_modules, text_of(name.text));
    if (module) return unless_in_cycle(c, module, name.span);
    const StandardModule *standard = quetzal_standard_module(name.text);
    if (!standard) {
        report_unknown_module(c, name);
        return NULL;
    }
    const char *path = text_format(c->arena, "<library>/%s.quetzal", name.text);
    const Source *source = loaded_for_entry(c, path);
    if (!source) {
        Source *added =
            sources_add(c->diagnostics->sources, path, (Text){(const char *)standard->text, standard->size});
        added->is_carried = true;
        source = added;
    }
    module = table_entry(c->arena, &c->standard_modules, text_of(name.text))->value = quetzal_new_module(c, NULL);
    return check_imported(c, module, source, name.span);
}

// Importing -----------------------------------------------------------------------------------------------------------

static void import_under_name(Checker *c, const Decl *decl, Module *module) {
    Symbol *symbol = quetzal_new_symbol(c, module ? SYMBOL_IMPORT : SYMBOL_POISON, decl->name, decl);
    symbol->imported = module;
    quetzal_record_declaration(c, symbol);
    if (quetzal_publish(c, symbol, (Span){0}) && module) VEC_PUSH(c->arena, &c->module->named_imports, symbol);
}

static void import_file(Checker *c, const Decl *decl) {
    Module *module =
        decl->standard_module.text ? find_or_load_standard(c, decl->standard_module) : find_or_load(c, decl->quoted);
    if (!module || module->file->has_syntax_errors) c->module->lacks_names = true;
    if (decl->name.text) import_under_name(c, decl, module);
    if (decl->name.text || !module || module->latest_user == c->module->file) return;
    quetzal_note_import(c, decl, module);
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
