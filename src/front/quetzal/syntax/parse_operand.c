// Parses operands: literals, names, closures, and what stands in brackets.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

Expr *quetzal_new_expr(Parser *p, ExprKind kind, Span span) {
    Expr *expr = ARENA_NEW(p->arena, Expr);
    expr->kind = kind;
    expr->span = span;
    return expr;
}

static Expr *take_token(Parser *p, ExprKind kind) {
    return quetzal_new_expr(p, kind, parser_advance(p).span);
}

// integer = [ "-" ] DIGITS
// The sign belongs to the literal, because the smallest int has no positive twin.
static Expr *parse_integer(Parser *p) {
    Span start = p->token.span;
    bool negative = parser_accept(p, TOKEN_MINUS);
    if (negative) parser_mark(p, PIECE_TIGHT);
    Token digits = parser_advance(p);
    Expr *expr = quetzal_new_expr(p, EXPR_INTEGER, span_join(start, digits.span));
    expr->integer = parser_integer(p, digits, negative, 64);
    return expr;
}

static Expr *parse_float(Parser *p) {
    Expr *expr = take_token(p, EXPR_FLOAT);
    expr->real = parser_float(p, p->previous);
    return expr;
}

static Expr *parse_bool(Parser *p) {
    Expr *expr = take_token(p, EXPR_BOOL);
    expr->truth = p->previous.kind == TOKEN_TRUE;
    return expr;
}

static Expr *parse_string(Parser *p) {
    Expr *expr = take_token(p, EXPR_STRING);
    expr->string = p->previous.text;
    return expr;
}

// interpolation = STRING_HEAD expression { STRING_MIDDLE expression } STRING_TAIL
static Expr *parse_interpolation(Parser *p) {
    Expr *expr = quetzal_new_expr(p, EXPR_INTERPOLATION, p->token.span);
    parser_enter(p);
    Setting outer = quetzal_begin_setting(p, SETTING_PLAIN);
    Chain chain = parser_begin_chain(p);
    do {
        VEC_PUSH(p->arena, &expr->items, parse_string(p));
        parser_extend_chain(p, &chain);
        VEC_PUSH(p->arena, &expr->items, quetzal_parse_expression(p));
    } while (parser_at(p, TOKEN_STRING_MIDDLE));
    if (parser_at(p, TOKEN_STRING_TAIL))
        VEC_PUSH(p->arena, &expr->items, parse_string(p));
    else
        parser_expected(p, MESSAGE(MSG_QUOTED, ")"));
    parser_end_chain(p, &chain);
    quetzal_end_setting(p, outer);
    parser_leave(p);
    expr->span = parser_span_from(p, expr->span);
    return expr;
}

// container = "[" ":" "]" | "[" [ item { "," item } [ "," ] ] "]"
// item      = expression [ ":" expression ]
static Expr *parse_container(Parser *p) {
    Expr *expr = quetzal_new_expr(p, EXPR_LIST, p->token.span);
    parser_open(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    bool is_empty_map = parser_accept(p, TOKEN_COLON);
    if (is_empty_map) expr->kind = EXPR_MAP;
    while (!is_empty_map && parser_next_item(p)) {
        VEC_PUSH(p->arena, &expr->items, quetzal_parse_expression(p));
        if (parser_at(p, TOKEN_SEMICOLON) && parser_peek(p, 2).kind == TOKEN_RIGHT_BRACKET)
            quetzal_fail_habit(p, p->token.span, "[x; n]", MESSAGE(MSG_WRITE_INSTEAD, "repeat(x, n)"));
        if (expr->items.count == 1 && parser_at(p, TOKEN_COLON)) expr->kind = EXPR_MAP;
        if (expr->kind != EXPR_MAP) continue;
        parser_expect(p, TOKEN_COLON);
        VEC_PUSH(p->arena, &expr->items, quetzal_parse_expression(p));
    }
    expr->span = parser_close(p);
    return expr;
}

// closure = "proc" signature ( block | "=>" expression )
static Expr *parse_closure(Parser *p) {
    Expr *expr = take_token(p, EXPR_CLOSURE);
    Proc *proc = expr->closure = ARENA_NEW(p->arena, Proc);
    proc->name.span = expr->span;
    quetzal_parse_signature(p, proc, SIGNATURE_CLOSURE);
    if (parser_accept(p, TOKEN_FAT_ARROW)) {
        quetzal_reject_foreign_short_closure(p, proc);
        parser_enter(p);
        proc->value = quetzal_parse_expression(p);
        parser_leave(p);
    } else {
        proc->body = quetzal_parse_block(p);
    }
    expr->span = parser_span_from(p, expr->span);
    return expr;
}

// group = "(" expression { "," expression } ")", and a "," may end a tuple
static Expr *parse_group(Parser *p) {
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    if (parser_at(p, TOKEN_RIGHT_PAREN) && parser_peek(p, 1).kind == TOKEN_FAT_ARROW)
        quetzal_fail_habit(p, parser_peek(p, 1).span, "() => ...", MESSAGE(MSG_WRITE_INSTEAD, "proc() => ..."));
    Expr *first = quetzal_parse_expression(p);
    if (!parser_at(p, TOKEN_COMMA)) {
        first->span = parser_close(p);
        first->in_parentheses = true;
        return first;
    }
    Expr *tuple = quetzal_new_expr(p, EXPR_TUPLE, first->span);
    VEC_PUSH(p->arena, &tuple->items, first);
    parser_advance(p);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &tuple->items, quetzal_parse_expression(p));
    tuple->span = parser_close(p);
    if (tuple->items.count < 2) quetzal_fail_short_tuple(p, tuple->span);
    return tuple;
}

static Expr *parse_name(Parser *p) {
    Expr *expr = take_token(p, EXPR_NAME);
    expr->name = p->previous.text.bytes;
    return expr;
}

// variant = "." NAME
static Expr *parse_variant(Parser *p) {
    Expr *expr = take_token(p, EXPR_VARIANT);
    parser_mark(p, PIECE_TIGHT);
    expr->variant = parser_name(p);
    expr->span = parser_span_from(p, expr->span);
    return expr;
}

static Expr *parse_match(Parser *p) {
    Expr *expr = quetzal_new_expr(p, EXPR_MATCH, p->token.span);
    expr->match = quetzal_parse_match(p, false);
    expr->span = parser_span_from(p, expr->span);
    return expr;
}

static const MessageId NO_HELP = MESSAGE_COUNT;

static MessageId help_for_missing_operand(const Parser *p) {
    switch (p->token.kind) {
    case TOKEN_DOT: return parser_peek(p, 1).kind == TOKEN_INTEGER ? MSG_QUETZAL_DIGIT_ON_EACH_SIDE : NO_HELP;
    case TOKEN_LEFT_BRACE: return p->previous.kind == TOKEN_ASSIGN ? MSG_QUETZAL_LITERAL_FORMS : NO_HELP;
    case TOKEN_RETURN:
    case TOKEN_BREAK:
    case TOKEN_CONTINUE: return p->token.starts_line ? NO_HELP : MSG_QUETZAL_WHERE_LEAPS_STAND;
    case TOKEN_LET: return p->previous.kind == TOKEN_AND ? MSG_QUETZAL_NEST_THE_TESTS : NO_HELP;
    case TOKEN_OR:
    case TOKEN_BAR: return MSG_QUETZAL_CLOSURE_FORMS;
    case TOKEN_AMPERSAND: return MSG_QUETZAL_NO_POINTERS;
    case TOKEN_PLUS_PLUS: return MSG_QUETZAL_STEP_FORM;
    case TOKEN_INT:
    case TOKEN_FLOAT_TYPE:
    case TOKEN_BOOL:
    case TOKEN_STRING_TYPE:
        return p->previous.kind == TOKEN_LEFT_BRACKET || p->previous.kind == TOKEN_LESS ? MSG_QUETZAL_TYPES_ARE_INFERRED
                                                                                        : MSG_QUETZAL_CONVERSIONS;
    default: return NO_HELP;
    }
}

static Expr *reject_operand(Parser *p) {
    MessageId help = help_for_missing_operand(p);
    Diagnostic *error = parser_expected(p, MESSAGE(MSG_AN_EXPRESSION));
    if (help != NO_HELP) diag_help(p->diagnostics, error, MESSAGE(help));
    return quetzal_new_expr(p, EXPR_POISON, p->token.span);
}

bool quetzal_starts_expression(TokenKind kind) {
    return (kind >= TOKEN_NAME && kind <= TOKEN_STRING_HEAD) || (kind >= TOKEN_TRUE && kind <= TOKEN_FLOAT_TYPE) ||
           kind == TOKEN_INT || kind == TOKEN_PROC || kind == TOKEN_IF || kind == TOKEN_DOT ||
           kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || quetzal_unary_operator(kind);
}

// operand = integer | FLOAT | STRING | interpolation | "true" | "false" | "nil" | NAME | "int" | "float"
//         | variant | container | closure | group | if_expression | match
Expr *quetzal_parse_operand(Parser *p) {
    switch (parser_at(p, TOKEN_NAME) ? quetzal_operand_keyword(p) : p->token.kind) {
    case TOKEN_MINUS:
    case TOKEN_INTEGER: return parse_integer(p);
    case TOKEN_FLOAT: return parse_float(p);
    case TOKEN_STRING: return parse_string(p);
    case TOKEN_STRING_HEAD: return parse_interpolation(p);
    case TOKEN_TRUE:
    case TOKEN_FALSE: return parse_bool(p);
    case TOKEN_NIL: return take_token(p, EXPR_NIL);
    case TOKEN_NAME: return parse_name(p);
    case TOKEN_INT:
    case TOKEN_FLOAT_TYPE: return parser_peek(p, 1).kind == TOKEN_LEFT_PAREN ? parse_name(p) : reject_operand(p);
    case TOKEN_DOT: return parser_peek(p, 1).kind == TOKEN_NAME ? parse_variant(p) : reject_operand(p);
    case TOKEN_LEFT_BRACKET: return parse_container(p);
    case TOKEN_PROC: return parse_closure(p);
    case TOKEN_LEFT_PAREN: return parse_group(p);
    case TOKEN_IF: return quetzal_parse_if_expression(p);
    case TOKEN_MATCH: return parse_match(p);
    default: return reject_operand(p);
    }
}
