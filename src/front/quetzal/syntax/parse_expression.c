// Parses expressions, by precedence climbing over the table in lexicon.c.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

#include <stdlib.h>
#include <string.h>

// Suffixes ----------------------------------------------------------------------------------------------------------

static Expr *parse_prefixed(Parser *p, const Operator *sign);

// argument = [ NAME ":" ] expression | "&" unary
static Argument parse_argument(Parser *p) {
    if (parser_at(p, TOKEN_AMPERSAND)) return (Argument){.value = parse_prefixed(p, &quetzal_reference_sign)};
    Expr *value = quetzal_parse_expression(p);
    if (value->kind != EXPR_NAME || value->in_parentheses) return (Argument){.value = value};
    if (parser_at(p, TOKEN_ASSIGN)) {
        const char *ours = text_format(p->arena, "%s: ...", value->name);
        const char *theirs = text_format(p->arena, "(%s = ...)", value->name);
        quetzal_report_habit(p, parser_advance(p).span, theirs, MESSAGE(MSG_WRITE_INSTEAD, ours));
    } else if (!parser_accept(p, TOKEN_COLON)) {
        return (Argument){.value = value};
    }
    return (Argument){{value->name, value->span}, quetzal_parse_expression(p)};
}

// call = "(" [ argument { "," argument } [ "," ] ] ")"
static Expr *parse_call(Parser *p, Expr *callee) {
    Expr *expr = quetzal_new_expr(p, EXPR_CALL, callee->span);
    expr->call.callee = callee;
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &expr->call.arguments, parse_argument(p));
    expr->call.trailing_comma = quetzal_close_list(p);
    return expr;
}

static void reject_slice(Parser *p, const Expr *object) {
    if (!parser_at(p, TOKEN_COLON) && !parser_at(p, TOKEN_DOT_DOT)) return;
    const char *ours = text_format(p->arena, "slice(%s, from, to)", quetzal_parser_excerpt(p, object->span));
    quetzal_fail_habit(p, p->token.span, parser_at(p, TOKEN_COLON) ? "[from:to]" : "[from..to]",
                       MESSAGE(MSG_WRITE_INSTEAD, ours));
}

// index = "[" expression "]"
static Expr *parse_index(Parser *p, Expr *object) {
    Expr *expr = quetzal_new_expr(p, EXPR_INDEX, object->span);
    expr->index.object = object;
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    reject_slice(p, object);
    expr->index.key = quetzal_parse_source(p);
    reject_slice(p, object);
    expr->index.at = parser_close(p);
    return expr;
}

// item = "." DIGITS
static Expr *parse_item(Parser *p, Expr *tuple) {
    Expr *expr = quetzal_new_expr(p, EXPR_ITEM, tuple->span);
    Token digits = parser_advance(p);
    expr->item.tuple = tuple;
    expr->item.at = digits.span;
    const char *text = text_to_string(p->arena, digits.text);
    if (text[strspn(text, "0123456789")] || (text[0] == '0' && text[1]))
        parser_fail_with(p, digits.span, MESSAGE(MSG_QUETZAL_NOT_A_POSITION), MESSAGE(MSG_QUETZAL_ITEM_FORM));
    unsigned long long position = strtoull(text, NULL, 10);
    expr->item.position = position < UINT32_MAX ? (uint32_t)position : UINT32_MAX;
    return expr;
}

// field = "." ( NAME | "int" | "float" )
static Expr *parse_field(Parser *p, Expr *object) {
    // Closed up, `1 .0` would be a float.
    if (p->previous.kind != TOKEN_INTEGER || object->kind == EXPR_ITEM || parser_peek(p, 1).kind != TOKEN_INTEGER)
        parser_mark(p, PIECE_TIGHT);
    parser_advance(p);
    parser_mark(p, PIECE_TIGHT);
    if (parser_at(p, TOKEN_INTEGER)) return parse_item(p, object);
    Expr *expr = quetzal_new_expr(p, EXPR_FIELD, object->span);
    expr->field.object = object;
    if (parser_at(p, TOKEN_INT) || parser_at(p, TOKEN_FLOAT_TYPE)) {
        expr->field.name = (Name){p->token.text.bytes, p->token.span};
        parser_advance(p);
        return expr;
    }
    if (object->kind == EXPR_INTEGER && !parser_at(p, TOKEN_NAME))
        parser_expected_with(p, MESSAGE(MSG_A_NAME), MESSAGE(MSG_QUETZAL_DIGIT_ON_EACH_SIDE));
    expr->field.name = parser_name(p);
    return expr;
}

// try = "?"
static Expr *parse_try(Parser *p, Expr *operand) {
    Expr *expr = quetzal_new_expr(p, EXPR_TRY, operand->span);
    expr->attempt.operand = operand;
    parser_mark(p, PIECE_TIGHT);
    expr->attempt.at = parser_advance(p).span;
    if (expr->attempt.at.start > operand->span.end) quetzal_state(p)->loose_question = expr->attempt.at;
    return expr;
}

// Gives NULL if no suffix comes next.
static Expr *parse_suffix(Parser *p, Expr *expr) {
    switch (p->token.kind) {
    case TOKEN_LEFT_PAREN: return parse_call(p, expr);
    case TOKEN_LEFT_BRACKET: return parse_index(p, expr);
    case TOKEN_DOT: return parse_field(p, expr);
    case TOKEN_QUESTION: return parse_try(p, expr);
    default: return NULL;
    }
}

// postfix = operand { call | index | field | item | try }
static Expr *parse_postfix(Parser *p) {
    Chain chain = parser_begin_chain(p);
    Expr *expr = quetzal_parse_operand(p);
    for (Expr *longer = parse_suffix(p, expr); longer; longer = parse_suffix(p, expr)) {
        parser_extend_chain(p, &chain);
        expr = longer;
        expr->span = parser_span_from(p, expr->span);
    }
    parser_end_chain(p, &chain);
    quetzal_reject_foreign_operator(p, expr);
    return expr;
}

// Operators ---------------------------------------------------------------------------------------------------------

// Takes the operator. The caller adds the right operand.
static Expr *begin_operation(Parser *p, const Operator *sign, Expr *left) {
    Expr *expr = quetzal_new_expr(p, left ? EXPR_BINARY : EXPR_UNARY, parser_advance(p).span);
    expr->operation.sign = sign;
    expr->operation.at = expr->span;
    expr->operation.left = left;
    if (left) expr->span.start = left->span.start;
    return expr;
}

// In `-5.abs()` the sign applies to the result of the call.
static bool at_negative_integer(const Parser *p) {
    return parser_at(p, TOKEN_MINUS) && parser_peek(p, 1).kind == TOKEN_INTEGER && parser_peek(p, 2).kind != TOKEN_DOT;
}

// unary = ( "-" | "!" | "~" ) unary | postfix
static Expr *parse_unary(Parser *p) {
    const Operator *sign = quetzal_unary_operator(p->token.kind);
    return sign && !at_negative_integer(p) ? parse_prefixed(p, sign) : parse_postfix(p);
}

static Expr *parse_prefixed(Parser *p, const Operator *sign) {
    Expr *expr = begin_operation(p, sign, NULL);
    parser_mark(p, PIECE_TIGHT);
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

// With `{` after it, it is a `catch` that lacks its name.
static bool at_catch(const Parser *p) {
    if (!quetzal_at_word(p, "catch")) return false;
    TokenKind next = parser_peek(p, 1).kind;
    return !p->token.starts_line || next == TOKEN_NAME || next == TOKEN_LEFT_BRACE;
}

// catch = "catch" NAME block
static Expr *parse_catch(Parser *p, Expr *call) {
    Expr *expr = quetzal_new_expr(p, EXPR_CATCH, call->span);
    Catch *handler = expr->handler = ARENA_NEW(p->arena, Catch);
    handler->call = call;
    handler->keyword = parser_advance(p).span;
    if (!parser_at(p, TOKEN_NAME)) parser_expected_with(p, MESSAGE(MSG_A_NAME), MESSAGE(MSG_QUETZAL_CATCH_FORM));
    handler->why = quetzal_parse_name(p);
    if (!parser_at(p, TOKEN_LEFT_BRACE) && !p->token.starts_line)
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "{"), MESSAGE(MSG_QUETZAL_CATCH_FORM));
    handler->body = quetzal_parse_block(p);
    quetzal_reject_final_value(p, &handler->body, MSG_QUETZAL_REPLACE_THE_ERROR);
    expr->span = parser_span_from(p, expr->span);
    return expr;
}

// defaults = { catch | "??" ( binary | leap ) }, after the operand `last`
// They are grouped to the right in a loop, so that a long chain needs no deep recursion.
static Expr *parse_defaults(Parser *p, Expr *last, Chain *chain) {
    VEC(Expr *) waiting = {0};
    while (last->kind != EXPR_LEAP && (parser_at(p, TOKEN_DEFAULT) || at_catch(p))) {
        parser_extend_chain(p, chain);
        if (parser_at(p, TOKEN_DEFAULT)) {
            VEC_PUSH(p->arena, &waiting, begin_operation(p, quetzal_binary_operator(TOKEN_DEFAULT), last));
            Expr *leap = quetzal_parse_leap(p);
            last = leap ? leap : parse_binary(p, LEVEL_SUM);
        } else {
            last = parse_catch(p, last);
        }
    }
    for (; waiting.count; waiting.count--) {
        VEC_LAST(waiting)->operation.right = last;
        last = VEC_LAST(waiting);
        last->span = parser_span_from(p, last->span);
    }
    return last;
}

// Only a leap or a `catch` can leave an operator that binds tighter than `??` untaken.
static void reject_tighter_operator(Parser *p) {
    const Operator *sign = quetzal_binary_operator(p->token.kind);
    if (!sign || sign->level <= LEVEL_DEFAULT) return;
    if (p->token.starts_line && quetzal_setting(p) == SETTING_ARM)
        parser_fail(p, (Span){p->previous.span.end, p->previous.span.end}, MESSAGE(MSG_QUETZAL_ARM_LACKS_COMMA));
    else
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_OPERATOR_AFTER_LEAP, sign->spelling),
                         MESSAGE(MSG_QUETZAL_ENCLOSE_THE_LEAP, sign->spelling));
}

// binary = unary { OPERATOR binary | defaults }, of operators that bind at least as tightly as `loosest`
static Expr *parse_binary(Parser *p, Level loosest) {
    Chain chain = parser_begin_chain(p);
    Expr *left = parse_unary(p);
    for (;;) {
        const Operator *sign = quetzal_binary_operator(at_catch(p) ? TOKEN_DEFAULT : p->token.kind);
        if (!sign || sign->level < loosest) break;
        if (sign->level == LEVEL_DEFAULT) {
            left = parse_defaults(p, left, &chain);
            reject_tighter_operator(p);
            continue;
        }
        if (sign->level == LEVEL_COMPARISON && is_bare_operation(left, LEVEL_COMPARISON))
            quetzal_fail_chained_comparison(p, left);
        left = begin_operation(p, sign, left);
        parser_extend_chain(p, &chain);
        left->operation.right = parse_binary(p, sign->level + 1);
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
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_RANGE_AS_VALUE),
                         MESSAGE(MSG_WRITE_INSTEAD, "for i in a..b { ... }"));
    quetzal_reject_conditional_operator(p, expr);
    quetzal_reject_arms_after_name(p, expr);
    return expr;
}
