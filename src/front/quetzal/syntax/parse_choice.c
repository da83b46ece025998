// Parses what chooses or leaves: `match`, conditions, `if` as an expression, and leaps.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

static Finding finding_for_next(const Parser *p) {
    return quetzal_survey(&quetzal_state(p)->survey, &p->scanner, &p->token);
}

// Leaps -------------------------------------------------------------------------------------------------------------

// leap = "return" [ expression ] | "break" | "continue" | block
Expr *quetzal_parse_leap(Parser *p) {
    TokenKind kind = p->token.kind;
    if (kind != TOKEN_RETURN && kind != TOKEN_BREAK && kind != TOKEN_CONTINUE && kind != TOKEN_LEFT_BRACE) return NULL;
    parser_enter(p);
    Stmt *leap = quetzal_parse_bare_statement(p, kind);
    parser_leave(p);
    if (leap->kind == STMT_BLOCK)
        quetzal_reject_final_value(p, &leap->block,
                                   leap->block.statements.count == 1 ? MSG_QUETZAL_REMOVE_THE_BRACES
                                                                     : MSG_QUETZAL_ONE_EXPRESSION_OR_LEAVE);
    Expr *expr = quetzal_new_expr(p, leap->kind == STMT_POISON ? EXPR_POISON : EXPR_LEAP, leap->span);
    expr->leap = leap;
    return expr;
}

static Expr *parse_value_or_leap(Parser *p) {
    Expr *leap = quetzal_parse_leap(p);
    return leap ? leap : quetzal_parse_expression(p);
}

// Conditions and `if` -----------------------------------------------------------------------------------------------

static Expr *parse_head(Parser *p) {
    parser_mark(p, PIECE_CONDITION);
    Setting outer = quetzal_begin_setting(p, SETTING_HEAD);
    Expr *head = quetzal_parse_expression(p);
    quetzal_end_setting(p, outer);
    return head;
}

// condition = [ "let" tested_pattern "=" ] expression
Expr *quetzal_parse_condition(Parser *p, Pattern **pattern) {
    if (parser_accept(p, TOKEN_LET)) {
        *pattern = quetzal_parse_tested_pattern(p);
        if (parser_at(p, TOKEN_BAR)) parser_expected_with(p, MESSAGE(MSG_QUOTED, "="), MESSAGE(MSG_QUETZAL_MATCH_FORM));
        parser_expect(p, TOKEN_ASSIGN);
    }
    bool is_swift = quetzal_at_word(p, "case"); // As in `if case .B(x) = e`.
    Expr *condition = parse_head(p);
    if (*pattern && parser_at(p, TOKEN_COMMA))
        quetzal_fail_habit(p, p->token.span, "let ..., ...", MESSAGE(MSG_QUETZAL_NEST_THE_TESTS));
    if (parser_at(p, TOKEN_ASSIGN))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "{"),
                             MESSAGE(is_swift ? MSG_QUETZAL_USE_IF_LET : MSG_QUETZAL_COMPARE_WITH_TWO));
    return condition;
}

// branch = "{" ( expression | leap ) "}" | block, which holds a ";"
static Expr *parse_branch(Parser *p) {
    if (parser_at(p, TOKEN_LEFT_BRACE) && finding_for_next(p) == FINDING_STATEMENTS) return quetzal_parse_leap(p);
    if (!parser_at(p, TOKEN_LEFT_BRACE))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "{"), MESSAGE(MSG_QUETZAL_IF_VALUE_FORM));
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    Expr *branch = parse_value_or_leap(p);
    parser_close(p);
    return branch;
}

// Takes the `else`, and gives whether an `if` comes next.
static bool parse_else(Parser *p, const Choice *choice) {
    TokenKind keyword = quetzal_keyword_after_if(p);
    parser_mark(p, PIECE_BRANCH);
    if (keyword == TOKEN_ELSE)
        parser_advance(p);
    else if (keyword != TOKEN_IF && parser_at(p, TOKEN_END))
        parser_expected(p, MESSAGE(MSG_QUOTED, "else"));
    else if (keyword != TOKEN_IF)
        parser_fail_with(p, choice->keyword, MESSAGE(MSG_QUETZAL_IF_LACKS_ELSE), MESSAGE(MSG_QUETZAL_IF_VALUE_FORM));
    return keyword == TOKEN_IF || quetzal_at_word(p, "if");
}

// if_expression = "if" condition branch "else" ( if_expression | branch )
Expr *quetzal_parse_if_expression(Parser *p) {
    parser_enter(p);
    Chain chain = parser_begin_chain(p);
    Expr *first = NULL;
    Expr **next = &first;
    for (bool goes_on = true; goes_on;) {
        parser_extend_chain(p, &chain);
        *next = quetzal_new_expr(p, EXPR_IF, parser_advance(p).span);
        Choice *choice = (*next)->choice = ARENA_NEW(p->arena, Choice);
        choice->keyword = (*next)->span;
        choice->condition = quetzal_parse_condition(p, &choice->pattern);
        choice->then = parse_branch(p);
        goes_on = parse_else(p, choice);
        next = &choice->otherwise;
    }
    Expr *last = *next = parse_branch(p);
    for (Expr *link = first; link != last; link = link->choice->otherwise) link->span = parser_span_from(p, link->span);
    parser_end_chain(p, &chain);
    parser_leave(p);
    return first;
}

// `match` -----------------------------------------------------------------------------------------------------------

// Whether the next token is `match`, and no name.
bool quetzal_at_match(const Parser *p) {
    if (!quetzal_at_word(p, "match") || quetzal_setting(p) == SETTING_HEAD) return false;
    Token next = parser_peek(p, 1);
    if (next.kind == TOKEN_LEFT_PAREN || next.kind == TOKEN_LEFT_BRACKET || next.kind == TOKEN_MINUS ||
        next.kind == TOKEN_DOT)
        return finding_for_next(p) == FINDING_BRACE;
    // No name can stand before another operand. At the end of a line, though, it may be one that lacks its `;`.
    return quetzal_starts_expression(next.kind) && (!next.starts_line || finding_for_next(p) != FINDING_NONE);
}

static Stmt *parse_arm_statement(Parser *p) {
    TokenKind keyword = quetzal_leading_keyword(p);
    if (keyword == TOKEN_LET || keyword == TOKEN_VAR)
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_ARM_DECLARES), MESSAGE(MSG_QUETZAL_ARM_FORM));
    return quetzal_parse_bare_statement(p, keyword);
}

// arm = pattern { "|" pattern } [ "if" expression ] "=>" ( bare_statement | expression | leap )
static Arm parse_arm(Parser *p, bool is_statement) {
    Arm arm = {.span = p->token.span};
    parser_mark(p, is_statement ? PIECE_STATEMENT : PIECE_ARM);
    quetzal_reject_foreign_arm(p);
    do VEC_PUSH(p->arena, &arm.alternatives, quetzal_parse_pattern(p));
    while (parser_accept(p, TOKEN_BAR));
    Setting outer = quetzal_begin_setting(p, SETTING_GUARD);
    if (quetzal_at_word(p, "if")) {
        parser_advance(p);
        arm.guard = quetzal_parse_expression(p);
    }
    if (!parser_accept(p, TOKEN_FAT_ARROW))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "=>"), MESSAGE(MSG_QUETZAL_ARM_FORM));
    quetzal_begin_setting(p, SETTING_ARM);
    if (is_statement)
        arm.statement = parse_arm_statement(p);
    else
        arm.value = parse_value_or_leap(p);
    quetzal_end_setting(p, outer);
    arm.span = parser_span_from(p, arm.span);
    return arm;
}

static bool needs_comma(const Arm *arm) {
    if (arm->statement) return quetzal_takes_terminator(arm->statement);
    return arm->value->kind != EXPR_LEAP || arm->value->leap->kind != STMT_BLOCK;
}

static bool at_last_brace(const Parser *p) {
    return p->failed || parser_at(p, TOKEN_RIGHT_BRACE) || parser_at(p, TOKEN_END);
}

static void parse_separator(Parser *p, const Arm *arm) {
    if (parser_accept(p, TOKEN_COMMA) || at_last_brace(p)) return;
    if (parser_at(p, TOKEN_SEMICOLON))
        parser_expected_with(p, MESSAGE(MSG_EITHER, ",", "}"), MESSAGE(MSG_QUETZAL_COMMAS_BETWEEN_ARMS));
    else if (needs_comma(arm) && p->token.starts_line)
        parser_fail(p, (Span){arm->span.end, arm->span.end}, MESSAGE(MSG_QUETZAL_ARM_LACKS_COMMA));
    else if (needs_comma(arm))
        parser_expected(p, MESSAGE(MSG_EITHER, ",", "}"));
}

// match = "match" expression "{" arm { "," arm } [ "," ] "}"
Match *quetzal_parse_match(Parser *p, bool is_statement) {
    Match *match = ARENA_NEW(p->arena, Match);
    match->keyword = parser_advance(p).span;
    match->subject = parse_head(p);
    if (!parser_at(p, TOKEN_LEFT_BRACE) && !p->token.starts_line) {
        Message help = MESSAGE(parser_at(p, TOKEN_COMMA) ? MSG_QUETZAL_MATCH_A_TUPLE : MSG_QUETZAL_MATCH_FORM);
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "{"), help);
    }
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    while (!at_last_brace(p) && !parser_has_left_block(p)) {
        VEC_PUSH(p->arena, &match->arms, parse_arm(p, is_statement));
        parse_separator(p, &VEC_LAST(match->arms));
    }
    parser_close(p);
    if (!match->arms.count)
        parser_fail_with(p, match->keyword, MESSAGE(MSG_QUETZAL_NO_ARMS), MESSAGE(MSG_QUETZAL_MATCH_FORM));
    return match;
}
