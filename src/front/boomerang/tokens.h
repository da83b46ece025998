// Boomerang's words and marks, as the scanner and the parser's recovery need them.
#pragma once

#include "front/boomerang/syntax.h"

enum {
    TOKEN_PRINT = TOKEN_FIRST_DYNAMIC,
    TOKEN_FUNC,
    TOKEN_RETURN,
    TOKEN_IF,
    TOKEN_NOT,
    TOKEN_TRUE,
    TOKEN_FALSE,
    TOKEN_SEMICOLON,
    TOKEN_ASSIGN,
    TOKEN_BINARY, // A binary operator's kind is this plus its Operator.
    TOKEN_MINUS = TOKEN_BINARY + OPERATOR_SUBTRACT,
    TOKEN_SEND = TOKEN_BINARY + OPERATOR_SEND,
};

extern const Grammar boomerang_grammar;
