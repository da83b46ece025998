// Run-time errors that generated code finds by itself. Inside a TRY they go to its handler; elsewhere they end the run.
#pragma once

#include "codegen/ir.h"

// The arguments of qz_fail. `first` and `second` are ints or floats, or NULL.
typedef struct {
    QzFault fault;
    Span span;
    Value first, second;
    const char *text;
} Failure;

// Ends the current block.
void failure_raise(Codegen *g, Failure failure);

// Goes on only where `condition` holds.
void failure_unless(Codegen *g, Value condition, Failure failure);

// For the result of a built-in, which has reported its own error if it gives QZ_NOTHING.
void failure_if_nothing(Codegen *g, Value result);

// Fails unless the i64 `index` is below the i32 `count`.
void failure_check_index(Codegen *g, Span span, Value index, Value count);

// Fails if the host has asked the program to stop, in code that was compiled to be interruptible.
void failure_poll(Codegen *g, Span span);

// The lowest address that the stack may reach, how far off that is, and a check that it has not been passed.
Value failure_stack_limit(Codegen *g);
Value failure_stack_room(Codegen *g);
void failure_check_stack(Codegen *g, Span span);
