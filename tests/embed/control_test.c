// What a host can ask of a script as a whole: its globals, its imports, its standard error and its time.
#include "fixture.h"

#include <stdlib.h>

static QzScript *compile_changeable(const char *name, const char *source) {
    QzScript *script = qz_script_new(NULL);
    assert_ok(script, qz_script_allow_changes(script));
    assert_ok(script, qz_script_compile(script, name, source));
    return script;
}

static QzVariant get(QzScript *script, const char *name) {
    QzVariant value = qz_nil();
    assert_ok(script, qz_script_get(script, name, &value));
    return value;
}

// Left to itself, the optimiser would make a constant of each `rate`.
static void globals_are_listed_read_and_set(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "edition 2; var rate = 2; proc scale(n int) int { return n * rate; }"},
        {"a.quoi", "int rate = 2. fun scale(int n) -> int { return @mul n rate. }"},
        {"a.ql", "let rate = 2; let scale = fn(n) { n * rate };"},
        {"a.bmg", "rate = 2\nscale = func(n) { n * rate }\n"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        QzScript *script = compile(samples[i].name, samples[i].source);
        for (size_t n = 0; n < 2; n++) {
            const QzName *name = qz_script_name(script, n);
            assert_string_equal(name->name, name->is_procedure ? "scale" : "rate");
            if (i < 2) assert_string_equal(name->type, name->is_procedure ? "int(int)" : "int");
        }
        assert_null(qz_script_name(script, 2));
        assert_int_equal(whole(get(script, "rate")), 2);
        assert_fails(script, qz_script_set(script, "rate", qz_int(5)), QZ_MISUSE, "qz_script_allow_changes");
        assert_fails(script, qz_script_allow_changes(script), QZ_MISUSE, "already compiled");
        qz_script_free(script);

        script = compile_changeable(samples[i].name, samples[i].source);
        assert_ok(script, qz_script_set(script, "rate", qz_int(5)));
        assert_int_equal(call_int(script, "scale", VALUES(qz_int(3))), 15);
        assert_fails(script, qz_script_set(script, "rat", qz_int(5)), QZ_MISUSE, "did you mean `rate`");
        assert_int_equal(qz_script_set(script, "rate", qz_string("x")), i < 2 ? QZ_MISUSE : QZ_OK);
        if (i >= 2) assert_int_not_equal(qz_script_invoke(script, "scale", VALUES(qz_int(3)), NULL), QZ_OK);
        qz_script_free(script);
    }
}

// Left to itself, the optimiser would make read-only tables of the lists, and hold the struct in place.
static void parts_of_values_are_set(void **state) {
    (void)state;
    QzScript *script =
        compile_changeable("a.quetzal", "edition 2; struct Point { x int, name string }\n"
                                        "let table = [1, 2]; let home = Point(x: 1, name: \"a\");\n"
                                        "let points = [home]; let ages = [\"a\": 1]; let raw = bytes(1);\n"
                                        "let pair = (1, 2); proc fresh() [int] { return [0]; }\n"
                                        "proc show() string { return str((table[0], table[2], points, ages, raw)); }");
    assert_ok(script, qz_value_set(script, get(script, "table"), qz_int(0), qz_int(7)));
    assert_ok(script, qz_value_set(script, get(script, "table"), qz_int(2), qz_int(9)));
    assert_ok(script, qz_value_set(script, get(script, "home"), qz_string("name"), qz_string("ñu")));
    assert_ok(script, qz_value_set(script, get(script, "ages"), qz_string("b"), qz_int(2)));
    assert_ok(script, qz_value_set(script, get(script, "raw"), qz_int(1), qz_int(255)));
    assert_fails(script, qz_value_set(script, get(script, "raw"), qz_int(0), qz_int(256)), QZ_MISUSE, "255");
    assert_fails(script, qz_value_set(script, get(script, "points"), qz_int(1), qz_int(0)), QZ_MISUSE,
                 "`Point`, not `int`");
    assert_fails(script, qz_value_set(script, get(script, "table"), qz_int(4), qz_int(0)), QZ_MISUSE, "out of range");
    assert_fails(script, qz_value_set(script, get(script, "pair"), qz_int(0), qz_int(0)), QZ_MISUSE,
                 "cannot be changed");
    assert_fails(script, qz_script_set(script, "table", qz_items(NULL, 0)), QZ_MISUSE, "`table` cannot be changed");
    assert_text(invoke(script, "show", NO_VALUES), QZ_STRING,
                "(7, 9, [Point(x: 1, name: \"ñu\")], [\"a\": 1, \"b\": 2], bytes[0, 255])");
    assert_ok(script, qz_value_set(script, invoke(script, "fresh", NO_VALUES), qz_int(0), qz_int(1)));
    assert_shows(script, invoke(script, "fresh", NO_VALUES), "[0]");
    qz_script_free(script);
}

static void supply(QzScript *script, const char *path, const char *source) {
    assert_ok(script, qz_script_supply(script, path, source, strlen(source)));
}

static void imports_come_from_memory(void **state) {
    (void)state;
    QzScript *script = qz_script_new(&(QzOptions){.no_imports = true});
    supply(script, "game/lib/a.quetzal", "edition 2; import \"../count.quetzal\"; proc a() int { return bump(); }");
    supply(script, "./game/count.quetzal", "edition 2; var n = 0; proc bump() int { n += 1; return n; }");
    supply(script, "game/loop.quetzal", "edition 2; import \"loop.quetzal\";");
    supply(script, "game/bad.quetzal", "edition 2;\nproc f() { nope(); }");
    assert_int_equal(qz_script_compile(script, "game/m.quetzal", "edition 2; import \"other.quetzal\";"),
                     QZ_COMPILE_ERROR);
    assert_int_equal(qz_script_compile(script, "game/m.quetzal", "edition 2; import \"loop.quetzal\";"),
                     QZ_COMPILE_ERROR);
    assert_fails(script, qz_script_compile(script, "game/m.quetzal", "edition 2; import \"bad.quetzal\";"),
                 QZ_COMPILE_ERROR, "nope");
    assert_string_equal(qz_script_error(script)->file, "game/bad.quetzal");
    assert_ok(script, qz_script_compile(script, "game/m.quetzal",
                                        "edition 2; import \"lib/a.quetzal\"; import \"count.quetzal\";\n"
                                        "proc f() int { return a() * 10 + bump(); }"));
    assert_int_equal(call_int(script, "f", NO_VALUES), 12);
    assert_fails(script, qz_script_supply(script, "late", "", 0), QZ_MISUSE, "already compiled");
    qz_script_free(script);
}

static void an_import_that_failed_leaves_its_globals_unset(void **state) {
    (void)state;
    QzScript *script = qz_script_new(NULL);
    supply(script, "stock.quetzal",
           "edition 2; var items = [1 / len(\"\")]; var count = len(items); proc add() { push(items, 1); }");
    assert_ok(script,
              qz_script_compile(script, "m.quetzal",
                                "edition 2; import \"stock.quetzal\"; proc one() int { return 1; }\n"
                                "proc first() int { return items[0]; } proc all() int { return count; }\n"
                                "struct Bag { n int = items[0] } proc bag() int { return Bag().n; }\n"
                                "proc size[T](x T) int { return len(items); } proc sized() int { return size(1); }\n"
                                "proc later() int { let f = proc() => items[0]; return f(); }"));
    assert_fails(script, qz_script_run(script), QZ_RUNTIME_ERROR, "zero");
    const char *const readers[] = {"first", "bag", "sized", "later"};
    for (size_t i = 0; i < sizeof readers / sizeof *readers; i++)
        assert_fails(script, try_call(script, readers[i], NO_VALUES), QZ_RUNTIME_ERROR, "`items` is used before");
    assert_fails(script, try_call(script, "all", NO_VALUES), QZ_RUNTIME_ERROR, "`count` is used before");
    assert_int_equal(call_int(script, "one", NO_VALUES), 1);
    qz_script_free(script);
}

static void standard_error_is_captured(void **state) {
    (void)state;
    Output output = {0};
    Output errors = {0};
    QzScript *script = qz_script_new(&(QzOptions){.output = collect, .output_data = &output});
    assert_ok(script, qz_script_capture_stderr(script, collect, &errors));
    assert_ok(script,
              qz_script_compile(script, "a.quetzal",
                                "edition 2; import files;\n"
                                "proc main() ! { print(1); eprintln([2]); print(3); return error(\"four\"); }"));
    assert_ok(script, qz_script_run(script));
    assert_string_equal(output.text, "13");
    assert_contains(errors.text, "[2]\n");
    assert_contains(errors.text, "four");
    qz_script_free(script);
}

static QzStatus swallow(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)arguments, (void)result, (void)data;
    return try_call(script, "spin", NO_VALUES) == QZ_RUNTIME_ERROR ? QZ_OK : QZ_MISUSE;
}

static void a_time_limit_ends_each_long_call(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "edition 2; proc spin() { while true { } } proc one() int { return 1; }\n"
                      "proc stubborn() { while true { swallow(); } }"},
        {"a.quoi", "fun spin() { loop true { } } fun one() -> int { return 1. }"},
        {"a.ql", "let go = fn(n) { if n == 0 { 0 } else { go(n - 1) * go(n - 1) + n } };\n"
                 "let spin = fn() { go(80) }; let one = fn() { 1 };"},
        {"a.bmg", "go = func(n) { if n == 0 { return 0 }\n(go <- (n - 1)) == (go <- (n - 1)) }\n"
                  "spin = func() { go <- 80 }\none = func() { 1 }\n"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        QzScript *script = qz_script_new(NULL);
        assert_ok(script, qz_script_offer(script, "swallow", "void()", swallow, NULL));
        assert_ok(script, qz_script_limit_time(script, 3600));
        assert_ok(script, qz_script_compile(script, samples[i].name, samples[i].source));
        assert_int_equal(call_int(script, "one", NO_VALUES), 1);
        assert_ok(script, qz_script_limit_time(script, 0.01));
        for (int turn = 0; turn < 2; turn++) {
            assert_fails(script, try_call(script, turn && !i ? "stubborn" : "spin", NO_VALUES), QZ_RUNTIME_ERROR,
                         "interrupted");
            assert_contains(qz_script_report(script), "time limit");
        }
        assert_ok(script, qz_script_limit_time(script, 0));
        assert_int_equal(call_int(script, "one", NO_VALUES), 1);
        assert_fails(script, qz_script_limit_time(script, -1), QZ_MISUSE, "seconds");
        qz_script_free(script);
    }
    QzScript *script = compile("a.ql", "");
    assert_fails(script, qz_script_limit_time(script, 1), QZ_MISUSE, "before compiling");
    qz_script_free(script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(globals_are_listed_read_and_set),
        cmocka_unit_test(parts_of_values_are_set),
        cmocka_unit_test(imports_come_from_memory),
        cmocka_unit_test(standard_error_is_captured),
        cmocka_unit_test(a_time_limit_ends_each_long_call),
        cmocka_unit_test(an_import_that_failed_leaves_its_globals_unset),
    };
    setenv("QZ_VERIFY", "1", true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
