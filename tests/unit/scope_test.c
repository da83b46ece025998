#include "front/report.h"
#include "front_fixture.h"

static void leaving_a_scope_uncovers_what_it_hid(void **state) {
    Scopes scopes = {.arena = &((Fixture *)*state)->arena};
    Binding *outer = scopes_add(&scopes, "x", (Span){0}, NULL);
    scopes_enter(&scopes);
    assert_ptr_equal(scopes_find(&scopes, "x"), outer);
    assert_null(scopes_find_here(&scopes, "x"));

    Binding *first = scopes_add(&scopes, "x", (Span){0}, NULL);
    Binding *second = scopes_add(&scopes, "x", (Span){0}, NULL);
    scopes_add(&scopes, "y", (Span){0}, NULL);
    assert_ptr_equal(scopes_find_here(&scopes, "x"), second);
    assert_ptr_equal(second->shadowed, first);

    scopes_leave(&scopes);
    assert_ptr_equal(scopes_find_here(&scopes, "x"), outer);
    assert_null(scopes_find(&scopes, "y"));
}

static void the_nearest_visible_name_is_suggested(void **state) {
    Fixture *fixture = *state;
    Scopes scopes = {.arena = &fixture->arena};
    scopes_add(&scopes, "count1", (Span){0}, NULL);
    scopes_enter(&scopes);
    scopes_add(&scopes, "count2", (Span){0}, NULL);
    Diagnostics *diagnostics = &fixture->diagnostics;
    assert_string_equal(report_unknown_name(diagnostics, (Span){0}, "count", &scopes)->help, "did you mean `count2`?");
    scopes_leave(&scopes);
    assert_string_equal(report_unknown_name(diagnostics, (Span){0}, "count", &scopes)->help, "did you mean `count1`?");
    assert_null(report_unknown_name(diagnostics, (Span){0}, "other", &scopes)->help);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(leaving_a_scope_uncovers_what_it_hid),
        FIXTURE_TEST(the_nearest_visible_name_is_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
