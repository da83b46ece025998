// The source files that the operands stand for: each itself, or all those below it if it is a folder.
#pragma once

#include "base/table.h"
#include "cli/console.h"

typedef struct {
    const Arguments *arguments;
    const Language *language; // Of the files that count in a folder. NULL for any.
    // Gives whether to go on. A file that was only found in a folder was not named.
    bool (*visit)(void *data, const char *path, bool was_named);
    void *data;
    uint32_t unreadable_folders; // Each has been reported.
    bool has_stopped;
    Table named, visited; // By real path.
} FileWalk;

// Visits each file once, however many operands lead to it; with no operand, those of the working folder. A folder is
// read in order of name, without its hidden files, and without links to folders, which could lead in a circle.
void file_walk(FileWalk *walk);
