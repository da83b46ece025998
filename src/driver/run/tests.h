// Gives a program that was checked with GOAL_TESTS a `main` that runs one of its tests. Which one is settled only when
// it runs, so one compilation serves them all.
#pragma once

#include "driver/compilation.h"

// The `main` asks the first function of its host for an index into the job's `tests`, and hands the second the message
// of any error that the test returns.
enum { TESTS_HOST_CHOOSE, TESTS_HOST_FAIL, TESTS_HOST_COUNT };

// The job must have a test.
bool tests_make_main(Compilation *compilation);
