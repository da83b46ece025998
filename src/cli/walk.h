// The source files that an operand stands for: itself, or all those below it if it is a folder.
#pragma once

#include "cli/console.h"

typedef struct {
    const Arguments *arguments;
    const Language *language; // Of the files that count in a folder. NULL for any.
    // Gives whether to go on. A file that was only found in a folder was not named.
    bool (*visit)(void *data, const char *path, bool was_named);
    void *data;
    uint32_t unreadable_folders; // Each has been reported.
    bool has_stopped;
} FileWalk;

// In order of name. It passes over hidden files, and follows no link to a folder, which could lead in a circle.
void file_walk(FileWalk *walk, const char *operand);
