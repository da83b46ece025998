// Parses expressions, by precedence climbing over the table in lexicon.c.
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

// Operands ----------------------------------------------------------------------------------------------------------

// integer = [ "-" ] DIGITS
// The sign belongs to the literal, because the smallest int has no positive twin.
static Expr *parse_integer(Parser *p) {
    Span start = p->token.span;
    bool negative = parser_accept(p, TOKEN_MINUS);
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
            quetzal_fail_habit(p, p->token.span, "[x; n]", MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, "repeat(x, n)"));
        if (expr->items.count == 1 && parser_at(p, TOKEN_COLON)) expr->kind = EXPR_MAP;
        if (expr->kind != EXPR_MAP) continue;
        parser_expect(p, TOKEN_COLON);
        VEC_PUSH(p->arena, &expr->items, quetzal_parse_expression(p));
    }
    expr->span = parser_close(p);
    return expr;
}

// closure = "proc" signature block
static Expr *parse_closure(Parser *p) {
    Expr *expr = take_token(p, EXPR_CLOSURE);
    expr->closure = ARENA_NEW(p->arena, Proc);
    expr->closure->name.span = expr->span;
    quetzal_parse_signature(p, expr->closure);
    expr->closure->body = quetzal_parse_block(p);
    expr->span = parser_span_from(p, expr->span);
    return expr;
}

// group = "(" expression ")"
static Expr *parse_group(Parser *p) {
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    Expr *expr = quetzal_parse_expression(p);
    if (parser_at(p, TOKEN_COMMA)) quetzal_fail_habit(p, p->token.span, "(a, b)", MESSAGE(MSG_QUETZAL_NO_TUPLES));
    expr->span = parser_close(p);
    expr->in_parentheses = true;
    return expr;
}

static Expr *parse_name(Parser *p) {
    Expr *expr = take_token(p, EXPR_NAME);
    expr->name = p->previous.text.bytes;
    return expr;
}

static MessageId help_for_missing_operand(const Parser *p) {
    switch (p->token.kind) {
    case TOKEN_DOT: return MSG_QUETZAL_DIGIT_ON_EACH_SIDE;
    case TOKEN_LEFT_BRACE: return p->previous.kind == TOKEN_ASSIGN ? MSG_QUETZAL_LITERAL_FORMS : MESSAGE_COUNT;
    case TOKEN_IF: return MSG_QUETZAL_NO_CONDITIONAL_OPERATOR;
    case TOKEN_BAR: return MSG_QUETZAL_CLOSURE_FORM;
    case TOKEN_AMPERSAND: return MSG_QUETZAL_NO_POINTERS;
    case TOKEN_PLUS_PLUS: return MSG_QUETZAL_STEP_FORM;
    case TOKEN_INT:
    case TOKEN_FLOAT_TYPE:
    case TOKEN_BOOL:
    case TOKEN_STRING_TYPE: return MSG_QUETZAL_CONVERSIONS;
    default: return MESSAGE_COUNT;
    }
}

static Expr *reject_operand(Parser *p) {
    MessageId help = help_for_missing_operand(p);
    bool is_if = parser_at(p, TOKEN_IF) && !p->token.starts_line;
    Diagnostic *error = is_if ? parser_fail(p, parser_advance(p).span, MESSAGE(MSG_QUETZAL_IF_HAS_NO_VALUE))
                              : parser_expected(p, MESSAGE(MSG_AN_EXPRESSION));
    if (help != MESSAGE_COUNT) diag_help(p->diagnostics, error, MESSAGE(help));
    return quetzal_new_expr(p, EXPR_POISON, p->token.span);
}

// operand = integer | FLOAT | STRING | interpolation | "true" | "false" | "nil" | NAME | "int" | "float"
//         | container | closure | group
static Expr *parse_operand(Parser *p) {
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
    case TOKEN_LEFT_BRACKET: return parse_container(p);
    case TOKEN_PROC: return parse_closure(p);
    case TOKEN_LEFT_PAREN: return parse_group(p);
    default: return reject_operand(p);
    }
}

// Suffixes ----------------------------------------------------------------------------------------------------------

// argument = [ NAME ":" ] expression
static Argument parse_argument(Parser *p) {
    Expr *value = quetzal_parse_expression(p);
    if (value->kind != EXPR_NAME || value->in_parentheses) return (Argument){.value = value};
    if (parser_at(p, TOKEN_ASSIGN)) {
        const char *ours = text_format(p->arena, "%s: ...", value->name);
        const char *theirs = text_format(p->arena, "(%s = ...)", value->name);
        quetzal_report_habit(p, parser_advance(p).span, theirs, MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, ours));
    } else if (!parser_accept(p, TOKEN_COLON)) {
        return (Argument){.value = value};
    }
    return (Argument){{value->name, value->span}, quetzal_parse_expression(p)};
}

// call = "(" [ argument { "," argument } [ "," ] ] ")"
static Expr *parse_call(Parser *p, Expr *callee) {
    Expr *expr = quetzal_new_expr(p, EXPR_CALL, callee->span);
    expr->call.callee = callee;
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &expr->call.arguments, parse_argument(p));
    expr->call.trailing_comma = quetzal_close_list(p);
    return expr;
}

static void reject_slice(Parser *p, const Expr *object) {
    if (!parser_at(p, TOKEN_COLON) && !parser_at(p, TOKEN_DOT_DOT)) return;
    const char *ours = text_format(p->arena, "slice(%s, from, to)", quetzal_parser_excerpt(p, object->span));
    quetzal_fail_habit(p, p->token.span, parser_at(p, TOKEN_COLON) ? "[from:to]" : "[from..to]",
                       MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, ours));
}

// index = "[" expression "]"
static Expr *parse_index(Parser *p, Expr *object) {
    Expr *expr = quetzal_new_expr(p, EXPR_INDEX, object->span);
    expr->index.object = object;
    parser_open(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    reject_slice(p, object);
    expr->index.key = quetzal_parse_source(p);
    reject_slice(p, object);
    expr->index.at = parser_close(p);
    return expr;
}

// field = "." NAME
static Expr *parse_field(Parser *p, Expr *object) {
    Expr *expr = quetzal_new_expr(p, EXPR_FIELD, object->span);
    expr->field.object = object;
    parser_advance(p);
    if (object->kind == EXPR_INTEGER && !parser_at(p, TOKEN_NAME))
        diag_help(p->diagnostics, parser_expected(p, MESSAGE(MSG_A_NAME)), MESSAGE(MSG_QUETZAL_DIGIT_ON_EACH_SIDE));
    expr->field.name = parser_name(p);
    return expr;
}

// postfix = operand { call | index | field }
static Expr *parse_postfix(Parser *p) {
    Chain chain = parser_begin_chain(p);
    Expr *expr = parse_operand(p);
    while (parser_at(p, TOKEN_LEFT_PAREN) || parser_at(p, TOKEN_LEFT_BRACKET) || parser_at(p, TOKEN_DOT)) {
        parser_extend_chain(p, &chain);
        if (parser_at(p, TOKEN_LEFT_PAREN))
            expr = parse_call(p, expr);
        else
            expr = parser_at(p, TOKEN_DOT) ? parse_field(p, expr) : parse_index(p, expr);
        expr->span = parser_span_from(p, expr->span);
    }
    parser_end_chain(p, &chain);
    quetzal_reject_foreign_operator(p, expr);
    return expr;
}

// Operators ---------------------------------------------------------------------------------------------------------

// Takes the operator. The caller adds the right operand.
static Expr *begin_operation(Parser *p, const Operator *sign, Expr *left) {
    Expr *expr = take_token(p, left ? EXPR_BINARY : EXPR_UNARY);
    expr->operation.sign = sign;
    expr->operation.at = expr->span;
    expr->operation.left = left;
    if (left) expr->span.start = left->span.start;
    return expr;
}

// unary = ( "-" | "!" | "~" ) unary | postfix
static Expr *parse_unary(Parser *p) {
    const Operator *sign = quetzal_unary_operator(p->token.kind);
    if (!sign || (parser_at(p, TOKEN_MINUS) && parser_peek(p, 1).kind == TOKEN_INTEGER)) return parse_postfix(p);
    Expr *expr = begin_operation(p, sign, NULL);
    parser_enter(p);
    expr->operation.right = parse_unary(p);
    parser_leave(p);
    expr->span = parser_span_from(p, expr->span);
    return expr;
}

static bool is_bare_operation(const Expr *expr, Level level) {
    return expr->kind == EXPR_BINARY && !expr->in_parentheses && expr->operation.sign->level == level;
}

static Expr *parse_binary(Parser *p, Level loosest);

// The operands after the first `??`, grouped to the right in a loop, so that a long chain needs no deep recursion.
static Expr *parse_defaults(Parser *p, Chain *chain) {
    VEC(Expr *) waiting = {0};
    Expr *last = parse_binary(p, LEVEL_SUM);
    while (parser_at(p, TOKEN_DEFAULT)) {
        VEC_PUSH(p->arena, &waiting, begin_operation(p, quetzal_binary_operator(TOKEN_DEFAULT), last));
        parser_extend_chain(p, chain);
        last = parse_binary(p, LEVEL_SUM);
    }
    for (; waiting.count; waiting.count--) {
        VEC_LAST(waiting)->operation.right = last;
        last = VEC_LAST(waiting);
        last->span = parser_span_from(p, last->span);
    }
    return last;
}

// binary = unary { OPERATOR binary }, of operators that bind at least as tightly as `loosest`
static Expr *parse_binary(Parser *p, Level loosest) {
    Chain chain = parser_begin_chain(p);
    Expr *left = parse_unary(p);
    for (;;) {
        const Operator *sign = quetzal_binary_operator(p->token.kind);
        if (!sign || sign->level < loosest) break;
        if (sign->level == LEVEL_COMPARISON && is_bare_operation(left, LEVEL_COMPARISON))
            diag_help(p->diagnostics, parser_fail(p, p->token.span, MESSAGE(MSG_QUETZAL_CHAINED_COMPARISON)),
                      MESSAGE(MSG_QUETZAL_JOIN_COMPARISONS));
        left = begin_operation(p, sign, left);
        parser_extend_chain(p, &chain);
        left->operation.right =
            sign->level == LEVEL_DEFAULT ? parse_defaults(p, &chain) : parse_binary(p, sign->level + 1);
        left->span = parser_span_from(p, left->span);
    }
    parser_end_chain(p, &chain);
    return left;
}

// source = binary, which ".." may follow
Expr *quetzal_parse_source(Parser *p) {
    return parse_binary(p, LEVEL_OR);
}

// expression = binary
Expr *quetzal_parse_expression(Parser *p) {
    Expr *expr = parse_binary(p, LEVEL_OR);
    if (parser_at(p, TOKEN_DOT_DOT))
        diag_help(p->diagnostics, parser_fail(p, p->token.span, MESSAGE(MSG_QUETZAL_RANGE_AS_VALUE)),
                  MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, "for i in a..b { ... }"));
    return expr;
}
