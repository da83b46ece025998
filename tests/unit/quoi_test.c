// What a Quoi program cannot show by running: the goals other than a whole program, and the shape of its tree.
#include "compile_fixture.h"

#define COMPILED(fixture, job, ...) \
    compiled(fixture, language_of_path("dir.ql/name.QUOI"), job, (const char *const[]){__VA_ARGS__, NULL})

static void only_globals_that_are_reached_early_are_zeroed(void **state) {
    const char *text = "int a = 1. f(). int b = 2. int c = 3. g(). fun f() { @add a b } fun g() { @inc c }";
    assert_string_equal(actions(COMPILED(*state, job_new(*state, GOAL_PROGRAM), text)), "b a b c ");
    assert_string_equal(actions(COMPILED(*state, job_new(*state, GOAL_LIBRARY), text)), "a b c a b c ");
}

static void a_lone_procedure_runs_only_declarations(void **state) {
    Program *program = COMPILED(*state, job_new(*state, GOAL_PROCEDURE), "print 1. int a = 1. a = 2. fun f() {}");
    assert_string_equal(actions(program), "a ");
    assert_int_equal(program->named_functions.count, 1);
    COMPILED(*state, job_new(*state, GOAL_PROCEDURE), "print nothing.");
    assert_string_equal(errors_in_short(*state), "1:7 E0030");
}

static void the_prompt_runs_only_its_last_entry(void **state) {
    Program *program = COMPILED(*state, job_new(*state, GOAL_PROMPT), "int a = 1. print a.", "int b = a", "@add a b");
    assert_string_equal(actions(program), "print print ");
    assert_int_equal(program->globals.items[1]->storage, STORAGE_PERSISTENT);
    COMPILED(*state, job_new(*state, GOAL_PROMPT), "fun f() { @strget \"a\" 0 }", "f()");
    assert_string_equal(errors_in_short(*state), "");
}

static void the_prompt_replaces_a_name_only_with_the_same_type(void **state) {
    Program *same =
        COMPILED(*state, job_new(*state, GOAL_PROMPT), "int a. fun f(int n) {}", "int a = a. fun f(int m) {}");
    assert_string_equal(actions(same), "a ");
    assert_int_equal(same->globals.count, 1);
    assert_int_equal(same->functions.count, 2);
    assert_string_equal(same->named_functions.items[0]->parameters.items[0]->name, "m");

    Program *other =
        COMPILED(*state, job_new(*state, GOAL_PROMPT), "int a. fun f() { @inc a }", "bool a. fun f(int n) {}");
    assert_int_equal(other->globals.count, 2);
    assert_int_equal(other->functions.count, 3);
    assert_int_equal(other->named_functions.count, 1);
}

static void the_prompt_keeps_a_datatype_that_is_entered_again(void **state) {
    const char *first = "datatype P {\nint x\n} P p.";
    COMPILED(*state, job_new(*state, GOAL_PROMPT), first, "datatype P {\nint x\n} P q = p.");
    assert_string_equal(errors_in_short(*state), "");
    COMPILED(*state, job_new(*state, GOAL_PROMPT), first, "datatype P {\nint y\n} P q = p.");
    assert_string_equal(errors_in_short(*state), "3:9 E0040");
}

static FrontJob *job_with_host(Fixture *fixture, const char *signature) {
    FrontJob *job = job_new(fixture, GOAL_LIBRARY);
    HostFunction host = {"ask", signature, NULL};
    VEC_PUSH(&fixture->arena, &job->host_functions, host);
    return job;
}

static void a_host_function_takes_values_and_yields_to_the_program(void **state) {
    Program *program = COMPILED(*state, job_with_host(*state, "string(int)"), "block int n. string s = ask(n) end");
    assert_string_equal(errors_in_short(*state), "");
    assert_int_equal(program->named_functions.count, 0);
    COMPILED(*state, job_with_host(*state, "string(int)"), "fun ask() {} ask().");
    assert_string_equal(errors_in_short(*state), "");
    COMPILED(*state, job_with_host(*state, "string(float)"), "ask(1).");
    assert_string_equal(errors_in_short(*state), "1:1 E0040");
}

static void each_kind_of_nesting_is_limited(void **state) {
    static const char *const openers[] = {"@not ", "@add 1 ", "f(", "list ", "block ", "if true {", "@listnew int ("};
    for (size_t i = 0; i < COUNT_OF(openers); i++) {
        Fixture *fixture = *state;
        COMPILED(fixture, job_new(fixture, GOAL_PROGRAM), repeated(fixture, openers[i], 100000));
        assert_int_equal(fixture->diagnostics.items.count, 1);
        assert_string_equal(fixture->diagnostics.items.items[0]->code, "E0024");
    }
}

static void a_chain_in_the_first_operand_is_not_nesting(void **state) {
    Fixture *fixture = *state;
    const char *chain =
        text_format(&fixture->arena, "%s1%s.", repeated(fixture, "@add ", 2000), repeated(fixture, " 1", 2000));
    COMPILED(fixture, job_new(fixture, GOAL_PROGRAM), chain);
    assert_string_equal(errors_in_short(fixture), "");
    COMPILED(fixture, job_new(fixture, GOAL_PROGRAM), repeated(fixture, "@add ", 200000));
    assert_string_equal(errors_in_short(fixture), "1:500002 E0024");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(only_globals_that_are_reached_early_are_zeroed),
        FIXTURE_TEST(a_lone_procedure_runs_only_declarations),
        FIXTURE_TEST(the_prompt_runs_only_its_last_entry),
        FIXTURE_TEST(the_prompt_replaces_a_name_only_with_the_same_type),
        FIXTURE_TEST(the_prompt_keeps_a_datatype_that_is_entered_again),
        FIXTURE_TEST(a_host_function_takes_values_and_yields_to_the_program),
        FIXTURE_TEST(each_kind_of_nesting_is_limited),
        FIXTURE_TEST(a_chain_in_the_first_operand_is_not_nesting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
