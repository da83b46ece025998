// Errors and warnings, collected as data. Whoever ran the compiler decides how to show them.
#pragma once

#include "base/message.h"
#include "base/source.h"

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

// A second place that explains the first, such as an earlier declaration.
typedef struct {
    Span span;
    const char *text;
} Note;

typedef struct {
    Severity severity;
    const char *code; // "E0107"
    Span span;
    const char *text;
    const char *help;  // May be NULL.
    const char *meant; // What the help suggests in place of the text of `span`, or NULL.
    VEC(Note) notes;
} Diagnostic;

// Start one as `(Diagnostics){.arena = arena, .sources = sources, .locale = locale}`.
typedef struct {
    Arena *arena;
    Sources *sources;
    Locale locale;
    VEC(Diagnostic *) items;
    uint32_t error_count;
    uint32_t suggestions_weighed; // Against the allowance of base/suggest.h.
} Diagnostics;

// Records an error or a warning, whichever the catalogue says the message is:
//     Diagnostic *error = diag_report(diagnostics, span, MESSAGE(MSG_UNKNOWN_NAME, name));
Diagnostic *diag_report(Diagnostics *diagnostics, Span span, Message message);
void diag_report_with(Diagnostics *diagnostics, Span span, Message message, Message help);
Diagnostic *diag_warn(Diagnostics *diagnostics, Span span, Message message); // For an error that is let off.
void diag_help(Diagnostics *diagnostics, Diagnostic *diagnostic, Message message);
void diag_note(Diagnostics *diagnostics, Diagnostic *diagnostic, Span span, Message message);

// A message in the user's language, to be used as an argument of another.
const char *diag_phrase(Diagnostics *diagnostics, Message message);

// Why a system call failed, in the user's language where the catalogue has the `errno` value.
const char *system_error_text(Diagnostics *diagnostics, int error);
