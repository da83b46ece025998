#include "front/syntax/parser_layout.h"

// How far to look for a bracket's closer before giving it the benefit of the doubt.
enum { CLOSER_SEARCH_LIMIT = 200, STATEMENT_SEARCH_LIMIT = 500 };

// How many more `{` than `}` the source has, beyond those already reported. The rest of it is read once to find out.
static int64_t brace_balance(Parser *p) {
    if (p->has_counted_braces) return p->brace_balance;
    Scanner ahead = p->scanner;
    p->brace_balance = p->braces;
    for (Token token = p->token; token.kind != TOKEN_END; token = scanner_next(&ahead))
        p->brace_balance += (token.kind == TOKEN_LEFT_BRACE) - (token.kind == TOKEN_RIGHT_BRACE);
    p->has_counted_braces = true;
    return p->brace_balance;
}

// Whether the next token starts no statement, but may well follow a block.
static bool at_block_follower(const Parser *p) {
    TokenKind kind = p->token.kind;
    if (token_is_keyword(&p->token)) return kind == p->grammar->branches[0] || kind == p->grammar->branches[1];
    return kind == p->grammar->terminator || kind == TOKEN_COMMA || kind == TOKEN_RIGHT_PAREN ||
           kind == TOKEN_RIGHT_BRACKET;
}

// Whether a `}` is missing from the source, and belongs before the next token.
bool layout_block_is_cut_off(Parser *p) {
    const Group *group = innermost(p);
    if (group->closer != TOKEN_RIGHT_BRACE || !group->has_statements || group->is_implied) return false;
    bool steps_out = p->token.indent <= group->opener.indent || p->token.indent < group->statement_indent;
    return steps_out && at_block_follower(p) && brace_balance(p) > 0;
}

bool parser_has_left_block(Parser *p) {
    uint32_t outside = innermost(p)->opener.indent;
    return p->token.starts_line && p->token.indent <= outside && p->previous.indent > outside && brace_balance(p) > 0;
}

// Whether the next token is of a sort that would follow a bracket whose closer was forgotten.
static bool at_boundary(const Parser *p) {
    TokenKind kind = p->token.kind;
    return kind == TOKEN_END || kind == p->grammar->terminator || kind == TOKEN_LEFT_BRACE ||
           token_closes_bracket(kind) || p->token.starts_line;
}

// Reads on to see whether the innermost group's closer comes before anything that would cut the group off.
bool layout_closer_is_missing(Parser *p) {
    const Group *group = innermost(p);
    if (!at_boundary(p)) return false;
    if (group->closer == TOKEN_END || p->token.kind == TOKEN_END) return group->closer != TOKEN_END;
    if (group->has_statements || (group->closer == TOKEN_RIGHT_BRACE && brace_balance(p) <= 0)) return false;
    Scanner ahead = p->scanner;
    Token token = p->token;
    uint32_t depth = 0;
    for (int i = 0; i < CLOSER_SEARCH_LIMIT; i++, token = scanner_next(&ahead)) {
        if (token.kind == TOKEN_INVALID) return false;
        if (token.kind == TOKEN_END) return true;
        if (!depth && token_closes_bracket(token.kind)) return token.kind != group->closer;
        if (token_opens_bracket(token.kind)) depth++;
        if (token_closes_bracket(token.kind)) depth--;
        if (!depth && token.starts_line && token.indent <= group->opener.indent && i) return true;
    }
    return false;
}

bool layout_closer_is_misaligned(const Parser *p) {
    return p->token.starts_line && p->token.indent < innermost(p)->opener.indent;
}

// In `if ready { go()` and a line end, the one mistake is the missing `}`, which is reported by itself.
bool layout_line_lacks_closer(Parser *p) {
    const Group *group = innermost(p);
    return group->closer == TOKEN_RIGHT_BRACE && group->opener.span.start >= p->line_start && p->token.starts_line &&
           p->token.indent <= group->opener.indent && brace_balance(p) > 0;
}

// Whether a `}` that nothing on this line opens stands further along it.
static bool line_has_spare_closer(const Parser *p) {
    if (innermost(p)->opener.span.start >= p->line_start) return false;
    Scanner ahead = p->scanner;
    Token token = p->token;
    for (int i = 0; i < CLOSER_SEARCH_LIMIT && !token.starts_line; i++, token = scanner_next(&ahead))
        if (token.kind == TOKEN_LEFT_BRACE || token.kind == TOKEN_RIGHT_BRACE) return token.kind == TOKEN_RIGHT_BRACE;
    return false;
}

// Whether a block plainly follows where a `{` should be.
bool layout_implies_brace(const Parser *p) {
    return p->token.starts_line ? p->token.indent > p->previous.indent : line_has_spare_closer(p);
}

// In a source with a `}` too many, one that is indented as a statement would be is not the closer of its block.
bool layout_at_spare_closer(Parser *p) {
    const Group *group = innermost(p);
    if (!parser_at(p, TOKEN_RIGHT_BRACE) || group->closer != TOKEN_RIGHT_BRACE) return false;
    bool stands_alone = p->token.starts_line || p->previous.kind == TOKEN_RIGHT_BRACE;
    return stands_alone && p->token.indent > group->opener.indent && brace_balance(p) < 0;
}

// As in `{{`, in a source with a `{` too many.
bool layout_at_spare_opener(Parser *p) {
    bool is_doubled = parser_at(p, TOKEN_LEFT_BRACE) && p->previous.kind == TOKEN_LEFT_BRACE && !p->token.starts_line;
    return is_doubled && brace_balance(p) > 0;
}

// In a source with a `}` too many: whether one of them lies in the rest of the failed statement, by its indentation.
bool layout_statement_lacks_opener(Parser *p) {
    const Group *group = innermost(p);
    Scanner ahead = p->scanner;
    Token token = p->token;
    uint32_t braces = p->braces;
    bool has_body = p->token.indent > group->statement_indent;
    for (int i = 0; i < STATEMENT_SEARCH_LIMIT && token.kind != TOKEN_END; i++, token = scanner_next(&ahead)) {
        bool is_closer = token.kind == TOKEN_RIGHT_BRACE;
        bool is_first = token.span.start == group->statement_start;
        if (token.starts_line && !is_first && token.indent + is_closer <= group->statement_indent) return false;
        if (is_closer && braces <= group->braces)
            return !is_first && (has_body || !token.starts_line) && brace_balance(p) < 0;
        has_body |= token.starts_line && !is_first;
        braces = braces + (token.kind == TOKEN_LEFT_BRACE) - is_closer;
    }
    return false;
}

// A name opens the next statement if it lines up with the failed one, and is not the rest of a broken string or list.
bool layout_name_starts_statement(const Parser *p) {
    return p->token.kind == TOKEN_NAME && p->token.starts_line && p->token.indent <= innermost(p)->statement_indent &&
           p->previous.kind != TOKEN_INVALID && p->previous.kind != TOKEN_COMMA;
}
