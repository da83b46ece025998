// Words of other languages, and misspelt ones, where a keyword could stand.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"
#include "front/report.h"

#include <string.h>

enum { LOOKAHEAD_LIMIT = 60 };

static const Habit leading_words[] = {
    {"func", MSG_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"fn", MSG_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"fun", MSG_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"function", MSG_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"def", MSG_QUETZAL_PROC_FORM, "", TOKEN_INVALID},
    {"void", MSG_QUETZAL_PROC_FORM, "", TOKEN_INVALID},
    {"const", MSG_WRITE_INSTEAD, "let", TOKEN_LET},
    {"val", MSG_WRITE_INSTEAD, "let", TOKEN_LET},
    {"auto", MSG_WRITE_INSTEAD, "var", TOKEN_VAR},
    {"local", MSG_WRITE_INSTEAD, "var", TOKEN_VAR},
    {"class", MSG_QUETZAL_STRUCT_FORM, "", TOKEN_INVALID},
    {"type", MSG_QUETZAL_NO_ALIASES, "", TOKEN_INVALID},
    {"typedef", MSG_QUETZAL_NO_ALIASES, "", TOKEN_INVALID},
    {"foreach", MSG_QUETZAL_FOR_FORMS, "", TOKEN_INVALID},
    {"loop", MSG_WRITE_INSTEAD, "while true", TOKEN_INVALID},
    {"do", MSG_WRITE_INSTEAD, "while true { ... if done { break; } }", TOKEN_INVALID},
    {"switch", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"when", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"case", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"guard", MSG_QUETZAL_LEAP_AFTER_DEFAULT, "x", TOKEN_INVALID},
    {"defer", MSG_QUETZAL_NO_DEFER, "", TOKEN_INVALID},
    {"throw", MSG_QUETZAL_FAIL_FORM, "", TOKEN_INVALID},
    {"raise", MSG_QUETZAL_FAIL_FORM, "", TOKEN_INVALID},
    {"impl", MSG_QUETZAL_METHOD_FORM, "", TOKEN_INVALID},
    {"extension", MSG_QUETZAL_METHOD_FORM, "", TOKEN_INVALID},
    {"trait", MSG_QUETZAL_NO_INTERFACES, "", TOKEN_INVALID},
    {"interface", MSG_QUETZAL_NO_INTERFACES, "", TOKEN_INVALID},
    {"protocol", MSG_QUETZAL_NO_INTERFACES, "", TOKEN_INVALID},
    {"union", MSG_QUETZAL_ENUM_FORM, "", TOKEN_INVALID},
    {"indirect", MSG_QUETZAL_REMOVE_IT, "", TOKEN_INVALID},
    {"use", MSG_QUETZAL_IMPORT_FORMS, "", TOKEN_INVALID},
    {"mod", MSG_QUETZAL_IMPORT_FORMS, "", TOKEN_INVALID},
    {"from", MSG_QUETZAL_IMPORT_FORMS, "", TOKEN_INVALID},
    {"include", MSG_QUETZAL_IMPORT_FORMS, "", TOKEN_INVALID},
    {"require", MSG_QUETZAL_IMPORT_FORMS, "", TOKEN_INVALID},
    {"package", MSG_QUETZAL_PUBLIC_UNLESS_PRIVATE, "", TOKEN_INVALID},
    {"pub", MSG_QUETZAL_PUBLIC_UNLESS_PRIVATE, "", TOKEN_INVALID},
    {"public", MSG_QUETZAL_PUBLIC_UNLESS_PRIVATE, "", TOKEN_INVALID},
    {"static", MSG_QUETZAL_PUBLIC_UNLESS_PRIVATE, "", TOKEN_INVALID},
    {0},
};

static const Habit words_after_if[] = {
    {"elif", MSG_WRITE_INSTEAD, "else if", TOKEN_IF},
    {"elsif", MSG_WRITE_INSTEAD, "else if", TOKEN_IF},
    {"elseif", MSG_WRITE_INSTEAD, "else if", TOKEN_IF},
    {0},
};

static const Habit operand_words[] = {
    {"func", MSG_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"fn", MSG_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"function", MSG_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"lambda", MSG_QUETZAL_CLOSURE_FORMS, "", TOKEN_INVALID},
    {"throw", MSG_QUETZAL_FAIL_FORM, "", TOKEN_INVALID},
    {"switch", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"not", MSG_WRITE_INSTEAD, "!", TOKEN_INVALID},
    {"new", MSG_QUETZAL_CONSTRUCTOR_FORM, "Point", TOKEN_INVALID},
    {0},
};

// Whether the parentheses after the next token are followed by something that could not follow a call.
static bool parentheses_lead_to_body(const Parser *p) {
    Scanner ahead = p->scanner;
    uint32_t depth = 0;
    for (uint32_t distance = 1; distance < LOOKAHEAD_LIMIT; distance++) {
        TokenKind kind = scanner_next(&ahead).kind;
        if (kind == TOKEN_LEFT_PAREN) depth++;
        if (kind != TOKEN_RIGHT_PAREN || --depth) continue;
        Token after = scanner_next(&ahead);
        return after.kind == TOKEN_LEFT_BRACE || after.kind == TOKEN_ARROW ||
               (!after.starts_line && after.kind >= TOKEN_LET && after.kind <= TOKEN_BOOL);
    }
    return false;
}

// Whether the name that comes next is followed by something that could not follow the name that starts a statement.
static bool is_used_as_keyword(const Parser *p) {
    Token next = parser_peek(p, 1);
    if (next.kind == TOKEN_LEFT_PAREN) return parentheses_lead_to_body(p);
    return next.kind == TOKEN_LEFT_BRACE || next.kind == TOKEN_BANG ||
           (quetzal_is_word_or_literal(next.kind) && !next.starts_line);
}

static TokenKind report_word(Parser *p, const Habit *habit) {
    if (habit->meant == TOKEN_INVALID)
        quetzal_fail_habit(p, p->token.span, habit->spelling, MESSAGE(habit->help, habit->ours, "..."));
    else
        quetzal_report_habit(p, p->token.span, habit->spelling, MESSAGE(habit->help, habit->ours));
    return habit->meant;
}

// In a first-edition file, the second edition's keywords arrive as names.
static TokenKind later_keyword(const Parser *p) {
    TokenKind keyword = quetzal_later_keyword(p->token.text.bytes);
    if (keyword == TOKEN_NAME) return keyword;
    TokenKind next = parser_peek(p, 1).kind;
    if (next == TOKEN_ASSIGN || (next == TOKEN_LEFT_PAREN && !parentheses_lead_to_body(p))) return TOKEN_NAME;
    return keyword;
}

// Reports a name such as `retrun` where only a keyword could stand, and gives the one to go on with, or TOKEN_NAME.
static TokenKind misspelt_keyword(Parser *p, const char *const *keywords) {
    Name word = {p->token.text.bytes, p->token.span};
    const char *meant = is_used_as_keyword(p) ? report_misspelt_keyword(p->diagnostics, word, keywords) : NULL;
    if (!meant) return TOKEN_NAME;
    if (strcmp(meant, "enum") == 0) return TOKEN_ENUM;
    if (strcmp(meant, "match") == 0) return TOKEN_MATCH;
    if (strcmp(meant, "private") == 0) return TOKEN_PRIVATE;
    const Spelling *row = quetzal_second_lexicon.spellings;
    while (strcmp(row->spelling, meant) != 0) row++;
    return row->kind;
}

// Also Swift's `try? f()` and `try! f()`.
static bool at_try_operator(const Parser *p) {
    if (!quetzal_at_word(p, "try")) return false;
    TokenKind next = parser_peek(p, 1).kind;
    return quetzal_is_second_operand(parser_peek(p, next == TOKEN_QUESTION || next == TOKEN_BANG ? 2 : 1));
}

// The parts of `try { } catch { }` and of Python's `try: ... except:`. It gives whether one came next.
static bool reject_exceptions(Parser *p) {
    bool is_try = quetzal_at_word(p, "try");
    if (!is_try && !quetzal_at_word(p, "catch") && !quetzal_at_word(p, "except") && !quetzal_at_word(p, "finally"))
        return false;
    if (parser_peek(p, 1).kind != TOKEN_COLON && !is_used_as_keyword(p)) return false;
    if (is_try)
        quetzal_fail_habit(p, p->token.span, "try", MESSAGE(MSG_QUETZAL_HANDLE_THE_ERROR));
    else if (quetzal_state(p)->has_met_try)
        parser_give_up(p);
    else
        parser_expected_with(p, MESSAGE(MSG_A_STATEMENT), MESSAGE(MSG_QUETZAL_CATCH_FORM));
    quetzal_state(p)->has_met_try |= is_try;
    return true;
}

static TokenKind leading_match(Parser *p) {
    if (quetzal_at_match(p)) return TOKEN_MATCH;
    if (parser_peek(p, 1).kind != TOKEN_LEFT_BRACE) return TOKEN_NAME;
    quetzal_fail_habit(p, p->token.span, "match { ... }", MESSAGE(MSG_QUETZAL_MATCH_FORM));
    return TOKEN_INVALID;
}

TokenKind quetzal_leading_keyword(Parser *p) {
    if (parser_at(p, TOKEN_HASH) && parser_peek(p, 1).kind == TOKEN_LEFT_BRACKET)
        quetzal_fail_habit(p, p->token.span, "#[...]", MESSAGE(MSG_QUETZAL_NO_ATTRIBUTES));
    if (parser_at(p, TOKEN_HASH)) quetzal_fail_habit(p, p->token.span, "#", MESSAGE(MSG_QUETZAL_COMMENT_FORM));
    if (!parser_at(p, TOKEN_NAME)) return p->token.kind;
    if (quetzal_at_word(p, "match")) return leading_match(p);
    if (reject_exceptions(p)) return TOKEN_INVALID;
    TokenKind word = quetzal_declaring_word(p);
    if (word != TOKEN_NAME) return word;
    const Habit *habit = quetzal_find_habit(leading_words, p->token.text);
    if (habit && is_used_as_keyword(p)) return report_word(p, habit);
    static const char *const leaders[] = {"let",    "var",    "proc",   "return", "if",    "while",   "for", "struct",
                                          "import", "extern", "export", "enum",   "match", "private", NULL};
    TokenKind keyword = later_keyword(p);
    return keyword == TOKEN_NAME ? misspelt_keyword(p, leaders) : keyword;
}

TokenKind quetzal_keyword_after_if(Parser *p) {
    if (parser_at(p, TOKEN_ELSE)) return TOKEN_ELSE;
    if (!parser_at(p, TOKEN_NAME)) return TOKEN_INVALID;
    if (quetzal_setting(p) == SETTING_ARM && parser_peek(p, 1).kind == TOKEN_IF) return TOKEN_INVALID; // The next arm.
    const Habit *habit = quetzal_find_habit(words_after_if, p->token.text);
    if (habit && is_used_as_keyword(p)) return report_word(p, habit);
    static const char *const only_else[] = {"else", NULL};
    return later_keyword(p) == TOKEN_ELSE || misspelt_keyword(p, only_else) == TOKEN_ELSE ? TOKEN_ELSE : TOKEN_INVALID;
}

// `if fn(x) {` is a call, so a closure is recognised only by a parameter with a type.
static bool has_typed_parameter(const Parser *p) {
    if (parser_peek(p, 1).kind != TOKEN_LEFT_PAREN) return false;
    Token name = parser_peek(p, 2);
    return name.kind == TOKEN_NAME && !quetzal_is_word(&name, "match") &&
           quetzal_is_word_or_literal(parser_peek(p, 3).kind);
}

TokenKind quetzal_operand_keyword(Parser *p) {
    if (quetzal_at_match(p)) return TOKEN_MATCH;
    if (quetzal_at_word(p, "match")) quetzal_state(p)->named_match = p->token.span;
    if (at_try_operator(p)) {
        quetzal_fail_habit(p, p->token.span, "try", MESSAGE(MSG_QUETZAL_HANDLE_THE_ERROR));
        return TOKEN_INVALID;
    }
    if (quetzal_at_word(p, "if") && quetzal_is_second_operand(parser_peek(p, 1))) return TOKEN_IF;
    const Habit *habit = quetzal_find_habit(operand_words, p->token.text);
    if (!habit) return TOKEN_NAME;
    bool is_habit = habit->meant == TOKEN_PROC ? has_typed_parameter(p) : quetzal_is_second_operand(parser_peek(p, 1));
    return is_habit ? report_word(p, habit) : TOKEN_NAME;
}
