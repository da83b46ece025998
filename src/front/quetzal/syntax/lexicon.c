#include "front/quetzal/syntax/lexicon.h"

#include "base/utf8.h"

#include <string.h>
#include <utf8proc.h>

// Spellings ---------------------------------------------------------------------------------------------------------

enum { LATER_KEYWORD_COUNT = TOKEN_BOOL - TOKEN_VAR + 1 };

// The second edition's own keywords come first, so that the first edition can start further down the same table.
static const Spelling spellings[] = {
    {"var", TOKEN_VAR},
    {"if", TOKEN_IF},
    {"else", TOKEN_ELSE},
    {"while", TOKEN_WHILE},
    {"for", TOKEN_FOR},
    {"in", TOKEN_IN},
    {"break", TOKEN_BREAK},
    {"continue", TOKEN_CONTINUE},
    {"struct", TOKEN_STRUCT},
    {"import", TOKEN_IMPORT},
    {"extern", TOKEN_EXTERN},
    {"export", TOKEN_EXPORT},
    {"true", TOKEN_TRUE},
    {"false", TOKEN_FALSE},
    {"nil", TOKEN_NIL},
    {"float", TOKEN_FLOAT_TYPE},
    {"bool", TOKEN_BOOL},

    {"let", TOKEN_LET},
    {"proc", TOKEN_PROC},
    {"return", TOKEN_RETURN},
    {"int", TOKEN_INT},
    {"string", TOKEN_STRING_TYPE},

    {";", TOKEN_SEMICOLON},
    {":", TOKEN_COLON},
    {".", TOKEN_DOT},
    {"..", TOKEN_DOT_DOT},
    {"?", TOKEN_QUESTION},
    {"=>", TOKEN_FAT_ARROW},
    {"=", TOKEN_ASSIGN},
    {"+=", TOKEN_PLUS_ASSIGN},
    {"-=", TOKEN_MINUS_ASSIGN},
    {"*=", TOKEN_STAR_ASSIGN},
    {"/=", TOKEN_SLASH_ASSIGN},
    {"%=", TOKEN_PERCENT_ASSIGN},
    {"||", TOKEN_OR},
    {"&&", TOKEN_AND},
    {"==", TOKEN_EQUAL},
    {"!=", TOKEN_NOT_EQUAL},
    {"<", TOKEN_LESS},
    {"<=", TOKEN_LESS_OR_EQUAL},
    {">", TOKEN_GREATER},
    {">=", TOKEN_GREATER_OR_EQUAL},
    {"??", TOKEN_DEFAULT},
    {"+", TOKEN_PLUS},
    {"-", TOKEN_MINUS},
    {"|", TOKEN_BAR},
    {"^", TOKEN_CARET},
    {"*", TOKEN_STAR},
    {"/", TOKEN_SLASH},
    {"%", TOKEN_PERCENT},
    {"&", TOKEN_AMPERSAND},
    {"<<", TOKEN_SHIFT_LEFT},
    {">>", TOKEN_SHIFT_RIGHT},
    {">>>", TOKEN_SHIFT_IN_ZEROS},
    {"!", TOKEN_BANG},
    {"~", TOKEN_TILDE},

    {"->", TOKEN_ARROW},
    {":=", TOKEN_COLON_ASSIGN},
    {"++", TOKEN_PLUS_PLUS},
    {"#", TOKEN_HASH},
    {"::", TOKEN_COLON_COLON},
    {"...", TOKEN_ELLIPSIS},
    {"===", TOKEN_OTHER_FOREIGN},
    {"!==", TOKEN_OTHER_FOREIGN},
    {"<>", TOKEN_OTHER_FOREIGN},
    {"**", TOKEN_OTHER_FOREIGN},
    {"..=", TOKEN_OTHER_FOREIGN},
    {"|=", TOKEN_OTHER_FOREIGN},
    {"&=", TOKEN_OTHER_FOREIGN},
    {"^=", TOKEN_OTHER_FOREIGN},
    {"<<=", TOKEN_OTHER_FOREIGN},
    {">>=", TOKEN_OTHER_FOREIGN},
    {">>>=", TOKEN_OTHER_FOREIGN},
    {"..<", TOKEN_OTHER_FOREIGN},
    {0},
};

bool quetzal_is_word(const Token *token, const char *word) {
    return (token->kind == TOKEN_NAME || token->kind >= TOKEN_FIRST_OWN) && token->text.bytes[0] == word[0] &&
           text_equal(token->text, text_of(word));
}

TokenKind quetzal_later_keyword(const char *word) {
    for (size_t i = 0; i < LATER_KEYWORD_COUNT; i++)
        if (strcmp(spellings[i].spelling, word) == 0) return spellings[i].kind;
    return TOKEN_NAME;
}

// Escapes -----------------------------------------------------------------------------------------------------------

static void reject_escape(Scanner *s, const char *start, MessageId message, const Message *help) {
    const char *escape = text_to_string(s->arena, (Text){start, (size_t)(s->at - start)});
    scanner_fault(s, start, MESSAGE(message, escape))->help = help;
}

// Reads exactly `count` digits, or gives false.
static bool read_digits(Scanner *s, uint32_t base, int count, uint32_t *value) {
    for (; count; count--, s->at++) {
        int c = (unsigned char)*s->at;
        if (!c || !strchr("0123456789abcdefABCDEF", c)) return false;
        uint32_t digit = (uint32_t)(c <= '9' ? c - '0' : (c | ('a' - 'A')) - 'a' + 10);
        if (digit >= base) return false;
        *value = *value * base + digit;
    }
    return true;
}

static void read_byte(Scanner *s, Buffer *out, const char *start, uint32_t base, int digits) {
    static const Message forms = {.id = MSG_QUETZAL_BYTE_ESCAPES};
    uint32_t value = 0;
    if (!read_digits(s, base, digits, &value))
        reject_escape(s, start, MSG_QUETZAL_SHORT_ESCAPE, &forms);
    else if (value > UINT8_MAX)
        reject_escape(s, start, MSG_QUETZAL_ESCAPE_IS_NO_BYTE, &forms);
    buffer_add_byte(out, (char)value);
}

static void read_code_point(Scanner *s, Buffer *out, const char *start, int digits) {
    static const Message forms = {.id = MSG_QUETZAL_CODE_POINT_ESCAPES};
    uint32_t value = 0;
    if (!read_digits(s, 16, digits, &value))
        reject_escape(s, start, MSG_QUETZAL_SHORT_ESCAPE, &forms);
    else if (!utf8proc_codepoint_valid((int32_t)value))
        reject_escape(s, start, MSG_QUETZAL_ESCAPE_IS_NO_CODE_POINT, &forms);
    else
        utf8_add(out, (int32_t)value);
}

// escape = "\" ( LETTER | "x" HEX{2} | OCTAL{3} | "u" HEX{4} | "U" HEX{8} )
static void read_escape(Scanner *s, Buffer *out) {
    static const char letters[] = "ntrabfv\\\"";
    static const char meanings[] = "\n\t\r\a\b\f\v\\\"";
    static const Message all_escapes = {.id = MSG_QUETZAL_ALL_ESCAPES};
    const char *start = s->at - 1;
    char c = *s->at;
    if (c >= '0' && c <= '7') {
        read_byte(s, out, start, 8, 3);
        return;
    }
    scanner_take_character(s);
    const char *letter = memchr(letters, c, sizeof letters - 1);
    if (letter)
        buffer_add_byte(out, meanings[letter - letters]);
    else if (c == 'x')
        read_byte(s, out, start, 16, 2);
    else if (c == 'u' || c == 'U')
        read_code_point(s, out, start, c == 'u' ? 4 : 8);
    else
        reject_escape(s, start, MSG_QUETZAL_UNKNOWN_ESCAPE, &all_escapes);
}

static size_t interpolation_opener(Text rest) {
    return rest.size >= 2 && rest.bytes[0] == '\\' && rest.bytes[1] == '(' ? 2 : 0;
}

// The editions differ only in their keywords. The first reads everything else too, in order to name what it refuses.
#define COMMON_LEXICON                                                                                 \
    .line_comment = "//", .block_comment_open = "/*", .block_comment_close = "*/", .has_floats = true, \
    .has_exponents = true, .has_hex = true, .has_digit_separators = true, .read_escape = read_escape,  \
    .interpolation_opener = interpolation_opener, .interpolation_closer = TOKEN_RIGHT_PAREN, .item_mark = TOKEN_DOT

const Lexicon quetzal_first_lexicon = {.spellings = spellings + LATER_KEYWORD_COUNT, COMMON_LEXICON};
const Lexicon quetzal_second_lexicon = {.spellings = spellings, COMMON_LEXICON};

// Operators ---------------------------------------------------------------------------------------------------------

static const Operator binary_operators[] = {
    [TOKEN_OR] = {"||", LEVEL_OR, OP_SAME},
    [TOKEN_AND] = {"&&", LEVEL_AND, OP_SAME},
    [TOKEN_EQUAL] = {"==", LEVEL_COMPARISON, OP_EQUAL},
    [TOKEN_NOT_EQUAL] = {"!=", LEVEL_COMPARISON, OP_NOT_EQUAL},
    [TOKEN_LESS] = {"<", LEVEL_COMPARISON, OP_LESS},
    [TOKEN_LESS_OR_EQUAL] = {"<=", LEVEL_COMPARISON, OP_LESS_OR_EQUAL},
    [TOKEN_GREATER] = {">", LEVEL_COMPARISON, OP_GREATER},
    [TOKEN_GREATER_OR_EQUAL] = {">=", LEVEL_COMPARISON, OP_GREATER_OR_EQUAL},
    [TOKEN_DEFAULT] = {"??", LEVEL_DEFAULT, OP_SAME},
    [TOKEN_PLUS] = {"+", LEVEL_SUM, OP_ADD},
    [TOKEN_MINUS] = {"-", LEVEL_SUM, OP_SUBTRACT},
    [TOKEN_BAR] = {"|", LEVEL_SUM, OP_BIT_OR},
    [TOKEN_CARET] = {"^", LEVEL_SUM, OP_BIT_XOR},
    [TOKEN_STAR] = {"*", LEVEL_PRODUCT, OP_MULTIPLY},
    [TOKEN_SLASH] = {"/", LEVEL_PRODUCT, OP_DIVIDE},
    [TOKEN_PERCENT] = {"%", LEVEL_PRODUCT, OP_REMAINDER},
    [TOKEN_AMPERSAND] = {"&", LEVEL_PRODUCT, OP_BIT_AND},
    [TOKEN_SHIFT_LEFT] = {"<<", LEVEL_PRODUCT, OP_SHIFT_LEFT},
    [TOKEN_SHIFT_RIGHT] = {">>", LEVEL_PRODUCT, OP_SHIFT_RIGHT},
    [TOKEN_SHIFT_IN_ZEROS] = {">>>", LEVEL_PRODUCT, OP_SHIFT_RIGHT_UNSIGNED},
};

const Operator *quetzal_binary_operator(TokenKind kind) {
    return kind >= TOKEN_OR && kind <= TOKEN_SHIFT_IN_ZEROS ? &binary_operators[kind] : NULL;
}

const Operator quetzal_reference_sign = {"&", LEVEL_NONE, OP_SAME};

const Operator *quetzal_unary_operator(TokenKind kind) {
    static const Operator negate = {"-", LEVEL_NONE, OP_NEGATE};
    static const Operator deny = {"!", LEVEL_NONE, OP_NOT};
    static const Operator invert = {"~", LEVEL_NONE, OP_BIT_NOT};
    switch (kind) {
    case TOKEN_MINUS: return &negate;
    case TOKEN_BANG: return &deny;
    case TOKEN_TILDE: return &invert;
    default: return NULL;
    }
}

const Operator *quetzal_compound_operator(TokenKind kind) {
    switch (kind) {
    case TOKEN_PLUS_ASSIGN: return &binary_operators[TOKEN_PLUS];
    case TOKEN_MINUS_ASSIGN: return &binary_operators[TOKEN_MINUS];
    case TOKEN_STAR_ASSIGN: return &binary_operators[TOKEN_STAR];
    case TOKEN_SLASH_ASSIGN: return &binary_operators[TOKEN_SLASH];
    case TOKEN_PERCENT_ASSIGN: return &binary_operators[TOKEN_PERCENT];
    default: return NULL;
    }
}
