// Parses Boomerang into the tree of syntax.h.
#include "front/boomerang/tokens.h"

static bool reject_habit(Parser *p) {
    return habits_reject(p->state, p);
}

static Expr *parse_expression(Parser *p);
static Stmts parse_block(Parser *p);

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

// Whether the parser stands between a name and `(`, where another language would have a call.
static bool at_foreign_call(const Parser *p) {
    return parser_at(p, TOKEN_LEFT_PAREN) && p->previous.kind == TOKEN_NAME && !p->token.starts_line;
}

static void help_with_call(Parser *p, Diagnostic *diagnostic, Token name) {
    diag_help(p->diagnostics, diagnostic, MESSAGE(MSG_BOOMERANG_CALL_WITH_ARROW, name.text.bytes));
}

// Whether a list has another element. The comma may be left out before a `(`.
static bool next_element(Parser *p, const Expr *list) {
    if (!list->items.count || !parser_at(p, TOKEN_LEFT_PAREN)) return parser_next_item(p);
    parser_mark(p, PIECE_ITEM);
    Token name = p->previous;
    // An earlier entry at the prompt has had its warning.
    bool is_new = p->scanner.source == VEC_LAST(p->job->sources);
    if (is_new && at_foreign_call(p) && name.span.end == p->token.span.start)
        help_with_call(p, diag_report(p->diagnostics, name.span, MESSAGE(MSG_BOOMERANG_NOT_A_CALL, name.text.bytes)),
                       name);
    return true;
}

// list = "(" [ expression { [ "," ] expression } [ "," ] ] ")"
static Expr *parse_list(Parser *p, bool *ends_with_comma) {
    Expr *list = expr_new(p, EXPR_LIST, p->token.span);
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (next_element(p, list)) VEC_PUSH(p->arena, &list->items, parse_expression(p));
    *ends_with_comma = p->previous.kind == TOKEN_COMMA;
    parser_close(p);
    return list;
}

// parentheses = "(" expression ")" | list
static Expr *parse_parentheses(Parser *p) {
    bool ends_with_comma = false;
    Expr *list = parse_list(p, &ends_with_comma);
    return list->items.count == 1 && !ends_with_comma ? list->items.items[0] : list;
}

static Names parse_parameters(Parser *p) {
    uint32_t errors = p->diagnostics->error_count;
    Names names = dynamic_parse_parameters(p);
    if (p->diagnostics->error_count == errors) return names;
    Diagnostic *error = VEC_LAST(p->diagnostics->items);
    if (*parser_text(p, error->span).bytes == '=') diag_help(p->diagnostics, error, MESSAGE(MSG_BOOMERANG_NO_DEFAULTS));
    return names;
}

// function = "func" parameters block
static Expr *parse_function(Parser *p) {
    Expr *function = expr_new(p, EXPR_FUNCTION, parser_advance(p).span);
    dynamic_reject_function_name(p, MSG_BOOMERANG_BIND_FUNCTION);
    function->function.parameters = parse_parameters(p);
    function->function.body = parse_block(p);
    return function;
}

// word = number | string | name | "true" | "false"
static Expr *parse_word(Parser *p, ExprKind kind) {
    Token token = parser_advance(p);
    Expr *expr = expr_new(p, kind, token.span);
    if (kind == EXPR_NUMBER) expr->number = parser_float(p, token);
    if (kind == EXPR_STRING) expr->string = token.text;
    if (kind == EXPR_NAME) expr->name = token.text.bytes;
    if (kind == EXPR_BOOL) expr->boolean = token.kind == TOKEN_TRUE;
    return expr;
}

// interpolation = head expression { middle expression } tail
static Expr *parse_interpolation(Parser *p) {
    Expr *expr = expr_new(p, EXPR_INTERPOLATION, p->token.span);
    parser_enter(p);
    do {
        VEC_PUSH(p->arena, &expr->items, parse_word(p, EXPR_STRING));
        VEC_PUSH(p->arena, &expr->items, parse_expression(p));
    } while (parser_at(p, TOKEN_STRING_MIDDLE));
    if (parser_at(p, TOKEN_STRING_TAIL))
        VEC_PUSH(p->arena, &expr->items, parse_word(p, EXPR_STRING));
    else if (at_foreign_call(p))
        help_with_call(p, parser_expected(p, MESSAGE(MSG_THE_END_OF_THE_INTERPOLATION)), p->previous);
    else
        parser_expected(p, MESSAGE(MSG_THE_END_OF_THE_INTERPOLATION));
    parser_leave(p);
    return expr;
}

// Whether what follows the next name could follow only a keyword, as in `when x {` and `for x in`.
static bool at_foreign_keyword(const Parser *p) {
    Token next = parser_peek(p, 1);
    TokenKind kind = next.kind;
    if (next.starts_line) return false;
    return kind == TOKEN_NAME || kind == TOKEN_INTEGER || kind == TOKEN_FLOAT || kind == TOKEN_STRING ||
           kind == TOKEN_NOT || kind == TOKEN_TRUE || kind == TOKEN_FALSE || kind == TOKEN_LEFT_BRACE ||
           (kind == TOKEN_LEFT_PAREN && next.span.start > p->token.span.end);
}

static void fail_for_missing_expression(Parser *p) {
    bool sends_to_print = parser_at(p, TOKEN_PRINT) && parser_peek(p, 1).kind == TOKEN_SEND;
    bool is_if = parser_at(p, TOKEN_IF) && !p->token.starts_line;
    Diagnostic *error = parser_expected(p, MESSAGE(MSG_AN_EXPRESSION));
    if (sends_to_print) diag_help(p->diagnostics, error, MESSAGE(MSG_BOOMERANG_LATER_FORM, "print(a, b);"));
    if (is_if) diag_help(p->diagnostics, error, MESSAGE(MSG_BOOMERANG_LATER_IF_VALUE));
}

// primary = word | interpolation | parentheses | function
static Expr *parse_primary(Parser *p) {
    if (parser_at(p, TOKEN_NAME) && at_foreign_keyword(p)) reject_habit(p);
    switch (p->token.kind) {
    case TOKEN_INTEGER:
    case TOKEN_FLOAT: return parse_word(p, EXPR_NUMBER);
    case TOKEN_STRING: return parse_word(p, EXPR_STRING);
    case TOKEN_NAME: return parse_word(p, EXPR_NAME);
    case TOKEN_TRUE:
    case TOKEN_FALSE: return parse_word(p, EXPR_BOOL);
    case TOKEN_STRING_HEAD: return parse_interpolation(p);
    case TOKEN_LEFT_PAREN: return parse_parentheses(p);
    case TOKEN_FUNC: return parse_function(p);
    default:
        if (!reject_habit(p)) fail_for_missing_expression(p);
        return expr_new(p, EXPR_ERROR, p->token.span);
    }
}

// How tightly things bind.
typedef enum { LEVEL_NONE, LEVEL_EQUALITY, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_SEND, LEVEL_AT } Level;

static Level level_of_token(const Parser *p) {
    static const Level LEVELS[] = {
        [OPERATOR_EQUAL] = LEVEL_EQUALITY, [OPERATOR_ADD] = LEVEL_SUM,
        [OPERATOR_SUBTRACT] = LEVEL_SUM,   [OPERATOR_MULTIPLY] = LEVEL_PRODUCT,
        [OPERATOR_DIVIDE] = LEVEL_PRODUCT, [OPERATOR_SEND] = LEVEL_SEND,
        [OPERATOR_AT] = LEVEL_AT,
    };
    return p->token.kind >= TOKEN_BINARY ? LEVELS[p->token.kind - TOKEN_BINARY] : LEVEL_NONE;
}

static Expr *parse_binary(Parser *p, Level floor);

// unary = ( "-" | "not" ) binary | primary
// The operand takes in `<-` and `@`, but on the right of one of those, only what binds more tightly than it.
static Expr *parse_unary(Parser *p, Level floor) {
    bool is_minus = parser_at(p, TOKEN_MINUS);
    if (!is_minus && !parser_at(p, TOKEN_NOT)) return parse_primary(p);
    parser_enter(p);
    Span span = parser_advance(p).span;
    if (is_minus) parser_mark(p, PIECE_TIGHT);
    Expr *operand = parse_binary(p, floor > LEVEL_PRODUCT ? floor : LEVEL_PRODUCT);
    parser_leave(p);
    if (!is_minus || operand->kind != EXPR_NUMBER)
        return expr_operation(p, span, is_minus ? OPERATOR_NEGATE : OPERATOR_NOT, operand, NULL);
    operand->number = -operand->number;
    return operand;
}

// binary = unary { operator binary }, with only operators that bind more tightly than `floor`
static Expr *parse_binary(Parser *p, Level floor) {
    Chain chain = parser_begin_chain(p);
    Expr *left = parse_unary(p, floor);
    for (Level level = level_of_token(p); level > floor; level = level_of_token(p)) {
        Span span = p->token.span;
        Operator which = (Operator)(parser_advance(p).kind - TOKEN_BINARY);
        parser_extend_chain(p, &chain);
        left = expr_operation(p, span, which, left, parse_binary(p, level));
    }
    parser_end_chain(p, &chain);
    return left;
}

// Where an expression stands, which tells what an `=` after it was meant for.
typedef enum { AS_OPERAND, AS_STATEMENT, AS_ASSIGNED_VALUE } Role;

static MessageId help_with_assignment(const Expr *target, Role role) {
    if (target->kind == EXPR_OPERATION && target->operation.which == OPERATOR_AT)
        return MSG_BOOMERANG_LISTS_NEVER_CHANGE;
    if (target->kind == EXPR_LIST && role != AS_OPERAND) return MSG_BOOMERANG_LATER_UNPACKING;
    if (target->kind == EXPR_NAME && role == AS_ASSIGNED_VALUE) return MSG_BOOMERANG_LATER_CHAIN;
    return MSG_COMPARE_WITH_EQUALS;
}

static Expr *parse_expression_as(Parser *p, Role role) {
    Expr *expr = parse_binary(p, LEVEL_NONE);
    if (parser_at(p, TOKEN_ASSIGN))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_MISPLACED_ASSIGNMENT),
                         MESSAGE(help_with_assignment(expr, role)));
    if (!p->token.starts_line) reject_habit(p);
    return expr;
}

static Expr *parse_expression(Parser *p) {
    return parse_expression_as(p, AS_OPERAND);
}

// Statements --------------------------------------------------------------------------------------------------------

static Stmt *stmt_new(Parser *p, StmtKind kind) {
    Stmt *stmt = ARENA_NEW(p->arena, Stmt);
    *stmt = (Stmt){.kind = kind, .span = p->token.span};
    return stmt;
}

// Neither a statement's end nor a block can start with `(` or `[`, so these are another language's call and index.
static void reject_postfix(Parser *p) {
    Token name = p->previous;
    if (at_foreign_call(p))
        help_with_call(p, parser_fail(p, p->token.span, MESSAGE(MSG_BOOMERANG_CALL_WITHOUT_ARROW)), name);
    else if (parser_at(p, TOKEN_LEFT_BRACKET))
        parser_fail(p, p->token.span, MESSAGE(MSG_NOT_IN_LANGUAGE, "["));
}

// end = ";", or nothing before a line end, a "}" or the end of the file
static void parse_end(Parser *p) {
    if (parser_accept(p, TOKEN_SEMICOLON)) return;
    if (p->token.starts_line || parser_at(p, TOKEN_RIGHT_BRACE) || parser_at(p, TOKEN_END)) return;
    reject_postfix(p);
    parser_expect_terminator(p);
}

// if = "if" expression block [ ";" ]
static Stmt *parse_if(Parser *p) {
    parser_advance(p);
    Stmt *stmt = stmt_new(p, STMT_IF);
    parser_mark(p, PIECE_CONDITION);
    stmt->value = parse_expression(p);
    stmt->span = parser_span_from(p, stmt->span);
    reject_postfix(p);
    stmt->body = parse_block(p);
    parser_accept(p, TOKEN_SEMICOLON);
    return stmt;
}

// print = "print" list
static Stmt *parse_print(Parser *p) {
    Stmt *stmt = stmt_new(p, STMT_PRINT);
    parser_advance(p);
    MessageId help = parser_at(p, TOKEN_SEND) ? MSG_BOOMERANG_LATER_FORM : MSG_WRITE_INSTEAD;
    if (!parser_at(p, TOKEN_LEFT_PAREN))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "("), MESSAGE(help, "print(a, b)"));
    bool ends_with_comma = false;
    parser_mark(p, PIECE_TIGHT);
    stmt->value = parse_list(p, &ends_with_comma);
    return stmt;
}

// return = "return" expression
static Stmt *parse_return(Parser *p) {
    Stmt *stmt = stmt_new(p, STMT_RETURN);
    parser_advance(p);
    if (parser_at(p, TOKEN_SEMICOLON) || parser_at(p, TOKEN_RIGHT_BRACE))
        parser_expected_with(p, MESSAGE(MSG_AN_EXPRESSION), MESSAGE(MSG_BOOMERANG_RETURN_NEEDS_VALUE));
    stmt->value = parse_expression(p);
    return stmt;
}

// assignment = name "=" expression
static Stmt *parse_assignment(Parser *p) {
    Stmt *stmt = stmt_new(p, STMT_ASSIGN);
    stmt->name = parser_declared_name(p).text;
    parser_advance(p);
    stmt->value = parse_expression_as(p, AS_ASSIGNED_VALUE);
    return stmt;
}

// simple = assignment | print | return | expression
static Stmt *parse_simple_statement(Parser *p) {
    if (parser_at(p, TOKEN_ASSIGN) || parser_peek(p, 1).kind == TOKEN_ASSIGN) return parse_assignment(p);
    if (parser_at(p, TOKEN_PRINT)) return parse_print(p);
    if (parser_at(p, TOKEN_RETURN)) return parse_return(p);
    Stmt *stmt = stmt_new(p, STMT_EXPRESSION);
    reject_habit(p);
    stmt->value = parse_expression_as(p, AS_STATEMENT);
    return stmt;
}

// statement = if | simple end
static Stmt *parse_statement(Parser *p) {
    if (parser_at(p, TOKEN_IF)) return parse_if(p);
    Stmt *stmt = parse_simple_statement(p);
    parse_end(p);
    return stmt;
}

static Stmts parse_statements(Parser *p) {
    Stmts statements = {0};
    while (parser_next_statement(p)) VEC_PUSH(p->arena, &statements, parse_statement(p));
    return statements;
}

// block = "{" { statement } "}"
static Stmts parse_block(Parser *p) {
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    Stmts statements = parse_statements(p);
    parser_close(p);
    return statements;
}

// file = { statement }
Syntax boomerang_parse(FrontJob *job) {
    Syntax syntax = {0};
    Habits habits = {.table = boomerang_habits};
    VEC_EACH (i, job->sources) {
        Parser p = parser_new(job, &boomerang_grammar, job->sources.items[i]);
        p.state = &habits;
        VEC_PUSH(p.arena, &syntax.files, parse_statements(&p));
        syntax.skipped = p.skipped;
        syntax.is_cut_short = p.stopped;
    }
    return syntax;
}
