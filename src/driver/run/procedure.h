// `run --proc`: gives a program a `main` that calls one of its procedures and prints the results, one a line.
#pragma once

#include "driver/compilation.h"

// For a program that was checked with GOAL_PROCEDURE. Each word is read as its parameter's type says.
bool procedure_make_main(Compilation *compilation, const char *name, const char *const *words, uint32_t count);
