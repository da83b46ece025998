#include "runtime_fixture.h"

#include "runtime/text/number.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

RUNTIME_TEST(floats_print_as_in_ecmascript) {
    static const struct {
        double value;
        const char *text;
    } cases[] = {
        {3, "3"},
        {-2.5, "-2.5"},
        {-0.0, "0"},
        {0.1, "0.1"},
        {0.1 + 0.2, "0.30000000000000004"},
        {2e7, "20000000"},
        {1e20, "100000000000000000000"},
        {1e21, "1e+21"},
        {1e23, "1e+23"},
        {1e-6, "0.000001"},
        {1e-7, "1e-7"},
        {-1.2345678901234567e-6, "-0.0000012345678901234567"},
        {0x1p63, "9223372036854776000"},
        {0x1p-44, "5.684341886080802e-14"},
        {DBL_MAX, "1.7976931348623157e+308"},
        {DBL_TRUE_MIN, "5e-324"},
        {DBL_MIN, "2.2250738585072014e-308"},
        {-INFINITY, "-Infinity"},
        {NAN, "NaN"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_prints_as(&cases[i].value, &float_type, cases[i].text);
}

static int significant_digits(const char *text) {
    size_t first = strcspn(text, "123456789");
    size_t end = strcspn(text, "e");
    while (text[end - 1] == '0') end--;
    return (int)(end - first) - (memchr(text + first, '.', end - first) != NULL);
}

// If any decimal of so many digits reads back, the nearest one above or below does.
static bool some_decimal_reads_back(double value, int digits) {
    char below[40];
    char above[40];
    fesetround(FE_DOWNWARD);
    (void)snprintf(below, sizeof below, "%.*e", digits - 1, value);
    fesetround(FE_UPWARD);
    (void)snprintf(above, sizeof above, "%.*e", digits - 1, value);
    fesetround(FE_TONEAREST);
    return strtod(below, NULL) == value || strtod(above, NULL) == value;
}

static void check_shortest(double value) {
    if (!isfinite(value) || value == 0) return;
    QzNumberText room;
    const char *text = qz_float_text(&room, value);
    double parsed = 0;
    assert_true(qz_parse_float(string_of(text), &parsed));
    if (parsed != value || strtod(text, NULL) != value) fail_msg("%a prints as %s", value, text);
    int digits = significant_digits(text);
    if (digits > 1 && some_decimal_reads_back(value, digits - 1)) fail_msg("%s is not the shortest", text);
}

RUNTIME_TEST(floats_print_the_fewest_digits_that_read_back) {
    for (int exponent = -1074; exponent < 1024; exponent++) {
        check_shortest(ldexp(1, exponent));
        check_shortest(nextafter(ldexp(1, exponent), 0));
    }
    for (int i = 0; i < 20000; i++) {
        check_shortest(qz_float_from_bits(random_bits()));
        check_shortest((double)(random_bits() >> random_below(64)) / pow(10, random_below(26)));
    }
}

RUNTIME_TEST(ints_go_to_text_and_back) {
    assert_view_equal(qz_str_int(INT64_MIN), "-9223372036854775808");
    int64_t parsed = 0;
    for (int i = 0; i < 20000; i++) {
        int64_t value = (int64_t)random_bits() >> random_below(64);
        char expected[24];
        (void)snprintf(expected, sizeof expected, "%lld", (long long)value);
        assert_view_equal(qz_str_int(value), expected);
        assert_true(qz_parse_int(string_of(expected), &parsed));
        assert_int_equal(parsed, value);
    }
    assert_true(qz_parse_int(string_of("-0009223372036854775808"), &parsed));
    assert_int_equal(parsed, INT64_MIN);
}

RUNTIME_TEST(parsing_takes_the_whole_string_or_nothing) {
    static const char *const no_numbers[] = {"",   "-",  "+-1", " 1",  "1 ",  "1_0", "0x1",
                                             ".5", "5.", "1e",  "1e+", "inf", "nan"};
    static const char *const no_ints[] = {"9223372036854775808", "-9223372036854775809", "18446744073709551617", "1.0",
                                          "+1E3"};
    int64_t integer = 0;
    double real = 0;
    for (size_t i = 0; i < sizeof no_numbers / sizeof *no_numbers; i++) {
        assert_false(qz_parse_int(string_of(no_numbers[i]), &integer));
        assert_false(qz_parse_float(string_of(no_numbers[i]), &real));
    }
    for (size_t i = 0; i < sizeof no_ints / sizeof *no_ints; i++) {
        assert_false(qz_parse_int(string_of(no_ints[i]), &integer));
        assert_true(qz_parse_float(string_of(no_ints[i]), &real));
        assert_true(real == strtod(no_ints[i], NULL));
    }
}

RUNTIME_TEST(fixed_is_as_in_c) {
    assert_view_equal(qz_fixed(2.5, 0, NULL), "2");
    assert_view_equal(qz_fixed(-NAN, 2, NULL), "nan");
    assert_int_equal(qz_fixed(-DBL_MAX, 100, NULL).count, 411);
}

// Ties, prices and any bits at all.
static double random_float(void) {
    uint32_t kind = random_below(4);
    if (kind == 0) return qz_float_from_bits(random_bits());
    double whole = (double)(int64_t)(random_bits() >> (1 + random_below(63))) * (random_below(2) ? 1 : -1);
    return kind == 1 ? whole / 100 : ldexp(whole, -(int)random_below(kind == 2 ? 8 : 140));
}

RUNTIME_TEST(the_quick_ways_to_show_a_float_agree_with_the_slow) {
    for (int i = 0; i < 40000; i++) {
        double value = random_float();
        QzNumberText quick;
        QzNumberText slow;
        QzBytes bytes = qz_float_bytes(&quick, value);
        assert_view_equal(qz_string_new(bytes.start, bytes.size), qz_float_text(&slow, value));
        char expected[400];
        int places = (int)random_below(23);
        (void)snprintf(expected, sizeof expected, "%.*f", places, value);
        if (!isnan(value)) assert_view_equal(qz_fixed(value, places, NULL), expected);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(floats_print_as_in_ecmascript),
        cmocka_unit_test(floats_print_the_fewest_digits_that_read_back),
        cmocka_unit_test(ints_go_to_text_and_back),
        cmocka_unit_test(parsing_takes_the_whole_string_or_nothing),
        cmocka_unit_test(fixed_is_as_in_c),
        cmocka_unit_test(the_quick_ways_to_show_a_float_agree_with_the_slow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
