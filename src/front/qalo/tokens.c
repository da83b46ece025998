#include "front/qalo/tokens.h"

#include "front/qalo/qalo.h"

static const Spelling SPELLINGS[] = {
    {"let", TOKEN_LET},
    {"return", TOKEN_RETURN},
    {"fn", TOKEN_FN},
    {"if", TOKEN_IF},
    {"else", TOKEN_ELSE},
    {"true", TOKEN_TRUE},
    {"false", TOKEN_FALSE},
    {";", TOKEN_SEMICOLON},
    {":", TOKEN_COLON},
    {"=", TOKEN_ASSIGN},
    {"!", TOKEN_BANG},
    {"||", TOKEN_BINARY + OPERATOR_OR},
    {"&&", TOKEN_BINARY + OPERATOR_AND},
    {"==", TOKEN_BINARY + OPERATOR_EQUAL},
    {"!=", TOKEN_BINARY + OPERATOR_NOT_EQUAL},
    {"<", TOKEN_BINARY + OPERATOR_LESS},
    {">", TOKEN_BINARY + OPERATOR_GREATER},
    {"<=", TOKEN_BINARY + OPERATOR_LESS_OR_EQUAL},
    {">=", TOKEN_BINARY + OPERATOR_GREATER_OR_EQUAL},
    {"+", TOKEN_BINARY + OPERATOR_ADD},
    {"-", TOKEN_BINARY + OPERATOR_SUBTRACT},
    {"*", TOKEN_BINARY + OPERATOR_MULTIPLY},
    {"/", TOKEN_BINARY + OPERATOR_DIVIDE},
    {"%", TOKEN_BINARY + OPERATOR_REMAINDER},
    {"++", TOKEN_FOREIGN},
    {"+=", TOKEN_FOREIGN},
    {"-=", TOKEN_FOREIGN},
    {"*=", TOKEN_FOREIGN},
    {"/=", TOKEN_FOREIGN},
    {":=", TOKEN_FOREIGN},
    {"===", TOKEN_FOREIGN},
    {"!==", TOKEN_FOREIGN},
    {"=>", TOKEN_FOREIGN},
    {"->", TOKEN_FOREIGN},
    {"/*", TOKEN_FOREIGN},
    {0},
};

// Floats are scanned only to be refused by name.
const Lexicon qalo_lexicon = {
    .spellings = SPELLINGS, .line_comment = "//", .has_floats = true, .strings_span_lines = true};

// An indented name is as likely to be an item of a list that spans lines as to start a statement.
static bool resumes_at(const Token *token) {
    TokenKind kind = token->kind;
    if (!token->starts_line) return false;
    if (kind == TOKEN_NAME || kind == TOKEN_FN) return token->indent == 0;
    return kind == TOKEN_LET || kind == TOKEN_RETURN || kind == TOKEN_IF;
}

const Grammar qalo_grammar = {&qalo_lexicon, TOKEN_SEMICOLON, resumes_at, .branches = {TOKEN_ELSE}};
