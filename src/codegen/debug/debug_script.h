// The script that teaches gdb to print values (printers.py), which a program with debug information carries in itself.
#pragma once

#include "codegen/state.h"

void debug_script_add(Codegen *g);
