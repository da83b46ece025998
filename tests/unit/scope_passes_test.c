// The passes that resolve IS_SET and convert closures, on trees from the dynamic front ends, which need them most.

#include "tree_fixture.h"

#include "core/passes.h"
#include "front/front.h"

static const PassOptions CLOSED = {0}, OPEN = {.is_open = true};

static Program *compile(void **state, const char *language, const char *text) {
    Arena *arena = ((Program *)*state)->arena;
    Sources sources = {.arena = arena};
    Diagnostics diagnostics = {.arena = arena, .sources = &sources};
    FrontJob job = {.program = program_new(arena), .diagnostics = &diagnostics};
    VEC_PUSH(arena, &job.sources, sources_add(&sources, "test", text_of(text)));
    language_named(language)->compile(&job);
    assert_int_equal(diagnostics.error_count, 0);
    assert_sound(job.program, FORM_HIGH);
    return job.program;
}

static Program *decided(Program *p, PassOptions options) {
    pass_decide_is_set(p, options);
    pass_prune(p);
    pass_drop_unreachable(p, options);
    assert_sound(p, FORM_HIGH);
    return p;
}

static uint32_t checks_in(void **state, const char *language, const char *text) {
    return count_nodes(decided(compile(state, language, text), CLOSED), NODE_IS_SET);
}

static Program *converted(void **state, const char *language, const char *text) {
    Program *p = decided(compile(state, language, text), CLOSED);
    pass_add_set_flags(p);
    pass_convert_closures(p);
    assert_int_equal(count_nodes(p, NODE_IS_SET) + count_nodes(p, NODE_FUNCTION), 0);
    return p;
}

static void assert_captures(Program *p, uint32_t captures, uint32_t cells) {
    assert_int_equal(count_nodes(p, NODE_CAPTURE), captures);
    assert_int_equal(count_nodes(p, NODE_STRUCT), cells);
}

static void recursive_functions_need_no_checks(void **state) {
    assert_int_equal(checks_in(state, "qalo", "let f = fn() { f() }; f();"), 0);
    assert_int_equal(checks_in(state, "qalo", "let a = fn() { b() }; println(1); let b = fn() { a() }; a();"), 0);
    assert_int_equal(checks_in(state, "qalo", "fn() { let a = fn() { b() }; let b = fn() { a() }; a }();"), 0);
    assert_int_equal(checks_in(state, "qalo", "let o = {\"m\": fn() { o }}; o[\"m\"]();"), 0);
    assert_int_equal(
        checks_in(state, "boomerang", "func() { a = func() { b <- () }; b = func() { a <- () }; a } <- ()"), 0);
    assert_int_equal(checks_in(state, "boomerang", "x = 1; f = func() { x = x + 1; x }; f <- ()"), 0);
}

static void a_function_that_may_run_too_soon_checks(void **state) {
    assert_int_equal(checks_in(state, "qalo", "let a = fn() { x }; a(); let x = 1;"), 1);
    assert_int_equal(checks_in(state, "qalo", "let a = fn() { x }; let b = fn() { a() }; let x = b();"), 1);
    assert_int_equal(checks_in(state, "qalo", "let all = [fn() { x }]; all[0](); let x = 1;"), 1);
    assert_int_equal(checks_in(state, "qalo", "fn(c) { let a = fn() { x }; if c { return a; } let x = 1; a }(true)();"),
                     1);
    assert_int_equal(checks_in(state, "qalo", "let w = 0; { w = fn() { x }; if w == 1 { return; } let x = 1; } w();"),
                     1);
    assert_int_equal(checks_in(state, "boomerang", "f = func() { x }; if f == 1 { x = 1; } f <- ()"), 1);
}

static void a_host_may_call_at_any_time(void **state) {
    const char *text = "let f = fn() { f(); x }; println(1); let x = 1;";
    assert_int_equal(count_nodes(decided(compile(state, "qalo", text), CLOSED), NODE_IS_SET), 0);
    assert_int_equal(count_nodes(decided(compile(state, "qalo", text), OPEN), NODE_IS_SET), 1);
}

static void flow_follows_branches_and_loops(void **state) {
    Program *p = *state;
    Variable *both = LOCAL(p->initialise, "both"), *one = LOCAL(p->initialise, "one");
    Variable *later = LOCAL(p->initialise, "later"), *survivor = LOCAL(p->initialise, "survivor");
    Node *asked[] = {IS_SET(both), IS_SET(both), IS_SET(one), IS_SET(survivor), IS_SET(later)};
    p->initialise->body =
        BLOCK(LET(both, NULL), LET(one, NULL), LET(later, NULL), LET(survivor, NULL), asked[0],
              IF(UNKNOWN, BLOCK(SET(both, INT(1)), SET(one, INT(1))), SET(both, INT(2))), asked[1], asked[2],
              IF(UNKNOWN, SET(survivor, INT(1)), RETURN(NULL)), asked[3], FOREVER(BLOCK(asked[4], SET(later, INT(1)))));
    pass_decide_is_set(p, CLOSED);
    assert_true(asked[0]->kind == NODE_INTEGER && !asked[0]->integer);
    assert_true(asked[1]->kind == NODE_INTEGER && asked[1]->integer);
    assert_int_equal(asked[2]->kind, NODE_IS_SET);
    assert_true(asked[3]->kind == NODE_INTEGER && asked[3]->integer);
    assert_int_equal(asked[4]->kind, NODE_IS_SET);

    pass_add_set_flags(p);
    assert_sound(p, FORM_LOW);
    assert_prints(p, "(let one.is_set.4:bool false)");
    assert_prints(p, "(set one.is_set.4 true)");
}

static void a_global_is_checked_only_where_an_initialiser_reaches_it(void **state) {
    Program *p = *state;
    Variable *g = GLOBAL("g");
    Function *early = procedure(p, "early"), *via = procedure(p, "via"), *late = procedure(p, "late");
    early->body = IS_SET(g);
    via->body = RUN(early);
    late->body = IS_SET(g);
    p->initialise->body = BLOCK(RUN(via), SET(g, INT(1)), RUN(late));
    pass_decide_is_set(p, CLOSED);
    assert_int_equal(early->body->kind, NODE_IS_SET);
    assert_true(late->body->kind == NODE_INTEGER && late->body->integer);
}

static void every_persistent_global_has_a_persistent_flag(void **state) {
    Program *p = *state;
    Variable *asked = GLOBAL("asked"), *given = GLOBAL("given");
    asked->storage = given->storage = STORAGE_PERSISTENT;
    p->initialise->body = BLOCK(DO(PRINT, IS_SET(asked)), SET(given, INT(1)));
    pass_add_set_flags(decided(p, OPEN));
    assert_prints(p, "persistent given.is_set.3:bool");
    assert_prints(p, "(print asked.is_set.2)");
    assert_int_equal(count_nodes(p, NODE_SET), 2);
}

static void a_settled_variable_is_captured_by_value(void **state) {
    assert_captures(converted(state, "qalo", "fn(a) { let b = 1; b = 2; fn() { a + b } }(1);"), 2, 0);
    assert_captures(converted(state, "qalo", "fn(a) { fn() { fn() { a } } }(1);"), 2, 0);
    assert_captures(converted(state, "boomerang", "func(a) { b = a; func() { b } } <- 1"), 1, 0);
}

static void a_variable_that_changes_lives_in_a_cell(void **state) {
    assert_captures(converted(state, "qalo", "fn(a) { fn() { a = 1; } }(1);"), 1, 1);
    assert_captures(converted(state, "qalo", "fn(a) { let f = fn() { a }; a = 2; f }(1);"), 1, 1);
    assert_captures(converted(state, "qalo", "fn() { let f = fn() { f }; let g = f; f = 1; g }();"), 1, 1);
}

static void functions_name_themselves_without_a_capture(void **state) {
    assert_captures(converted(state, "qalo", "fn(a) { let f = fn() { f(a) }; f }(1);"), 1, 0);
    assert_captures(converted(state, "qalo", "fn() { let a = fn() { b() }; let b = fn() { a() }; a }();"), 0, 0);
    assert_captures(converted(state, "qalo", "fn(x) { let a = fn() { b() }; let b = fn() { a(x) }; a }(1);"), 3, 1);
    // Here each evaluation of `func` differs, so `b` must hold the very `a`.
    assert_captures(converted(state, "boomerang", "func() { a = func() { 1 }; b = func() { a }; b } <- ()"), 1, 0);
}

static void a_loop_shares_only_the_variables_from_outside_it(void **state) {
    Program *p = *state;
    Variable *outer = LOCAL(p->initialise, "outer"), *fresh = LOCAL(p->initialise, "fresh");
    Function *inner = procedure(p, NULL);
    inner->parent = p->initialise;
    inner->body = DO(ADD, GET(outer), GET(fresh));
    Node *closure = build_function(p, HERE, inner, function_type(p, inner));
    p->initialise->body = BLOCK(LET(outer, INT(0)), FOREVER(BLOCK(LET(fresh, INT(1)), SET(outer, INT(2)), closure)));
    pass_convert_closures(p);
    assert_sound(p, FORM_LOW);
    assert_prints(p, "(add:int (field:int #0 (capture:cell.0 #0 self.3)) (capture:int #1 self.3))");
}

static void a_named_procedure_gets_one_glue_entry(void **state) {
    Program *p = *state;
    Function *f = procedure(p, "f");
    PARAMETER(f, "n");
    const Type *type = function_type(p, f);
    p->initialise->body = BLOCK(build_function(p, HERE, f, type), build_function(p, HERE, f, type), CALL_OF(f, INT(1)));
    pass_convert_closures(p);
    assert_sound(p, FORM_LOW);
    assert_int_equal(p->functions.count, 3);
    assert_prints(p, "function f.entry.2(self.2:closure, n.1:int):void glue\n  (call f.1 n.1)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        PROGRAM_TEST(recursive_functions_need_no_checks),
        PROGRAM_TEST(a_function_that_may_run_too_soon_checks),
        PROGRAM_TEST(a_host_may_call_at_any_time),
        PROGRAM_TEST(flow_follows_branches_and_loops),
        PROGRAM_TEST(a_global_is_checked_only_where_an_initialiser_reaches_it),
        PROGRAM_TEST(every_persistent_global_has_a_persistent_flag),
        PROGRAM_TEST(a_settled_variable_is_captured_by_value),
        PROGRAM_TEST(a_variable_that_changes_lives_in_a_cell),
        PROGRAM_TEST(functions_name_themselves_without_a_capture),
        PROGRAM_TEST(a_loop_shares_only_the_variables_from_outside_it),
        PROGRAM_TEST(a_named_procedure_gets_one_glue_entry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
