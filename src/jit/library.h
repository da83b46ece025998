// Finds the C functions that a program declares as `extern`, in shared libraries.
#pragma once

#include "base/table.h"
#include "base/vec.h"

typedef struct {
    const char *library; // "z" for libz, a file's name or path, or NULL for the C and maths libraries.
    const char *symbol;
} Extern;

typedef VEC(Extern) Externs;
typedef VEC(const char *) Paths;

// Whether a library is named as "libz.so.1" or by a path, and not as "z".
bool library_is_file(const char *library);

// One call of qz_library_load.
typedef struct {
    void *handle;
    bool is_shared;
    bool is_by_path; // The system's own search did not find it, or was not asked to.
} LibraryFile;

// Start one as `(Libraries){.arena = arena}`.
typedef struct {
    Arena *arena;
    Paths first_folders, last_folders; // For the caller to set: where to look before the system does, and after.
    VEC(LibraryFile) files;            // In the order of their loading, which an executable repeats.
    Table by_name;
} Libraries;

// Loads all that these name, since one library may leave a symbol to another. Development packages are not needed.
void libraries_load(Libraries *libraries, Externs externs);
void libraries_close(Libraries *libraries);

typedef enum { BINDING_MADE, BINDING_NO_LIBRARY, BINDING_BAD_LIBRARY, BINDING_NO_SYMBOL } BindingKind;

typedef struct {
    BindingKind kind;
    void *address;
    uint32_t file;      // The index of the one to ask for the symbol, if a library was named.
    const char *reason; // The system's, for a bad library.
} Binding;

// For one of the externs that were given to libraries_load. It may be in a library that the named one depends on.
Binding libraries_find(const Libraries *libraries, Extern wanted);

// A function of the C or maths library, or NULL.
void *library_find_in_c(const char *symbol);

// The path that a file was loaded from, and the name by which a program that is linked with it would ask for it.
const char *library_path(LibraryFile file);
const char *library_soname(LibraryFile file);
