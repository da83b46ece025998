#include "base_fixture.h"

#include "base/suggest.h"

static const char *best_for(Fixture *f, const char *wanted) {
    const char *known[] = {"x", "count", "counts", "length", "Total", "totals", "año", "print", "println"};
    Suggestion suggestion = suggest_start(&f->diagnostics, text_of(wanted));
    for (size_t i = 0; i < COUNT_OF(known); i++) assert_true(suggest_consider(&suggestion, text_of(known[i])));
    return text_to_string(&f->arena, suggestion.best);
}

static void the_closest_name_wins(void **state) {
    assert_string_equal(best_for(*state, "lenght"), "length");
    assert_string_equal(best_for(*state, "prnt"), "print");
    assert_string_equal(best_for(*state, "printn"), "print");
    assert_string_equal(best_for(*state, "ano"), "año");
    assert_string_equal(best_for(*state, "total"), "Total");
    assert_string_equal(best_for(*state, "X"), "x");
}

static void a_distant_name_or_the_same_is_not_offered(void **state) {
    assert_string_equal(best_for(*state, "y"), "");
    assert_string_equal(best_for(*state, "width"), "");
    assert_string_equal(best_for(*state, "length"), "");
    assert_string_equal(best_for(*state, repeated(*state, "count", 1000)), "");
}

static void a_compilation_has_an_allowance(void **state) {
    Fixture *f = *state;
    Suggestion suggestion = suggest_start(&f->diagnostics, text_of("wanted"));
    unsigned weighed = 0;
    while (weighed < 1000000 && suggest_consider(&suggestion, text_of("x"))) weighed++;
    assert_in_range(weighed, 100000, 999999);
    suggestion = suggest_start(&f->diagnostics, text_of("other"));
    assert_false(suggest_consider(&suggestion, text_of("others")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(the_closest_name_wins),
        FIXTURE_TEST(a_distant_name_or_the_same_is_not_offered),
        FIXTURE_TEST(a_compilation_has_an_allowance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
