// Reads the text files that stand in for a shared library, such as a libncurses.so of `INPUT(libncurses.so.6 -ltinfo)`.
#pragma once

#include "base/text.h"
#include "base/vec.h"

typedef VEC(const char *) LinkerInputs;

// The files and `-lNAME`s that its INPUT and GROUP commands list, but for archives. None if the file is no such script.
LinkerInputs linker_script_inputs(Arena *arena, const char *path);
