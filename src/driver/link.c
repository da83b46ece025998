#include "driver/link.h"

#include "driver/externs.h"
#include "driver/files.h"
#include "driver/tool.h"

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

static const char *library_flag(Compilation *compilation, Extern wanted) {
    return text_format(&compilation->arena, "-l%s", wanted.library);
}

static void add_libraries(Tool *linker, const ExternTables *tables) {
    VEC_EACH (i, tables->unloaded)
        tool_add(linker, library_flag(linker->compilation, tables->unloaded.items[i].wanted));
    tool_add(linker, "-lm");
    tool_add(linker, "-pthread");
    if (!tables->unloaded.count) return;
    // What is linked may need the loaded libraries. They come after the C library, so as to replace nothing in it.
    tool_add(linker, "-lc");
    VEC_EACH (i, tables->loaded) tool_add(linker, tables->loaded.items[i]);
}

// A library that the linker could not find either, or else one that would not load. NULL if there is neither.
static const UnloadedExtern *find_culprit(Compilation *compilation, Unloaded unloaded) {
    VEC_EACH (i, unloaded)
        if (strstr(compilation->tool_output, library_flag(compilation, unloaded.items[i].wanted)))
            return &unloaded.items[i];
    VEC_EACH (i, unloaded)
        if (unloaded.items[i].binding.kind == BINDING_BAD_LIBRARY) return &unloaded.items[i];
    return NULL;
}

static bool run_linker(Tool *linker, Unloaded unloaded) {
    Compilation *compilation = linker->compilation;
    if (tool_run(linker)) return true;
    const UnloadedExtern *culprit = compilation->tool_output ? find_culprit(compilation, unloaded) : NULL;
    if (!culprit) return false;
    compilation->tool_output = NULL;
    return extern_fail(compilation, culprit->wanted, culprit->binding);
}

bool link_executable(Outputs *outputs, Text object_file, const char *draft) {
    Compilation *compilation = outputs->compilation;
    const char *runtime = find_runtime(compilation);
    const char *object = runtime ? write_part(outputs, "qz_program.o", object_file, draft) : NULL;
    Tool linker = tool_new(compilation, "CC", "cc");
    ExternTables tables;
    if (!object || !externs_tabulate(&linker, &tables)) return false;

    if (tables.assembly.size) {
        const char *path = write_part(outputs, "qz_externs.s", tables.assembly, draft);
        if (!path) return false;
        tool_add(&linker, path);
    }
    const char *words[] = {"-o", draft, object, runtime, "-Wl,--gc-sections", "-Wl,--as-needed", "-static-libgcc"};
    for (size_t i = 0; i < COUNT_OF(words); i++) tool_add(&linker, words[i]);
    add_libraries(&linker, &tables);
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
