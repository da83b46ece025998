// Operators and types as other languages write them.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

// Operators ---------------------------------------------------------------------------------------------------------

static const Habit operators[] = {
    {"++", MSG_QUETZAL_WRITE_STEP, "+", TOKEN_INVALID},
    {"and", MSG_WRITE_INSTEAD, "&&", TOKEN_INVALID},
    {"or", MSG_WRITE_INSTEAD, "||", TOKEN_INVALID},
    {"mod", MSG_WRITE_INSTEAD, "%", TOKEN_INVALID},
    {"is", MSG_WRITE_INSTEAD, "==", TOKEN_INVALID},
    {"===", MSG_WRITE_INSTEAD, "==", TOKEN_INVALID},
    {"!==", MSG_WRITE_INSTEAD, "!=", TOKEN_INVALID},
    {"<>", MSG_WRITE_INSTEAD, "!=", TOKEN_INVALID},
    {"**", MSG_WRITE_INSTEAD, "pow(x, y)", TOKEN_INVALID},
    {"->", MSG_WRITE_INSTEAD, ".", TOKEN_INVALID},
    {"|=", MSG_QUETZAL_SPELL_OUT, "|", TOKEN_INVALID},
    {"&=", MSG_QUETZAL_SPELL_OUT, "&", TOKEN_INVALID},
    {"^=", MSG_QUETZAL_SPELL_OUT, "^", TOKEN_INVALID},
    {"<<=", MSG_QUETZAL_SPELL_OUT, "<<", TOKEN_INVALID},
    {">>=", MSG_QUETZAL_SPELL_OUT, ">>", TOKEN_INVALID},
    {">>>=", MSG_QUETZAL_SPELL_OUT, ">>>", TOKEN_INVALID},
    {"..=", MSG_QUETZAL_RANGE_FORM, "", TOKEN_INVALID},
    {"...", MSG_QUETZAL_RANGE_FORM, "", TOKEN_INVALID},
    {"..<", MSG_WRITE_INSTEAD, "..", TOKEN_INVALID},
    {"instanceof", MSG_WRITE_INSTEAD, "if let .Variant(x) = value { ... }", TOKEN_INVALID},
    {"as", MSG_QUETZAL_CONVERSIONS, "", TOKEN_INVALID},
    {"in", MSG_QUETZAL_MEMBERSHIP, "", TOKEN_INVALID},
    {"#", MSG_QUETZAL_COMMENT_FORM, "", TOKEN_INVALID},
    {0},
};

// `a--b` subtracts a negation, so `--` is no token.
static bool at_decrement(const Parser *p) {
    if (!parser_at(p, TOKEN_MINUS) || parser_text(p, p->token.span).bytes[1] != '-') return false;
    TokenKind after = parser_peek(p, 2).kind;
    return after == TOKEN_SEMICOLON || after == TOKEN_RIGHT_PAREN || after == TOKEN_RIGHT_BRACKET ||
           after == TOKEN_RIGHT_BRACE || after == TOKEN_END;
}

static bool at_braced_fields(const Parser *p, const Expr *left) {
    bool is_named = left->kind == EXPR_NAME || left->kind == EXPR_FIELD || left->kind == EXPR_VARIANT;
    return is_named && parser_at(p, TOKEN_LEFT_BRACE) && parser_peek(p, 1).kind == TOKEN_NAME &&
           parser_peek(p, 2).kind == TOKEN_COLON;
}

static void reject_braced_fields(Parser *p, const Expr *left) {
    const char *name = quetzal_parser_excerpt(p, left->span);
    const char *ours = text_format(p->arena, "%s(%s: ...)", name, parser_peek(p, 1).text.bytes);
    quetzal_fail_habit(p, p->token.span, text_format(p->arena, "%s { ... }", name),
                       left->kind == EXPR_NAME ? MESSAGE(MSG_QUETZAL_CONSTRUCTOR_FORM, name)
                                               : MESSAGE(MSG_WRITE_INSTEAD, ours));
}

static bool may_be_foreign_operator(TokenKind kind) {
    return kind == TOKEN_NAME || kind == TOKEN_IN || kind == TOKEN_IF || kind == TOKEN_BANG || kind >= TOKEN_ARROW;
}

// Rust's `Shape::Dot` and `first::<int>(xs)`.
static void reject_path(Parser *p, const char *operand) {
    Token next = parser_peek(p, 1);
    const char *ours = text_format(p->arena, "%s.%s", operand, next.kind == TOKEN_NAME ? next.text.bytes : "...");
    quetzal_fail_habit(
        p, p->token.span,
        "::", next.kind == TOKEN_LESS ? MESSAGE(MSG_QUETZAL_TYPES_ARE_INFERRED) : MESSAGE(MSG_WRITE_INSTEAD, ours));
}

static void reject_mark(Parser *p, const Expr *left) {
    const char *operand = quetzal_parser_excerpt(p, left->span);
    const Habit *habit = quetzal_find_habit(operators, p->token.text);
    if (parser_at(p, TOKEN_ARROW) && quetzal_setting(p) == SETTING_GUARD) return;
    if (habit)
        quetzal_fail_habit(p, p->token.span, habit->spelling, MESSAGE(habit->help, habit->ours, operand));
    else if (parser_at(p, TOKEN_COLON_COLON))
        reject_path(p, operand);
    else if (parser_at(p, TOKEN_IF))
        quetzal_fail_habit(p, parser_advance(p).span, "a if c else b", MESSAGE(MSG_QUETZAL_IF_VALUE_FORM));
    else if (parser_at(p, TOKEN_BANG) && parser_peek(p, 1).kind == TOKEN_LEFT_PAREN)
        quetzal_fail_habit(p, p->token.span, text_format(p->arena, "%s!", operand),
                           MESSAGE(MSG_WRITE_INSTEAD, operand));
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
              is_closure ? MESSAGE(MSG_WRITE_INSTEAD, ours) : MESSAGE(MSG_QUETZAL_ENCLOSE_THE_MATCH));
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
        quetzal_fail_habit(p, prefix->span, spelling, MESSAGE(MSG_WRITE_INSTEAD, "bytes(\"...\")"));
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
    if (p->previous.kind == TOKEN_QUESTION && (quetzal_is_second_operand(p->token) || parser_at(p, TOKEN_BANG))) {
        fail_conditional_operator(p, p->previous.span);
    } else if (quetzal_setting(p) == SETTING_HEAD && quetzal_is_word(&p->previous, "match") &&
               quetzal_is_second_operand(p->token)) {
        parser_fail_with(p, p->previous.span, MESSAGE(MSG_QUETZAL_MATCH_IN_A_HEAD),
                         MESSAGE(MSG_QUETZAL_ENCLOSE_THE_MATCH));
    } else if (parser_at(p, TOKEN_STRING) || parser_at(p, TOKEN_STRING_HEAD)) {
        reject_string_prefix(p, left);
    } else if (may_be_foreign_operator(p->token.kind)) {
        reject_mark(p, left);
    } else if (at_decrement(p)) {
        Span both = {p->token.span.start, p->token.span.end + 1};
        quetzal_fail_habit(p, both, "--", MESSAGE(MSG_QUETZAL_WRITE_STEP, "-", quetzal_parser_excerpt(p, left->span)));
    } else if (at_braced_fields(p, left)) {
        reject_braced_fields(p, left);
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
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (quetzal_at_word(p, containers[i])) return MESSAGE(MSG_QUETZAL_TYPE_FORMS);
    if (quetzal_at_word(p, "Result")) return MESSAGE(MSG_QUETZAL_FALLIBLE_FORMS);
    return MESSAGE(MSG_WRITE_INSTEAD, text_format(p->arena, "%s[...]", p->token.text.bytes));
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
    if (next.kind == TOKEN_ARROW || (quetzal_is_word_or_literal(next.kind) && !next.starts_line))
        quetzal_fail_habit(p, p->token.span, "throws", MESSAGE(MSG_QUETZAL_FALLIBLE_FORMS));
}

void quetzal_skip_type_colon(Parser *p, const char *name) {
    if (!parser_at(p, TOKEN_COLON)) return;
    Token type = parser_peek(p, 1);
    bool is_one_word = quetzal_is_word_or_literal(type.kind) && type.kind != TOKEN_PROC;
    Diagnostic *error = parser_report(p, p->token.span, MESSAGE(MSG_QUETZAL_COLON_BEFORE_TYPE));
    diag_help(p->diagnostics, error,
              MESSAGE(MSG_QUETZAL_TYPE_FOLLOWS_NAME, name, is_one_word ? type.text.bytes : "..."));
    parser_advance(p);
}
