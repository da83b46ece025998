// What the Qalo and Boomerang front ends make for a host, for the prompt, and at the limits.
#include "compile_fixture.h"

// A job whose sources are `entries`, which end with NULL. The host offers one function, `ask`.
static FrontJob compile(Fixture *fixture, const char *language, Goal goal, const char *const *entries) {
    FrontJob *job = job_new(fixture, goal);
    VEC_PUSH(&fixture->arena, &job->host_functions, ((HostFunction){"ask", "int()", NULL}));
    compiled(fixture, language_named(language), job, entries);
    return *job;
}

#define COMPILE(language, goal, ...) compile(*state, language, goal, (const char *[]){__VA_ARGS__, NULL})

static Program *valid(FrontJob job) {
    assert_int_equal(job.diagnostics->items.count, 0);
    return job.program;
}

static const char *only_error(FrontJob job) {
    assert_int_equal(job.diagnostics->items.count, 1);
    return job.diagnostics->items.items[0]->code;
}

typedef struct {
    NodeKind kind;
    uint32_t count;
    const Node *last;
} Census;

static void count_node(void *context, Node *node) {
    Census *census = context;
    if (node->kind != census->kind) return;
    census->count++;
    census->last = node;
}

static Census census_of(FrontJob job, NodeKind kind) {
    Census census = {.kind = kind};
    walk_program(valid(job), count_node, &census);
    return census;
}

static void only_top_level_variables_are_named(void **state) {
    const Program *qalo = valid(COMPILE("qalo", GOAL_LIBRARY, "let a = 1; b = 2; let a = 3; { let c = 4; } len = 5;"));
    assert_int_equal(qalo->named_globals.count, 2);
    assert_string_equal(qalo->named_globals.items[1]->name, "b");

    const Program *boomerang = valid(COMPILE("boomerang", GOAL_LIBRARY, "a = func() { c = 1 }; if true { b = 2 }"));
    assert_int_equal(boomerang->named_globals.count, 2);
    assert_string_equal(boomerang->named_globals.items[1]->name, "b");
}

static void a_host_function_is_a_built_in(void **state) {
    assert_int_equal(census_of(COMPILE("qalo", GOAL_LIBRARY, "ask();"), NODE_BUILTIN).last->builtin.id, BUILTIN_HOST);
    assert_int_equal(census_of(COMPILE("boomerang", GOAL_LIBRARY, "ask <- ()"), NODE_BUILTIN).last->builtin.id,
                     BUILTIN_HOST);
    assert_int_equal(census_of(COMPILE("qalo", GOAL_LIBRARY, "let ask = 1; ask();"), NODE_BUILTIN).count, 0);
    assert_int_equal(census_of(COMPILE("boomerang", GOAL_LIBRARY, "ask = 1; ask <- ()"), NODE_BUILTIN).count, 0);
}

static void earlier_entries_only_declare(void **state) {
    FrontJob jobs[] = {COMPILE("qalo", GOAL_PROMPT, "let a = 1; puts(a)", "let b = a"),
                       COMPILE("boomerang", GOAL_PROMPT, "a = 1; print(a)", "b = a")};
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        assert_int_equal(census_of(jobs[i], NODE_APPLY).count, 0);
        assert_int_equal(census_of(jobs[i], NODE_SET).count, 1);
        const Node *test = census_of(jobs[i], NODE_IS_SET).last;
        assert_string_equal(test->variable->name, "a");
        assert_int_equal(test->variable->storage, STORAGE_PERSISTENT);
    }
}

static void the_prompt_shows_a_bare_expression(void **state) {
    assert_int_equal(census_of(COMPILE("qalo", GOAL_PROMPT, "1 + 2"), NODE_APPLY).count, 1);
    assert_int_equal(census_of(COMPILE("boomerang", GOAL_PROMPT, "1 + 2"), NODE_APPLY).count, 1);
    assert_int_equal(census_of(COMPILE("boomerang", GOAL_PROMPT, "puts <- 1"), NODE_APPLY).count, 1);
}

static void unfinished_entries_are_told_from_wrong_ones(void **state) {
    assert_true(COMPILE("qalo", GOAL_PROMPT, "let f = fn(x) {").ended_early);
    assert_true(COMPILE("qalo", GOAL_PROMPT, "puts(\"two").ended_early);
    assert_false(COMPILE("qalo", GOAL_PROMPT, "let 1 = fn(x) {").ended_early);
    assert_true(COMPILE("boomerang", GOAL_PROMPT, "f <-").ended_early);
    assert_true(COMPILE("boomerang", GOAL_PROMPT, "## remark").ended_early);
    assert_false(COMPILE("boomerang", GOAL_PROMPT, "x = )").ended_early);
}

static void functions_in_a_row_need_no_tests(void **state) {
    const char *qalo = "fn() { let a = fn() { b() }; let b = fn() { a() }; }";
    assert_int_equal(census_of(COMPILE("qalo", GOAL_PROGRAM, qalo), NODE_IS_SET).count, 0);
    const char *boomerang = "func() { a = func() { b <- () }; b = func() { a <- () }; }";
    assert_int_equal(census_of(COMPILE("boomerang", GOAL_PROGRAM, boomerang), NODE_IS_SET).count, 0);
}

static const char *nested(Fixture *fixture, const char *open, const char *close, size_t depth) {
    return text_format(&fixture->arena, "%s1%s", repeated(fixture, open, depth), repeated(fixture, close, depth));
}

static void nested_sends_grow_linearly(void **state) {
    const char *source = text_format(&((Fixture *)*state)->arena, "x = (); %s", nested(*state, "x <- (x, ", ")", 100));
    assert_in_range(node_size(valid(COMPILE("boomerang", GOAL_PROGRAM, source))->initialise->body), 100, 2000);
}

static void nesting_has_a_limit(void **state) {
    static const char *const FORMS[][3] = {
        {"qalo", "[", "]"},
        {"qalo", "{", "}"},
        {"qalo", "!", ""},
        {"qalo", "fn() {", "}"},
        {"qalo", "if ", " { 1 }"},
        {"boomerang", "(", ",)"},
        {"boomerang", "-", ""},
        {"boomerang", "func() {", "}"},
        {"boomerang", "if true {", "}"},
    };
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const char *const *form = FORMS[i];
        valid(COMPILE(form[0], GOAL_PROGRAM, nested(*state, form[1], form[2], 1000)));
        assert_string_equal(only_error(COMPILE(form[0], GOAL_PROGRAM, nested(*state, form[1], form[2], 1001))),
                            "E0024");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(only_top_level_variables_are_named),
        FIXTURE_TEST(a_host_function_is_a_built_in),
        FIXTURE_TEST(earlier_entries_only_declare),
        FIXTURE_TEST(the_prompt_shows_a_bare_expression),
        FIXTURE_TEST(unfinished_entries_are_told_from_wrong_ones),
        FIXTURE_TEST(functions_in_a_row_need_no_tests),
        FIXTURE_TEST(nested_sends_grow_linearly),
        FIXTURE_TEST(nesting_has_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
