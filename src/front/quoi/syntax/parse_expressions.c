// Parses types and expressions. Each operator comes first and takes a fixed number of operands, so none has a
// precedence.
#include "front/quoi/syntax/habits.h"
#include "front/quoi/syntax/later.h"
#include "front/quoi/syntax/parse.h"

static const Type *primitive_type(TokenKind kind) {
    if (kind == TOKEN_INT) return &type_int;
    if (kind == TOKEN_BOOL) return &type_bool;
    return kind == TOKEN_STRING_TYPE ? &type_string : NULL;
}

// type = { "list" } ( "int" | "bool" | "string" | NAME )
const TypeSyntax *quoi_parse_type(Parser *p) {
    TypeSyntax *type = ARENA_NEW(p->arena, TypeSyntax);
    Span start = p->token.span;
    quoi_reject_later_type(p);
    for (; parser_accept(p, TOKEN_LIST); type->lists++) parser_enter(p);
    for (uint32_t i = 0; i < type->lists; i++) parser_leave(p);

    type->primitive = primitive_type(p->token.kind);
    if (type->primitive || parser_at(p, TOKEN_NAME)) {
        Token token = parser_advance(p);
        type->name = (Name){token.text.bytes, token.span};
    } else {
        Diagnostic *error = parser_expected(p, MESSAGE(MSG_A_TYPE));
        if (type->lists) diag_help(p->diagnostics, error, MESSAGE(MSG_QUOI_WRITES, "list int"));
    }
    type->span = parser_span_from(p, start);
    return type;
}

bool quoi_next_item(Parser *p) {
    if (parser_next_item(p)) return true;
    if (p->previous.kind == TOKEN_COMMA) parser_fail(p, p->previous.span, MESSAGE(MSG_QUOI_TRAILING_COMMA));
    return false;
}

static bool next_is_adjacent(const Parser *p, TokenKind kind) {
    Token next = parser_peek(p, 1);
    return next.kind == kind && next.span.start == p->token.span.end;
}

bool quoi_at_expression(const Parser *p) {
    TokenKind kind = p->token.kind;
    if (kind == TOKEN_MINUS) return next_is_adjacent(p, TOKEN_INTEGER);
    return kind == TOKEN_NAME || kind == TOKEN_AT || kind == TOKEN_INTEGER || kind == TOKEN_STRING ||
           kind == TOKEN_TRUE || kind == TOKEN_FALSE;
}

static void add_operand(Parser *p, Expr *expr, Expr *operand) {
    VEC_PUSH(p->arena, &expr->operands, operand);
}

static Expr *parse_field_name(Parser *p) {
    Expr *field = ARENA_NEW(p->arena, Expr);
    field->kind = EXPR_NAME;
    field->head = parser_name(p);
    field->span = field->head.span;
    return field;
}

// values = "(" [ expression { "," expression } ] ")"
static void parse_values(Parser *p, Expr *expr) {
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (quoi_next_item(p)) {
        add_operand(p, expr, quoi_parse_expression(p));
        if (!quoi_reject_later_literal(p)) quoi_reject_foreign_suffix(p);
    }
    parser_close(p);
}

// fields = "(" [ NAME ":" expression { "," NAME ":" expression } ] ")"
static void parse_fields(Parser *p, Expr *expr, const Operator *row) {
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (quoi_next_item(p)) {
        if (quoi_at_expression(p) && !parser_at(p, TOKEN_NAME))
            quoi_show_usage(p, parser_expected(p, MESSAGE(MSG_QUOI_A_FIELD_NAME)), row);
        add_operand(p, expr, parse_field_name(p));
        if (!parser_accept(p, TOKEN_COLON)) quoi_show_usage(p, parser_expected(p, MESSAGE(MSG_QUOTED, ":")), row);
        add_operand(p, expr, quoi_parse_expression(p));
        if (!quoi_reject_later_literal(p)) quoi_reject_foreign_suffix(p);
    }
    parser_close(p);
}

void quoi_show_usage(Parser *p, Diagnostic *error, const Operator *row) {
    diag_help(p->diagnostics, error, MESSAGE(MSG_QUOI_USAGE, row->name, row->usage));
}

// new = "@new" type fields | "@listnew" type values
static void parse_new(Parser *p, Expr *expr, const Operator *row) {
    expr->kind = row->form == FORM_NEW_LIST ? EXPR_NEW_LIST : EXPR_NEW_VALUE;
    if (parser_at(p, TOKEN_LEFT_PAREN)) quoi_show_usage(p, parser_expected(p, MESSAGE(MSG_A_TYPE)), row);
    expr->type = quoi_parse_type(p);
    if (!parser_at(p, TOKEN_LEFT_PAREN)) quoi_show_usage(p, parser_expected(p, MESSAGE(MSG_QUOTED, "(")), row);
    if (expr->kind == EXPR_NEW_LIST)
        parse_values(p, expr);
    else
        parse_fields(p, expr, row);
}

static bool operands_have_run_out(const Parser *p) {
    switch (p->token.kind) {
    case TOKEN_DOT:
    case TOKEN_COMMA:
    case TOKEN_RIGHT_PAREN:
    case TOKEN_LEFT_BRACE:
    case TOKEN_RIGHT_BRACE:
    case TOKEN_BLOCK_END: return true;
    default: return quoi_grammar.resumes_at(&p->token);
    }
}

static void fail_for_missing_operand(Parser *p, const Expr *expr) {
    const char *wanted = text_number(p->arena, quoi_operator_arity(expr->row));
    const char *given = text_number(p->arena, expr->operands.count);
    Message message = MESSAGE(MSG_QUOI_MISSING_OPERAND, expr->row->name, wanted, given);
    quoi_show_usage(p, parser_fail(p, parser_span_from(p, expr->head.span), message), expr->row);
}

static void require_operand(Parser *p, const Expr *expr) {
    if (parser_at(p, TOKEN_COMMA) && !parser_in_list(p))
        quoi_show_usage(p, parser_fail(p, p->token.span, MESSAGE(MSG_QUOI_FOREIGN_MARK, ",")), expr->row);
    if (operands_have_run_out(p)) fail_for_missing_operand(p, expr);
}

// Those that `expr` does not have yet.
static void parse_remaining_operands(Parser *p, Expr *expr) {
    for (uint32_t i = expr->operands.count; i < quoi_operator_arity(expr->row); i++) {
        require_operand(p, expr);
        bool is_field = expr->row->operands[i] == OPERAND_FIELD_NAME;
        add_operand(p, expr, is_field ? parse_field_name(p) : quoi_parse_expression(p));
    }
    expr->span = parser_span_from(p, expr->head.span);
}

// Takes the next operator if it is a binary one.
static Expr *accept_binary_operator(Parser *p) {
    if (!parser_at(p, TOKEN_AT)) return NULL;
    Token word = parser_peek(p, 1);
    if (word.kind != TOKEN_NAME || word.span.start != p->token.span.end) return NULL;
    const Operator *row = quoi_find_operator(word.text.bytes);
    if (!row || quoi_operator_arity(row) != 2) return NULL;
    Span span = span_join(parser_advance(p).span, word.span);
    parser_mark(p, PIECE_TIGHT);
    parser_advance(p);
    Expr *expr = ARENA_NEW(p->arena, Expr);
    *expr = (Expr){.kind = EXPR_OPERATOR, .head = {row->name, span}, .row = row};
    return expr;
}

// operands = { expression | NAME }, as many as the operator takes
//
// `@add @add @add a b c d` is Quoi's `a + b + c + d`: a chain and not nesting, so it is read by a loop.
static void parse_operands(Parser *p, Expr *expr, const Operator *row) {
    expr->kind = EXPR_OPERATOR;
    expr->row = row;
    parser_enter(p);
    Chain chain = parser_begin_chain(p);
    parser_extend_chain(p, &chain);
    Exprs waiting = {0};
    for (Expr *inner = NULL; quoi_operator_arity(row) == 2 && (inner = accept_binary_operator(p)); expr = inner) {
        parser_extend_chain(p, &chain);
        add_operand(p, expr, inner);
        VEC_PUSH(p->arena, &waiting, expr);
    }
    parse_remaining_operands(p, expr);
    while (waiting.count && !p->failed) parse_remaining_operands(p, waiting.items[--waiting.count]);
    parser_end_chain(p, &chain);
    parser_leave(p);
}

static void fail_for_unknown_operator(Parser *p, Span span, const char *word) {
    const char *name = text_format(p->arena, "@%s", word);
    Diagnostic *error = parser_fail(p, span, MESSAGE(MSG_QUOI_UNKNOWN_OPERATOR, name));
    Suggestion suggestion = suggest_start(p->diagnostics, text_of(name));
    quoi_suggest_operator(&suggestion);
    suggest_help(&suggestion, error);
}

// operation = "@" NAME operands | new
static void parse_operation(Parser *p, Expr *expr) {
    Token at = parser_advance(p);
    parser_mark(p, PIECE_TIGHT);
    char first = p->token.text.bytes[0];
    bool has_word = p->token.span.start == at.span.end && (parser_at(p, TOKEN_NAME) || (first >= 'a' && first <= 'z'));
    const char *word = has_word && !parser_at(p, TOKEN_STRING) ? parser_advance(p).text.bytes : "";
    const Operator *row = quoi_find_operator(word);
    if (p->job->recorder) quoi_record_operator(p->job->recorder, p->previous.span, row);
    expr->head = (Name){row ? row->name : word, parser_span_from(p, at.span)};
    if (!row)
        fail_for_unknown_operator(p, expr->head.span, word);
    else if (row->form == FORM_NEW_LIST || row->form == FORM_NEW_VALUE)
        parse_new(p, expr, row);
    else
        parse_operands(p, expr, row);
}

// literal = [ "-" ] INTEGER | STRING | "true" | "false"
static void parse_literal(Parser *p, Expr *expr) {
    bool negative = parser_accept(p, TOKEN_MINUS);
    if (negative) parser_mark(p, PIECE_TIGHT);
    Token token = parser_advance(p);
    if (token.kind == TOKEN_INTEGER) {
        expr->kind = EXPR_INTEGER;
        expr->integer = parser_integer(p, token, negative, 64);
    } else if (token.kind == TOKEN_STRING) {
        expr->kind = EXPR_STRING;
        expr->string = token.text;
    } else {
        expr->kind = EXPR_BOOL;
        expr->integer = token.kind == TOKEN_TRUE;
    }
}

// name-or-call = NAME [ values ]
static void parse_name_or_call(Parser *p, Expr *expr) {
    expr->head = parser_name(p);
    expr->kind = parser_at(p, TOKEN_LEFT_PAREN) ? EXPR_CALL : EXPR_NAME;
    if (expr->kind != EXPR_CALL) return;
    parser_mark(p, PIECE_TIGHT);
    parse_values(p, expr);
}

// expression = literal | name-or-call | operation
Expr *quoi_parse_expression(Parser *p) {
    Expr *expr = ARENA_NEW(p->arena, Expr);
    Span start = p->token.span;
    quoi_reject_later_operand(p);
    if (parser_at(p, TOKEN_NAME))
        parse_name_or_call(p, expr);
    else if (parser_at(p, TOKEN_AT))
        parse_operation(p, expr);
    else if (quoi_at_expression(p))
        parse_literal(p, expr);
    else if (!quoi_reject_foreign_operand(p))
        parser_expected(p, MESSAGE(MSG_AN_EXPRESSION));
    expr->span = parser_span_from(p, start);
    return expr;
}
