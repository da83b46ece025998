// What running a Quetzal program cannot show about its parser: spans, unfinished entries, and limits.
#include "front/quetzal/syntax/tree.h"
#include "front_fixture.h"

static File *entered(Fixture *fixture, FrontJob *job, const char *text) {
    return quetzal_parse(job, source_of(fixture, text), true);
}

static File *parsed(Fixture *fixture, const char *text) {
    return entered(fixture, job_new(fixture, GOAL_PROMPT), text);
}

static const Stmt *first_statement(Fixture *fixture, const File *file) {
    assert_string_equal(errors_in_short(fixture), "");
    assert_int_equal(file->declarations.items[0]->kind, DECL_STATEMENT);
    return file->declarations.items[0]->statement;
}

static const char *written(Fixture *fixture, const File *file, Span span) {
    return quetzal_excerpt(&fixture->arena, file->source, span);
}

static void a_declaration_keeps_the_place_of_each_name(void **state) {
    const File *file = parsed(*state, "private enum E[T] { A, B(x lib.S[T]) } import json as j;");
    const Decl *decl = file->declarations.items[0];
    assert_string_equal(written(*state, file, decl->span), "private enum E[T] { A, B(x lib.S[T]) }");
    assert_string_equal(written(*state, file, decl->type_parameters.items[0].span), "T");
    assert_string_equal(written(*state, file, decl->variants.items[1].span), "B(x lib.S[T])");
    const TypeSyntax *type = decl->variants.items[1].fields.items[0].type;
    assert_string_equal(written(*state, file, type->span), "lib.S[T]");
    assert_string_equal(written(*state, file, type->module.span), "lib");
    assert_string_equal(written(*state, file, type->name.span), "S");
    assert_string_equal(written(*state, file, file->declarations.items[1]->standard_module.span), "json");
    assert_string_equal(written(*state, file, file->declarations.items[1]->name.span), "j");
}

static void an_arm_keeps_the_place_of_each_part(void **state) {
    const File *file = parsed(*state, "match t.1.0 { .B(x, _) | -1 if x => y = 2, }");
    const Match *match = first_statement(*state, file)->match;
    assert_string_equal(written(*state, file, match->subject->item.tuple->span), "t.1");
    assert_string_equal(written(*state, file, match->subject->item.at), "0");
    const Arm *arm = &match->arms.items[0];
    assert_string_equal(written(*state, file, arm->span), ".B(x, _) | -1 if x => y = 2");
    assert_string_equal(written(*state, file, arm->alternatives.items[0]->span), ".B(x, _)");
    assert_string_equal(written(*state, file, arm->alternatives.items[0]->name.span), "B");
    assert_string_equal(written(*state, file, arm->alternatives.items[1]->span), "-1");
}

static void catch_groups_to_the_right_with_defaults(void **state) {
    const File *file = parsed(*state, "a ?? b() catch e {} ?? c == d");
    const Expr *right = first_statement(*state, file)->value->operation.left->operation.right;
    assert_string_equal(written(*state, file, right->span), "b() catch e {} ?? c");
    assert_string_equal(written(*state, file, right->operation.left->handler->call->span), "b()");
}

static void what_follows_match_says_whether_it_is_a_name(void **state) {
    const char *const keywords[] = {"match (a) { _ => {} }",
                                    "match -a { _ => {} }",
                                    "match .A { _ => {} }",
                                    "match\na { _ => {} }",
                                    "match (if a { 1 } else { 2 }) { _ => {} }",
                                    "match (a) ?? \"\\(proc() {})\" { _ => {} }"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        assert_int_equal(first_statement(*state, parsed(*state, keywords[i]))->kind, STMT_MATCH);
    const char *const names[] = {"match(a); {}", "match(a) ?? { return; }", "match(a) catch why {}",
                                 "match - if a { 1 } else { 2 }", "match[0] - match a { _ => 1 }"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_int_equal(first_statement(*state, parsed(*state, names[i]))->kind, STMT_EXPRESSION);
}

static void the_prompt_waits_for_the_rest(void **state) {
    const char *const unfinished[] = {
        "enum E",
        "enum E {",
        "enum E { A(",
        "enum E { A(x",
        "enum E { A(x int),",
        "match n",
        "match (a, b) {",
        "match n { 1",
        "match n { 1 |",
        "match n { .B(",
        "match n { 1 if",
        "match n { 1 =>",
        "match n { 1 => f()",
        "match n { 1 => {}",
        "let a = if b { 1 }",
        "let a = if b { 1 } else",
        "let a = if b {",
        "f() catch",
        "f() catch why",
        "f() ?? {",
        "let f = proc(a) =>",
        "let (a,",
        "let (a, b)",
        "for (a",
        "for (",
        "for i in 0..9 by",
        "test \"t\"",
        "private proc",
        "proc f[T",
        "proc f() !",
        "struct S { x int =",
        "import json as",
        "(1,",

    };
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        FrontJob *job = job_new(*state, GOAL_PROMPT);
        entered(*state, job, unfinished[i]);
        if (!job->ended_early) fail_msg("%s", unfinished[i]);
    }
    const char *const whole[] = {"match",   "match(1)", "enum",          "test",
                                 "private", "f()?",     "f() ?? return", "import json"};
    for (size_t i = 0; i < COUNT_OF(whole); i++) assert_false(parsed(*state, whole[i])->has_syntax_errors);
}

static void every_form_that_nests_has_a_limit(void **state) {
    Fixture *fixture = *state;
    const char *const forms[][2] = {
        {"", "match("},       {"", "match a { _ => "}, {"a = ", "if "},        {"a = ", "if a { "},
        {"", "a ?? return "}, {"", "a ?? { "},         {"", "a catch why { "}, {"a = ", "proc() => "},
        {"let ", "("},        {"match a { ", ".B("},   {"let a ", "Stack["},   {"", "match a { _ if "},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const char *text = text_format(&fixture->arena, "%s%s", forms[i][0], repeated(fixture, forms[i][1], 2000));
        assert_true(parsed(fixture, text)->is_cut_short);
        assert_int_equal(fixture->diagnostics.error_count, 1);
        assert_string_equal(fixture->diagnostics.items.items[0]->code, "E0024");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(a_declaration_keeps_the_place_of_each_name),
        FIXTURE_TEST(an_arm_keeps_the_place_of_each_part),
        FIXTURE_TEST(catch_groups_to_the_right_with_defaults),
        FIXTURE_TEST(what_follows_match_says_whether_it_is_a_name),
        FIXTURE_TEST(the_prompt_waits_for_the_rest),
        FIXTURE_TEST(every_form_that_nests_has_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
