#include "driver/artifact/extern_tables.h"

#include "codegen/c/symbols.h"
#include "driver/files.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

// The tables are data alone, which every target's assembler spells alike.
typedef struct {
    Compilation *compilation;
    Libraries libraries;
    Buffer out;
    Table slots;     // Those that have been written.
    Externs by_name; // Those that are left to the linker.
    Unloaded unloaded;
} Tabulation;

static void add_string(Buffer *out, const char *string) {
    buffer_format(out, ".pushsection .rodata\n1: .asciz \"");
    for (; *string; string++) buffer_format(out, "\\%03o", (unsigned char)*string);
    buffer_format(out, "\"\n.popsection\n.quad 1b\n");
}

static void add_label(Buffer *out, const char *symbol) {
    buffer_format(out, ".globl \"%s\"\n\"%s\":\n", symbol, symbol);
}

static const char *absolute_path(Arena *arena, LibraryFile file) {
    char real[PATH_MAX];
    const char *path = library_path(file);
    bool is_resolved = path[0] != '/' && realpath(path_beside(arena, path, "."), real);
    return is_resolved ? text_format(arena, "%s/%s", real, path_file_name(path)) : text_to_string(arena, text_of(path));
}

static void add_files(Tabulation *t) {
    add_label(&t->out, "qz_linked_files");
    VEC_EACH (i, t->libraries.files) {
        LibraryFile file = t->libraries.files.items[i];
        char real[PATH_MAX];
        const char *path = absolute_path(t->out.arena, file);
        buffer_format(&t->out, ".Lfile%u:\n", i);
        add_string(&t->out, library_soname(file));
        add_string(&t->out, !file.is_by_path && realpath(path, real) ? real : path);
        buffer_format(&t->out, ".quad %d, %d, 0\n", file.is_shared, file.is_by_path);
    }
    buffer_format(&t->out, ".quad 0, 0, 0, 0, 0\n");
}

// Gives false if the slot is there already: files that do not see each other may declare the same function.
static bool add_slot(Tabulation *t, Extern wanted) {
    const char *slot = c_slot_symbol(t->out.arena, wanted.library, wanted.symbol);
    if (!table_add(t->out.arena, &t->slots, text_of(slot))) return false;
    add_label(&t->out, slot);
    return true;
}

static bool add_function(Tabulation *t, Extern wanted) {
    Binding binding = libraries_find(&t->libraries, wanted);
    bool is_unloaded = binding.kind == BINDING_NO_LIBRARY || binding.kind == BINDING_BAD_LIBRARY;
    bool may_be_in_c_files = binding.kind == BINDING_NO_SYMBOL && !wanted.library && t->compilation->c_files.count;
    if (is_unloaded || may_be_in_c_files)
        VEC_PUSH(t->out.arena, &t->unloaded, ((UnloadedExtern){wanted, binding}));
    else if (binding.kind != BINDING_MADE)
        return extern_fail(t->compilation, wanted, binding);

    if (!wanted.library || is_unloaded) {
        VEC_PUSH(t->out.arena, &t->by_name, wanted);
    } else if (add_slot(t, wanted)) {
        buffer_format(&t->out, ".quad 0\n");
        add_string(&t->out, wanted.symbol);
        buffer_format(&t->out, ".quad .Lfile%u\n", binding.file);
    }
    return true;
}

static bool add_tables(Tabulation *t, Externs externs) {
    buffer_format(&t->out, ".section .note.GNU-stack, \"\", %%progbits\n.data\n.balign 8\n");
    add_files(t);
    add_label(&t->out, "qz_linked_functions");
    VEC_EACH (i, externs)
        if (!add_function(t, externs.items[i])) return false;
    buffer_format(&t->out, ".quad 0, 0, 0\n");
    VEC_EACH (i, t->unloaded) {
        Extern wanted = t->unloaded.items[i].wanted;
        if (wanted.library && add_slot(t, wanted)) buffer_format(&t->out, ".quad \"%s\"\n", wanted.symbol);
    }
    if (t->libraries.files.count)
        buffer_format(&t->out, ".section .init_array, \"aw\"\n.balign 8\n.quad qz_link_libraries\n");
    return true;
}

static void add_linker_folders(Libraries *libraries, const Tool *linker) {
    Arena *arena = libraries->arena;
    VEC_EACH (i, linker->words)
        if (strcmp(linker->words.items[i], "-static") == 0) return; // The linker is to take the archives there.
    VEC_EACH (i, linker->words) {
        const char *word = linker->words.items[i];
        if (strncmp(word, "-L", 2) != 0) continue;
        if (word[2] || i + 1 < linker->words.count)
            VEC_PUSH(arena, &libraries->last_folders, word[2] ? word + 2 : linker->words.items[i + 1]);
    }
    for (const char *rest = getenv("LIBRARY_PATH"); rest && *rest; rest += *rest == ':') {
        size_t size = strcspn(rest, ":");
        if (size) VEC_PUSH(arena, &libraries->last_folders, text_to_string(arena, (Text){rest, size}));
        rest += size;
    }
}

bool externs_tabulate(const Tool *linker, ExternTables *tables) {
    Compilation *compilation = linker->compilation;
    Arena *arena = &compilation->arena;
    Tabulation t = {.compilation = compilation, .libraries = {.arena = arena}, .out = {.arena = arena}};
    Externs externs = program_externs(compilation->job.program);
    t.libraries.first_folders = compilation->library_folders;
    add_linker_folders(&t.libraries, linker);
    libraries_load(&t.libraries, externs);
    bool ok = add_tables(&t, externs) && externs_check_names_among(compilation, &t.libraries, t.by_name);
    *tables = (ExternTables){.assembly = t.slots.count ? buffer_text(&t.out) : text_of(""), .unloaded = t.unloaded};
    VEC_EACH (i, t.libraries.files) {
        LibraryFile file = t.libraries.files.items[i];
        VEC_PUSH(arena, &tables->loaded, absolute_path(arena, file));
        if (file.is_by_path) VEC_PUSH(arena, &tables->own_folders, path_beside(arena, VEC_LAST(tables->loaded), ""));
    }
    compilation->c_libraries = tables->loaded;
    libraries_close(&t.libraries);
    return ok;
}
