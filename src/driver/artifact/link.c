#include "driver/artifact/link.h"

#include "driver/artifact/extern_tables.h"
#include "driver/files.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The runtime is beside the executable in a build folder, and one level up from it in an installed prefix.
static const char *find_runtime(Compilation *compilation) {
    char executable[PATH_MAX];
    if (!realpath("/proc/self/exe", executable)) executable[0] = '\0';
    const char *built = path_beside(&compilation->arena, executable, "lib/qzllvm/libqzrt.a");
    const char *installed = path_beside(&compilation->arena, executable, "../lib/qzllvm/libqzrt.a");
    if (access(built, R_OK) == 0) return built;
    if (access(installed, R_OK) == 0) return installed;
    compilation_fail_with_help(compilation, MESSAGE(MSG_RUNTIME_NOT_FOUND, installed), MESSAGE(MSG_INSTALL_AGAIN));
    return NULL;
}

static const char *write_part(Outputs *outputs, const char *name, Text contents, const char *draft) {
    const char *path = path_beside(&outputs->compilation->arena, draft, name);
    return outputs_write(outputs, path, contents) ? path : NULL;
}

// Libraries ---------------------------------------------------------------------------------------------------------

// NULL where the files that are linked anyway are to provide the function.
static const char *library_flag(Compilation *compilation, Extern wanted) {
    if (!wanted.library) return NULL;
    const char *archive = text_format(&compilation->arena, "lib%s.a", wanted.library);
    VEC_EACH (i, compilation->c_files)
        if (strcmp(path_file_name(compilation->c_files.items[i]), archive) == 0) return NULL;
    return library_link_flag(&compilation->arena, wanted.library);
}

// Unlike `-Wl,`, this leaves commas alone.
static void add_linker_option(Tool *linker, const char *option, const char *value) {
    tool_add(linker, "-Xlinker");
    tool_add(linker, text_format(&linker->compilation->arena, "%s=%s", option, value));
}

// The linker may choose a shared library that we did not load, for a C file's sake.
static void add_folders(Tool *linker) {
    Compilation *compilation = linker->compilation;
    VEC_EACH (i, compilation->library_folders) {
        char real[PATH_MAX];
        if (!realpath(compilation->library_folders.items[i], real)) continue;
        tool_add(linker, text_format(&compilation->arena, "-L%s", real));
        add_linker_option(linker, "-rpath", real);
    }
}

static void add_libraries(Tool *linker, const ExternTables *tables, bool links_loaded) {
    Compilation *compilation = linker->compilation;
    tool_add(linker, "-Wl,--start-group");
    VEC_EACH (i, compilation->c_files) tool_add(linker, compilation->c_files.items[i]);
    VEC_EACH (i, tables->unloaded) {
        const char *flag = library_flag(compilation, tables->unloaded.items[i].wanted);
        if (flag) tool_add(linker, flag);
    }
    tool_add(linker, "-Wl,--end-group");
    tool_add(linker, "-lm");
    tool_add(linker, "-pthread");
    if (!links_loaded && !tables->unloaded.count && !compilation->c_files.count) return;
    // What is linked may need the loaded libraries. They come after the C library, so as to replace nothing in it.
    tool_add(linker, "-lc");
    VEC_EACH (i, tables->loaded) tool_add(linker, tables->loaded.items[i]);
    add_folders(linker);
    VEC_EACH (i, tables->own_folders) add_linker_option(linker, "-rpath", tables->own_folders.items[i]);
    if (tables->own_folders.count) add_linker_option(linker, "-rpath", "$ORIGIN");
}

// Linkers differ in their words, but each names what it lacks.
static bool is_blamed(Compilation *compilation, Extern wanted) {
    const char *flag = library_flag(compilation, wanted);
    if (flag) return strstr(compilation->tool_output, flag) != NULL;
    return strstr(compilation->tool_output, text_format(&compilation->arena, "to `%s'", wanted.symbol)) ||
           strstr(compilation->tool_output, text_format(&compilation->arena, "undefined symbol: %s\n", wanted.symbol));
}

// What the linker could not find either, or else a library that would not load. NULL if there is neither.
static const UnloadedExtern *find_culprit(Compilation *compilation, Unloaded unloaded) {
    VEC_EACH (i, unloaded)
        if (is_blamed(compilation, unloaded.items[i].wanted)) return &unloaded.items[i];
    VEC_EACH (i, unloaded)
        if (unloaded.items[i].binding.kind == BINDING_BAD_LIBRARY) return &unloaded.items[i];
    return NULL;
}

// Linking -----------------------------------------------------------------------------------------------------------

static bool run_linker(Tool *linker, Unloaded unloaded) {
    Compilation *compilation = linker->compilation;
    if (tool_run(linker)) return true;
    const UnloadedExtern *culprit = compilation->tool_output ? find_culprit(compilation, unloaded) : NULL;
    if (!culprit) return false;
    compilation->tool_output = NULL;
    if (!library_flag(compilation, culprit->wanted))
        return compilation_fail(compilation, MESSAGE(MSG_SYMBOL_NOT_IN_C_FILES, culprit->wanted.symbol));
    return extern_fail(compilation, culprit->wanted, culprit->binding);
}

// Readies a linker with the program and the runtime.
static bool begin_link(Outputs *outputs, Text object_file, const char *draft, Tool *linker, ExternTables *tables) {
    Compilation *compilation = outputs->compilation;
    const char *runtime = find_runtime(compilation);
    const char *object = runtime ? write_part(outputs, "qz_program.o", object_file, draft) : NULL;
    *linker = tool_new(compilation, "CC", "cc");
    if (!object || !externs_tabulate(linker, tables)) return false;
    if (tables->assembly.size && compilation->options.target == TARGET_EXECUTABLE) {
        const char *path = write_part(outputs, "qz_externs.s", tables->assembly, draft);
        if (!path) return false;
        tool_add(linker, path);
    }
    const char *words[] = {"-o", draft, object, runtime, "-Wl,--gc-sections", "-Wl,--as-needed", "-static-libgcc"};
    for (size_t i = 0; i < COUNT_OF(words); i++) tool_add(linker, words[i]);
    return true;
}

bool link_executable(Outputs *outputs, Text object_file, const char *draft) {
    Tool linker;
    ExternTables tables;
    if (!begin_link(outputs, object_file, draft, &linker, &tables)) return false;
    const Compilation *compilation = outputs->compilation;
    if (codegen_wraps_main(compilation->job.program, compilation->options)) tool_add(&linker, "-Wl,--wrap=main");
    add_libraries(&linker, &tables, false);
    return run_linker(&linker, tables.unloaded);
}

// All else is hidden, so that each shared object in a process has a runtime of its own.
static Text export_list(const Program *program) {
    Buffer out = {.arena = program->arena};
    buffer_add(&out, text_of("{\nglobal:\n"));
    Exports exports = program_exports(program);
    VEC_EACH (i, exports) buffer_format(&out, "\"%s\";\n", exports.items[i]->name);
    buffer_add(&out, text_of("local: *;\n};\n"));
    return buffer_text(&out);
}

// It is never unloaded, since its run lasts as long as the process, and C may hold its callbacks.
bool link_shared(Outputs *outputs, Text object_file, const char *draft) {
    Tool linker;
    ExternTables tables;
    const char *exports = write_part(outputs, "qz_exports.map", export_list(outputs->compilation->job.program), draft);
    if (!exports || !begin_link(outputs, object_file, draft, &linker, &tables)) return false;
    tool_add(&linker, "-shared");
    tool_add(&linker, "-Wl,-z,defs,-z,nodelete");
    add_linker_option(&linker, "--version-script", exports);
    add_libraries(&linker, &tables, true);
    return run_linker(&linker, tables.unloaded);
}

static bool copy_runtime(Outputs *outputs, const char *draft) {
    Compilation *compilation = outputs->compilation;
    const char *runtime = find_runtime(compilation);
    if (!runtime) return false;
    Text archive = {0};
    if (file_read(&compilation->arena, runtime, &archive) != 0)
        return compilation_fail(compilation, MESSAGE(MSG_RUNTIME_NOT_FOUND, runtime));
    return outputs_write(outputs, draft, archive);
}

bool link_library(Outputs *outputs, Text object_file, const char *draft) {
    const char *object = write_part(outputs, "qz_program.o", object_file, draft);
    if (!object || !copy_runtime(outputs, draft)) return false;
    Tool archiver = tool_new(outputs->compilation, "AR", "ar");
    tool_add(&archiver, "rs");
    tool_add(&archiver, draft);
    tool_add(&archiver, object);
    return tool_run(&archiver);
}
