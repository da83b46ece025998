#include "front/syntax/scanner_strings.h"

#include <string.h>

TokenKind scan_unclosed_string(Scanner *s, const char *quote) {
    static const Message one_line = {.id = MSG_STRING_STAYS_ON_ONE_LINE};
    s->fault = NULL;
    TokenFault *fault = scanner_fault(s, quote, MESSAGE(MSG_UNCLOSED_STRING));
    fault->span = span_of(s, quote, quote + 1);
    fault->needs_more = s->lexicon->strings_span_lines;
    fault->help = s->lexicon->strings_span_lines ? NULL : &one_line;
    s->interpolation = NULL;
    s->brackets = 0;
    return TOKEN_INVALID;
}

// In `"\(n");` the last quote was meant to close the outer string, not to open another.
static TokenKind unclosed_interpolation(Scanner *s) {
    Text opener = s->interpolation->opener;
    Message message = MESSAGE(MSG_UNCLOSED_BRACKET, text_to_string(s->arena, opener),
                              s->lexicon->interpolation_closer == TOKEN_RIGHT_PAREN ? ")" : "}");
    s->fault = NULL;
    scanner_fault(s, opener.bytes, message)->span = span_of(s, opener.bytes, opener.bytes + opener.size);
    s->interpolation = NULL;
    s->brackets = 0;
    return TOKEN_INVALID;
}

static bool open_interpolation(Scanner *s, const char *quote) {
    if (!s->lexicon->interpolation_opener) return false;
    size_t size = s->lexicon->interpolation_opener((Text){s->at, (size_t)(s->end - s->at)});
    if (!size) return false;
    Interpolation *interpolation = ARENA_NEW(s->arena, Interpolation);
    *interpolation = (Interpolation){s->interpolation, quote, {s->at, size}, s->brackets};
    s->interpolation = interpolation;
    s->brackets = 0;
    s->at += size;
    return true;
}

// Reads text up to the closing quote or the next interpolation, and gives one kind or the other.
static TokenKind scan_string_part(Scanner *s, Token *token, const char *quote, TokenKind closed,
                                  TokenKind interrupted) {
    Buffer value = {.arena = s->arena};
    TokenKind kind = closed;
    while (*s->at != '"') {
        if (s->interpolation && !s->lexicon->strings_span_lines && at_line_end(s)) return unclosed_interpolation(s);
        if (s->lexicon->strings_span_lines ? s->at == s->end : at_line_end(s)) return scan_unclosed_string(s, quote);
        if (open_interpolation(s, quote)) {
            kind = interrupted;
            break;
        }
        char byte = *s->at++;
        if (byte == '\\' && s->lexicon->read_escape && !at_line_end(s))
            s->lexicon->read_escape(s, &value);
        else
            buffer_add_byte(&value, byte);
    }
    if (kind == closed) s->at++;
    token->text = buffer_text(&value);
    return kind;
}

static bool is_unclosed(const TokenFault *fault) {
    return fault->message.id == MSG_UNCLOSED_STRING || fault->message.id == MSG_UNCLOSED_BRACKET;
}

// Whether the next quote after the one that opens a string is missing, or looks more like the start of another.
static bool ends_oddly(const Scanner *s) {
    const char *next = memchr(s->at + 1, '"', (size_t)(s->end - s->at - 1));
    if (!next) return true;
    if (next[-1] == '\\') return false;
    return is_name_character_at(s, next + 1) || next[1] == '\\' || memchr(s->at, '\n', (size_t)(next - s->at));
}

// After a lost quote, strings and code change places: every line with a quote ends inside a string, up to the last,
// which is never closed. If that is so from here, it takes all of that.
static bool skip_swapped_text(Scanner *s) {
    if (s->interpolation || s->at < s->read_once || !ends_oddly(s)) return false;
    Scanner ahead = *s;
    ahead.read_once = s->end;
    do {
        Token token = {0};
        ahead.fault = NULL;
        scan_space(&ahead, &token);
        if (ahead.at == s->end || (token.starts_line && !ahead.interpolation)) {
            s->read_once = ahead.at;
            return false;
        }
        scan_token(&ahead, &token);
    } while (!ahead.fault || ahead.fault->message.id != MSG_UNCLOSED_STRING);
    s->at = ahead.at;
    return true;
}

// An unclosed string has swallowed code. That is taken to go on at the next line, or at a brace that stands as a
// block's would.
void scan_give_back_code(Scanner *s, const char *start) {
    if (!is_unclosed(s->fault) || start < s->read_once) return;
    s->read_once = s->at;
    for (const char *at = start + 1; at < s->read_once; at++) {
        bool is_brace = *at == '{' || *at == '}';
        if (*at != '\n' && !(is_brace && (at[-1] == ' ' || at[1] == '\n'))) continue;
        s->at = at;
        return;
    }
}

TokenKind scan_string(Scanner *s, Token *token) {
    const char *quote = s->at;
    if (skip_swapped_text(s)) return scan_unclosed_string(s, quote);
    s->at++;
    return scan_string_part(s, token, quote, TOKEN_STRING, TOKEN_STRING_HEAD);
}

TokenKind scan_rest_of_string(Scanner *s, Token *token) {
    const Interpolation *finished = s->interpolation;
    s->interpolation = finished->outer;
    s->brackets = finished->outer_brackets;
    s->at++;
    return scan_string_part(s, token, finished->quote, TOKEN_STRING_TAIL, TOKEN_STRING_MIDDLE);
}
