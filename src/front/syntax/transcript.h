// A source's tokens as its parser took them, each with the part that it plays. The formatter knows a language by this
// alone.
#pragma once

#include "front/syntax/scanner.h"

typedef enum {
    // parser.c gives these.
    PIECE_OPENER = 1 << 0,
    PIECE_CLOSER = 1 << 1,
    PIECE_STATEMENT = 1 << 2, // It starts one.
    PIECE_ITEM = 1 << 3,      // It starts an item of a list.
    PIECE_TERMINATOR = 1 << 4,
    // A language gives the rest, with parser_mark.
    PIECE_TIGHT = 1 << 5,     // No space comes before it.
    PIECE_ARM = 1 << 6,       // It starts an item that has a line to itself, unless all of them share one.
    PIECE_CONDITION = 1 << 7, // It starts what stands between a keyword and its block.
    PIECE_LITERAL = 1 << 8,   // A `{` that is laid out as a `[` is.
    PIECE_BRANCH = 1 << 9,    // Such a word as `else`, which follows a `}` on its line.
} TokenRole;

// A token, or a whole string with its interpolations.
typedef struct {
    Text text; // As it is written.
    TokenKind kind;
    unsigned roles;
} Piece;

typedef struct Transcript {
    const Source *source;
    const Lexicon *lexicon;
    VEC(Piece) pieces;
    uint32_t open_strings;
} Transcript;

void transcript_add(Transcript *transcript, const Scanner *scanner, const Token *token, unsigned roles);

// The space and comments before a piece. With the count of pieces as `index`, those after the last.
Text transcript_gap(const Transcript *transcript, uint32_t index);

typedef struct {
    uint32_t line_ends; // Before it.
    Text text;          // Empty at the end of the gap. A line comment has lost any space at its end.
    bool ends_line;
} Comment;

// Takes the next comment off a gap. A `#!` line counts as one.
Comment transcript_take_comment(const Transcript *transcript, Text *gap);

// Whether both have the same pieces in the same roles, with the same comments between them.
bool transcripts_agree(const Transcript *one, const Transcript *other);
