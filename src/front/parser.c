#include "front/parser.h"

#include <ctype.h>
#include <string.h>

// How far to look for a bracket's closer before giving it the benefit of the doubt.
enum { CLOSER_SEARCH_LIMIT = 200 };

struct Group {
    Token opener;
    TokenKind closer;
    bool is_open;    // The parser had not failed at its start. Only then can it recover inside.
    bool is_implied; // Its `{` was missing, and indentation stands in for it.
    bool has_items, has_statements;
    uint32_t braces;                            // How many are open directly inside it.
    uint32_t statement_start, statement_indent; // Of its latest statement.
    uint32_t first_name;                        // That statement's, in Parser.names.
};

static Group *innermost(const Parser *p) {
    return &VEC_LAST(p->groups);
}

static const char *spelling(const Parser *p, TokenKind kind) {
    return lexicon_spelling(p->grammar->lexicon, kind);
}

static bool is_opening_bracket(TokenKind kind) {
    return kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_LEFT_BRACE;
}

static bool is_closing_bracket(TokenKind kind) {
    return kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET || kind == TOKEN_RIGHT_BRACE;
}

static bool is_keyword(const Token *token) {
    return token->kind >= TOKEN_FIRST_OWN && isalpha((unsigned char)token->text.bytes[0]);
}

// A string that is never closed runs to the end of its line, and may so swallow the `{` that stands there.
static bool opens_block(const Token *token) {
    if (token->kind != TOKEN_INVALID) return token->kind == TOKEN_LEFT_BRACE;
    return token->text.size && token->text.bytes[token->text.size - 1] == '{';
}

// How many more `{` than `}` the source has, beyond those already reported. The rest of it is read once to find out.
static int64_t brace_balance(Parser *p) {
    if (p->has_counted_braces) return p->brace_balance;
    Scanner ahead = p->scanner;
    p->brace_balance = p->braces;
    for (Token token = p->token; token.kind != TOKEN_END; token = scanner_next(&ahead))
        p->brace_balance += opens_block(&token) - (token.kind == TOKEN_RIGHT_BRACE);
    p->has_counted_braces = true;
    return p->brace_balance;
}

// An `else` or `elseif` starts no statement, so where a `}` is missing, it is the one that belongs before that word.
static bool block_is_cut_off(Parser *p) {
    const Group *group = innermost(p);
    if (group->closer != TOKEN_RIGHT_BRACE || !group->has_statements || group->is_implied) return false;
    bool is_else = is_keyword(&p->token) && strncmp(p->token.text.bytes, "else", strlen("else")) == 0;
    bool steps_out = p->token.indent <= group->opener.indent || p->token.indent < group->statement_indent;
    return is_else && steps_out && brace_balance(p) > 0;
}

bool parser_has_left_block(Parser *p) {
    uint32_t outside = innermost(p)->opener.indent;
    return p->token.starts_line && p->token.indent <= outside && p->previous.indent > outside && brace_balance(p) > 0;
}

// Whether the next token ends the innermost group: its own closer, or that of a group around it.
static bool at_group_end(const Parser *p) {
    TokenKind kind = p->token.kind;
    const Group *group = innermost(p);
    if (kind == TOKEN_END || kind == group->closer) return true;
    if (group->is_implied && p->token.starts_line && p->token.indent <= group->opener.indent) return true;
    return kind == TOKEN_RIGHT_BRACE ? p->braces > 0 : p->groups.count > 1 && kind == group[-1].closer;
}

Parser parser_new(FrontJob *job, const Grammar *grammar, const Source *source) {
    Arena *arena = job->program->arena;
    Parser p = {.arena = arena, .diagnostics = job->diagnostics, .job = job, .grammar = grammar};
    p.earlier_errors = job->diagnostics->error_count;
    p.skipped = ARENA_NEW(arena, Skipped);
    p.skipped->arena = arena;
    p.scanner = scanner_new(arena, grammar->lexicon, source);
    p.token = scanner_next(&p.scanner);
    p.previous = (Token){.kind = TOKEN_INVALID, .span = {source->base, source->base}, .text = text_of("")};
    VEC_PUSH(arena, &p.groups, ((Group){.closer = TOKEN_END, .is_open = true}));
    return p;
}

// Errors ------------------------------------------------------------------------------------------------------------

Diagnostic *parser_report(Parser *p, Span span, Message message) {
    if (p->failed) return ARENA_NEW(p->arena, Diagnostic);
    return diag_report(p->diagnostics, span, message);
}

void parser_give_up(Parser *p) {
    if (p->failed) return;
    p->failed = true;
    p->held = p->token;
    p->token = (Token){.kind = TOKEN_INVALID, .span = p->held.span, .text = text_of("")};
}

Diagnostic *parser_fail(Parser *p, Span span, Message message) {
    Diagnostic *error = parser_report(p, span, message);
    parser_give_up(p);
    return error;
}

// Call it before reporting an error that comes from the end of the text. That counts only if nothing else is wrong.
static void note_early_end(Parser *p) {
    if (!p->failed && p->diagnostics->error_count == p->earlier_errors) p->job->ended_early = true;
}

static void report_fault(Parser *p, const TokenFault *fault) {
    if (fault->needs_more) note_early_end(p);
    Diagnostic *error = parser_report(p, fault->span, fault->message);
    if (fault->help) diag_help(p->diagnostics, error, *fault->help);
}

// Reads on to see whether the innermost group's closer comes before anything that would cut the group off.
static bool closer_is_missing(const Parser *p) {
    const Group *group = innermost(p);
    if (group->closer == TOKEN_END || p->token.kind == TOKEN_END) return group->closer != TOKEN_END;
    if (group->has_statements) return false;
    Scanner ahead = p->scanner;
    Token token = p->token;
    uint32_t depth = 0;
    for (int i = 0; i < CLOSER_SEARCH_LIMIT; i++, token = scanner_next(&ahead)) {
        if (token.kind == TOKEN_INVALID) return false;
        if (token.kind == TOKEN_END) return true;
        if (!depth && is_closing_bracket(token.kind)) return token.kind != group->closer;
        if (is_opening_bracket(token.kind)) depth++;
        if (is_closing_bracket(token.kind)) depth--;
        if (!depth && token.starts_line && token.indent <= group->opener.indent && i) return true;
    }
    return false;
}

static Diagnostic *fail_unclosed(Parser *p) {
    Group *group = innermost(p);
    bool at_end = p->token.kind == TOKEN_END;
    if (at_end) note_early_end(p);
    Message message = MESSAGE(MSG_UNCLOSED_BRACKET, spelling(p, group->opener.kind), spelling(p, group->closer));
    Diagnostic *error = parser_fail(p, group->opener.span, message);
    if (group->has_statements && p->misaligned.start > group->opener.span.start)
        diag_note(p->diagnostics, error, p->misaligned, MESSAGE(MSG_CLOSER_IS_MISALIGNED));
    if (group->opener.kind == TOKEN_LEFT_BRACE && p->braces) {
        p->braces--;
        p->brace_balance--;
    }
    return error;
}

static const char *describe(const Parser *p, TokenKind kind) {
    switch (kind) {
    case TOKEN_END: return diag_phrase(p->diagnostics, MESSAGE(MSG_THE_END_OF_THE_FILE));
    case TOKEN_NAME: return diag_phrase(p->diagnostics, MESSAGE(MSG_A_NAME));
    case TOKEN_INTEGER:
    case TOKEN_FLOAT: return diag_phrase(p->diagnostics, MESSAGE(MSG_A_NUMBER));
    case TOKEN_STRING:
    case TOKEN_STRING_HEAD: return diag_phrase(p->diagnostics, MESSAGE(MSG_A_STRING));
    case TOKEN_STRING_MIDDLE:
    case TOKEN_STRING_TAIL: return diag_phrase(p->diagnostics, MESSAGE(MSG_THE_END_OF_THE_INTERPOLATION));
    default: return diag_phrase(p->diagnostics, MESSAGE(MSG_QUOTED, spelling(p, kind)));
    }
}

static const char *describe_next(const Parser *p) {
    if (p->token.kind != TOKEN_NAME && p->token.kind < TOKEN_FIRST_OWN) return describe(p, p->token.kind);
    return diag_phrase(p->diagnostics, MESSAGE(MSG_QUOTED, text_to_string(p->arena, p->token.text)));
}

static Span after_previous(const Parser *p) {
    return (Span){p->previous.span.end, p->previous.span.end};
}

// Whether the next token is of a sort that would follow a bracket whose closer was forgotten.
static bool at_boundary(const Parser *p) {
    TokenKind kind = p->token.kind;
    return kind == TOKEN_END || kind == p->grammar->terminator || kind == TOKEN_LEFT_BRACE ||
           is_closing_bracket(kind) || p->token.starts_line;
}

static Diagnostic *fail_expecting(Parser *p, const char *what) {
    if (p->token.kind == TOKEN_INVALID) {
        report_fault(p, p->token.fault);
        parser_give_up(p);
        return ARENA_NEW(p->arena, Diagnostic); // Help about what was expected would miss the point.
    }
    if (at_boundary(p) && closer_is_missing(p)) {
        fail_unclosed(p);
        return ARENA_NEW(p->arena, Diagnostic);
    }
    Span span = p->token.span;
    if (p->token.kind == TOKEN_END) {
        note_early_end(p);
        span = after_previous(p);
    }
    return parser_fail(p, span, MESSAGE(MSG_EXPECTED, what, describe_next(p)));
}

Diagnostic *parser_expected(Parser *p, Message what) {
    if (p->failed) return ARENA_NEW(p->arena, Diagnostic);
    return fail_expecting(p, diag_phrase(p->diagnostics, what));
}

// Tokens ------------------------------------------------------------------------------------------------------------

bool parser_at(const Parser *p, TokenKind kind) {
    return p->token.kind == kind;
}

Token parser_peek(const Parser *p, uint32_t distance) {
    Token token = p->token;
    if (p->failed) return token;
    Scanner ahead = p->scanner;
    while (distance--) token = scanner_next(&ahead);
    return token;
}

static void step(Parser *p) {
    if (p->token.kind == TOKEN_NAME) VEC_PUSH(p->arena, &p->names, p->token.text.bytes);
    if (opens_block(&p->token)) p->braces++;
    if (p->token.kind == TOKEN_RIGHT_BRACE && p->braces) p->braces--;
    if (p->token.starts_line) p->line_start = p->token.span.start;
    p->previous = p->token;
    p->token = scanner_next(&p->scanner);
}

Token parser_advance(Parser *p) {
    if (p->failed) return p->token;
    if (p->token.fault) report_fault(p, p->token.fault);
    step(p);
    return p->previous;
}

bool parser_accept(Parser *p, TokenKind kind) {
    if (!parser_at(p, kind)) return false;
    parser_advance(p);
    return true;
}

// A keyword that opens a line is more likely the next statement, unless it is being assigned to.
static bool stands_for_name(const Parser *p) {
    return !p->token.starts_line || text_equal(parser_peek(p, 1).text, text_of("="));
}

Token parser_expect(Parser *p, TokenKind kind) {
    if (parser_at(p, kind) || p->failed) return parser_advance(p);
    if (kind == TOKEN_NAME && is_keyword(&p->token) && stands_for_name(p)) {
        Token word = parser_advance(p); // Taken, so that recovery does not mistake it for the start of a statement.
        parser_fail(p, word.span, MESSAGE(MSG_RESERVED_WORD, word.text.bytes));
    } else {
        fail_expecting(p, describe(p, kind));
    }
    return p->token;
}

Name parser_name(Parser *p) {
    Token token = parser_expect(p, TOKEN_NAME);
    return (Name){token.text.bytes, token.span};
}

Name parser_declared_name(Parser *p) {
    if (!p->failed && !parser_at(p, TOKEN_NAME) && !is_keyword(&p->token))
        VEC_PUSH(p->arena, &p->skipped->gaps, p->token.span.start);
    return parser_name(p);
}

// In `if ready { go()` and a line end, the one mistake is the missing `}`, which is reported by itself.
static bool line_lacks_closer(Parser *p) {
    const Group *group = innermost(p);
    return group->closer == TOKEN_RIGHT_BRACE && group->opener.span.start >= p->line_start && p->token.starts_line &&
           p->token.indent <= group->opener.indent && brace_balance(p) > 0;
}

void parser_report_missing_terminator(Parser *p) {
    if (block_is_cut_off(p) || line_lacks_closer(p)) return;
    parser_report(p, after_previous(p), MESSAGE(MSG_MISSING_TERMINATOR, spelling(p, p->grammar->terminator)));
}

void parser_expect_terminator(Parser *p) {
    TokenKind terminator = p->grammar->terminator;
    if (p->failed || parser_accept(p, terminator)) return;
    TokenKind next = p->token.kind;
    if (next == TOKEN_END && p->job->goal == GOAL_PROMPT) return;
    bool statement_follows = p->token.starts_line && (next == TOKEN_NAME || p->grammar->resumes_at(&p->token));
    if (statement_follows || at_group_end(p) || block_is_cut_off(p))
        parser_report_missing_terminator(p);
    else if (next == TOKEN_INVALID)
        fail_expecting(p, describe(p, terminator));
    else if (is_closing_bracket(next))
        parser_fail(p, p->token.span, MESSAGE(MSG_UNOPENED_BRACKET, spelling(p, next)));
    else
        parser_fail(p, after_previous(p), MESSAGE(MSG_MISSING_TERMINATOR, spelling(p, terminator)));
}

Span parser_span_from(const Parser *p, Span first) {
    return (Span){first.start, p->previous.span.end > first.start ? p->previous.span.end : first.end};
}

// Limits ------------------------------------------------------------------------------------------------------------

static void stop(Parser *p, MessageId message, int limit) {
    if (p->failed) return;
    Diagnostic *error = parser_fail(p, p->previous.span, MESSAGE(message, text_format(p->arena, "%d", limit)));
    diag_help(p->diagnostics, error, MESSAGE(MSG_SPLIT_IT_UP));
    p->stopped = true;
}

void parser_enter(Parser *p) {
    if (++p->nesting > MAX_NESTING) stop(p, MSG_NESTED_TOO_DEEPLY, MAX_NESTING);
}

void parser_leave(Parser *p) {
    p->nesting--;
}

// `p->height` is that of the tallest chain finished since the innermost open one began.
Chain parser_begin_chain(Parser *p) {
    Chain chain = {.height_before = p->height};
    p->height = 0;
    return chain;
}

void parser_extend_chain(Parser *p, Chain *chain) {
    if (++chain->length > MAX_CHAIN) stop(p, MSG_CHAIN_TOO_LONG, MAX_CHAIN);
}

void parser_end_chain(Parser *p, const Chain *chain) {
    p->height += chain->length;
    if (p->height > MAX_TREE_HEIGHT) stop(p, MSG_TREE_TOO_TALL, MAX_TREE_HEIGHT);
    if (p->height < chain->height_before) p->height = chain->height_before;
}

// Groups ------------------------------------------------------------------------------------------------------------

// Whether a `}` that nothing on this line opens stands further along it.
static bool line_has_spare_closer(const Parser *p) {
    if (innermost(p)->opener.span.start >= p->line_start) return false;
    Scanner ahead = p->scanner;
    Token token = p->token;
    for (int i = 0; i < CLOSER_SEARCH_LIMIT && !token.starts_line; i++, token = scanner_next(&ahead))
        if (token.kind == TOKEN_LEFT_BRACE || token.kind == TOKEN_RIGHT_BRACE) return token.kind == TOKEN_RIGHT_BRACE;
    return false;
}

// When a block plainly follows where a `{` should be, it is best to go on as if the brace were there.
static bool imply_brace(Parser *p) {
    if (p->failed || parser_at(p, TOKEN_LEFT_BRACE) || parser_at(p, TOKEN_END) || p->token.fault) return false;
    if (p->token.starts_line ? p->token.indent <= p->previous.indent : !line_has_spare_closer(p)) return false;
    parser_report(p, after_previous(p), MESSAGE(MSG_EXPECTED, describe(p, TOKEN_LEFT_BRACE), describe_next(p)));
    p->braces++;
    return true;
}

void parser_open(Parser *p, TokenKind opener, TokenKind closer) {
    Group group = {.closer = closer, .is_implied = opener == TOKEN_LEFT_BRACE && imply_brace(p)};
    group.opener = group.is_implied ? p->previous : parser_expect(p, opener);
    parser_enter(p);
    group.is_open = !p->failed;
    group.braces = p->braces;
    group.first_name = p->names.count;
    VEC_PUSH(p->arena, &p->groups, group);
}

static bool closer_is_misaligned(const Parser *p) {
    return p->token.starts_line && p->token.indent < innermost(p)->opener.indent;
}

static void expect_closer(Parser *p, const Group *group) {
    if (group->is_implied && (!parser_at(p, group->closer) || closer_is_misaligned(p))) {
        p->braces--;
    } else if (parser_at(p, group->closer)) {
        if (group->has_statements && closer_is_misaligned(p) && p->misaligned.start < group->opener.span.start)
            p->misaligned = group->opener.span;
        parser_advance(p);
    } else if (group->has_statements) {
        fail_unclosed(p);
    } else if (group->has_items) {
        parser_expected(p, MESSAGE(MSG_EITHER, ",", spelling(p, group->closer)));
    } else {
        parser_expect(p, group->closer);
    }
}

Span parser_close(Parser *p) {
    const Group *group = innermost(p);
    if (!p->failed) expect_closer(p, group);
    parser_leave(p);
    p->groups.count--;
    return parser_span_from(p, group->opener.span);
}

bool parser_next_item(Parser *p) {
    Group *group = innermost(p);
    if (p->failed || (group->has_items && !parser_accept(p, TOKEN_COMMA))) return false;
    group->has_items = true;
    return !parser_at(p, group->closer);
}

bool parser_in_list(const Parser *p) {
    return innermost(p)->has_items;
}

// Recovery ----------------------------------------------------------------------------------------------------------

// A name opens the next statement if it lines up with the failed one, and is not the rest of a broken string or list.
static bool name_starts_statement(const Parser *p) {
    return p->token.kind == TOKEN_NAME && p->token.starts_line && p->token.indent <= innermost(p)->statement_indent &&
           p->previous.kind != TOKEN_INVALID && p->previous.kind != TOKEN_COMMA;
}

static void skip_statement(Parser *p) {
    const Group *group = innermost(p);
    while (p->token.kind != TOKEN_END) {
        bool is_level = p->braces <= group->braces;
        bool has_moved = p->token.span.start != group->statement_start;
        bool may_end = p->token.kind == group->closer || p->token.kind == TOKEN_RIGHT_BRACE;
        if (is_level && may_end && at_group_end(p)) return;
        if (is_level && has_moved && (p->grammar->resumes_at(&p->token) || name_starts_statement(p))) return;
        bool follows_block = p->previous.kind == TOKEN_RIGHT_BRACE && p->token.starts_line;
        if (is_level && has_moved && follows_block && p->token.kind == TOKEN_NAME) return;
        step(p);
        // A terminator in the middle of a line may be part of the mistake, as in `for (i = 0; i < n; i++)`.
        if (is_level && p->previous.kind == p->grammar->terminator && p->token.starts_line) return;
    }
}

static void recover(Parser *p) {
    p->failed = false;
    p->token = p->held;
    skip_statement(p);
    while (p->names.count > innermost(p)->first_name) skipped_add(p->skipped, p->names.items[--p->names.count]);
    // The skipped text may have held the closers of the groups that are still open.
    if (p->token.kind == TOKEN_END) parser_give_up(p);
}

// In a source with a `}` too many, one that is indented as a statement would be is not the closer of its block.
static bool at_spare_closer(Parser *p) {
    const Group *group = innermost(p);
    if (!parser_at(p, TOKEN_RIGHT_BRACE) || group->closer != TOKEN_RIGHT_BRACE) return false;
    bool stands_alone = p->token.starts_line || p->previous.kind == TOKEN_RIGHT_BRACE;
    return stands_alone && p->token.indent > group->opener.indent && brace_balance(p) < 0;
}

static void skip_spare_closers(Parser *p) {
    while (at_spare_closer(p)) {
        parser_report(p, p->token.span, MESSAGE(MSG_UNOPENED_BRACKET, "}"));
        p->braces++;
        p->brace_balance++;
        step(p);
    }
}

bool parser_next_statement(Parser *p) {
    Group *group = innermost(p);
    group->has_statements = true;
    while (group->is_open && !p->stopped) {
        if (p->failed) recover(p);
        skip_spare_closers(p);
        if (p->failed || at_group_end(p) || block_is_cut_off(p)) return false;
        if (p->groups.count == 1) p->names.count = 0;
        group->first_name = p->names.count;
        group->statement_start = p->token.span.start;
        group->statement_indent = p->token.indent;
        if (!is_closing_bracket(p->token.kind)) return true;
        parser_fail(p, p->token.span, MESSAGE(MSG_UNOPENED_BRACKET, spelling(p, p->token.kind)));
    }
    return false;
}
