#include "front/syntax/scanner.h"
#include "front_fixture.h"

#include <string.h>

enum { TOKEN_IF = TOKEN_FIRST_OWN, TOKEN_MARK };

static const Spelling spellings[] = {{"if", TOKEN_IF},   {"<", TOKEN_MARK},  {"<<=", TOKEN_MARK},
                                     {"<<", TOKEN_MARK}, {"..", TOKEN_MARK}, {0}};

static void read_escape(Scanner *scanner, Buffer *value) {
    const char *backslash = scanner->at - 1;
    if (scanner_take_character(scanner).bytes[0] == 'q')
        buffer_add_byte(value, '"');
    else
        scanner_fault(scanner, backslash, MESSAGE(MSG_UNEXPECTED_CHARACTER, "escape"));
}

static size_t backslash_paren(Text rest) {
    return strncmp(rest.bytes, "\\(", 2) == 0 ? 2 : 0;
}

static const Lexicon rich = {.spellings = spellings,
                             .line_comment = "//",
                             .block_comment_open = "/*",
                             .block_comment_close = "*/",
                             .has_floats = true,
                             .has_exponents = true,
                             .has_hex = true,
                             .has_digit_separators = true,
                             .read_escape = read_escape,
                             .interpolation_opener = backslash_paren,
                             .interpolation_closer = TOKEN_RIGHT_PAREN};

static const Lexicon raw = {.spellings = spellings,
                            .line_comment = "#",
                            .block_comment_open = "##",
                            .block_comment_close = "##",
                            .has_floats = true,
                            .has_leading_point = true,
                            .strings_span_lines = true};

// The tokens as `kind:text`, with `/` before one that starts a line and the code of any fault after it.
static const char *scanned(Fixture *fixture, const Lexicon *lexicon, const char *text) {
    static const char *const kinds[] = {"", "bad", "name:", "int:", "float:", "string:", "head:", "middle:", "tail:"};
    Scanner scanner = scanner_new(&fixture->arena, lexicon, source_of(fixture, text));
    Buffer out = {.arena = &fixture->arena};
    for (Token token = scanner_next(&scanner); token.kind != TOKEN_END; token = scanner_next(&scanner)) {
        if (out.size) buffer_add(&out, text_of(token.starts_line ? " / " : " "));
        if (token.kind < TOKEN_LEFT_PAREN) buffer_add(&out, text_of(kinds[token.kind]));
        if (token.kind != TOKEN_INVALID) buffer_add(&out, token.text);
        if (token.fault) buffer_format(&out, "!%s", message_code(token.fault->message.id));
    }
    return buffer_text(&out).bytes;
}

static void the_longest_mark_wins_and_keywords_are_whole_words(void **state) {
    assert_string_equal(scanned(*state, &rich, "if iffy<<=<<<(_1"), "if name:iffy <<= << < ( name:_1");
}

static void names_are_composed_and_interned(void **state) {
    Fixture *fixture = *state;
    Scanner scanner = scanner_new(&fixture->arena, &rich, source_of(fixture, "an\u0303o\u00A0a\u00F1o\u2003\u212Bx"));
    Token decomposed = scanner_next(&scanner);
    assert_string_equal(decomposed.text.bytes, "a\u00F1o");
    assert_int_equal(decomposed.span.end - decomposed.span.start, 5);
    assert_ptr_equal(scanner_next(&scanner).text.bytes, decomposed.text.bytes);
    assert_string_equal(scanner_next(&scanner).text.bytes, "\u00C5x");
}

static void numbers_follow_the_lexicon(void **state) {
    assert_string_equal(scanned(*state, &rich, "0xfF 1_000 2e-3 1.5 0..3 1_ 0x 2e"),
                        "int:0xfF int:1_000 float:2e-3 float:1.5 int:0 .. int:3 bad!E0014 bad!E0014 bad!E0014");
    assert_string_equal(scanned(*state, &raw, ".5 0xf 1_0 1e3"), "float:.5 bad!E0014 bad!E0014 bad!E0014");
}

static void comments_keep_their_line_ends(void **state) {
    assert_string_equal(scanned(*state, &rich, "#!/bin/x\na /* */ b /*\n*/ c // d\ne /*/"),
                        "name:a name:b / name:c / name:e bad!E0013");
    assert_string_equal(scanned(*state, &raw, "a ## # ## b # c ##\nd"), "name:a name:b / name:d");
}

static void strings_follow_the_lexicon(void **state) {
    assert_string_equal(scanned(*state, &rich, "\"a\\qb\" \"\" \"\\z\" \"open\\\nx"),
                        "string:a\"b string: string:!E0010 bad!E0012 / name:x");
    assert_string_equal(scanned(*state, &raw, "\"a\\\nb\\\" \"open"), "string:a\\\nb\\ bad!E0012");
}

static void interpolations_nest(void **state) {
    assert_string_equal(scanned(*state, &rich, "\"a\\(f(\"b\\(x)\"))c\\(y)d\")"),
                        "head:a name:f ( head:b name:x tail: ) middle:c name:y tail:d )");
    assert_string_equal(scanned(*state, &rich, "\"a\\(x\n)"), "bad!E0012 / )");
    assert_string_equal(scanned(*state, &rich, "\"a\\(\"\"\n)"), "head:a string: bad!E0012 / )");
}

static void a_copy_reads_ahead_by_itself(void **state) {
    Fixture *fixture = *state;
    Scanner scanner = scanner_new(&fixture->arena, &rich, source_of(fixture, "\"\\(x)\" \"\\(("));
    assert_int_equal(scanner_next(&scanner).kind, TOKEN_STRING_HEAD);
    Scanner ahead = scanner;
    while (scanner_next(&ahead).kind != TOKEN_END) continue;
    assert_int_equal(scanner_next(&scanner).kind, TOKEN_NAME);
    assert_int_equal(scanner_next(&scanner).kind, TOKEN_STRING_TAIL);
}

static void stray_characters_are_named_safely(void **state) {
    Fixture *fixture = *state;
    assert_string_equal(scanned(fixture, &rich, "\u201Ctwo words\u201D x"), "bad!E0011 name:x");
    const Source *source = sources_add(&fixture->sources, "test", (Text){"\0\x1b\u200B", 5});
    Scanner scanner = scanner_new(&fixture->arena, &rich, source);
    assert_string_equal(scanner_next(&scanner).fault->message.first, "U+0000");
    assert_string_equal(scanner_next(&scanner).fault->message.first, "U+001B");
    assert_string_equal(scanner_next(&scanner).fault->message.first, "U+200B");
    assert_int_equal(scanner_next(&scanner).kind, TOKEN_END);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(the_longest_mark_wins_and_keywords_are_whole_words),
        FIXTURE_TEST(names_are_composed_and_interned),
        FIXTURE_TEST(numbers_follow_the_lexicon),
        FIXTURE_TEST(comments_keep_their_line_ends),
        FIXTURE_TEST(strings_follow_the_lexicon),
        FIXTURE_TEST(interpolations_nest),
        FIXTURE_TEST(a_copy_reads_ahead_by_itself),
        FIXTURE_TEST(stray_characters_are_named_safely),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
