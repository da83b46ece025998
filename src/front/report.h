// The errors that every checker reports in the same way. Simpler ones are used straight from messages/front.def.
#pragma once

#include "base/diagnostics.h"
#include "front/name.h"
#include "front/scope.h"

// Adds "did you mean", unless the error already has help or nothing in `scopes` is near. Gives whether it has help now.
bool report_suggestion(Diagnostics *diagnostics, Diagnostic *error, const Scopes *scopes, const char *name);

// Lists of `keywords` end with NULL. This adds "did you mean" if `name` may be a slip for one.
void report_keyword_suggestion(Diagnostics *diagnostics, Diagnostic *error, const char *name,
                               const char *const *keywords);

// If `word` may be a slip for one of `keywords`, reports it and gives that keyword. Otherwise it gives NULL.
const char *report_misspelt_keyword(Diagnostics *diagnostics, Name word, const char *const *keywords);

// MSG_UNKNOWN_NAME, with a suggestion from `scopes`.
Diagnostic *report_unknown_name(Diagnostics *diagnostics, Span span, const char *name, const Scopes *scopes);

// Each points at the second declaration, with a note on the first if that has a place.
Diagnostic *report_duplicate(Diagnostics *diagnostics, Span span, const char *name, Span first);
Diagnostic *report_repeated_parameter(Diagnostics *diagnostics, Span span, const char *name, Span first);

// `declared` is the place of the function, or the zeroed span.
Diagnostic *report_argument_count(Diagnostics *diagnostics, Span span, const char *name, uint32_t expected,
                                  uint32_t given, Span declared);

// The types are spelled as the language does. `origin` is where the expected one comes from, or the zeroed span.
Diagnostic *report_type_mismatch(Diagnostics *diagnostics, Span span, const char *expected, const char *found,
                                 Span origin);
