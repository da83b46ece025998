// The files that one command makes. Each is made in a hidden folder beside its place, and they are renamed into place
// only when all are whole. So a failed or interrupted command leaves what was there before.
#pragma once

#include "driver/compilation.h"

#include <signal.h>

typedef struct {
    const char *path;   // As the user gave it.
    const char *target; // With links followed. NULL for "-", a pipe or a device, which get a copy and no rename.
    const char *folder; // The hidden one, and the draft in it. NULL for a stream whose `contents` are at hand.
    const char *draft;
    Text contents;
} OutputFile;

typedef struct {
    Compilation *compilation;
    VEC(OutputFile) files;
    sigset_t signals; // The mask to go back to.
} Outputs;

// Until outputs_end, signals that would end the process wait, so that no hidden folder is left behind.
Outputs outputs_begin(Compilation *compilation);
void outputs_end(Outputs *outputs);

// Gives the path of the draft, which does not exist yet, or NULL after a failure. It refuses any of the sources.
// A draft's folder may hold scratch files too.
const char *outputs_add(Outputs *outputs, const char *path);

// Adds an output whose contents are known.
bool outputs_add_text(Outputs *outputs, const char *path, Text contents);

// Adds new contents for a regular file, which may be a source. It keeps its mode, and its owner where that is allowed.
bool outputs_add_revision(Outputs *outputs, const char *path, Text contents);

// Writes a draft, or a scratch file beside the last one.
bool outputs_write(Outputs *outputs, const char *draft, Text contents);

bool outputs_commit(Outputs *outputs);
