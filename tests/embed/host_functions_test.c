// Scripts call the host, and the host calls back.
#include "fixture.h"

#include <stdlib.h>

static QzStatus scale(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    if (arguments[0].integer < 0) return qz_script_raise(script, "no negatives");
    *result = qz_int(arguments[0].integer * *(int *)data);
    return QZ_OK;
}

static QzStatus describe(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)script;
    Output *buffer = data;
    (void)snprintf(buffer->text, sizeof buffer->text, "%s/%d", arguments[0].string.bytes, arguments[1].boolean);
    *result = qz_string(buffer->text);
    return QZ_OK;
}

// Calls the script's function that `data` names, with its own argument.
static QzStatus call_back(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    return qz_script_call(script, data, arguments, 1, result, 1);
}

static void every_language_calls_the_host(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "proc f(n int) int {\nlet d int = double(n); let t int = triple(d); return t; }"},
        {"a.quetzal", "edition 2; proc f(n int) int {\nreturn triple(double(n)); }"},
        {"a.quoi", "fun f(int n) -> int {\nreturn triple(double(n)). }"},
        {"a.ql", "let apply = fn(g, n) { g(n) }; let f = fn(n) {\napply(triple, double(n)) };"},
        {"a.bmg", "f = func(n) {\ntriple <- (double <- n) }\n"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        QzScript *script = qz_script_new(NULL);
        int two = 2;
        int three = 3;
        assert_ok(script, qz_script_offer(script, "double", "int(int)", scale, &two));
        assert_fails(script, qz_script_offer(script, "double", "int(int)", scale, &two), QZ_MISUSE, "already");
        assert_ok(script, qz_script_offer(script, "triple", "int(int)", scale, &three));
        assert_ok(script, qz_script_compile(script, samples[i].name, samples[i].source));

        assert_fails(script, try_call(script, "f", VALUES(qz_int(-1))), QZ_RUNTIME_ERROR, "no negatives");
        assert_int_equal(qz_script_error(script)->line, 2);
        assert_int_equal(call_int(script, "f", VALUES(qz_int(7))), 42);
        qz_script_free(script);
    }
}

static void strings_and_bools_cross_both_ways(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "edition 2; proc f(s string) string { return describe(describe(s, true), false); }"},
        {"a.ql", "let f = fn(s) { describe(describe(s, true), false) };"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        Output buffer = {0};
        QzScript *script = compile_offering("describe", "string(string, bool)", describe, &buffer, samples[i]);
        assert_text(call(script, "f", VALUES(qz_string("é"))), QZ_STRING, "é/1/0");
        qz_script_free(script);
    }
}

static void a_script_must_keep_to_the_signature(void **state) {
    (void)state;
    int factor = 1 << 30;
    QzScript *script = compile_offering("scale", "int(int)", scale, &factor,
                                        (Sample){"a.ql", "let f = fn(x) { scale(x) }; let g = fn() { scale(1, 2) };"});
    assert_fails(script, try_call(script, "f", VALUES(qz_string("1"))), QZ_RUNTIME_ERROR, "`int`, not `string`");
    assert_fails(script, try_call(script, "g", NO_VALUES), QZ_RUNTIME_ERROR, "it takes 1, and was given 2");
    assert_fails(script, try_call(script, "f", VALUES(qz_int(2))), QZ_RUNTIME_ERROR, "not a value");
    assert_int_equal(call_int(script, "f", VALUES(qz_int(1))), factor);
    qz_script_free(script);

    script = qz_script_new(NULL);
    assert_fails(script, qz_script_offer(script, "scale", "int[int]", scale, NULL), QZ_MISUSE, "not a signature");
    assert_ok(script, qz_script_offer(script, "scale", "int(int)", scale, NULL));
    assert_int_equal(qz_script_compile(script, "a.quoi", "print scale(\"1\")."), QZ_COMPILE_ERROR);
    assert_ok(script, qz_script_compile(script, "a.quoi", ""));
    assert_fails(script, qz_script_offer(script, "late", "void()", scale, NULL), QZ_MISUSE, "already compiled");
    qz_script_free(script);
}

static QzStatus misbehave(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)data;
    if (arguments[0].integer == 1) *result = qz_float(1);
    if (arguments[0].integer == 2) return QZ_RUNTIME_ERROR;
    if (arguments[0].integer == 3) *result = qz_int(qz_script_free(script));
    return QZ_OK;
}

static void so_must_the_host(void **state) {
    (void)state;
    QzScript *script = compile_offering("host", "int(int)", misbehave, NULL,
                                        (Sample){"a.quoi", "fun f(int n) -> int { return host(n). }"});
    assert_fails(script, try_call(script, "f", VALUES(qz_int(0))), QZ_RUNTIME_ERROR, "`int`, not `nil`");
    assert_fails(script, try_call(script, "f", VALUES(qz_int(1))), QZ_RUNTIME_ERROR, "`int`, not `float`");
    assert_fails(script, try_call(script, "f", VALUES(qz_int(2))), QZ_RUNTIME_ERROR, "`host` failed");
    assert_int_equal(call_int(script, "f", VALUES(qz_int(3))), QZ_BUSY);
    qz_script_free(script);
}

static void offers_fit_the_language(void **state) {
    (void)state;
    int factor = 1;
    QzScript *script = qz_script_new(NULL);
    static const char *const wrong[] = {"", "two words", "2nd", "math.sin"};
    for (size_t i = 0; i < COUNT(wrong); i++)
        assert_fails(script, qz_script_offer(script, wrong[i], "void(int)", scale, NULL), QZ_MISUSE, "not a name");
    assert_ok(script, qz_script_offer(script, "an\u0303adir", "void(int)", scale, &factor));
    assert_ok(script, qz_script_offer(script, "root", "double(double)", scale, NULL));

    assert_fails(script, qz_script_compile(script, "a.quoi", "print root(4)."), QZ_COMPILE_ERROR, "uses floats");
    assert_ok(script, qz_script_compile(script, "a.bmg", "f = func() { a\u00f1adir <- 1 == () }"));
    assert_true(call(script, "f", NO_VALUES).boolean);
    qz_script_free(script);
}

static void the_host_calls_back_and_passes_endings_on(void **state) {
    (void)state;
    QzScript *script = compile_offering("again", "int(int)", call_back, "sum",
                                        (Sample){"a.quetzal", "edition 2; proc sum(n int) int {\n"
                                                              "if n == 1000 { exit(9); }\n"
                                                              "if n == 2000 { panic(\"deep down\"); }\n"
                                                              "if n == 0 { return 0; }\n"
                                                              "let kept = [n]; return again(n - 1) + kept[0]; }"});
    assert_int_equal(try_call(script, "sum", VALUES(qz_int(1003))), QZ_EXIT);
    assert_int_equal(qz_script_exit_status(script), 9);
    assert_fails(script, try_call(script, "sum", VALUES(qz_int(2003))), QZ_RUNTIME_ERROR, "deep down");
    assert_int_equal(qz_script_error(script)->line, 3);
    assert_contains(qz_script_report(script), "called from sum (a.quetzal:5), 3 times over");
    assert_fails(script, try_call(script, "sum", VALUES(qz_int(-1))), QZ_RUNTIME_ERROR, "stack");
    assert_string_equal(qz_script_error(script)->code, "E0715");
    assert_int_equal(call_int(script, "sum", VALUES(qz_int(100))), 5050);
    qz_script_free(script);
}

// Tries another script, which may fail, and compiles a third on the way.
static QzStatus consult(QzScript *script, const QzVariant *arguments, QzVariant *result, void *other) {
    (void)script;
    qz_script_free(compile("third.ql", "1;"));
    if (qz_script_call(other, "invert", arguments, 1, result, 1) != QZ_OK) *result = qz_int(-1);
    return QZ_OK;
}

static void the_host_calls_another_script_and_catches_its_error(void **state) {
    (void)state;
    QzScript *other = compile("other.ql", "let invert = fn(n) { 100 / n };");
    QzScript *script = compile_offering("consult", "int(int)", consult, other,
                                        (Sample){"a.ql", "let f = fn() { [consult(0), consult(4)] };"});
    assert_text(call(script, "f", NO_VALUES), QZ_OTHER, "[-1, 25]");
    qz_script_free(script);
    qz_script_free(other);
}

typedef struct {
    QzScript *script;
    Output output;
    int refusals;
} Listener;

static void reenter(const char *bytes, size_t size, void *data) {
    Listener *listener = data;
    listener->refusals += try_call(listener->script, "speak", NO_VALUES) == QZ_BUSY;
    listener->refusals += qz_script_free(listener->script) == QZ_BUSY;
    collect(bytes, size, &listener->output);
}

static void output_cannot_reenter_its_script(void **state) {
    (void)state;
    Listener listener = {0};
    listener.script = compile_with(&(QzOptions){.output = reenter, .output_data = &listener}, "a.ql",
                                   "let speak = fn() { puts(\"inner\") }; puts(\"the top level\");");
    assert_ok(listener.script, try_call(listener.script, "speak", NO_VALUES));
    assert_string_equal(listener.output.text, "the top level\ninner\n");
    assert_int_equal(listener.refusals, 4);
    assert_int_equal(qz_script_free(listener.script), QZ_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_language_calls_the_host),
        cmocka_unit_test(strings_and_bools_cross_both_ways),
        cmocka_unit_test(a_script_must_keep_to_the_signature),
        cmocka_unit_test(so_must_the_host),
        cmocka_unit_test(offers_fit_the_language),
        cmocka_unit_test(the_host_calls_back_and_passes_endings_on),
        cmocka_unit_test(the_host_calls_another_script_and_catches_its_error),
        cmocka_unit_test(output_cannot_reenter_its_script),
    };
    setenv("QZ_VERIFY", "1", true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
