// The C functions that a program declares, and what to say if one cannot be had.
#pragma once

#include "driver/compilation.h"
#include "jit/library.h"

Externs program_externs(const Program *program);

// What tells a linker of a library: "-lz", "-l:libz.so.1", or a path.
const char *library_link_flag(Arena *arena, const char *library);

// Records why a C function, or its library, cannot be had. Gives false.
bool extern_fail(Compilation *compilation, Extern wanted, Binding binding);

// For code that someone else is to link, and that so knows a C function only by its name: fails if one name stands for
// two functions.
bool externs_check_names(Compilation *compilation);

// The same for only some of the functions, whose libraries have been loaded.
bool externs_check_names_among(Compilation *compilation, const Libraries *libraries, Externs externs);
