// Parses patterns, and the targets of `let` and `for`.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

#include <string.h>

static Pattern *new_pattern(Parser *p, PatternKind kind, Span span) {
    Pattern *pattern = ARENA_NEW(p->arena, Pattern);
    pattern->kind = kind;
    pattern->span = span;
    return pattern;
}

Pattern *quetzal_name_pattern(Parser *p, Name name) {
    Pattern *pattern = new_pattern(p, PATTERN_NAME, name.span);
    pattern->name = name;
    return pattern;
}

static Pattern *parse_name(Parser *p) {
    return quetzal_name_pattern(p, quetzal_parse_name(p));
}

static Pattern *drop_underscore(Pattern *pattern) {
    if (pattern->kind == PATTERN_NAME && strcmp(pattern->name.text, "_") == 0) pattern->kind = PATTERN_ANY;
    return pattern;
}

// items = "(" item { "," item } [ "," ] ")"
static void parse_items(Parser *p, Pattern *pattern, Pattern *(*parse_item)(Parser *)) {
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) {
        VEC_PUSH(p->arena, &pattern->items, drop_underscore(parse_item(p)));
        quetzal_reject_after_pattern_item(p);
    }
    parser_close(p);
    pattern->span = parser_span_from(p, pattern->span);
}

static Pattern *parse_tuple(Parser *p, Pattern *(*parse_item)(Parser *)) {
    Pattern *pattern = new_pattern(p, PATTERN_TUPLE, p->token.span);
    parse_items(p, pattern, parse_item);
    if (pattern->items.count < 2) quetzal_fail_short_tuple(p, pattern->span);
    return pattern;
}

// variant = "." NAME [ items ]
static Pattern *parse_variant(Parser *p) {
    Pattern *pattern = new_pattern(p, PATTERN_VARIANT, parser_advance(p).span);
    parser_mark(p, PIECE_TIGHT);
    pattern->name = parser_name(p);
    pattern->span = parser_span_from(p, pattern->span);
    if (!parser_at(p, TOKEN_LEFT_PAREN)) return pattern;
    parser_mark(p, PIECE_TIGHT);
    parse_items(p, pattern, quetzal_parse_pattern);
    if (!pattern->items.count)
        parser_fail_with(p, pattern->span, MESSAGE(MSG_QUETZAL_EMPTY_PARENTHESES),
                         MESSAGE(MSG_WRITE_INSTEAD, text_format(p->arena, ".%s", pattern->name.text)));
    return pattern;
}

static bool at_literal(const Parser *p) {
    TokenKind kind = p->token.kind;
    if (kind == TOKEN_MINUS) return parser_peek(p, 1).kind == TOKEN_INTEGER;
    return kind == TOKEN_INTEGER || kind == TOKEN_STRING || kind == TOKEN_TRUE || kind == TOKEN_FALSE ||
           kind == TOKEN_NIL;
}

// literal = [ "-" ] INT | STRING | "true" | "false" | "nil"
static Pattern *parse_literal(Parser *p) {
    Expr *literal = quetzal_parse_operand(p);
    Pattern *pattern = new_pattern(p, PATTERN_LITERAL, literal->span);
    pattern->literal = literal;
    quetzal_reject_range_pattern(p);
    return pattern;
}

// tested_pattern = NAME | literal | variant | items
Pattern *quetzal_parse_tested_pattern(Parser *p) {
    quetzal_reject_foreign_pattern(p);
    if (at_literal(p)) return parse_literal(p);
    if (parser_at(p, TOKEN_DOT)) return parse_variant(p);
    if (parser_at(p, TOKEN_LEFT_PAREN)) return parse_tuple(p, quetzal_parse_pattern);
    if (parser_at(p, TOKEN_NAME) || p->previous.kind == TOKEN_LET) return parse_name(p);
    parser_expected_with(p, MESSAGE(MSG_QUETZAL_A_PATTERN), MESSAGE(MSG_QUETZAL_PATTERN_FORMS));
    return new_pattern(p, PATTERN_POISON, p->token.span);
}

// pattern = "_" | tested_pattern
Pattern *quetzal_parse_pattern(Parser *p) {
    return drop_underscore(quetzal_parse_tested_pattern(p));
}

// target = NAME | "(" target "," target { "," target } [ "," ] ")"
Pattern *quetzal_parse_target(Parser *p) {
    if (parser_at(p, TOKEN_LEFT_PAREN)) return parse_tuple(p, quetzal_parse_target);
    quetzal_reject_foreign_target(p);
    return parse_name(p);
}
