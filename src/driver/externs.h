// The C functions that a program declares: what to say if one cannot be had, and how a built program reaches them.
#pragma once

#include "driver/tool.h"
#include "jit/library.h"

Externs program_externs(const Program *program);

// Records why a C function, or its library, cannot be had. Gives false.
bool extern_fail(Compilation *compilation, Extern wanted, Binding binding);

typedef struct {
    Extern wanted;
    Binding binding; // Why it was not found.
} UnloadedExtern;

typedef VEC(UnloadedExtern) Unloaded;

typedef struct {
    Text assembly;     // The tables of runtime/system/libraries.h. Empty if no library is named.
    Unloaded unloaded; // The linker may yet find these, in archives and object files, or give them what they lack.
    Paths loaded;      // The other libraries.
    Paths own_folders; // Of those among them that the system would not find.
} ExternTables;

// For the executable or shared object that `linker` is to make. Gives false after a failure.
bool externs_tabulate(const Tool *linker, ExternTables *tables);

// For code that someone else is to link, and that so knows a C function only by its name: fails if one name stands for
// two functions.
bool externs_check_names(Compilation *compilation);
