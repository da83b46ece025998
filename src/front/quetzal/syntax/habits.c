#include "front/quetzal/syntax/habits.h"

#include "front/quetzal/syntax/grammar.h"

#include <string.h>

enum { LONGEST_EXCERPT = 40 };

const char *quetzal_excerpt(Arena *arena, const Source *source, Span span) {
    Text text = source_text(source, span);
    bool fits = text.size <= LONGEST_EXCERPT && !memchr(text.bytes, '\n', text.size);
    return fits ? text_to_string(arena, text) : "...";
}

const char *quetzal_parser_excerpt(const Parser *p, Span span) {
    return quetzal_excerpt(p->arena, p->scanner.source, span);
}

void quetzal_report_habit(Parser *p, Span span, const char *spelling, Message help) {
    parser_report_with(p, span, MESSAGE(MSG_QUETZAL_FOREIGN, spelling), help);
}

void quetzal_fail_habit(Parser *p, Span span, const char *spelling, Message help) {
    parser_fail_with(p, span, MESSAGE(MSG_QUETZAL_FOREIGN, spelling), help);
}

const Habit *quetzal_find_habit(const Habit *habits, Text spelling) {
    for (; habits->spelling; habits++)
        if (habits->spelling[0] == spelling.bytes[0] && text_equal(text_of(habits->spelling), spelling)) return habits;
    return NULL;
}

bool quetzal_is_word_or_literal(TokenKind kind) {
    return (kind >= TOKEN_NAME && kind <= TOKEN_STRING_HEAD) || (kind >= TOKEN_LET && kind <= TOKEN_BOOL);
}

bool quetzal_is_second_operand(Token token) {
    return quetzal_is_word_or_literal(token.kind) && quetzal_starts_expression(token.kind) && !token.starts_line &&
           !quetzal_is_word(&token, "by") && !quetzal_is_word(&token, "catch");
}
