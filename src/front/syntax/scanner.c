#include "front/syntax/scanner.h"

#include "front/syntax/scanner_strings.h"
#include "runtime/text/bytes.h"

#include <string.h>
#include <utf8proc.h>

enum { ASCII_END = 0x80, LONGEST_QUOTED_NUMBER = 40 };

// What the scanner and all its copies know about a language's words and marks.
struct Vocabulary {
    Table words;                            // Every name met so far. A keyword's value is its Spelling.
    VEC(const Spelling *) marks[ASCII_END]; // By first byte.
};

static const Spelling common_spellings[] = {
    {"(", TOKEN_LEFT_PAREN}, {")", TOKEN_RIGHT_PAREN}, {"[", TOKEN_LEFT_BRACKET}, {"]", TOKEN_RIGHT_BRACKET},
    {"{", TOKEN_LEFT_BRACE}, {"}", TOKEN_RIGHT_BRACE}, {",", TOKEN_COMMA},        {0},
};

// Characters --------------------------------------------------------------------------------------------------------

typedef struct {
    int32_t code;
    size_t size;
} Character;

static Character character_at(const Scanner *s) {
    if ((unsigned char)*s->at < ASCII_END) return (Character){*s->at, 1};
    int32_t code = 0;
    utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)s->at, s->end - s->at, &code);
    return (Character){code, size > 0 ? (size_t)size : 1};
}

static bool is_digit(int32_t c) {
    return c >= '0' && c <= '9';
}

static bool is_hex_digit(int32_t c) {
    return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

static bool in_categories(int32_t c, utf8proc_category_t first, utf8proc_category_t last) {
    utf8proc_category_t category = utf8proc_category(c);
    return category >= first && category <= last;
}

static bool starts_name(int32_t c) {
    if (c < ASCII_END) return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    return in_categories(c, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_LO);
}

static bool continues_name(int32_t c) {
    if (c < ASCII_END) return starts_name(c) || is_digit(c);
    return in_categories(c, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_ND); // Letters, marks and digits.
}

bool is_name_character_at(const Scanner *s, const char *place) {
    return continues_name(character_at(&(Scanner){.at = place, .end = s->end}).code);
}

static bool is_space(int32_t c) {
    if (c < ASCII_END) return c == ' ' || (c >= '\t' && c <= '\r');
    return c == 0x85 || in_categories(c, UTF8PROC_CATEGORY_ZS, UTF8PROC_CATEGORY_ZP);
}

static bool is_curly_quote(int32_t c) {
    return (c >= 0x2018 && c <= 0x201F) || c == 0xAB || c == 0xBB;
}

static void skip_while(Scanner *s, bool (*belongs)(int32_t)) {
    for (Character c = character_at(s); belongs(c.code); c = character_at(s)) s->at += c.size;
}

static bool looking_at(const Scanner *s, const char *mark) {
    return mark && *s->at == *mark && strncmp(s->at, mark, strlen(mark)) == 0;
}

static Text text_from(const Scanner *s, const char *start) {
    return (Text){start, (size_t)(s->at - start)};
}

Text scanner_take_character(Scanner *scanner) {
    const char *start = scanner->at;
    if (start < scanner->end) scanner->at += character_at(scanner).size;
    return text_from(scanner, start);
}

TokenFault *scanner_fault(Scanner *scanner, const char *start, Message message) {
    TokenFault *fault = ARENA_NEW(scanner->arena, TokenFault);
    *fault = (TokenFault){.span = span_of(scanner, start, scanner->at), .message = message};
    if (!scanner->fault) scanner->fault = fault;
    return fault;
}

// Space and comments ------------------------------------------------------------------------------------------------

static bool at_interpolation_closer(const Scanner *s) {
    char closer = s->lexicon->interpolation_closer == TOKEN_RIGHT_PAREN ? ')' : '}';
    return s->interpolation && !s->brackets && *s->at == closer;
}

// An interpolation in braces ends at the first `}`, whatever that stands in.
static bool cuts_off_comment(const Scanner *s) {
    return *s->at == '}' && at_interpolation_closer(s);
}

static void skip_line_comment(Scanner *s) {
    while (!at_line_end(s) && !cuts_off_comment(s)) s->at++;
}

static void skip_block_comment(Scanner *s, Token *token) {
    const char *start = s->at;
    const char *close = s->lexicon->block_comment_close;
    s->at += strlen(s->lexicon->block_comment_open);
    Scanner ahead = *s;
    while (ahead.at < s->end && !cuts_off_comment(&ahead) && !looking_at(&ahead, close)) ahead.at++;
    bool is_closed = looking_at(&ahead, close);
    if (!is_closed) scanner_fault(s, start, MESSAGE(MSG_UNCLOSED_COMMENT, close))->needs_more = ahead.at == s->end;
    token->starts_line |= is_closed && memchr(start, '\n', (size_t)(ahead.at - start));
    s->at = is_closed ? ahead.at + strlen(close) : ahead.at;
}

static void skip_indent(Scanner *s) {
    s->indent = (uint32_t)strspn(s->at, " \t");
    s->at += s->indent;
}

// A string that must stay on one line cannot leave it through an interpolation either.
static bool interpolation_is_cut_off(const Scanner *s) {
    return s->interpolation && (s->lexicon->strings_span_lines ? s->at == s->end : at_line_end(s));
}

void scan_space(Scanner *s, Token *token) {
    while (!interpolation_is_cut_off(s)) {
        Character c = character_at(s);
        if (c.code == '\n') {
            token->starts_line = true;
            s->at++;
            skip_indent(s);
        } else if (is_space(c.code)) {
            s->at += c.size;
        } else if (looking_at(s, s->lexicon->block_comment_open)) {
            skip_block_comment(s, token);
        } else if (looking_at(s, s->lexicon->line_comment)) {
            skip_line_comment(s);
        } else {
            return;
        }
    }
}

// Names and numbers -------------------------------------------------------------------------------------------------

// The library puts each run of marks in order in quadratic time, so a name with an absurd run is left as it is.
static bool has_endless_marks(Text name) {
    enum { LONGEST_RUN = 256 };
    Scanner reader = {.at = name.bytes, .end = name.bytes + name.size};
    size_t run = 0;
    while (reader.at < reader.end && run <= LONGEST_RUN) {
        Character c = character_at(&reader);
        run = in_categories(c.code, UTF8PROC_CATEGORY_MN, UTF8PROC_CATEGORY_ME) ? run + 1 : 0;
        reader.at += c.size;
    }
    return run > LONGEST_RUN;
}

static Text composed(Arena *arena, Text name) {
    if (qz_bytes_are_ascii(name.bytes, name.size) || has_endless_marks(name)) return name;
    const utf8proc_option_t nfc = (utf8proc_option_t)(UTF8PROC_STABLE | UTF8PROC_COMPOSE);
    const uint8_t *bytes = (const uint8_t *)name.bytes;
    utf8proc_ssize_t size = (utf8proc_ssize_t)name.size;
    utf8proc_ssize_t count = utf8proc_decompose(bytes, size, NULL, 0, nfc);
    if (count < 0) return name;
    int32_t *codes = ARENA_ARRAY(arena, int32_t, (size_t)count + 1);
    size = utf8proc_reencode(codes, utf8proc_decompose(bytes, size, codes, count, nfc), nfc);
    return size < 0 ? name : (Text){(const char *)codes, (size_t)size};
}

const char *scanner_name(Arena *arena, const char *text) {
    Scanner reader = {.at = text, .end = text + strlen(text)};
    if (!starts_name(character_at(&reader).code)) return NULL;
    skip_while(&reader, continues_name);
    return reader.at == reader.end ? text_to_string(arena, composed(arena, text_of(text))) : NULL;
}

static void scan_name(Scanner *s, Token *token) {
    const char *start = s->at;
    skip_while(s, continues_name);
    const TableEntry *word = table_entry(s->arena, &s->vocabulary->words, composed(s->arena, text_from(s, start)));
    const Spelling *keyword = word->value;
    token->kind = keyword ? keyword->kind : TOKEN_NAME;
    token->text = word->key;
}

static void skip_digits(Scanner *s, bool (*belongs)(int32_t)) {
    bool separators = s->lexicon->has_digit_separators;
    while (belongs(*s->at) || (separators && *s->at == '_' && belongs(s->at[1]))) s->at++;
}

static bool skip_fraction(Scanner *s) {
    if (!s->lexicon->has_floats || s->follows_item_mark || *s->at != '.' || !is_digit(s->at[1])) return false;
    s->at++;
    skip_digits(s, is_digit);
    return true;
}

static bool skip_exponent(Scanner *s) {
    if (!s->lexicon->has_exponents || (*s->at != 'e' && *s->at != 'E')) return false;
    const char *digits = s->at + (s->at[1] == '+' || s->at[1] == '-' ? 2 : 1);
    if (!is_digit(*digits)) return false;
    s->at = digits;
    skip_digits(s, is_digit);
    return true;
}

// Takes the letters that a number runs into as well.
static TokenKind scan_malformed_number(Scanner *s, const char *start) {
    const char *shown = s->at;
    while (continues_name(character_at(s).code)) {
        scanner_take_character(s);
        if (s->at - start <= LONGEST_QUOTED_NUMBER) shown = s->at;
    }
    int size = shown - start < LONGEST_QUOTED_NUMBER ? (int)(shown - start) : LONGEST_QUOTED_NUMBER;
    const char *text = text_format(s->arena, "%.*s%s", size, start, start + size < s->at ? "..." : "");
    scanner_fault(s, start, MESSAGE(MSG_MALFORMED_NUMBER, text));
    return TOKEN_INVALID;
}

static TokenKind scan_number(Scanner *s) {
    const char *start = s->at;
    bool is_float = false;
    if (s->lexicon->has_hex && (looking_at(s, "0x") || looking_at(s, "0X")) && is_hex_digit(s->at[2])) {
        s->at += 2;
        skip_digits(s, is_hex_digit);
    } else {
        skip_digits(s, is_digit);
        is_float |= skip_fraction(s);
        is_float |= skip_exponent(s);
    }
    if (continues_name(character_at(s).code)) return scan_malformed_number(s, start);
    return is_float ? TOKEN_FLOAT : TOKEN_INTEGER;
}

// Punctuation, and what is left -------------------------------------------------------------------------------------

// As `x`, as `x` (U+1234), or for what cannot be seen, as U+1234 alone.
static const char *character_name(Arena *arena, Text bytes, int32_t code) {
    bool visible = in_categories(code, UTF8PROC_CATEGORY_ND, UTF8PROC_CATEGORY_SO);
    if (!visible) return text_format(arena, "U+%04X", (unsigned)code);
    if (code < ASCII_END) return text_format(arena, "`%c`", code);
    return text_format(arena, "`%.*s` (U+%04X)", (int)bytes.size, bytes.bytes, (unsigned)code);
}

// Takes what was meant as a string, so that neither its words nor its closing quote make another error.
static void skip_curly_string(Scanner *s) {
    Scanner ahead = *s;
    while (!at_line_end(&ahead)) {
        Character c = character_at(&ahead);
        ahead.at += c.size;
        if (is_curly_quote(c.code) || c.code == '"') {
            s->at = ahead.at;
            return;
        }
    }
}

static TokenKind scan_stray_character(Scanner *s) {
    static const Message straight_quotes = {.id = MSG_USE_STRAIGHT_QUOTES};
    int32_t code = character_at(s).code;
    Text bytes = scanner_take_character(s);
    const char *name = character_name(s->arena, bytes, code);
    bool curly = is_curly_quote(code);
    TokenFault *fault =
        scanner_fault(s, bytes.bytes, MESSAGE(curly ? MSG_CURLY_QUOTE : MSG_UNEXPECTED_CHARACTER, name));
    if (curly || code == '\'' || code == '`') fault->help = &straight_quotes;
    if (curly) skip_curly_string(s);
    return TOKEN_INVALID;
}

static const Spelling *longest_mark(const Scanner *s) {
    unsigned char first = (unsigned char)*s->at;
    if (first >= ASCII_END) return NULL;
    const Spelling *best = NULL;
    VEC_EACH (i, s->vocabulary->marks[first]) {
        const Spelling *mark = s->vocabulary->marks[first].items[i];
        if (looking_at(s, mark->spelling) && (!best || strlen(mark->spelling) > strlen(best->spelling))) best = mark;
    }
    return best;
}

static TokenKind scan_mark(Scanner *s) {
    const Spelling *mark = longest_mark(s);
    if (!mark) return scan_stray_character(s);
    s->at += strlen(mark->spelling);
    if (s->interpolation) {
        TokenKind closer = s->lexicon->interpolation_closer;
        if (mark->kind == (closer == TOKEN_RIGHT_PAREN ? TOKEN_LEFT_PAREN : TOKEN_LEFT_BRACE)) s->brackets++;
        if (mark->kind == closer) s->brackets--;
    }
    return mark->kind;
}

// Tokens ------------------------------------------------------------------------------------------------------------

bool token_opens_bracket(TokenKind kind) {
    return kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_LEFT_BRACE;
}

bool token_closes_bracket(TokenKind kind) {
    return kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET || kind == TOKEN_RIGHT_BRACE;
}

bool token_is_keyword(const Token *token) {
    return token->kind >= TOKEN_FIRST_OWN && starts_name(token->text.bytes[0]);
}

void scan_token(Scanner *s, Token *token) {
    int32_t c = character_at(s).code;
    if (s->fault)
        token->kind = TOKEN_INVALID;
    else if (interpolation_is_cut_off(s))
        token->kind = scan_unclosed_string(s, s->interpolation->quote);
    else if (s->at == s->end)
        token->kind = TOKEN_END;
    else if (starts_name(c))
        scan_name(s, token);
    else if (is_digit(c) || (c == '.' && s->lexicon->has_leading_point && is_digit(s->at[1])))
        token->kind = scan_number(s);
    else if (c == '"')
        token->kind = scan_string(s, token);
    else if (at_interpolation_closer(s))
        token->kind = scan_rest_of_string(s, token);
    else
        token->kind = scan_mark(s);
}

Token scanner_next(Scanner *scanner) {
    Token token = {.starts_line = scanner->at == scanner->source->text.bytes};
    if (token.starts_line && looking_at(scanner, "#!")) skip_line_comment(scanner);
    if (token.starts_line) skip_indent(scanner);
    scanner->fault = NULL;
    scan_space(scanner, &token);

    const char *start = scanner->at;
    scan_token(scanner, &token);
    if (token.kind == TOKEN_INVALID) scan_give_back_code(scanner, start);
    token.span = span_of(scanner, start, scanner->at);
    scanner->follows_item_mark = token.kind == scanner->lexicon->item_mark;
    token.indent = scanner->indent;
    token.fault = scanner->fault;
    if (!token.text.bytes) token.text = text_from(scanner, start);
    return token;
}

static void learn(Arena *arena, Vocabulary *vocabulary, const Spelling *spellings) {
    for (const Spelling *row = spellings; row->spelling; row++) {
        unsigned char first = (unsigned char)row->spelling[0];
        if (starts_name(first))
            table_entry(arena, &vocabulary->words, text_of(row->spelling))->value = (void *)row;
        else
            VEC_PUSH(arena, &vocabulary->marks[first], row);
    }
}

Scanner scanner_new(Arena *arena, const Lexicon *lexicon, const Source *source) {
    Vocabulary *vocabulary = ARENA_NEW(arena, Vocabulary);
    learn(arena, vocabulary, lexicon->spellings);
    learn(arena, vocabulary, common_spellings);
    return (Scanner){.at = source->text.bytes,
                     .end = source->text.bytes + source->text.size,
                     .read_once = source->text.bytes,
                     .arena = arena,
                     .source = source,
                     .lexicon = lexicon,
                     .vocabulary = vocabulary};
}

static const char *spelling_in(const Spelling *spellings, TokenKind kind) {
    while (spellings->spelling && spellings->kind != kind) spellings++;
    return spellings->spelling;
}

const char *lexicon_spelling(const Lexicon *lexicon, TokenKind kind) {
    return spelling_in(kind < TOKEN_FIRST_OWN ? common_spellings : lexicon->spellings, kind);
}
