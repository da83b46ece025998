// Formatting a file: from its bytes as they were saved, to those that should be saved in their place.
#pragma once

#include "driver/compilation.h"

// The result has the file's encoding, byte-order mark, line ends and `#!` line. Gives false for a file with syntax
// errors; no others are looked for, and no import is read. Use a new compilation for each call.
bool format_file(Compilation *compilation, const char *path, Text bytes, Text *formatted);
