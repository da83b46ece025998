// Loading the shared libraries that `extern` names. The JIT and executables both do it here, and so agree.
//
// An executable is not linked with them, since the system would then have one name space for all: each symbol would
// come from the first library to define it, even those that the runtime uses.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A handle, or NULL with the reason in `dlerror`. Only if `is_shared` can libraries that are loaded later see it.
void *qz_library_load(const char *file, bool is_shared);

// What src/driver/externs.c writes for an executable, in 64-bit words.

typedef struct {
    const char *name; // For the system to search for.
    const char *path; // Where it was at the build.
    uint64_t is_shared;
    uint64_t is_by_path; // Then the path is tried before the name, and otherwise after it.
    void *handle;
} QzLinkedFile;

typedef struct {
    void *address; // Generated code calls through this.
    const char *symbol;
    const QzLinkedFile *file;
} QzLinkedFunction;

// Each ends with a zeroed row. They are weak for the sake of a program that links the whole archive.
extern QzLinkedFile qz_linked_files[] __attribute__((weak));
extern QzLinkedFunction qz_linked_functions[] __attribute__((weak));

// Fills in those two before `main`, or ends the process with a message.
void qz_link_libraries(void);
