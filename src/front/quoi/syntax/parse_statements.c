// Parses statements, the bodies that hold them, and whole files.
#include "front/quoi/quoi.h"
#include "front/quoi/syntax/habits.h"
#include "front/quoi/syntax/later.h"
#include "front/quoi/syntax/parse.h"
#include "front/report.h"

#include <string.h>

static Body parse_body(Parser *p, TokenKind opener, TokenKind closer);

Body quoi_parse_braces(Parser *p) {
    return parse_body(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
}

static void add_value(Parser *p, Stmt *stmt) {
    Expr *value = quoi_parse_expression(p);
    VEC_PUSH(p->arena, &stmt->values, value);
}

// The end of a statement --------------------------------------------------------------------------------------------

static bool ends_statement(TokenKind kind) {
    return kind == TOKEN_DOT || kind == TOKEN_RIGHT_BRACE || kind == TOKEN_BLOCK_END || kind == TOKEN_END;
}

// What Quoi has in place of `user.name`, if that is what the name before the next `.` and the one `after` it make.
static const char *member_habit(const Parser *p, const Stmt *stmt, Token after) {
    if (p->previous.kind != TOKEN_NAME || after.kind != TOKEN_NAME) return NULL;
    if (strcmp(after.text.bytes, "break") == 0 || strcmp(after.text.bytes, "continue") == 0) return NULL;
    TokenKind then = parser_peek(p, 2).kind;
    bool is_lone_name = stmt->values.count && stmt->span.start == p->previous.span.start;
    if (is_lone_name && then == TOKEN_EQUALS) return "@set value field x";
    return then == TOKEN_DOT || then == TOKEN_FOREIGN ? "@get value field" : NULL;
}

// What the `.` at the end of a statement is glued to: the rest of `1.5` or of `user.name`.
static bool reject_glued_dot(Parser *p, const Stmt *stmt) {
    if (p->previous.span.end != p->token.span.start || p->token.text.bytes[1] == '\n') return false;
    Token after = parser_peek(p, 1);
    if (after.span.start != p->token.span.end) return false;
    bool is_fraction = p->previous.kind == TOKEN_INTEGER && after.kind == TOKEN_INTEGER;
    const char *member = member_habit(p, stmt, after);
    if (!is_fraction && !member) return false;
    parser_fail_with(p, p->token.span, MESSAGE(MSG_QUOI_FOREIGN_MARK, "."),
                     member ? MESSAGE(MSG_QUOI_WRITES, member) : MESSAGE(MSG_QUOI_ONLY_INTEGERS));
    return true;
}

// Says why the statement was expected to end, when it is plain what the writer had in mind.
static void help_with_terminator(Parser *p, Diagnostic *error, const Stmt *stmt, bool goes_on) {
    const Expr *last = stmt->values.count ? VEC_LAST(stmt->values) : NULL;
    if (*parser_text(p, error->span).bytes == ';')
        diag_help(p->diagnostics, error, MESSAGE(MSG_QUOI_SEMICOLON_IS_COMMENT));
    else if (goes_on && last && last->kind == EXPR_NAME && quoi_find_operator(last->head.text))
        quoi_show_usage(p, error, quoi_find_operator(last->head.text));
    else if (goes_on && last && last->kind == EXPR_OPERATOR)
        quoi_show_usage(p, error, last->row);
    else if (goes_on && stmt->kind == STMT_PRINT)
        diag_help(p->diagnostics, error, MESSAGE(MSG_QUOI_PRINT_TAKES_ONE));
}

// terminator = "." | nothing, before "}" or "end"
static void parse_terminator(Parser *p, const Stmt *stmt) {
    if (parser_at(p, TOKEN_RIGHT_BRACE) || parser_at(p, TOKEN_BLOCK_END)) return;
    if (parser_at(p, TOKEN_DOT) && reject_glued_dot(p, stmt)) return;
    if (!parser_at(p, TOKEN_DOT) && !p->token.starts_line && quoi_reject_foreign_suffix(p)) return;
    if (quoi_reject_later_literal(p)) return;
    bool goes_on = !p->token.starts_line && (quoi_at_expression(p) || parser_at(p, TOKEN_COMMA));
    uint32_t errors = p->diagnostics->error_count;
    // An operator on a new line starts a statement of its own, which is worth checking too.
    if (parser_at(p, TOKEN_AT) && p->token.starts_line)
        parser_report_missing_terminator(p);
    else
        parser_expect_terminator(p);
    if (p->diagnostics->error_count > errors) help_with_terminator(p, VEC_LAST(p->diagnostics->items), stmt, goes_on);
}

// Simple statements -------------------------------------------------------------------------------------------------

// declaration = type NAME [ { "," type NAME } "=" expression ]
// assignment  = NAME { "," NAME } "=" expression
static void parse_targets_and_value(Parser *p, Stmt *stmt) {
    do {
        Declarator target = quoi_parse_declarator(p);
        if (!stmt->targets.count) stmt->kind = target.type ? STMT_DECLARE : STMT_ASSIGN;
        if ((target.type != NULL) != (stmt->kind == STMT_DECLARE))
            parser_fail(p, target.name.span, MESSAGE(MSG_QUOI_MIXED_TARGETS));
        VEC_PUSH(p->arena, &stmt->targets, target);
    } while (parser_accept(p, TOKEN_COMMA));

    if (stmt->kind == STMT_DECLARE && stmt->targets.count == 1 && !parser_at(p, TOKEN_EQUALS)) return;
    parser_expect(p, TOKEN_EQUALS);
    add_value(p, stmt);
    if (stmt->targets.count > 1 && parser_at(p, TOKEN_COMMA))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUOI_FOREIGN_MARK, ","), MESSAGE(MSG_QUOI_ONE_VALUE_AT_A_TIME));
}

uint32_t quoi_operands_wanted(const Expr *format) {
    if (format->kind != EXPR_STRING) return UINT32_MAX;
    uint32_t count = 0;
    for (size_t i = 0; i < format->string.size; i++)
        if (format->string.bytes[i] == '%') count += format->string.bytes[++i] != '%';
    return count;
}

// Tells one more operand from the next statement, after a forgotten terminator.
static bool at_printf_operand(const Parser *p, bool has_enough) {
    if (!quoi_at_expression(p)) return false;
    return !p->token.starts_line || (!has_enough && parser_peek(p, 1).kind != TOKEN_EQUALS);
}

// printf = "printf" expression { expression }
static void parse_printf(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_PRINTF;
    add_value(p, stmt);
    uint32_t wanted = quoi_operands_wanted(stmt->values.items[0]);
    while (at_printf_operand(p, stmt->values.count > wanted)) add_value(p, stmt);
    if (parser_at(p, TOKEN_LEFT_PAREN) && !quoi_reject_later_operand(p)) quoi_reject_foreign_operand(p);
    if (parser_at(p, TOKEN_COMMA))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUOI_FOREIGN_MARK, ","),
                         MESSAGE(MSG_QUOI_WRITES, "printf \"%d %d\" a b."));
}

// return = "return" [ expression { "," expression } ]
static void parse_return(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_RETURN;
    if (ends_statement(p->token.kind) || quoi_grammar.resumes_at(&p->token)) return;
    do add_value(p, stmt);
    while (parser_accept(p, TOKEN_COMMA));
}

// jump = "break" | "continue", which are names anywhere else
static bool parse_jump(Parser *p, Stmt *stmt, Token next) {
    bool is_break = strcmp(p->token.text.bytes, "break") == 0;
    if (!is_break && strcmp(p->token.text.bytes, "continue") != 0) return false;
    if (next.kind == TOKEN_EQUALS || next.kind == TOKEN_COMMA || next.kind == TOKEN_LEFT_PAREN) return false;
    if (next.kind == TOKEN_NAME && !next.starts_line) return false;
    stmt->kind = is_break ? STMT_BREAK : STMT_CONTINUE;
    parser_advance(p);
    return true;
}

// Whether the name that comes next is followed by something that only a keyword could be followed by.
static bool is_used_as_keyword(const Parser *p, Token next) {
    if (next.starts_line) return false;
    if (next.kind != TOKEN_NAME)
        return next.kind == TOKEN_LEFT_BRACE || next.kind == TOKEN_AT || next.kind == TOKEN_STRING ||
               next.kind == TOKEN_INTEGER || next.kind == TOKEN_TRUE || next.kind == TOKEN_FALSE;
    TokenKind then = parser_peek(p, 2).kind;
    return then == TOKEN_LEFT_PAREN || then == TOKEN_LEFT_BRACE;
}

static void reject_misspelt_keyword(Parser *p, Token next) {
    static const char *const keywords[] = {"print", "printf", "return", "if",       "elseif",
                                           "else",  "loop",   "fun",    "datatype", NULL};
    Name word = {p->token.text.bytes, p->token.span};
    if (!is_used_as_keyword(p, next) || quoi_habit_of_statement(word.text)) return;
    if (report_misspelt_keyword(p->diagnostics, word, keywords)) parser_give_up(p);
}

static void parse_after_name(Parser *p, Stmt *stmt) {
    Token first = p->token;
    Token next = parser_peek(p, 1);
    if (parse_jump(p, stmt, next) || quoi_reject_later_type(p)) return;
    reject_misspelt_keyword(p, next);
    if (next.kind == TOKEN_NAME || next.kind == TOKEN_EQUALS || next.kind == TOKEN_COMMA)
        parse_targets_and_value(p, stmt);
    else if (next.kind != TOKEN_LEFT_PAREN || !quoi_habit_of_statement(first.text.bytes) ||
             !quoi_starts_type(parser_peek(p, 2).kind)) // As in `for (int i = 0; ...`, which is no call.
        add_value(p, stmt);

    // Words such as `while` are good names, so one counts as a habit only if the statement makes no sense.
    const char *quoi = ends_statement(p->token.kind) ? NULL : quoi_habit_of_statement(first.text.bytes);
    if (!quoi) return;
    parser_fail_with(p, first.span, MESSAGE(MSG_QUOI_FOREIGN_MARK, first.text.bytes), MESSAGE(MSG_QUOI_WRITES, quoi));
}

static void fail_for_stray_token(Parser *p) {
    if (parser_at(p, TOKEN_BLOCK_END))
        parser_fail(p, p->token.span, MESSAGE(MSG_UNOPENED_BRACKET, "end"));
    else if (parser_at(p, TOKEN_LEFT_BRACE))
        parser_expected_with(p, MESSAGE(MSG_A_STATEMENT), MESSAGE(MSG_QUOI_WRITES, "block ... end"));
    else if (!quoi_reject_later_operand(p) && !quoi_reject_foreign_operand(p))
        parser_expected(p, MESSAGE(MSG_A_STATEMENT));
}

// simple = ( "print" expression | printf | return | jump | declaration | assignment | expression ) terminator
static void parse_simple_statement(Parser *p, Stmt *stmt) {
    if (parser_accept(p, TOKEN_PRINT)) {
        stmt->kind = STMT_PRINT;
        add_value(p, stmt);
    } else if (parser_accept(p, TOKEN_PRINTF)) {
        parse_printf(p, stmt);
    } else if (parser_accept(p, TOKEN_RETURN)) {
        parse_return(p, stmt);
    } else if (quoi_starts_type(p->token.kind)) {
        parse_targets_and_value(p, stmt);
    } else if (parser_at(p, TOKEN_NAME)) {
        parse_after_name(p, stmt);
    } else if (quoi_at_expression(p)) {
        add_value(p, stmt);
    } else {
        fail_for_stray_token(p);
    }
    stmt->span = parser_span_from(p, stmt->span);
    parse_terminator(p, stmt);
}

// Statements with bodies --------------------------------------------------------------------------------------------

static Expr *parse_condition(Parser *p) {
    parser_mark(p, PIECE_CONDITION);
    Expr *condition = quoi_parse_expression(p);
    if (parser_at(p, TOKEN_EQUALS))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "{"), MESSAGE(MSG_QUOI_WRITES, "@eq a b"));
    quoi_reject_foreign_suffix(p);
    return condition;
}

// arm = [ expression ] "{" { statement } "}"
static void parse_arm(Parser *p, Stmt *stmt, bool has_condition) {
    Arm arm = {.condition = has_condition ? parse_condition(p) : NULL};
    arm.body = quoi_parse_braces(p);
    VEC_PUSH(p->arena, &stmt->arms, arm);
}

// Also takes `else if`, with an error.
static bool accept_elseif(Parser *p) {
    if (!parser_at(p, TOKEN_ELSE) || parser_peek(p, 1).kind != TOKEN_IF)
        return parser_accept_as(p, TOKEN_ELSEIF, PIECE_BRANCH);
    Span start = parser_advance(p).span;
    parser_advance(p);
    parser_report_with(p, parser_span_from(p, start), MESSAGE(MSG_QUOI_FOREIGN_MARK, "else if"),
                       MESSAGE(MSG_QUOI_WRITES, "elseif"));
    return true;
}

// if = "if" arm { "elseif" arm } [ "else" arm ]
static void parse_if(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_IF;
    parser_advance(p);
    Chain chain = parser_begin_chain(p);
    parse_arm(p, stmt, true);
    while (accept_elseif(p)) {
        parser_extend_chain(p, &chain);
        parse_arm(p, stmt, true);
    }
    if (parser_accept_as(p, TOKEN_ELSE, PIECE_BRANCH)) parse_arm(p, stmt, false);
    parser_end_chain(p, &chain);
}

// loop = "loop" expression "{" { statement } "}"
static void parse_loop(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_LOOP;
    parser_advance(p);
    if (parser_at(p, TOKEN_LEFT_BRACE))
        parser_expected_with(p, MESSAGE(MSG_AN_EXPRESSION), MESSAGE(MSG_QUOI_WRITES, "loop true { ... }"));
    stmt->loop.condition = parse_condition(p);
    stmt->loop.body = quoi_parse_braces(p);
}

// block = "block" { statement } "end"
static void parse_block(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_BLOCK;
    stmt->block = parse_body(p, TOKEN_BLOCK, TOKEN_BLOCK_END);
}

// Bodies ------------------------------------------------------------------------------------------------------------

// As in `block = 1.`, which must not open a block. `int = 1.` lacks a name instead.
static bool at_assigned_keyword(const Parser *p) {
    TokenKind kind = p->token.kind;
    return kind >= TOKEN_BLOCK && kind <= TOKEN_TRUE && !quoi_starts_type(kind) &&
           parser_peek(p, 1).kind == TOKEN_EQUALS;
}

// statement = ( if | loop | block | function | datatype ) [ "." ] | simple
static Stmt *parse_statement(Parser *p) {
    Stmt *stmt = ARENA_NEW(p->arena, Stmt);
    stmt->span = p->token.span;
    if (at_assigned_keyword(p)) parser_name(p);
    switch (p->token.kind) {
    case TOKEN_IF: parse_if(p, stmt); break;
    case TOKEN_LOOP: parse_loop(p, stmt); break;
    case TOKEN_BLOCK: parse_block(p, stmt); break;
    case TOKEN_FUN: quoi_parse_function(p, stmt); break;
    case TOKEN_DATATYPE: quoi_parse_datatype(p, stmt); break;
    default: parse_simple_statement(p, stmt); return stmt;
    }
    parser_accept(p, TOKEN_DOT);
    return stmt;
}

// The checker reports a function or datatype that is not at the top level. Its uses should draw no more errors.
static void excuse_misplaced(Parser *p, const Body *body) {
    VEC_EACH (i, body->statements) {
        const Stmt *stmt = body->statements.items[i];
        if (stmt->kind != STMT_FUNCTION && stmt->kind != STMT_DATATYPE) continue;
        Name name = stmt->kind == STMT_FUNCTION ? stmt->function->name : stmt->datatype->name;
        skipped_add(p->skipped, name.text);
    }
}

static void parse_statements(Parser *p, Body *body) {
    while (parser_next_statement(p)) {
        Stmt *stmt = parse_statement(p);
        if (!p->failed) VEC_PUSH(p->arena, &body->statements, stmt);
    }
}

static Body parse_body(Parser *p, TokenKind opener, TokenKind closer) {
    Body body = {0};
    parser_open(p, opener, closer);
    parse_statements(p, &body);
    body.span = parser_close(p);
    excuse_misplaced(p, &body);
    return body;
}

// file = { statement }
File *quoi_parse(FrontJob *job, const Source *source) {
    Parser parser = parser_new(job, &quoi_grammar, source);
    File *file = ARENA_NEW(parser.arena, File);
    parse_statements(&parser, &file->body);
    file->source = source;
    file->skipped = parser.skipped;
    return parser.stopped ? NULL : file;
}

void quoi_check_syntax(FrontJob *job) {
    quoi_parse(job, job->sources.items[0]);
}
