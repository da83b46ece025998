// How a built program reaches its C functions: through tables, written here as assembly, that it fills as it starts.
#pragma once

#include "driver/artifact/tool.h"
#include "driver/externs.h"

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
