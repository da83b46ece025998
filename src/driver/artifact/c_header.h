// Writes the C header that declares a program's exported procedures.
#pragma once

#include "core/tree.h"

// `name` is the header's file name, for its include guard.
Text c_header_write(const Program *program, const char *name, bool is_shared);
