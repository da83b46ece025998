#include "runtime/system/libraries.h"

#include "runtime/context.h"
#include "runtime/errors/terminal.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>

static bool has_plain_malloc(void) {
    void *c_library = dlopen(LIBC_SO, RTLD_NOW | RTLD_NOLOAD);
    if (!c_library) return false;
    bool is_plain = dlsym(c_library, "malloc") == dlsym(RTLD_DEFAULT, "malloc");
    dlclose(c_library);
    return is_plain;
}

// A library that calls a `log` of its own should get that one, as it does in a C program that links it. But where a
// host, a sanitizer or LD_PRELOAD may have replaced parts of the C library, it must use the replacements.
static bool may_prefer_own_symbols(void) {
    return qz_process_is_ours() && !qz_variable("LD_PRELOAD") && has_plain_malloc();
}

void *qz_library_load(const char *file, bool is_shared) {
    int flags = RTLD_NOW | (is_shared ? RTLD_GLOBAL : RTLD_LOCAL);
    return dlopen(file, may_prefer_own_symbols() ? flags | RTLD_DEEPBIND : flags);
}
