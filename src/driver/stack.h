// Runs a function on a stack that is large enough for the deepest tree that a front end accepts.
#pragma once

#include <stdbool.h>

typedef struct Stack Stack;

// Starts `body` on a thread. Gives NULL if there is no memory for the stack. Only the pages that get used cost any.
Stack *stack_start(void (*body)(void *data), void *data);

// Waits for the body to return, and frees the stack.
void stack_finish(Stack *stack);

// The two together. Gives false if it could not call `body`.
bool stack_run(void (*body)(void *data), void *data);

// False under a cap on address space, where a second stack may take what the work itself needs.
bool stack_is_plentiful(void);
