// Finds the C functions that a program declares as `extern`, in shared libraries.
#pragma once

#include "base/text.h"

typedef struct {
    const char *library; // "z" for libz, NULL for the C and maths libraries.
    const char *symbol;
} Extern;

// A handle for dlclose, or NULL. The library's development package need not be installed.
void *library_open(const char *name);

// NULL if neither the library nor those that it depends on define the symbol.
void *library_find(void *library, Extern wanted);

// The file that the library was loaded from.
const char *library_path(void *library);
