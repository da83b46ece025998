// Paths, and whole files as bytes.
#pragma once

#include "base/text.h"

// Of a source, as messages show it.
bool path_is_standard_input(const char *path);

// What follows the last slash.
const char *path_file_name(const char *path);

// The file's name without its extension: "area" for "src/area.quetzal".
const char *path_stem(Arena *arena, const char *path);

// The path of `name` in the same folder as `path`.
const char *path_beside(Arena *arena, const char *path, const char *name);

// Makes the folders above an absolute path, for the user alone. A failure shows when the file is written.
void path_make_folders(Arena *arena, const char *path);

// Each gives 0 or an errno. For writing, "-" is standard output, and a reader that has gone away is no error.
int file_read(Arena *arena, const char *path, Text *bytes);
int file_read_rest(Arena *arena, int file, Text *bytes);
int file_append(const char *path, Text bytes);
int file_write(int file, Text bytes);
