// Private to the scanner: strings, their interpolations, and where to go on after one that is never closed.
#pragma once

#include "front/syntax/scanner.h"

// These form a list that never changes, so that a copy of the scanner can push and pop by itself.
struct Interpolation {
    const Interpolation *outer;
    const char *quote; // Where its string opens.
    Text opener;
    uint32_t outer_brackets;
};

static inline bool at_line_end(const Scanner *s) {
    return s->at == s->end || *s->at == '\n';
}

static inline Span span_of(const Scanner *s, const char *start, const char *end) {
    uint32_t offset = s->source->base + (uint32_t)(start - s->source->text.bytes);
    return (Span){offset, offset + (uint32_t)(end - start)};
}

TokenKind scan_string(Scanner *s, Token *token);
TokenKind scan_rest_of_string(Scanner *s, Token *token); // From the closer of an interpolation.
TokenKind scan_unclosed_string(Scanner *s, const char *quote);
void scan_give_back_code(Scanner *s, const char *start); // After any invalid token.

// From scanner.c, for looking ahead.
bool is_name_character_at(const Scanner *s, const char *place);
void scan_space(Scanner *s, Token *token);
void scan_token(Scanner *s, Token *token);
