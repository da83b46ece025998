// Parses statements and blocks.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

static Stmt *new_stmt(Parser *p, StmtKind kind) {
    Stmt *stmt = ARENA_NEW(p->arena, Stmt);
    stmt->kind = kind;
    stmt->span = stmt->start = p->token.span;
    return stmt;
}

// A statement that starts with the keyword that comes next.
static Stmt *take_keyword(Parser *p, StmtKind kind) {
    Stmt *stmt = new_stmt(p, kind);
    parser_advance(p);
    return stmt;
}

// A broken `let` still declares its name. Nothing else is kept of a broken statement.
static Stmt *finish(Parser *p, Stmt *stmt) {
    stmt->span = parser_span_from(p, stmt->start);
    if (!p->failed) return stmt;
    if (stmt->kind == STMT_LET && stmt->let.target->kind == PATTERN_NAME && *stmt->let.target->name.text) {
        stmt->let.type = ARENA_NEW(p->arena, TypeSyntax);
        stmt->let.value = quetzal_new_expr(p, EXPR_POISON, stmt->span);
    } else {
        stmt->kind = STMT_POISON;
    }
    return stmt;
}

// Variables ---------------------------------------------------------------------------------------------------------

static bool skip_mut(Parser *p) {
    if (!quetzal_at_word(p, "mut") || parser_peek(p, 1).kind != TOKEN_NAME) return false;
    // `let mut x = ...` declares a variable named `mut` of type `x`, so such forms are left to the checker.
    TokenKind third = parser_peek(p, 2).kind;
    if (third == TOKEN_ASSIGN || third == TOKEN_QUESTION || third == TOKEN_DOT || third == TOKEN_LEFT_BRACKET)
        return false;
    quetzal_report_habit(p, parser_advance(p).span, "let mut", MESSAGE(MSG_WRITE_INSTEAD, "var"));
    return true;
}

// initialiser = "=" expression
static Expr *parse_initialiser(Parser *p, const Pattern *target) {
    const char *name = quetzal_parser_excerpt(p, target->span);
    if (parser_at(p, TOKEN_SEMICOLON))
        parser_fail_with(p, target->span, MESSAGE(MSG_QUETZAL_NO_INITIALISER, name), MESSAGE(MSG_QUETZAL_GIVE_A_VALUE));
    if (parser_at(p, TOKEN_COMMA))
        quetzal_fail_habit(p, p->token.span, "a, b = ...", MESSAGE(MSG_WRITE_INSTEAD, "let (a, b) = (1, 2);"));
    parser_expect(p, TOKEN_ASSIGN);
    Expr *value = quetzal_parse_expression(p);
    if (parser_at(p, TOKEN_ELSE) && parser_peek(p, 1).kind != TOKEN_IF)
        quetzal_fail_habit(p, p->token.span, "let ... else",
                           MESSAGE(MSG_QUETZAL_LEAP_AFTER_DEFAULT, name, quetzal_parser_excerpt(p, value->span)));
    return value;
}

// let = ( "let" | "var" ) ( NAME [ type ] | target ) initialiser
static Stmt *parse_let(Parser *p, bool is_var) {
    Stmt *stmt = take_keyword(p, STMT_LET);
    Let *let = &stmt->let;
    let->is_var = skip_mut(p) || is_var;
    let->target = quetzal_parse_target(p);
    if (let->target->kind == PATTERN_NAME) {
        quetzal_skip_type_colon(p, let->target->name.text);
        if (!parser_at(p, TOKEN_ASSIGN) && !parser_at(p, TOKEN_SEMICOLON) && !parser_at(p, TOKEN_COMMA))
            let->type = quetzal_parse_type(p);
    } else if (parser_at(p, TOKEN_COLON) ||
               (quetzal_starts_type(p->token.kind) && parser_peek(p, 1).kind != TOKEN_INTEGER)) {
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_TYPE_AFTER_TUPLE), MESSAGE(MSG_QUETZAL_NAME_THE_TUPLE));
    }
    let->value = parse_initialiser(p, let->target);
    return stmt;
}

static bool at_type_then_name(const Parser *p) {
    TokenKind kind = p->token.kind;
    if (!quetzal_starts_type(kind) || kind == TOKEN_PROC || kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET)
        return false;
    Token name = parser_peek(p, 1);
    if (name.kind != TOKEN_NAME || name.starts_line) return false;
    return kind != TOKEN_NAME || parser_peek(p, 2).kind == TOKEN_ASSIGN;
}

// C's `int x = 1;`, which is refused but declares its name.
static Stmt *parse_type_then_name(Parser *p) {
    Stmt *stmt = new_stmt(p, STMT_LET);
    const char *type = parser_advance(p).text.bytes;
    stmt->let = (Let){.is_var = true, .target = quetzal_name_pattern(p, quetzal_parse_name(p))};
    const char *name = stmt->let.target->name.text;
    Span both = parser_span_from(p, stmt->start);
    parser_fail_with(p, both, MESSAGE(MSG_QUETZAL_TYPE_BEFORE_NAME), MESSAGE(MSG_QUETZAL_LET_FORM, name, type));
    return stmt;
}

// Go's `x := 1` and Python's `x: int = 1`, likewise.
static Stmt *reject_short_declaration(Parser *p, Stmt *stmt, const Expr *name) {
    const char *spelling = parser_at(p, TOKEN_COLON) ? "x: T = ..." : ":=";
    quetzal_fail_habit(p, p->token.span, spelling, MESSAGE(MSG_QUETZAL_DECLARE_IT, name->name));
    stmt->kind = STMT_LET;
    stmt->let = (Let){.is_var = true, .target = quetzal_name_pattern(p, (Name){name->name, name->span})};
    return stmt;
}

// Python's `print "text"`, and the like.
static void reject_call_without_parentheses(Parser *p, const Expr *name) {
    if (p->token.starts_line || p->token.kind < TOKEN_INTEGER || p->token.kind > TOKEN_STRING_HEAD) return;
    parser_expected_with(p, MESSAGE(MSG_QUOTED, "("), MESSAGE(MSG_QUETZAL_CALL_IT, name->name));
}

// simple = expression [ ( "=" | "+=" | "-=" | "*=" | "/=" | "%=" ) expression ]
static Stmt *parse_simple(Parser *p) {
    if (at_type_then_name(p)) return parse_type_then_name(p);
    Stmt *stmt = new_stmt(p, STMT_EXPRESSION);
    Expr *first = stmt->value = quetzal_parse_expression(p);
    if (first->kind == EXPR_NAME) {
        if (parser_at(p, TOKEN_COLON_ASSIGN) || parser_at(p, TOKEN_COLON))
            return reject_short_declaration(p, stmt, first);
        reject_call_without_parentheses(p, first);
    }
    const Operator *sign = quetzal_compound_operator(p->token.kind);
    if (sign || parser_at(p, TOKEN_ASSIGN)) {
        stmt->kind = STMT_ASSIGNMENT;
        stmt->assignment = (Assignment){.place = first, .sign = sign, .at = parser_advance(p).span};
        stmt->assignment.value = quetzal_parse_expression(p);
    }
    return stmt;
}

// Control -----------------------------------------------------------------------------------------------------------

// The block of an `if` or a loop, where other languages allow a single statement or a colon.
static Block parse_body(Parser *p) {
    if (!parser_at(p, TOKEN_LEFT_BRACE) && !p->token.starts_line)
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "{"), MESSAGE(MSG_QUETZAL_BRACES_ALWAYS));
    return quetzal_parse_block(p);
}

// conditional = condition block
static Stmt *parse_conditional(Parser *p, StmtKind kind) {
    Stmt *stmt = take_keyword(p, kind);
    Conditional *conditional = &stmt->conditional;
    conditional->condition = quetzal_parse_condition(p, &conditional->pattern);
    conditional->body = parse_body(p);
    return finish(p, stmt);
}

static Stmt *parse_block_statement(Parser *p) {
    Stmt *stmt = new_stmt(p, STMT_BLOCK);
    stmt->block = parse_body(p);
    return finish(p, stmt);
}

// if = "if" conditional { "else" "if" conditional } [ "else" block ]
static Stmt *parse_if(Parser *p) {
    Chain chain = parser_begin_chain(p);
    Stmt *first = parse_conditional(p, STMT_IF);
    quetzal_reject_unused_choice(p, first);
    for (Stmt *last = first; last->kind == STMT_IF; last = last->conditional.otherwise) {
        TokenKind keyword = quetzal_keyword_after_if(p);
        if (keyword == TOKEN_INVALID) break;
        parser_mark(p, PIECE_BRANCH);
        if (keyword == TOKEN_ELSE) parser_advance(p);
        bool goes_on = keyword == TOKEN_IF || quetzal_at_word(p, "if");
        if (goes_on) parser_extend_chain(p, &chain);
        last->conditional.otherwise = goes_on ? parse_conditional(p, STMT_IF) : parse_block_statement(p);
    }
    parser_end_chain(p, &chain);
    return first;
}

static void expect_in(Parser *p) {
    if (quetzal_at_word(p, "in"))
        parser_advance(p);
    else
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "in"), MESSAGE(MSG_QUETZAL_FOR_FORMS));
}

// walk = expression [ ".." expression [ "by" expression ] ]
static void parse_walk(Parser *p, For *loop) {
    parser_mark(p, PIECE_CONDITION);
    Setting outer = quetzal_begin_setting(p, SETTING_HEAD);
    loop->source = quetzal_parse_source(p);
    if (parser_accept_as(p, TOKEN_DOT_DOT, PIECE_TIGHT)) {
        parser_mark(p, PIECE_TIGHT);
        loop->end = quetzal_parse_expression(p);
    }
    if (loop->end && quetzal_at_word(p, "by")) {
        parser_advance(p);
        loop->step = quetzal_parse_expression(p);
    }
    quetzal_reject_foreign_step(p);
    quetzal_end_setting(p, outer);
}

// for = "for" target [ "," target ] "in" walk block
static Stmt *parse_for(Parser *p) {
    Stmt *stmt = take_keyword(p, STMT_FOR);
    For *loop = &stmt->loop;
    quetzal_reject_foreign_loop(p);
    loop->first = quetzal_parse_target(p);
    if (parser_accept(p, TOKEN_COMMA)) loop->second = quetzal_parse_target(p);
    expect_in(p);
    parse_walk(p, loop);
    loop->body = parse_body(p);
    return stmt;
}

// Whether the next token belongs to what a `return` stands in, which may be an expression.
static bool at_end_of_leap(const Parser *p) {
    TokenKind next = p->token.kind;
    const Operator *sign = quetzal_binary_operator(next);
    if (sign) return sign->level <= LEVEL_DEFAULT;
    if (next == TOKEN_LEFT_BRACE) return quetzal_setting(p) == SETTING_HEAD;
    return next == TOKEN_SEMICOLON || next == TOKEN_END || next == TOKEN_COMMA || next == TOKEN_COLON ||
           next == TOKEN_FAT_ARROW || next == TOKEN_DOT_DOT || next == TOKEN_STRING_MIDDLE ||
           next == TOKEN_STRING_TAIL || token_closes_bracket(next);
}

// return = "return" [ expression ]
static Stmt *parse_return(Parser *p) {
    Stmt *stmt = take_keyword(p, STMT_RETURN);
    if (!at_end_of_leap(p)) stmt->value = quetzal_parse_expression(p);
    return stmt;
}

static Stmt *parse_match(Parser *p) {
    Stmt *stmt = new_stmt(p, STMT_MATCH);
    stmt->match = quetzal_parse_match(p, true);
    return stmt;
}

// Statements and blocks ---------------------------------------------------------------------------------------------

static Stmt *reject_inner_declaration(Parser *p, TokenKind keyword) {
    Stmt *stmt = take_keyword(p, STMT_POISON);
    Message message = MESSAGE(MSG_QUETZAL_INNER_DECLARATION, p->previous.text.bytes);
    Message help = keyword == TOKEN_PROC ? MESSAGE(MSG_QUETZAL_MOVE_OR_CLOSE_OVER, p->token.text.bytes)
                                         : MESSAGE(MSG_QUETZAL_MOVE_TO_TOP_LEVEL);
    parser_fail_with(p, stmt->start, message, help);
    return stmt;
}

static Stmt *reject_statement(Parser *p) {
    Stmt *stmt = new_stmt(p, STMT_POISON);
    if (parser_at(p, TOKEN_SEMICOLON))
        parser_report_with(p, parser_advance(p).span, MESSAGE(MSG_QUETZAL_STRAY_SEMICOLON),
                           MESSAGE(MSG_QUETZAL_REMOVE_IT));
    else
        parser_expected(p, MESSAGE(MSG_A_STATEMENT));
    return stmt;
}

static Stmt *parse_by_keyword(Parser *p, TokenKind keyword) {
    switch (keyword) {
    case TOKEN_LET:
    case TOKEN_VAR: return parse_let(p, keyword == TOKEN_VAR);
    case TOKEN_IF: return parse_if(p);
    case TOKEN_WHILE: return parse_conditional(p, STMT_WHILE);
    case TOKEN_FOR: return parse_for(p);
    case TOKEN_MATCH: return parse_match(p);
    case TOKEN_BREAK: return take_keyword(p, STMT_BREAK);
    case TOKEN_CONTINUE: return take_keyword(p, STMT_CONTINUE);
    case TOKEN_RETURN: return parse_return(p);
    case TOKEN_LEFT_BRACE: return parse_block_statement(p);
    case TOKEN_PROC:
        return parser_peek(p, 1).kind == TOKEN_NAME ? reject_inner_declaration(p, keyword) : parse_simple(p);
    case TOKEN_STRUCT:
    case TOKEN_ENUM:
    case TOKEN_TEST:
    case TOKEN_PRIVATE:
    case TOKEN_IMPORT:
    case TOKEN_EXTERN:
    case TOKEN_EXPORT: return reject_inner_declaration(p, keyword);
    case TOKEN_ELSE:
    case TOKEN_SEMICOLON: return reject_statement(p);
    default: return parse_simple(p);
    }
}

// bare_statement = let | if | "while" conditional | for | match | "break" | "continue" | return | block | simple
Stmt *quetzal_parse_bare_statement(Parser *p, TokenKind keyword) {
    return finish(p, parse_by_keyword(p, keyword));
}

bool quetzal_takes_terminator(const Stmt *stmt) {
    StmtKind kind = stmt->kind;
    return kind == STMT_LET || kind == STMT_ASSIGNMENT || kind == STMT_EXPRESSION || kind == STMT_BREAK ||
           kind == STMT_CONTINUE || kind == STMT_RETURN;
}

bool quetzal_may_be_statement(const Expr *expr) {
    while (expr->kind == EXPR_BINARY && expr->operation.sign->level == LEVEL_DEFAULT) expr = expr->operation.right;
    return expr->kind == EXPR_CALL || expr->kind == EXPR_TRY || expr->kind == EXPR_CATCH || expr->kind == EXPR_LEAP;
}

// What it lacks is more likely a `return` than a `;`, and the checker will say so.
static bool is_final_value(const Parser *p, const Stmt *stmt) {
    return stmt->kind == STMT_EXPRESSION && parser_at(p, TOKEN_RIGHT_BRACE) && !quetzal_may_be_statement(stmt->value);
}

// statement = bare_statement, with ";" unless it ends in a block of its own
Stmt *quetzal_parse_statement(Parser *p, TokenKind keyword) {
    Stmt *stmt = quetzal_parse_bare_statement(p, keyword);
    if (!quetzal_takes_terminator(stmt) || is_final_value(p, stmt)) return stmt;
    quetzal_reject_bare_tuple(p, stmt);
    parser_expect_terminator(p);
    return finish(p, stmt);
}

// A declaration at the left margin, which means that the block before it was left open.
static bool at_next_declaration(const Parser *p) {
    if (!p->token.starts_line || p->token.indent) return false;
    return (p->token.kind >= TOKEN_STRUCT && p->token.kind <= TOKEN_EXPORT) ||
           (parser_at(p, TOKEN_PROC) && parser_peek(p, 1).kind == TOKEN_NAME) ||
           quetzal_declaring_word(p) != TOKEN_NAME;
}

// block = "{" { statement } "}"
Block quetzal_parse_block(Parser *p) {
    Block block = {0};
    // If its `}` is lost, the next arm must not pass for a statement.
    bool is_in_arm = quetzal_setting(p) == SETTING_ARM;
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    while (parser_next_statement(p) && !at_next_declaration(p) && !(is_in_arm && parser_has_left_block(p)))
        VEC_PUSH(p->arena, &block.statements, quetzal_parse_statement(p, quetzal_leading_keyword(p)));
    block.span = parser_close(p);
    if (p->failed) VEC_PUSH(p->arena, &block.statements, new_stmt(p, STMT_POISON));
    return block;
}
