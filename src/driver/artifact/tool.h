// Runs the system's tools, always with an argument vector and never through a shell.
#pragma once

#include "driver/compilation.h"

typedef struct {
    Compilation *compilation;
    const char *variable;
    VEC(const char *) words;
} Tool;

// The command in an environment variable such as CC, which may hold flags too, or else `fallback`.
Tool tool_new(Compilation *compilation, const char *variable, const char *fallback);

void tool_add(Tool *tool, const char *word);

// Waits for it to end. What it prints becomes the compilation's `tool_output`.
bool tool_run(Tool *tool);
