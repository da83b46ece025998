// Goes from one statement to the next, and after an error skips to a place where parsing can go on.
#include "front/syntax/parser_layout.h"

static bool is_hopeless(const Parser *p) {
    return p->diagnostics->error_count - p->earlier_errors >= MAX_FAULTS || p->bad_tokens >= MAX_FAULTS;
}

static void skip_statement(Parser *p) {
    const Group *group = innermost(p);
    while (p->token.kind != TOKEN_END && !is_hopeless(p)) {
        bool is_level = p->braces <= group->braces;
        bool has_moved = p->token.span.start != group->statement_start;
        bool may_end = p->token.kind == group->closer || p->token.kind == TOKEN_RIGHT_BRACE;
        if (is_level && may_end && parser_at_group_end(p)) return;
        if (is_level && has_moved && (p->grammar->resumes_at(&p->token) || layout_name_starts_statement(p))) return;
        bool follows_block = p->previous.kind == TOKEN_RIGHT_BRACE && p->token.starts_line;
        if (is_level && has_moved && follows_block && p->token.kind == TOKEN_NAME) return;
        parser_step(p);
        // A terminator in the middle of a line may be part of the mistake, as in `for (i = 0; i < n; i++)`.
        if (is_level && p->previous.kind == p->grammar->terminator && p->token.starts_line) return;
    }
}

// Passes a `{` or `}` as if it were not there.
static void skip_spare_brace(Parser *p) {
    uint32_t braces = p->braces;
    p->brace_balance += parser_at(p, TOKEN_RIGHT_BRACE) ? 1 : -1;
    parser_step(p);
    p->braces = braces;
}

static void recover(Parser *p) {
    p->failed = false;
    p->token = p->held;
    if (layout_at_spare_opener(p)) skip_spare_brace(p);
    if (layout_statement_lacks_opener(p)) {
        p->braces++;
        p->brace_balance++;
    }
    skip_statement(p);
    while (p->names.count > innermost(p)->first_name) skipped_add(p->skipped, p->names.items[--p->names.count]);
    // The skipped text may have held the closers of the groups that are still open.
    if (p->token.kind == TOKEN_END) parser_give_up(p);
}

static void skip_spare_closers(Parser *p) {
    while (!is_hopeless(p) && layout_at_spare_closer(p)) {
        parser_report(p, p->token.span, MESSAGE(MSG_UNOPENED_BRACKET, "}"));
        skip_spare_brace(p);
    }
}

// Where a terminator may be left out, a statement that seemed whole can turn out to be the start of a broken one.
static bool at_rest_of_statement(const Parser *p) {
    TokenKind kind = p->token.kind;
    return !p->token.starts_line && p->previous.kind != p->grammar->terminator &&
           p->previous.kind != TOKEN_LEFT_BRACE && (kind == TOKEN_COMMA || token_closes_bracket(kind));
}

bool parser_next_statement(Parser *p) {
    Group *group = innermost(p);
    group->has_statements = true;
    while (group->is_open && !p->stopped) {
        if (p->failed) recover(p);
        skip_spare_closers(p);
        p->stopped = is_hopeless(p);
        if (p->stopped) parser_give_up(p);
        if (p->failed || parser_at_group_end(p) || layout_block_is_cut_off(p)) return false;
        if (!at_rest_of_statement(p)) {
            if (p->groups.count == 1) p->names.count = 0;
            group->first_name = p->names.count;
        }
        group->statement_start = p->token.span.start;
        group->statement_indent = p->token.indent;
        parser_mark(p, PIECE_STATEMENT);
        if (!token_closes_bracket(p->token.kind)) return true;
        parser_fail(p, p->token.span, MESSAGE(MSG_UNOPENED_BRACKET, parser_spelling(p, p->token.kind)));
    }
    return false;
}
