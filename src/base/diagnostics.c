#include "base/diagnostics.h"

#include "runtime/errors/message.h"

#include <assert.h>
#include <errno.h>
#include <string.h>

// A name or literal may be megabytes long, and a message that quotes it should not be.
static const char *shorten(Arena *arena, const char *argument) {
    enum { LONGEST = 400 };
    if (!argument || strnlen(argument, LONGEST + 1) <= LONGEST) return argument;
    int size = LONGEST;
    while (size > 0 && utf8_is_continuation(argument[size])) size--;
    return text_format(arena, "%.*s...", size, argument);
}

static const char *format_briefly(Diagnostics *diagnostics, Message message) {
    Arena *arena = diagnostics->arena;
    return diag_phrase(diagnostics, MESSAGE(message.id, shorten(arena, message.first), shorten(arena, message.second),
                                            shorten(arena, message.third), shorten(arena, message.fourth)));
}

Diagnostic *diag_report(Diagnostics *diagnostics, Span span, Message message) {
    Diagnostic *diagnostic = ARENA_NEW(diagnostics->arena, Diagnostic);
    diagnostic->severity = message_is_warning(message.id) ? SEVERITY_WARNING : SEVERITY_ERROR;
    diagnostic->code = message_code(message.id);
    assert(diagnostic->code);
    diagnostic->span = span;
    diagnostic->text = format_briefly(diagnostics, message);
    VEC_PUSH(diagnostics->arena, &diagnostics->items, diagnostic);
    diagnostics->error_count += diagnostic->severity == SEVERITY_ERROR;
    return diagnostic;
}

void diag_report_with(Diagnostics *diagnostics, Span span, Message message, Message help) {
    diag_help(diagnostics, diag_report(diagnostics, span, message), help);
}

Diagnostic *diag_warn(Diagnostics *diagnostics, Span span, Message message) {
    Diagnostic *diagnostic = diag_report(diagnostics, span, message);
    diagnostics->error_count -= diagnostic->severity == SEVERITY_ERROR;
    diagnostic->severity = SEVERITY_WARNING;
    return diagnostic;
}

void diag_help(Diagnostics *diagnostics, Diagnostic *diagnostic, Message message) {
    diagnostic->help = format_briefly(diagnostics, message);
    diagnostic->meant = message.id == MSG_DID_YOU_MEAN ? message.first : NULL;
}

void diag_note(Diagnostics *diagnostics, Diagnostic *diagnostic, Span span, Message message) {
    Note note = {span, format_briefly(diagnostics, message)};
    VEC_PUSH(diagnostics->arena, &diagnostic->notes, note);
}

const char *diag_phrase(Diagnostics *diagnostics, Message message) {
    return message_format(diagnostics->arena, diagnostics->locale, message);
}

const char *system_error_text(Diagnostics *diagnostics, int error) {
#define TRY(name) \
    if (error == (name)) return message_template(diagnostics->locale, MSG_ERRNO_##name);
    QZ_KNOWN_ERRNOS(TRY)
#undef TRY
    char space[128];
    return text_format(diagnostics->arena, "%s", strerror_r(error, space, sizeof space));
}
