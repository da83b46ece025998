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

static TypeSyntax *parse_parameter_type(Parser *p) {
    if (parser_at(p, TOKEN_NAME) && quetzal_starts_type(parser_peek(p, 1).kind))
        diag_help(p->diagnostics, parser_report(p, parser_advance(p).span, MESSAGE(MSG_QUETZAL_NAME_IN_PROC_TYPE)),
                  MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, "proc(int, int) int"));
    return quetzal_parse_type(p);
}

// proc_type = "proc" "(" [ type { "," type } [ "," ] ] ")" [ type ]
static void parse_proc_type(Parser *p, TypeSyntax *type) {
    parser_advance(p);
    type->kind = SYNTAX_PROC;
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &type->parameters, parse_parameter_type(p));
    parser_close(p);
    parser_enter(p);
    if (quetzal_starts_type(p->token.kind)) type->element = quetzal_parse_type(p);
    parser_leave(p);
}

// plain_type = NAME | "int" | "float" | "bool" | "string" | container | proc_type | "(" type ")"
static TypeSyntax *parse_plain_type(Parser *p) {
    quetzal_reject_foreign_type(p);
    Span start = p->token.span;
    TypeSyntax *type = ARENA_NEW(p->arena, TypeSyntax);
    if (is_type_name(p->token.kind)) {
        type->kind = SYNTAX_NAMED;
        type->name = parser_advance(p).text.bytes;
    } else if (parser_at(p, TOKEN_LEFT_BRACKET)) {
        parse_container(p, type);
    } else if (parser_at(p, TOKEN_PROC)) {
        parse_proc_type(p, type);
    } else if (parser_at(p, TOKEN_LEFT_PAREN)) {
        parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
        type = quetzal_parse_type(p);
        if (parser_at(p, TOKEN_COMMA)) quetzal_fail_habit(p, start, "(T, U)", MESSAGE(MSG_QUETZAL_NO_TUPLES));
        parser_close(p);
    } else {
        parser_expected(p, MESSAGE(MSG_A_TYPE));
    }
    type->span = parser_span_from(p, start);
    return type;
}

static bool at_question_marks(const Parser *p) {
    return parser_at(p, TOKEN_QUESTION) || parser_at(p, TOKEN_DEFAULT);
}

// type = plain_type [ "?" ]
TypeSyntax *quetzal_parse_type(Parser *p) {
    TypeSyntax *element = parse_plain_type(p);
    if (!at_question_marks(p)) return element;
    bool is_doubled = parser_advance(p).kind == TOKEN_DEFAULT || element->kind == SYNTAX_OPTIONAL;
    for (; at_question_marks(p); is_doubled = true) parser_advance(p);

    TypeSyntax *type = ARENA_NEW(p->arena, TypeSyntax);
    *type = (TypeSyntax){.kind = SYNTAX_OPTIONAL, .span = parser_span_from(p, element->span), .element = element};
    if (is_doubled)
        diag_help(p->diagnostics, parser_report(p, type->span, MESSAGE(MSG_QUETZAL_DOUBLE_OPTIONAL)),
                  MESSAGE(MSG_QUETZAL_ONE_QUESTION_MARK));
    return type;
}

// A call on the line after a signature, whose `{` was forgotten.
static bool at_first_statement(const Parser *p) {
    return p->token.starts_line && parser_at(p, TOKEN_NAME) && parser_peek(p, 1).kind == TOKEN_LEFT_PAREN;
}

// result = [ type ]
TypeSyntax *quetzal_parse_result(Parser *p) {
    if (parser_at(p, TOKEN_ARROW) || parser_at(p, TOKEN_COLON)) {
        Token mark = parser_advance(p);
        quetzal_report_habit(p, mark.span, mark.kind == TOKEN_ARROW ? "-> T" : "): T",
                             MESSAGE(MSG_QUETZAL_RESULT_FORM));
        return quetzal_parse_type(p);
    }
    return quetzal_starts_type(p->token.kind) && !at_first_statement(p) ? quetzal_parse_type(p) : NULL;
}
