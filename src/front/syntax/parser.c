#include "front/syntax/parser.h"

#include "front/syntax/parser_layout.h"

const char *parser_spelling(const Parser *p, TokenKind kind) {
    return lexicon_spelling(p->grammar->lexicon, kind);
}

// Whether the next token ends the innermost group: its own closer, or that of a group around it.
bool parser_at_group_end(const Parser *p) {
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
    if (job->transcript) job->transcript->lexicon = grammar->lexicon;
    p.token = scanner_next(&p.scanner);
    p.previous = (Token){.kind = TOKEN_INVALID, .span = {source->base, source->base}, .text = text_of("")};
    VEC_PUSH(arena, &p.groups, ((Group){.closer = TOKEN_END, .is_open = true}));
    return p;
}

// Errors ------------------------------------------------------------------------------------------------------------

Diagnostic *parser_report(Parser *p, Span span, Message message) {
    if (p->failed || span.start == p->after_early_brace) return ARENA_NEW(p->arena, Diagnostic);
    p->blamed = p->token.span.start;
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

static Diagnostic *fail_unclosed(Parser *p) {
    Group *group = innermost(p);
    bool at_end = p->token.kind == TOKEN_END;
    if (at_end) note_early_end(p);
    Message message =
        MESSAGE(MSG_UNCLOSED_BRACKET, parser_spelling(p, group->opener.kind), parser_spelling(p, group->closer));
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
    default: return diag_phrase(p->diagnostics, MESSAGE(MSG_QUOTED, parser_spelling(p, kind)));
    }
}

static const char *describe_next(const Parser *p) {
    if (p->token.kind != TOKEN_NAME && p->token.kind < TOKEN_FIRST_OWN) return describe(p, p->token.kind);
    return diag_phrase(p->diagnostics, MESSAGE(MSG_QUOTED, text_to_string(p->arena, p->token.text)));
}

static Span after_previous(const Parser *p) {
    return (Span){p->previous.span.end, p->previous.span.end};
}

static Diagnostic *fail_expecting(Parser *p, const char *what) {
    if (p->token.kind == TOKEN_INVALID) {
        report_fault(p, p->token.fault);
        parser_give_up(p);
        return ARENA_NEW(p->arena, Diagnostic); // Help about what was expected would miss the point.
    }
    if (layout_closer_is_missing(p)) {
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

void parser_expected_with(Parser *p, Message what, Message help) {
    diag_help(p->diagnostics, parser_expected(p, what), help);
}

void parser_fail_with(Parser *p, Span span, Message message, Message help) {
    diag_help(p->diagnostics, parser_fail(p, span, message), help);
}

void parser_report_with(Parser *p, Span span, Message message, Message help) {
    diag_help(p->diagnostics, parser_report(p, span, message), help);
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

void parser_mark(Parser *p, TokenRole role) {
    p->roles |= role;
}

void parser_step(Parser *p) {
    if (parser_at(p, p->grammar->terminator)) parser_mark(p, PIECE_TERMINATOR);
    if (p->job->transcript) transcript_add(p->job->transcript, &p->scanner, &p->token, p->roles);
    p->roles = 0;
    if (p->token.kind == TOKEN_NAME) VEC_PUSH(p->arena, &p->names, p->token.text.bytes);
    if (p->token.kind == TOKEN_LEFT_BRACE) p->braces++;
    if (p->token.kind == TOKEN_RIGHT_BRACE && p->braces) p->braces--;
    if (p->token.kind == TOKEN_INVALID) p->bad_tokens++;
    if (p->token.starts_line) p->line_start = p->token.span.start;
    p->previous = p->token;
    p->token = scanner_next(&p->scanner);
    bool was_early = p->previous.kind == TOKEN_RIGHT_BRACE && p->previous.span.start == p->blamed;
    if (was_early && (parser_at(p, p->grammar->terminator) || token_closes_bracket(p->token.kind)))
        p->after_early_brace = p->token.span.start;
}

Token parser_advance(Parser *p) {
    if (p->failed) return p->token;
    if (p->token.fault) report_fault(p, p->token.fault);
    parser_step(p);
    return p->previous;
}

bool parser_accept(Parser *p, TokenKind kind) {
    if (!parser_at(p, kind)) return false;
    parser_advance(p);
    return true;
}

bool parser_accept_as(Parser *p, TokenKind kind, TokenRole role) {
    if (parser_at(p, kind)) parser_mark(p, role);
    return parser_accept(p, kind);
}

void parser_split(Parser *p, TokenKind kind) {
    p->scanner.at = p->token.text.bytes + 1;
    p->token.kind = kind;
    p->token.text.size = 1;
    p->token.span.end = p->token.span.start + 1;
}

// A keyword that opens a line is more likely the next statement, unless it is being assigned to.
static bool stands_for_name(const Parser *p) {
    return !p->token.starts_line || text_equal(parser_peek(p, 1).text, text_of("="));
}

Token parser_expect(Parser *p, TokenKind kind) {
    if (parser_at(p, kind) || p->failed) return parser_advance(p);
    if (kind == TOKEN_NAME && token_is_keyword(&p->token) && stands_for_name(p)) {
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
    if (!p->failed && !parser_at(p, TOKEN_NAME) && !token_is_keyword(&p->token))
        VEC_PUSH(p->arena, &p->skipped->gaps, p->token.span.start);
    return parser_name(p);
}

void parser_report_missing_terminator(Parser *p) {
    if (layout_block_is_cut_off(p) || layout_line_lacks_closer(p)) return;
    parser_report(p, after_previous(p), MESSAGE(MSG_MISSING_TERMINATOR, parser_spelling(p, p->grammar->terminator)));
}

void parser_expect_terminator(Parser *p) {
    TokenKind terminator = p->grammar->terminator;
    if (p->failed || parser_accept(p, terminator)) return;
    TokenKind next = p->token.kind;
    if (next == TOKEN_END && p->job->goal == GOAL_PROMPT) return;
    bool statement_follows = p->token.starts_line && (next == TOKEN_NAME || p->grammar->resumes_at(&p->token));
    if (statement_follows || parser_at_group_end(p) || layout_block_is_cut_off(p))
        parser_report_missing_terminator(p);
    else if (next == TOKEN_INVALID)
        fail_expecting(p, describe(p, terminator));
    else if (token_closes_bracket(next))
        parser_fail(p, p->token.span, MESSAGE(MSG_UNOPENED_BRACKET, parser_spelling(p, next)));
    else
        parser_fail(p, after_previous(p), MESSAGE(MSG_MISSING_TERMINATOR, parser_spelling(p, terminator)));
}

Text parser_text(const Parser *p, Span span) {
    return source_text(p->scanner.source, span);
}

Span parser_span_from(const Parser *p, Span first) {
    return (Span){first.start, p->previous.span.end > first.start ? p->previous.span.end : first.end};
}

// Limits ------------------------------------------------------------------------------------------------------------

static void stop(Parser *p, MessageId message, uint32_t limit) {
    if (p->failed) return;
    Diagnostic *error = parser_fail(p, p->previous.span, MESSAGE(message, text_number(p->arena, limit)));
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

// Reports a missing `{`, and goes on as if it were there.
static bool imply_brace(Parser *p) {
    if (p->failed || parser_at(p, TOKEN_LEFT_BRACE) || parser_at(p, TOKEN_END) || p->token.fault) return false;
    if (!layout_implies_brace(p)) return false;
    parser_report(p, after_previous(p), MESSAGE(MSG_EXPECTED, describe(p, TOKEN_LEFT_BRACE), describe_next(p)));
    p->braces++;
    return true;
}

void parser_open(Parser *p, TokenKind opener, TokenKind closer) {
    Group group = {.closer = closer, .is_implied = opener == TOKEN_LEFT_BRACE && imply_brace(p)};
    parser_mark(p, PIECE_OPENER);
    group.opener = group.is_implied ? p->previous : parser_expect(p, opener);
    parser_enter(p);
    group.is_open = !p->failed;
    group.braces = p->braces;
    group.first_name = p->names.count;
    VEC_PUSH(p->arena, &p->groups, group);
}

static void expect_closer(Parser *p, const Group *group) {
    if (group->is_implied && (!parser_at(p, group->closer) || layout_closer_is_misaligned(p))) {
        p->braces--;
    } else if (parser_at(p, group->closer)) {
        if (group->has_statements && layout_closer_is_misaligned(p) && p->misaligned.start < group->opener.span.start)
            p->misaligned = group->opener.span;
        parser_advance(p);
    } else if (group->has_statements) {
        fail_unclosed(p);
    } else if (group->has_items) {
        parser_expected(p, MESSAGE(MSG_EITHER, ",", parser_spelling(p, group->closer)));
    } else {
        parser_expect(p, group->closer);
    }
}

Span parser_close(Parser *p) {
    const Group *group = innermost(p);
    parser_mark(p, PIECE_CLOSER);
    if (!p->failed) expect_closer(p, group);
    parser_leave(p);
    p->groups.count--;
    return parser_span_from(p, group->opener.span);
}

bool parser_next_item(Parser *p) {
    Group *group = innermost(p);
    if (p->failed || (group->has_items && !parser_accept(p, TOKEN_COMMA))) return false;
    group->has_items = true;
    parser_mark(p, PIECE_ITEM);
    return !parser_at(p, group->closer);
}

uint32_t parser_depth(const Parser *p) {
    return p->groups.count;
}

TokenKind parser_closer(const Parser *p) {
    return innermost(p)->closer;
}

bool parser_in_list(const Parser *p) {
    return innermost(p)->has_items;
}
