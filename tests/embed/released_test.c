// A host that was compiled against the header of version 0.1.0 works with this library.
#include "released/qzllvm.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>

static void keep_output(const char *bytes, size_t size, void *text) {
    strncat(text, bytes, size);
}

static QzStatus repeat(QzScript *script, const QzVariant *arguments, QzVariant *result, void *buffer) {
    if (arguments[1].integer < 0) return qz_script_raise(script, "negative");
    (void)snprintf(buffer, 32, "%s*%d", arguments[0].string.bytes, (int)arguments[1].integer);
    *result = qz_string(buffer);
    return QZ_OK;
}

// The options and the values lie in blocks of exactly their old size, so that ASan sees any access beyond them.
static void options_values_and_statuses_keep_their_layout(void **state) {
    (void)state;
    char output[32] = "";
    char buffer[32];
    QzOptions *options = malloc(sizeof *options);
    *options = (QzOptions){
        .language = "quetzal", .no_extern = true, .max_heap = 1 << 20, .output = keep_output, .output_data = output};
    QzScript *script = qz_script_new(options);
    free(options);
    assert_int_equal(qz_script_offer(script, "repeat", "string(string, int64_t)", repeat, buffer), QZ_OK);
    assert_int_equal(qz_script_compile(script, "a", "edition 2; extern proc abort();"), QZ_COMPILE_ERROR);
    assert_int_equal(qz_script_diagnostic(script, 0)->line, 1);
    assert_int_equal(qz_script_compile(script, "a",
                                       "edition 2; struct P { x int }\n"
                                       "proc f(s string, n int) [P]? { print(repeat(s, n)); return [P(x: n)]; }\n"
                                       "proc half(x float) float { return x / 2.0; }"),
                     QZ_OK);

    QzVariant *values = malloc(2 * sizeof *values);
    values[0] = qz_string("ab");
    values[1] = qz_int(3);
    assert_int_equal(qz_script_call(script, "f", values, 2, &values[1], 1), QZ_OK);
    assert_int_equal(values[1].type, QZ_OTHER);
    assert_string_equal(values[1].string.bytes, "[P(x: 3)]");
    assert_string_equal(output, "ab*3");
    assert_int_equal(qz_script_call(script, "f", values, 2, NULL, 0), QZ_MISUSE);
    values[1] = qz_int(-1);
    assert_int_equal(qz_script_call(script, "f", values, 2, NULL, 0), QZ_RUNTIME_ERROR);
    assert_string_equal(qz_script_error(script)->message, "negative");
    free(values);

    QzCFunction half = NULL;
    assert_int_equal(qz_script_function(script, "half", "double(double)", &half), QZ_OK);
    assert_true(((double (*)(double))half)(5) == 2.5);
    assert_int_equal(qz_script_free(script), QZ_OK);
}

static void dynamic_results_are_text_or_nil(void **state) {
    (void)state;
    QzScript *script = qz_script_new(NULL);
    assert_int_equal(qz_script_compile(script, "a.bmg", "f = func(n) { (1 / n, n) }\n"), QZ_OK);
    QzProcedure *procedure = NULL;
    assert_int_equal(qz_script_find(script, "f", &procedure), QZ_OK);
    QzVariant value = qz_int(2);
    assert_int_equal(qz_procedure_call(procedure, &value, 1, &value, 1), QZ_OK);
    assert_int_equal(value.type, QZ_OTHER);
    assert_string_equal(value.string.bytes, "(0.5, 2)");
    value = qz_int(0);
    assert_int_equal(qz_procedure_call(procedure, &value, 1, &value, 1), QZ_OK);
    assert_int_equal(value.type, QZ_NIL);
    qz_script_free(script);
}

static QzStatus fetch(QzScript *script, const QzVariant *arguments, QzVariant *result, void *text) {
    (void)arguments, (void)result;
    return qz_script_call(script, "word", NULL, 0, text, 1);
}

static QzStatus check(QzScript *script, const QzVariant *arguments, QzVariant *result, void *text) {
    (void)script, (void)arguments;
    *result = qz_bool(strcmp(((const QzVariant *)text)->string.bytes, "word 42") == 0);
    return QZ_OK;
}

static void a_result_outlasts_the_host_function_that_called_for_it(void **state) {
    (void)state;
    QzVariant text, is_whole;
    QzScript *script = qz_script_new(NULL);
    assert_int_equal(qz_script_offer(script, "fetch", "void()", fetch, &text), QZ_OK);
    assert_int_equal(qz_script_offer(script, "check", "bool()", check, &text), QZ_OK);
    assert_int_equal(qz_script_compile(script, "a.quetzal",
                                       "edition 2; proc word() string { return \"word \" + str(42); }\n"
                                       "var last = \"\";\n"
                                       "proc f() bool {\n"
                                       "    fetch();\n"
                                       "    for i in 0..3000000 { last = \"x\" + str(i); }\n"
                                       "    return check();\n"
                                       "}"),
                     QZ_OK);
    assert_int_equal(qz_script_call(script, "f", NULL, 0, &is_whole, 1), QZ_OK);
    assert_true(is_whole.boolean);
    qz_script_free(script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_values_and_statuses_keep_their_layout),
        cmocka_unit_test(dynamic_results_are_text_or_nil),
        cmocka_unit_test(a_result_outlasts_the_host_function_that_called_for_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
