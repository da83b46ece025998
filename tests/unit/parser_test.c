// Tests the parser's helpers through a tiny language of sums, calls and blocks.
#include "front/syntax/parser.h"
#include "front_fixture.h"

enum { TOKEN_LET = TOKEN_FIRST_OWN, TOKEN_PLUS, TOKEN_SEMICOLON };

static bool resumes_at(const Token *token) {
    return token->kind == TOKEN_LET;
}

static const Spelling spellings[] = {{"let", TOKEN_LET}, {"+", TOKEN_PLUS}, {";", TOKEN_SEMICOLON}, {0}};
static const Lexicon lexicon = {.spellings = spellings,
                                .has_floats = true,
                                .has_exponents = true,
                                .has_hex = true,
                                .has_digit_separators = true,
                                .strings_span_lines = true};
static const Grammar grammar = {&lexicon, TOKEN_SEMICOLON, .resumes_at = resumes_at};

static void parse_sum(Parser *p);

// term = NAME | "(" [ sum { "," sum } ] ")"
static void parse_term(Parser *p) {
    if (parser_at(p, TOKEN_LEFT_PAREN)) {
        parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
        while (parser_next_item(p)) parse_sum(p);
        parser_close(p);
    } else if (!parser_accept(p, TOKEN_NAME)) {
        parser_expected(p, MESSAGE(MSG_AN_EXPRESSION));
    }
}

// sum = term { "+" term }
static void parse_sum(Parser *p) {
    Chain chain = parser_begin_chain(p);
    parse_term(p);
    while (parser_accept(p, TOKEN_PLUS)) {
        parser_extend_chain(p, &chain);
        parse_term(p);
    }
    parser_end_chain(p, &chain);
}

// statement = "{" { statement } "}" | [ "let" NAME ] sum ";"
static void parse_statement(Parser *p) {
    if (parser_at(p, TOKEN_LEFT_BRACE)) {
        parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
        while (parser_next_statement(p)) parse_statement(p);
        parser_close(p);
        return;
    }
    if (parser_accept(p, TOKEN_LET)) parser_expect(p, TOKEN_NAME);
    parse_sum(p);
    parser_expect_terminator(p);
}

static Parser parsed(Fixture *fixture, Goal goal, const char *text) {
    Parser parser = parser_new(job_new(fixture, goal), &grammar, source_of(fixture, text));
    while (parser_next_statement(&parser)) parse_statement(&parser);
    return parser;
}

static const char *errors_of(Fixture *fixture, const char *text) {
    parsed(fixture, GOAL_PROGRAM, text);
    return errors_in_short(fixture);
}

static void each_wrong_statement_gives_one_error(void **state) {
    assert_string_equal(errors_of(*state, "let a (b, c,); { a + (); }"), "");
    assert_string_equal(errors_of(*state, "a + + $ +;\n{ a + }\nlet let a;\n)\nlet b +;"),
                        "1:5 E0020, 2:7 E0020, 3:5 E0023, 4:1 E0022, 5:7 E0020");
    assert_string_equal(errors_of(*state, "{ a + { +; +; } +;\nb; }"), "1:7 E0020");
}

static void a_terminator_is_missed_where_its_statement_ends(void **state) {
    assert_string_equal(errors_of(*state, "a + b\n\nc\nlet d e"), "1:6 E0021, 3:2 E0021, 4:8 E0021");
}

static void a_bracket_is_unclosed_where_it_opens(void **state) {
    assert_string_equal(errors_of(*state, "a + (b, c;\nd;"), "1:5 E0022");
    assert_string_equal(errors_of(*state, "{ (a + (b) }"), "1:3 E0022");
    assert_string_equal(errors_of(*state, "{\n {\n  a;"), "2:2 E0022");
    assert_string_equal(errors_of(*state, "(a\n b);"), "2:2 E0020");
}

static void names_in_failed_statements_are_remembered(void **state) {
    Parser parser = parsed(*state, GOAL_PROGRAM, "let good a;\n{ let fine a; let before + after; }");
    assert_true(skipped_has(parser.skipped, "before"));
    assert_true(skipped_has(parser.skipped, "after"));
    assert_int_equal(parser.skipped->names.count, 2);
}

static void input_ends_early_only_if_more_could_mend_it(void **state) {
    static const char *const unfinished[] = {"a +", "(a,", "{ a;", "let", "a + \"text"};
    static const char *const finished[] = {"", "a", "a + ;", "a)", "+;\n{"};
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        assert_true(parsed(*state, GOAL_PROMPT, unfinished[i]).job->ended_early);
        assert_false(parsed(*state, GOAL_PROMPT, finished[i]).job->ended_early);
    }
}

static const char *nested(Fixture *fixture, size_t depth, const char *after_each) {
    return text_format(&fixture->arena, "%sa%s;", repeated(fixture, "(", depth),
                       repeated(fixture, text_format(&fixture->arena, ")%s", after_each), depth));
}

static void limits_stop_the_parser_just_past_them(void **state) {
    Fixture *fixture = *state;
    assert_string_equal(errors_of(fixture, nested(fixture, MAX_NESTING, "")), "");
    assert_string_equal(errors_of(fixture, nested(fixture, MAX_NESTING + 1, "")), "1:1001 E0024");
    assert_true(parsed(fixture, GOAL_PROGRAM, repeated(fixture, "{", 1000000)).stopped);
    assert_string_equal(errors_in_short(fixture), "1:1001 E0024");

    const char *longest = repeated(fixture, "+a", MAX_CHAIN);
    assert_string_equal(errors_of(fixture, text_format(&fixture->arena, "a%s; a%s; a%s;", longest, longest, longest)),
                        "");
    assert_string_equal(errors_of(fixture, text_format(&fixture->arena, "a%s+a;", longest)), "1:200002 E0024");
    assert_false(parsed(fixture, GOAL_PROGRAM, nested(fixture, 2, longest)).stopped);
    assert_true(parsed(fixture, GOAL_PROGRAM, nested(fixture, 3, longest)).stopped);
}

static int64_t integer_of(Fixture *fixture, const char *text, bool negative, uint32_t bits) {
    Parser parser = parser_new(job_new(fixture, GOAL_PROGRAM), &grammar, source_of(fixture, text));
    return parser_integer(&parser, parser.token, negative, bits);
}

static void integers_reach_their_limits_and_no_further(void **state) {
    Fixture *fixture = *state;
    assert_true(integer_of(fixture, "9223372036854775808", true, 64) == INT64_MIN);
    assert_true(integer_of(fixture, "0009_223_372_036_854_775_807", false, 64) == INT64_MAX);
    assert_true(integer_of(fixture, "0xFFFFffffFFFFfffe", false, 64) == -2);
    assert_true(integer_of(fixture, "2147483648", true, 32) == INT32_MIN);
    integer_of(fixture, "2147483648", false, 32);
    assert_string_equal(errors_in_short(fixture), "1:1 E0015");
    integer_of(fixture, "0x10000000000000000", false, 64);
    assert_string_equal(errors_in_short(fixture), "1:1 E0015");
}

static double float_of(Fixture *fixture, const char *text) {
    Parser parser = parser_new(job_new(fixture, GOAL_PROGRAM), &grammar, source_of(fixture, text));
    return parser_float(&parser, parser.token);
}

static void floats_are_read_exactly(void **state) {
    assert_true(float_of(*state, "0.1") == 0.1);
    assert_true(float_of(*state, "1_2.5E+1") == 125.0);
    assert_true(float_of(*state, "4.9e-324") == 0x1p-1074);
    assert_true(float_of(*state, "1e-99999999999999999999") == 0.0);
    assert_string_equal(errors_in_short(*state), "");
    float_of(*state, "1.8e308");
    assert_string_equal(errors_in_short(*state), "1:1 E0015");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(each_wrong_statement_gives_one_error),
        FIXTURE_TEST(a_terminator_is_missed_where_its_statement_ends),
        FIXTURE_TEST(a_bracket_is_unclosed_where_it_opens),
        FIXTURE_TEST(names_in_failed_statements_are_remembered),
        FIXTURE_TEST(input_ends_early_only_if_more_could_mend_it),
        FIXTURE_TEST(limits_stop_the_parser_just_past_them),
        FIXTURE_TEST(integers_reach_their_limits_and_no_further),
        FIXTURE_TEST(floats_are_read_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
