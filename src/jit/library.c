#include "jit/library.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>

enum { NEWEST_VERSION = 40, OPEN_FLAGS = RTLD_NOW | RTLD_LOCAL };

void *library_open(const char *name) {
    if (!name) return dlopen(LIBM_SO, OPEN_FLAGS); // It depends on the C library, so one handle searches both.

    char file[NAME_MAX + 1];
    int size = snprintf(file, sizeof file, "lib%s.so", name);
    if (size < 0 || (size_t)size + sizeof ".99" > sizeof file) return NULL;
    void *library = dlopen(file, OPEN_FLAGS);

    // The plain name may be missing, or be a linker script, as glibc's libm.so is.
    for (int version = NEWEST_VERSION; !library && version >= 0; version--) {
        (void)snprintf(file + size, sizeof file - (size_t)size, ".%d", version);
        library = dlopen(file, OPEN_FLAGS);
    }
    return library;
}

void *library_find(void *library, Extern wanted) {
    void *address = dlsym(library, wanted.symbol);
    if (!address || wanted.library) return address;

    // A process may replace parts of the C library, such as malloc, and then everyone must use the replacement.
    void *replacement = dlsym(RTLD_DEFAULT, wanted.symbol);
    return replacement ? replacement : address;
}

const char *library_path(void *library) {
    struct link_map *map = NULL;
    return dlinfo(library, RTLD_DI_LINKMAP, (void *)&map) == 0 ? map->l_name : "";
}
