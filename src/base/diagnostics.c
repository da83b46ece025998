#include "base/diagnostics.h"

#include <assert.h>

Diagnostic *diag_report(Diagnostics *diagnostics, Span span, Message message) {
    Diagnostic *diagnostic = ARENA_NEW(diagnostics->arena, Diagnostic);
    diagnostic->severity = message_is_warning(message.id) ? SEVERITY_WARNING : SEVERITY_ERROR;
    diagnostic->code = message_code(message.id);
    assert(diagnostic->code);
    diagnostic->span = span;
    diagnostic->text = diag_phrase(diagnostics, message);
    VEC_PUSH(diagnostics->arena, &diagnostics->items, diagnostic);
    diagnostics->error_count += diagnostic->severity == SEVERITY_ERROR;
    return diagnostic;
}

void diag_help(Diagnostics *diagnostics, Diagnostic *diagnostic, Message message) {
    diagnostic->help = diag_phrase(diagnostics, message);
}

void diag_note(Diagnostics *diagnostics, Diagnostic *diagnostic, Span span, Message message) {
    Note note = {span, diag_phrase(diagnostics, message)};
    VEC_PUSH(diagnostics->arena, &diagnostic->notes, note);
}

const char *diag_phrase(Diagnostics *diagnostics, Message message) {
    return message_format(diagnostics->arena, diagnostics->locale, message);
}
