// The commands, each of which gives the status that the process ends with, and what they share.
#pragma once

#include "cli/console.h"

int command_run(const Arguments *arguments);
int command_build(const Arguments *arguments);
int command_dump(const Arguments *arguments);
int command_check(const Arguments *arguments);
int command_test(const Arguments *arguments);
int command_format(const Arguments *arguments);
int command_repl(const Arguments *arguments);
int command_lsp(const Arguments *arguments);
int command_explain(const Arguments *arguments);
int command_cache(const Arguments *arguments);

int command_help(const Arguments *arguments);
int command_version(const Arguments *arguments);

// Starts a compilation with the user's options.
void command_start_compilation(const Arguments *arguments, Compilation *compilation);

// The settings that a program runs with, from the environment and the options.
Status command_run_settings(const Arguments *arguments, QzSettings *settings);
