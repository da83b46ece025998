// Scripts that give C a procedure to call.
#include "fixture.h"

#include <string.h>

static const char SOURCE[] =
    "edition 2;\n"
    "extern proc qsort(items [int], count int, size int, compare proc(c_ptr, c_ptr) c_int);\n"
    "extern proc address_of(f proc(c_int) int, from c_ptr?, size int) int = \"memmove\";\n" // It gives its first back.
    "var divisor = 1;\n"
    "proc compare(a c_ptr, b c_ptr) int { return (c_bytes(a, 1)[0] - c_bytes(b, 1)[0]) / divisor; }\n"
    "proc least(d int) int { divisor = d; let items = [9, 4, 7]; qsort(items, 3, 8, compare); return items[0]; }\n"
    "proc share(n int) int { return 84 / n; }\n"
    "proc hand_over() int { return address_of(share, nil, 0); }\n";

static void an_error_in_a_callback_reaches_the_host(void **state) {
    (void)state;
    QzScript *script = compile("sort.quetzal", SOURCE);
    QzVariant result = qz_nil();
    assert_int_not_equal(qz_script_call(script, "least", VALUES(qz_int(0)), &result, 1), QZ_OK);
    assert_contains(qz_script_report(script), "sort.quetzal:5:");
    assert_contains(qz_script_report(script), "E0701");
    assert_int_equal(call_int(script, "least", VALUES(qz_int(1))), 4);
    qz_script_free(script);
}

static void a_kept_callback_enters_an_idle_script(void **state) {
    (void)state;
    QzScript *script = compile("sort.quetzal", SOURCE);
    int64_t address = call_int(script, "hand_over", NO_VALUES);
    int64_t (*share)(int) = NULL;
    memcpy((void *)&share, &address, sizeof share);
    assert_int_equal(share(-2), -42);
    assert_int_equal(qz_script_function_status(script), QZ_OK);
    assert_int_equal(share(0), 0);
    assert_int_not_equal(qz_script_function_status(script), QZ_OK);
    qz_script_free(script);
}

static void a_host_that_forbids_c_forbids_reading_its_memory(void **state) {
    (void)state;
    QzScript *script = qz_script_new(&(QzOptions){.no_extern = true});
    assert_fails(script,
                 qz_script_compile(script, "peek.quetzal", "edition 2; proc f(p c_ptr) { print(c_string(p)); }"),
                 QZ_COMPILE_ERROR, "`c_string`");
    qz_script_free(script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_error_in_a_callback_reaches_the_host),
        cmocka_unit_test(a_kept_callback_enters_an_idle_script),
        cmocka_unit_test(a_host_that_forbids_c_forbids_reading_its_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
