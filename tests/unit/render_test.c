#include "base_fixture.h"

#include "base/render.h"

#include <string.h>

static Span find(const Source *source, const char *part) {
    uint32_t start = source->base + (uint32_t)(strstr(source->text.bytes, part) - source->text.bytes);
    return (Span){start, start + (uint32_t)strlen(part)};
}

static Diagnostic *add_error(Fixture *f, Span span, const char *text) {
    Diagnostic *error = ARENA_NEW(&f->arena, Diagnostic);
    *error = (Diagnostic){.severity = SEVERITY_ERROR, .code = "E0001", .span = span, .text = text};
    VEC_PUSH(&f->arena, &f->diagnostics.items, error);
    return error;
}

static const char *rendered(Fixture *f, RenderStyle style) {
    Buffer out = {.arena = &f->arena};
    render_diagnostics(&out, &f->diagnostics, style);
    return buffer_text(&out).bytes;
}

// The excerpt of an error at `part` of the source.
static const char *excerpt(Fixture *f, const char *source, const char *part) {
    f->diagnostics.items.count = 0;
    add_error(f, find(sources_add(&f->sources, "a", text_of(source)), part), "wrong");
    return strchr(rendered(f, RENDER_PLAIN), '\n') + 1;
}

static void add_full_error(Fixture *f) {
    const Source *source = sources_add(&f->sources, "a.ql", text_of("let total = 1;\nputs(totl);\n"));
    Diagnostic *error = add_error(f, find(source, "totl"), "unknown name");
    VEC_PUSH(&f->arena, &error->notes, ((Note){find(source, "total"), "declared here"}));
    diag_help(&f->diagnostics, error, MESSAGE(MSG_DID_YOU_MEAN, "total"));
}

static void an_error_shows_its_line_notes_and_help(void **state) {
    add_full_error(*state);
    assert_string_equal(rendered(*state, RENDER_PLAIN), "a.ql:2:6: error[E0001]: unknown name\n"
                                                        "    2 | puts(totl);\n"
                                                        "      |      ^^^^\n"
                                                        "a.ql:1:5: note: declared here\n"
                                                        "    1 | let total = 1;\n"
                                                        "      |     ^^^^^\n"
                                                        "help: did you mean `total`?\n");
    assert_non_null(strstr(rendered(*state, RENDER_COLOUR), "\x1B[1;31merror[E0001]:\x1B[0m unknown name\n"));
}

static void json_has_one_object_a_line(void **state) {
    add_full_error(*state);
    add_error(*state, (Span){0}, "\"\\\n\x1B\xFF\xC2\x9B");
    assert_string_equal(
        rendered(*state, RENDER_JSON),
        "{\"severity\":\"error\",\"code\":\"E0001\",\"message\":\"\\\"\\\\\\u000a\\u001b�\\u009b\",\"file\":null,"
        "\"line\":null,\"column\":null,\"end_line\":null,\"end_column\":null,\"help\":null,\"notes\":[]}\n"
        "{\"severity\":\"error\",\"code\":\"E0001\",\"message\":\"unknown name\",\"file\":\"a.ql\",\"line\":2,"
        "\"column\":6,\"end_line\":2,\"end_column\":10,\"help\":\"did you mean `total`?\",\"notes\":[{\"message\":"
        "\"declared here\",\"file\":\"a.ql\",\"line\":1,\"column\":5,\"end_line\":1,\"end_column\":10}]}\n");
}

static void the_caret_counts_terminal_cells(void **state) {
    Fixture *f = *state;
    assert_string_equal(excerpt(f, "\ta\tx", "x"), "    1 |     a   x\n      |         ^\n");
    assert_string_equal(excerpt(f, "日本 語 z", "語"), "    1 | 日本 語 z\n      |      ^^\n");
    assert_string_equal(excerpt(f, "e\u0301 x", "x"), "    1 | e\u0301 x\n      |   ^\n");
    assert_string_equal(excerpt(f, "ab\ncd", "\n"), "    1 | ab\n      |   ^\n");
    assert_string_equal(excerpt(f, "a bc\nde", "bc\nd"), "    1 | a bc\n      |   ^^\n");
}

static void control_characters_are_never_raw(void **state) {
    Fixture *f = *state;
    assert_string_equal(excerpt(f, "\x1B[2J\x7F\xC2\x9B x", "x"), "    1 | ␛[2J�� x\n      |        ^\n");
    Buffer out = {.arena = &f->arena};
    render_failure(&out, LOCALE_SPANISH, "a\nb\xFF", "c\a", RENDER_PLAIN);
    assert_string_equal(out.bytes, "qzllvm: error: a␊b�\nayuda: c␇\n");
}

static void a_long_line_shows_a_window(void **state) {
    Fixture *f = *state;
    const char *line = text_format(&f->arena, "%sx%s", repeated(f, "é", 100000), repeated(f, "b", 100000));
    assert_string_equal(excerpt(f, line, "x"),
                        text_format(&f->arena, "    1 | ...%sx%s...\n      | %s^\n", repeated(f, "é", 60),
                                    repeated(f, "b", 99), repeated(f, " ", 63)));
}

static void a_line_s_length_is_counted_in_characters(void **state) {
    Fixture *f = *state;
    const char *line = text_format(&f->arena, "%sx", repeated(f, "я", 159));
    assert_string_equal(excerpt(f, line, "x"),
                        text_format(&f->arena, "    1 | %s\n      | %s^\n", line, repeated(f, " ", 159)));
}

static void a_long_argument_is_cut_between_characters(void **state) {
    Fixture *f = *state;
    Diagnostic *error = add_error(f, (Span){0}, "wrong");
    diag_help(&f->diagnostics, error, MESSAGE(MSG_DID_YOU_MEAN, repeated(f, "€", 1000)));
    assert_string_equal(error->help, text_format(&f->arena, "did you mean `%s...`?", repeated(f, "€", 133)));
}

static void many_errors_show_the_first_by_place_and_a_count(void **state) {
    Fixture *f = *state;
    const Source *source = sources_add(&f->sources, "a", text_of(repeated(f, "x\n", 5000)));
    for (uint32_t line = 5000; line-- > 0;) {
        Span span = {source->base + 2 * line, source->base + 2 * line + 1};
        add_error(f, span, "first");
        add_error(f, span, "second");
    }
    const char *text = rendered(f, RENDER_PLAIN);
    assert_true(text_starts_with(text_of(text), TEXT_LITERAL("a:1:1: error[E0001]: first\n")));
    assert_string_equal(strstr(text, "a:10:1: error[E0001]: second"),
                        "a:10:1: error[E0001]: second\n   10 | x\n      | ^\n"
                        "qzllvm: error: 10000 errors in all; showing the first 20 and leaving out 9980 more\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(an_error_shows_its_line_notes_and_help),
        FIXTURE_TEST(json_has_one_object_a_line),
        FIXTURE_TEST(the_caret_counts_terminal_cells),
        FIXTURE_TEST(control_characters_are_never_raw),
        FIXTURE_TEST(a_long_line_shows_a_window),
        FIXTURE_TEST(a_line_s_length_is_counted_in_characters),
        FIXTURE_TEST(a_long_argument_is_cut_between_characters),
        FIXTURE_TEST(many_errors_show_the_first_by_place_and_a_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
