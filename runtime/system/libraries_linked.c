// The start of an executable that names libraries. No other program links this file.
#include "runtime/context.h"
#include "runtime/system/libraries.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <stdlib.h>
#include <unistd.h>

_Noreturn static void fail(QzMessage message) {
    QzSettings settings;
    qz_settings_from_environment(&settings);
    qz_error_show_early(&settings, message);
    exit(QZ_STATUS_MISUSE);
}

static void load(QzLinkedFile *file) {
    file->handle = qz_library_load(file->name, file->is_shared);
    if (!file->handle && access(file->path, F_OK) == 0) file->handle = qz_library_load(file->path, file->is_shared);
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
