#include "front/quetzal/library.h"

#include <string.h>

const StandardModule *quetzal_standard_module(const char *name) {
    for (const StandardModule *module = quetzal_standard_modules; module->name; module++)
        if (strcmp(module->name, name) == 0) return module;
    return NULL;
}
