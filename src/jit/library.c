#include "jit/library.h"

#include "jit/linker_script.h"
#include "runtime/system/libraries.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <link.h>
#include <string.h>
#include <unistd.h>

enum { NEWEST_VERSION = 40, MOST_DETOURS = 64 };

// What one name stands for: a file, or those that a linker script lists.
typedef struct {
    VEC(uint32_t) files;
    bool is_loaded;
    const char *reason; // Why the first file that is there would not load.
    bool is_by_path;
    uint32_t detours; // Through scripts and dependencies, either of which may form a cycle.
} Library;

// Loading -----------------------------------------------------------------------------------------------------------

static uint32_t keep(Libraries *libraries, LibraryFile file) {
    VEC_EACH (i, libraries->files) {
        LibraryFile other = libraries->files.items[i];
        if (other.handle != file.handle || other.is_shared != file.is_shared) continue;
        dlclose(file.handle);
        return i;
    }
    VEC_PUSH(libraries->arena, &libraries->files, file);
    return libraries->files.count - 1;
}

// The system's reason opens with the file at fault: a path if it found one, or else the name that it looked for.
static const char *culprit(Arena *arena, const char *reason) {
    const char *end = strstr(reason, ": ");
    return text_to_string(arena, (Text){reason, end ? (size_t)(end - reason) : 0});
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool load_named(Libraries *libraries, Library *library, const char *name);
static bool load_file(Libraries *libraries, Library *library, const char *file);

static bool load_input(Libraries *libraries, Library *library, const char *script, const char *input) {
    if (strncmp(input, "-l:", 3) == 0) return load_file(libraries, library, input + 3);
    if (strncmp(input, "-l", 2) == 0) return load_named(libraries, library, input + 2);
    const char *beside = text_format(libraries->arena, "%.*s%s", (int)(file_name(script) - script), script, input);
    return load_file(libraries, library, input[0] != '/' && access(beside, F_OK) == 0 ? beside : input);
}

// Inputs that are not there as shared libraries, such as archives, are only for the linker.
static bool load_script(Libraries *libraries, Library *library, const char *script, LinkerInputs inputs) {
    bool has_any = false;
    VEC_EACH (i, inputs) has_any |= load_input(libraries, library, script, inputs.items[i]);
    return has_any && !library->reason;
}

// The system does not look in our folders for what a library depends on, but it makes do with what is loaded.
static bool load_dependency(Libraries *libraries, Library *library, const char *name) {
    if (strchr(name, '/') || library->detours++ >= MOST_DETOURS) return false;
    VEC_EACH (i, libraries->first_folders) {
        Library other = {.is_by_path = true, .detours = library->detours};
        const char *path = text_format(libraries->arena, "%s/%s", libraries->first_folders.items[i], name);
        bool is_loaded = load_file(libraries, &other, path);
        library->detours = other.detours;
        if (is_loaded) return true;
    }
    return false;
}

static bool load_file(Libraries *libraries, Library *library, const char *file) {
    Arena *arena = libraries->arena;
    void *handle = qz_library_load(file, false);
    if (handle) {
        uint32_t index = keep(libraries, (LibraryFile){handle, .is_by_path = library->is_by_path});
        VEC_PUSH(arena, &library->files, index);
        return true;
    }
    const char *reason = text_to_string(arena, text_of(dlerror()));
    const char *path = culprit(arena, reason);
    bool is_there = strchr(path, '/') && access(path, F_OK) == 0;
    if (!is_there && strcmp(path, file) == 0) return false;
    if (is_there && strcmp(file_name(path), file_name(file)) == 0) {
        LinkerInputs inputs = linker_script_inputs(arena, path);
        if (inputs.count && library->detours++ < MOST_DETOURS) return load_script(libraries, library, path, inputs);
    }
    if (load_dependency(libraries, library, path)) return load_file(libraries, library, file);
    if (!library->reason) library->reason = reason;
    return false;
}

// The plain name comes with the development package.
static bool load_named(Libraries *libraries, Library *library, const char *name) {
    const char *earlier_reason = library->reason;
    bool is_loaded = load_file(libraries, library, text_format(libraries->arena, "lib%s.so", name));
    for (int version = NEWEST_VERSION; !is_loaded && version >= 0; version--)
        is_loaded = load_file(libraries, library, text_format(libraries->arena, "lib%s.so.%d", name, version));
    if (is_loaded) library->reason = earlier_reason;
    return is_loaded;
}

bool library_is_file(const char *library) {
    return strchr(library, '/') || strstr(library, ".so");
}

// Stops at the first folder that has such a file, whether or not it loads.
static Library load_from(Libraries *libraries, Paths folders, const char *name) {
    Library library = {.is_by_path = true};
    for (uint32_t i = 0; i < folders.count && !library.is_loaded && !library.reason; i++) {
        const char *path =
            text_format(libraries->arena, library_is_file(name) ? "%s/%s" : "%s/lib%s.so", folders.items[i], name);
        library.is_loaded = load_file(libraries, &library, path);
    }
    return library;
}

static Library load(Libraries *libraries, const char *name) {
    bool is_path = strchr(name, '/') != NULL;
    Library library = load_from(libraries, is_path ? (Paths){0} : libraries->first_folders, name);
    if (library.is_loaded || library.reason) return library;
    library.is_by_path = is_path;
    library.is_loaded = (library_is_file(name) ? load_file : load_named)(libraries, &library, name);
    if (library.is_loaded || library.reason || is_path) return library;
    Library elsewhere = load_from(libraries, libraries->last_folders, name);
    elsewhere.reason = NULL; // The linker may have a use for it.
    return elsewhere;
}

// Gives whether any is there and will not load.
static bool try_each(Libraries *libraries, Externs externs) {
    bool has_bad = false;
    Table tried = {0};
    VEC_EACH (i, externs) {
        const char *name = externs.items[i].library;
        if (!name || table_get(&tried, text_of(name))) continue;
        table_entry(libraries->arena, &tried, text_of(name))->value = libraries;
        const Library *known = table_get(&libraries->by_name, text_of(name));
        if (known && known->is_loaded) continue;
        Library *library = ARENA_NEW(libraries->arena, Library);
        *library = load(libraries, name);
        table_entry(libraries->arena, &libraries->by_name, text_of(name))->value = library;
        has_bad |= library->reason != NULL;
    }
    return has_bad;
}

// Gives whether any was not shared before.
static bool share_all(Libraries *libraries) {
    uint32_t count = libraries->files.count;
    for (uint32_t i = 0; i < count; i++) {
        void *handle = qz_library_load(library_path(libraries->files.items[i]), true);
        if (handle) keep(libraries, (LibraryFile){handle, true, libraries->files.items[i].is_by_path});
    }
    return libraries->files.count > count;
}

// Libraries are kept apart, unless one will not load: it may use another without saying that it depends on it.
void libraries_load(Libraries *libraries, Externs externs) {
    while (try_each(libraries, externs) && share_all(libraries)) continue;
}

void libraries_close(Libraries *libraries) {
    for (uint32_t i = libraries->files.count; i-- > 0;) dlclose(libraries->files.items[i].handle);
}

// Searching ---------------------------------------------------------------------------------------------------------

// A process may replace parts of the C library, such as malloc, and then everyone must use the replacement.
void *library_find_in_c(const char *symbol) {
    void *library = dlopen(LIBM_SO, RTLD_NOW); // It depends on the C library, so one handle searches both.
    if (!library) return NULL;
    void *address = dlsym(library, symbol);
    dlclose(library); // It stays loaded, as the runtime needs it too.
    void *replacement = address ? dlsym(RTLD_DEFAULT, symbol) : NULL;
    return replacement ? replacement : address;
}

Binding libraries_find(const Libraries *libraries, Extern wanted) {
    if (!wanted.library) {
        void *address = library_find_in_c(wanted.symbol);
        return (Binding){.kind = address ? BINDING_MADE : BINDING_NO_SYMBOL, .address = address};
    }
    const Library *library = table_get(&libraries->by_name, text_of(wanted.library));
    if (!library->is_loaded)
        return (Binding){.kind = library->reason ? BINDING_BAD_LIBRARY : BINDING_NO_LIBRARY, .reason = library->reason};
    VEC_EACH (i, library->files) {
        uint32_t file = library->files.items[i];
        void *address = dlsym(libraries->files.items[file].handle, wanted.symbol);
        if (address) return (Binding){.kind = BINDING_MADE, .address = address, .file = file};
    }
    return (Binding){.kind = BINDING_NO_SYMBOL};
}

// Names -------------------------------------------------------------------------------------------------------------

static const struct link_map *map_of(LibraryFile file) {
    struct link_map *map = NULL;
    dlinfo(file.handle, RTLD_DI_LINKMAP, (void *)&map);
    return map;
}

const char *library_path(LibraryFile file) {
    return map_of(file)->l_name;
}

const char *library_soname(LibraryFile file) {
    const struct link_map *map = map_of(file);
    uintptr_t strings = 0;
    const ElfW(Dyn) *soname = NULL;
    for (const ElfW(Dyn) *entry = map->l_ld; entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == DT_STRTAB) strings = entry->d_un.d_ptr;
        if (entry->d_tag == DT_SONAME) soname = entry;
    }
    if (!soname) return file_name(map->l_name);
    if (strings < map->l_addr) strings += map->l_addr;   // The system does not relocate a table that is read-only.
    return (const char *)(strings + soname->d_un.d_val); // NOLINT(performance-no-int-to-ptr)
}
