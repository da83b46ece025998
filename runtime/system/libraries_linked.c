// The start of an executable that names libraries. No other program links this file.
#include "runtime/context.h"
#include "runtime/system/libraries.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

_Noreturn static void fail(QzMessage message) {
    QzSettings settings;
    qz_settings_from_environment(&settings);
    qz_error_show_early(&settings, message);
    exit(QZ_STATUS_MISUSE);
}

static const char *beside_executable(const QzLinkedFile *file, char path[PATH_MAX]) {
    if (!realpath("/proc/self/exe", path)) return "";
    char *name = strrchr(path, '/') + 1;
    (void)snprintf(name, PATH_MAX - (size_t)(name - path), "%s", strrchr(file->path, '/') + 1);
    return path;
}

// A library of the program's own may have moved with it.
static void load(QzLinkedFile *file) {
    char room[PATH_MAX];
    const char *path = file->path;
    if (file->is_by_path && access(path, F_OK) != 0) path = beside_executable(file, room);
    bool is_there = access(path, F_OK) == 0;
    if (!file->is_by_path || !is_there) file->handle = qz_library_load(file->name, file->is_shared);
    if (!file->handle && is_there) file->handle = qz_library_load(path, file->is_shared);
    if (!file->handle) fail(QZ_MESSAGE(RUN_LIBRARY_NOT_LOADED, file->name, dlerror()));
}

void qz_link_libraries(void) {
    qz_process_take();
    qz_library_load(LIBM_SO, true); // A library may count on it, as it can under `run`.
    for (QzLinkedFile *file = qz_linked_files; file->name; file++) load(file);
    for (QzLinkedFunction *function = qz_linked_functions; function->symbol; function++) {
        function->address = dlsym(function->file->handle, function->symbol);
        if (!function->address) fail(QZ_MESSAGE(RUN_SYMBOL_NOT_IN_LIBRARY, function->symbol, function->file->name));
    }
}
