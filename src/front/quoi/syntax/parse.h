// Quoi's tokens, and what the parts of its parser share.
#pragma once

#include "front/quoi/syntax/tree.h"
#include "front/syntax/parser.h"

enum {
    // The keywords run from TOKEN_BLOCK to TOKEN_TRUE.
    TOKEN_BLOCK = TOKEN_FIRST_OWN,
    TOKEN_BLOCK_END,
    TOKEN_BOOL,
    TOKEN_DATATYPE,
    TOKEN_ELSE,
    TOKEN_ELSEIF,
    TOKEN_FALSE,
    TOKEN_FUN,
    TOKEN_IF,
    TOKEN_INT,
    TOKEN_LIST,
    TOKEN_LOOP,
    TOKEN_PRINT,
    TOKEN_PRINTF,
    TOKEN_RETURN,
    TOKEN_STRING_TYPE,
    TOKEN_TRUE,

    TOKEN_ARROW,
    TOKEN_AT,
    TOKEN_COLON,
    TOKEN_DOT,
    TOKEN_EQUALS,
    TOKEN_MINUS,
    TOKEN_FOREIGN, // A mark from other languages, which is scanned only so that the error can help.
};

// tokens.c
extern const Grammar quoi_grammar;
bool quoi_starts_type(TokenKind kind); // By a keyword; a name may start one too.

// parse_expressions.c
const TypeSyntax *quoi_parse_type(Parser *p);
bool quoi_at_expression(const Parser *p);
Expr *quoi_parse_expression(Parser *p);
bool quoi_next_item(Parser *p); // As parser_next_item, but no comma may follow the last.
void quoi_show_usage(Parser *p, Diagnostic *error, const Operator *row);

// parse_declarations.c
Declarator quoi_parse_declarator(Parser *p);
void quoi_parse_function(Parser *p, Stmt *stmt);
void quoi_parse_datatype(Parser *p, Stmt *stmt);

// parse_statements.c
Body quoi_parse_braces(Parser *p);
