// Optimises a module and makes its object file, on several threads if it is large.
#pragma once

#include "driver/compilation.h"

// For a compilation whose module has been generated, and of which parts_are_possible. Gives NULL, or what went wrong.
const char *parallel_compile(Compilation *compilation, Text *object_file);
