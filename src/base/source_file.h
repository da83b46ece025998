// Reading source files as people save them: UTF-8, UTF-16 with a byte-order mark or Windows-1252, with any line ends.
//
// A file that cannot be used has no place to point at, so the problem is no diagnostic. It comes back as a whole
// sentence in the user's language, such as "cannot read `a.quoi`: there is no such file".
#pragma once

#include "base/diagnostics.h"

enum { SOURCE_SIZE_LIMIT = 64 * 1024 * 1024 };

// Reads a file, pipe or device to its end, or standard input if `path` is "-". Gives NULL, or the problem.
const char *source_file_read(Diagnostics *diagnostics, const char *path, Text *bytes);

// Adds `bytes` to the diagnostics' sources as UTF-8 with LF line ends, and with a first line that starts with `#!`
// left empty. Windows-1252 gets a warning. Gives NULL and sets `problem` if the bytes are too many, or are not text.
const Source *source_file_decode(Diagnostics *diagnostics, const char *path, Text bytes, const char **problem);

// Both steps. Standard input gets the name "<stdin>".
const Source *source_file_load(Diagnostics *diagnostics, const char *path, const char **problem);
