// What every recursive-descent parser needs: tokens, brackets, lists, limits, and recovery from errors.
//
// After a syntax error the parser has *failed*: `token` is a TOKEN_INVALID that never moves, so nothing matches and no
// further error is reported. Parse functions therefore need no error paths. They run to their end, making whatever
// they can, until the nearest parser_next_statement skips to a place where parsing can go on:
//
//     parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
//     while (parser_next_statement(p)) VEC_PUSH(p->arena, &block->statements, parse_statement(p));
//     block->span = parser_close(p);
#pragma once

#include "front/front.h"
#include "front/syntax/scanner.h"
#include "front/syntax/skipped.h"
#include "front/syntax/transcript.h"

enum {
    MAX_NESTING = 1000,
    MAX_CHAIN = 100000,
    MAX_FAULTS = 100000, // Syntax errors and bad tokens. A file with more is no program, and is not read to its end.
    MAX_TREE_HEIGHT = 200000, // Chains within chains add up, and every later phase recurses over the result.
};

typedef struct {
    const Lexicon *lexicon;
    TokenKind terminator;
    // Whether to go on from `token` after an error: typically, a keyword that starts a statement. Parsing also goes on
    // after a terminator and at the closer of the enclosing block.
    bool (*resumes_at)(const Token *token);
    TokenKind branches[2]; // Keywords that continue a statement after its `}`. The rest are 0.
} Grammar;

typedef struct Group Group;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    FrontJob *job;
    Token token;    // The next one to be taken.
    Token previous; // The last one taken.
    bool failed;
    bool stopped; // A limit was passed, and the rest of the source is left unread. Do not check such a tree.
    Skipped *skipped;
    void *state; // The language's own, if it needs any.

    // The rest is private.
    const Grammar *grammar;
    Scanner scanner;
    Token held;     // The real next token, while the parser has failed.
    unsigned roles; // Of the next token.
    VEC(Group) groups;
    VEC(const char *) names; // Those taken in the current top-level statement.
    uint32_t nesting, height, braces, earlier_errors, bad_tokens;
    bool has_counted_braces;
    int64_t brace_balance;
    uint32_t line_start;        // Of the first token on the line of the last one taken.
    uint32_t blamed;            // Where the next token started at the last error.
    uint32_t after_early_brace; // In `f(x})`, the `)` is out of place only because the `}` was.
    Span misaligned;            // The last block whose closer is indented less than its opener.
} Parser;

Parser parser_new(FrontJob *job, const Grammar *grammar, const Source *source);

// Tokens ------------------------------------------------------------------------------------------------------------

bool parser_at(const Parser *p, TokenKind kind);
Token parser_peek(const Parser *p, uint32_t distance); // At distance 0, `p->token`. It scans anew each time.
Token parser_advance(Parser *p);
bool parser_accept(Parser *p, TokenKind kind);

// Tells the formatter what part the next token plays.
void parser_mark(Parser *p, TokenRole role);

// Takes a token of this kind in that role, if one comes next.
bool parser_accept_as(Parser *p, TokenKind kind, TokenRole role);

// Makes the first character of the next token, which is punctuation, a token of this kind by itself.
void parser_split(Parser *p, TokenKind kind);

// Takes a token of this kind, or else fails and gives a TOKEN_INVALID whose text is "".
Token parser_expect(Parser *p, TokenKind kind);
Name parser_name(Parser *p);
Name parser_declared_name(Parser *p); // If it is missing, its uses are no further error.

// Takes the terminator, or reports it missing at the end of the statement. At the end of a prompt entry it may be left
// out. Check the language's other exceptions first.
void parser_expect_terminator(Parser *p);
void parser_report_missing_terminator(Parser *p); // For when the next statement plainly follows. It does not fail.

// As source_text, in the source that is being read.
Text parser_text(const Parser *p, Span span);

// From the start of `first` to the end of the last token taken.
Span parser_span_from(const Parser *p, Span first);

// The value of a number token as a signed integer of 32 or 64 bits, of which hex may use all. One that does not fit is
// reported, without failing.
int64_t parser_integer(Parser *p, Token token, bool negative, uint32_t bits);
double parser_float(Parser *p, Token token); // Of a TOKEN_FLOAT or a decimal TOKEN_INTEGER.

// Errors. Each gives a diagnostic to add help to; if the parser had already failed, one that nobody will see. --------

// Fails with "expected WHAT, found ...", or with a better reason: the token's own fault, or an unclosed bracket.
Diagnostic *parser_expected(Parser *p, Message what);
Diagnostic *parser_fail(Parser *p, Span span, Message message);
void parser_give_up(Parser *p); // Fails for an error that is already reported.

// Reports an error after which parsing can go straight on.
Diagnostic *parser_report(Parser *p, Span span, Message message);

// The same three, for when the help is known at once.
void parser_expected_with(Parser *p, Message what, Message help);
void parser_fail_with(Parser *p, Span span, Message message, Message help);
void parser_report_with(Parser *p, Span span, Message message, Message help);

// Groups: what stands between an opener and its closer. Each counts as a level of nesting. --------------------------

// Expects the opener. Always pair it with parser_close, failed or not.
void parser_open(Parser *p, TokenKind opener, TokenKind closer);

// Expects the closer, and gives the span of the whole group.
Span parser_close(Parser *p);

// Whether the innermost group has another item; takes the comma before it. A comma may follow the last item, so a
// language that forbids that looks at `p->previous` afterwards.
bool parser_next_item(Parser *p);

uint32_t parser_depth(const Parser *p);   // It grows by one with each group that is open.
TokenKind parser_closer(const Parser *p); // Of the innermost group.

// Whether the innermost group is being read with parser_next_item.
bool parser_in_list(const Parser *p);

// Whether the innermost group, or else the file, has another statement. Recovers from a failure in the one before.
bool parser_next_statement(Parser *p);

// Whether a `}` is missing from the source, and the next token steps back out of the innermost block's indentation.
bool parser_has_left_block(Parser *p);

// Limits. Passing one stops the parser. -----------------------------------------------------------------------------

// Around any other recursion, such as a unary operator's operand or an interpolation. Always pair them.
void parser_enter(Parser *p);
void parser_leave(Parser *p);

// A loop that makes a tree taller on each round: binary operators, postfix operators, else-ifs.
//
//     Chain chain = parser_begin_chain(p);
//     Expr *left = parse_operand(p);
//     while (parser_accept(p, TOKEN_PLUS)) {
//         parser_extend_chain(p, &chain);
//         left = sum(p, left, parse_operand(p));
//     }
//     parser_end_chain(p, &chain);
typedef struct {
    uint32_t length, height_before;
} Chain;

Chain parser_begin_chain(Parser *p);
void parser_extend_chain(Parser *p, Chain *chain);
void parser_end_chain(Parser *p, const Chain *chain);
