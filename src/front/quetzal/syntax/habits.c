#include "front/quetzal/syntax/habits.h"

#include "front/quetzal/syntax/grammar.h"
#include "front/report.h"

#include <string.h>

enum { LONGEST_EXCERPT = 40, LOOKAHEAD_LIMIT = 60 };

typedef struct {
    const char *spelling;
    MessageId help; // It is given `ours`, and then the operand on the left if there is one.
    const char *ours;
    TokenKind meant; // The keyword to go on with, or TOKEN_INVALID if what follows is too unlike Quetzal.
} Habit;

static const Habit leading_words[] = {
    {"func", MSG_QUETZAL_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"fn", MSG_QUETZAL_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"fun", MSG_QUETZAL_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"function", MSG_QUETZAL_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"def", MSG_QUETZAL_PROC_FORM, "", TOKEN_INVALID},
    {"void", MSG_QUETZAL_PROC_FORM, "", TOKEN_INVALID},
    {"const", MSG_QUETZAL_WRITE_INSTEAD, "let", TOKEN_LET},
    {"val", MSG_QUETZAL_WRITE_INSTEAD, "let", TOKEN_LET},
    {"auto", MSG_QUETZAL_WRITE_INSTEAD, "var", TOKEN_VAR},
    {"local", MSG_QUETZAL_WRITE_INSTEAD, "var", TOKEN_VAR},
    {"class", MSG_QUETZAL_STRUCT_FORM, "", TOKEN_INVALID},
    {"type", MSG_QUETZAL_STRUCT_FORM, "", TOKEN_INVALID},
    {"typedef", MSG_QUETZAL_STRUCT_FORM, "", TOKEN_INVALID},
    {"foreach", MSG_QUETZAL_FOR_FORMS, "", TOKEN_INVALID},
    {"loop", MSG_QUETZAL_WRITE_INSTEAD, "while true", TOKEN_INVALID},
    {"do", MSG_QUETZAL_WRITE_INSTEAD, "while true { ... if done { break; } }", TOKEN_INVALID},
    {"switch", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"when", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"case", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"guard", MSG_QUETZAL_LEAP_AFTER_DEFAULT, "x", TOKEN_INVALID},
    {"try", MSG_QUETZAL_HANDLE_THE_ERROR, "", TOKEN_INVALID},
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
    {"elif", MSG_QUETZAL_WRITE_INSTEAD, "else if", TOKEN_IF},
    {"elsif", MSG_QUETZAL_WRITE_INSTEAD, "else if", TOKEN_IF},
    {"elseif", MSG_QUETZAL_WRITE_INSTEAD, "else if", TOKEN_IF},
    {0},
};

static const Habit operand_words[] = {
    {"func", MSG_QUETZAL_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"fn", MSG_QUETZAL_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"function", MSG_QUETZAL_WRITE_INSTEAD, "proc", TOKEN_PROC},
    {"lambda", MSG_QUETZAL_CLOSURE_FORMS, "", TOKEN_INVALID},
    {"try", MSG_QUETZAL_HANDLE_THE_ERROR, "", TOKEN_INVALID},
    {"throw", MSG_QUETZAL_FAIL_FORM, "", TOKEN_INVALID},
    {"switch", MSG_QUETZAL_MATCH_FORM, "", TOKEN_INVALID},
    {"not", MSG_QUETZAL_WRITE_INSTEAD, "!", TOKEN_INVALID},
    {"new", MSG_QUETZAL_CONSTRUCTOR_FORM, "Point", TOKEN_INVALID},
    {0},
};

static const Habit operators[] = {
    {"++", MSG_QUETZAL_WRITE_STEP, "+", TOKEN_INVALID},
    {"and", MSG_QUETZAL_WRITE_INSTEAD, "&&", TOKEN_INVALID},
    {"or", MSG_QUETZAL_WRITE_INSTEAD, "||", TOKEN_INVALID},
    {"mod", MSG_QUETZAL_WRITE_INSTEAD, "%", TOKEN_INVALID},
    {"is", MSG_QUETZAL_WRITE_INSTEAD, "==", TOKEN_INVALID},
    {"===", MSG_QUETZAL_WRITE_INSTEAD, "==", TOKEN_INVALID},
    {"!==", MSG_QUETZAL_WRITE_INSTEAD, "!=", TOKEN_INVALID},
    {"<>", MSG_QUETZAL_WRITE_INSTEAD, "!=", TOKEN_INVALID},
    {"**", MSG_QUETZAL_WRITE_INSTEAD, "pow(x, y)", TOKEN_INVALID},
    {"->", MSG_QUETZAL_WRITE_INSTEAD, ".", TOKEN_INVALID},
    {"|=", MSG_QUETZAL_SPELL_OUT, "|", TOKEN_INVALID},
    {"&=", MSG_QUETZAL_SPELL_OUT, "&", TOKEN_INVALID},
    {"^=", MSG_QUETZAL_SPELL_OUT, "^", TOKEN_INVALID},
    {"<<=", MSG_QUETZAL_SPELL_OUT, "<<", TOKEN_INVALID},
    {">>=", MSG_QUETZAL_SPELL_OUT, ">>", TOKEN_INVALID},
    {">>>=", MSG_QUETZAL_SPELL_OUT, ">>>", TOKEN_INVALID},
    {"..=", MSG_QUETZAL_RANGE_FORM, "", TOKEN_INVALID},
    {"...", MSG_QUETZAL_RANGE_FORM, "", TOKEN_INVALID},
    {"..<", MSG_QUETZAL_WRITE_INSTEAD, "..", TOKEN_INVALID},
    {"instanceof", MSG_QUETZAL_WRITE_INSTEAD, "if let .Variant(x) = value { ... }", TOKEN_INVALID},
    {"as", MSG_QUETZAL_CONVERSIONS, "", TOKEN_INVALID},
    {"in", MSG_QUETZAL_MEMBERSHIP, "", TOKEN_INVALID},
    {"#", MSG_QUETZAL_COMMENT_FORM, "", TOKEN_INVALID},
    {0},
};

const char *quetzal_excerpt(Arena *arena, const Source *source, Span span) {
    Text text = {source->text.bytes + (span.start - source->base), span.end - span.start};
    bool fits = text.size <= LONGEST_EXCERPT && !memchr(text.bytes, '\n', text.size);
    return fits ? text_to_string(arena, text) : "...";
}

const char *quetzal_parser_excerpt(const Parser *p, Span span) {
    return quetzal_excerpt(p->arena, p->scanner.source, span);
}

void quetzal_report_habit(Parser *p, Span span, const char *spelling, Message help) {
    diag_help(p->diagnostics, parser_report(p, span, MESSAGE(MSG_QUETZAL_FOREIGN, spelling)), help);
}

void quetzal_fail_habit(Parser *p, Span span, const char *spelling, Message help) {
    diag_help(p->diagnostics, parser_fail(p, span, MESSAGE(MSG_QUETZAL_FOREIGN, spelling)), help);
}

static const Habit *find_habit(const Habit *habits, Text spelling) {
    for (; habits->spelling; habits++)
        if (habits->spelling[0] == spelling.bytes[0] && text_equal(text_of(habits->spelling), spelling)) return habits;
    return NULL;
}

// Words -------------------------------------------------------------------------------------------------------------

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

static bool is_word_or_literal(TokenKind kind) {
    return (kind >= TOKEN_NAME && kind <= TOKEN_STRING_HEAD) || (kind >= TOKEN_LET && kind <= TOKEN_BOOL);
}

// Whether the name that comes next is followed by something that could not follow the name that starts a statement.
static bool is_used_as_keyword(const Parser *p) {
    Token next = parser_peek(p, 1);
    if (next.kind == TOKEN_LEFT_PAREN) return parentheses_lead_to_body(p);
    return next.kind == TOKEN_LEFT_BRACE || next.kind == TOKEN_BANG ||
           (is_word_or_literal(next.kind) && !next.starts_line);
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

static TokenKind leading_match(Parser *p) {
    if (quetzal_at_match(p)) return TOKEN_MATCH;
    if (parser_peek(p, 1).kind != TOKEN_LEFT_BRACE) return TOKEN_NAME;
    quetzal_fail_habit(p, p->token.span, "match { ... }", MESSAGE(MSG_QUETZAL_MATCH_FORM));
    return TOKEN_INVALID;
}

TokenKind quetzal_leading_keyword(Parser *p) {
    if (parser_at(p, TOKEN_HASH)) quetzal_fail_habit(p, p->token.span, "#", MESSAGE(MSG_QUETZAL_COMMENT_FORM));
    if (!parser_at(p, TOKEN_NAME)) return p->token.kind;
    if (quetzal_at_word(p, "match")) return leading_match(p);
    TokenKind word = quetzal_declaring_word(p);
    if (word != TOKEN_NAME) return word;
    const Habit *habit = find_habit(leading_words, p->token.text);
    if (habit && is_used_as_keyword(p)) return report_word(p, habit);
    static const char *const leaders[] = {"let",    "var",    "proc",   "return", "if",    "while",   "for", "struct",
                                          "import", "extern", "export", "enum",   "match", "private", NULL};
    TokenKind keyword = later_keyword(p);
    return keyword == TOKEN_NAME ? misspelt_keyword(p, leaders) : keyword;
}

TokenKind quetzal_keyword_after_if(Parser *p) {
    if (parser_at(p, TOKEN_ELSE)) return TOKEN_ELSE;
    if (!parser_at(p, TOKEN_NAME)) return TOKEN_INVALID;
    const Habit *habit = find_habit(words_after_if, p->token.text);
    if (habit && is_used_as_keyword(p)) return report_word(p, habit);
    static const char *const only_else[] = {"else", NULL};
    return later_keyword(p) == TOKEN_ELSE || misspelt_keyword(p, only_else) == TOKEN_ELSE ? TOKEN_ELSE : TOKEN_INVALID;
}

// `if fn(x) {` is a call, so a closure is recognised only by a parameter with a type.
static bool has_typed_parameter(const Parser *p) {
    if (parser_peek(p, 1).kind != TOKEN_LEFT_PAREN) return false;
    Token name = parser_peek(p, 2);
    return name.kind == TOKEN_NAME && !quetzal_is_word(&name, "match") && is_word_or_literal(parser_peek(p, 3).kind);
}

// Whether the token starts an operand, and cannot carry on from the one before it.
static bool is_second_operand(Token token) {
    return is_word_or_literal(token.kind) && !token.starts_line && !quetzal_is_word(&token, "by") &&
           !quetzal_is_word(&token, "catch");
}

TokenKind quetzal_operand_keyword(Parser *p) {
    if (quetzal_at_match(p)) return TOKEN_MATCH;
    if (quetzal_at_word(p, "if") && is_second_operand(parser_peek(p, 1))) return TOKEN_IF;
    const Habit *habit = find_habit(operand_words, p->token.text);
    if (!habit) return TOKEN_NAME;
    bool is_habit = habit->meant == TOKEN_PROC ? has_typed_parameter(p) : is_second_operand(parser_peek(p, 1));
    return is_habit ? report_word(p, habit) : TOKEN_NAME;
}

// Marks -------------------------------------------------------------------------------------------------------------

// `a--b` subtracts a negation, so `--` is no token.
static bool at_decrement(const Parser *p) {
    const Source *source = p->scanner.source;
    if (!parser_at(p, TOKEN_MINUS) || source->text.bytes[p->token.span.end - source->base] != '-') return false;
    TokenKind after = parser_peek(p, 2).kind;
    return after == TOKEN_SEMICOLON || after == TOKEN_RIGHT_PAREN || after == TOKEN_RIGHT_BRACKET ||
           after == TOKEN_RIGHT_BRACE || after == TOKEN_END;
}

static bool at_braced_fields(const Parser *p, const Expr *left) {
    return left->kind == EXPR_NAME && parser_at(p, TOKEN_LEFT_BRACE) && parser_peek(p, 1).kind == TOKEN_NAME &&
           parser_peek(p, 2).kind == TOKEN_COLON;
}

static bool may_be_foreign_operator(TokenKind kind) {
    return kind == TOKEN_NAME || kind == TOKEN_IN || kind == TOKEN_IF || kind == TOKEN_BANG || kind >= TOKEN_ARROW;
}

// Rust's `Shape::Dot` and `first::<int>(xs)`.
static void reject_path(Parser *p, const char *operand) {
    Token next = parser_peek(p, 1);
    const char *ours = text_format(p->arena, "%s.%s", operand, next.kind == TOKEN_NAME ? next.text.bytes : "...");
    quetzal_fail_habit(p, p->token.span, "::",
                       next.kind == TOKEN_LESS ? MESSAGE(MSG_QUETZAL_TYPES_ARE_INFERRED)
                                               : MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, ours));
}

static void reject_mark(Parser *p, const Expr *left) {
    const char *operand = quetzal_parser_excerpt(p, left->span);
    const Habit *habit = find_habit(operators, p->token.text);
    if (parser_at(p, TOKEN_ARROW) && quetzal_setting(p) == SETTING_GUARD) return;
    if (habit)
        quetzal_fail_habit(p, p->token.span, habit->spelling, MESSAGE(habit->help, habit->ours, operand));
    else if (parser_at(p, TOKEN_COLON_COLON))
        reject_path(p, operand);
    else if (parser_at(p, TOKEN_IF))
        quetzal_fail_habit(p, parser_advance(p).span, "a if c else b", MESSAGE(MSG_QUETZAL_IF_VALUE_FORM));
    else if (parser_at(p, TOKEN_BANG) && parser_peek(p, 1).kind == TOKEN_LEFT_PAREN)
        quetzal_fail_habit(p, p->token.span, text_format(p->arena, "%s!", operand),
                           MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, operand));
    else if (parser_at(p, TOKEN_BANG))
        quetzal_fail_habit(p, p->token.span, "x!", MESSAGE(MSG_QUETZAL_UNWRAP_IT, operand));
}

// JavaScript's `(a, b) => a < b`, or else the `=>` of an arm that the one before has run into.
static void reject_fat_arrow(Parser *p, const Expr *left) {
    if (quetzal_setting(p) == SETTING_GUARD) return;
    if (quetzal_setting(p) == SETTING_ARM) {
        parser_fail(p, p->token.span, MESSAGE(MSG_QUETZAL_COMMA_BEFORE_ARM));
        return;
    }
    const char *written = quetzal_parser_excerpt(p, left->span);
    bool is_list = left->kind == EXPR_TUPLE || left->in_parentheses;
    const char *ours =
        is_list ? text_format(p->arena, "proc%s => ...", written) : text_format(p->arena, "proc(%s) => ...", written);
    Diagnostic *error = parser_fail(p, p->token.span, MESSAGE(MSG_QUETZAL_STRAY_ARROW));
    bool is_closure = left->kind == EXPR_NAME || (is_list && written[0] == '(');
    diag_help(p->diagnostics, error,
              is_closure ? MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, ours) : MESSAGE(MSG_QUETZAL_WHERE_MATCH_IS_A_NAME));
}

// Python's `f"n={n}"`, `r"..."` and `b"..."`.
static void reject_string_prefix(Parser *p, const Expr *prefix) {
    if (prefix->kind != EXPR_NAME || prefix->name[1] || prefix->span.end != p->token.span.start) return;
    const char *spelling = text_format(p->arena, "%s\"...\"", prefix->name);
    if (prefix->name[0] == 'f')
        quetzal_fail_habit(p, prefix->span, spelling, MESSAGE(MSG_QUETZAL_INTERPOLATION_FORM));
    else if (prefix->name[0] == 'r')
        quetzal_fail_habit(p, prefix->span, spelling, MESSAGE(MSG_QUETZAL_ALL_ESCAPES));
    else if (prefix->name[0] == 'b')
        quetzal_fail_habit(p, prefix->span, spelling, MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, "bytes(\"...\")"));
}

static void fail_conditional_operator(Parser *p, Span question) {
    quetzal_fail_habit(p, question, "c ? a : b", MESSAGE(MSG_QUETZAL_IF_VALUE_FORM));
}

// In `c ? -1 : 1` the `?` passes for a suffix, and only the `:` gives it away.
void quetzal_reject_conditional_operator(Parser *p, const Expr *expr) {
    Span question = quetzal_state(p)->loose_question;
    if (parser_at(p, TOKEN_COLON) && question.start > expr->span.start && parser_closer(p) != TOKEN_RIGHT_BRACKET)
        fail_conditional_operator(p, question);
}

void quetzal_reject_foreign_operator(Parser *p, const Expr *left) {
    if (parser_at(p, TOKEN_FAT_ARROW)) reject_fat_arrow(p, left);
    if (p->token.starts_line) return;
    if (p->previous.kind == TOKEN_QUESTION && (is_second_operand(p->token) || parser_at(p, TOKEN_BANG))) {
        fail_conditional_operator(p, p->previous.span);
    } else if (parser_at(p, TOKEN_STRING) || parser_at(p, TOKEN_STRING_HEAD)) {
        reject_string_prefix(p, left);
    } else if (may_be_foreign_operator(p->token.kind)) {
        reject_mark(p, left);
    } else if (at_decrement(p)) {
        Span both = {p->token.span.start, p->token.span.end + 1};
        quetzal_fail_habit(p, both, "--", MESSAGE(MSG_QUETZAL_WRITE_STEP, "-", quetzal_parser_excerpt(p, left->span)));
    } else if (at_braced_fields(p, left)) {
        const char *spelling = text_format(p->arena, "%s { ... }", left->name);
        quetzal_fail_habit(p, p->token.span, spelling, MESSAGE(MSG_QUETZAL_CONSTRUCTOR_FORM, left->name));
    }
}

// Types -------------------------------------------------------------------------------------------------------------

static const char *foreign_type(const Parser *p) {
    if (parser_at(p, TOKEN_QUESTION)) return "?T";
    if (parser_at(p, TOKEN_STAR)) return "*T";
    if (parser_at(p, TOKEN_AMPERSAND)) return "&T";
    TokenKind next = parser_peek(p, 1).kind;
    if (parser_at(p, TOKEN_LEFT_BRACKET))
        return next == TOKEN_RIGHT_BRACKET ? "[]T" : next == TOKEN_INTEGER ? "[n]T" : NULL;
    if (parser_at(p, TOKEN_PROC) || parser_at(p, TOKEN_LEFT_PAREN) || !quetzal_starts_type(p->token.kind)) return NULL;
    bool is_array =
        next == TOKEN_LEFT_BRACKET && (!parser_at(p, TOKEN_NAME) || parser_peek(p, 2).kind == TOKEN_INTEGER);
    return is_array ? text_format(p->arena, "%s[...]", p->token.text.bytes) : NULL;
}

static Message help_for_angle_brackets(const Parser *p) {
    static const char *const containers[] = {"Vec",     "List", "Array",      "ArrayList", "vector",   "list", "Map",
                                             "HashMap", "map",  "Dictionary", "Option",    "Optional", "Box"};
    for (size_t i = 0; i < sizeof containers / sizeof *containers; i++)
        if (quetzal_at_word(p, containers[i])) return MESSAGE(MSG_QUETZAL_TYPE_FORMS);
    if (quetzal_at_word(p, "Result")) return MESSAGE(MSG_QUETZAL_FALLIBLE_FORMS);
    return MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, text_format(p->arena, "%s[...]", p->token.text.bytes));
}

void quetzal_reject_foreign_type(Parser *p) {
    const char *spelling = foreign_type(p);
    if (spelling)
        quetzal_fail_habit(p, p->token.span, spelling, MESSAGE(MSG_QUETZAL_TYPE_FORMS));
    else if (parser_at(p, TOKEN_NAME) && parser_peek(p, 1).kind == TOKEN_LESS)
        quetzal_fail_habit(p, p->token.span, text_format(p->arena, "%s<...>", p->token.text.bytes),
                           help_for_angle_brackets(p));
}

// Swift's `throws -> Int`. By itself the word may name a type.
void quetzal_reject_foreign_result(Parser *p) {
    if (!quetzal_at_word(p, "throws")) return;
    Token next = parser_peek(p, 1);
    if (next.kind == TOKEN_ARROW || is_second_operand(next))
        quetzal_fail_habit(p, p->token.span, "throws", MESSAGE(MSG_QUETZAL_FALLIBLE_FORMS));
}

void quetzal_skip_type_colon(Parser *p, const char *name) {
    if (!parser_at(p, TOKEN_COLON)) return;
    Token type = parser_peek(p, 1);
    bool is_one_word = is_word_or_literal(type.kind) && type.kind != TOKEN_PROC;
    Diagnostic *error = parser_report(p, p->token.span, MESSAGE(MSG_QUETZAL_COLON_BEFORE_TYPE));
    diag_help(p->diagnostics, error,
              MESSAGE(MSG_QUETZAL_TYPE_FOLLOWS_NAME, name, is_one_word ? type.text.bytes : "..."));
    parser_advance(p);
}
