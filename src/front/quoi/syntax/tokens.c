// Quoi's words and marks, as the scanner and the parser's recovery need them.
#include "front/quoi/quoi.h"
#include "front/quoi/syntax/parse.h"

static const Spelling spellings[] = {
    {"block", TOKEN_BLOCK},
    {"bool", TOKEN_BOOL},
    {"datatype", TOKEN_DATATYPE},
    {"else", TOKEN_ELSE},
    {"elseif", TOKEN_ELSEIF},
    {"end", TOKEN_BLOCK_END},
    {"false", TOKEN_FALSE},
    {"fun", TOKEN_FUN},
    {"if", TOKEN_IF},
    {"int", TOKEN_INT},
    {"list", TOKEN_LIST},
    {"loop", TOKEN_LOOP},
    {"print", TOKEN_PRINT},
    {"printf", TOKEN_PRINTF},
    {"return", TOKEN_RETURN},
    {"string", TOKEN_STRING_TYPE},
    {"true", TOKEN_TRUE},

    {"->", TOKEN_ARROW},
    {"@", TOKEN_AT},
    {":", TOKEN_COLON},
    {".", TOKEN_DOT},
    {"=", TOKEN_EQUALS},
    {"-", TOKEN_MINUS},

#define MARK(spelling, quoi) {spelling, TOKEN_FOREIGN},
#include "front/quoi/syntax/marks.def"
#undef MARK
    {0},
};

static void read_escape(Scanner *scanner, Buffer *value) {
    Text character = scanner_take_character(scanner);
    switch (character.bytes[0]) {
    case 'n': buffer_add_byte(value, '\n'); break;
    case 'r': buffer_add_byte(value, '\r'); break;
    case 't': buffer_add_byte(value, '\t'); break;
    default: buffer_add(value, character);
    }
}

bool quoi_starts_type(TokenKind kind) {
    return kind == TOKEN_INT || kind == TOKEN_BOOL || kind == TOKEN_STRING_TYPE || kind == TOKEN_LIST;
}

static bool resumes_at(const Token *token) {
    switch (token->kind) {
    case TOKEN_BLOCK:
    case TOKEN_DATATYPE:
    case TOKEN_FUN:
    case TOKEN_IF:
    case TOKEN_LOOP:
    case TOKEN_PRINT:
    case TOKEN_PRINTF:
    case TOKEN_RETURN: return token->starts_line;
    default: return token->starts_line && quoi_starts_type(token->kind);
    }
}

const Lexicon quoi_lexicon = {.spellings = spellings, .line_comment = ";", .read_escape = read_escape};

const Grammar quoi_grammar = {&quoi_lexicon, TOKEN_DOT, resumes_at, .branches = {TOKEN_ELSE, TOKEN_ELSEIF}};
