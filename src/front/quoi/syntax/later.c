#include "front/quoi/syntax/later.h"

#include "front/quoi/syntax/habits.h"
#include "front/quoi/syntax/parse.h"

#include <string.h>

// What follows the `(`.
static const Habit operators[] = {
    {"+", "@add a b"},   {"-", "@sub a b"},   {"*", "@mul a b"},           {"/", "@div a b"},
    {"=", "@eq a b"},    {"lt", "@lt a b"},   {"lte", "@lte a b"},         {"gt", "@gt a b"},
    {"gte", "@gte a b"}, {"and", "@and a b"}, {"get", "@get value field"}, {"set", "@set value field x"},
    {"or", "@or a b"},   {"not", "@not a"},   {"'", "@listget xs i"},      {0},
};

static const Habit library[] = {
    {"Stdout::println", "print a."},
    {"Stdout::print", "printf \"%s\" a."},
    {"Math::add", "@add a b"},
    {"Math::sub", "@sub a b"},
    {"Math::mul", "@mul a b"},
    {"Math::div", "@div a b"},
    {"Math::mod", "@mod a b"},
    {"String::from_int", "@str a"},
    {"String::from_bool", "@str a"},
    {"String::concat", "@strconcat a b"},
    {"String::index", "@strindex s part"},
    {"List::replace", "@listreplace xs i x"},
    {"List::replace_int", "@listreplace xs i x"},
    {"List::replace_bool", "@listreplace xs i x"},
    {"List::replace_string", "@listreplace xs i x"},
    {0},
};

// `ours` is NULL for a function of the later library that has no counterpart.
static bool reject(Parser *p, Span span, const char *ours) {
    parser_fail_with(p, span, MESSAGE(MSG_QUOI_FOREIGN_MARK, text_to_string(p->arena, parser_text(p, span))),
                     ours ? MESSAGE(MSG_QUOI_LATER_FORM, ours) : MESSAGE(MSG_QUOI_LATER_LIBRARY));
    return true;
}

static bool is_listof(Token token) {
    return token.kind == TOKEN_NAME && strcmp(token.text.bytes, "listof") == 0;
}

// `listof` is a good name for a datatype, so `listof xs` alone declares a variable.
bool quoi_reject_later_type(Parser *p) {
    if (!is_listof(p->token)) return false;
    Token element = parser_peek(p, 1);
    Token after = parser_peek(p, 2);
    bool goes_on = after.kind == TOKEN_NAME || after.kind == TOKEN_LEFT_BRACE || quoi_starts_type(after.kind);
    bool is_type = quoi_starts_type(element.kind) || (element.kind == TOKEN_NAME && goes_on && !after.starts_line);
    if (!is_type || element.starts_line) return false;
    const char *name = is_listof(element) ? "list int" : text_to_string(p->arena, element.text);
    return reject(p, p->token.span, text_format(p->arena, "list %s", name));
}

static bool reject_operator(Parser *p) {
    Token sign = parser_peek(p, 1);
    Token operand = parser_peek(p, 2);
    Text spelling = parser_text(p, sign.span);
    // A quote has no token of its own: the scanner takes it for the start of a character.
    if (spelling.size && spelling.bytes[0] == '\'') {
        if (spelling.size > 1 && spelling.bytes[1] != ' ') return false;
        spelling.size = 1;
    } else if (operand.span.start == sign.span.end) {
        return false; // As in `(-1)` and `(not)`.
    }
    const char *ours = quoi_look_up(operators, spelling);
    return ours && reject(p, (Span){p->token.span.start, sign.span.start + (uint32_t)spelling.size}, ours);
}

static bool reject_namespace(Parser *p) {
    if (parser_text(p, p->token.span).bytes[p->token.span.end - p->token.span.start] != ':') return false;
    Token member = parser_peek(p, 3);
    if (parser_peek(p, 2).kind != TOKEN_COLON || member.span.start != p->token.span.end + strlen("::")) return false;
    Span span = span_join(p->token.span, member.span);
    const char *ours = quoi_look_up(library, parser_text(p, span));
    for (int i = 0; i < 4; i++) parser_advance(p); // So that `print` is not taken for the start of a statement.
    return reject(p, span, ours);
}

bool quoi_reject_later_operand(Parser *p) {
    if (parser_at(p, TOKEN_LEFT_BRACKET)) return reject(p, p->token.span, "@listnew int (1, 2)");
    if (parser_at(p, TOKEN_LEFT_PAREN)) return reject_operator(p);
    return parser_at(p, TOKEN_NAME) && reject_namespace(p);
}

bool quoi_reject_later_literal(Parser *p) {
    Token name = p->previous;
    if (!parser_at(p, TOKEN_LEFT_BRACE) || name.kind != TOKEN_NAME || p->token.starts_line) return false;
    char initial = name.text.bytes[0];
    if (name.span.end != p->token.span.start && (initial < 'A' || initial > 'Z')) return false;
    Token field = parser_peek(p, 1);
    if (field.kind == TOKEN_RIGHT_BRACE)
        return reject(p, p->token.span, text_format(p->arena, "@new %s ()", name.text.bytes));
    if (field.kind != TOKEN_NAME || parser_peek(p, 2).kind != TOKEN_EQUALS) return false;
    return reject(p, p->token.span, text_format(p->arena, "@new %s (%s: ...)", name.text.bytes, field.text.bytes));
}
