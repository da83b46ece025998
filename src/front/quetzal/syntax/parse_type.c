// Parses types.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

static bool is_type_name(TokenKind kind) {
    return kind == TOKEN_NAME || kind == TOKEN_INT || kind == TOKEN_FLOAT_TYPE || kind == TOKEN_BOOL ||
           kind == TOKEN_STRING_TYPE;
}

bool quetzal_starts_type(TokenKind kind) {
    return is_type_name(kind) || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_PROC || kind == TOKEN_LEFT_PAREN;
}

// container = "[" type [ ":" type ] "]"
static void parse_container(Parser *p, TypeSyntax *type) {
    parser_open(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    type->kind = SYNTAX_LIST;
    type->element = quetzal_parse_type(p);
    if (parser_accept(p, TOKEN_COLON)) {
        type->kind = SYNTAX_MAP;
        type->key = type->element;
        type->element = quetzal_parse_type(p);
    }
    parser_close(p);
}

// With `[` after it, a name is that of a generic type.
static TypeSyntax *parse_listed_type(Parser *p, MessageId if_named, const char *example) {
    TokenKind next = parser_at(p, TOKEN_NAME) ? parser_peek(p, 1).kind : TOKEN_END;
    if (quetzal_starts_type(next) && next != TOKEN_LEFT_BRACKET)
        parser_report_with(p, parser_advance(p).span, MESSAGE(if_named), MESSAGE(MSG_WRITE_INSTEAD, example));
    return quetzal_parse_type(p);
}

static TypeSyntax *parse_result_type(Parser *p);

// proc_type = "proc" "(" [ type { "," type } [ "," ] ] ")" result
static void parse_proc_type(Parser *p, TypeSyntax *type) {
    parser_advance(p);
    type->kind = SYNTAX_PROC;
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p))
        VEC_PUSH(p->arena, &type->parameters,
                 parse_listed_type(p, MSG_QUETZAL_NAME_IN_PROC_TYPE, "proc(int, int) int"));
    parser_close(p);
    parser_enter(p);
    type->element = parser_at(p, TOKEN_ARROW) ? quetzal_parse_result(p) : parse_result_type(p);
    parser_leave(p);
}

// arguments = "[" type { "," type } [ "," ] "]"
static void parse_arguments(Parser *p, TypeSyntax *type) {
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &type->parameters, quetzal_parse_type(p));
    parser_close(p);
    if (!type->parameters.count)
        quetzal_fail_habit(p, type->name.span, text_format(p->arena, "%s[]", type->name.text),
                           MESSAGE(MSG_QUETZAL_TYPE_FORMS));
    else if (quetzal_starts_type(p->token.kind) && p->token.span.start == p->previous.span.end)
        quetzal_fail_habit(p, type->name.span, text_format(p->arena, "%s[K]V", type->name.text),
                           MESSAGE(MSG_QUETZAL_TYPE_FORMS));
}

// named_type = "int" | "float" | "bool" | "string" | [ NAME "." ] NAME [ arguments ]
static void parse_named_type(Parser *p, TypeSyntax *type) {
    type->kind = SYNTAX_NAMED;
    Token word = parser_advance(p);
    type->name = (Name){word.text.bytes, word.span};
    if (word.kind != TOKEN_NAME) return;
    if (parser_at(p, TOKEN_COLON_COLON)) quetzal_fail_habit(p, p->token.span, "::", MESSAGE(MSG_WRITE_INSTEAD, "."));
    if (parser_accept_as(p, TOKEN_DOT, PIECE_TIGHT)) {
        parser_mark(p, PIECE_TIGHT);
        type->module = type->name;
        quetzal_reject_foreign_type(p);
        type->name = parser_name(p);
    }
    if (parser_at(p, TOKEN_LEFT_BRACKET)) parse_arguments(p, type);
}

// type_group = "(" type { "," type } ")", and a "," may end a tuple
static TypeSyntax *parse_type_group(Parser *p, TypeSyntax *tuple) {
    tuple->kind = SYNTAX_TUPLE;
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p))
        VEC_PUSH(p->arena, &tuple->parameters, parse_listed_type(p, MSG_QUETZAL_NAME_IN_TUPLE_TYPE, "(int, string)"));
    bool ends_in_comma = p->previous.kind == TOKEN_COMMA;
    Span span = parser_close(p);
    if (tuple->parameters.count == 1 && !ends_in_comma) return tuple->parameters.items[0];
    if (tuple->parameters.count < 2) quetzal_fail_short_tuple(p, span);
    return tuple;
}

// plain_type = named_type | container | proc_type | type_group
static TypeSyntax *parse_plain_type(Parser *p) {
    quetzal_reject_foreign_type(p);
    Span start = p->token.span;
    TypeSyntax *type = ARENA_NEW(p->arena, TypeSyntax);
    if (is_type_name(p->token.kind))
        parse_named_type(p, type);
    else if (parser_at(p, TOKEN_LEFT_BRACKET))
        parse_container(p, type);
    else if (parser_at(p, TOKEN_PROC))
        parse_proc_type(p, type);
    else if (parser_at(p, TOKEN_LEFT_PAREN))
        type = parse_type_group(p, type);
    else
        parser_expected(p, MESSAGE(MSG_A_TYPE));
    type->span = parser_span_from(p, start);
    return type;
}

static bool at_question_marks(const Parser *p) {
    return parser_at(p, TOKEN_QUESTION) || parser_at(p, TOKEN_DEFAULT);
}

// value_type = plain_type [ "?" ]
static TypeSyntax *parse_value_type(Parser *p) {
    TypeSyntax *element = parse_plain_type(p);
    if (!at_question_marks(p)) return element;
    parser_mark(p, PIECE_TIGHT);
    bool is_doubled = parser_advance(p).kind == TOKEN_DEFAULT || element->kind == SYNTAX_OPTIONAL;
    for (; at_question_marks(p); is_doubled = true) parser_advance(p);

    TypeSyntax *type = ARENA_NEW(p->arena, TypeSyntax);
    *type = (TypeSyntax){.kind = SYNTAX_OPTIONAL, .span = parser_span_from(p, element->span), .element = element};
    if (is_doubled)
        parser_report_with(p, type->span, MESSAGE(MSG_QUETZAL_DOUBLE_OPTIONAL), MESSAGE(MSG_QUETZAL_ONE_QUESTION_MARK));
    return type;
}

// type = value_type
TypeSyntax *quetzal_parse_type(Parser *p) {
    TypeSyntax *type = parse_value_type(p);
    if (parser_at(p, TOKEN_BANG))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_FALLIBLE_VALUE), MESSAGE(MSG_QUETZAL_HANDLE_THE_ERROR));
    return type;
}

// result_type = [ value_type ] [ "!" ]
static TypeSyntax *parse_result_type(Parser *p) {
    Span start = p->token.span;
    TypeSyntax *value = quetzal_starts_type(p->token.kind) ? parse_value_type(p) : NULL;
    if (parser_at(p, TOKEN_NOT_EQUAL)) parser_split(p, TOKEN_BANG); // As in `let f proc() int!= g;`.
    if (value && parser_at(p, TOKEN_BANG)) parser_mark(p, PIECE_TIGHT);
    if (!parser_accept(p, TOKEN_BANG)) return value;
    TypeSyntax *type = ARENA_NEW(p->arena, TypeSyntax);
    *type = (TypeSyntax){.kind = SYNTAX_FALLIBLE, .span = parser_span_from(p, start), .element = value};
    if (at_question_marks(p) || (!value && quetzal_starts_type(p->token.kind) && !p->token.starts_line))
        parser_fail_with(p, p->previous.span, MESSAGE(MSG_QUETZAL_BANG_GOES_LAST), MESSAGE(MSG_QUETZAL_FALLIBLE_FORMS));
    return type;
}

// A call on the line after a signature, whose `{` was forgotten.
static bool at_first_statement(const Parser *p) {
    return p->token.starts_line && parser_at(p, TOKEN_NAME) && parser_peek(p, 1).kind == TOKEN_LEFT_PAREN;
}

// result = result_type
TypeSyntax *quetzal_parse_result(Parser *p) {
    if (parser_at(p, TOKEN_ARROW) || parser_at(p, TOKEN_COLON)) {
        Token mark = parser_advance(p);
        quetzal_report_habit(p, mark.span, mark.kind == TOKEN_ARROW ? "-> T" : "): T",
                             MESSAGE(MSG_QUETZAL_RESULT_FORM));
        return quetzal_starts_type(p->token.kind) ? parse_result_type(p) : quetzal_parse_type(p);
    }
    quetzal_reject_foreign_result(p);
    return at_first_statement(p) ? NULL : parse_result_type(p);
}
