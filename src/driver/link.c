#include "driver/link.h"

#include "driver/files.h"
#include "driver/image.h"
#include "driver/tool.h"

#include <dlfcn.h>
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

static const char *write_object(Outputs *outputs, Text object_file, const char *draft) {
    const char *path = path_beside(&outputs->compilation->arena, draft, "qz_program.o");
    return outputs_write(outputs, path, object_file) ? path : NULL;
}

// Names the very file that `run` would load. A library that cannot be loaded may still be a static one that the linker
// finds, so it is only noted in `doubtful`.
static bool add_extern(Tool *linker, Extern wanted, Extern *doubtful) {
    Arena *arena = &linker->compilation->arena;
    void *library = library_open(wanted.library);
    if (!library) {
        if (!doubtful->symbol) *doubtful = wanted;
        if (wanted.library) tool_add(linker, text_format(arena, "-l%s", wanted.library));
        return true;
    }
    char path[PATH_MAX];
    bool is_defined = library_find(library, wanted) != NULL;
    if (wanted.library && realpath(library_path(library), path)) tool_add(linker, text_format(arena, "%s", path));
    dlclose(library);
    return is_defined || extern_fail(linker->compilation, wanted, BINDING_NO_SYMBOL);
}

static bool run_linker(Tool *linker, Extern doubtful) {
    Compilation *compilation = linker->compilation;
    if (tool_run(linker)) return true;
    const char *output = compilation->tool_output;
    if (!doubtful.library || !output || !strstr(output, text_format(&compilation->arena, "-l%s", doubtful.library)))
        return false;
    compilation->tool_output = NULL;
    return extern_fail(compilation, doubtful, BINDING_NO_LIBRARY);
}

bool link_executable(Outputs *outputs, Text object_file, const char *draft) {
    Compilation *compilation = outputs->compilation;
    const char *runtime = find_runtime(compilation);
    const char *object = runtime ? write_object(outputs, object_file, draft) : NULL;
    if (!object) return false;

    Tool linker = tool_new(compilation, "CC", "cc");
    const char *words[] = {"-o", draft, object, runtime, "-Wl,--gc-sections", "-Wl,--as-needed", "-static-libgcc"};
    for (size_t i = 0; i < COUNT_OF(words); i++) tool_add(&linker, words[i]);

    Extern doubtful = {0};
    Externs externs = program_externs(compilation->job.program);
    VEC_EACH (i, externs) {
        if (!add_extern(&linker, externs.items[i], &doubtful)) return false;
    }
    tool_add(&linker, "-lm");
    tool_add(&linker, "-pthread");
    return run_linker(&linker, doubtful);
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
    const char *object = write_object(outputs, object_file, draft);
    if (!object || !copy_runtime(outputs, draft)) return false;
    Tool archiver = tool_new(outputs->compilation, "AR", "ar");
    tool_add(&archiver, "rs");
    tool_add(&archiver, draft);
    tool_add(&archiver, object);
    return tool_run(&archiver);
}
