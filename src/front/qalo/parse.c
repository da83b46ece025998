// Parses Qalo into the tree of syntax.h.
#include "front/qalo/tokens.h"

typedef struct {
    Syntax *syntax;
    Habits habits;
} ParserState;

static ParserState *state_of(const Parser *p) {
    return p->state;
}

static bool reject_habit(Parser *p) {
    return habits_reject(&state_of(p)->habits, p);
}

static Expr *parse_expression(Parser *p);
static Expr *parse_block(Parser *p);

static Expr *expr_new(Parser *p, ExprKind kind, Span span) {
    Expr *expr = ARENA_NEW(p->arena, Expr);
    *expr = (Expr){.kind = kind, .span = span};
    return expr;
}

static Expr *expr_operation(Parser *p, Span span, Operator which, Expr *left, Expr *right) {
    Expr *expr = expr_new(p, EXPR_OPERATION, span);
    expr->operation.which = which;
    expr->operation.left = left;
    expr->operation.right = right;
    return expr;
}

// Expressions -------------------------------------------------------------------------------------------------------

// An expression, and a check for what another language would let follow it.
static Expr *parse_value(Parser *p) {
    Expr *expr = parse_expression(p);
    if (parser_at(p, TOKEN_ASSIGN)) {
        bool is_item = expr->kind == EXPR_OPERATION && expr->operation.which == OPERATOR_INDEX;
        parser_fail_with(p, p->token.span, MESSAGE(MSG_MISPLACED_ASSIGNMENT),
                         MESSAGE(is_item ? MSG_QALO_ITEMS_NEVER_CHANGE : MSG_COMPARE_WITH_EQUALS));
    }
    if (!p->token.starts_line) reject_habit(p);
    return expr;
}

// list = opener [ expression { "," expression } [ "," ] ] closer
static Exprs parse_list(Parser *p, TokenKind opener, TokenKind closer) {
    Exprs items = {0};
    parser_open(p, opener, closer);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &items, parse_value(p));
    parser_close(p);
    return items;
}

// array = "[" list "]"
static Expr *parse_array(Parser *p) {
    Expr *array = expr_new(p, EXPR_ARRAY, p->token.span);
    array->items = parse_list(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    return array;
}

// key = string
static Text parse_key(Parser *p) {
    bool is_word = parser_at(p, TOKEN_NAME) || parser_at(p, TOKEN_INTEGER);
    if (!is_word) return parser_expect(p, TOKEN_STRING).text;

    bool is_key = parser_peek(p, 1).kind == TOKEN_COLON;
    Token word = p->token;
    Diagnostic *error = (is_key ? parser_report : parser_fail)(p, word.span, MESSAGE(MSG_QALO_KEY_NOT_LITERAL));
    Message quote = MESSAGE(MSG_QALO_QUOTE_THE_KEY, text_to_string(p->arena, word.text));
    diag_help(p->diagnostics, error, is_key ? quote : MESSAGE(MSG_QALO_BRACE_OPENS_MAP));
    return parser_advance(p).text;
}

// map = "{" [ key ":" expression { "," key ":" expression } [ "," ] ] "}"
static Expr *parse_map(Parser *p) {
    Expr *map = expr_new(p, EXPR_MAP, p->token.span);
    parser_mark(p, PIECE_LITERAL);
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    while (parser_next_item(p)) {
        VEC_PUSH(p->arena, &map->map.keys, parse_key(p));
        parser_expect(p, TOKEN_COLON);
        VEC_PUSH(p->arena, &map->map.values, parse_value(p));
    }
    parser_close(p);
    return map;
}

// function = "fn" parameters block
static Expr *parse_function(Parser *p) {
    Expr *function = expr_new(p, EXPR_FUNCTION, parser_advance(p).span);
    dynamic_reject_function_name(p, MSG_QALO_BIND_FUNCTION);
    function->function.parameters = dynamic_parse_parameters(p);
    function->function.body = parse_block(p);
    return function;
}

// branch = "if" expression block
static Expr *parse_branch(Parser *p) {
    parser_advance(p);
    Expr *branch = expr_new(p, EXPR_IF, p->token.span);
    parser_enter(p);
    parser_mark(p, PIECE_CONDITION);
    branch->branch.condition = parse_value(p);
    parser_leave(p);
    branch->span = parser_span_from(p, branch->span);
    branch->branch.then = parse_block(p);
    return branch;
}

// if = branch { "else" branch } [ "else" block ]
static Expr *parse_if(Parser *p) {
    Chain chain = parser_begin_chain(p);
    Expr *first = parse_branch(p);
    for (Expr *last = first; last->kind == EXPR_IF && parser_accept_as(p, TOKEN_ELSE, PIECE_BRANCH);
         last = last->branch.otherwise) {
        if (parser_at(p, TOKEN_IF)) parser_extend_chain(p, &chain);
        last->branch.otherwise = parser_at(p, TOKEN_IF) ? parse_branch(p) : parse_block(p);
    }
    parser_end_chain(p, &chain);
    return first;
}

// group = "(" expression ")"
static Expr *parse_group(Parser *p) {
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    if (parser_at(p, TOKEN_RIGHT_PAREN)) {
        parser_fail_with(p, span_join(p->previous.span, p->token.span), MESSAGE(MSG_QALO_UNIT_WRITTEN),
                         MESSAGE(MSG_QALO_WHERE_UNIT_COMES_FROM));
    }
    Expr *expr = parse_value(p);
    parser_close(p);
    return expr;
}

// integer = [ "-" ] digits
static Expr *parse_integer(Parser *p) {
    Expr *integer = expr_new(p, EXPR_INTEGER, p->token.span);
    bool negative = parser_accept(p, TOKEN_MINUS);
    if (negative) parser_mark(p, PIECE_TIGHT);
    integer->integer = parser_integer(p, parser_advance(p), negative, 32);
    integer->span = parser_span_from(p, integer->span);
    return integer;
}

// word = string | name | "true" | "false"
static Expr *parse_word(Parser *p, ExprKind kind) {
    Token token = parser_advance(p);
    Expr *expr = expr_new(p, kind, token.span);
    if (kind == EXPR_STRING) expr->string = token.text;
    if (kind == EXPR_NAME) expr->name = token.text.bytes;
    if (kind == EXPR_BOOL) expr->boolean = token.kind == TOKEN_TRUE;
    return expr;
}

static Expr *reject_primary(Parser *p) {
    Token token = p->token;
    if (!reject_habit(p)) {
        Diagnostic *error = parser_expected(p, MESSAGE(MSG_AN_EXPRESSION));
        if (token.kind == TOKEN_ELSE) diag_help(p->diagnostics, error, MESSAGE(MSG_QALO_ELSE_FOLLOWS_BRACE));
        if (token.kind == TOKEN_COLON && p->previous.kind == TOKEN_STRING)
            diag_help(p->diagnostics, error, MESSAGE(MSG_QALO_MAP_NEEDS_OWN_BRACES));
    }
    return expr_new(p, EXPR_ERROR, token.span);
}

// primary = integer | word | array | map | function | if | group
static Expr *parse_primary(Parser *p) {
    switch (p->token.kind) {
    case TOKEN_INTEGER: return parse_integer(p);
    case TOKEN_STRING: return parse_word(p, EXPR_STRING);
    case TOKEN_NAME: return parse_word(p, EXPR_NAME);
    case TOKEN_TRUE:
    case TOKEN_FALSE: return parse_word(p, EXPR_BOOL);
    case TOKEN_LEFT_BRACKET: return parse_array(p);
    case TOKEN_LEFT_BRACE: return parse_map(p);
    case TOKEN_FN: return parse_function(p);
    case TOKEN_IF: return parse_if(p);
    case TOKEN_LEFT_PAREN: return parse_group(p);
    case TOKEN_FLOAT:
        parser_report_with(p, p->token.span, MESSAGE(MSG_QALO_FRACTION), MESSAGE(MSG_QALO_COUNT_IN_SMALLER_UNITS));
        return expr_new(p, EXPR_ERROR, parser_advance(p).span);
    default: return reject_primary(p);
    }
}

// call = "(" list ")"
static Expr *parse_call(Parser *p, Expr *callee) {
    Expr *call = expr_new(p, EXPR_CALL, callee->kind == EXPR_NAME ? callee->span : p->token.span);
    call->call.callee = callee;
    call->call.arguments = parse_list(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    return call;
}

// index = "[" expression "]"
static Expr *parse_index(Parser *p, Expr *indexed) {
    parser_open(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    Expr *index = parse_value(p);
    return expr_operation(p, parser_close(p), OPERATOR_INDEX, indexed, index);
}

static bool starts_postfix(TokenKind kind) {
    return kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET;
}

// postfix = primary { call | index }
static Expr *parse_postfix(Parser *p) {
    Chain chain = parser_begin_chain(p);
    Expr *expr = parse_primary(p);
    while (starts_postfix(p->token.kind)) {
        parser_extend_chain(p, &chain);
        parser_mark(p, PIECE_TIGHT);
        expr = parser_at(p, TOKEN_LEFT_PAREN) ? parse_call(p, expr) : parse_index(p, expr);
    }
    parser_end_chain(p, &chain);
    return expr;
}

// unary = ( "!" | "-" ) unary | postfix
static Expr *parse_unary(Parser *p) {
    bool is_minus = parser_at(p, TOKEN_MINUS);
    if (!is_minus && !parser_at(p, TOKEN_BANG)) return parse_postfix(p);
    if (is_minus && parser_peek(p, 1).kind == TOKEN_INTEGER && !starts_postfix(parser_peek(p, 2).kind))
        return parse_integer(p);

    parser_enter(p);
    Span span = parser_advance(p).span;
    parser_mark(p, PIECE_TIGHT);
    Expr *operand = parse_unary(p);
    parser_leave(p);
    return expr_operation(p, span, is_minus ? OPERATOR_NEGATE : OPERATOR_NOT, operand, NULL);
}

// How tightly the next token binds, from 1; 0 if it is no binary operator.
static int precedence(const Parser *p) {
    static const int LEVELS[] = {
        [OPERATOR_OR] = 1,
        [OPERATOR_AND] = 2,
        [OPERATOR_EQUAL] = 3,
        [OPERATOR_NOT_EQUAL] = 3,
        [OPERATOR_LESS] = 4,
        [OPERATOR_GREATER] = 4,
        [OPERATOR_LESS_OR_EQUAL] = 4,
        [OPERATOR_GREATER_OR_EQUAL] = 4,
        [OPERATOR_ADD] = 5,
        [OPERATOR_SUBTRACT] = 5,
        [OPERATOR_MULTIPLY] = 6,
        [OPERATOR_DIVIDE] = 6,
        [OPERATOR_REMAINDER] = 6,
    };
    return p->token.kind >= TOKEN_BINARY ? LEVELS[p->token.kind - TOKEN_BINARY] : 0;
}

// binary = unary { operator binary }, with only operators that bind more tightly than `floor`
static Expr *parse_binary(Parser *p, int floor) {
    Chain chain = parser_begin_chain(p);
    Expr *left = parse_unary(p);
    for (int level = precedence(p); level > floor; level = precedence(p)) {
        Span span = p->token.span;
        Operator which = (Operator)(parser_advance(p).kind - TOKEN_BINARY);
        parser_extend_chain(p, &chain);
        left = expr_operation(p, span, which, left, parse_binary(p, level));
    }
    parser_end_chain(p, &chain);
    return left;
}

static Expr *parse_expression(Parser *p) {
    return parse_binary(p, 0);
}

// Statements --------------------------------------------------------------------------------------------------------

static bool at_end_of_block(const Parser *p) {
    return parser_at(p, TOKEN_RIGHT_BRACE) || parser_at(p, TOKEN_END);
}

// end = ";", or nothing before "}" or the end of the file
static void parse_end(Parser *p) {
    if (!at_end_of_block(p)) parser_expect_terminator(p);
}

// binding = name "=" expression end
static Expr *parse_binding(Parser *p, ExprKind kind) {
    Name name = parser_declared_name(p);
    Expr *expr = expr_new(p, kind, name.span);
    expr->binding.name = name.text;
    if (parser_at(p, TOKEN_COLON) || parser_at(p, TOKEN_SEMICOLON)) {
        Message help = MESSAGE(MSG_QALO_LET_NEEDS_VALUE, name.text);
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "="), help);
    }
    parser_expect(p, TOKEN_ASSIGN);
    expr->binding.value = parse_value(p);
    parse_end(p);
    return expr;
}

// let = "let" binding
static Expr *parse_let(Parser *p) {
    parser_advance(p);
    if (parser_at(p, TOKEN_NAME) && parser_peek(p, 1).kind == TOKEN_NAME) reject_habit(p);
    return parse_binding(p, EXPR_LET);
}

// assignment = binding
static Expr *parse_assignment(Parser *p) {
    table_add(p->arena, &state_of(p)->syntax->assigned_names, p->token.text);
    return parse_binding(p, EXPR_ASSIGN);
}

// return = "return" [ expression ] end
static Expr *parse_return(Parser *p) {
    Expr *expr = expr_new(p, EXPR_RETURN, parser_advance(p).span);
    if (!parser_at(p, TOKEN_SEMICOLON) && !at_end_of_block(p)) expr->returned = parse_value(p);
    parse_end(p);
    return expr;
}

static bool at_block(const Parser *p) {
    return parser_at(p, TOKEN_LEFT_BRACE) &&
           (parser_peek(p, 1).kind != TOKEN_STRING || parser_peek(p, 2).kind != TOKEN_COLON);
}

// statement = let | assignment | return | ( block | expression ) [ ";" ]
static Expr *parse_statement(Parser *p) {
    if (parser_at(p, TOKEN_LET)) return parse_let(p);
    if (parser_at(p, TOKEN_RETURN)) return parse_return(p);
    if (parser_at(p, TOKEN_ASSIGN) || parser_peek(p, 1).kind == TOKEN_ASSIGN) return parse_assignment(p);
    reject_habit(p);
    Expr *expr = at_block(p) ? parse_block(p) : parse_value(p);
    parser_accept(p, TOKEN_SEMICOLON);
    return expr;
}

static Exprs parse_statements(Parser *p) {
    Exprs statements = {0};
    while (parser_next_statement(p)) VEC_PUSH(p->arena, &statements, parse_statement(p));
    return statements;
}

// block = "{" { statement } "}"
static Expr *parse_block(Parser *p) {
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    Exprs statements = parse_statements(p);
    Expr *block = expr_new(p, EXPR_BLOCK, parser_close(p));
    block->items = statements;
    return block;
}

// file = { statement }
Syntax qalo_parse(FrontJob *job) {
    Syntax syntax = {0};
    ParserState state = {.syntax = &syntax, .habits = {.table = qalo_habits}};
    VEC_EACH (i, job->sources) {
        Parser p = parser_new(job, &qalo_grammar, job->sources.items[i]);
        p.state = &state;
        VEC_PUSH(p.arena, &syntax.files, parse_statements(&p));
        syntax.skipped = p.skipped;
        syntax.is_cut_short = p.stopped;
    }
    return syntax;
}
