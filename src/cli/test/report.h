// What `test` says of each test, and of them all. It goes to standard output.
#pragma once

#include "cli/console.h"
#include "cli/test/trial.h"

typedef struct {
    uint32_t passed, failed;
    uint32_t filtered_out;
    uint32_t broken_files; // Whose tests could not be run.
} Tally;

// Says nothing of a test that has passed, unless the user asks for more.
Status report_trial(const Arguments *arguments, Compilation *compilation, const FrontTest *test, const Trial *trial);

Status report_tally(const Arguments *arguments, Tally tally, double seconds);
