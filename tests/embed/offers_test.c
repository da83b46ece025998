// Offered functions that take and give any value, and the host's own objects.
#include "fixture.h"

#include <stdlib.h>

// Gives the sum of a list and its text, from locals that are gone when it returns.
static QzStatus total(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)data;
    QzVariant list;
    QzStatus status = qz_value_open(script, arguments[0], &list);
    if (status != QZ_OK) return status;
    if (!list.data.count) return qz_script_fail(script, "nothing to add");
    int64_t sum = 0;
    for (size_t i = 0; i < list.data.count; i++) sum += list.data.items[i].integer;
    char text[32];
    (void)snprintf(text, sizeof text, "sum %d", (int)sum);
    status = qz_value_copy(script, ITEMS(qz_int(sum), qz_string(text)), result);
    explicit_bzero(text, sizeof text);
    return status;
}

static void every_language_passes_a_list_and_gets_a_pair(void **state) {
    (void)state;
    static const struct {
        Sample sample;
        QzStatus if_empty;
    } cases[] = {
        {{"a.quetzal", "edition 2; proc f(xs [int]) string! { return total(xs)?.1; }"}, QZ_FAILURE},
        {{"a.quoi", "fun f(list int xs) -> string { int n. string s. n, s = total(xs). return s. }"}, QZ_RUNTIME_ERROR},
        {{"a.ql", "let f = fn(xs) { total(xs)[1] };"}, QZ_RUNTIME_ERROR},
        {{"a.bmg", "f = func(xs) { (total <- (xs,)) @ 1 }\n"}, QZ_FAILURE},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        QzScript *script = compile_offering("total", "(int, string)!([int])", total, NULL, cases[i].sample);
        assert_text(invoke(script, "f", VALUES(ITEMS(qz_int(30), qz_int(12)))), QZ_STRING, "sum 42");
        assert_fails(script, qz_script_invoke(script, "f", VALUES(qz_items(NULL, 0)), NULL), cases[i].if_empty,
                     "nothing to add");
        if (i >= 2) {
            assert_fails(script, try_call(script, "f", VALUES(qz_int(1))), QZ_RUNTIME_ERROR, "`[int]`, not `");
            assert_fails(script, try_call(script, "f", VALUES(ITEMS(qz_bool(true)))), QZ_RUNTIME_ERROR,
                         "`int`, not `bool`");
        }
        qz_script_free(script);
    }
}

static void quetzal_catches_a_failure(void **state) {
    (void)state;
    QzScript *script =
        compile_offering("total", "(int, string)!([int])", total, NULL,
                         (Sample){"a.quetzal", "edition 2; proc f() string {\n"
                                               "let t = total([]) catch why { return \"caught: \" + why; };\n"
                                               "return t.1; }"});
    assert_text(invoke(script, "f", NO_VALUES), QZ_STRING, "caught: nothing to add");
    qz_script_free(script);
}

static void signatures_name_the_scripts_types(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"Point?(Point?)", "echo(Point(x: 1, y: 2))", "Point(x: 1, y: 2)"},
        {"Point?(Point?, (int, string, Point), bool)", "echo(nil, (1, \"\", Point(x: 1, y: 2)), true)", "nil"},
        {"[Way: [Point]]([Way: [Point]])", "echo([.Up: []])", "[Up: []]"},
        {"(proc(int) int)(proc(int) int)", "echo(proc(n int) int { return -n; })(3)", "-3"},
        {"bytes(string)", "echo(\"A\")", "bytes[65]"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char source[256];
        (void)snprintf(source, sizeof source,
                       "edition 2; struct Point { x int, y int } enum Way { Up, Down }\n"
                       "proc f() string { return str(%s); }",
                       cases[i][1]);
        QzScript *script = compile_offering("echo", cases[i][0], echo, NULL, (Sample){"a.quetzal", source});
        assert_text(invoke(script, "f", NO_VALUES), QZ_STRING, cases[i][2]);
        qz_script_free(script);
    }

    QzScript *script = qz_script_new(NULL);
    static const char *const wrong[] = {"[int(int)", "[float: int]()", "int!!()", "int(int!)", "()()", "long(int)"};
    for (size_t i = 0; i < COUNT(wrong); i++)
        assert_fails(script, qz_script_offer(script, "echo", wrong[i], echo, NULL), QZ_MISUSE, "not a signature");
    assert_ok(script, qz_script_offer(script, "echo", "[int](Pet)", echo, NULL));
    assert_fails(script, qz_script_compile(script, "a.quetzal", "edition 2; proc f() { echo(1); }"), QZ_COMPILE_ERROR,
                 "needs the type `Pet`");
    assert_fails(script, qz_script_compile(script, "a.quoi", "print echo(1)."), QZ_COMPILE_ERROR,
                 "needs the type `Pet`");
    assert_ok(script,
              qz_script_compile(script, "a.quoi", "datatype Pet {\nint age\n}\nfun f() { Pet p. print echo(p). }"));
    assert_fails(script, try_call(script, "f", NO_VALUES), QZ_RUNTIME_ERROR,
                 "the result of `echo`: expected a value of type `[int]`, not `Pet`");
    qz_script_free(script);
}

// Objects -----------------------------------------------------------------------------------------------------------

typedef struct {
    QzScript *script;
    int made, finalised;
} Pool;

static void finalise(void *pointer, void *data) {
    Pool *pool = data;
    pool->finalised++;
    assert_int_equal(qz_script_collect(pool->script), QZ_BUSY);
    free(pointer);
}

static QzStatus make_box(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    int64_t *box = malloc(sizeof *box);
    *box = arguments[0].integer;
    ((Pool *)data)->made++;
    return qz_object_new(script, "Box", box, result);
}

static QzStatus open_box(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)data;
    void *box = NULL;
    QzStatus status = qz_object_get(script, arguments[0], "Box", &box);
    if (status == QZ_OK) *result = qz_int(*(int64_t *)box);
    return status;
}

static QzScript *compile_with_boxes(Pool *pool, Sample sample) {
    QzScript *script = pool->script = qz_script_new(NULL);
    assert_ok(script, qz_script_offer_type(script, "Box", finalise, pool));
    assert_ok(script, qz_script_offer_type(script, "Tin", NULL, NULL));
    assert_ok(script, qz_script_offer(script, "box", "Box(int)", make_box, pool));
    assert_ok(script, qz_script_offer(script, "unbox", "int(Box)", open_box, NULL));
    assert_ok(script, qz_script_compile(script, sample.name, sample.source));
    return script;
}

static void objects_are_checked_and_finalised_once(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "edition 2; let held = [box(7)]; proc first() Box { return held[0]; }\n"
                      "proc peek(b Box) int { return unbox(b); } proc churn(n int) int { return unbox(box(n)); }"},
        {"a.quoi", "Box held = box(7). fun first() -> Box { return held. }\n"
                   "fun peek(Box b) -> int { return unbox(b). } fun churn(int n) -> int { return unbox(box(n)). }"},
        {"a.ql", "let held = [box(7)]; let first = fn() { held[0] };\n"
                 "let peek = fn(b) { unbox(b) }; let churn = fn(n) { unbox(box(n)) };"},
        {"a.bmg", "held = (box <- 7,)\nfirst = func() { held @ 0 }\n"
                  "peek = func(b) { unbox <- b }\nchurn = func(n) { unbox <- (box <- n) }\n"},
    };
    enum { CHURNED = 20000 };
    for (size_t i = 0; i < COUNT(samples); i++) {
        Pool pool = {0};
        QzScript *script = compile_with_boxes(&pool, samples[i]);
        for (int n = 0; n < CHURNED; n++) assert_int_equal(call_int(script, "churn", VALUES(qz_int(n))), n);
        assert_true(pool.finalised > 0); // With nobody asking for a collection.
        assert_ok(script, qz_script_collect(script));
        assert_in_range(pool.made - pool.finalised, 1, 4); // A stale word on the stack may keep one.

        QzVariant held = invoke(script, "first", NO_VALUES);
        assert_shows(script, held, "<Box>");
        void *pointer = NULL;
        assert_fails(script, qz_object_get(script, held, "Tin", &pointer), QZ_MISUSE, "`Tin`, not `Box`");
        assert_fails(script, qz_object_get(script, held, "Jar", &pointer), QZ_MISUSE, "no type named `Jar`");
        assert_int_equal(call_int(script, "peek", VALUES(held)), 7);
        assert_ok(script, qz_object_new(script, "Tin", &pool, &held));
        assert_fails(script, try_call(script, "peek", VALUES(held)), i < 2 ? QZ_MISUSE : QZ_RUNTIME_ERROR,
                     "`Box`, not `Tin`");
        qz_script_free(script);
        assert_int_equal(pool.finalised, pool.made);
    }
}

static void a_script_only_holds_and_compares_objects(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal",
         "edition 2; proc f() (bool, bool) { let a = box(1); let b Box? = a; return (a == b, a == box(1)); }"},
        {"a.bmg", "f = func() { a = box <- 1\n(a == a, a == (box <- 1)) }\n"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        Pool pool = {0};
        QzScript *script = compile_with_boxes(&pool, samples[i]);
        assert_shows(script, invoke(script, "f", NO_VALUES), "(true, false)");
        qz_script_free(script);
    }

    Pool pool = {0};
    QzScript *script = compile_with_boxes(&pool, (Sample){"a.quoi", "fun f() -> int { Box b. return unbox(b). }"});
    assert_fails(script, try_call(script, "f", NO_VALUES), QZ_RUNTIME_ERROR, "`nil`");
    qz_script_free(script);

    script = compile_with_boxes(&pool, (Sample){"a.ql", "box(1)(2);"});
    assert_fails(script, qz_script_run(script), QZ_RUNTIME_ERROR, "<Box> cannot be called");
    qz_script_free(script);

    script = qz_script_new(NULL);
    assert_fails(script, qz_script_offer_type(script, "int", NULL, NULL), QZ_MISUSE, "not a name");
    assert_ok(script, qz_script_offer_type(script, "Box", NULL, NULL));
    assert_fails(script, qz_script_offer_type(script, "Box", NULL, NULL), QZ_MISUSE, "already");
    static const char *const wrong[] = {"edition 2; proc f(b Box) c_ptr { return b; }",
                                        "edition 2; proc f() Box { return Box(); }",
                                        "edition 2; proc f(b Box) int { return b.x; }"};
    for (size_t i = 0; i < COUNT(wrong); i++)
        assert_int_equal(qz_script_compile(script, "a.quetzal", wrong[i]), QZ_COMPILE_ERROR);
    qz_script_free(script);
}

static void release_callback(void *kept, void *script) {
    assert_int_equal(qz_value_release(script, *(QzVariant *)kept), QZ_OK);
}

static void a_finaliser_releases_what_its_object_kept(void **state) {
    (void)state;
    QzScript *script = qz_script_new(NULL);
    assert_ok(script, qz_script_offer_type(script, "Button", release_callback, script));
    assert_ok(script, qz_script_compile(script, "a.ql", "let click = fn() { 1 };"));
    QzVariant callbacks[64];
    QzVariant value;
    for (size_t i = 0; i < COUNT(callbacks); i++) {
        assert_ok(script, qz_script_get(script, "click", &value));
        assert_ok(script, qz_value_keep(script, value, &callbacks[i]));
        assert_ok(script, qz_object_new(script, "Button", &callbacks[i], &value));
    }
    assert_ok(script, qz_value_keep(script, value, &value));
    assert_ok(script, qz_script_collect(script));
    assert_fails(script, qz_value_call(script, callbacks[20], NO_VALUES, NULL), QZ_MISUSE, "stale");
    assert_ok(script, qz_value_call(script, callbacks[COUNT(callbacks) - 1], NO_VALUES, NULL));
    qz_script_free(script);
}

// Calls its second argument with each item of its first, which must outlast those calls.
static QzStatus each(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)result;
    *(QzVariant *)data = arguments[0];
    size_t count = 0;
    QzStatus status = qz_value_count(script, arguments[0], &count);
    for (size_t i = 0; status == QZ_OK && i < count; i++)
        status = qz_value_call(script, arguments[1], VALUES(part(script, arguments[0], qz_int((int64_t)i))), NULL);
    return status;
}

static void arguments_last_until_the_function_returns(void **state) {
    (void)state;
    QzVariant leaked;
    Output output = {0};
    QzScript *script = qz_script_new(&(QzOptions){.output = collect, .output_data = &output});
    assert_ok(script, qz_script_offer(script, "each", "!([string], proc(string) !)", each, &leaked));
    assert_ok(script, qz_script_compile(
                          script, "a.quetzal",
                          "edition 2; proc say(s string) ! { if s == \"c\" { return error(\"no c\"); } print(s); }\n"
                          "proc main() { each([\"a\", \"b\", \"c\", \"d\"], say) catch why { print(why); }; }"));
    assert_ok(script, qz_script_run(script));
    assert_string_equal(output.text, "abno c");
    assert_fails(script, qz_value_open(script, leaked, &leaked), QZ_MISUSE, "stale");
    qz_script_free(script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_language_passes_a_list_and_gets_a_pair),
        cmocka_unit_test(quetzal_catches_a_failure),
        cmocka_unit_test(signatures_name_the_scripts_types),
        cmocka_unit_test(objects_are_checked_and_finalised_once),
        cmocka_unit_test(a_script_only_holds_and_compares_objects),
        cmocka_unit_test(a_finaliser_releases_what_its_object_kept),
        cmocka_unit_test(arguments_last_until_the_function_returns),
    };
    setenv("QZ_VERIFY", "1", true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
