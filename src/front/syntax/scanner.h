// Cuts a source into tokens, one at a time, by a table that each language supplies.
//
// The scanner reports nothing. A token carries what is wrong with it, and the parser reports that on reaching it, so
// text that is skipped after an error stays quiet. A copy of a Scanner reads ahead without disturbing the original.
#pragma once

#include "base/message.h"
#include "base/source.h"
#include "base/table.h"

// One of the kinds below, or one of a language's own, which it numbers from TOKEN_FIRST_OWN.
typedef int TokenKind;

enum {
    TOKEN_END,
    TOKEN_INVALID,
    TOKEN_NAME,
    TOKEN_INTEGER, // Never signed. parser_integer and parser_float give a number's value.
    TOKEN_FLOAT,
    TOKEN_STRING,
    // A string with interpolations comes as HEAD expression { MIDDLE expression } TAIL.
    TOKEN_STRING_HEAD,
    TOKEN_STRING_MIDDLE,
    TOKEN_STRING_TAIL,
    // Punctuation that every language has without listing it.
    TOKEN_LEFT_PAREN,
    TOKEN_RIGHT_PAREN,
    TOKEN_LEFT_BRACKET,
    TOKEN_RIGHT_BRACKET,
    TOKEN_LEFT_BRACE,
    TOKEN_RIGHT_BRACE,
    TOKEN_COMMA,
    TOKEN_FIRST_OWN,
};

typedef struct {
    Span span;
    Message message;
    const Message *help; // May be NULL.
    bool needs_more;     // More text at the end of the source could mend it.
} TokenFault;

typedef struct {
    TokenKind kind;
    Span span;
    bool starts_line; // A line end stands between it and the token before, or it is the first.
    uint32_t indent;  // The bytes of white space that its line opens with.
    // A name or keyword in NFC, interned, with a NUL after it; a string's value; otherwise the token as it is written.
    Text text;
    const TokenFault *fault; // Always there in an INVALID token, and in a string that has a bad escape.
} Token;

bool token_opens_bracket(TokenKind kind);
bool token_closes_bracket(TokenKind kind);
bool token_is_keyword(const Token *token);

typedef struct {
    const char *spelling;
    TokenKind kind;
} Spelling;

typedef struct Scanner Scanner;

// How one language writes its tokens.
typedef struct {
    const Spelling *spellings; // Keywords and punctuation in any order, ending with a zeroed row. The longest wins.

    const char *line_comment; // Each is NULL if the language has no such comment.
    const char *block_comment_open, *block_comment_close;

    bool has_floats;           // 1.5
    bool has_leading_point;    // .5
    bool has_exponents;        // 2e-3
    bool has_hex;              // 0xff
    bool has_digit_separators; // 1_000
    TokenKind item_mark;       // A number after it has no fraction, as in `t.1.0`. TOKEN_END if there is none.

    bool strings_span_lines;
    // Reads an escape and adds its value. The scanner is just past the backslash, at a character that is no line end.
    // NULL if a backslash is plain text.
    void (*read_escape)(Scanner *scanner, Buffer *value);
    // The size of the mark that opens an interpolation at the start of `rest`, or 0. NULL if there are none.
    size_t (*interpolation_opener)(Text rest);
    TokenKind interpolation_closer; // TOKEN_RIGHT_PAREN or TOKEN_RIGHT_BRACE.
} Lexicon;

typedef struct Vocabulary Vocabulary;
typedef struct Interpolation Interpolation;

struct Scanner {
    const char *at, *end; // An escape reader moves `at`. A NUL stands at `end`.
    Arena *arena;
    const Source *source;
    const Lexicon *lexicon;
    Vocabulary *vocabulary;
    const Interpolation *interpolation; // The innermost one that is open.
    uint32_t brackets;                  // How many are open inside it.
    uint32_t indent;
    bool follows_item_mark;
    const char *read_once;   // How far it has read on after a doubtful quote. It never does so twice, to stay linear.
    const TokenFault *fault; // Of the token being read.
};

Scanner scanner_new(Arena *arena, const Lexicon *lexicon, const Source *source);

// The next token; at the end, TOKEN_END for ever.
Token scanner_next(Scanner *scanner);

// Marks the text from `start` to `scanner->at` as wrong, unless the token already has a fault. Either way it gives a
// fault on which `help` may be set.
TokenFault *scanner_fault(Scanner *scanner, const char *start, Message message);

// Moves past one character, and gives its bytes.
Text scanner_take_character(Scanner *scanner);

// A name that comes from outside any source, as a token would have it. NULL if the text is not one name.
const char *scanner_name(Arena *arena, const char *text);

// How a keyword or punctuation mark is written, or NULL for any other kind.
const char *lexicon_spelling(const Lexicon *lexicon, TokenKind kind);
