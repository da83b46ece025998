// Private to the parser: the groups that are open, and guesses at what a broken source was meant to be. They go by its
// lines, its indentation and its count of braces, and none of them changes how a valid source is read.
#pragma once

#include "front/syntax/parser.h"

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

static inline Group *innermost(const Parser *p) {
    return &VEC_LAST(p->groups);
}

// From parser.c, for parser_recovery.c.
const char *parser_spelling(const Parser *p, TokenKind kind);
bool parser_at_group_end(const Parser *p);
void parser_step(Parser *p); // Takes the next token, and reports no fault of it.

// Each is about the innermost group, as it stands at the next token.
bool layout_closer_is_missing(Parser *p);
bool layout_closer_is_misaligned(const Parser *p);
bool layout_block_is_cut_off(Parser *p);
bool layout_line_lacks_closer(Parser *p);
bool layout_implies_brace(const Parser *p);
bool layout_at_spare_closer(Parser *p);
bool layout_at_spare_opener(Parser *p);
bool layout_statement_lacks_opener(Parser *p);
bool layout_name_starts_statement(const Parser *p);
