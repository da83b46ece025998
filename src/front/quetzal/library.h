// The standard modules: the files of library/, which the build puts inside qzllvm.
#pragma once

#include <stddef.h>

typedef struct {
    const char *name;
    const unsigned char *text;
    size_t size;
} StandardModule;

// It ends with one whose name is NULL.
extern const StandardModule quetzal_standard_modules[];

// NULL if there is none of that name.
const StandardModule *quetzal_standard_module(const char *name);
