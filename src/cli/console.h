// What the commands say to the user, and the statuses that they end with.
#pragma once

#include "base/render.h"
#include "cli/arguments.h"

// A program that is run may end with any other.
typedef int Status;

enum {
    STATUS_OK = 0,
    STATUS_COMPILE_ERROR = 1,
    STATUS_TEST_FAILED = 1,
    STATUS_NOT_FORMATTED = 1,
    STATUS_FAILURE = 2, // A wrong command line, a file that cannot be read or written, a failed link.
};

// For standard error, or for some descriptor.
RenderStyle console_style(const Arguments *arguments);
RenderStyle console_style_of(const Arguments *arguments, int descriptor);

// Writes to standard output, and says so if that fails.
Status console_print(const Arguments *arguments, Text text);

// Writes to standard error.
void console_show(Text text);

Status console_show_failure(const Arguments *arguments, Failure failure);
Status console_fail(const Arguments *arguments, Message message);
Status console_fail_with_help(const Arguments *arguments, Message message, Message help);

// An errno in words.
const char *console_reason(const Arguments *arguments, int error);

// The compilation's errors and warnings, as they are to be shown.
Text console_render(const Arguments *arguments, Compilation *compilation);

// Shows the diagnostics, already rendered, and then any failure, what a tool printed, and the times if asked for.
Status console_report(const Arguments *arguments, Compilation *compilation, Text diagnostics);

// From now on, running out of memory in LLVM says so and ends the process, as console_exhausted does.
void console_prepare_for_exhaustion(const Arguments *arguments);
_Noreturn void console_exhausted(void);
