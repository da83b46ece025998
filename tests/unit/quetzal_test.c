// What a Quetzal program cannot show by running: the goals other than a whole program, and what a host can ask for.
#include "compile_fixture.h"

#define COMPILED(fixture, job, ...) \
    compiled(fixture, language_named("quetzal"), job, (const char *const[]){__VA_ARGS__, NULL})
#define ENTERED(fixture, ...) COMPILED(fixture, job_new(fixture, GOAL_PROMPT), __VA_ARGS__)

static void note_callee(void *context, Node *node) {
    if (node->kind == NODE_CALL) *(Function **)context = node->call.function;
}

static Function *last_callee(const Function *caller) {
    Function *callee = NULL;
    walk_tree(caller->body, note_callee, (void *)&callee);
    assert_non_null(callee);
    return callee;
}

static void only_a_program_needs_main(void **state) {
    const char *text = "edition 2; let a = 1; extern proc labs(x int) int; proc f() {} export proc g() {}";
    COMPILED(*state, job_new(*state, GOAL_PROGRAM), text);
    assert_string_equal(errors_in_short(*state), "1:1 E0120");
    for (Goal goal = GOAL_LIBRARY; goal <= GOAL_PROCEDURE; goal++) {
        Program *program = COMPILED(*state, job_new(*state, goal), text);
        assert_string_equal(errors_in_short(*state), "");
        assert_string_equal(actions(program), "a ");
        assert_int_equal(program->named_functions.count, 2);
        assert_int_equal(program->named_functions.items[1]->linkage, LINKAGE_EXPORT);
    }
}

static void a_host_can_forbid_imports_and_extern(void **state) {
    FrontJob *job = job_new(*state, GOAL_LIBRARY);
    job->forbid_imports = job->forbid_extern = true;
    COMPILED(*state, job, "edition 2;\nimport \"a.quetzal\";\nextern proc labs(x int) int;");
    assert_string_equal(errors_in_short(*state), "2:8 E0140, 3:1 E0140");
}

static FrontJob *job_with_host(Fixture *fixture) {
    FrontJob *job = job_new(fixture, GOAL_LIBRARY);
    VEC_PUSH(&fixture->arena, &job->host_functions, ((HostFunction){"roll", "int(string)", NULL}));
    VEC_PUSH(&fixture->arena, &job->host_functions, ((HostFunction){"log", "int(string)", NULL}));
    return job;
}

static void host_functions_stand_between_the_program_and_the_builtins(void **state) {
    Program *program = COMPILED(*state, job_with_host(*state), "proc f() { let n int = log(\"a\"); }");
    assert_string_equal(errors_in_short(*state), "");
    assert_int_equal(last_callee(program->named_functions.items[0])->linkage, LINKAGE_HOST);
    assert_int_equal(last_callee(program->named_functions.items[0])->host_index, 1);

    program = COMPILED(*state, job_with_host(*state), "edition 2; proc f() { roll(); } proc roll() {}");
    assert_int_equal(last_callee(program->named_functions.items[0])->linkage, LINKAGE_INTERNAL);
    COMPILED(*state, job_with_host(*state), "proc f() { roll(6); }");
    assert_string_equal(errors_in_short(*state), "1:17 E0040");
}

static void the_prompt_runs_and_warns_of_only_its_last_entry(void **state) {
    Program *program = ENTERED(*state, "var a = parse_int(\"1\") ?? 0 + 1; println(a);", "let b = a", "a += b; a * b");
    assert_string_equal(errors_in_short(*state), "");
    assert_string_equal(actions(program), "a print print ");
    assert_int_equal(program->globals.items[1]->storage, STORAGE_PERSISTENT);
    assert_string_equal(actions(ENTERED(*state, "proc f() {}", "f()")), "");
    ENTERED(*state, "return 1");
    assert_string_equal(errors_in_short(*state), "1:1 E0044");
}

static void the_prompt_replaces_a_name_only_with_the_same_type(void **state) {
    assert_int_equal(ENTERED(*state, "let a = 1", "let a = a + 1")->globals.count, 1);
    assert_int_equal(ENTERED(*state, "let a = 1", "let a = str(a)")->globals.count, 2);

    const char *first = "proc f() int { return proc() int { return 1; }(); } proc g() int { return f(); }";
    Program *program = ENTERED(*state, first, "proc f() int { return 2; }");
    assert_string_equal(actions(program), "f.code ");
    assert_int_equal(program->globals.count, 2);
    assert_int_equal(program->functions.count, 3);
    program = ENTERED(*state, first, "proc f() bool { return true; }");
    assert_int_equal(program->globals.count, 3);

    ENTERED(*state, "struct P { next P? } let p = P(next: nil)", "struct P { next P? }", "P(next: p)");
    assert_string_equal(errors_in_short(*state), "");
    ENTERED(*state, "struct P { x int } let p = P(x: 1)", "struct P { next P? }", "P(next: p)");
    assert_string_equal(errors_in_short(*state), "1:9 E0040");
}

static void the_prompt_keeps_an_import_as_it_first_was(void **state) {
    Fixture *fixture = *state;
    FrontJob *job = job_new(fixture, GOAL_PROMPT);
    VEC_PUSH(&fixture->arena, &job->sources, source_of(fixture, "import \"gone.quetzal\""));
    const Source *imported = sources_add(&fixture->sources, "gone.quetzal", text_of("edition 2; var n = 1;"));
    Program *program = COMPILED(fixture, job, "n");
    assert_string_equal(errors_in_short(fixture), "");
    assert_string_equal(actions(program), "print print ");
    assert_int_equal(program->globals.items[0]->span.start, imported->base + 15);
}

static void the_prompt_knows_an_unfinished_entry(void **state) {
    const char *const unfinished[] = {"proc f() {", "let a =", "[1,",  "1 +",
                                      "struct P {", "if true", "/* a", "proc f()"};
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        FrontJob *job = job_new(*state, GOAL_PROMPT);
        COMPILED(*state, job, unfinished[i]);
        assert_true(job->ended_early);
    }
    FrontJob *job = job_new(*state, GOAL_PROMPT);
    COMPILED(*state, job, "let = 1; proc f() {");
    assert_false(job->ended_early);
}

static void tests_are_listed_only_when_they_are_the_goal(void **state) {
    const char *text =
        "edition 2; let a = 1; proc f() {}\ntest \"one\" { f(); }\ntest \"two\" { return error(\"no\"); }";
    FrontJob *job = job_new(*state, GOAL_LIBRARY);
    COMPILED(*state, job, text);
    assert_int_equal(job->tests.count, 0);

    job = job_new(*state, GOAL_TESTS);
    Program *program = COMPILED(*state, job, text);
    assert_string_equal(errors_in_short(*state), "");
    assert_string_equal(actions(program), "a ");
    assert_int_equal(job->tests.count, 2);
    assert_int_equal(program->named_functions.count, 2);
    FrontTest second = job->tests.items[1];
    assert_true(text_equal(second.name, text_of("two")));
    assert_int_equal(sources_position(job->diagnostics->sources, second.span).line, 3);
    assert_ptr_equal(second.function, program->named_functions.items[1]);
    assert_ptr_equal(second.function->result, type_optional(&program->types, &type_string));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(only_a_program_needs_main),
        FIXTURE_TEST(tests_are_listed_only_when_they_are_the_goal),
        FIXTURE_TEST(a_host_can_forbid_imports_and_extern),
        FIXTURE_TEST(host_functions_stand_between_the_program_and_the_builtins),
        FIXTURE_TEST(the_prompt_runs_and_warns_of_only_its_last_entry),
        FIXTURE_TEST(the_prompt_replaces_a_name_only_with_the_same_type),
        FIXTURE_TEST(the_prompt_keeps_an_import_as_it_first_was),
        FIXTURE_TEST(the_prompt_knows_an_unfinished_entry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
