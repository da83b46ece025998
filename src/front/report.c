#include "front/report.h"

bool report_suggestion(Diagnostics *diagnostics, Diagnostic *error, const Scopes *scopes, const char *name) {
    if (error->help) return true;
    Suggestion suggestion = suggest_start(diagnostics, text_of(name));
    scopes_suggest(scopes, &suggestion);
    return suggest_help(&suggestion, error);
}

static const char *closest_word(const char *word, const char *const *words) {
    Suggestion suggestion = suggest_start(NULL, text_of(word));
    for (; *words; words++) suggest_consider(&suggestion, text_of(*words));
    return suggestion.best.bytes;
}

void report_keyword_suggestion(Diagnostics *diagnostics, Diagnostic *error, const char *name,
                               const char *const *keywords) {
    const char *meant = closest_word(name, keywords);
    if (meant) diag_help(diagnostics, error, MESSAGE(MSG_DID_YOU_MEAN, meant));
}

const char *report_misspelt_keyword(Diagnostics *diagnostics, Name word, const char *const *keywords) {
    const char *meant = closest_word(word.text, keywords);
    if (!meant) return NULL;
    diag_report_with(diagnostics, word.span, MESSAGE(MSG_MISSPELT_KEYWORD, word.text),
                     MESSAGE(MSG_DID_YOU_MEAN, meant));
    return meant;
}

Diagnostic *report_unknown_name(Diagnostics *diagnostics, Span span, const char *name, const Scopes *scopes) {
    Diagnostic *error = diag_report(diagnostics, span, MESSAGE(MSG_UNKNOWN_NAME, name));
    report_suggestion(diagnostics, error, scopes, name);
    return error;
}

// Adds the note only if it has a place to point at.
static Diagnostic *with_note(Diagnostics *diagnostics, Diagnostic *error, Span span, Message note) {
    if (span.start) diag_note(diagnostics, error, span, note);
    return error;
}

Diagnostic *report_duplicate(Diagnostics *diagnostics, Span span, const char *name, Span first) {
    Diagnostic *error = diag_report(diagnostics, span, MESSAGE(MSG_DUPLICATE, name));
    return with_note(diagnostics, error, first, MESSAGE(MSG_FIRST_DECLARED_HERE, name));
}

Diagnostic *report_repeated_parameter(Diagnostics *diagnostics, Span span, const char *name, Span first) {
    Diagnostic *error = diag_report(diagnostics, span, MESSAGE(MSG_REPEATED_PARAMETER, name));
    return with_note(diagnostics, error, first, MESSAGE(MSG_FIRST_DECLARED_HERE, name));
}

Diagnostic *report_argument_count(Diagnostics *diagnostics, Span span, const char *name, uint32_t expected,
                                  uint32_t given, Span declared) {
    Arena *arena = diagnostics->arena;
    Message wanted = MESSAGE(expected == 1 ? MSG_ONE_ARGUMENT : MSG_SOME_ARGUMENTS, text_number(arena, expected));
    Message message = MESSAGE(MSG_ARGUMENT_COUNT, name, diag_phrase(diagnostics, wanted), text_number(arena, given));
    return with_note(diagnostics, diag_report(diagnostics, span, message), declared, MESSAGE(MSG_DECLARED_HERE, name));
}

Diagnostic *report_type_mismatch(Diagnostics *diagnostics, Span span, const char *expected, const char *found,
                                 Span origin) {
    Diagnostic *error = diag_report(diagnostics, span, MESSAGE(MSG_TYPE_MISMATCH, expected, found));
    return with_note(diagnostics, error, origin, MESSAGE(MSG_EXPECTED_BECAUSE_OF_THIS, expected));
}
