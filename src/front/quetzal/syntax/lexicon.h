// Quetzal's tokens, and what its operators mean.
#pragma once

#include "core/op.h"
#include "front/syntax/scanner.h"

enum {
    // Reserved in both editions.
    TOKEN_LET = TOKEN_FIRST_OWN,
    TOKEN_PROC,
    TOKEN_RETURN,
    TOKEN_INT,
    TOKEN_STRING_TYPE,
    // Reserved in the second.
    TOKEN_VAR,
    TOKEN_IF,
    TOKEN_ELSE,
    TOKEN_WHILE,
    TOKEN_FOR,
    TOKEN_IN,
    TOKEN_BREAK,
    TOKEN_CONTINUE,
    TOKEN_STRUCT,
    TOKEN_IMPORT,
    TOKEN_EXTERN,
    TOKEN_EXPORT,
    TOKEN_TRUE,
    TOKEN_FALSE,
    TOKEN_NIL,
    TOKEN_FLOAT_TYPE,
    TOKEN_BOOL,
    // Punctuation.
    TOKEN_SEMICOLON,
    TOKEN_COLON,
    TOKEN_DOT,
    TOKEN_DOT_DOT,
    TOKEN_QUESTION,
    TOKEN_FAT_ARROW,
    TOKEN_ASSIGN,
    TOKEN_PLUS_ASSIGN,
    TOKEN_MINUS_ASSIGN,
    TOKEN_STAR_ASSIGN,
    TOKEN_SLASH_ASSIGN,
    TOKEN_PERCENT_ASSIGN,
    // Operators.
    TOKEN_OR,
    TOKEN_AND,
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_LESS,
    TOKEN_LESS_OR_EQUAL,
    TOKEN_GREATER,
    TOKEN_GREATER_OR_EQUAL,
    TOKEN_DEFAULT,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_BAR,
    TOKEN_CARET,
    TOKEN_STAR,
    TOKEN_SLASH,
    TOKEN_PERCENT,
    TOKEN_AMPERSAND,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_SHIFT_IN_ZEROS,
    TOKEN_BANG,
    TOKEN_TILDE,
    // Words that are keywords only in their place. The scanner gives them as names.
    TOKEN_ENUM,
    TOKEN_MATCH,
    TOKEN_PRIVATE,
    TOKEN_TEST,
    // Marks of other languages, which no Quetzal program can hold. They are tokens only so that errors can name them.
    TOKEN_ARROW,
    TOKEN_COLON_ASSIGN,
    TOKEN_PLUS_PLUS,
    TOKEN_HASH,
    TOKEN_COLON_COLON,
    TOKEN_ELLIPSIS,      // It is ours only at the end of an extern's parameters.
    TOKEN_OTHER_FOREIGN, // The rest are told apart by their text.
};

typedef enum { LEVEL_NONE, LEVEL_OR, LEVEL_AND, LEVEL_COMPARISON, LEVEL_DEFAULT, LEVEL_SUM, LEVEL_PRODUCT } Level;

typedef struct {
    const char *spelling;
    Level level; // A higher one binds tighter. None for a unary operator.
    Op op;       // Unused by `||`, `&&` and `??`, which branch.
} Operator;

// The `&` before an argument.
extern const Operator quetzal_reference_sign;

extern const Lexicon quetzal_first_lexicon, quetzal_second_lexicon;

// Whether the token is this name or keyword.
bool quetzal_is_word(const Token *token, const char *word);

// The keyword that `word` is in the second edition, or TOKEN_NAME.
TokenKind quetzal_later_keyword(const char *word);

// Each gives NULL if the token is no such operator. For `+=`, the last gives `+`.
const Operator *quetzal_binary_operator(TokenKind kind);
const Operator *quetzal_unary_operator(TokenKind kind);
const Operator *quetzal_compound_operator(TokenKind kind);
