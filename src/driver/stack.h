// Runs a function on a stack that is large enough for the deepest tree that a front end accepts.
#pragma once

#include <stdbool.h>

// Gives false, without calling `body`, if there is no memory for the stack. Only the pages that get used cost any.
bool stack_run(void (*body)(void *data), void *data);
