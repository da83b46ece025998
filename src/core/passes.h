// The passes that take a program from the high form of the core tree to the low form, and the tools to look at either.
#pragma once

#include "core/tree.h"

typedef struct {
    // Run the passes that only make code faster, inference among them. They never change what a program means.
    bool optimise;
    // A debugger is to find the variables where they were declared, so only `optimise` may cut up a function.
    bool is_debugged;
    // A host may call the named functions, and whatever the named globals hold, at any time and more than once.
    bool is_open;
} PassOptions;

// The program must have no errors.
void passes_run(Program *program, PassOptions options);

// The program as text, for people to read.
Text core_print(const Program *program);

typedef enum { FORM_HIGH, FORM_LOW } Form;

// NULL if the tree keeps the rules of core/tree.h, or else the first rule that it breaks: a fault of the compiler.
const char *core_check(Program *program, Form form);
