// Qalo's words and marks, as the scanner and the parser's recovery need them.
#pragma once

#include "front/qalo/syntax.h"

enum {
    TOKEN_LET = TOKEN_FIRST_DYNAMIC,
    TOKEN_RETURN,
    TOKEN_FN,
    TOKEN_IF,
    TOKEN_ELSE,
    TOKEN_TRUE,
    TOKEN_FALSE,
    TOKEN_SEMICOLON,
    TOKEN_COLON,
    TOKEN_ASSIGN,
    TOKEN_BANG,
    TOKEN_BINARY, // A binary operator's kind is this plus its Operator.
    TOKEN_MINUS = TOKEN_BINARY + OPERATOR_SUBTRACT,
};

extern const Grammar qalo_grammar;
