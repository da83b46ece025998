#include "front/boomerang/tokens.h"

#include "front/boomerang/boomerang.h"

static const Spelling SPELLINGS[] = {
    {"print", TOKEN_PRINT},
    {"func", TOKEN_FUNC},
    {"return", TOKEN_RETURN},
    {"if", TOKEN_IF},
    {"not", TOKEN_NOT},
    {"true", TOKEN_TRUE},
    {"false", TOKEN_FALSE},
    {";", TOKEN_SEMICOLON},
    {"=", TOKEN_ASSIGN},
    {"==", TOKEN_BINARY + OPERATOR_EQUAL},
    {"+", TOKEN_BINARY + OPERATOR_ADD},
    {"-", TOKEN_BINARY + OPERATOR_SUBTRACT},
    {"*", TOKEN_BINARY + OPERATOR_MULTIPLY},
    {"/", TOKEN_BINARY + OPERATOR_DIVIDE},
    {"<-", TOKEN_BINARY + OPERATOR_SEND},
    {"@", TOKEN_BINARY + OPERATOR_AT},
    {"<", TOKEN_FOREIGN},
    {">", TOKEN_FOREIGN},
    {"<=", TOKEN_FOREIGN},
    {">=", TOKEN_FOREIGN},
    {"!=", TOKEN_FOREIGN},
    {"===", TOKEN_FOREIGN},
    {"!", TOKEN_FOREIGN},
    {"&&", TOKEN_FOREIGN},
    {"||", TOKEN_FOREIGN},
    {":=", TOKEN_FOREIGN},
    {"++", TOKEN_FOREIGN},
    {"+=", TOKEN_FOREIGN},
    {"-=", TOKEN_FOREIGN},
    {"*=", TOKEN_FOREIGN},
    {"/=", TOKEN_FOREIGN},
    {"%", TOKEN_FOREIGN},
    {"**", TOKEN_FOREIGN},
    {"//", TOKEN_FOREIGN},
    {"/*", TOKEN_FOREIGN},
    {0},
};

// A `{` opens an interpolation if, with something between, a `}` comes before the next `{` and the string's end.
static size_t interpolation_opener(Text rest) {
    if (rest.bytes[0] != '{') return 0;
    for (size_t i = 1; i < rest.size && rest.bytes[i] != '{' && rest.bytes[i] != '"'; i++)
        if (rest.bytes[i] == '}') return i > 1 ? 1 : 0;
    return 0;
}

const Lexicon boomerang_lexicon = {
    .spellings = SPELLINGS,
    .line_comment = "#",
    .block_comment_open = "##",
    .block_comment_close = "##",
    .has_floats = true,
    .has_leading_point = true,
    .strings_span_lines = true,
    .interpolation_opener = interpolation_opener,
    .interpolation_closer = TOKEN_RIGHT_BRACE,
};

// An indented name is as likely to be an item of a list that spans lines as to start a statement.
static bool resumes_at(const Token *token) {
    TokenKind kind = token->kind;
    if (!token->starts_line) return false;
    if (kind == TOKEN_NAME || kind == TOKEN_FUNC) return token->indent == 0;
    return kind == TOKEN_PRINT || kind == TOKEN_RETURN || kind == TOKEN_IF;
}

const Grammar boomerang_grammar = {&boomerang_lexicon, TOKEN_SEMICOLON, .resumes_at = resumes_at};
